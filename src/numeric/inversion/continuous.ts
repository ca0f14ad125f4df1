import { power } from '../../algebra/field.js';
import { type Arithmetic, compare, distance, logSum } from '../arithmetic/arithmetic.js';
import type { Setting } from '../methods/setting.js';
import type { Delays } from './delays.js';
import { bump, chebyshevPoints, type Line, phasesOf } from './line.js';
import { type Contour, type Contours, NEGLIGIBLE, type Side } from './tilt.js';

/** One value of a distribution function or of a tail. */
export interface Question<T> {
  readonly side: Side;
  readonly t: T;
  /** At a jump, the limit from this side is meant. */
  readonly from: 'left' | 'right';
  /** The order of the derivative in t. */
  readonly order: number;
}

/** A transform that takes fewer operations than this is sampled generously. */
const CHEAP = 150;
const WIDE_COUNT = 2_048;
const MAX_COUNT = 2 ** 18;
const MAX_WORK = 12_000_000;
const FIRST_GROWTH = 1.25;
const GROWTH = 1.5;
/** The points from which a value next to a break is extrapolated lie between 1 and this many blurs from it. */
const STENCIL_REACH = 13;

/** The Fourier series Σ G(sₙ)·e^{sₙt} on one line, where G is the Laplace transform of the function sought. */
class Series<T> {
  private readonly coefficients: T[] = [];

  constructor(
    private readonly setting: Setting<T>,
    private readonly line: Line<T>,
    private readonly question: Question<T>,
    private readonly beta: number,
  ) {}

  private coefficient(n: number): T {
    const { A } = this.setting;
    const { s, value } = this.line.sample(n);
    const { side, order } = this.question;
    const numerator = side === 'upper' ? A.sub(A.one, value) : value;
    return order === 0 ? A.div(numerator, s) : A.mul(numerator, power(A, s, order - 1));
  }

  private scaled(sum: T, t: T): T {
    const { A } = this.setting;
    return A.div(A.shift(A.mul(sum, A.exp(A.mul(this.line.abscissa, t))), 1), this.line.period);
  }

  /**
   * The mean of the first `count` partial sums, weighted by a bump. That smooths the function over `blur` to
   * each side of t, and is exact where it is analytic that far. The imaginary part converges only where the
   * function is smooth, so it gives away a jump at t, which the real part hides.
   */
  at(t: T, count: number): T {
    const { A, spend } = this.setting;
    spend(5 * count);
    while (this.coefficients.length < count)
      this.coefficients.push(this.coefficient(this.coefficients.length));
    const [weights, phase] = [bump(A, count, this.beta), phasesOf(A, A.div(t, this.line.period))];
    let [sum, share] = [A.zero, A.zero];
    for (let n = count - 1; n >= 0; n--) {
      share = A.centre(A.add(share, weights[n] ?? A.zero));
      sum = A.add(
        sum,
        A.mul(A.mul(this.coefficients[n] ?? A.zero, phase(n)), n === 0 ? A.shift(share, -1) : share),
      );
    }
    return this.scaled(A.div(sum, share), t);
  }

  blur(count: number): number {
    return (this.beta * this.setting.A.re(this.line.period)) / (Math.PI * count);
  }

  /** log₂ of what the `count` terms about number `middle` add near t. */
  band(t: T, middle: number, count: number): number {
    const { A } = this.setting;
    const [first, phase] = [middle - Math.floor(count / 2), phasesOf(A, A.div(t, this.line.period))];
    const sum = bump(A, count, this.beta).reduce(
      (all, weight, k) => A.add(all, A.mul(weight, A.mul(this.coefficient(first + k), phase(k)))),
      A.zero,
    );
    return A.isZero(sum) ? -Infinity : A.size(this.scaled(sum, t));
  }

  /** The value at t of the polynomial through points that lie clear of the break `edge`, in `direction` from it. */
  beside(t: T, count: number, edge: T, direction: number): T {
    const { A, goal } = this.setting;
    const step = direction * this.blur(count);
    const nodes = chebyshevPoints(A, Math.ceil(goal / 3.6)).map((u) =>
      A.centre(A.add(edge, A.mul(A.of(step), A.add(A.one, A.mul(u, A.of(STENCIL_REACH - 1)))))),
    );
    return nodes.reduce((sum, node) => {
      const weight = nodes.reduce(
        (product, other) =>
          other === node ? product : A.mul(product, A.div(A.sub(t, other), A.sub(node, other))),
        A.one,
      );
      return A.add(sum, A.mul(weight, A.real(this.at(node, count))));
    }, A.zero);
  }
}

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
  again(series: Series<T>, count: number): T;
}

