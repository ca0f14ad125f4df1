import { DivisionByZero } from '../../algebra/errors.js';
import type { Field } from '../../algebra/field.js';
import type { Fraction, FractionField } from '../../algebra/fraction.js';
import { weightOf } from '../../algebra/monomial.js';
import { Polynomial, type PolynomialTerm } from '../../algebra/polynomial.js';
import { PrimeField } from '../../algebra/prime-field.js';
import type { Rational } from '../../algebra/rational.js';

/** The coefficients of a polynomial in one of its symbols, from the constant up. */
export function coefficientsIn(field: FractionField, polynomial: Polynomial, symbol: number): Fraction[] {
  const buckets = Array.from({ length: polynomial.degree(symbol) + 1 }, (): PolynomialTerm[] => []);
  for (const { coefficient, powers } of polynomial.terms()) {
    const degree = powers.find(([id]) => id === symbol)?.[1] ?? 0;
    buckets[degree]?.push({ coefficient, powers: powers.filter(([id]) => id !== symbol) });
  }
  return buckets.map((terms) => field.fromPolynomial(Polynomial.fromTerms(terms)));
}

/**
 * The exact field, with what is known to tie its atoms together: a root to its square, a busy period's
 * transform to its equation. A value that the relations make zero is zero.
 */
export class RelatedField implements Field<Fraction> {
  readonly zero: Fraction;
  readonly one: Fraction;
  /** For each atom a, the coefficients c with aⁿ = c₀ + c₁a + … + cₙ₋₁aⁿ⁻¹. */
  private readonly relations = new Map<number, readonly Fraction[]>();
  private readonly residues = new PrimeField();
  /** A point modulo a prime that satisfies the linear relations; undefined for an atom that needs a root. */
  private point = new Map<number, bigint | undefined>();
  private reduced = new WeakMap<Fraction, Fraction>();

  constructor(readonly plain: FractionField) {
    [this.zero, this.one] = [plain.zero, plain.one];
  }

  /** Records that `zero` is 0, as a rule that removes (high powers of) the first atom for which it can be one. */
  relate(zero: Fraction, candidates: readonly number[]): void {
    const { plain } = this;
    const { numerator } = plain.quotient(this.reduce(zero));
    const present = candidates.filter((id) => numerator.degree(id) > 0 && !this.relations.has(id));
    const atom = present.find((id) => numerator.degree(id) === 1) ?? present.at(-1);
    if (atom === undefined) return;
    const lower = coefficientsIn(plain, numerator, atom);
    const leading = plain.neg(lower.pop() ?? plain.one);
    this.relations.set(
      atom,
      lower.map((coefficient) => plain.div(coefficient, leading)),
    );
    [this.point, this.reduced] = [new Map(), new WeakMap()];
  }

  /** An equal value to which no relation applies. */
  reduce(value: Fraction): Fraction {
    const { plain } = this;
    if (this.relations.size === 0 || plain.asRational(value)) return value;
    const known = this.reduced.get(value);
    if (known) return known;
    let reduced = value;
    // A rule's right side was reduced by the earlier ones when it was made, but their atoms may multiply up.
    for (let again = true, rounds = 0; again && rounds <= this.relations.size; rounds++) {
      again = false;
      for (const atom of plain.symbolsOf(reduced).toReversed()) {
        const rule = this.relations.get(atom);
        const next = rule && this.apply(reduced, atom, rule);
        if (next !== undefined) [reduced, again] = [next, true];
      }
    }
    this.reduced.set(value, reduced).set(reduced, reduced);
    return reduced;
  }

  /** The value at `point`, where it has one. If that is not 0 the value is not, with no need to reduce it. */
  private residueOf(value: Fraction, symbols = this.plain.symbolsOf(value)): bigint | undefined {
    if (symbols.some((atom) => this.coordinate(atom) === undefined)) return undefined;
    try {
      return this.plain.evaluate(value, this.residues, (atom) => this.coordinate(atom) ?? 0n);
    } catch (error) {
      if (error instanceof DivisionByZero) return undefined;
      throw error;
    }
  }

  private coordinate(atom: number): bigint | undefined {
    const [only, second] = this.relations.get(atom) ?? [];
    if (only === undefined) return BigInt(weightOf(atom));
    if (!this.point.has(atom)) this.point.set(atom, second === undefined ? this.residueOf(only) : undefined);
    return this.point.get(atom);
  }

  private apply(value: Fraction, atom: number, rule: readonly Fraction[]): Fraction | undefined {
    const { plain } = this;
    const variable = plain.variable(atom);
    const [only] = rule;
    if (only !== undefined && rule.length === 1)
      return plain.evaluate(value, plain, (id) => (id === atom ? only : plain.variable(id)));
    const { numerator, denominator } = plain.quotient(value);
    const bottom = denominator.reduce(
      (product, { factor, power }) => (factor.degree(atom) > 0 ? product.mul(factor.pow(power)) : product),
      Polynomial.ONE,
    );
    if (numerator.degree(atom) < rule.length && bottom.degree(atom) < rule.length) return undefined;
    const remainder = (polynomial: Polynomial): Fraction => {
      const coefficients = coefficientsIn(plain, polynomial, atom);
      while (coefficients.length > rule.length) {
        const top = coefficients.pop() ?? plain.zero;
        const from = coefficients.length - rule.length;
        rule.forEach(
          (each, at) =>
            (coefficients[from + at] = plain.add(
              coefficients[from + at] ?? plain.zero,
              plain.mul(top, each),
            )),
        );
      }
      return coefficients.reduceRight(
        (sum, coefficient) => plain.add(plain.mul(sum, variable), coefficient),
        plain.zero,
      );
    };
    return denominator.reduce(
      (quotient, { factor, power }) =>
        factor.degree(atom) > 0 ? quotient : plain.div(quotient, plain.fromPolynomial(factor.pow(power))),
      plain.div(remainder(numerator), remainder(bottom)),
    );
  }

  isZero(a: Fraction): boolean {
    const { plain } = this;
    if (this.relations.size === 0 || plain.asRational(a)) return plain.isZero(a);
    const symbols = plain.symbolsOf(a);
    if (!symbols.some((atom) => this.relations.has(atom))) return false;
    return (this.residueOf(a, symbols) ?? 0n) === 0n && plain.isZero(this.reduce(a));
  }

  div(a: Fraction, b: Fraction): Fraction {
    return this.plain.div(a, this.isZero(b) ? this.zero : b);
  }

  fromRational(value: Rational): Fraction {
    return value;
  }

  add(a: Fraction, b: Fraction): Fraction {
    return this.plain.add(a, b);
  }

  sub(a: Fraction, b: Fraction): Fraction {
    return this.plain.sub(a, b);
  }

  neg(a: Fraction): Fraction {
    return this.plain.neg(a);
  }

  mul(a: Fraction, b: Fraction): Fraction {
    return this.plain.mul(a, b);
  }

  scale(a: Fraction, factor: Rational): Fraction {
    return this.plain.scale(a, factor);
  }

  dot(a: readonly Fraction[], b: readonly Fraction[]): Fraction {
    return this.plain.dot(a, b);
  }

  pivotCost(a: Fraction): number {
    return this.plain.pivotCost(a);
  }

  checkPower(base: Fraction, exponent: number): void {
    this.plain.checkPower(base, exponent);
  }
}
