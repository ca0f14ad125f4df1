import { describe, expect, it } from 'vitest';
import { Rational } from '../../../src/algebra/rational.js';
import { Imprecise } from '../../../src/numeric/arithmetic/arithmetic.js';
import { Singularity } from '../../../src/numeric/inversion/singularity.js';
import takagi from '../../reference/takagi-1992.json';
import { bundled, estimate, estimates, expectEstimate, mg1, SETTINGS } from '../support.js';
import tails from './closed-forms.json';

const lst = (formula) => `given $X^*(s) = ${formula}$`;
const [M, D] = ['exponential(mean=1)', 'deterministic(value=1)'];
const DELAYED = lst(String.raw`\frac{e^{-2s}}{1+s}`);

const MODELS = {
  'M/M/1 wait': [mg1('1/2', M), 'W'],
  'M/M/1 wait at load 0.99': [mg1('0.99', M), 'W'],
  'M/D/1 wait': [mg1('1/2', D), 'W'],
  'M/D/1 wait at load 0.99': [mg1('0.99', D), 'W'],
  'M/D/1 response': [mg1('1/2', D), 'T'],
  "M/D/1 busy period's count": [mg1('1/2', D), 'N'],
  'M/D/1 busy period': [mg1('0.9', D), 'Y'],
  'M/M/1 busy period': [mg1('1/2', M), 'Y'],
  'M/M/1 busy period at load 0.99': [mg1('0.99', M), 'Y'],
  'busy period with 400 stages': [mg1('0.9', 'erlang(k=400, mean=1)'), 'Y'],
  'delayed exponential': [DELAYED, 'X'],
  'Erlang with 200 stages': [lst('(1+s/200)^{-200}'), 'X'],
  'gamma with shape 1/2': [lst('(1+s)^{-1/2}'), 'X'],
  'hyperexponential with far scales': [
    lst(String.raw`\frac{1-10^{-6}}{1+s/1000} + \frac{10^{-6}}{1+1000s}`),
    'X',
  ],
  'sum of three uniforms': [lst(String.raw`\left(\frac{1-e^{-s}}{s}\right)^3`), 'X'],
  Levy: [lst(String.raw`e^{-\sqrt{s}}`), 'X'],
  'M/M/1 queue length at load 0.99': ['pgf $G(z)$ of $N$\ngiven G(z) = 0.01/(1 - 0.99*z)', 'N'],
  Poisson: ['given N ~ poisson(mean=100)', 'N'],
};

it.each(Object.entries(tails))('bounds the error in the tail of the %s', async (name, rows) => {
  const [sheet, variable] = MODELS[name];
  const values = await estimates(
    sheet,
    rows.map(([t]) => `P[${variable} > ${t}]`),
  );
  values.forEach((value, k) => expectEstimate(value, rows[k][1]));
});

describe('atoms, delays, branches and lower tails', () => {
  it.each([
    [mg1('1/2', D), 'P[W <= 0]', 0.5],
    [mg1('1/2', D), 'P[W < 0]', 0],
    [mg1('1/2', D), 'P[W <= 0.5]', Math.exp(0.25) / 2],
    [mg1('1/2', D), 'P[T = 1]', 0.5],
    [mg1('1/2', D), 'P[T < 1]', 0],
    [mg1('1/2', D), 'P[T >= 1]', 1],
    [mg1('1/2', D), 'P[Y = 2]', Math.exp(-1) / 2],
    [mg1('1/2', D), 'P[Y = 2.5]', 0],
    [mg1('1/2', D), 'P[N = 3]', 0.375 * Math.exp(-1.5)],
    [mg1('1/2', M), 'P[T <= 1e-10]', -Math.expm1(-0.5e-10)],
    [mg1('1/2', M), 'P[W > -1]', 1],
    [lst('((1+s)^{-4})^{1/2}'), 'P[X > 1]', 2 / Math.E],
    [lst(String.raw`\exp(\log((1+s)^{-6})/3)`), 'P[X > 1]', 2 / Math.E],
    [lst(String.raw`0.999 + 0.001\frac{e^{-2s}}{1+s}`), 'P[X > 3]', 0.001 / Math.E],
    [DELAYED, 'P[X <= 1]', 0],
    [DELAYED, 'P[X <= 3]', -Math.expm1(-1)],
    ['given N ~ poisson(mean=100)', 'P[N = 0]', Math.exp(-100)],
    ['given N ~ binomial(n=10, p=1/2)', 'P[N = 11]', 0],
    [lst(String.raw`\frac{1}{2}e^{-s} + \frac{1}{2}e^{-\sqrt{2}s}`), 'P[X <= 1]', 0.5],
  ])('%# %s', async (sheet, quantity, truth) => expectEstimate(await estimate(sheet, quantity), truth));
});

