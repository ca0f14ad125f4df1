/** ∑ and ∏. */
import { add, number, sub } from '../../expr/build.js';
import { InputError } from '../../expr/errors.js';
import type { Chain, Expr } from '../../expr/tree.js';
import { MAX_NESTING, tooDeep } from '../limits.js';
import {
  type Atom,
  type Atoms,
  bareLetter,
  isRelation,
  isSign,
  mentions,
  type Run,
  runOf,
  split,
  splitAtCommas,
} from '../syntax/atom.js';
import { readChain, readExpression, readTerm, relationOf } from './expression.js';
import { singleSums } from './multiple-sums.js';
import { readName } from './names.js';
import { binding, Cursor, type Scope } from './scope.js';

interface Range {
  readonly letter: Run;
  from?: Expr | undefined;
  to?: Expr | undefined;
  readonly filters: Chain[];
}

/** `k=1`, `k \ge 0`, `1 \le k < P`, `j \ne i` or `k`. */
function readRange(run: Run, scope: Scope): Range {
  const members = split(run, isRelation);
  const relations = run.items.filter(isRelation).map(relationOf);
  const place = members.length === 3 || members[0]?.items[0]?.kind === 'digits' ? 1 : 0;
  const letter = members[place];
  if (!letter || letter.items.length !== 1 || !bareLetter(letter.items[0]) || members.length > 3)
    throw new InputError('expected one letter and its range here, as in k=1', run.span);
  const range: Range = { letter, filters: [] };
  relations.forEach((relation, at) => {
    const isBefore = at < place;
    const other = members[isBefore ? at : at + 1] ?? run;
    if (relation === '!=')
      return void range.filters.push(readChain(run, binding(scope, bareLetter(letter.items[0]) ?? '')));
    const limit = readExpression(other, scope);
    const isUpper = relation !== '=' && relation.startsWith('<') !== isBefore;
    const isStrict = relation === '<' || relation === '>';
    if (isUpper) range.to = isStrict ? sub(limit, number(1)) : limit;
    else range.from = isStrict ? add(limit, number(1)) : limit;
  });
  return range;
}

/** The declared range of the letter, or of the one that it is compared with, or the sheet's only range. */
function declaredRange(item: Atom, scope: Scope): { from: Expr; to: Expr } | undefined {
  const { ranges } = scope.vocabulary;
  const named = item.sub?.items.map((part) => ranges.get(bareLetter(part) ?? '')).find(Boolean);
  const range = named ?? (ranges.size === 1 ? [...ranges.values()][0] : undefined);
  const isOpen = (run: Run) => run.items.some((part) => isSign(part, 'sum', 'product'));
  if (!range || isOpen(range.from) || isOpen(range.to)) return undefined;
  const outside = { ...scope, depth: scope.depth + 20 };
  return { from: readExpression(range.from, outside), to: readExpression(range.to, outside) };
}

/** A product ends at an operator after which its letter is not used: `\prod_j a_j / \prod_j b_j`. */
function productEnd(items: Atoms, start: number, letters: readonly string[]): number {
  let end = start + 1;
  while (end < items.length && !isSign(items[end], '+', '-')) end++;
  const rebinds = (item: Atom) =>
    isSign(item, 'sum', 'product') && letters.includes(bareLetter(item.sub?.items[0]) ?? '');
  const rebound = items.findIndex((item, at) => at > start && at < end && rebinds(item));
  let used = (rebound < 0 ? end : rebound) - 1;
  while (used > start && !letters.some((letter) => mentions(items.slice(used, used + 1), letter))) used--;
  const cut = items.findIndex(
    (item, at) => at > used && at < end && isSign(item, 'times', '*', '/', 'sum', 'product'),
  );
  return cut < 0 ? end : cut;
}

export function readSum(cursor: Cursor, item: Atom, scope: Scope): Expr {
  const [outermost = item, ...inside] = singleSums(item, scope);
  if (scope.depth + inside.length > MAX_NESTING) throw tooDeep(item.span);
  cursor.at++;
  return readNested(cursor, outermost, inside, [], scope);
}

/** `item` has one letter. The signs `inside` it, and the `outer` letters, were typed as part of the same sign. */
function readNested(cursor: Cursor, item: Atom, inside: Atoms, outer: readonly string[], scope: Scope): Expr {
  const kind = isSign(item, 'sum') ? 'sum' : 'product';
  const incomplete = new InputError(`give this ${kind} both its limits, as in _{k=1}^{P}`, item.span);
  const [first, ...others] = item.sub ? splitAtCommas(item.sub) : [];
  if (!first) throw incomplete;
  const { letter, filters, ...limits } = readRange(first, scope);
  const index = readName(letter, scope);
  const inner = binding(scope, index.stem);
  for (const other of others) {
    if (!other.items.some(isRelation)) throw new InputError(`write one ${kind} for each letter`, other.span);
    filters.push(readChain(other, inner));
  }
  const [upper] = item.sups;
  const declared = limits.from && (upper || limits.to) ? undefined : declaredRange(item, scope);
  const isOpenEnded =
    first.items.some((part) => isSign(part, '>=', '>')) &&
    !scope.vocabulary.ranges.has(index.stem) &&
    first.items.at(-1)?.kind === 'digits';
  const from = limits.from ?? declared?.from;
  const to = upper
    ? readExpression(upper, scope)
    : (limits.to ?? (isOpenEnded ? { kind: 'infinity' } : declared?.to));
  if (!from || !to) throw incomplete;
  if (declared && to.kind !== 'infinity' && !scope.vocabulary.ranges.has(index.stem))
    scope.findings.note(`this ${kind} is read as running over the range of the declared index`, item.span);
  const [[next, ...rest], letters] = [inside, [...outer, index.stem]];
  let body: Expr;
  if (next) body = readNested(cursor, next, rest, letters, inner);
  else body = kind === 'sum' ? readTerm(cursor, inner) : readFactors(cursor, letters, inner);
  for (const when of filters)
    body = { kind: 'cases', branches: [{ value: body, when }, { value: number(kind === 'sum' ? 0 : 1) }] };
  return { kind, index, from, to, body };
}

function readFactors(cursor: Cursor, letters: readonly string[], scope: Scope): Expr {
  const items = cursor.items.slice(cursor.at, productEnd(cursor.items, cursor.at, letters));
  const inner = new Cursor(runOf(items, cursor.since(cursor.at - 1)));
  const body = readTerm(inner, scope);
  cursor.at += inner.at;
  return body;
}
