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

describe('a limit is that of the values near the point', () => {
  const sheet = r`given $D$ ~ deterministic(value=1)
    given $U$ ~ uniform(min=0, max=1)
    given $N$ ~ poisson(mean=1)
    lst $S^*(s)$ of $S$
    assume $y > 0$
    assume $q \ge 0$
    assume $0 < \lambda < \mu$
    `;

  test.each([
    // The inner limit comes first.
    [r`\lim_{a\to 0}(\lim_{b\to 0} \frac{a}{a+b}) = 1`, 'holds'],
    [r`\lim_{a\to 0}(\lim_{b\to 0} \frac{a}{a+b}) = 0`, 'fails'],
    [r`\lim_{a\to 0}\lim_{b\to 0} \frac{\sin a}{\sin a+\sin b} = 1`, 'holds'],
    [r`\lim_{a\to 0, b\to 0} \frac{a}{a+b} = 1`, 'undecided'],
    // Sides.
    [r`\lim_{z\to 1^-} \frac{\sqrt{(1-z)^2}}{1-z} = 1`, 'holds'],
    [r`\lim_{z\to 1^-} \frac{\sqrt{(1-z)^2}}{1-z} = -1`, 'fails'],
    [r`\lim_{z\downarrow 1} \frac{\sqrt{(1-z)^2}}{1-z} = -1`, 'holds'],
    [r`\lim_{\lambda\uparrow\mu} \frac{\sqrt{(\lambda+\mu)^2-4\lambda\mu}}{\mu-\lambda} = 1`, 'holds'],
    [r`\left.\frac{\sqrt{(1-z)^2}}{1-z}\right|_{z=1} = -1`, 'undecided'],
    [r`\lim_{t\to 0} |t|/t = 1`, 'undecided'],
    [r`\lim_{s\to 0} |s|/s = 1`, 'holds'],
    [r`\lim_{y\to 0} |y|/y = 1`, 'holds'],
    [r`\lim_{t\to -\infty} |t|/t = -1`, 'holds'],
    // Jumps.
    [r`\lim_{t\uparrow 1} P[D \le t] = 0`, 'holds'],
    [r`\lim_{t\uparrow 1} P[D \le t] = 1`, 'fails'],
    [r`\lim_{t\to 1} P[D \le t] = 1`, 'undecided'],
    [r`\lim_{t\to 1+} P[N < t] = 2e^{-1}`, 'holds'],
    [r`\lim_{t\uparrow 1} P[U > t]/(1-t) = 1`, 'holds'],
    [r`\lim_{t\uparrow y} P[S \le t] = P[S < y]`, 'holds'],
    [r`\lim_{t\to y-0} \int_0^t x \,dS(x) = \int_0^{y-0} x \,dS(x)`, 'holds'],
    [
      r`\lim_{t\downarrow 1} \begin{cases} t & t \le 1 \\ 5e^{t-1} & \text{otherwise} \end{cases} = 5`,
      'holds',
    ],
    // Numbers take the limit too.
    [r`\lim_{t\uparrow 1} (\sqrt2 + P[D \le t]) = 1.414`, 'holds'],
    // Limits that are no coefficients of a Taylor series.
    [r`\lim_{t\to 0} (1+t)^{1/t} = e`, 'holds'],
    [r`\lim_{z\to 1^-} \frac{1-z}{\sqrt{1-z^2}} = 0`, 'holds'],
    [r`\lim_{t\to\infty} (\sqrt{t^2+t}-t) = 1/2`, 'holds'],
    [r`\lim_{t\to 2} \Gamma(t) = 1`, 'holds'],
    [r`\lim_{t\to 0^+} t \log t = 0`, 'undecided'],
    [r`\lim_{t\uparrow 1} 1/(1-t) = \infty`, 'undecided'],
    [r`\lim_{s\to 0} s \int_0^\infty e^{-sx} dx = 1`, 'holds'],
    // It is π/2, though the integrand tends to 0.
    [r`\lim_{s\to 0} \int_0^1 \frac{s}{s^2+x^2} dx = 0`, 'undecided'],
    // At q = 0 the first is 1/2, and the last means nothing.
    [r`\lim_{t\to\infty} \frac{qt+1}{qt+2} = 1`, 'fails'],
    [r`\lim_{t\to\infty} \frac{qt+t+1}{t+2} = q+1`, 'holds'],
    [r`\lim_{t\to 0} \frac{1-e^{-qt}}{qt} = 1`, 'holds'],
  ])('%s %s', async (claim, verdict) => {
    expect(await verdictsOf(`${sheet}claim $${claim}$`)).toEqual([verdict]);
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
