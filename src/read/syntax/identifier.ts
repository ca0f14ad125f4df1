/** A name in plain text, taken apart into the base and the scripts that it spells (see `expr/name.ts`). */
import { InputError } from '../../expr/errors.js';
import { isGreek } from '../../expr/name.js';
import type { Span } from '../../expr/span.js';
import { type Atom, atom, type Atoms, type Lettering, sign, type Superscript } from './atom.js';
import { accentCommand, ACCENTS } from './commands.js';
import { greekName } from './unicode.js';

const COMPOUND = String.raw`\((?:[^()]|\([^()]*\))*\)`;
export const IDENTIFIER = String.raw`[\p{Script=Greek}ℓA-Za-z](?:[\p{Script=Greek}ℓ\w]|(?<=_)${COMPOUND})*'*`;

const PART = new RegExp(`(_+)(${COMPOUND}|[^_']*)|'`, 'g');
const ACCENTED = new RegExp(`^(.+?)((?:${[...new Set(ACCENTS.values())].join('|')})*)$`);
const SIGNS = new Map(
  Object.entries({
    plus: '+',
    minus: '-',
    star: '*',
    prime: 'prime',
    pm: '\\pm',
    mp: '\\mp',
    inf: 'infinity',
  }),
);

function lettering(text: string, span: Span): Lettering {
  const isLetter = text.length === 1 || isGreek(text);
  const latex = isGreek(text) ? `\\${text}` : isLetter ? text : `\\mathrm{${text}}`;
  return atom({ kind: isLetter ? 'letter' : 'word', text, latex, accents: [], upright: false }, span);
}

function base(text: string, span: Span): Atom {
  if (/^(inf|infty|[Ii]nfinity)$/.test(text)) return sign('infinity', span);
  const [, root = text, suffixes = ''] = ACCENTED.exec(text) ?? [];
  if (!/^([a-z]|[A-Z]+)$/.test(root) && !isGreek(root)) return lettering(text, span);
  const accents = suffixes.match(new RegExp([...ACCENTS.values()].join('|'), 'g')) ?? [];
  const bare = lettering(root, span);
  return {
    ...bare,
    accents,
    latex: accents.reduce((inner, accent) => `${accentCommand(accent)}{${inner}}`, bare.latex),
  };
}

function part(text: string, span: Span): Atom[] {
  const known = SIGNS.get(text);
  if (known) return [sign(known, span)];
  return (text.match(/pow\d+|\d+|\D+/g) ?? []).flatMap((run): Atom[] => {
    if (/^\d/.test(run)) return [atom({ kind: 'digits', text: run }, span)];
    if (isGreek(run)) return [lettering(run, span)];
    if (run.length <= 2 || /^[A-Z]+$/.test(run)) return Array.from(run, (letter) => lettering(letter, span));
    return [{ ...lettering(run, span), latex: `\\text{${run}}` }];
  });
}

/** `inner` reads the characters from `start` to `end` of the identifier, for an index such as `(p-1)`. */
export function identifierAtom(
  typed: string,
  span: Span,
  inner: (start: number, end: number) => Atoms,
): Atom {
  const ascii = (text: string) => text.replace(/[^\0-~]/gu, (letter) => greekName(letter) ?? letter);
  const head = /^[^_']*/.exec(typed)?.[0] ?? '';
  if (/[^\0-~]/.test(ascii(typed))) throw new InputError('this name has a letter that cannot be read', span);
  if (/[^\0-~]/.test(head) && head.length > 1 && !isGreek(ACCENTED.exec(ascii(head))?.[1] ?? ''))
    throw new InputError(
      'write * between the factors of a product, or put the formula between dollars',
      span,
    );
  const sub: Atom[] = [];
  const sups: Superscript[] = [];
  for (const { 1: bars, 2: text = 'prime', index } of typed.matchAll(PART)) {
    if (!text || (bars?.length ?? 0) > 2) throw new InputError('a part of this name is empty', span);
    const start = index + (bars?.length ?? 0);
    const items = text.startsWith('(') ? inner(start + 1, start + text.length - 1) : part(ascii(text), span);
    if (bars === '_' && sups.length === 0) sub.push(...(sub.length > 0 ? [sign(',', span)] : []), ...items);
    else if (/^(\d+|[A-Za-z]|\(.*)$/.test(text))
      sups.push({ items: [atom({ kind: 'bracket', open: '(', items }, span)], span });
    else if (SIGNS.has(text)) sups.push({ items, span });
    else sups.push({ items: [{ ...lettering(ascii(text), span), upright: true }], span });
  }
  return { ...base(ascii(head), span), sub: sub.length > 0 ? { items: sub, span } : undefined, sups };
}
