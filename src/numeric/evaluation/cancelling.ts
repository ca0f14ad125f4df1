import type { Field } from '../../algebra/field.js';
import type { Rational } from '../../algebra/rational.js';
import { type Arithmetic, Exhausted, reach } from '../arithmetic/arithmetic.js';

/** A zero may be the product of a dropped ball and something large, by this many bits. */
const ZERO_MARGIN = 8;

/**
 * Balls as the coefficients of power series and linear equations. Those drop what is zero, and its radius with
 * it, as they must to cancel a 0/0. That is only believable where accurate terms have cancelled: a ball that has
 * merely grown until it holds zero ends the work at this precision. What was dropped is charged to every result.
 */
export class Cancelling<T> implements Field<T> {
  readonly zero: T;
  readonly one: T;
  /** log₂ of the largest ball that was taken for zero: as it is, and over the terms that it came from. */
  private absolute = -Infinity;
  private relative = -Infinity;

  constructor(private readonly A: Arithmetic<T>) {
    this.zero = A.zero;
    this.one = A.one;
  }

  get hasDropped(): boolean {
    return this.absolute > -Infinity;
  }

  /** A result, with a radius that allows for what was dropped. */
  charged(value: T): T {
    const { A, absolute, relative } = this;
    return A.widen(value, A.isZero(value) ? absolute + ZERO_MARGIN : A.size(value) + relative);
  }

  /** Takes a ball round zero for 0, where it is what is left of terms of modulus 2^`size`. */
  private drop(ball: T, size: number): T {
    const { A } = this;
    const lost = reach(A, ball);
    if (lost === -Infinity) return ball;
    if (lost - size > -Math.max(16, A.bits / 5)) throw new Exhausted(A.bits);
    this.absolute = Math.max(this.absolute, lost);
    this.relative = Math.max(this.relative, lost - size);
    return A.zero;
  }

  /** log₂ of the modulus, which counts for nothing in a ball round zero. */
  private weight(a: T): number {
    return this.A.isZero(a) ? -Infinity : this.A.size(a);
  }

  private cancelled(ball: T, size: number): T {
    return size === -Infinity ? ball : this.drop(ball, size);
  }

  add(a: T, b: T): T {
    const sum = this.A.add(a, b);
    return this.A.isZero(sum) ? this.cancelled(sum, Math.max(this.weight(a), this.weight(b))) : sum;
  }

  sub(a: T, b: T): T {
    return this.add(a, this.A.neg(b));
  }

  mul(a: T, b: T): T {
    const product = this.A.mul(a, b);
    return this.A.isZero(product) ? this.cancelled(product, this.weight(a) + this.weight(b)) : product;
  }

  div(a: T, b: T): T {
    const { A } = this;
    if (this.isZero(b)) return A.div(a, A.zero);
    const quotient = A.div(a, b);
    return A.isZero(quotient) ? this.cancelled(quotient, this.weight(a) - A.size(b)) : quotient;
  }

  dot(a: readonly T[], b: readonly T[]): T {
    const sum = this.A.dot(a, b);
    if (!this.A.isZero(sum)) return sum;
    const size = a.reduce(
      (most, each, i) => Math.max(most, this.weight(each) + this.weight(b[i] ?? this.zero)),
      -Infinity,
    );
    return this.cancelled(sum, size);
  }

  /** A ball round zero that is met here has come from outside the series, and is measured against 1. */
  isZero(a: T): boolean {
    if (!this.A.isZero(a)) return false;
    this.drop(a, 0);
    return true;
  }

  neg(a: T): T {
    return this.A.neg(a);
  }

  scale(a: T, factor: Rational): T {
    return this.mul(a, this.A.fromRational(factor));
  }

  fromRational(value: Rational): T {
    return this.A.fromRational(value);
  }

  pivotCost(a: T): number {
    return this.A.pivotCost(a);
  }
}
