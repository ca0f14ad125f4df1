import { expect, test } from 'vitest';
import { claimsOf, MG1 } from '../support.js';

const r = String.raw;

// Each states a transform, and a moment as the literature has it.
test.each([
  [
    'M/G/1 queue length',
    r`${MG1}
    pgf $Q(z)$ of $N$
    given $Q(z) = \frac{(1-\rho)(1-z)B^*[\lambda(1-z)]}{B^*[\lambda(1-z)]-z}$
    claim $E[N] = \rho + \lambda E[W]$
    claim $Q(z) = W^*(\lambda-\lambda z) B^*(\lambda-\lambda z)$`,
  ],
  [
    'customers in a busy period',
    r`given $\rho = \lambda E[B]$
    pgf $F(z)$ of $N$
    given $F(z) = z B^*(\lambda-\lambda F(z))$
    claim $\operatorname{Var}[N] = \frac{\rho(1-\rho)+\lambda^2E[B^2]}{(1-\rho)^3}$`,
  ],
  [
    'moments given as a mean and a variance',
    r`${MG1}
    given $E[B] = 1/\mu$
    given $\operatorname{Var}[B] = \sigma^2$
    claim $E[W] = \frac{\rho^2+\lambda^2\sigma^2}{2\lambda(1-\rho)}$
    claim $\frac{d}{d\lambda} E[W] = \frac{E[B^2]}{2(1-\rho)^2}$`,
  ],
  [
    'a discrete-time buffer with a constant to be found',
    r`pgf $A(z)$ of $A$
    pgf $U(z)$ of $U$
    unknown $p_0$
    given $U(z) = p_0\frac{(z-1)A(z)}{z-A(z)}$
    claim $p_0 = 1-E[A]$
    claim $E[U] = E[A] + \frac{A''(1)}{2(1-E[A])}$`,
  ],
  [
    'GI/M/1',
    r`lst $\bar A(s)$ of $A$
    solve $\delta$ in 0..1 from $\delta = \bar A(\mu-\mu\delta)$
    given $W^*(s) = 1-\delta + \frac{\delta\mu(1-\delta)}{s+\mu(1-\delta)}$
    claim $E[W] = \frac{\bar A(\mu-\mu\delta)}{\mu(1-\delta)}$
    claim $\frac{d\delta}{d\mu} = \frac{(1-\delta)\bar A'(\mu-\mu\delta)}{1+\mu\bar A'(\mu-\mu\delta)}$
    case poisson
      given $A$ ~ exponential(rate=lambda)
      assume $\lambda < \mu$
      claim $\delta = \lambda/\mu$
    end`,
  ],
  [
    'service that restarts after a breakdown',
    r`given $C^*(s) = \frac{(s+\gamma) B^*(s+\gamma)}{s+\gamma B^*(s+\gamma)}$
    claim $E[C] = \frac{1}{\gamma}\left(\frac{1}{B^*(\gamma)} - 1\right)$`,
  ],
  [
    'PGFs typed as sums',
    r`assume $0 < r < 1$
    pgf $G(z)$ of $N$
    pgf $H(z)$ of $M$
    given $G(z) = \sum_{k=0}^{\infty} (1-r) r^k z^k$
    given $H(z) = \sum_{n=0}^{\infty} e^{-a}\frac{a^n}{n!} z^n$
    claim $\operatorname{Var}[N] = \frac{r}{(1-r)^2}$
    claim $E[M^3] = a^3+3a^2+a$`,
  ],
  [
    'a time and the arrivals in it',
    r`lst $F(s,t)$ of $T$, $N$
    given $F(s,t) = B^*(s+\lambda-\lambda e^{-t})$
    claim $\operatorname{Cov}[T,N] = \lambda \operatorname{Var}[B]$`,
  ],
  [
    "Cobham's priority waits",
    r`index $p$ in 1..P
    given $\sigma_p = \sum_{k=1}^p \lambda_k E[B_k]$
    given $w_0 = \sum_{k=1}^P \lambda_k E[B_k^2]/2$
    given $v_p = \frac{w_0}{(1-\sigma_{p-1})(1-\sigma_p)}$
    claim $\lambda_p E[B_p] v_p = \frac{w_0}{1-\sigma_p} - \frac{w_0}{1-\sigma_{p-1}}$`,
  ],
])('%s', async (_, sheet) => {
  const claims = await claimsOf(sheet);
  expect(claims.length).toBeGreaterThan(0);
  expect(claims.filter(({ verdict, method }) => verdict !== 'holds' || method !== 'exact')).toEqual([]);
});
