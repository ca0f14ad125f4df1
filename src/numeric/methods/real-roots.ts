import { DivisionByZero } from '../../algebra/errors.js';
import {
  type Arithmetic,
  compare,
  distance,
  hull,
  ifDefined,
  Imprecise,
  isReal,
  midpoint,
  reach,
} from '../arithmetic/arithmetic.js';
import { type End, isFiniteEnd, type Setting } from './setting.js';

export interface Sample<T> {
  readonly x: T;
  readonly y: T;
}

/** Increasing points strictly inside an interval: `count` even steps, and ever nearer to each end. */
export function gridOf<T>(A: Arithmetic<T>, from: End<T>, to: End<T>, count: number, depth: number): T[] {
  if (isFiniteEnd(from) && isFiniteEnd(to)) {
    const width = A.sub(to, from);
    const near: T[] = [];
    for (let k = Math.log2(count) + 1; k <= depth; k += Math.ceil(k / 8)) near.push(A.shift(width, -k));
    const even = Array.from({ length: count - 1 }, (_, k) => A.mul(width, A.of((k + 1) / count)));
    const lower = [...near.toReversed(), ...even].map((offset) => A.add(from, offset));
    return [...lower, ...near.map((offset) => A.sub(to, offset))].map((x) => A.centre(x));
  }
  const offsets: T[] = [];
  for (let k = -depth; k <= depth; k += Math.abs(k) < 10 ? 16 / count : 1) offsets.push(A.of(2 ** k));
  const upwards = (start: T): T[] => offsets.map((offset) => A.centre(A.add(start, offset)));
  const downwards = (start: T): T[] => offsets.map((offset) => A.centre(A.sub(start, offset))).reverse();
  if (isFiniteEnd(from)) return upwards(from);
  return isFiniteEnd(to) ? downwards(to) : [...downwards(A.zero), A.zero, ...upwards(A.zero)];
}

/** The samples of `f` at those of the points where it has a real value. */
export function samplesOf<T>(A: Arithmetic<T>, f: (x: T) => T, points: readonly T[]): Sample<T>[] {
  return points.flatMap((x) => {
    const y = ifDefined(() => f(x));
    return y !== undefined && isReal(A, y) ? [{ x, y }] : [];
  });
}

/**
 * A ball in which `f` changes sign, between two samples of opposite signs: regula falsi with the Illinois
 * rule, and bisection whenever that fails to halve the bracket. The signs at the ball's ends are certain.
 */
export function signChange<T>({ A, spend }: Setting<T>, f: (x: T) => T, a: Sample<T>, b: Sample<T>): T {
  const floor = distance(A, a.x, b.x) - 2 * A.bits;
  const finest = (): number => Math.max(floor, Math.max(A.size(a.x), A.size(b.x)) + 3 - A.bits);
  let [weighted, checkpoint] = [a.y, Infinity];
  for (let step = 1; distance(A, a.x, b.x) > finest(); step++) {
    spend(10);
    const width = distance(A, a.x, b.x);
    const slow = step % 4 === 0 && width > checkpoint - 1;
    if (step % 4 === 0) checkpoint = width;
    const share = A.div(A.centre(b.y), A.centre(A.sub(b.y, weighted)));
    const x = slow ? midpoint(A, a.x, b.x) : A.centre(A.real(A.add(b.x, A.mul(share, A.sub(a.x, b.x)))));
    const y = f(x);
    if (A.sign(y) === 0) {
      const slope = distance(A, a.y, b.y) - width;
      for (let radius = Math.max(finest(), A.blur(y) - slope); radius < width; radius += 2) {
        const step = A.shift(A.one, Math.ceil(radius));
        const [left, right] = [A.centre(A.sub(x, step)), A.centre(A.add(x, step))];
        if (A.sign(f(left)) * A.sign(f(right)) < 0) return hull(A, left, right);
      }
      break;
    }
    if (A.sign(y) === A.sign(b.y)) weighted = A.shift(weighted, -1);
    else [a, weighted] = [b, b.y];
    b = { x, y };
  }
  return hull(A, a.x, b.x);
}

