import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DivisionByZero } from '../../src/algebra/errors.js';
import { gcd } from '../../src/algebra/integer.js';
import { PrimeField } from '../../src/algebra/prime-field.js';
import { rationalField } from '../../src/algebra/rational-field.js';
import { binomial, Rational } from '../../src/algebra/rational.js';
import { seeded } from './random.js';

const integers = fc
  .constantFrom(3n, 52n, 54n, 64n, 200n, 1500n)
  .chain((bits) => fc.bigInt({ min: -(2n ** bits), max: 2n ** bits }));
const fractions = fc
  .tuple(
    integers,
    integers.filter((d) => d !== 0n),
  )
  .map(([n, d]) => Rational.of(n, d));

test("the gcd is Euclid's", () => {
  const euclid = (a, b) => (b === 0n ? (a < 0n ? -a : a) : euclid(b, a % b));
  fc.assert(
    fc.property(integers, integers, integers, (a, b, c) => gcd(a * c, b * c) === euclid(a * c, b * c)),
    seeded(2000),
  );
  expect(gcd(2n ** 30000n - 1n, 2n ** 21007n - 1n)).toBe(1n);
  expect(gcd(3n ** 9000n - 1n, 3n ** 7500n - 1n)).toBe(3n ** 1500n - 1n);
});

test('sums and products are the schoolbook ones, in lowest terms', () => {
  fc.assert(
    fc.property(fractions, fractions, (a, b) => {
      const below = a.denominator * b.denominator;
      expect(a.add(b)).toEqual(Rational.of(a.numerator * b.denominator + b.numerator * a.denominator, below));
      expect(a.mul(b)).toEqual(Rational.of(a.numerator * b.numerator, below));
      expect(a.sub(a)).toEqual(Rational.ZERO);
      expect(rationalField.dot([a, b, a], [b, b, a])).toEqual(a.mul(b).add(b.mul(b)).add(a.mul(a)));
    }),
    seeded(300),
  );
});

test('reduction modulo a prime respects the operations', () => {
  const field = new PrimeField();
  const image = (value) => field.fromRational(value);
  expect(image(Rational.of(-1, 2))).toBe(2n ** 60n - 1n);
  const [a, b] = [Rational.of(-48, 13), Rational.of(10n ** 40n, 7)];
  for (const operation of ['add', 'sub', 'mul', 'div'])
    expect(field[operation](image(a), image(b))).toBe(image(a[operation](b)));
  expect(() => field.div(1n, 0n)).toThrow(DivisionByZero);
});

test.each([
  ['0.1', '1/10', 0.1],
  ['-48/13', '-48/13', -48 / 13],
  ['2.5e-3', '1/400', 0.0025],
  ['0', '0', 0],
  ['3e300', `3${'0'.repeat(300)}`, 3e300],
])('%s is read exactly', (text, exact, value) => {
  expect([Rational.parse(text).toString(), Rational.parse(text).toNumber()]).toEqual([exact, value]);
});

test('binomial coefficients', () => {
  expect([binomial(52, 5), binomial(4, 0), binomial(4, 5)].map(String)).toEqual(['2598960', '1', '0']);
});
