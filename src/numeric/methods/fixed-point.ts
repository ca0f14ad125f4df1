import { accuracy, distance, ifDefined, reach } from '../arithmetic/arithmetic.js';
import type { Setting } from './setting.js';

/** A simple zero, and the slope of the function there. */
export interface Zero<T> {
  readonly value: T;
  readonly slope: T;
}

/**
 * A zero of `g` by the secant method from `a`, where it is `ga`, and `b`. Its error is the residual over the
 * slope, which is taken from the last two values that differ by well over their rounding errors.
 * `admits` may refuse a slope, and so end the search.
 */
export function secantZero<T>(
  { A, spend }: Setting<T>,
  g: (x: T) => T,
  a: T,
  ga: T,
  b: T,
  steps: number,
  admits?: (slope: T) => boolean,
): Zero<T> | undefined {
  let slope: T | undefined;
  for (let step = 0; step < steps; step++) {
    spend(4);
    const gb = g(b);
    const rise = A.sub(gb, ga);
    const settled = A.isZero(gb);
    if (accuracy(A, rise) > 3) slope = A.centre(A.div(A.centre(rise), A.centre(A.sub(b, a))));
    if (slope === undefined) {
      // The two points are too close to show a slope.
      b = A.centre(
        A.add(b, A.shift(A.one, Math.ceil(Math.max(A.size(b), A.blur(rise) + 40, -900)) - 20 + step)),
      );
      continue;
    }
    const correction = A.div(gb, slope);
    if (settled || A.size(correction) < A.size(b) + 1 - A.bits)
      return { value: A.widen(b, reach(A, correction) + 0.5), slope };
    if (admits && !admits(slope)) return undefined;
    [a, ga, b] = [b, gb, A.centre(A.sub(b, correction))];
  }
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
      secantZero(setting, here, nudged, here(nudged), guess, 10 + Math.log2(A.bits)),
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
