import { compare, ifDefined } from '../arithmetic/arithmetic.js';
import type { Transform } from './transform.js';

const MAX_DELAYS = 200;
const MAX_BREAKS = 4_000;
const MAX_SPAN_RATIO = 100_000;

/** The constant delays τ in a transform's factors e^{−sτ}. Atoms and kinks can only be at sums of them. */
export class Delays<T> {
  readonly each: readonly T[];
  /** The largest number of which all are whole multiples, if there is one. */
  readonly span: T | undefined;
  private rate: number | undefined;

  /** `scale` is about the mean. `nearly` are the means of parts that hardly vary, which ripple like delays. */
  constructor(
    private readonly transform: Transform<T>,
    private readonly scale: number,
    readonly nearly: readonly T[],
  ) {
    const { A } = transform.setting;
    const far = A.shift(A.one, Math.min(A.bits, 300) + 6 - Math.round(Math.log2(scale)));
    const found: T[] = [];
    const add = (delay: T): void => {
      const blurred = A.widen(A.real(delay), A.size(delay) + 2 - Math.min(A.bits, 300));
      const positive = A.re(blurred) < 0 ? A.neg(blurred) : blurred;
      if (
        found.length < MAX_DELAYS &&
        A.re(positive) > scale * 2 ** -22 &&
        found.every((other) => compare(A, other, positive) !== 0)
      )
        found.push(positive);
    };
    // Far out on the real axis, an exponent −sτ + O(1) shows its τ.
    ifDefined(() => transform.at(far, { exponent: (value) => add(A.div(value, far)), limit: add }));
    this.each = found;
    this.span = this.commonSpan();
  }

  private commonSpan(): T | undefined {
    const { A } = this.transform.setting;
    const [first] = this.each;
    if (first === undefined) return undefined;
    const ratios = this.each.map((delay) => A.re(A.div(delay, first)));
    for (let parts = 1; parts <= MAX_SPAN_RATIO; parts++) {
      if (
        ratios.every((ratio) => Math.abs(ratio * parts - Math.round(ratio * parts)) < 2e-15 * ratio * parts)
      ) {
        return A.div(first, A.of(parts));
      }
    }
    return undefined;
  }

  /**
   * About the fastest rate at which the distribution changes after a break: beyond it, every denominator and
   * radicand is a plain power of s. Anything faster than the inversion resolves would pass for an atom.
   */
  get fastest(): number {
    if (this.rate !== undefined) return this.rate;
    const { A } = this.transform.setting;
    const sizes = new Map<object, number[]>();
    const pointAt = (k: number): number =>
      4 ** k / Math.max(this.scale, ...this.each.map((delay) => A.re(delay)));
    let last = 0;
    for (let k = 0; k < 16; k++) {
      const guard = (place: object, value: T): void => {
        const seen = sizes.get(place) ?? [];
        sizes.set(place, seen);
        if (seen[k] !== undefined) return;
        seen[k] = A.size(value);
        const [before = NaN, middle = NaN] = [seen[k - 2], seen[k - 1]];
        const bend = Math.abs(A.size(value) - 2 * middle + before);
        // A greater bend is that of an exponential.
        if (bend > 0.4 && bend < 40) last = k - 1;
      };
      ifDefined(() => this.transform.at(A.of(pointAt(k)), { guard }));
    }
    return (this.rate = pointAt(last));
  }

  /** Whether the variable takes only multiples of `span`, which makes its transform periodic. */
  isLattice(): boolean {
    const { A } = this.transform.setting;
    const { span, scale } = this;
    if (span === undefined) return false;
    const period = A.div(A.mul(A.pi, A.of(0, 2)), span);
    // Where nearly all the mass is at 0, the mean says nothing of where the rest lies.
    const longest = Math.max(scale, ...this.each.map((delay) => A.re(delay)));
    return [A.of(0.1 / longest, 0.2 / longest), A.of(0.3 / longest, 1.3 / A.re(span))].every((s) =>
      ifDefined(() => A.isZero(A.sub(this.transform.at(s), this.transform.at(A.add(s, period))))),
    );
  }

  /** The sums of delays up to `limit`, from 0, in increasing order; only the first ones if there are very many. */
  sums(limit: number): T[] {
    const { A } = this.transform.setting;
    const sums = [A.zero];
    const next = this.each.map((delay) => ({ delay, from: 0 }));
    while (next.length > 0 && sums.length < MAX_BREAKS) {
      const candidates = next.map(({ delay, from }) => A.add(sums[from] ?? A.zero, delay));
      const least = candidates.reduce((a, b) => (compare(A, b, a) < 0 ? b : a));
      sums.push(least);
      if (A.re(least) > limit) break;
      next.forEach((entry, k) => (entry.from += compare(A, candidates[k] ?? least, least) === 0 ? 1 : 0));
    }
    return sums;
  }
}
