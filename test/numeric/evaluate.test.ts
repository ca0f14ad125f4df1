import { describe, expect, it } from 'vitest';
import { bundled, estimate, estimates, expectEstimate, mg1 } from './support.js';

const GIM1 = String.raw`
  given A ~ erlang(k=2, mean=2)
  solve $\delta$ in 0..1 from $\delta = A^*(1-\delta)$`;
const DELTA = (3 - Math.sqrt(5)) / 2;

describe('constants', () => {
  it('finds the root strictly inside an interval', async () =>
    expectEstimate(await estimate(GIM1, 'delta'), DELTA, 1e-15));

  it('tells a tiny difference from zero', async () => {
    const [zero, tiny] = await estimates(GIM1, [
      'delta^2 - 3*delta + 1',
      'delta^2 - 3*delta + 1 - 10^(-100)',
    ]);
    expect(zero).toMatchObject({ sign: 0, text: '0' });
    expect(zero.error).toBeLessThan(1e-100);
    expect(tiny).toMatchObject({ sign: -1, text: '-1e-100' });
  });

  it('refuses no root, and several', async () => {
    await expect(estimate(GIM1, 'delta', { given: ['A ~ erlang(k=2, mean=1/2)'] })).rejects.toThrow(
      'the equation for delta has no root strictly between 0 and 1',
    );
    await expect(estimate('solve x in 0..9 from sin(x) = 0', 'x')).rejects.toThrow(
      'has 2 roots between 0 and 9 (3.14159, 6.28319)',
    );
  });

  it('finds a minimum of an integral', async () => {
    // The derivative 1 − 4e^{−z} vanishes at log 4.
    const sheet = String.raw`
      given S ~ exponential(mean=1)
      minimize $z + \int_z^\infty 4 dS(x)$ over $z$ in 0..5 at $y$`;
    expectEstimate(await estimate(sheet, 'y'), Math.log(4), 1e-5);
  });

  it('fixes unknown constants by the roots in the unit circle', async () => {
    // M/M^[2]/1 with λ = μ = 1 has P[N = k] = (1 − 1/r)r^{−k}, where r = (1 + √5)/2.
    const sheet = String.raw`
      pgf $G(z)$ of $N$
      unknown $p_0$
      unknown $p_1$
      given $G(z) = \frac{p_0(1 - z^2) + p_1(z - z^2)}{z^3 - 2z^2 + 1}$`;
    const r = (1 + Math.sqrt(5)) / 2;
    const [first, mean, tail, decay] = await estimates(sheet, ['p_1', 'E[N]', 'P[N > 10]', 'decay(N)']);
    expectEstimate(first, (1 - 1 / r) / r);
    expectEstimate(mean, r);
    expectEstimate(tail, r ** -11);
    expectEstimate(decay, Math.log(r));
  });

  it('writes numbers beyond the range of a double', async () => {
    expect((await estimate('given x = 1000', 'exp(-x)')).text).toBe('5.07595889754946e-435');
  });

  it('says that a value is not real', async () => {
    await expect(estimate('given x = -4', '1 - sqrt(x)')).rejects.toThrow(/not real: 1\S* - 2\S*i/);
  });
});

describe('rounding that hides a value', () => {
  const mdc = (c, lambda) => String.raw`
    pgf $P(z)$ of $N$
    index $j$ in 0..c-1
    unknown $p_j$
    given c = ${c}
    given lambda = ${lambda}
    given $P(z) = \frac{\sum_{j=0}^{c-1} p_j(z^j-z^c)}{1-z^c e^{\lambda(1-z)}}$`;

  // Crommelin's formulas for M/D/c, with the roots from Lambert's W in mpmath at 120 digits.
  it.each([
    [12, 11, 14.922518452933295, 6.830461918648321e-6],
    [20, 19, 26.328884772464864, 1.7843771304819885e-9],
    [50, 45, 46.77866492283839, 2.0306230913658902e-20],
  ])('is overcome for %i unknown constants', async (c, lambda, mean, empty) => {
    const [total, first, second] = await estimates(mdc(c, lambda), ['P(1)', 'E[N]', 'p_0']);
    expectEstimate(total, 1);
    expectEstimate(first, mean);
    expectEstimate(second, empty);
  });

  it('leaves no exact zero where a series has dropped a small coefficient', async () => {
    const sheet = 'given F(x) = exp(x/3 + x/10^50) - exp(x/3)';
    expectEstimate(await estimate(sheet, "F'(0)"), 1e-50);
    const { sign, error } = await estimate(sheet.replace('50', '250'), "F'(0)");
    expect(sign).toBe(0);
    expect(error).toBeGreaterThan(1e-250);
  });

  it('is the reason given where no precision is enough', async () => {
    // The 1 is lost beside 10^700, and leaves a wide ball round zero.
    await expect(estimate('given F(x) = x*((10^700/3 + exp(x)) - 10^700/3)', "F'(0)")).rejects.toThrow(
      /cannot be had accurately|precision of \d+ bits is not enough/,
    );
  });
});

describe('integrals', () => {
  const LAWS = `given S ~ exponential(mean=1)\ngiven U ~ uniform(min=1, max=3)\ngiven D ~ deterministic(value=2)\ngiven $T^*(s) = 1/(1+s)$`;
  it.each([
    [String.raw`\int_0^\infty \int_0^x y dS(y) dS(x)`, 1 / 4],
    [String.raw`\int_0^\infty \min(x, 2) dS(x)`, 1 - Math.exp(-2)],
    [String.raw`\int_0^\infty P[U > x] dx`, 2],
    [String.raw`\int_0^5 \int_0^x dD(y) dx`, 3],
    [String.raw`\int_0^2 x dD(x)`, 2],
    [String.raw`\int_0^{2-0} x dD(x)`, 0],
    [String.raw`\int_2^9 x dD(x)`, 0],
    [String.raw`\int_1^2 x dT(x)`, 2 * Math.exp(-1) - 3 * Math.exp(-2)],
    [String.raw`\int_0^1 \frac{dx}{\sqrt{1-x}}`, 2],
  ])('%s', async (quantity, truth) => expectEstimate(await estimate(LAWS, quantity), truth, 1e-7));
});

