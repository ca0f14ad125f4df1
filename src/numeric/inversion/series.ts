import { power } from '../../algebra/field.js';
import type { Setting } from '../methods/setting.js';
import { bump, chebyshevPoints, type Line, phasesOf } from './line.js';
import type { Side } from './tilt.js';

/** One value of a distribution function or of a tail. */
export interface Question<T> {
  readonly side: Side;
  readonly t: T;
  /** At a jump, the limit from this side is meant. */
  readonly from: 'left' | 'right';
  /** The order of the derivative in t. */
  readonly order: number;
}

/** The points from which a value next to a break is extrapolated lie between 1 and this many blurs from it. */
export const STENCIL_REACH = 13;

/** The Fourier series Σ G(sₙ)·e^{sₙt} on one line, where G is the Laplace transform of the function sought. */
export class Series<T> {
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