it('does not take a fast rise after a delay for an atom', async () => {
  expectEstimate(
    await estimate(lst(String.raw`\frac{e^{-10s}}{2(1+s/50)^3} + \frac{1}{2+s/25}`), 'P[X > 10]'),
    0.5,
    1e-2,
  );
});

describe('quantiles', () => {
  it.each([
    [mg1('1/2', M), 'quantile(W, 0.99)', 2 * Math.log(50)],
    [mg1('1/2', M), 'quantile(W, 1 - 1e-10)', 2 * Math.log(5e9)],
    [mg1('1/2', M), 'quantile(W, 0.3)', 0],
    [mg1('1/2', D), 'quantile(T, 0.3)', 1],
    [mg1('1/2', D), 'quantile(W, 0.6)', 2 * Math.log(1.2)],
    [DELAYED, 'quantile(X, 0.5)', 2 + Math.LN2],
    ['given N ~ geometric(mean=100)', 'quantile(N, 0.9)', 230],
    ['given X ~ discrete(values=[1, 2.5, 4], probs=[1/4, 1/4, 1/2])', 'quantile(X, 0.5)', 2.5],
    ['given X ~ uniform(min=1, max=3)', 'quantile(X, 0.25)', 1.5],
  ])('%# %s', async (sheet, quantity, truth) => expectEstimate(await estimate(sheet, quantity), truth));

  it('needs a level between 0 and 1', async () => {
    await expect(estimate(DELAYED, 'quantile(X, 95)')).rejects.toThrow(
      'strictly between 0 and 1, and this is 95',
    );
  });
});

describe('decay rates', () => {
  it.each([
    ['a simple pole', mg1('0.99', M), 'W', 0.01],
    ['the branch point of a busy period', mg1('1/4', M), 'Y', 0.25],
    ['the same with constant service', mg1('1/2', D), 'Y', Math.LN2 - 0.5],
    ['a root', lst(String.raw`\frac{5+4s-\sqrt{(5+4s)^2-16}}{2}`), 'X', 0.25],
    ['a double pole, multiplied out', lst('1/(s^2+2s+1)'), 'X', 1],
    ['two close poles, multiplied out', lst('1.01/(s^2+2.01s+1.01)'), 'X', 1],
    ['a pole of tiny residue', lst(String.raw`\frac{10^{-9}}{1+s}+\frac{5(1-10^{-9})}{5+s}`), 'X', 1],
    ['a pole beyond a removable singularity', lst(String.raw`\frac{2(1+s)}{2+s}\frac{1}{1+s}`), 'X', 2],
    ['a pole that a delay dwarfs', lst(String.raw`\frac{1}{2+s/25} + \frac{e^{-3s}}{2+s/50}`), 'X', 50],
    ['an essential singularity', lst('e^{-2s/(1+s)}'), 'X', 1],
    ['a heavy tail', lst(String.raw`e^{-\sqrt{s}}`), 'X', 0],
    ['a count', 'given N ~ geometric(mean=2)', 'N', Math.LN2],
  ])('finds %s', async (_, sheet, variable, truth) =>
    expectEstimate(await estimate(sheet, `decay(${variable})`), truth),
  );

  const density = (f, rate = '1/4') => mg1(rate, `density(${f}, t)`);
  const PARETO = '24/(2+t)^4';
  const WEIBULL = 'exp(-sqrt(2*t))/sqrt(2*t)';

  it.each([
    [PARETO, 'B'],
    [PARETO, 'Y'],
    [PARETO, 'N'],
    [WEIBULL, 'B'],
    [WEIBULL, 'W'],
    [WEIBULL, 'Y'],
    ['0.999*t^(-0.001)*exp(-t^0.999)', 'W'],
    ['exp(-log(t)^2/2)/(t*sqrt(2*pi))', 'W'],
  ])('is 0 under the heavy density %s, for %s', async (f, variable) => {
    const { sign, error } = await estimate(density(f), `decay(${variable})`);
    expect(sign).toBe(0);
    expect(error).toBeLessThan(1e-9);
  });

  // Each of the first three is minus the derivative of a tail that shows its rate.
  it.each([
    ['(1 + 0.9*t^(-0.1))*exp(-t - t^0.9)', 'B', 1],
    ['(10^(-20) + 3/(1+t))*exp(-t/10^20)/(1+t)^3', 'B', 1e-20],
    ['(10^(-20) + 3/(1+t))*exp(-t/10^20)/(1+t)^3', 'T', 1e-20],
    ['2*exp(-abs(t))*(1 + cos(t))/3', 'B', 1],
    ['exp(-abs(t)/10^9)/10^9', 'B', 1e-9],
  ])('is not 0 under the density %s, for %s', async (f, variable, truth) => {
    const sheet = `given B ~ density(${f}, t)\ngiven $T^*(s) = B^*(s)^2$`;
    expectEstimate(await estimate(sheet, `decay(${variable})`), truth, 1e-6);
  });

  it('stays right where it is small because the load is high', async () =>
    expectEstimate(await estimate(density('exp(-abs(t))', '0.9999'), 'decay(W)'), 1e-4, 1e-6));

  it('is undecided where the formula does not show how a density falls', async () => {
    await expect(
      estimate('given B ~ density(4*(exp(-sqrt(t)) - exp(-sqrt(t))*7/8), t)', 'decay(B)'),
    ).rejects.toThrow('how fast this falls at infinity cannot be told');
  });

  it('takes no failure of a method for a singularity', () => {
    const [[, setting]] = SETTINGS;
    const { A } = setting;
    const at = (s) => {
      if (A.re(s) < -2 && Math.floor(-A.re(s) * 2 ** 30) % 3 !== 0) throw new Imprecise('no convergence');
      return A.exp(A.neg(s));
    };
    const singularity = new Singularity({ setting, name: 'X', branches: false, at }, 1);
    expect(() => singularity.locate(100)).toThrow(Imprecise);
  });

  it('gives no number where there is no singularity', async () => {
    await expect(estimate('given N ~ poisson(mean=2)', 'decay(N)')).rejects.toThrow(
      'faster than any exponential',
    );
    await expect(estimate(`given X ~ ${D}`, 'decay(X)')).rejects.toThrow('X is bounded');
  });
});

