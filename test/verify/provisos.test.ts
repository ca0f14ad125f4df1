import { describe, expect, it } from 'vitest';
import { Rational } from '../../src/algebra/rational.js';
import { claimsOf, verdictsOf } from '../support.js';

const tex = String.raw;
/** M/M/1, where E[W] = ρ/(μ(1 − ρ)). */
const UNRESTRICTED = tex`lst $W^*(s)$ of $W$
  given $\rho = \lambda/\mu$
  given $W^*(s) = 1-\rho+\rho\frac{\mu-\lambda}{s+\mu-\lambda}$
`;
const MM1 = tex`${UNRESTRICTED} assume $\rho < 1$
`;
const claimOn = async (claim, options = {}) => (await claimsOf(`${MM1}claim ${claim}`, options))[0];
const valueIn = ({ witness }, name) => Rational.parse(witness.values[name]).toNumber();

describe('a condition on parameters', () => {
  it.each([
    [tex`$P[W>t] = \rho e^{-\mu(1-\rho)t}$ for $t \ge 0$`, 'holds'],
    [tex`$P[W>t] = \rho e^{-\mu(1-\rho)t}, \quad t \ge 0$`, 'holds'],
    [tex`$P[W>t] = \rho e^{-\mu(1-\rho)t}$`, 'fails'],
    [tex`$E[W] < 1/\mu$ for $\rho < 1/2$`, 'holds'],
    [tex`$E[W] = 1/\mu$ for $\mu = 2\lambda$`, 'holds'],
    [tex`$E[W] = \rho/(\mu-\lambda), \quad W > 0$`, 'holds'],
    [tex`$E[W] < 1/\mu, \quad 2\lambda < \mu$`, 'holds'],
    [tex`$\sum_{k=0}^2 x^k = 2x + 1, \quad x = 1$`, 'holds'],
    [tex`$\sum_{k=0}^2 x^k = 2x, \quad x = 1$`, 'fails'],
    [tex`$\sqrt{y^2} = y, \quad y < 0$`, 'fails'],
  ])('%s %s', async (claim, verdict) => expect((await claimOn(claim)).verdict).toBe(verdict));

  it('is met by the witness', async () => {
    const claim = await claimOn(tex`$E[W] < 1/\mu$ for $\rho < 0.51$`);
    const load = valueIn(claim, 'lambda') / valueIn(claim, 'mu');
    expect(load).toBeGreaterThanOrEqual(0.5);
    expect(load).toBeLessThan(0.51);
  });

  it('does not reach the other claims', async () => {
    const claims = tex`claim $E[W] < 1/\mu$ for $\rho < 1/2$
      claim $E[W] < 1/\mu$`;
    expect(await verdictsOf(MM1 + claims)).toEqual(['holds', 'fails']);
  });

  it('is assumed for its own index only', async () => {
    const sheet = tex`index $p$ in 1..2
      given $x_p = a_p - b_p$
      claim $x_p > 0$ for $a_p > b_p$
      claim $x_1 > 0$ for $a_p > b_p$`;
    expect(await verdictsOf(sheet)).toEqual(['holds', 'fails']);
  });

  it('says so where the given numbers break it', async () => {
    const claim = await claimOn(tex`$E[W] < 1/\mu$ for $\rho < 1/2$`, { given: ['lambda = 3', 'mu = 4'] });
    expect(claim).toMatchObject({ verdict: 'holds', scope: expect.stringContaining('vacuously') });
  });
});

describe('a claim that is false only where a mean is negative', () => {
  it('is undecided where the sheet assumes nothing', async () => {
    const [claim] = await claimsOf(tex`${UNRESTRICTED} claim $E[W] \ge 0$`);
    expect(claim).toMatchObject({ verdict: 'undecided', reason: expect.stringContaining('`assume`') });
  });

  it('fails where the assumptions admit such values', async () => {
    expect(await verdictsOf(`${UNRESTRICTED} assume rho < 2\nclaim E[W] >= 0`)).toEqual(['fails']);
  });
});
