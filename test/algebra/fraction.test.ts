import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Budget } from '../../src/algebra/budget.js';
import { DivisionByZero, LimitError } from '../../src/algebra/errors.js';
import { power } from '../../src/algebra/field.js';
import { FractionField } from '../../src/algebra/fraction.js';
import { polynomialGcd } from '../../src/algebra/gcd.js';
import { Polynomial } from '../../src/algebra/polynomial.js';
import { PrimeField } from '../../src/algebra/prime-field.js';
import { rationalField } from '../../src/algebra/rational-field.js';
import { Rational } from '../../src/algebra/rational.js';
import { point, polynomial, polynomials, product, seeded, valueAt } from './random.js';

function fieldOf(roles, budget = new Budget()) {
  const field = new FractionField(budget);
  for (const role of roles) field.newSymbol(role === 'o' ? 'outer' : 'inner');
  const read = (top, bottom = '1') =>
    field.div(field.fromPolynomial(polynomial(top)), field.fromPolynomial(polynomial(bottom)));
  return { field, read };
}

const factorKeys = (factors) => factors.map(({ factor, power }) => `${factor.key()}^${power}`).sort();
const expected = (...factors) =>
  factorKeys(factors.map(([text, power = 1]) => ({ factor: polynomial(text), power })));

describe.each(['iii', 'iio', 'oio', 'ooo'])('with the roles %s', (roles) => {
  const small = polynomials({ terms: 3 });
  const quotients = fc.tuple(small, small);
  const forThree = (check) =>
    fc.assert(
      fc.property(quotients, quotients, quotients, (...pairs) => {
        const { field } = fieldOf(roles);
        const fractions = pairs.map(([p, q]) => field.div(field.fromPolynomial(p), field.fromPolynomial(q)));
        const values = pairs.map(([p, q]) => valueAt(p, point).div(valueAt(q, point)));
        check(field, fractions, values);
      }),
      seeded(60),
    );

  test('the field laws hold, and equal values have equal keys', () =>
    forThree((field, [a, b, c]) => {
      const same = (x, y) => {
        expect(field.isZero(field.sub(x, y))).toBe(true);
        expect(field.key(x)).toBe(field.key(y));
        expect(field.symbolsOf(x)).toEqual(field.symbolsOf(y));
        expect(field.termCount(x)).toBe(field.termCount(y));
      };
      same(field.add(field.add(a, b), c), field.add(a, field.add(c, b)));
      same(field.mul(field.mul(a, b), c), field.mul(a, field.mul(c, b)));
      same(field.mul(a, field.add(b, c)), field.dot([a, c], [b, a]));
      same(field.div(field.mul(a, b), b), a);
      same(field.sub(field.add(a, b), b), a);
      expect(field.asRational(field.mul(a, field.div(field.one, a)))).toEqual(Rational.ONE);
      expect(field.key(field.add(a, b))).not.toBe(field.key(a));
    }));

  test('a value, its quotient and its groups agree with arithmetic at a point, in lowest terms', () =>
    forThree((field, [a, b, c], [x, y, z]) => {
      const f = field.sub(field.dot([a, b], [b, c]), field.div(a, c));
      const value = x.mul(y).add(y.mul(z)).sub(x.div(z));
      const valueOf = ({ numerator, denominator }) => {
        for (const { factor } of denominator)
          expect(polynomialGcd(numerator.primitive, factor.primitive, new Budget())).toMatchObject([
            { monomial: { weight: 0 } },
          ]);
        return valueAt(numerator, point).div(valueAt(product(denominator), point));
      };
      const primes = new PrimeField();
      expect(field.evaluate(f, rationalField, (id) => point[id])).toEqual(value);
      expect(field.evaluate(f, primes, (id) => primes.fromRational(point[id]))).toBe(
        primes.fromRational(value),
      );
      expect(valueOf(field.quotient(f))).toEqual(value);
      const terms = field
        .groups(f)
        .map(({ powers, coefficient }) =>
          powers.reduce((t, [id, k]) => t.mul(point[id].pow(k)), valueOf(coefficient)),
        );
      expect(terms.reduce((s, t) => s.add(t), Rational.ZERO)).toEqual(value);
    }));
});

test('a denominator that arrives expanded comes out factored, with positive constants', () => {
  const { field, read } = fieldOf('iiii');
  const f = read('1', 'a^2 b^2 - 1');
  expect(factorKeys(field.quotient(f).denominator)).toEqual(expected(['1 - a b'], ['1 + a b']));
  expect(field.quotient(f).numerator.equals(polynomial('-1'))).toBe(true);
  const g = field.mul(f, read('1 + a b', 'c - 2 a b c + a^2 b^2 c - c^2 d + a b c^2 d'));
  expect(factorKeys(field.quotient(g).denominator)).toEqual(
    expected(['c'], ['1 - a b', 2], ['1 - a b - c d']),
  );
});

test('each outer monomial has a coefficient in its own lowest terms', () => {
  const { field, read } = fieldOf('ioo');
  const groups = field.groups(read('b^2 + c - a c', '1 - 2 a + a^2'));
  const powers = Object.fromEntries(groups.map((g) => [g.powers.join(), g.coefficient.denominator[0].power]));
  expect(powers).toEqual({ '1,2': 2, '2,1': 1 });
});

