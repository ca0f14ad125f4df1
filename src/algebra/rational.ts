import { DivisionByZero } from './errors.js';
import { bitLength, gcd } from './integer.js';
import { checkIntegerPower } from './limits.js';

export { gcd };

/** An exact fraction in lowest terms, with a positive denominator. */
export class Rational {
  static readonly ZERO = new Rational(0n, 1n);
  static readonly ONE = new Rational(1n, 1n);

  private constructor(
    readonly numerator: bigint,
    readonly denominator: bigint,
  ) {}

  static of(numerator: bigint | number, denominator: bigint | number = 1n): Rational {
    const n = BigInt(numerator);
    const d = BigInt(denominator);
    if (d === 1n) return new Rational(n, d);
    if (d === 0n) throw new DivisionByZero();
    const common = d < 0n ? -gcd(n, d) : gcd(n, d);
    return new Rational(n / common, d / common);
  }

  /** Reads `3`, `-48/13`, `0.1` or `2.5e-3`, exactly. */
  static parse(text: string): Rational | undefined {
    const match = /^(-?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,4}))?(?:\/(\d+))?$/i.exec(text);
    if (!match) return undefined;
    const [, sign = '', whole = '', decimals = '', exponent = '0', denominator = '1'] = match;
    const scale = Rational.of(10).pow(Number(exponent) - decimals.length);
    return Rational.of(BigInt(sign + whole + decimals), BigInt(denominator)).mul(scale);
  }

  get sign(): -1 | 0 | 1 {
    return this.numerator < 0n ? -1 : this.numerator > 0n ? 1 : 0;
  }

  isZero(): boolean {
    return this.numerator === 0n;
  }

  isOne(): boolean {
    return this.numerator === 1n && this.denominator === 1n;
  }

  isInteger(): boolean {
    return this.denominator === 1n;
  }

  /** Only a common factor of the denominators can cancel (Knuth, section 4.5.1). */
  add(other: Rational): Rational {
    if (this.numerator === 0n) return other;
    if (other.numerator === 0n) return this;
    const common = gcd(this.denominator, other.denominator);
    const own = this.denominator / common;
    const sum = this.numerator * (other.denominator / common) + other.numerator * own;
    const cancelled = gcd(sum, common);
    return new Rational(sum / cancelled, own * (other.denominator / cancelled));
  }

  sub(other: Rational): Rational {
    return this.add(other.neg());
  }

  mul(other: Rational): Rational {
    if (this.isOne()) return other;
    if (other.isOne()) return this;
    const first = gcd(this.numerator, other.denominator);
    const second = gcd(other.numerator, this.denominator);
    return new Rational(
      (this.numerator / first) * (other.numerator / second),
      (this.denominator / second) * (other.denominator / first),
    );
  }

  div(other: Rational): Rational {
    return this.mul(other.inverse());
  }

  inverse(): Rational {
    if (this.numerator === 0n) throw new DivisionByZero();
    return this.numerator < 0n
      ? new Rational(-this.denominator, -this.numerator)
      : new Rational(this.denominator, this.numerator);
  }

  neg(): Rational {
    return new Rational(-this.numerator, this.denominator);
  }

  abs(): Rational {
    return this.sign < 0 ? this.neg() : this;
  }

  /** Throws a `LimitError` if the power is too long to write out. */
  checkPower(exponent: number): void {
    checkIntegerPower(this.numerator, exponent);
    checkIntegerPower(this.denominator, exponent);
  }

  pow(exponent: number): Rational {
    if (exponent < 0) return this.inverse().pow(-exponent);
    this.checkPower(exponent);
    return new Rational(this.numerator ** BigInt(exponent), this.denominator ** BigInt(exponent));
  }

  compare(other: Rational): -1 | 0 | 1 {
    const difference = this.numerator * other.denominator - other.numerator * this.denominator;
    return difference < 0n ? -1 : difference > 0n ? 1 : 0;
  }

  equals(other: Rational): boolean {
    return this.numerator === other.numerator && this.denominator === other.denominator;
  }

  toNumber(): number {
    const shift = 80 - bitLength(this.numerator) + bitLength(this.denominator);
    const scaled = (this.numerator << BigInt(shift)) / this.denominator;
    const half = shift >> 1;
    return Number(scaled) * 2 ** -half * 2 ** (half - shift);
  }

  toString(): string {
    return this.isInteger() ? `${this.numerator}` : `${this.numerator}/${this.denominator}`;
  }
}

export function factorial(n: number): Rational {
  let product = 1n;
  for (let k = 2; k <= n; k++) product *= BigInt(k);
  return Rational.of(product);
}

export function binomial(n: number, k: number): Rational {
  if (k < 0 || k > n) return Rational.ZERO;
  let product = 1n;
  for (let i = 1; i <= Math.min(k, n - k); i++) product = (product * BigInt(n + 1 - i)) / BigInt(i);
  return Rational.of(product);
}
