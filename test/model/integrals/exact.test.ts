import { describe, expect, it } from 'vitest';
import { resultOf, verdicts } from './support.js';

const tex = String.raw;

const GENERAL = tex`
lst $S^*(s)$ of $S$
lst $G^*(s)$ of $G$
assume $0 < a < b$`;

const NAMED = tex`
given $X$ ~ exponential(rate=mu)
given $K$ ~ erlang(k=2, rate=mu)
given $U$ ~ uniform(min=1, max=3)
given $D$ ~ discrete(values=[0, 2], probs=[1/4, 3/4])
given $N$ ~ poisson(mean=m)
given $M$ ~ geometric(mean=2)
assume $0 < a < b$`;

describe('integrals against a general distribution', () => {
  it.each([
    tex`\int_0^\infty dS(x) = 1`,
    tex`\int_0^\infty (x - a)^2 dS(x) = E[S^2] - 2aE[S] + a^2`,
    tex`\int_0^\infty x^3 e^{-(s + a)x} dS(x) = -S^{*\prime\prime\prime}(s + a)`,
    tex`\int_0^a x e^{-sx} dS(x) + \int_a^b x e^{-sx} dS(x) + \int_b^\infty x e^{-sx} dS(x) = -S^{*\prime}(s)`,
    tex`\int_a^b dS(x) = P[a < S \le b] = P[S > a] - P[S > b]`,
    tex`\int_{a-0}^{a+0} dS(x) = P[S = a]`,
    tex`\int_{0+0}^\infty x dS(x) = E[S]`,
    tex`\int_0^\infty P[S > x] dx = E[S]`,
    tex`\int_0^\infty 2x (1 - P[S \le x]) dx = E[S^2]`,
    tex`\int_0^\infty e^{-sx} P[S \le x] dx = S^*(s)/s`,
    tex`\int_a^\infty P[S > x] dx = \int_a^\infty (x - a) dS(x) = E[(S - a)^+]`,
    tex`\int_0^a P[S > x] dx = E[\min(S, a)]`,
    tex`\int_0^a \int_0^x G^*(u) dS(u) dx = \int_0^a (a - y) G^*(y) dS(y)`,
    tex`\frac{d}{da} \int_a^\infty (x - a)^2 dS(x) = -2 \int_a^\infty (x - a) dS(x)`,
    tex`\frac{d}{da} \int_0^a x^2 dS(x) = -a^2 \frac{d}{da} P[S > a]`,
    tex`0 \le P[S > a] \le 1`,
    tex`\int_a^b x^2 dS(x) = \int_0^b x^2 dS(x) - \int_0^a x^2 dS(x)`,
    tex`\int_0^\infty x \frac{d}{dx} P[S \le x] dx = E[S]`,
    tex`\int_0^\infty \begin{cases} x & x \le a \\ 1 & x < b \\ 0 & \text{otherwise} \end{cases} dS(x) = \int_0^a x dS(x) + P[a < S < b]`,
  ])('proves %s', async (claim) => {
    expect(await verdicts(GENERAL, claim)).toEqual(['holds exact']);
  });

  it.each([
    tex`\int_0^a x dS(x) = E[S]`,
    tex`\int_0^{a-0} x dS(x) = \int_0^a x dS(x)`,
    tex`P[S < a] = P[S \le a]`,
    tex`\int_{0+0}^\infty dS(x) = 1`,
    tex`\int_0^a x dS(x) = \int_0^a x dG(x)`,
  ])('refutes %s', async (claim) => {
    expect(await verdicts(GENERAL, claim)).toEqual(['fails']);
  });

  it.each([
    tex`\int_a^{b-0} (x - a)^2 e^{-sx} dS(x)`,
    tex`\frac{d^3}{da^3} \int_0^a x dS(x)`,
    tex`\left. \frac{d}{da} P[S > a] \right|_{a = 2b}`,
    tex`\int_0^\infty \frac{dS(y)}{(2 + \int_0^y x dS(x))^2}`,
    tex`\int_0^a (x + u) e^{-xu^3} du`,
  ])('prints %s so that it reads back', async (quantity) => {
    const { latex, text } = await resultOf(GENERAL, quantity);
    const sheet = `${GENERAL}\ngiven $q = ${quantity}$\nclaim q = ${text}`;
    expect(await verdicts(sheet, `q = ${latex}`)).toEqual(['holds exact', 'holds exact']);
  });

  it('solves an equation that has its unknown under an integral', async () => {
    const sheet = tex`${GENERAL}
      given $\rho = \lambda E[S] < 1$
      given $B^*(s) = \int_0^\infty e^{-(s + \lambda - \lambda B^*(s))x} dS(x)$`;
    expect(await verdicts(sheet, tex`E[B^2] = E[S^2]/(1 - \rho)^3`)).toEqual(['holds exact']);
  });
});

