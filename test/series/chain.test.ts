import fc from 'fast-check';
import { expect, it } from 'vitest';
import { DivisionByZero } from '../../src/algebra/errors.js';
import { factorial } from '../../src/algebra/rational.js';
import { quotientInArguments } from '../../src/series/chain.js';
import { coefficients, seeded, setUp } from './support.js';

function tools() {
  const all = setUp(1);
  const exponential = all.ring.fromCoefficients(([n]) => factorial(n).inverse());
  const of = (outer, argument) => all.ring.compose(outer, [argument]);
  return { ...all, exponential, of, u: all.ring.log(all.sum(all.c(1), all.variables[0])) };
}

it('(eᵘ − 1)/u at u = log(1 + x) has the Gregory coefficients', () => {
  const { ring, terms, c, exponential, of, u } = tools();
  const quotient = quotientInArguments(ring, ring.sub(of(exponential, u), c(1)), u);
  expect(terms(quotient, 5)).toEqual(['1', '1/2', '-1/12', '1/24', '-19/720', '3/160']);
});

it('leaves a quotient with a pole, and one of unrelated series, to plain division', () => {
  const { ring, c, exponential, of, u, variables } = tools();
  expect(quotientInArguments(ring, of(exponential, u), u)).toBeUndefined();
  expect(quotientInArguments(ring, ring.sub(of(exponential, u), c(1)), variables[0])).toBeUndefined();
});

it('does not hide a divisor that is zero', () => {
  const { ring, c, exponential, of, polynomial } = tools();
  const zero = polynomial([], 3);
  expect(() => quotientInArguments(ring, ring.sub(of(exponential, zero), c(1)), zero)).toThrow(
    DivisionByZero,
  );
});

it('agrees with plain division, among other factors and about any value of the argument', () =>
  fc.assert(
    fc.property(
      coefficients,
      coefficients,
      coefficients,
      fc.integer({ min: -2, max: 2 }),
      (f, g, h, start) => {
        const { ring, c, sum, times, of, polynomial, variables } = tools();
        const argument = polynomial([start, ...h.slice(0, 3), 1], 9);
        const vanishing = sum(argument, c(-start));
        const above = times(
          c(3),
          polynomial([1, ...g], 9),
          sum(of(polynomial([2, ...f], 9), argument), c(-2)),
        );
        const below = times(sum(variables[0], polynomial([0, 0, ...f], 9)), c(5), vanishing, vanishing);
        const read = (series) =>
          [-6, -5, -4, -3, -2, -1, 0, 1, 2].map((n) => String(ring.laurentCoefficient(series, n)));
        expect(read(quotientInArguments(ring, above, below))).toEqual(read(ring.div(above, below)));
      },
    ),
    seeded,
  ));
