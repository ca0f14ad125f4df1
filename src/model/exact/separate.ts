import { power } from '../../algebra/field.js';
import type { Fraction, FractionField } from '../../algebra/fraction.js';
import { Polynomial, type PolynomialTerm, type Powers } from '../../algebra/polynomial.js';
import { Rational } from '../../algebra/rational.js';

/** `coefficient` × `monomial` ÷ `divisor`, of which only the last two depend on the bound variable. */
export interface Separated {
  readonly coefficient: Fraction;
  readonly monomial: Powers;
  readonly divisor: Fraction;
}

export function fromPowers(field: FractionField, powers: Powers): Fraction {
  return field.fromPolynomial(Polynomial.fromTerms([{ coefficient: Rational.ONE, powers }]));
}

/** Writes `value` as a sum of such terms, so that a sum or an integral can be taken of each. */
export function separate(
  field: FractionField,
  value: Fraction,
  isBound: (atom: number) => boolean,
): Separated[] {
  const gathered = new Map<
    string,
    { monomial: Powers; divisor: Fraction; factors: Fraction[]; weights: Fraction[] }
  >();
  for (const { powers: outer, coefficient } of field.groups(value)) {
    let [divisor, weight] = [
      field.one,
      fromPowers(
        field,
        outer.filter(([id]) => !isBound(id)),
      ),
    ];
    for (const part of coefficient.denominator) {
      const base = field.fromPolynomial(part.factor);
      if (part.factor.symbols().some(isBound)) divisor = field.mul(divisor, power(field, base, part.power));
      else weight = field.mul(weight, power(field, base, -part.power));
    }
    const buckets = new Map<string, { monomial: Powers; terms: PolynomialTerm[] }>();
    for (const term of coefficient.numerator.terms()) {
      const monomial = [...outer, ...term.powers].filter(([id]) => isBound(id)).sort(([a], [b]) => a - b);
      const bucket = buckets.get(monomial.join()) ?? { monomial, terms: [] };
      bucket.terms.push({ ...term, powers: term.powers.filter(([id]) => !isBound(id)) });
      buckets.set(monomial.join(), bucket);
    }
    for (const { monomial: whole, terms } of buckets.values()) {
      // In lowest terms, since λₖbₖ/bₖ and λₖ must be the same summand.
      const { numerator, denominator } = field.quotient(field.div(fromPowers(field, whole), divisor));
      const [{ powers: monomial, coefficient: scale } = { powers: [], coefficient: Rational.ONE }] =
        numerator.terms();
      const below = denominator.reduce(
        (product, part) => field.mul(product, power(field, field.fromPolynomial(part.factor), part.power)),
        field.one,
      );
      const key = `${monomial.join()} ${field.key(below)}`;
      const entry = gathered.get(key) ?? { monomial, divisor: below, factors: [], weights: [] };
      entry.factors.push(field.fromPolynomial(Polynomial.fromTerms(terms).scale(scale)));
      entry.weights.push(weight);
      gathered.set(key, entry);
    }
  }
  return [...gathered.values()].map(({ monomial, divisor, factors, weights }) => ({
    coefficient: field.dot(factors, weights),
    monomial,
    divisor,
  }));
}