describe('integrals against named distributions', () => {
  it.each([
    tex`\int_a^b x dX(x) = (a + 1/\mu) e^{-\mu a} - (b + 1/\mu) e^{-\mu b}`,
    tex`\int_0^\infty e^{\mu x/2} dX(x) = 2`,
    tex`E[|X - a|] = a - 1/\mu + 2e^{-\mu a}/\mu`,
    tex`\frac{d}{da} E[\min(X, a)] = e^{-\mu a}`,
    tex`E[\sqrt{X}] = \frac{\sqrt{\pi}}{2\sqrt{\mu}}`,
    tex`P[K > a] = (1 + \mu a) e^{-\mu a}`,
    tex`\int_0^2 x dU(x) = 3/4`,
    tex`\int_4^5 x dU(x) = 0`,
    tex`\int_0^\infty \frac{dU(x)}{x} = \frac{1}{2} \ln 3`,
    tex`\int_0^{2-0} dD(x) = 1/4`,
    tex`\int_{0+0}^2 (x + 1) dD(x) = 9/4`,
    tex`\int_2^\infty dD(x) = 0`,
    tex`P[N = 3] = m^3 e^{-m}/6`,
    tex`P[N \ge 2] = 1 - (1 + m) e^{-m}`,
    tex`\int_1^\infty x dN(x) = m - m e^{-m}`,
    tex`P[M \le 2.5] = 3/4`,
    tex`P[M = 0] = 0`,
  ])('proves %s', async (claim) => {
    expect(await verdicts(NAMED, claim)).toEqual(['holds exact']);
  });

  it('does not differentiate under the integral sign where that moves a jump', async () => {
    const step = tex`\begin{cases} 1 & x \le a \\ 0 & \text{otherwise} \end{cases}`;
    const [verdict] = await verdicts(NAMED, tex`\frac{d}{da} \int_0^\infty ${step} dX(x) = 0`);
    expect(verdict).not.toMatch(/holds/);
  });

  it('inverts a rational transform', async () => {
    const sheet = tex`given $\rho = \lambda/\mu < 1$
      given $W^*(s) = \frac{(1 - \rho)(\mu + s)}{\mu - \lambda + s}$
      assume $t \ge 0$`;
    expect(
      await verdicts(sheet, tex`P[W > t] = \rho e^{-(\mu - \lambda)t}`, tex`P[W = 0] = 1 - \rho`),
    ).toEqual(['holds exact', 'holds exact']);
  });
});