/** The least number of terms that takes in each frequency 2π/τ of the delays at which the function still ripples. */
function rippleCount<T>(
  A: Arithmetic<T>,
  series: Series<T>,
  contour: Contour<T>,
  delays: Delays<T>,
  t: T,
  count: number,
  tolerance: number,
): number {
  const harmonics = [...delays.each, ...(delays.span === undefined ? [] : [delays.span])];
  const middles = new Set(harmonics.map((delay) => Math.round(A.re(A.div(contour.first.period, delay)))));
  const felt = [...middles]
    .sort((a, b) => b - a)
    .find((middle) => middle > count / 2 && middle < 2 ** 26 && series.band(t, middle, count) > tolerance);
  return 2 * (felt ?? 0);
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
  const { A, goal } = setting;
  const t = A.centre(question.t);
  const ratio = cost < CHEAP ? 8 : 4;
  const period = 2 ** Math.ceil(Math.log2(ratio * A.re(t)));
  const contour = contours.choose(question.side, A.re(t), period, A.one);
  const { bound, damping, tilt } = contour;
  if (bound < NEGLIGIBLE) return A.widen(A.zero, bound);
  const beta = damping * (1 + 1 / ratio);
  const [series, second] = [
    new Series(setting, contour.first, question, beta),
    new Series(setting, contour.second, question, beta),
  ];
  const floor =
    bound + 2 - damping * Math.LOG2E + question.order * Math.log2(Math.abs(tilt) + (2 * beta) / A.re(t));
  const tolerance = (value: T): number => Math.max(floor + 1, A.blur(value) + 2, A.size(value) - goal + 3);
  const piece = pieceOf(A, delays, question);
  const first = 8 * Math.ceil(series.blur(8) / A.re(t) + 0.5);
  const start = setting.work;

  let [count, direct] = [first, series.at(t, first)];
  let needed = rippleCount(A, series, contour, delays, t, first, tolerance(direct));
  let [oneSided, best]: [T | undefined, Attempt<T> | undefined] = [undefined, undefined];
  for (;;) {
    const earlier = count;
    count = Math.ceil(count * (count === first ? FIRST_GROWTH : GROWTH));
    const value = series.at(t, count);
    // Twelve times the last change covers a remainder that falls as slowly as count^(−1/2), and half a jump.
    const attempts: Attempt<T>[] = [
      {
        value,
        count: earlier,
        error: distance(A, value, direct) + Math.log2(12),
        again: (other, n) => other.at(t, n),
      },
    ];
    direct = value;
    const blur = series.blur(count);
    if (piece && piece.clearance < blur && piece.length > (STENCIL_REACH + 1) * blur) {
      const again = (other: Series<T>, n: number): T => other.beside(t, n, piece.edge, piece.direction);
      const beside = again(series, count);
      if (oneSided !== undefined)
        attempts.push({ value: beside, count: earlier, error: distance(A, beside, oneSided), again });
      oneSided = beside;
    }
    const exhausted =
      count * GROWTH > MAX_COUNT || setting.work - start > (MAX_WORK * 53) / (A.bits + 8 * (A.bits - 53));
    if (count < needed && !exhausted) continue;
    const total = ({ value, error }: Attempt<T>): number => logSum(error, A.blur(value));
    best = [...attempts, ...(best ? [best] : [])].reduce((a, b) => (total(b) < total(a) ? b : a));
    if (count < needed) return A.widen(A.real(best.value), Math.min(bound, 0));
    if (exhausted) break;
    if (best.error > tolerance(best.value)) continue;
    if (cost >= CHEAP || count >= WIDE_COUNT / 2) break;
    // A distribution that is nearly on a lattice ripples at frequencies that no delay points to.
    const wide = series.at(t, WIDE_COUNT);
    if (distance(A, A.real(wide), A.real(best.value)) <= tolerance(wide) + 1) break;
    [needed, best] = [WIDE_COUNT, undefined];
  }
  const value = A.real(best.value);
  const check = A.real(best.again(second, Math.ceil(best.count * 1.125)));
  // By Bernstein's inequality, the slope is at most the highest frequency times the size.
  const shifted =
    A.blur(question.t) + A.size(value) + Math.log2(Math.abs(tilt) + (2 * Math.PI * count) / period);
  return A.widen(value, [best.error, distance(A, value, check), floor, shifted].reduce(logSum));
}