it.each(['exhaustive', 'gated', 'globally_gated'])('meets the reference for %s polling', async (model) => {
  const rows = Object.entries(takagi.scenarios.at(-1).values[model]).filter(
    ([name]) => !name.startsWith('E['),
  );
  const quantities = rows.map(([quantity]) =>
    quantity.replace('decay_rate', 'decay(U)').replace(/P\((.*)\)/, 'P[$1]'),
  );
  const values = await estimates(bundled('takagi-1992'), quantities, {
    cases: ['tails', model.replace('_', '-')],
  });
  expect(values).toHaveLength(4);
  values.forEach((value, k) => expectEstimate(value, Rational.parse(rows[k][1]).toNumber()));
});

describe('moments of the inverted distribution', () => {
  // With λ = 1/2, Erlang-2 service of mean 1 has b₂ = 3/2 and b₃ = 3; Takács's recurrence gives the rest.
  it.each([
    [mg1('1/2', 'erlang(k=2, mean=1)'), String.raw`\int_0^\infty P[W > t] dt`, 3 / 4],
    [mg1('1/2', 'erlang(k=2, mean=1)'), String.raw`\int_0^\infty 2t P[W > t] dt`, 17 / 8],
    [mg1('1/2', M), String.raw`\int_0^\infty 2t P[Y > t] dt`, 16],
    [mg1('1/2', D), String.raw`\sum_{k=0}^\infty k P[N = k]`, 2],
  ])('%# %s', async (sheet, quantity, truth) => expectEstimate(await estimate(sheet, quantity), truth, 1e-7));
});

describe('what is not a distribution', () => {
  it.each(['P[W > 1]', 'decay(W)', 'quantile(W, 0.5)', 'P[Y > 1]', 'P[N = 1]'])(
    'refuses %s of an unstable queue',
    async (quantity) => {
      await expect(estimate(mg1('1.01', M), quantity)).rejects.toThrow(
        /^[WYN] has no distribution at these parameters \(is the queue unstable\?\)/,
      );
    },
  );

  it('names a missing parameter or distribution', async () => {
    await expect(estimate(lst(String.raw`\mu/(\mu+s)`), 'P[X > 1]')).rejects.toThrow('mu has no value');
    await expect(estimate(lst('B^*(s)^2'), 'P[X > 1]')).rejects.toThrow('the distribution of B is not given');
  });
});
