import fc from 'fast-check';
import { Polynomial } from '../../src/algebra/polynomial.js';
import { Rational } from '../../src/algebra/rational.js';

export const seeded = (numRuns) => ({ seed: 1987, numRuns });

export const rationals = fc
  .tuple(fc.integer({ min: -9, max: 9 }), fc.integer({ min: 1, max: 4 }))
  .map(([n, d]) => Rational.of(n, d));

export function polynomials({ symbols = 3, terms = 4, degree = 2 } = {}) {
  const term = fc.record({
    coefficient: rationals,
    powers: fc
      .array(fc.nat(degree), { minLength: symbols, maxLength: symbols })
      .map((exponents) => exponents.map((k, symbol) => [symbol, k]).filter(([, k]) => k > 0)),
  });
  return fc
    .array(term, { minLength: 1, maxLength: terms })
    .map((list) => Polynomial.fromTerms(list))
    .filter((p) => !p.isZero());
}

/** Reads a sum of products such as `1 - 2 a b^2`, in which the letters a, b, … are the symbols 0, 1, …. */
export function polynomial(text) {
  return Polynomial.fromTerms(
    text.split(/(?=[+-])/).map((term) => ({
      coefficient: Rational.of(
        (term.startsWith('-') ? -1 : 1) * Number(/^[+-]?\s*(\d+)/.exec(term)?.[1] ?? 1),
      ),
      powers: [...term.matchAll(/([a-z])(?:\^(\d+))?/g)].map(([, letter, k = 1]) => [
        letter.charCodeAt(0) - 97,
        Number(k),
      ]),
    })),
  );
}

/** Term by term, with no help from the code under test but rational arithmetic. */
export function valueAt(p, point) {
  return p
    .terms()
    .map(({ coefficient, powers }) =>
      powers.reduce((c, [symbol, k]) => c.mul(point[symbol].pow(k)), coefficient),
    )
    .reduce((a, b) => a.add(b), Rational.ZERO);
}

export function product(factors) {
  return factors.reduce((p, { factor, power }) => p.mul(factor.pow(power)), Polynomial.ONE);
}

/** Far from the small numbers in the random polynomials, so that no denominator vanishes. */
export const point = ['101/7', '-37/103', '211/17', '59/307', '-401/23'].map(Rational.parse);
