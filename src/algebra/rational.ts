import { DivisionByZero } from './errors.js';

export function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

/** An exact fraction in lowest terms, with a positive denominator. */
export class Rational {
  static readonly ZERO = new Rational(0n, 1n);
  static readonly ONE = new Rational(1n, 1n);

  private constructor(
    readonly numerator: bigint,
    readonly denominator: bigint,
  ) {}

  static of(numerator: bigint | number, denominator: bigint | number = 1n): Rational {
    const [n, d] = [BigInt(numerator), BigInt(denominator)];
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

  add(other: Rational): Rational {
    return Rational.of(
      this.numerator * other.denominator + other.numerator * this.denominator,
      this.denominator * other.denominator,
    );
  }

  sub(other: Rational): Rational {
    return this.add(other.neg());
  }

  mul(other: Rational): Rational {
    return Rational.of(this.numerator * other.numerator, this.denominator * other.denominator);
  }

  div(other: Rational): Rational {
    return Rational.of(this.numerator * other.denominator, this.denominator * other.numerator);
  }

  neg(): Rational {
    return new Rational(-this.numerator, this.denominator);
  }

  abs(): Rational {
    return this.sign < 0 ? this.neg() : this;
  }

  pow(exponent: number): Rational {
    if (exponent < 0) return Rational.ONE.div(this).pow(-exponent);
    return new Rational(this.numerator ** BigInt(exponent), this.denominator ** BigInt(exponent));
  }

  compare(other: Rational): -1 | 0 | 1 {
    return this.sub(other).sign;
  }

  equals(other: Rational): boolean {
    return this.numerator === other.numerator && this.denominator === other.denominator;
  }

  toNumber(): number {
    const bits = (n: bigint): number => n.toString(16).length * 4;
    const shift = 80 - bits(this.numerator) + bits(this.denominator);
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
  return k < 0 || k > n ? Rational.ZERO : factorial(n).div(factorial(k).mul(factorial(n - k)));
}