/** Golden-section search between `a` and `b`, until rounding hides which way `f` falls or `stop` says so. */
export function descend<T>(
  { A, spend }: Setting<T>,
  f: (x: T) => T,
  a: T,
  best: Sample<T>,
  b: T,
  stop?: (y: T) => boolean,
): Sample<T> {
  const floor = distance(A, a, b) - A.bits + 4;
  for (let ties = 0; ties < 3 && distance(A, a, b) > Math.max(floor, A.size(best.x) + 4 - A.bits);) {
    spend(10);
    if (distance(A, a, best.x) > distance(A, b, best.x)) [a, b] = [b, a];
    const x = A.centre(A.add(best.x, A.mul(A.sub(b, best.x), A.of(0.381966))));
    const y = f(x);
    if (stop?.(y)) return { x, y };
    ties = compare(A, y, best.y) === 0 ? ties + 1 : 0;
    if (A.sign(A.centre(A.sub(y, best.y))) < 0) [a, best] = [best.x, { x, y }];
    else b = x;
  }
  return best;
}

/** A ball about `best.x` at whose ends `f` is certainly above `best.y`, or which reaches `a` or `b`. */
export function basin<T>(A: Arithmetic<T>, f: (x: T) => T, a: T, best: Sample<T>, b: T): T {
  const width = distance(A, a, b);
  const rises = (x: T): boolean =>
    compare(A, x, a) < 0 || compare(A, x, b) > 0 || compare(A, f(x), best.y) > 0;
  let [low, high] = [Math.floor(Math.max(width, A.size(best.x))) + 4 - A.bits, Math.ceil(width)];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    const step = A.shift(A.one, middle);
    if (rises(A.centre(A.sub(best.x, step))) && rises(A.centre(A.add(best.x, step)))) high = middle;
    else low = middle + 1;
  }
  return A.widen(best.x, high);
}

/** The real zeros of `f` strictly between the ends, in increasing order. Poles and jumps are not zeros. */
export function realRoots<T>(setting: Setting<T>, f: (x: T) => T, from: End<T>, to: End<T>): T[] {
  const { A } = setting;
  const all = samplesOf(A, f, gridOf(A, from, to, 64, A.bits - 10));
  const samples = all.filter(({ y }) => A.sign(y) !== 0);
  if (samples.length === 0)
    throw new Imprecise('the equation cannot be told from 0 = 0 anywhere in its interval');
  const crossing = (a: Sample<T>, b: Sample<T>): T[] => {
    try {
      const root = signChange(setting, f, a, b);
      const there = f(A.centre(root));
      return reach(A, there) < Math.max(A.size(a.y), A.size(b.y)) - (A.isZero(there) ? 0 : 10) ? [root] : [];
    } catch (error) {
      if (error instanceof DivisionByZero) return [];
      throw error;
    }
  };
  return samples.flatMap((here, i) => {
    const [before, after] = [samples[i - 1], samples[i + 1]];
    const sign = A.sign(here.y);
    if (after && A.sign(after.y) !== sign) return crossing(here, after);
    // Where |f| dips between samples, it may touch zero or cross it twice.
    if (!before || !after || compare(A, before.y, here.y) !== sign || compare(A, after.y, here.y) === -sign)
      return [];
    const height = (x: T): T => A.mul(A.of(sign), f(x));
    const lowest = descend(
      setting,
      height,
      before.x,
      { x: here.x, y: height(here.x) },
      after.x,
      (y) => A.sign(y) < 0,
    );
    if (A.sign(lowest.y) > 0) return [];
    if (A.sign(lowest.y) === 0) return [basin(A, height, before.x, lowest, after.x)];
    const between = { x: lowest.x, y: f(lowest.x) };
    return [...crossing(before, between), ...crossing(between, after)];
  });
}
