import { describe, expect, it } from 'vitest';
import { derive } from '../../src/index.js';
import { claimsOf, verdictsOf } from '../support.js';

const tex = String.raw;
const verdicts = (model, ...claims) =>
  verdictsOf([model, ...claims.map((claim) => `claim ${claim}`)].join('\n'));

describe('the probability of an interval', () => {
  it('is 0 where the bounds are the wrong way round, or leave nothing between them', async () => {
    const asked = ['P[2 < N <= 1]', 'P[1 < N < 1]', 'P[1 <= N <= 1]', 'P[2 >= N > 0]', 'P[0 > N > 2]'];
    const { results } = await derive('given N ~ binomial(n=2, p=1/2)', asked);
    expect(results.map(({ exact }) => exact)).toEqual(['0', '0', '1/2', '3/4', '0']);
  });

  it('is a difference only where they are in order', async () => {
    const claim = tex`$P[y < S \le 1] = P[S \le 1] - P[S \le y]$`;
    const model = tex`lst $S^*(s)$ of $S$`;
    expect(await verdicts(model, tex`${claim} for $y < 1$`, tex`${claim} for $y > 1$`)).toEqual([
      'holds',
      'fails',
    ]);
  });
});

it('a proof for all sizes does not pass over a size at which the sum is empty', async () => {
  const [wrong, right] = await claimsOf(tex`index $i$ in 1..N
    claim $\sum_{k=1}^{N-1} \frac{1}{N-1} = 1$
    claim $\sum_{k=1}^{N} \frac{1}{N} = 1$`);
  expect(wrong).toMatchObject({ verdict: 'fails', witness: { values: { N: '1' } } });
  expect(right).toMatchObject({ verdict: 'holds', scope: 'all N' });
});

it('a parameter that an equation ties to others is still positive', async () => {
  const model = 'given m = a + 2*b\nassume a + b = 1';
  expect(await verdicts(model, 'm >= 1', 'b > 0', 'm >= 3/2')).toEqual(['holds', 'holds', 'fails']);
});

describe('a transform is not used where it diverges', () => {
  it('for a witness', async () => {
    const model = tex`lst $B^*(s)$ of $B$
      given U ~ exponential(rate=m)`;
    expect(await verdicts(model, tex`$B^*(s) \ge 1$ for $s < 0$`, '$E[e^U] > 0$')).not.toContain('fails');
  });

  it('or for a proof, without saying so', async () => {
    const [claim] = await claimsOf('given U ~ exponential(rate=m)\nclaim $E[e^U] = m/(m-1)$');
    expect(claim).toMatchObject({ verdict: 'holds', scope: expect.stringContaining('finite') });
  });
});

it.each([
  ['a variable with an MGF that is negative', tex`mgf $K(t)$ of $Z$`, tex`$E[Z] \ge 0$`],
  ['a distribution that is skewed to the left', tex`lst $B^*(s)$ of $B$`, 'skewness[B] >= 0'],
  ['a Bernoulli count', 'pgf $A(z)$ of $A$\nassume E[A] < 1\nassume Var[A] > 0', 'E[A^2] > E[A]'],
  ['a parameter on its bound', 'assume x >= 1', 'x > 1'],
])('the samples include %s', async (_, model, claim) =>
  expect(await verdicts(model, claim)).toEqual(['fails']),
);

it('an erratum with a condition of its own is refused', () =>
  expect(claimsOf('claim @1 x < 1/2 for x < 1\nerratum @1 x < 1 for x < 5')).rejects.toThrow(
    /none of its own/,
  ));
