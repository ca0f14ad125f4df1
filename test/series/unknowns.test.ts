import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { rationalField } from '../../src/algebra/rational-field.js';
import { Nonlinear, NoSolution } from '../../src/series/errors.js';
import { Unknowns } from '../../src/series/unknowns.js';
import { q, seeded } from './support.js';

describe('unknowns', () => {
  it('resolves values that were made before the equations', () => {
    const field = new Unknowns(rationalField);
    const [x, y] = [field.fresh(), field.fresh()];
    const value = field.add(field.mul(q(3), x), y);
    field.require(field.sub(field.add(x, y), q(5)));
    expect(field.known(value)).toBeUndefined();
    expect(field.isZero(value)).toBe(false);
    field.require(field.sub(field.sub(x, y), q(1)));
    expect(field.known(field.mul(value, y))).toEqual(q(22));
  });

  it('finds the point that a triangular system was built round, in any order', () => {
    const small = fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 5, maxLength: 5 });
    const order = fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 5 });
    fc.assert(
      fc.property(small, fc.array(small, { minLength: 5, maxLength: 5 }), order, (point, matrix, rows) => {
        const field = new Unknowns(rationalField);
        const xs = point.map(() => field.fresh());
        const offsets = xs.map((x, j) => field.sub(x, q(point[j])));
        const row = (i) => matrix[i].map((entry, j) => q(j < i ? entry : j === i ? 7 : 0));
        field.requireAll([...rows, rows[0]].map((i) => field.dot(row(i), offsets)));
        expect(xs.map((x) => field.known(x))).toEqual(point.map((x) => q(x)));
      }),
      seeded,
    );
  });

  it('follows a long chain of substitutions', () => {
    const field = new Unknowns(rationalField);
    const xs = Array.from({ length: 20_001 }, () => field.fresh());
    for (let i = 0; i < 20_000; i++) field.require(field.sub(xs[i], field.add(xs[i + 1], q(1))));
    field.require(xs[20_000]);
    expect(field.known(xs[0])).toEqual(q(20_000));
  });

  it('refuses what is not linear, and what is not consistent', () => {
    const field = new Unknowns(rationalField);
    const x = field.fresh();
    expect(() => field.mul(x, x)).toThrow(Nonlinear);
    expect(() => field.div(q(1), x)).toThrow(Nonlinear);
    expect(() => field.requireAll([x, field.sub(x, q(1))])).toThrow(NoSolution);
  });
});
