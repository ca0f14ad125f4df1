/** Which name a base and its scripts stand for. */
import { InputError } from '../../expr/errors.js';
import type { Name } from '../../expr/tree.js';
import {
  type Atom,
  type Atoms,
  cover,
  isBare,
  isLettering,
  type Lettering,
  type Run,
  runOf,
} from '../syntax/atom.js';
import { readExpression } from './expression.js';
import { type Mark, markSpelling, marksOf } from './marks.js';
import type { Scope } from './scope.js';
import {
  between,
  join,
  literal,
  type Policy,
  scriptSpelling,
  type Spelling,
  wordSpelling,
} from './spelling.js';

/** A name whose indices are not read yet. */
export interface Candidate {
  readonly stem: string;
  readonly latex: string;
  readonly holes: readonly Run[];
}

/** The reading for a name that is being defined, where the limit of a sum is not an index. */
export function strictPolicy({ vocabulary, bound }: Scope): Policy {
  return {
    isIndex: (letter) => bound.has(letter) || vocabulary.indices.has(letter),
    splitsPairs: true,
    matrices: vocabulary.matrices,
  };
}

/** In order of preference. The first is also the reading of a name that is not known. */
function policies(scope: Scope): [Policy, ...Policy[]] {
  const strict = strictPolicy(scope);
  const isIndex = (letter: string) => strict.isIndex(letter) || scope.vocabulary.limits.has(letter);
  return [
    { ...strict, isIndex },
    strict,
    { isIndex },
    { isIndex: strict.isIndex },
    { isIndex, splitsDigits: true },
    { isIndex, multiplies: true },
  ];
}

export function baseOf(item: Lettering): string {
  return item.text + item.accents.join('');
}

export function spellName(base: Lettering, marks: readonly Mark[], policy: Policy): Candidate | undefined {
  const isEntry = base.sub?.items.length === 1 && policy.matrices?.has(baseOf(base));
  const sub = base.sub
    ? scriptSpelling(base.sub, isEntry ? { ...policy, splitsDigits: true } : policy)
    : join([]);
  const sups = marks.map((mark) => markSpelling(mark, policy));
  if (!sub || !sups.every((it) => it !== undefined)) return undefined;
  const head = base.upright ? wordSpelling(base) : literal(baseOf(base), base.latex);
  const sup = join(sups);
  const primed = /^(\\prime )+$/.test(sup.latex);
  const latex =
    head.latex +
    (sub.latex && between('_{', sub, '}').latex) +
    (primed ? "'".repeat(sups.length) : sup.latex && between('^{', sup, '}').latex);
  const stem =
    [...head.parts, ...sub.parts].join('_') + (sup.parts.length > 0 ? `__${sup.parts.join('_')}` : '');
  return { stem, latex, holes: [...head.holes, ...sub.holes, ...sup.holes] };
}

/** A name that goes on in brackets: `\text{Prob}[L_k]`, `E[Y^2]_{\text{gated}}`, `F_z(\text{DE})`. */
export function spellPhrase(
  base: Lettering,
  bracket: Atom & { kind: 'bracket' },
  policy: Policy,
): Candidate | undefined {
  const head = spellName(base, marksOf(base.sups), policy);
  const inner = scriptSpelling(runOf(bracket.items, bracket.core), policy);
  const tag: Spelling | undefined = bracket.sub ? scriptSpelling(bracket.sub, policy) : join([]);
  if (!head || !inner || !tag) return undefined;
  const [open, close] = bracket.open === '{' ? ['\\{', '\\}'] : bracket.open === '(' ? '()' : '[]';
  const stem = head.stem === 'Pr' ? 'Prob' : head.stem;
  return {
    stem: [stem, 'of', ...inner.parts, ...(bracket.sub ? ['for', ...tag.parts] : [])].join('_'),
    latex:
      head.latex +
      between(open ?? '', inner, close ?? '').latex +
      (tag.latex && between('_{', tag, '}').latex),
    holes: [...head.holes, ...inner.holes, ...tag.holes],
  };
}

/** The first reading that the sheet knows. */
export function findKnown(
  scope: Scope,
  spell: (policy: Policy) => Candidate | undefined,
): Candidate | undefined {
  for (const policy of policies(scope)) {
    const candidate = spell(policy);
    if (!candidate || scope.vocabulary.names.has(candidate.stem)) return candidate;
    if (!candidate.stem.includes('_')) break;
  }
  return undefined;
}

export function findName(
  scope: Scope,
  at: Atom,
  spell: (policy: Policy) => Candidate | undefined,
): Candidate {
  const candidate = findKnown(scope, spell) ?? spell(policies(scope)[0]);
  if (!candidate || !/^[A-Za-z]/.test(candidate.stem))
    throw new InputError(
      'this cannot be read as a name: use letters, numbers and signs in its scripts',
      at.span,
    );
  return candidate;
}

export function nameOf({ stem, latex, holes }: Candidate, scope: Scope): Name {
  const typeset = scope.syntax === 'plain' ? scope.vocabulary.names.get(stem) : undefined;
  return { stem, latex: typeset ?? latex, indices: holes.map((run) => readExpression(run, scope)) };
}

/** How many letters from `at` on touch, so that they could be one word. */
export function touchingLetters(items: Atoms, at: number): number {
  const joins = (item: Atom | undefined) =>
    item?.kind === 'letter' && item.text.length === 1 && item.accents.length === 0 && !item.upright;
  let count = 0;
  for (let item = items[at]; item && joins(item) && count < 40; item = items[at + count]) {
    count++;
    if (!isBare(item)) break;
  }
  return count;
}

/** The `count` letters from `at` on, as one word with the scripts of the last. */
export function asWord(items: Atoms, at: number, count: number): Lettering | undefined {
  const run = items.slice(at, at + count).filter(isLettering);
  const [first, last] = [run[0], run.at(-1)];
  if (!first || !last || count === 1) return first;
  const text = run.map((item) => item.text).join('');
  return {
    ...last,
    kind: 'word',
    text,
    latex: text,
    span: cover(first.span, last.span),
    core: cover(first.span, last.core),
  };
}

/** Reads a run that is one name and nothing else, whether or not the sheet knows it. */
export function readName(run: Run, scope: Scope, what = 'a name'): Name {
  const count = Math.max(touchingLetters(run.items, 0), 1);
  const base = count === run.items.length ? asWord(run.items, 0, count) : undefined;
  if (!base) throw new InputError(`expected ${what} here`, run.span);
  return nameOf(
    findName(scope, base, (policy) => spellName(base, marksOf(base.sups), policy)),
    scope,
  );
}
