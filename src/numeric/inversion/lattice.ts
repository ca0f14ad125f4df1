import { distance, Imprecise, rootOfUnity } from '../arithmetic/arithmetic.js';
import type { Setting } from '../methods/setting.js';
import type { Line } from './line.js';
import { type Contours, NEGLIGIBLE, type Side } from './tilt.js';

const MAX_STEPS = 2 ** 20;

/**
 * For X on the multiples of `span`: P[X ≤ k·span], P[X > k·span], or with `point`, P[X = k·span] tilted towards
 * that side. It is Cauchy's formula for a coefficient of the generating function, by the trapezoidal rule.
 */
export function latticeProbability<T>(
  { A, spend }: Setting<T>,
  contours: Contours<T>,
  span: T,
  side: Side,
  k: number,
  point: boolean,
): T {
  const steps = 2 ** Math.ceil(Math.log2(Math.max(32, (k < 2 ** 12 ? 8 : 4) * (k + 1))));
  const t = A.mul(span, A.of(k));
  const { bound, damping, first, second } = contours.choose(
    side,
    A.re(t) + (side === 'upper' && !point ? A.re(span) : 0),
    steps,
    span,
  );
  if (bound < NEGLIGIBLE) return A.widen(A.zero, bound);
  if (steps > MAX_STEPS)
    throw new Imprecise(`a probability more than ${MAX_STEPS / 4} steps out on a lattice is not worked out`);
  const sumOn = (line: Line<T>, count: number): T => {
    let sum = A.zero;
    for (let n = 0; n <= count / 2; n++) {
      spend(8);
      const { s, value } = line.sample(n);
      const generating = point
        ? value
        : A.div(side === 'upper' ? A.sub(A.one, value) : value, A.sub(A.one, A.exp(A.neg(A.mul(s, span)))));
      const term = A.mul(generating, rootOfUnity(A, (n * k) % count, count));
      sum = A.add(sum, n === 0 || n === count / 2 ? term : A.shift(term, 1));
    }
    return A.div(A.mul(A.real(sum), A.exp(A.mul(line.abscissa, t))), A.of(count));
  };
  const [value, check] = [sumOn(first, steps), sumOn(second, steps * 1.125)];
  return A.widen(A.widen(value, distance(A, value, check)), bound + 1 - damping * Math.LOG2E);
}
