import { accuracy, distance, ifDefined, Imprecise, reach } from '../arithmetic/arithmetic.js';
import type { Sample } from './real-roots.js';
import type { Setting } from './setting.js';

/** A simple zero, and the slope of the function there. */
export interface Zero<T> {
  readonly value: T;
  readonly slope: T;
}

const NEAR_DOUBLE_ROOT = 'an equation is too near a double root to be solved';

interface Search<T> {
  /** An estimate to begin with. */
  readonly slope?: T;
  readonly steps?: number;
  /** May refuse a slope, and so end the search. */
  readonly admits?: ((slope: T) => boolean) | undefined;
}

/**
 * A simple zero of `g` by the secant method from `first` and `b`. Its error is that of `g` over
 * the slope, with as little to spare as the last two slopes allow, since a chain of equations multiplies such
 * margins.
 */
export function secantZero<T>(
  { A, spend }: Setting<T>,
  g: (x: T) => T,
  first: Sample<T>,
  b: T,
  search: Search<T>,
): Zero<T> | undefined {
  const { steps = 3 * A.bits, admits } = search;
  let { x: a, y: ga } = first;
  let { slope } = search;
  let earlier: T | undefined;
  let closest = Infinity;
  const slopeTo = (x: T, gx: T, gb: T): T => A.centre(A.div(A.centre(A.sub(gb, gx)), A.centre(A.sub(b, x))));
  for (let step = 0; step < steps; step++) {
    spend(4);
    const gb = g(b);
    if (accuracy(A, A.sub(gb, ga)) > 6) {
      earlier = slope;
      slope = slopeTo(a, ga, gb);
    }
    if (slope === undefined) {
      // The two points are too close to show a slope.
      b = A.centre(
        A.add(b, A.shift(A.one, Math.ceil(Math.max(A.size(b), A.blur(gb) + 40, -900)) - 20 + step)),
      );
      continue;
    }
    const correction = A.div(gb, slope);
    const doubtOf = (other: T | undefined, own: T): number =>
      other === undefined ? 0 : distance(A, other, own) - A.size(own);
    let doubt = doubtOf(earlier, slope);
    const size = A.size(correction);
    if (size + Math.min(doubt, 0) < Math.max(A.blur(correction), A.size(b) - A.bits)) {
      if (doubt > -4) {
        const beside = A.centre(
          A.add(b, A.shift(A.one, Math.ceil(Math.max(reach(A, correction), A.size(b) - A.bits, -900)) + 8)),
        );
        doubt = doubtOf(slopeTo(beside, g(beside), gb), slope);
        if (doubt > -2) throw new Imprecise(NEAR_DOUBLE_ROOT);
      }
      return { value: A.widen(A.sub(b, correction), reach(A, correction) + doubt + 1), slope };
    }
    closest = Math.min(closest, accuracy(A, gb));
    if (admits && !admits(slope)) break;
    a = b;
    ga = gb;
    b = A.centre(A.sub(b, correction));
  }
  if (closest < 8) throw new Imprecise(NEAR_DOUBLE_ROOT);
  return undefined;
}

/**
 * Follows the zero of g(u, ·) from `start` at u = 0 to u = 1, in steps small enough that each prediction
 * lands close to the zero it is corrected to.
 */
export function followZero<T>(setting: Setting<T>, g: (u: number, x: T) => T, start: T): Zero<T> | undefined {
  const { A } = setting;
  let [u, x, step, velocity] = [0, A.centre(start), 2 ** -10, A.zero];
  for (let tries = 0; tries < 40 * A.bits && step > 2 ** -50; tries++) {
    const next = Math.min(1, u + step);
    const guess = A.centre(A.add(x, A.mul(velocity, A.of(next - u))));
    const here = (y: T): T => g(next, y);
    const nudged = A.centre(A.add(guess, A.shift(A.one, Math.ceil(Math.max(A.size(guess), -40)) - 24)));
    const found = ifDefined(() =>
      secantZero(setting, here, { x: nudged, y: here(nudged) }, guess, { steps: 10 + Math.log2(A.bits) }),
    );
    const allowed =
      u === 0 ? Math.max(A.size(x), 0) - 10 : Math.max(distance(A, guess, x) - 1, A.size(x) - 12);
    if (!found || distance(A, found.value, guess) > Math.max(allowed, A.blur(found.value) + 2)) {
      step /= u === 0 ? 16 : 2;
      continue;
    }
    if (next === 1) return found;
    velocity = A.centre(A.div(A.sub(found.value, x), A.of(next - u)));
    [u, x, step] = [next, A.centre(found.value), step * 1.5];
  }
  return undefined;
}
