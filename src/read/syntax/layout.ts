/** Finds the formulas of a display among its rows, punctuation and prose. */
import { InputError } from '../../expr/errors.js';
import type { Span } from '../../expr/span.js';
import { type Atom, type Atoms, bareLetter, isBare, isRelation, isSign, type Run, runOf } from './atom.js';
import { isLayout, isOperator } from './brackets.js';
import { refuseConnectives } from './wedges.js';

/** A formula, and the conditions or remarks that follow it. */
export interface Clause {
  readonly formula: Run;
  readonly asides: readonly Run[];
}

const CONDITION = /^(for|if|when|whenever|provided|otherwise|else|as|at|since|by|using)\b/i;
const CONNECTIVE = /^(and|where|with|or|so|hence|thus|then|i\.e|e\.g)\b/i;

export function isProse(item: Atom | undefined): boolean {
  if (isSign(item, '\\forall')) return true;
  if (item?.kind !== 'word' || !item.latex.startsWith('\\text') || item.sub || item.sups.length > 0)
    return false;
  return CONDITION.test(item.text) || CONNECTIVE.test(item.text) || item.text.startsWith('(');
}

/** Among separators, the prose that is more than a connective. */
function isCondition(item: Atom): boolean {
  return item.kind === 'word' ? !CONNECTIVE.test(item.text) : isProse(item);
}

/** Text that is set apart from the formula, such as the reason for a step. */
function isRemark(items: Atoms, at: number): boolean {
  const item = items[at];
  if (item?.kind !== 'word' || !item.latex.startsWith('\\text') || !isBare(item) || !isLayout(items[at - 1]))
    return false;
  const previous = items.slice(Math.max(at - 6, 0), at).findLast((other) => !isLayout(other));
  const next = items.slice(at + 1, at + 4).find((other) => !isSign(other, '&', 'gap'));
  if (!previous || isOperator(previous) || isOperator(next) || next?.kind === 'bracket') return false;
  return !next || isSign(next, 'row', ',', '.', ';') || item.text.includes(' ');
}

/** What stands between two breaks. `before` holds the separators that precede it. */
interface Chunk {
  readonly before: Atom[];
  readonly items: Atom[];
  /** It opens a row, and has its relation at the column of alignment. */
  aligned: boolean;
}

function chunksOf(items: Atoms): Chunk[] {
  let chunk: Chunk = { before: [], items: [], aligned: false };
  const chunks = [chunk];
  items.forEach((item, at) => {
    const atRelation = isRelation(items[at + 1]) || isRelation(items[at - 1]);
    if (isSign(item, '&') && atRelation && chunk.items.length > 0)
      chunk.aligned ||= isSign(chunk.before.at(-1), 'row');
    else if (
      !isLayout(item) &&
      !isSign(item, ',', ';', '.', '\\Longrightarrow', '\\Rightarrow') &&
      !isProse(item) &&
      !isRemark(items, at)
    )
      chunk.items.push(item);
    // Prose that ends a row belongs to that row, and not to the next.
    else if (chunk.items.length === 0 && !(isSign(item, 'row') && chunk.before.some(isCondition)))
      chunk.before.push(item);
    else chunks.push((chunk = { before: [item], items: [], aligned: false }));
  });
  return chunks;
}

/** `n = 1`, `p \ge 2`, `|z| \le 1`, or any of them in brackets. */
function looksLikeCondition(items: Atoms): boolean {
  const [first, second, third, fourth] = items;
  if (first?.kind === 'bracket' && !second) return true;
  if (!items.some((item) => isSign(item, '='))) return true;
  const isIndexWork = (item: Atom) =>
    item.kind === 'digits' || isSign(item, '+', '-', '=') || /^[a-zA-Z]$/.test(bareLetter(item) ?? '');
  if (!/^[i-r]$/.test(bareLetter(first) ?? '') || !items.every(isIndexWork)) return false;
  return !fourth || third?.kind === 'digits' || isSign(fourth, '+', '-', '=');
}

function continues(formula: Atoms, { before, items, aligned }: Chunk): boolean {
  if (before.some((item) => item.kind === 'word' || isProse(item))) return false;
  const hasRelation = items.some(isRelation);
  if (isOperator(formula.at(-1)) || isRelation(items[0])) return true;
  if (isOperator(items[0])) return !(aligned && hasRelation);
  if (!before.every(isLayout)) return false;
  if (!formula.some(isRelation)) return true;

  const [first] = items;
  const inBrackets =
    first?.kind === 'bracket' &&
    items.length === 1 &&
    first.items.some((item) => isRelation(item) || isProse(item));
  return !hasRelation && !inBrackets;
}

/** The formulas of a display, in order. There is at least one. */
export function clausesOf(items: Atoms, whole: Span): [Clause, ...Clause[]] {
  const clauses: { formula: Atom[]; asides: Atom[][] }[] = [];
  for (const chunk of chunksOf(items)) {
    const current = clauses.at(-1);
    const aside = current?.asides.at(-1);
    const prose = chunk.before.filter(isCondition);
    const isAside = prose.length > 0;
    const comma = chunk.before.find((item) => isSign(item, ','));
    if (chunk.items.length === 0) {
      if (isAside) current?.asides.push(prose);
    } else if (!current) clauses.push({ formula: chunk.items, asides: [] });
    else if ((!aside || aside.every(isCondition)) && continues(current.formula, chunk))
      for (const item of chunk.items) current.formula.push(item);
    else if (isRelation(chunk.items[0]) && !isAside) {
      // After a side condition, a row that starts with its relation has the same left side as the one above.
      const left = current.formula.slice(0, current.formula.findIndex(isRelation));
      clauses.push({ formula: [...left, ...chunk.items], asides: [] });
    } else if (aside && comma && !chunk.items.some(isRelation)) aside.push(comma, ...chunk.items);
    else if (isAside || (!chunk.aligned && looksLikeCondition(chunk.items))) {
      if (!aside && comma && !isAside && !chunk.items.some(isRelation) && chunk.items[0]?.kind === 'digits')
        throw new InputError('a comma cannot be read here: write decimals with a point', comma.span);
      current.asides.push(chunk.items);
    } else clauses.push({ formula: chunk.items, asides: [] });
  }
  const [first, ...rest] = clauses.map(({ formula, asides }) => ({
    formula: runOf(formula, whole),
    asides: asides.map((aside) => runOf(aside, whole)),
  }));
  if (!first) throw new InputError('there is no formula here', whole);
  for (const { formula } of [first, ...rest]) refuseConnectives(formula);
  return [first, ...rest];
}
