import { accuracy, type Arithmetic, compare, distance, logSum } from '../arithmetic/arithmetic.js';
import type { Setting } from '../methods/setting.js';
import type { Delays } from './delays.js';
import { type Question, Series, STENCIL_REACH } from './series.js';
import { type Contour, type Contours, NEGLIGIBLE } from './tilt.js';

/** A transform that takes fewer operations than this is sampled generously. */
const CHEAP = 150;
const WIDE_COUNT = 2_048;
const MAX_COUNT = 2 ** 18;
const MAX_WORK = 12_000_000;
const FIRST_GROWTH = 1.25;
const MAX_HARMONICS = 6;
const GROWTH = 1.5;

/** The break nearest to t, and the stretch between breaks in which t lies. */
interface Piece<T> {
  readonly edge: T;
  readonly direction: 1 | -1;
  readonly clearance: number;
  readonly length: number;
}

function pieceOf<T>(A: Arithmetic<T>, delays: Delays<T>, { t, from }: Question<T>): Piece<T> | undefined {
  const sums = delays.sums(A.re(t) * 1.001);
  const next = sums.findIndex((sum) => compare(A, sum, t) >= (from === 'left' ? 0 : 1));
  const [start, end] = [sums[next - 1], sums[next]];
  if (start === undefined || end === undefined) return undefined;
  const [before, after] = [A.re(A.sub(t, start)), A.re(A.sub(end, t))];
  const length = Math.min(before + after, A.re(t));
  return before <= after
    ? { edge: start, direction: 1, clearance: before, length }
    : { edge: end, direction: -1, clearance: after, length };
}

/** A value of the series with `count` terms, and log₂ of its error from having no more. */
interface Attempt<T> {
  readonly value: T;
  readonly count: number;
  readonly error: number;
  /** A point at which it takes the function to be smooth. */
  readonly smoothAt: T;
  again(series: Series<T>, count: number): T;
}

/** The inversion at one point, with a period of at least `ratio` times t. */
class Inversion<T> {
  private readonly t: T;
  private readonly contour: Contour<T>;
  private readonly series: Series<T>;
  private readonly second: Series<T>;
  /** log₂ of the error of the trapezoidal rule, and of the bump's reach beyond its blur. */
  private readonly floor: number;
  private readonly piece: Piece<T> | undefined;
  private count: number;
  private direct: T | undefined;
  private oneSided: T | undefined;

  constructor(
    private readonly setting: Setting<T>,
    contours: Contours<T>,
    private readonly delays: Delays<T>,
    private readonly question: Question<T>,
    ratio: number,
  ) {
    const { A } = setting;
    this.t = A.centre(question.t);
    const t = A.re(this.t);
    this.contour = contours.choose(question.side, t, 2 ** Math.ceil(Math.log2(ratio * t)), A.one);
    const { bound, damping, tilt, first, second } = this.contour;
    const beta = damping * (1 + 1 / ratio);
    this.series = new Series(setting, first, question, beta);
    this.second = new Series(setting, second, question, beta);
    this.floor =
      bound + 2 - damping * Math.LOG2E + question.order * Math.log2(Math.abs(tilt) + (2 * beta) / t);
    this.piece = pieceOf(A, delays, question);
    this.count = 8 * Math.ceil(this.series.blur(8) / t + 0.5);
  }

  private tolerance(value: T): number {
    const { A, goal } = this.setting;
    return Math.max(this.floor + 1, A.blur(value) + 2, A.size(value) - goal + 3);
  }

  /** Takes more terms, and says what they give directly and, next to a break, from one side. */
  private advance(): Attempt<T>[] {
    const { t, series, piece, count } = this;
    const { A } = this.setting;
    this.count = Math.ceil(count * (this.direct === undefined ? FIRST_GROWTH : GROWTH));
    const earlier: T = this.direct ?? series.at(t, count);
    const value = series.at(t, this.count);
    this.direct = value;
    // Twelve times the last change covers a remainder that falls as slowly as count^(−1/2), and half a jump.
    const direct: Attempt<T> = {
      value,
      count,
      error: distance(A, value, earlier) + Math.log2(12),
      smoothAt: t,
      again: (other, n) => other.at(t, n),
    };
    const blur = series.blur(this.count);
    if (!piece || piece.clearance >= blur || piece.length <= (STENCIL_REACH + 1) * blur) return [direct];
    if (blur * this.delays.fastest > 8) return [direct];
    const again = (other: Series<T>, n: number): T => other.beside(t, n, piece.edge, piece.direction);
    const [before, beside] = [this.oneSided, again(series, this.count)];
    this.oneSided = beside;
    const smoothAt = A.centre(A.add(piece.edge, A.of((piece.direction * blur * STENCIL_REACH) / 2)));
    return before === undefined
      ? [direct]
      : [direct, { value: beside, count, error: distance(A, beside, before), smoothAt, again }];
  }

