import { factorial } from '../../algebra/rational.js';
import { distance, ifDefined, Imprecise, rootOfUnity } from '../arithmetic/arithmetic.js';
import type { Setting } from './setting.js';

/**
 * The derivative of an analytic function by Cauchy's formula, on ever smaller circles until the mean over
 * the even points agrees with that over the odd ones.
 */
export function derivativeAt<T>({ A, goal, spend }: Setting<T>, f: (z: T) => T, x: T, order: number): T {
  if (order === 0) return f(x);
  const count = 2 * (order + 2 * Math.ceil(goal / 8));
  const turns = Array.from({ length: count }, (_, k) => rootOfUnity(A, k, count));
  for (let radius = Math.max(0, Math.floor(A.size(x))) - 3; radius > -A.bits / 2; radius -= 2) {
    spend(count);
    const terms = ifDefined(() =>
      turns.map((turn, k) => A.div(f(A.add(x, A.shift(turn, radius))), turns[(k * order) % count] ?? A.one)),
    );
    if (!terms) continue;
    const [even = A.zero, odd = A.zero] = [0, 1].map((parity) =>
      terms.reduce((sum, term, k) => (k % 2 === parity ? A.add(sum, term) : sum), A.zero),
    );
    const sum = A.add(even, odd);
    const gap = distance(A, even, odd);
    if (gap > Math.max(A.blur(sum) + 1, A.size(sum) - goal)) continue;
    return A.scale(A.div(A.shift(A.widen(sum, gap), -radius * order), A.of(count)), factorial(order));
  }
  throw new Imprecise('a derivative is needed too near a singularity');
}
