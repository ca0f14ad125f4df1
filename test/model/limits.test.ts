import { describe, expect, test } from 'vitest';
import { derive } from '../../src/index.js';
import { exactValues, MG1, verdictsOf } from '../support.js';

const r = String.raw;

describe('limits in a parameter are taken after the moments', () => {
  test.each([
    [r`\lim_{\lambda\to 1/E[B]}(1-\rho)E[W] = \frac{E[B^2]}{2E[B]}`, 'holds'],
    [r`\lim_{\lambda\to 1/E[B]}(1-\rho)E[W] = 0`, 'fails'],
    // Kingman's heavy-traffic limit.
    [r`\lim_{\lambda\to 1/E[B]} W^*((1-\rho)s) = \frac{1}{1+sE[B^2]/(2E[B])}`, 'holds'],
    [r`\lim_{\lambda\to 0} E[W]/\lambda = E[B^2]/2`, 'holds'],
    [r`\lim_{\lambda\to 1/E[B]} E[W] = 1`, 'fails'],
    // Which parameter changes with ρ is not said.
    [r`\frac{dE[W]}{d\rho} < 0`, 'undecided'],
    [r`\lim_{\rho\to 0} E[W] = 0`, 'undecided'],
  ])('%s %s', async (claim, verdict) => {
    expect(await verdictsOf(`${MG1}claim $${claim}$`)).toEqual([verdict]);
  });

  test('at infinity too, for a rational function', async () => {
    const sheet = r`${MG1}given $B$ ~ exponential(rate=mu)
      claim $\lim_{s\to\infty} W^*(s) = 1-\rho$
      claim $\lim_{\mu\to\infty} \mu^2 E[W] = \lambda$`;
    expect(await verdictsOf(sheet)).toEqual(['holds', 'holds']);
  });
});

describe('an exponential moment', () => {
  const sheet = 'given B ~ exponential(rate=1)\ngiven N ~ geometric(mean=2)\ngiven K ~ poisson(mean=1)';

  test('has its value below the decay rate', async () => {
    expect(await exactValues(sheet, ['E[exp(B/2)]', 'E[(3/2)^N]', 'log(E[3^K])'])).toEqual(['2', '3', '2']);
  });

  test.each(['E[exp(2*B)]', 'E[3^N]'])('%s is not finite', async (quantity) => {
    await expect(derive(sheet, [quantity])).rejects.toThrow(/not finite/);
  });

  test('does not equal the continuation of its formula', async () => {
    expect(await verdictsOf(`${sheet}\nclaim E[exp(2*B)] = -1`)).toEqual(['fails']);
  });
});
