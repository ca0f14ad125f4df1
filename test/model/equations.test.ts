import { describe, expect, it } from 'vitest';
import { check, derive } from '../../src/api/index.js';

const verdicts = async (sheet) =>
  (await check(sheet)).claims.map(({ verdict, method }) => `${verdict} ${method}`);
const proved = (count) => Array(count).fill('holds exact');

// The claims are the textbook results, as in Falin and Templeton, Takagi (1991), and Bruneel and Kim.
describe('functional and differential equations', () => {
  const retrial = String.raw`
    given $\rho = \lambda/\mu$
    solve $p_0(z)$ at 1 from $\lambda p_0(z) + \theta z p_0'(z) = \mu p_1(z)$
    solve $p_1(z)$ at 1 from $(\lambda + \mu - \lambda z) p_1(z) = \lambda p_0(z) + \theta p_0'(z)$
    pgf $P(z)$ of $N$
    given $P(z) = p_0(z) + p_1(z)$`;

  it('normalises the partial PGFs of a retrial queue by their sum', async () => {
    const claims = String.raw`
      claim $p_1(1) = \rho$
      claim $E[N] = \frac{\rho(\lambda+\theta\rho)}{\theta(1-\rho)}$`;
    expect(await verdicts(retrial + claims)).toEqual(proved(2));
  });

  it('still checks a second transform that is built from them', async () => {
    const second = String.raw`
      pgf $Q(z)$ of $M$
      given $Q(z) = P(z) + z p_1(z)$
      claim $p_1(1) = \rho$`;
    expect(await verdicts(retrial + second)).toEqual(['fails exact', 'holds exact']);
  });

  it('does not guess the scale of partial PGFs that nothing normalises', async () => {
    const alone = retrial.split('\n').slice(0, -2).join('\n');
    await expect(derive(alone, ['p_1(1)'])).rejects.toThrow(/many solutions/);
  });

  it('solves the M/G/1 retrial queue', async () => {
    const sheet = String.raw`
      lst $\beta(s)$ of $B$ moments $\beta_k$
      given $\rho = \lambda \beta_1$
      given $k(z) = \beta(\lambda - \lambda z)$
      solve $P_0(z)$ at 1 from $\mu [k(z) - z] \frac{dP_0}{dz} = \lambda [1 - k(z)] P_0(z)$
      pgf $P(z)$ of $N$
      given $P(z) = \frac{1 - z}{k(z) - z} P_0(z)$
      claim $E[N] = \frac{\lambda^2}{1-\rho}\left(\frac{\beta_1}{\mu} + \frac{\beta_2}{2}\right)$`;
    expect(await verdicts(sheet)).toEqual(proved(1));
  });

  it('solves the gated vacation queue', async () => {
    const sheet = String.raw`
      lst $B^*(s)$ of $B$ moments $b$, $b^{(k)}$
      pgf $Q(z)$ of $L$
      given $\rho = \lambda b$
      given $Q(z) = Q[B^*(\lambda - \lambda z)] V^*(\lambda - \lambda z)$
      given $W^*(s) = \frac{Q(B^*(s)) - Q(1 - s/\lambda)}{(E[V] + b E[L]) (s - \lambda + \lambda B^*(s))}$
      claim $E[W] = \frac{\lambda b^{(2)}}{2(1-\rho)} + \frac{E[V^2]}{2E[V]} + \frac{\rho E[V]}{1-\rho}$`;
    expect(await verdicts(sheet)).toEqual(proved(1));
  });

  it('expands the joint queue-length PGF of a priority queue', async () => {
    const sheet = String.raw`
      pgf $A(z_1,z_2)$ of $a_1$, $a_2$
      pgf $U(z_1,z_2)$ of $u_1$, $u_2$
      pgf $Y(z)$ of $y$
      given $\lambda_T = E[a_1] + E[a_2]$
      given $Y(z) = A(Y(z), z)$
      given $U(z_1,z_2) = (1-\lambda_T) \frac{A(z_1,z_2)(z_2-1)(z_1-Y(z_2))}{(z_2-Y(z_2))(z_1-A(z_1,z_2))}$
      claim $E[u_1] = \frac{E[a_1]}{2} + \frac{Var[a_1]}{2(1-E[a_1])}$
      claim $E[u_1] + E[u_2] = \frac{\lambda_T}{2} + \frac{Var[a_1] + Var[a_2] + 2 Cov[a_1,a_2]}{2(1-\lambda_T)}$`;
    expect(await verdicts(sheet)).toEqual(proved(2));
  });

  it('solves the joint queue-length PGFs of gated polling', async () => {
    const sheet = String.raw`
      index $i$ in 1..N cyclic
      sweep $N$ in 2..3
      pgf $F_i(z_1,\dots,z_N)$ of $X_{i,1}, \dots, X_{i,N}$
      given $F_{i+1}(z_1,\dots,z_N) = R_i^*[\sum_{j=1}^N \lambda_j(1-z_j)]
        F_i(z_1,\dots,z_{i-1}, B_i^*[\sum_{j=1}^N \lambda_j(1-z_j)], z_{i+1},\dots,z_N)$
      claim $E[X_{i,i}] = \frac{\lambda_i \sum_{j=1}^N E[R_j]}{1 - \sum_{j=1}^N \lambda_j E[B_j]}$`;
    expect(await verdicts(sheet)).toEqual(proved(1));
  });

  it('finds a boundary value that the equation refers to', async () => {
    const sheet = String.raw`
      pgf $A(z)$ of $a$
      pgf $U(z)$ of $u$
      given $U(z) = A(z) \left[U(0) + \frac{U(z) - U(0)}{z}\right]$
      claim $U(0) = 1 - E[a]$
      claim $E[u] = E[a] + \frac{A''(1)}{2(1-A'(1))}$`;
    expect(await verdicts(sheet)).toEqual(proved(2));
  });

  it('finds a boundary value of a partial PGF', async () => {
    const breakdowns = String.raw`
      solve $G_0(z)$ at 1 from $(\lambda(1-z) + \eta) G_0(z) = \xi G_1(z)$
      solve $G_1(z)$ at 1 from $(\lambda(1-z) + \xi) G_1(z) + \mu(1-1/z)(G_1(z) - G_1(0)) = \eta G_0(z)$
      pgf $G(z)$ of $N$
      given $G(z) = G_0(z) + G_1(z)$
      claim $G_1(0) = \frac{\eta}{\xi+\eta} - \frac{\lambda}{\mu}$`;
    expect(await verdicts(breakdowns)).toEqual(proved(1));
  });

  it('expresses moments in a boundary value that the series does not fix', async () => {
    const singleVacation = String.raw`
      pgf $Q(z)$ of $L$
      given $Q(z) = Q[B^*(\lambda - \lambda z)] V^*(\lambda - \lambda z) + Q[B^*(\lambda)] V^*(\lambda) (z - 1)$
      claim $E[L] = \frac{\lambda E[V] + Q(B^*(\lambda))V^*(\lambda)}{1 - \lambda E[B]}$`;
    expect(await verdicts(singleVacation)).toEqual(proved(1));
  });
});

