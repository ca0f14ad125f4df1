import { Budget } from './budget.js';
import { DivisionByZero } from './errors.js';
import { lcm } from './integer.js';
import {
  compareLexically,
  divides,
  exponentOf,
  fromPowers,
  type Powers,
  prepend,
  raise,
  toPowers,
  totalDegree,
  UNIT,
} from './monomial.js';
import { Rational } from './rational.js';
import * as Z from './terms.js';

export type { Powers };

export interface PolynomialTerm {
  readonly coefficient: Rational;
  readonly powers: Powers;
}

/** A polynomial over the rationals in numbered symbols: a number times a primitive integer polynomial. */
export class Polynomial {
  static readonly ZERO = new Polynomial(Rational.ZERO, []);
  static readonly ONE = new Polynomial(Rational.ONE, Z.ONE);

  private constructor(
    /** What is left has coprime integer coefficients, and its constant term is not negative. */
    readonly content: Rational,
    readonly primitive: Z.Terms,
  ) {}

  /** factor · terms. */
  static of(terms: Z.Terms, factor = Rational.ONE): Polynomial {
    if (terms.length === 0 || factor.isZero()) return Polynomial.ZERO;
    const content = Z.signedContent(terms);
    return new Polynomial(factor.mul(Rational.of(content)), Z.shrink(terms, content));
  }

  static constant(value: Rational): Polynomial {
    return Polynomial.ONE.scale(value);
  }

  static variable(symbol: number): Polynomial {
    return new Polynomial(Rational.ONE, [{ monomial: prepend(symbol, 1), coefficient: 1n }]);
  }

  /** The sum of terms in any order. */
  static fromTerms(terms: readonly PolynomialTerm[]): Polynomial {
    const denominator = terms.reduce((common, term) => lcm(common, term.coefficient.denominator), 1n);
    const whole = terms.map(({ coefficient, powers }) => ({
      monomial: fromPowers(powers),
      coefficient: coefficient.numerator * (denominator / coefficient.denominator),
    }));
    return Polynomial.of(Z.collect(whole), Rational.of(1n, denominator));
  }

  /** By increasing total degree, and within a degree the earlier symbols first. */
  terms(): PolynomialTerm[] {
    const sorted =
      this.size < 2
        ? this.primitive
        : this.primitive.toSorted(
            ({ monomial: a }, { monomial: b }) => totalDegree(a) - totalDegree(b) || compareLexically(b, a),
          );
    return sorted.map((term) => ({
      coefficient: this.content.mul(Rational.of(term.coefficient)),
      powers: toPowers(term.monomial),
    }));
  }

  /** The number of terms. */
  get size(): number {
    return this.primitive.length;
  }

  isZero(): boolean {
    return this.size === 0;
  }

  /** Its value, if it has no symbols. */
  asRational(): Rational | undefined {
    return this.primitive.every((term) => term.monomial === UNIT) ? this.content : undefined;
  }

  add(other: Polynomial): Polynomial {
    if (this.isZero() || other.isZero()) return this.isZero() ? other : this;
    const { numerator, denominator } = this.content.div(other.content);
    const sum = Z.add(Z.scale(this.primitive, numerator), Z.scale(other.primitive, denominator));
    return Polynomial.of(sum, other.content.div(Rational.of(denominator)));
  }

  sub(other: Polynomial): Polynomial {
    return this.add(other.neg());
  }

  neg(): Polynomial {
    return new Polynomial(this.content.neg(), this.primitive);
  }

  scale(factor: Rational): Polynomial {
    return factor.isZero() ? Polynomial.ZERO : new Polynomial(this.content.mul(factor), this.primitive);
  }

  /** By Gauss's lemma a product of primitive polynomials is primitive. */
  mul(other: Polynomial, budget = new Budget()): Polynomial {
    return new Polynomial(
      this.content.mul(other.content),
      Z.multiply(this.primitive, other.primitive, budget),
    );
  }

  /** For an exponent that is not negative. */
  pow(exponent: number, budget = new Budget()): Polynomial {
    return new Polynomial(this.content.pow(exponent), Z.power(this.primitive, exponent, budget));
  }

  /** The quotient, if there is no remainder. */
  divideExactly(divisor: Polynomial, budget = new Budget()): Polynomial | undefined {
    if (divisor.isZero()) throw new DivisionByZero();
    if (this.isZero()) return this;
    if (!divides(Z.monomialContent(divisor.primitive), Z.monomialContent(this.primitive))) return undefined;
    const quotient = Z.divide(this.primitive, divisor.primitive, budget);
    return quotient && new Polynomial(this.content.div(divisor.content), quotient);
  }

  /** It is `content` times the monomial `powers` times `core`, which has no number or symbol as a factor. */
  withoutContent(): { powers: Powers; core: Polynomial } {
    const monomial = Z.monomialContent(this.primitive);
    const core =
      this.size === 1
        ? Polynomial.ONE
        : new Polynomial(Rational.ONE, Z.scale(this.primitive, 1n, raise(monomial, -1)));
    return { powers: toPowers(monomial), core };
  }

  /** In increasing order. */
  symbols(): number[] {
    return [...Z.degreesOf(this.primitive).keys()].sort((a, b) => a - b);
  }

  degree(symbol: number): number {
    return this.primitive.reduce((degree, term) => Math.max(degree, exponentOf(term.monomial, symbol)), 0);
  }

  equals(other: Polynomial): boolean {
    return this.content.equals(other.content) && Z.equal(this.primitive, other.primitive);
  }

  /** The same for equal polynomials, and for no others. */
  key(): string {
    let key = this.content.toString();
    for (const { monomial, coefficient } of this.primitive) {
      key += ` ${coefficient}`;
      for (let m = monomial; m !== UNIT; m = m.rest) key += `,${m.symbol}^${m.exponent}`;
    }
    return key;
  }
}
