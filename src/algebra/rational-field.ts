import type { Field } from './field.js';
import { bitLength, gcd } from './integer.js';
import { Rational } from './rational.js';

/** A sum of products over their least common denominator, which is cancelled once, at the end. */
export class RationalSum {
  private numerator = 0n;
  private denominator = 1n;

  addProduct(a: Rational, b: Rational): void {
    const numerator = a.numerator * b.numerator;
    if (numerator === 0n) return;
    const denominator = a.denominator * b.denominator;
    // The denominators of a convolution soon bring nothing new, and a division is cheaper than a gcd.
    const multiple = this.denominator / denominator;
    if (multiple * denominator === this.denominator) {
      this.numerator += numerator * multiple;
      return;
    }
    const common = gcd(this.denominator, denominator);
    const missing = denominator / common;
    this.numerator = this.numerator * missing + numerator * (this.denominator / common);
    this.denominator *= missing;
  }

  total(): Rational {
    return Rational.of(this.numerator, this.denominator);
  }
}

export const rationalField: Field<Rational> = {
  zero: Rational.ZERO,
  one: Rational.ONE,
  fromRational: (value) => value,
  add: (a, b) => a.add(b),
  sub: (a, b) => a.sub(b),
  neg: (a) => a.neg(),
  mul: (a, b) => a.mul(b),
  div: (a, b) => a.div(b),
  scale: (a, factor) => a.mul(factor),
  dot(a, b) {
    const sum = new RationalSum();
    a.forEach((left, i) => sum.addProduct(left, b[i] ?? Rational.ZERO));
    return sum.total();
  },
  isZero: (a) => a.isZero(),
  pivotCost: (a) => bitLength(a.numerator) + bitLength(a.denominator),
  checkPower: (base, exponent) => base.checkPower(exponent),
};