describe('unknown constants', () => {
  const withUnknown = (body) => `pgf $P(z)$ of $N$\nunknown $C$\ngiven $P(z) = ${body}$\n`;

  it('finds one in a denominator', async () => {
    const finite = withUnknown(String.raw`\frac{1}{C}\sum_{n=0}^{3} (\rho z)^n`);
    expect(await verdicts(finite + String.raw`claim $C = \frac{1-\rho^4}{1-\rho}$`)).toEqual(proved(1));
    const shifted = withUnknown(String.raw`\frac{1}{(1+C)(1-\rho z)}`);
    expect(await verdicts(shifted + String.raw`claim $C = \frac{\rho}{1-\rho}$`)).toEqual(proved(1));
  });

  it('does not choose between two values', async () => {
    const { results, problems } = await derive(withUnknown(String.raw`\frac{2z}{C^2+C}`), ['C']);
    expect(results).toEqual([]);
    expect(problems.map(({ message }) => message)).toEqual([expect.stringContaining('not linear')]);
  });

  const bulk = String.raw`
    pgf $P(z)$ of $N$
    pgf $K(z)$ of $A$
    unknown $p_0$, $p_1$
    given $P(z) = \frac{K(z)[p_0(z^2-1) + p_1(z^2 - z)]}{z^2 - K(z)}$`;

  it('uses a root that the sheet names, for bulk service with general arrivals', async () => {
    const rest = String.raw`
      solve $z_1$ in -1..0 from $z_1^2 = K(z_1)$
      claim $E[N] = E[A] + \frac{K''(1) - 2}{2(2-E[A])} + \frac{1}{1-z_1}$`;
    expect(await verdicts(bulk + rest)).toEqual(proved(1));
  });

  it('finds the root itself when the arrivals are given', async () => {
    // With K(z) = 1/(2 − z) the root is (1 − √5)/2, and E[N] = 1 + 1/(1 − z₁).
    const { results } = await derive(bulk, ['E[N]'], { given: ['A ~ geometric(mean=1, min=0)'] });
    expect(results[0].value).toBeCloseTo((1 + Math.sqrt(5)) / 2, 10);
  });

  it('says when the conditions are too few', async () => {
    const sheet = 'pgf $P(z)$ of $N$\nunknown $a$, $b$\ngiven $P(z) = a + bz$';
    await expect(derive(sheet, ['a'])).rejects.toThrow(/do not fix a, b/);
  });
});

it('compares the solution of an equation with a formula beyond the orders of their series', async () => {
  // The M/M/1 retrial queue's equation, whose solution is 1/(2 − z).
  const sheet = String.raw`pgf $Q(z)$ of $M$
    given $K(z) = \frac{1}{1+(1-z)/2}$
    solve $Q(z)$ at 1 from $(K(z)-z)Q'(z) = (1-K(z))Q(z)$
    claim $Q(z) = \frac{1}{2-z}$
    claim $Q(z) = \frac{1}{2-z} + (z-1)^7$`;
  expect((await check(sheet)).claims.map(({ verdict }) => verdict)).toEqual(['holds', 'fails']);
  const { results } = await derive(sheet, ['Q(z)'], { given: ['z = 1/3'] });
  expect(results[0].value).toBeCloseTo(3 / 5, 9);
});
