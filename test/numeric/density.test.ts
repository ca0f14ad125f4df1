import { describe, expect, it } from 'vitest';
import { Budget } from '../../src/algebra/budget.js';
import { derive } from '../../src/api/index.js';
import { isTransformOf } from '../../src/numeric/laplace/kernels.js';
import { readSheet } from '../../src/read/sheet.js';
import { estimate, expectEstimate, mg1 } from './support.js';

const queue = (density) => mg1('1/10', `density(${density}, t)`);
const derived = async (density, quantity) => (await derive(queue(density), [quantity])).results[0];

describe('a density with a closed form', () => {
  it.each([
    ['4*t*exp(-2*t)', '3/2'],
    ['exp(-t)/2 + exp(-2*t)', '5/4'],
    ['3*exp(-t)*(1 - exp(-t))^2', '85/18'],
    ['2*exp(-t)*(1 + cos(t))/3', '1'],
    ['exp(-t/2)/2', '8'],
  ])('%s has an exact second moment', async (density, exact) =>
    expect(await derived(density, 'E[B^2]')).toMatchObject({ exact }),
  );

  it('keeps its parameters', async () => {
    expect((await derived('a^2*t*exp(-a*t)', 'E[B^2]')).text).toBe('6/a^2');
  });

  it('may be singular at 0', async () => {
    expect((await derived('exp(-t)/sqrt(pi*t)', 'E[B^2]')).value).toBeCloseTo(0.75, 13);
  });

  it('is not taken from nerdamer unless quadrature confirms it', async () => {
    const { quantities } = await readSheet('a.stj', '', { quantities: ['b/(s^2 + b^2)', 's/(s^2 + b^2)'] });
    expect(quantities.map((each) => isTransformOf({ power: 0, wave: 'sin' }, each, new Budget()))).toEqual([
      true,
      false,
    ]);
  });
});

describe('a density without one', () => {
  it.each([
    ['2*t*exp(-t^2)', 'E[B]', Math.sqrt(Math.PI) / 2],
    ['3/(1 + t)^4', 'E[W]', 1 / 19],
    ['3/(1 + t)^4', 'quantile(B, 0.999)', 9],
    ['piecewise(0, t < 100, 1, t < 101, 0)', 'E[B]', 100.5],
  ])('%s gives %s by quadrature', async (density, quantity, truth) => {
    expectEstimate(await estimate(queue(density), quantity), truth);
  });

  it('is inverted', async () => {
    // The absolute value hides the exponential from the closed form: this is M/M/1.
    expectEstimate(await estimate(queue('exp(-abs(t))'), 'P[W > 1]'), 0.1 * Math.exp(-0.9));
  });

  it('may depend on t through a definition', async () => {
    const { results } = await derive('given f = 2*exp(-t)\ngiven B ~ density(f*exp(-t), t)', ['E[B]']);
    expect(results[0].value).toBeCloseTo(0.5, 12);
  });

  it('has no number for a moment that is not finite', async () => {
    await expect(derived('3/(1 + t)^4', 'E[W^2]')).rejects.toThrow('is not finite');
  });
});

it.each(['exp(-2*t)', '1/(1 + t)^3', '1/(1 + t)', 'exp(t)', '-exp(t)'])(
  'refuses %s, which does not integrate to 1',
  async (density) => {
    await expect(derived(density, 'E[B]')).rejects.toThrow(/must integrate to 1|is not finite/);
  },
);