describe('ordinary integrals', () => {
  it.each([
    tex`\int_0^\infty x^3 e^{-ax} dx = 6/a^4`,
    tex`\int_{-\infty}^0 x e^{ax} dx = -1/a^2`,
    tex`\int_b^a x^2 dx = (a^3 - b^3)/3`,
    tex`\int_0^1 2^x dx = 1/\ln 2`,
    tex`\int_1^\infty \frac{dx}{x(x + 1)} = \ln 2`,
    tex`\int_0^\infty \frac{dx}{(x + a)^3} = \frac{1}{2a^2}`,
    tex`\int_0^1 \frac{x^2}{x + 1} dx = \ln 2 - 1/2`,
    tex`\int_0^\infty x^a e^{-bx} dx = \Gamma(a + 1)/b^{a + 1}`,
    tex`\int_{-\infty}^\infty x^4 e^{-x^2/2a^2} dx = 3a^5 \sqrt{2\pi}`,
    tex`\int_{-\infty}^0 \operatorname{normalCdf}(x) dx = 1/\sqrt{2\pi}`,
    tex`\int_0^4 x \sqrt{1 + 2x} dx = 298/15`,
    tex`\int_0^\infty x (1 + x)^{-a-2} dx = \frac{1}{a(a + 1)}`,
    tex`\int_0^3 |x - 1| dx = 5/2`,
    tex`\int_0^a e^{x^3} dx + \int_a^b e^{u^3} du = \int_0^b e^{x^3} dx`,
  ])('proves %s', async (claim) => {
    expect(await verdicts(GENERAL, claim)).toEqual(['holds exact']);
  });

  it('gives the number of one without a closed form', async () => {
    // Σ 1/(n! (3n + 1))
    expect((await resultOf('', tex`\int_0^1 e^{x^3} dx`)).value).toBeCloseTo(1.34190441797742, 11);
  });

  it('gives the moments and probabilities of the M/M/1 retrial queue', async () => {
    const sheet = tex`pgf $Q(z)$ of $N$
      given $Q(z) = \exp(-\frac{\lambda}{\theta}\int_z^1\frac{\rho}{1-\rho u}du)$
      assume $\rho < 1$`;
    const claims = [
      tex`E[N] = \frac{\lambda\rho}{\theta(1 - \rho)}`,
      tex`P[N = 1] = \frac{\lambda\rho}{\theta} (1 - \rho)^{\lambda/\theta}`,
      tex`Q(z) = \left(\frac{1 - \rho}{1 - \rho z}\right)^{\lambda/\theta}`,
    ];
    expect(await verdicts(sheet, ...claims)).toEqual(claims.map(() => 'holds exact'));
  });

  it('gives the mean of the M/G/1 retrial queue from a ratio of integrals', async () => {
    const sheet = tex`${GENERAL}
      pgf $Q(z)$ of $N$
      given $\rho = \lambda E[S] < 1$
      given $F(z) = \exp(\frac{\lambda}{\theta} \int_0^z \frac{1 - S^*(\lambda - \lambda u)}{S^*(\lambda - \lambda u) - u} du)$
      given $Q(z) = F(z)/F(1)$`;
    expect(await verdicts(sheet, tex`E[N] = \frac{\lambda\rho}{\theta(1 - \rho)}`)).toEqual(['holds exact']);
  });
});

describe('an integral that diverges', () => {
  it.each([
    tex`\int_0^\infty e^{ax} dx`,
    tex`\int_0^\infty x dx`,
    tex`\int_0^2 \frac{dx}{(x - 1)^2}`,
    tex`\int_{-1}^1 \frac{dx}{x}`,
    tex`\int_0^1 \frac{dx}{x}`,
    tex`\int_1^\infty \frac{dx}{x + a}`,
    tex`\int_0^\infty e^{\mu x} dX(x)`,
    tex`\int_0^\infty e^{2\mu x} dK(x)`,
    tex`\int_0^\infty P[X \le x] dx`,
    tex`\int_0^\infty P[S \le x] dx`,
    tex`\int_0^\infty \operatorname{normalCdf}(x) dx`,
    tex`\int_0^\infty 3^x dM(x)`,
    tex`\int_0^1 \frac{dx}{e^x - 2}`,
    tex`\int_0^1 \frac{dx}{1 - e^{-x}} / \int_0^1 \frac{dx}{1 - e^{-x}}`,
    tex`\int_0^\infty e^{x^2} dx`,
    tex`\int_0^1 x^{-3/2} dx`,
    tex`\int_1^\infty x^{-1/2} dx`,
  ])('gives nothing for %s', async (quantity) => {
    await expect(resultOf(NAMED, quantity)).rejects.toThrow(/not finite|converge|accura|beyond the range/);
  });

  it('is not presumed to converge where the parameters decide', async () => {
    const claim = tex`\int_0^\infty e^{(a - \mu)x} dx = \frac{1}{\mu - a}`;
    expect(await verdicts(NAMED, claim)).not.toEqual(['holds exact']);
    expect(await verdicts(`${NAMED}\nassume $a < \\mu$`, claim)).toEqual(['holds exact']);
  });
});
