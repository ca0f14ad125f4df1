/** What an equation looks like, as far as that shows without a model. */
import { InputError } from '../../expr/errors.js';
import { textOf } from '../../expr/span.js';
import type { Listed } from '../../read/document/document.js';
import {
  asArguments,
  type Atom,
  type Atoms,
  isLettering,
  isRelation,
  isSign,
  listsIn,
  split,
} from '../../read/syntax/atom.js';
import { latexAtoms } from '../../read/syntax/latex.js';
import { clausesOf } from '../../read/syntax/layout.js';
import { FormulaText } from '../../read/syntax/unicode.js';

/** Names are in a spelling that only serves to compare them. */
export type Head =
  /** `variable` is that of an evident transform, as in `W^*(s)`. */
  | {
      readonly kind: 'function';
      readonly name: string;
      readonly argument: string;
      readonly variable: string | undefined;
    }
  | { readonly kind: 'moment'; readonly name: string; readonly variables: readonly string[] }
  | { readonly kind: 'symbol'; readonly name: string }
  /** As in `G''(1)`. */
  | { readonly kind: 'derivative'; readonly of: string }
  | { readonly kind: 'other' };

export interface Shape {
  readonly head: Head;
  readonly inline: boolean;
  /** The left side as typed, and the members after it as spelt. */
  readonly left: string;
  readonly members: readonly string[];
  /** The names in the last member of the equalities, and in the others. */
  readonly uses: ReadonlySet<string>;
  readonly mentions: ReadonlySet<string>;
}

function spell(items: Atoms): string {
  return items.map((item) => nucleusOf(item) + scriptsOf(item)).join('');
}

function nucleusOf(item: Atom): string {
  switch (item.kind) {
    case 'letter':
    case 'word':
      return /^\\\w+$/.test(item.latex)
        ? `{${item.latex}}`
        : item.accents.length > 0 || item.kind === 'word'
          ? item.latex
          : item.text;
    case 'digits':
    case 'sign':
      return item.text.length > 1 && item.kind === 'sign' ? `<${item.text}>` : item.text;
    case 'bracket':
      return `(${spell(item.items)})`;
    default:
      return `<${item.kind}>${listsIn(item)
        .map((list) => `{${spell(list)}}`)
        .join('')}`;
  }
}

function scriptsOf({ sub, sups }: Atom): string {
  return (sub ? `_{${spell(sub.items)}}` : '') + sups.map(({ items }) => `^{${spell(items)}}`).join('');
}

/** Stars, plus signs and orders in brackets belong to a name; powers and primes do not. */
function nameOf(item: Atom): string {
  const sups = item.sups.filter(
    ({ items: [first] }) => first?.kind === 'bracket' || isSign(first, '*', '+', '-'),
  );
  return spell([{ ...item, sups: sups.filter(({ items }) => items.length < 3) }]);
}

function namesIn(items: Atoms): string[] {
  return items.flatMap((item) => [
    ...(isLettering(item) ? [nameOf(item)] : []),
    ...listsIn(item).flatMap(namesIn),
  ]);
}

/** `W` for `W^*` and `\tilde W`. */
function variableOf(item: Atom): string | undefined {
  if (!isLettering(item)) return undefined;
  if (/\^\{\*\}$/.test(nameOf(item))) return nameOf({ ...item, sups: [] });
  const bare = /^\\(?:wide)?tilde\{(.*)\}$/.exec(item.latex)?.[1];
  return bare && nameOf({ ...item, latex: bare, accents: [] });
}

function headOf(items: Atoms): Head {
  const [first, second, third] = items;
  if (first?.kind === 'overline' && !second)
    return { kind: 'moment', name: spell(items), variables: namesIn(items) };
  if (!isLettering(first)) return { kind: 'other' };
  if (!second)
    return spell(items) === nameOf(first) ? { kind: 'symbol', name: nameOf(first) } : { kind: 'other' };
  const inside = asArguments(second)?.items;
  if (/^(E|[Vv]ar)$/.test(first.text) && !third && !second.sub) {
    const name = spell(items);
    // E[e^{-sW}] is a transform; a condition makes a name that only the author can define.
    if (/\||\^\{[^}]*[A-Z]/.test(name)) return { kind: 'other' };
    return { kind: 'moment', name, variables: namesIn(inside ?? [second]) };
  }
  const [argument, more] = inside ?? [];
  if (!third && !more && argument?.kind === 'digits' && /'|prime/.test(scriptsOf(first)))
    return { kind: 'derivative', of: nameOf(first) };
  if (
    third ||
    more ||
    argument?.kind !== 'letter' ||
    second.sups.length > 0 ||
    spell([first]) !== nameOf(first)
  )
    return { kind: 'other' };
  return { kind: 'function', name: nameOf(first), argument: argument.text, variable: variableOf(first) };
}

/** The formulas of an equation, or the reason why it cannot be read. */
export function shapesOf({ pieces: [first, ...rest], macros, inline }: Listed): Shape[] | string {
  if (!first) return [];
  try {
    return clausesOf(latexAtoms(new FormulaText([first, ...rest], 'latex'), macros), first).map(
      ({ formula }) => {
        const [left, ...members] = split(formula, isRelation);
        const relations = formula.items.filter(isRelation);
        const inequality = relations.findIndex((relation) => !isSign(relation, '='));
        const equal = inequality < 0 ? members : members.slice(0, inequality);
        return {
          head:
            left && (equal.length > 0 || (inline && members.length === 0))
              ? headOf(left.items)
              : { kind: 'other' },
          inline,
          left: left ? textOf(left.span) : '',
          members: equal.map(({ items }) => spell(items)),
          uses: new Set(namesIn(equal.at(-1)?.items ?? [])),
          mentions: new Set(namesIn(formula.items)),
        };
      },
    );
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}
