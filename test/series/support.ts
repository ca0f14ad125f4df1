import fc from 'fast-check';
import { Budget } from '../../src/algebra/budget.js';
import { Rational } from '../../src/algebra/rational.js';
import { rationalField } from '../../src/algebra/rational-field.js';
import { SeriesRing } from '../../src/series/ring.js';
import { Unknowns } from '../../src/series/unknowns.js';

export const q = (numerator, denominator = 1) => Rational.of(numerator, denominator);

export const seeded = { seed: 1894, numRuns: 40 };

/** A ring over the rationals with unknowns, and short ways to write and read its series. */
export function setUp(dimension, unknowns = new Unknowns(rationalField)) {
  const budget = new Budget();
  const ring = new SeriesRing(unknowns, dimension, budget);
  const c = (numerator, denominator = 1) => ring.constant(q(numerator, denominator));
  const at = (series, ...orders) => String(unknowns.known(ring.coefficient(series, orders)));
  return {
    ring,
    unknowns,
    budget,
    c,
    at,
    variables: Array.from({ length: dimension }, (_, i) => ring.variable(i)),
    sum: (...terms) => ring.add(terms),
    times: (...factors) => factors.reduce((a, b) => ring.mul(a, b)),
    /** Every coefficient up to a total degree. */
    terms: (series, degree) => ordersUpTo(dimension, degree).map((orders) => at(series, ...orders)),
    /** The polynomial with these coefficients, in the order of `terms`. */
    polynomial(coefficients, degree) {
      const monomials = ordersUpTo(dimension, degree).map(String);
      return ring.fromCoefficients((orders) => q(coefficients[monomials.indexOf(String(orders))] ?? 0));
    },
  };
}

function ordersUpTo(dimension, degree) {
  if (dimension === 0) return [[]];
  return Array.from({ length: degree + 1 }, (_, order) =>
    ordersUpTo(dimension - 1, degree - order).map((rest) => [order, ...rest]),
  ).flat();
}

/** Coefficients with many zeros, so that series often start late. */
export const coefficients = fc.array(fc.oneof(fc.constant(0), fc.integer({ min: -4, max: 4 })), {
  minLength: 10,
  maxLength: 10,
});
