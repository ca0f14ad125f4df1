import type { Budget } from './budget.js';
import { DivisionByZero } from './errors.js';
import type { Factor } from './factor.js';
import { type Field, power } from './field.js';
import { type Fraction, type Grouped, Grouping } from './grouped.js';
import { bitLength } from './integer.js';
import { type Group, groupCount, type Packed } from './kernel/kernel.js';
import { checkExponent } from './limits.js';
import { lowestTerms, type Quotient } from './lowest-terms.js';
import { lower, type Monomial, type Powers, raise, toPowers, UNIT, weightOf } from './monomial.js';
import { Polynomial } from './polynomial.js';
import { PrimeField } from './prime-field.js';
import { RationalSum } from './rational-field.js';
import { Rational } from './rational.js';
import * as Z from './terms.js';

export type { Fraction, Quotient };

/** One product of outer symbols, with its coefficient. */
export interface Part {
  readonly powers: Powers;
  readonly coefficient: Quotient;
}

/** A scale up to this long is applied to a whole sum; a longer one might overflow a float without its terms. */
const SHORT_SCALE_BITS = 256;

/**
 * Rational functions of numbered symbols, exactly and in lowest terms. A value belongs to the field that made
 * it. A `Rational` is a value of every such field.
 */
export class FractionField implements Field<Fraction> {
  readonly zero: Fraction = Rational.ZERO;
  readonly one: Fraction = Rational.ONE;
  private readonly outer: boolean[] = [];
  private readonly variables: Polynomial[] = [];
  private readonly grouping: Grouping;
  private readonly inverses = new WeakMap<Grouped, Fraction>();
  private readonly symbols = new WeakMap<Packed, readonly number[]>();
  private readonly keys = new WeakMap<Grouped, string>();
  private readonly keyed = new Map<string, Fraction[]>();

  constructor(private readonly budget: Budget) {
    this.grouping = new Grouping((symbol) => this.outer[symbol] === true, budget);
  }

  /** An outer symbol is one that seldom reaches a denominator. The role affects speed and `groups` only. */
  newSymbol(role: 'inner' | 'outer'): number {
    return this.outer.push(role === 'outer') - 1;
  }

  variable(symbol: number): Fraction {
    return this.fromPolynomial(this.variableAt(symbol));
  }

  fromRational(value: Rational): Fraction {
    return value;
  }

  fromPolynomial(p: Polynomial): Fraction {
    return this.grouping.fromGroups(p.content, [{ outer: UNIT, numerator: p.primitive, denominator: UNIT }]);
  }

  asRational(f: Fraction): Rational | undefined {
    return f instanceof Rational ? f : undefined;
  }

  isZero(f: Fraction): boolean {
    return f instanceof Rational && f.isZero();
  }

  add(a: Fraction, b: Fraction): Fraction {
    if (a instanceof Rational && b instanceof Rational) return this.counted(a.add(b));
    if (this.isZero(a)) return b;
    if (this.isZero(b)) return a;
    return this.dot([a, b], [this.one, this.one]);
  }

  sub(a: Fraction, b: Fraction): Fraction {
    return a === b ? this.zero : this.add(a, this.neg(b));
  }

  neg(f: Fraction): Fraction {
    return f instanceof Rational ? f.neg() : { scale: f.scale.neg(), sum: f.sum, demoted: f.demoted };
  }

  scale(f: Fraction, factor: Rational): Fraction {
    if (factor.isOne()) return f;
    if (f instanceof Rational) return this.counted(f.mul(factor));
    if (factor.isZero()) return factor;
    return { scale: this.counted(f.scale.mul(factor)), sum: f.sum, demoted: f.demoted };
  }

  mul(a: Fraction, b: Fraction): Fraction {
    if (b instanceof Rational) return this.scale(a, b);
    if (a instanceof Rational) return this.scale(b, a);
    return this.grouping.sumOfProducts([a], [b]);
  }

  div(a: Fraction, b: Fraction): Fraction {
    if (b instanceof Rational) return this.scale(a, b.inverse());
    if (this.isZero(a)) return a;
    if (!(a instanceof Rational) && a.sum === b.sum) return a.scale.div(b.scale);
    let inverse = this.inverses.get(b);
    if (inverse === undefined) this.inverses.set(b, (inverse = this.grouping.inverse(b)));
    return this.mul(a, inverse);
  }

