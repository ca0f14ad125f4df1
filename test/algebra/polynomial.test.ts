import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compare, isProduct, prepend, times, UNIT, weightOf } from '../../src/algebra/monomial.js';
import { Polynomial } from '../../src/algebra/polynomial.js';
import { point, polynomial, polynomials, seeded, valueAt } from './random.js';

const any = polynomials({ symbols: 4, terms: 8, degree: 3 });

test('arithmetic agrees with arithmetic at a point', () => {
  fc.assert(
    fc.property(any, any, (a, b) => {
      const [x, y] = [valueAt(a, point), valueAt(b, point)];
      expect(valueAt(a.add(b), point)).toEqual(x.add(y));
      expect(valueAt(a.sub(b), point)).toEqual(x.sub(y));
      expect(valueAt(a.mul(b), point)).toEqual(x.mul(y));
      expect(valueAt(a.pow(3), point)).toEqual(x.mul(x).mul(x));
      expect(a.add(b).sub(b).key()).toBe(a.key());
    }),
    seeded(100),
  );
});

test('exact division undoes a product, and refuses a remainder', () => {
  fc.assert(
    fc.property(any, any, (a, b) => {
      expect(a.mul(b).divideExactly(b).equals(a)).toBe(true);
      fc.pre(b.symbols().length > 0);
      expect(a.mul(b).add(Polynomial.ONE).divideExactly(b)).toBeUndefined();
    }),
    seeded(200),
  );
});

test('terms come by increasing degree', () => {
  const p = polynomial('c^3 + b + 2 a + 5 + a c');
  expect(p.terms().map((term) => term.powers.join())).toEqual(['', '0,1', '1,1', '0,1,2,1', '2,3']);
  expect([p.symbols(), p.degree(2), p.degree(7), p.size]).toEqual([[0, 1, 2], 3, 0, 5]);
});

test('monomials of one weight are kept apart', () => {
  const seen = new Map();
  let second = 0;
  while (!seen.has(weightOf(second))) seen.set(weightOf(second), second++);
  const first = seen.get(weightOf(second));
  const [x, y] = [prepend(first, 1), prepend(second, 1)];
  expect(compare(x, y)).not.toBe(0);
  expect(isProduct(x, UNIT, y)).toBe(false);
  expect(isProduct(times(x, x), x, y)).toBe(false);
  expect(isProduct(UNIT, x, prepend(second, -1))).toBe(false);
  const sum = Polynomial.variable(first).add(Polynomial.variable(second)).add(Polynomial.ONE);
  expect(sum.pow(4).size).toBe(15);
});
