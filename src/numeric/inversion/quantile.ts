import { compare, Imprecise } from '../arithmetic/arithmetic.js';
import { signChange } from '../methods/real-roots.js';
import type { Setting } from '../methods/setting.js';
import type { Delays } from './delays.js';

/** The first whole number above `low` at which `reached` holds, given that it does at `high`. */
function firstReached(low: number, high: number, reached: (k: number) => boolean): number {
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (reached(middle)) high = middle;
    else low = middle;
  }
  return high;
}

/**
 * The least t with P[X ≤ t] ≥ q. `excess` is P[X ≤ t] − q, or unless `closed`, P[X < t] − q. `scale` is about
 * the mean, and `span` is present where X takes only its multiples.
 */
export function quantileOf<T>(
  setting: Setting<T>,
  excess: (t: T, closed: boolean) => T,
  scale: number,
  span: T | undefined,
  delays: Delays<T>,
): T {
  const { A, goal } = setting;
  const reached = (t: T): boolean => {
    const value = excess(t, true);
    if (A.isZero(value) && A.blur(value) > -goal / 2)
      throw new Imprecise('the distribution is not known accurately enough for this quantile');
    return A.sign(value) >= 0;
  };
  if (reached(A.zero)) return A.zero;
  const sampleAt = (t: number) => ({ x: A.of(t), y: excess(A.of(t), true) });
  if (span !== undefined) {
    const at = (k: number): T => A.mul(span, A.of(k));
    let [low, high] = [0, Math.ceil(scale / A.re(span))];
    while (!reached(at(high))) [low, high] = [high, 2 * high];
    return at(firstReached(low, high, (k) => reached(at(k))));
  }
  let [below, above] = [sampleAt(scale * 0.987), sampleAt(scale * 0.987)];
  for (let factor = 2; A.sign(above.y) <= 0; factor += 0.25)
    [below, above] = [A.sign(above.y) < 0 ? above : below, sampleAt(A.re(above.x) * factor)];
  for (let factor = 2; A.sign(below.y) >= 0; factor *= 1.25) {
    if (A.re(below.x) < 1e-280) throw new Imprecise('the quantile is too near 0 to be found');
    [below, above] = [sampleAt(A.re(below.x) / factor), A.sign(below.y) > 0 ? below : above];
  }
  // The quantile is an atom wherever a jump passes the level, so the few breaks in the bracket are tried first.
  const breaks = delays
    .sums(A.re(above.x))
    .filter((sum) => compare(A, sum, below.x) > 0 && compare(A, sum, above.x) < 0);
  const next = breaks[firstReached(-1, breaks.length, (k) => reached(breaks[k] ?? above.x))];
  if (next !== undefined) {
    above = { x: A.centre(next), y: excess(next, false) };
    if (A.sign(above.y) < 0) return next;
    if (A.sign(above.y) === 0) above = sampleAt(A.re(next) * (1 - 2 ** -24));
    if (A.sign(above.y) < 0)
      return A.widen(next, A.size(next) - (A.isZero(excess(next, false)) ? 24 : Infinity));
  }
  return signChange(setting, (t) => excess(t, true), below, above);
}