test('an outer symbol in a denominator joins the coefficients of that value alone', () => {
  const { field, read } = fieldOf('ioo');
  const powersOf = (f) => field.groups(f).map((group) => group.powers.join());
  const f = read('c + b c', 'b - a^2');
  expect(powersOf(f)).toEqual(['2,1']);
  expect(powersOf(read('c + b c', 'b'))).toEqual(['2,1']);
  expect(powersOf(field.mul(f, read('b - a^2'))).sort()).toEqual(['1,1,2,1', '2,1']);
});

test('a factor too large to split still cancels', () => {
  const { field, read } = fieldOf('ii');
  const f = field.mul(read('b', '1 - a^1000'), read('1 - a^500'));
  expect(field.quotient(f).numerator.equals(polynomial('b'))).toBe(true);
  expect(factorKeys(field.quotient(f).denominator)).toEqual(expected(['1 + a^500']));
  expect(field.key(f)).toBe(field.key(read('b', '1 + a^500')));
  expect(field.symbolsOf(field.mul(f, read('1 + a^500')))).toEqual([1]);
  expect(field.evaluate(f, rationalField, () => Rational.ONE)).toEqual(Rational.of(1, 2));
});

test('neither high powers nor many symbols are confused', () => {
  const { field, read } = fieldOf('io'.repeat(300));
  expect(field.isZero(field.sub(read('a^60', '1 - a'), read('a^61', '1 - a')))).toBe(false);
  const variables = Array.from({ length: 600 }, (_, id) => field.variable(id));
  const sum = variables.reduce((a, b) => field.add(a, b));
  expect(field.termCount(field.mul(sum, sum))).toBe((600 * 601) / 2);
  const all = power(
    field,
    variables.reduce((a, b) => field.mul(a, b)),
    70000,
  );
  expect(field.quotient(all).numerator.terms()[0].powers).toEqual(variables.map((_, id) => [id, 70000]));
});

test('a zero denominator is refused', () => {
  const { field, read } = fieldOf('i');
  expect(() => field.div(read('a'), field.sub(read('a'), read('a')))).toThrow(DivisionByZero);
  expect(() => field.evaluate(read('1', '1 - a'), rationalField, () => Rational.ONE)).toThrow(DivisionByZero);
});

test.each([
  ['a + b', 1e9, 'the limit of 2,000,000 terms was reached'],
  ['a + b + c + d', 1000, 'the limit of 2,000,000 terms was reached'],
  ['2', 1e9, 'the limit of 100,000 digits for a power was reached'],
  ['a', -1e9, 'the limit of 1,000,000 for the exponent of a symbol was reached'],
])('(%s)^%d is refused before it is expanded', (base, exponent, message) => {
  const { field, read } = fieldOf('ioio');
  expect(() => power(field, read(base), exponent)).toThrow(new LimitError(message));
});

test('a long product stops when the time is up', () => {
  const budget = new Budget();
  const { field, read } = fieldOf('iiii', budget);
  expect(() => budget.within(-1, () => power(field, read('1 + a + b + c + d'), 30))).toThrow(/time limit/);
  expect(field.key(field.mul(read('1 + a'), read('1 - a')))).toBe(field.key(read('1 - a^2')));
});

test('coefficients stay exact on both sides of what a double holds', () => {
  const sizes = fc.constantFrom(0n, 25n, 26n, 27n, 51n, 52n, 53n, 120n);
  const long = fc
    .array(fc.tuple(polynomials({ terms: 2, degree: 1 }), sizes, fc.bigInt(-2n, 2n)), {
      minLength: 1,
      maxLength: 3,
    })
    .map((parts) =>
      parts.map(([p, bits, offset]) => p.scale(Rational.of(2n ** bits + offset))).reduce((p, q) => p.add(q)),
    );
  fc.assert(
    fc.property(long, long, long, (p, q, r) => {
      const { field, read } = fieldOf('iio');
      const [a, b, c] = [p, q, r].map((x) => field.fromPolynomial(x));
      const [f, sum] = [field.dot([a, b, c], [b, c, field.neg(a)]), p.mul(q).add(q.sub(p).mul(r))];
      expect(field.quotient(f).numerator.key()).toBe(sum.key());
      const overDivisor = field.dot([f, f], [read('1', '1 - a b'), read('-a b', '1 - a b')]);
      expect(field.quotient(overDivisor).numerator.key()).toBe(sum.key());
    }),
    seeded(300),
  );
});

test('a product of more groups than one pass takes', () => {
  const { field } = fieldOf('o');
  const terms = Array.from({ length: 2100 }, (_, k) => ({ coefficient: Rational.ONE, powers: [[0, k]] }));
  const sum = field.fromPolynomial(Polynomial.fromTerms(terms));
  const square = field.quotient(field.mul(sum, sum)).numerator.terms();
  expect(square.map((term) => term.coefficient.toNumber())).toEqual(
    Array.from({ length: 4199 }, (_, k) => Math.min(k + 1, 4199 - k)),
  );
});
