import { describe, expect, it } from 'vitest';
import { power } from '../../../src/algebra/field.js';
import { raise, squareRoot } from '../../../src/numeric/arithmetic/functions.js';
import { derivativeAt } from '../../../src/numeric/methods/derivative.js';
import { diskRoots } from '../../../src/numeric/methods/disk-roots.js';
import { halfPlaneRoots } from '../../../src/numeric/methods/half-plane-roots.js';
import { leastPoint } from '../../../src/numeric/methods/minimum.js';
import { Divergent, integrate } from '../../../src/numeric/methods/quadrature.js';
import { realRoots } from '../../../src/numeric/methods/real-roots.js';
import { sumToInfinity } from '../../../src/numeric/methods/summation.js';
import { decimal, expectBall, SETTINGS } from '../support.js';

describe.each(SETTINGS)('in %s', (_, setting) => {
  const { A, goal } = setting;
  const n = (text) => decimal(A, `${text}`);
  const over = (x) => A.div(A.one, x);
  const withRoots =
    (...roots) =>
    (z) =>
      roots.reduce((product, root) => A.mul(product, A.sub(z, root)), A.one);

  describe('quadrature', () => {
    it.each([
      ['a polynomial', (x) => power(A, x, 3), n(1), n(3), n(20)],
      ['reversed limits', (x) => power(A, x, 3), n(3), n(1), n(-20)],
      ['a singular end', (x) => over(squareRoot(A, x)), n(0), n(1), n(2)],
      ['a logarithm', (x) => A.log(x), n(0), n(1), n(-1)],
      [
        'a moment of the exponential',
        (x) => A.mul(power(A, x, 5), A.exp(A.neg(x))),
        n(0),
        'infinity',
        n(120),
      ],
      ['a large scale', (x) => A.exp(A.div(x, n(-1e6))), n(0), 'infinity', n(1e6)],
      ['a heavy tail', (x) => raise(A, x, n(-1.5)), n(1), 'infinity', n(2)],
      ['the whole line', (x) => over(A.add(A.one, A.mul(x, x))), '-infinity', 'infinity', A.pi],
      [
        'a narrow peak far out',
        (x) => A.exp(A.neg(power(A, A.sub(x, n(100)), 2))),
        n(0),
        'infinity',
        squareRoot(A, A.pi),
      ],
      ['an oscillation', (x) => A.exp(A.mul(A.of(-1, 20), x)), n(0), 'infinity', over(A.of(1, -20))],
      ['a removable singularity in the middle', (x) => A.div(A.mul(x, x), x), n(-1), n(1), undefined],
    ])('integrates %s', (_, f, from, to, truth) => {
      const value = integrate(setting, f, from, to);
      if (truth) expectBall(A, value, truth, goal - 10);
      else expect(A.isZero(value) && A.blur(value) < -30).toBe(true);
    });

    it.each([
      [(x) => over(x), n(0), n(1)],
      [(x) => over(x), n(1), 'infinity'],
      [(x) => A.div(A.mul(x, x), power(A, A.add(x, A.one), 3)), n(0), 'infinity'],
      [(x) => A.exp(A.div(x, n(1000))), n(0), 'infinity'],
    ])('refuses a divergent integral (%#)', (f, from, to) => {
      expect(() => integrate(setting, f, from, to)).toThrow(Divergent);
    });

    it('gives no number across a pole', () => {
      expect(() => integrate(setting, (x) => over(A.sub(x, n(0.3))), n(0), n(1))).toThrow();
    });
  });

  describe('real roots', () => {
    it.each([
      ['beside a root at the end', withRoots(n(1), n(0.999999)), [0.999999]],
      ['two that are close', withRoots(n(0.3), n(0.3001)), [0.3, 0.3001]],
      ['a double one', (x) => A.add(A.sub(A.mul(x, x), A.mul(n(0.6), x)), n(0.09)), [0.3]],
      ['one on the grid', withRoots(n(0.5)), [0.5]],
      ['none at a pole', (x) => over(A.sub(x, n(0.3))), []],
      ['none at the ends', withRoots(n(0), n(1)), []],
    ])('finds %s', (_, f, truths) => {
      const roots = realRoots(setting, f, n(0), n(1));
      expect(roots).toHaveLength(truths.length);
      roots.forEach((root, k) => expectBall(A, root, n(truths[k]), A.bits / 2 - 6));
    });

    it('finds one in an infinite range', () => {
      const [root] = realRoots(setting, (x) => A.sub(A.mul(x, x), n(2e6)), n(0), 'infinity');
      expectBall(A, root, squareRoot(A, n(2e6)), A.bits - 8);
    });
  });

  describe('roots in the unit circle', () => {
    it('leaves out those on and beyond the circle, and repeats multiple ones', () => {
      const inside = [n(0), n(0), n(0.5), n(0.9999), A.of(0.25, 0.5), n(-0.5), n(-0.5), A.of(0.25, -0.5)];
      const roots = diskRoots(setting, withRoots(...inside, n(1), n(-1), n(1.001)));
      expect(roots).toHaveLength(inside.length);
      roots.forEach((root, k) => expect(A.isZero(A.sub(root, inside[k])) && A.blur(root) < -20).toBe(true));
    });

    it('finds the c − 1 of z^c = e^{ρc(z−1)}, as Rouché says', () => {
      const f = (z) => A.sub(power(A, z, 25), A.exp(A.mul(n(24), A.sub(z, A.one))));
      const roots = diskRoots(setting, f);
      expect(new Set(roots.map((z) => A.re(z).toFixed(6) + A.im(z).toFixed(6))).size).toBe(24);
      for (const root of roots) expect(A.isZero(f(root))).toBe(true);
    });

    it('finds those of the right half-plane', () => {
      const roots = halfPlaneRoots(setting, withRoots(n(0), n(-2), n(30), A.of(3, 8), A.of(3, -8)));
      expect(roots.map((z) => Math.round(A.re(z))).sort()).toEqual([3, 3, 30]);
    });
  });

  it('minimises inside an interval, at its end, and past a local minimum', () => {
    expectBall(
      A,
      leastPoint(setting, (x) => A.add(x, A.div(n(2), x)), n(0), 'infinity'),
      squareRoot(A, n(2)),
      A.bits / 2 - 6,
    );
    expectBall(
      A,
      leastPoint(setting, (x) => A.neg(x), n(0), n(5)),
      n(5),
      A.bits - 10,
    );
    // The derivative is 12(x − 1)(x − 2)(x − 4).
    const quartic = (x) => [3, -28, 84, -96, 0].reduce((sum, c) => A.add(A.mul(sum, x), n(c)), A.zero);
    expectBall(A, leastPoint(setting, quartic, n(0), n(5)), n(4), A.bits / 2 - 6);
    expect(() => leastPoint(setting, (x) => over(x), n(1), 'infinity')).toThrow('no minimum');
  });

  it('differentiates near a pole', () => {
    expectBall(
      A,
      derivativeAt(setting, (x) => over(A.sub(n(0.01), x)), A.zero, 2),
      n(2e6),
      goal - 10,
    );
  });

  it('sums a series, and refuses the harmonic one', () => {
    expectBall(
      A,
      sumToInfinity(setting, (k) => A.mul(n(k), power(A, n(0.9), k)), 0),
      n(90),
      goal - 4,
    );
    expect(() => sumToInfinity(setting, (k) => over(A.of(k)), 1)).toThrow(Divergent);
  });
});