describe('transforms away from the origin', () => {
  it('keeps full accuracy near and at a removable singularity', async () => {
    const [near, at] = await estimates(mg1('1/2', 'uniform(min=0, max=2)'), [
      '(1 - W^*(10^{-30})) \\cdot 10^{30}',
      'W^*(0)',
    ]);
    expectEstimate(near, 2 / 3, 1e-15);
    expectEstimate(at, 1, 1e-15);
  });

  it('follows a chain of thousands of steps', async () => {
    // The product of the e^{−a^k s} is e^{−s/(1−a)}.
    const sheet = 'given $C^*(s) = C^*(0.998s)e^{-s}$';
    expectEstimate(await estimate(sheet, 'C^*(0.01)'), Math.exp(-5));
  });

  it('follows a chain through a distribution that is 0/0 at the origin', async () => {
    // 1 − e^{−2s} = (1 − e^{−s})(1 + e^{−s}), so the product over all halvings of s is (1 − e^{−2s})/(2s).
    const sheet = String.raw`
      given U ~ uniform(min=0, max=1)
      given $C^*(s) = C^*(s/2) U^*(2s)/U^*(s)$`;
    expectEstimate(await estimate(sheet, 'P[C > 1.5]'), 0.25);
  });

  it.each([
    ['1/2', 0.5466404792391664],
    ['0.95', 0.06019439533795755],
  ])('solves an equation that refers to a constant point, at load %s', async (rate, truth) => {
    // Gated service with single vacations. The equation is affine in Q(c): its two sums were taken in PARI/GP.
    const sheet = String.raw`
      pgf $Q(z)$ of $L$
      given lambda = ${rate}
      given B ~ exponential(mean=1)
      given $Q(z) = Q(B^*(\lambda - \lambda z))B^*(\lambda - \lambda z) + Q(B^*(\lambda))B^*(\lambda)(z - 1)$`;
    expectEstimate(await estimate(sheet, 'Q(B^*(\\lambda))'), truth);
  });

  it('takes a boundary value from the series, where that fixes it', async () => {
    // Geometric arrivals of mean 1/2 in a slot give the geometric queue length 1/(2 − z).
    const sheet = 'pgf $Q(z)$ of $N$\ngiven $Q(z) = \\frac{2}{3 - z}((Q(z) - Q(0))/z + Q(0))$';
    expectEstimate(await estimate(sheet, 'P[N > 20]'), 2 ** -21);
  });

  it('solves a linear system', async () => {
    const sheet = 'solve $F(z)$ at 1 from $2F(z) = 1 + zH(z)$\nsolve $H(z)$ at 1 from $3H(z) = 2 + F(z)$';
    expectEstimate(await estimate(sheet, 'F(1/2)'), 8 / 11, 1e-14);
  });

  it('takes the branch of an equation that passes through the origin', async () => {
    const sheet = 'lst $B^*(s)$ of $B$\nsolve $B^*(s)$ from $B^*(s)^2 - (3+s)B^*(s) + 2 = 0$';
    expectEstimate(await estimate(sheet, 'B^*(3)'), 3 - Math.sqrt(7), 1e-14);
  });

  it('solves a differential equation', async () => {
    const sheet = "pgf $G(z)$ of $N$\nsolve $G(z)$ at 1 from $G'(z) = G(z)/(2-z)$";
    expectEstimate(await estimate(sheet, 'P[N = 3]'), 1 / 16);
  });

  const solution = (equation) => `pgf $Q(z)$ of $M$\nsolve $Q(z)$ at 1 from $${equation}$`;
  const POISSON = solution("(1-z)Q'(z) = 2(1-z)Q(z)");
  // The orbit of the M/M/1 retrial queue is negative binomial: Q(z) = (2 − z)^{−3/2}.
  const ORBIT = solution(String.raw`(\frac{2}{3-z}-z)Q'(z) = \frac{3}{2}(1-\frac{2}{3-z})Q(z)`);

  it.each([
    ['P[M = 0]', POISSON, Math.exp(-2)],
    ['Q(1/2)', solution("(1-z)^2Q'(z) = 2(1-z)^2Q(z)"), Math.exp(-1)],
    ['Q(1/2)', solution("(1-z)Q'(z) = z(1-z)"), 5 / 8],
    ['Q(0.99)', ORBIT, 1.01 ** -1.5],
    ['P[M = 2]', ORBIT, (15 / 32) * 2 ** -1.5],
    ['decay(M)', ORBIT, Math.LN2],
  ])('gives %s where both sides of a differential equation vanish (%#)', async (quantity, sheet, truth) =>
    expectEstimate(await estimate(sheet, quantity), truth),
  );

  it('inverts the wait under random order of service', async () => {
    // From the differential equations for the wait with m others present, integrated by the matrix exponential.
    const given = ['P = 1', 'lambda_1 = 1/2', 'X_1 ~ deterministic(value=1)', 'B_1 ~ exponential(mean=1)'];
    const [tail, decay] = await estimates(bundled('kawasaki-1999'), ['P[W_1 > 1]', 'decay(W_1)'], {
      cases: ['NPNV'],
      given,
    });
    expectEstimate(tail, 0.2689121936334039);
    expectEstimate(decay, 1.5 - Math.SQRT2);
  });
});
