/** The first pass over a sheet: which names its statements declare and define. */
import {
  asArguments,
  type AtomOf,
  type Atoms,
  bareLetter,
  isBare,
  isLettering,
  isRelation,
  isSign,
  type Lettering,
  listsIn,
  type Run,
} from '../syntax/atom.js';
import { isConditional, isOperatorName } from './forms.js';
import { marksOf } from './marks.js';
import { argumentsIn, transformedBy } from './named.js';
import {
  asWord,
  baseOf,
  type Candidate,
  spellName,
  spellPhrase,
  strictPolicy,
  touchingLetters,
} from './names.js';
import type { Scope, Vocabulary } from './scope.js';

type Bracket = AtomOf<'bracket'>;

function partsOf({ items }: Run): [Lettering, Bracket | undefined] | undefined {
  const count = Math.max(touchingLetters(items, 0), 1);
  const [base, bracket] = [asWord(items, 0, count), asArguments(items[count])];
  return base && items.length === count + (bracket ? 1 : 0) ? [base, bracket] : undefined;
}

function isParameter({ items }: Run): boolean {
  const [first] = items;
  if (isLettering(first) && first.text === 'spread') return true;
  return (
    items.length === 1 &&
    (isSign(first, 'dots') || (isLettering(first) && !(first.upright && first.kind === 'word')))
  );
}

/** Whether the bracket is part of the name, as opposed to a list of parameters or the operand of E. */
function isPhrase(base: Lettering, bracket: Bracket): boolean {
  if (/^(P|Pr|Prob)$/.test(base.text) && isBare(base)) {
    if (bracket.items.some(isRelation)) return Boolean(bracket.sub) || isConditional(bracket);
    if (
      base.text !== 'P' ||
      base.upright ||
      (bracket.open !== '(' && !/^[a-z]$/.test(bareLetter(bracket.items[0]) ?? ''))
    )
      return true;
  }
  if (bracket.sub) return true;
  if (isOperatorName(base.text) && !base.sub) {
    const [name, args, more] = bracket.items;
    const inner = asArguments(args)?.items;
    return isConditional(bracket) || (isLettering(name) && !more && inner?.length === 1);
  }
  const [first] = bracket.items;
  const isWord = first?.kind === 'word' && first.upright && bracket.items.length === 1;
  return (
    isWord ||
    (bracket.items.length > 1 && bracket.items.every((item) => /^[A-Z]$/.test(bareLetter(item) ?? '')))
  );
}

/** `zA(z)` and the `ES` of a random variable S only look like words. */
function isProduct(base: Lettering, bracket: Bracket | undefined, { variables }: Vocabulary): boolean {
  if (base.kind !== 'word' || base.latex !== base.text || base.text.length !== 2) return false;
  const [first, second = ''] = base.text;
  if (!bracket) return first === 'E' && variables.has(second);
  return /[A-Z]/.test(second) && bracket.items.some((item) => bareLetter(item) === first);
}

function enter(candidate: Candidate | undefined, base: Lettering, scope: Scope): void {
  if (!candidate) return;
  const { names, words } = scope.vocabulary;
  names.set(
    candidate.stem,
    names.get(candidate.stem) ?? (scope.syntax === 'latex' ? candidate.latex : undefined),
  );
  if (base.kind === 'word') words.add(base.text);
}

/**
 * Enters the name that `run` would define, if it has the shape of a head. A `declared` head, as after `lst` or
 * `solve`, is one whatever it looks like.
 */
export function enterHead(
  run: Run,
  scope: Scope,
  role: 'defined' | 'declared' | 'variable' = 'defined',
): void {
  const parts = partsOf(run);
  if (!parts) return;
  const [base, bracket] = parts;
  const { vocabulary } = scope;
  if (role === 'defined' && isProduct(base, bracket, vocabulary)) return;
  const policy = strictPolicy(scope);
  const marks = marksOf(base.sups);
  if (bracket && role === 'defined') {
    if (isPhrase(base, bracket)) {
      for (const text of /^Pr(ob)?$/.test(base.text) ? ['Pr', 'Prob'] : [baseOf(base)])
        vocabulary.phrases.add(text);
      return enter(spellPhrase(base, bracket, policy), base, scope);
    }
    const isOperator =
      isOperatorName(base.text) &&
      !base.sub &&
      base.accents.length === 0 &&
      marks.every(({ kind }) => kind === 'power');
    if (isOperator || bracket.sups.length > 0 || !argumentsIn(bracket).every(isParameter)) return;
    // G'(z) = … says something about G, where G is a function.
    const plain = marks.filter(({ kind }) => kind === 'label');
    const inner = plain.length < marks.length ? spellName(base, plain, policy) : undefined;
    if (inner && vocabulary.functions.has(inner.stem) && marks.every(({ kind }) => kind !== 'power')) return;
  }
  const candidate = spellName(base, marks, policy);
  enter(candidate, base, scope);
  if (candidate && bracket && (role === 'declared' || !vocabulary.functions.has(candidate.stem)))
    vocabulary.functions.set(candidate.stem, bracket);
  if (candidate && !bracket && role !== 'variable') vocabulary.constants.add(candidate.stem);
  if (role === 'variable') vocabulary.variables.add(baseOf(base));
}

function lettersOf(items: Atoms, deep: boolean): string[] {
  return items.flatMap((item) => {
    const letter = item.kind === 'letter' && !item.upright ? bareLetter(item) : undefined;
    return letter
      ? [letter]
      : deep || item.kind === 'bracket'
        ? listsIn(item).flatMap((list) => lettersOf(list, deep))
        : [];
  });
}

/** The letters without scripts in a formula such as `P-1`. */
export function indexLetters({ items }: Run): string[] {
  return lettersOf(items, false);
}

function subscriptLetters(items: Atoms): string[] {
  return items.flatMap((item) => [
    ...(item.sub ? lettersOf(item.sub.items, false) : []),
    ...listsIn(item).flatMap(subscriptLetters),
  ]);
}

/** Enters what shows anywhere in a formula: the limits of sums and of dots, and variables that have transforms. */
export function enterUses(items: Atoms, vocabulary: Vocabulary): void {
  items.forEach((item, at) => {
    const next = asArguments(items[at + 1]);
    const limits: string[] = [];
    if (isSign(item, 'sum', 'product')) limits.push(...item.sups.flatMap(indexLetters));
    if (next && item.kind === 'word' && /^(sum|product|spread)$/.test(item.text))
      limits.push(...argumentsIn(next).slice(3).flatMap(indexLetters));
    if (isSign(item, 'dots')) {
      const before = new Set(subscriptLetters(items.slice(Math.max(at - 40, 0), at)));
      const after = items.slice(at + 1, at + 40);
      const first = after.findIndex((part) => subscriptLetters([part]).some((letter) => !before.has(letter)));
      limits.push(...subscriptLetters(after.slice(first, first + 1)).filter((letter) => !before.has(letter)));
    }
    for (const letter of limits) vocabulary.limits.add(letter);
    if (
      isLettering(item) &&
      /^[i-m][i-m]$/.test(item.sub?.items.map((part) => bareLetter(part) ?? '?').join('') ?? '')
    )
      vocabulary.matrices.add(baseOf(item));
    const variable = next && isLettering(item) && transformedBy(item, marksOf(item.sups));
    if (variable) vocabulary.variables.add(baseOf(variable[0]));
    for (const list of listsIn(item)) enterUses(list, vocabulary);
  });
}
