import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Budget } from '../../src/algebra/budget.js';
import { factor } from '../../src/algebra/factor.js';
import { polynomialGcd } from '../../src/algebra/gcd.js';
import { Polynomial } from '../../src/algebra/polynomial.js';
import { polynomial, polynomials, product, seeded } from './random.js';

const gcdOf = (a, b) => Polynomial.of(polynomialGcd(a.primitive, b.primitive, new Budget()));
const monic = (p) => p.scale(p.content.inverse());

function powersByKey(factors) {
  const powers = {};
  for (const { factor, power } of factors)
    powers[monic(factor).key()] = (powers[monic(factor).key()] ?? 0) + power;
  return powers;
}

test.each([
  [['1 - a b', '1 + a b']],
  [['1 - a b c', '1 - a b c - d e f']],
  [['1 - a b c - d e f', '2 - 2 a b c - d e f', '2 - a b c - d e f', 'a + d', 'a + d']],
  [['1 - a b c - d e f - g h i', '2 - 2 a b c - 2 d e f - g h i', '1 - a b c - d e f - g h i']],
  [['1 - a', '1 + a', '1 + a^2', '1 + a + a^2', '1 - a + a^2', '1 - a^2 + a^4']],
  [['a - b', 'a^2 + a b + b^2', 'a', 'b', 'b']],
  [['a^2 - b c', 'a^2 + b^2 + c^2 - 1', 'a b + b c + a c']],
  [
    [
      '1 - a - b - c - d - e - f - g - h - i - j - k - l',
      '2 - a - 2 b - 3 c + d + 5 e - f - 7 g + h + 9 i - j + 4 k - 6 l',
    ],
  ],
  [['a b + c', 'a b + c']],
  [['a^2 - 2']],
  // These two split modulo every prime.
  [['a^4 + 1', 'a^4 - 10 a^2 + 1']],
  [['a + b + c + d + e + f + g', 'a + 2 b + 3 c + 4 d + 5 e + 6 f + 7 g + 1']],
])('the product of %j splits into them', (texts) => {
  const factors = texts.map((text) => ({ factor: polynomial(text), power: 1 }));
  expect(powersByKey(factor(product(factors)).factors)).toEqual(powersByKey(factors));
});

test.each([
  { symbols: 1, terms: 5, degree: 6 },
  { symbols: 2, terms: 4, degree: 3 },
  { symbols: 4, terms: 4, degree: 1 },
])('the factors of a product are those of its parts, and multiply back to it: %j', (shape) => {
  const parts = fc.array(fc.record({ factor: polynomials(shape), power: fc.integer({ min: 1, max: 2 }) }), {
    minLength: 2,
    maxLength: 3,
  });
  fc.assert(
    fc.property(parts, (list) => {
      const { unit, factors } = factor(product(list));
      expect(product(factors).scale(unit).equals(product(list))).toBe(true);
      const separately = list.flatMap((part) =>
        factor(part.factor).factors.map((own) => ({ factor: own.factor, power: own.power * part.power })),
      );
      expect(powersByKey(factors)).toEqual(powersByKey(separately));
      expect(Object.keys(powersByKey(factors))).toHaveLength(factors.length);
    }),
    seeded(60),
  );
});

test.each([
  { symbols: 1, terms: 6, degree: 40 },
  { symbols: 3, terms: 5, degree: 3 },
  { symbols: 12, terms: 4, degree: 1 },
])('gcd(c·a, c·(a·b + 1)) = c: %j', (shape) => {
  fc.assert(
    fc.property(polynomials(shape), polynomials(shape), polynomials(shape), (a, b, c) => {
      const coprime = a.mul(b).add(Polynomial.ONE);
      fc.pre(!coprime.isZero());
      expect(gcdOf(c.mul(a), c.mul(coprime)).key()).toBe(monic(c).key());
    }),
    seeded(60),
  );
});
