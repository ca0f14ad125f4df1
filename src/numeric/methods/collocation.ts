import { type Arithmetic, distance, Imprecise, logSum, rootOfUnity } from '../arithmetic/arithmetic.js';
import type { Setting } from './setting.js';

/** value·y + derivative·y′ + constant = 0, at one point. */
export interface LinearEquation<T> {
  readonly value: T;
  readonly derivative: T;
  readonly constant: T;
}

const MAX_DEGREE = 130;

/** Solves `rows`·x = `right` by elimination with partial pivoting, on centres alone. */
function solve<T>(A: Arithmetic<T>, rows: readonly (readonly T[])[], right: readonly T[]): T[] {
  const at = (row: readonly T[], k: number): T => row[k] ?? A.zero;
  let open = rows.map((row, i) => [...row, at(right, i)]);
  const pivots: T[][] = [];
  while (open.length > 0) {
    const pivot = open.reduce((a, b) => (A.pivotCost(at(b, 0)) < A.pivotCost(at(a, 0)) ? b : a));
    const unit = pivot.slice(1).map((entry) => A.centre(A.div(entry, A.centre(at(pivot, 0)))));
    pivots.push(unit);
    open = open
      .filter((row) => row !== pivot)
      .map((row) => unit.map((entry, k) => A.sub(at(row, k + 1), A.mul(at(row, 0), entry))));
  }
  return pivots.reduceRight<T[]>(
    (later, unit) => [A.centre(A.sub(at(unit, later.length), A.dot(later, unit))), ...later],
    [],
  );
}

/**
 * y(`to`), where y is a polynomial that satisfies the equation at Chebyshev points of the segment, for rising
 * degrees until two agree. Without a `start` for y(`from`), the equation must be singular there: a
 * polynomial then finds the one analytic solution.
 */
export function collocate<T>(
  { A, goal, spend }: Setting<T>,
  equation: (z: T) => LinearEquation<T>,
  from: T,
  to: T,
  start: T | undefined,
  maxDegree = MAX_DEGREE,
): T {
  const half = A.shift(A.sub(to, from), -1);
  if (A.isZero(half)) {
    const { value, constant } = equation(to);
    return A.widen(start ?? A.neg(A.div(constant, value)), A.blur(half) + 8);
  }
  const withDegree = (count: number): T => {
    spend(Math.round(count ** 3 / 3));
    const nodes = start === undefined ? count : count - 1;
    const conditions = Array.from({ length: nodes }, (_, j) => {
      const x = A.centre(A.real(rootOfUnity(A, 2 * j + 1, 4 * nodes)));
      const { value, derivative, constant } = equation(A.add(to, A.mul(half, A.sub(x, A.one))));
      const stretched = A.div(derivative, half);
      // Tₖ′ = k·Uₖ₋₁, and both kinds of Chebyshev polynomial obey one recurrence.
      const step = (last: T, before: T): T => A.centre(A.sub(A.shift(A.mul(x, last), 1), before));
      let [first, firstBefore, second, secondBefore] = [A.one, x, A.zero, A.neg(A.one)];
      const row = Array.from({ length: count }, (_, k) => {
        const entry = A.add(A.mul(value, first), A.mul(stretched, A.mul(A.of(k), second)));
        [first, firstBefore, second, secondBefore] = [
          step(first, firstBefore),
          first,
          step(second, secondBefore),
          second,
        ];
        return entry;
      });
      return { row, right: A.neg(constant), doubt: logSum(A.blur(value), A.blur(derivative)) };
    });
    if (start !== undefined) {
      conditions.push({
        row: Array.from({ length: count }, (_, k) => A.of(k % 2 === 0 ? 1 : -1)),
        right: start,
        doubt: -A.bits,
      });
    }
    // The transposed system gives y(to) as a weighted sum of the right sides, which carries their errors.
    const columns = conditions.map((_, k) => conditions.map(({ row }) => row[k] ?? A.zero));
    const weights = solve(
      A,
      columns,
      columns.map(() => A.one),
    );
    const value = A.dot(
      weights,
      conditions.map(({ right }) => right),
    );
    const doubt = conditions.reduce(
      (sum, each, j) => logSum(sum, each.doubt + A.size(weights[j] ?? A.zero)),
      -Infinity,
    );
    return A.widen(value, doubt + A.size(value) + 1);
  };
  let before = withDegree(Math.ceil(goal / 5));
  for (let count = Math.ceil(goal / 3.4); ; count = Math.ceil(count * 1.4)) {
    const value = withDegree(count);
    const change = distance(A, value, before);
    if (change < Math.max(A.size(value) - goal, A.blur(value) + 1)) return A.widen(value, change - 2);
    if (count * 1.4 > maxDegree) {
      if (change < A.size(value) - 16) return A.widen(value, change + 1);
      throw new Imprecise('a differential equation cannot be solved accurately so near its singularities');
    }
    before = value;
  }
}