  dot(a: readonly Fraction[], b: readonly Fraction[]): Fraction {
    const numbers = new RationalSum();
    const lefts: Fraction[] = [];
    const rights: Fraction[] = [];
    for (let i = 0; i < a.length; i++) {
      const left = a[i] ?? this.zero;
      const right = b[i] ?? this.zero;
      if (left instanceof Rational && right instanceof Rational) numbers.addProduct(left, right);
      else if (!this.isZero(left) && !this.isZero(right)) {
        lefts.push(left);
        rights.push(right);
      }
    }
    const constant = this.counted(numbers.total(), a.length);
    if (lefts.length === 0) return constant;
    if (!constant.isZero()) {
      lefts.push(constant);
      rights.push(this.one);
    }
    if (lefts.length === 1) return this.mul(lefts[0] ?? this.zero, rights[0] ?? this.zero);
    const asGrouped = (f: Fraction): Grouped => this.grouping.asGrouped(f);
    return this.grouping.sumOfProducts(lefts.map(asGrouped), rights.map(asGrouped));
  }

  /** Numbers are the best pivots, the shorter the better; then the values with the fewest terms. */
  pivotCost(f: Fraction): number {
    if (!(f instanceof Rational)) return f.sum.terms.size;
    return 1 - 1 / (bitLength(f.numerator) + bitLength(f.denominator));
  }

  checkPower(base: Fraction, exponent: number): void {
    if (base instanceof Rational) return base.checkPower(exponent);
    const groups = this.grouping.groupsOf(base);
    Z.checkPower(
      groups.flatMap((group) => Z.scale(group.numerator, 1n, group.outer)),
      exponent,
    );
    for (const group of groups)
      for (const [, own] of toPowers(group.denominator)) checkExponent(own * exponent);
    base.scale.checkPower(exponent);
  }

  /** The number of terms in the numerators of all its groups. */
  termCount(f: Fraction): number {
    return this.isZero(f) ? 0 : this.grouping.asGrouped(f).sum.terms.size;
  }

  /** The number of its products of outer symbols, before any with a negative exponent is taken into a coefficient. */
  groupCount(f: Fraction): number {
    return this.isZero(f) ? 0 : groupCount(this.grouping.asGrouped(f).sum);
  }

  /** The symbols on which it depends, in increasing order. */
  symbolsOf(f: Fraction): number[] {
    if (f instanceof Rational) return [];
    let sorted = this.symbols.get(f.sum);
    if (sorted === undefined) {
      const { symbols, areCertain } = this.grouping.symbolsOf(f);
      if (!areCertain) {
        const { numerator, denominator } = this.quotient(f);
        symbols.clear();
        for (const p of [numerator, ...denominator.map((part) => part.factor)])
          for (const symbol of p.symbols()) symbols.add(symbol);
      }
      this.symbols.set(f.sum, (sorted = [...symbols].sort((a, b) => a - b)));
    }
    return [...sorted];
  }

  /** The same for equal values of this field, and for no others. */
  key(f: Fraction): string {
    if (f instanceof Rational) return f.toString();
    const known = this.keys.get(f);
    if (known !== undefined) return known;
    const fingerprint = this.fingerprint(f);
    const alike = this.keyed.get(fingerprint) ?? [];
    this.keyed.set(fingerprint, alike);
    const index = alike.findIndex((other) => this.isZero(this.sub(f, other)));
    const key = `#${fingerprint}.${index < 0 ? alike.push(f) - 1 : index}`;
    this.keys.set(f, key);
    return key;
  }

  /** Over one denominator. */
  quotient(f: Fraction): Quotient {
    if (f instanceof Rational) return { numerator: Polynomial.constant(f), denominator: [] };
    return this.toQuotient(f.scale, this.grouping.asOneGroup(f));
  }

  /**
   * As a polynomial in the outer symbols, in no particular order. An outer symbol that is in a denominator of
   * this value goes into the coefficients.
   */
  groups(f: Fraction): Part[] {
    if (f instanceof Rational) return f.isZero() ? [] : [{ powers: [], coefficient: this.quotient(f) }];
    return this.grouping.mapGroups(f, (group) => ({
      powers: toPowers(group.outer),
      coefficient: this.toQuotient(f.scale, group),
    }));
  }

  /**
   * The same for a long value, with none of them kept. Symbols stay in the numerators, with negative exponents,
   * and equal denominators are one object.
   */
  mapGroups<R>(f: Fraction, use: (part: Part) => R): R[] {
    if (f instanceof Rational) return this.groups(f).map(use);
    const denominators = new Map<Monomial, Factor[]>();
    const quotientOf = (group: Group): Quotient => {
      if (!this.isReduced(group)) return this.toQuotient(f.scale, group);
      let denominator = denominators.get(group.denominator);
      if (!denominator) denominators.set(group.denominator, (denominator = this.divisorsOf(group)));
      return { numerator: Polynomial.of(group.numerator, f.scale), denominator };
    };
    return this.grouping.mapGroups(f, (group) =>
      use({ powers: toPowers(group.outer), coefficient: quotientOf(group) }),
    );
  }

