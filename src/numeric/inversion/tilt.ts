import { ifDefined, reach } from '../arithmetic/arithmetic.js';
import { Line } from './line.js';
import type { Singularity } from './singularity.js';
import type { Transform } from './transform.js';

/** P[X ≤ t] or P[X > t]. */
export type Side = 'lower' | 'upper';

/** Where to sample a transform for one probability. */
export interface Contour<T> {
  /** log₂ of Chernoff's bound E[e^{θX}]·e^{−θt} on the probability. */
  readonly bound: number;
  readonly tilt: number;
  /** The trapezoidal rule on these lines errs by e^{−damping} times the bound. */
  readonly damping: number;
  readonly first: Line<T>;
  /** With another period and abscissa, so that it shares no sample with the first. */
  readonly second: Line<T>;
}

/** A probability below 2 to this power is 0 as a double. */
export const NEGLIGIBLE = -1100;

/**
 * Chooses lines near the saddle point of e^{st}·E[e^{-sX}], where the terms of the inversion are no larger than
 * the probability itself, so that a small one keeps its relative accuracy. Tilts are multiples of 4/period.
 */
export class Contours<T> {
  private readonly sizes = new Map<number, number>();
  private readonly lines = new Map<string, readonly [Line<T>, Line<T>]>();

  constructor(
    private readonly transform: Transform<T>,
    private readonly singularity: Singularity<T>,
  ) {}

  /** log₂ E[e^{θX}], or infinity where it is not known to be finite. */
  private sizeAt(tilt: number, resolution: number): number {
    const { A } = this.transform.setting;
    if (tilt === 0) return 0;
    if (tilt > 0 && !ifDefined(() => this.singularity.admits(tilt, resolution))) return Infinity;
    let size = this.sizes.get(tilt);
    if (size === undefined) {
      size = ifDefined(() => reach(A, this.transform.at(A.of(-tilt)))) ?? Infinity;
      this.sizes.set(tilt, size);
    }
    return size;
  }

  /** `steps` is a power of two, and the period is that many times `unit`. */
  choose(side: Side, t: number, steps: number, unit: T): Contour<T> {
    const { A, goal } = this.transform.setting;
    const period = steps * A.re(unit);
    const tiltOf = (j: number): number => ((side === 'upper' ? 4 : -4) * j) / period;
    const height = (j: number): number => this.sizeAt(tiltOf(j), 2 / period) - tiltOf(j) * t * Math.LOG2E;
    const key = (j: number): string => `${period} ${tiltOf(j) + 0}`;
    const least = leastOfConvex(height);
    const shared = [0, -1, 1, -2, 2, -3]
      .map((by) => least + by)
      .find((j) => j >= 0 && this.lines.has(key(j)) && height(j) < height(least) + 3);
    const j = shared ?? least;
    // Half a step off the grid of tilts keeps the first sample away from the removable singularity at 0.
    const damping = 4 * Math.round((goal * Math.LN2 + 3) / 4) + 2;
    const lineOf = (stretch: number): Line<T> =>
      new Line(
        this.transform,
        A.of((damping + stretch - 1) / (period * stretch) - tiltOf(j)),
        A.mul(unit, A.of(steps * stretch)),
      );
    let lines = this.lines.get(key(j));
    if (!lines) this.lines.set(key(j), (lines = [lineOf(1), lineOf(1.125)]));
    return { bound: height(j), tilt: tiltOf(j), damping, first: lines[0], second: lines[1] };
  }
}

/** A whole number j ≥ 0 at which a convex function is least, or from which it falls too slowly to matter. */
function leastOfConvex(height: (j: number) => number): number {
  let [low, best, high] = [0, 0, 1];
  for (; height(high) < height(best); [low, best, high] = [best, high, 2 * high]) {
    if (height(high) < NEGLIGIBLE) return high;
    // A bound that falls like a power of the tilt belongs to a t at the very end of the range, or just outside.
    if (high >= 32 && height(high) > height(best) - 2.5) {
      const far = 2 ** 42;
      return height(far) < NEGLIGIBLE ? far : best;
    }
  }
  while (high - low > 2) {
    const j =
      high - best > best - low ? Math.ceil((best + high) / 2 - 0.5) : Math.floor((low + best) / 2 + 0.5);
    if (height(j) < height(best)) [low, best, high] = j > best ? [best, j, high] : [low, j, best];
    else [low, high] = j > best ? [low, j] : [j, high];
  }
  return best;
}