  /**
   * A ripple beyond the terms taken, which their convergence cannot show: at a frequency 2π/τ of the delays, or,
   * for a distribution that is merely near a lattice, among many more terms where those are cheap.
   */
  private ripple(
    { value, smoothAt, again }: Attempt<T>,
    cheap: boolean,
  ): { count: number; size: number } | undefined {
    const { A } = this.setting;
    const { series, count, delays } = this;
    if (cheap && count < WIDE_COUNT / 2) {
      const wide = again(series, WIDE_COUNT);
      const size = distance(A, A.real(wide), A.real(value));
      if (size > Math.max(this.tolerance(wide), this.tolerance(value)) + 1)
        return { count: WIDE_COUNT, size };
    }
    const lengths = [
      ...delays.each.slice(0, MAX_HARMONICS),
      ...delays.nearly,
      ...(delays.span === undefined ? [] : [delays.span]),
    ];
    const middles = new Set(
      lengths.map((length) => Math.round(A.re(A.div(this.contour.first.period, length)))),
    );
    for (const middle of [...middles]
      .filter((each) => each > count / 2 && each < 2 ** 26)
      .sort((a, b) => a - b)) {
      const size = series.band(smoothAt, middle, count);
      if (size > this.tolerance(value)) return { count: 2 * middle, size };
    }
    return undefined;
  }

  value(cheap: boolean): T {
    const { setting, question } = this;
    const { A } = setting;
    const { bound, tilt, first } = this.contour;
    if (bound < NEGLIGIBLE) return A.widen(A.zero, bound);
    const limit = setting.work + (MAX_WORK * 53) / (A.bits + 8 * (A.bits - 53));
    const total = ({ value, error }: Attempt<T>): number => logSum(error, A.blur(value));
    let best: Attempt<T> | undefined;
    let ripple: { count: number; size: number } | undefined;
    for (;;) {
      const attempts = this.advance();
      const exhausted = this.count * GROWTH > MAX_COUNT || setting.work > limit;
      if (ripple && this.count < ripple.count && !exhausted) continue;
      if (ripple && this.count >= ripple.count) [best, ripple] = [undefined, undefined];
      best = [...attempts, ...(best ? [best] : [])].reduce((a, b) => (total(b) < total(a) ? b : a));
      if (best.error > this.tolerance(best.value) && !exhausted) continue;
      ripple ??= this.ripple(best, cheap);
      if (!ripple || exhausted || ripple.count > MAX_COUNT) break;
    }
    const value = A.real(best.value);
    const check = A.real(best.again(this.second, Math.ceil(best.count * 1.125)));
    // By Bernstein's inequality, the slope is at most the highest frequency times the size.
    const shifted =
      A.blur(question.t) +
      A.size(value) +
      Math.log2(Math.abs(tilt) + (2 * Math.PI * this.count) / A.re(first.period));
    return A.widen(
      value,
      [best.error, distance(A, value, check), this.floor, shifted, (ripple?.size ?? -Infinity) + 6].reduce(
        logSum,
      ),
    );
  }
}

/**
 * Inverts the transform of a variable that is not on a lattice, by the trapezoidal rule on a vertical line.
 * Terms are added until two counts agree, and the result is compared with that on a second line.
 * `cost` is the work of one evaluation of the transform.
 */
export function invert<T>(
  setting: Setting<T>,
  contours: Contours<T>,
  delays: Delays<T>,
  cost: number,
  question: Question<T>,
): T {
  const { A, goal, work } = setting;
  const withRatio = (ratio: number): T =>
    new Inversion(setting, contours, delays, question, ratio).value(cost < CHEAP);
  if (cost < CHEAP) return withRatio(8);
  const value = withRatio(4);
  // A longer period takes twice the samples, and magnifies their errors less.
  if (accuracy(A, value) > goal - 11 || A.isZero(value) || setting.work - work > MAX_WORK / 2) return value;
  const again = withRatio(8);
  return A.blur(again) < A.blur(value) ? again : value;
}