  /** Its value in another field. Throws `DivisionByZero` where its denominator vanishes. */
  evaluate<T>(f: Fraction, target: Field<T>, valueOf: (symbol: number) => T): T {
    if (f instanceof Rational) return target.fromRational(f);
    const groups = this.grouping.groupsOf(f);
    if (!groups.every((group) => this.isReduced(group))) {
      // A divisor that could not be split may vanish where only its cancelled part does.
      const { numerator, denominator } = this.quotient(f);
      const valueAt = (p: Polynomial): T => this.evaluate(this.fromPolynomial(p), target, valueOf);
      return denominator.reduce(
        (value, part) => target.div(value, power(target, valueAt(part.factor), part.power)),
        valueAt(numerator),
      );
    }
    const short = bitLength(f.scale.numerator * f.scale.denominator) <= SHORT_SCALE_BITS;
    const ofMonomial = monomialEvaluator(target, valueOf);
    const ofTerms = (terms: Z.Terms, scale: Rational): T => {
      this.budget.spend(terms.length);
      return target.dot(
        terms.map((term) => target.fromRational(Rational.of(term.coefficient).mul(scale))),
        terms.map((term) => ofMonomial(term.monomial)),
      );
    };
    const ofInverse = monomialEvaluator(target, (id) =>
      target.div(target.one, ofTerms(this.grouping.divisors.at(id).terms, Rational.ONE)),
    );
    const sum = target.dot(
      groups.map((group) => ofTerms(group.numerator, short ? Rational.ONE : f.scale)),
      groups.map((group) => target.mul(ofMonomial(group.outer), ofInverse(group.denominator))),
    );
    return short ? target.scale(sum, f.scale) : sum;
  }

  private counted(value: Rational, operations = 1): Rational {
    this.budget.spend(operations * Math.max(Z.workOf(value.numerator), Z.workOf(value.denominator)));
    return value;
  }

  private fingerprint(f: Fraction): string {
    try {
      return this.evaluate(f, new PrimeField(), (symbol) => BigInt(weightOf(symbol))).toString(36);
    } catch (error) {
      if (error instanceof DivisionByZero) return 'pole';
      throw error;
    }
  }

  private isReduced(group: Group): boolean {
    return this.grouping.divisors.areIrreducible(group.denominator);
  }

  private variableAt(symbol: number): Polynomial {
    return (this.variables[symbol] ??= Polynomial.variable(symbol));
  }

  private divisorsOf({ denominator }: Group): Factor[] {
    return toPowers(denominator).map(([id, power]) => ({
      factor: this.grouping.divisors.at(id).polynomial,
      power,
    }));
  }

  private toQuotient(scale: Rational, group: Group): Quotient {
    const { numerator } = group;
    let lowest = UNIT;
    for (let i = 0; i < numerator.length; i++) lowest = lower(lowest, (numerator[i] as Z.Term).monomial);
    const symbols = raise(lowest, -1);
    const denominator: Factor[] = [];
    for (let m = symbols; m !== UNIT; m = m.rest)
      denominator.push({ factor: this.variableAt(m.symbol), power: m.exponent });
    denominator.push(...this.divisorsOf(group));
    const quotient = { numerator: Polynomial.of(Z.scale(numerator, 1n, symbols), scale), denominator };
    return this.isReduced(group) ? quotient : lowestTerms(quotient, this.budget);
  }
}

/** Evaluates monomials, asking for each symbol and working out each of its powers once. */
function monomialEvaluator<T>(target: Field<T>, valueOf: (symbol: number) => T): (m: Monomial) => T {
  const powers = new Map<number, Map<number, T>>();
  const powerOf = (symbol: number, exponent: number): T => {
    let known = powers.get(symbol);
    if (known === undefined) powers.set(symbol, (known = new Map([[1, valueOf(symbol)]])));
    if (!known.has(exponent)) known.set(exponent, power(target, known.get(1) as T, exponent));
    return known.get(exponent) as T;
  };
  const evaluate = (m: Monomial): T => {
    if (m === UNIT) return target.one;
    const first = powerOf(m.symbol, m.exponent);
    return m.rest === UNIT ? first : target.mul(first, evaluate(m.rest));
  };
  return evaluate;
}
