import { describe, expect, it } from 'vitest';
import { exactValues, MG1, verdictsOf } from '../support.js';

const tex = String.raw;
const verdicts = (model, ...claims) =>
  verdictsOf([model, ...claims.map((claim) => `claim $${claim}$`)].join('\n'));

describe('an argument reaches the definitions that its function uses', () => {
  const buffer = tex`given $p_0 = 1/\sum_{k=0}^K \rho^k$
    given $B(K) = p_0 \rho^K$`;

  it('where it is a size', async () => {
    const claims = [tex`B(1) = \rho/(1+\rho)`, tex`B(K+1) = \rho B(K)`];
    expect(await verdicts(buffer, ...claims)).toEqual(['holds', 'fails']);
  });

  it('where that size has a value', async () => {
    const given = ['K = 5', 'rho = 1/2'];
    expect(await exactValues(buffer, ['B(1)', 'B(2)', 'p_0'], { given })).toEqual(['1/3', '1/7', '32/63']);
  });

  it('where the sheet gives that parameter a number', async () => {
    const model = tex`${MG1} given $w(\lambda) = E[W]$
      given B ~ exponential(rate=2)
      given lambda = 1`;
    // λ/(μ(μ − λ)), and its derivative 1/(μ − λ)².
    expect(await exactValues(model, ['w(1/2)', "w'(1)", 'E[W]'])).toEqual(['1/6', '1', '1/2']);
  });

  it('where it is an abbreviation', async () => {
    const model = 'given rho = lambda/mu\ngiven L = rho/(1 - rho)\ngiven f(rho) = L';
    expect(await verdicts(model, 'f(1/2) = 1', tex`f'(\rho) = 0`)).toEqual(['holds', 'fails']);
  });

  it('or else there is no verdict', async () => {
    const model = tex`lst $B^*(s)$ of $B$ moments $b$, $b_k$
      given $\rho = \lambda b$
      given $v(b) = \rho/(1-\rho)$
      ${buffer}`;
    expect(await verdicts(model, 'v(b/2) = v(b)', tex`\sum_{K=1}^2 p_0 = 2p_0`)).toEqual([
      'undecided',
      'undecided',
    ]);
  });
});

it('a size that is only an argument is not swept', async () => {
  const erlang = tex`given $B(c,a) = \frac{a^c/c!}{\sum_{k=0}^c a^k/k!}$`;
  expect(await verdicts(erlang, 'B(2,1) = 1/5')).toEqual(['holds']);
});

it('an unknown constant is not taken to be independent of the parameters', async () => {
  const model = tex`pgf $P(z)$ of $N$
    unknown $p_0$
    given $P(z) = \frac{p_0}{1 - \rho z}$
    given $f(\rho) = p_0$`;
  const claims = [
    tex`\frac{d p_0}{d\rho} = 0`,
    tex`p_0|_{\rho=0} = p_0`,
    'f(0) = p_0',
    tex`\int_0^1 p_0 d\rho = p_0`,
  ];
  expect(await verdicts(model, ...claims)).not.toContain('holds');
  expect(await verdicts(model, tex`P'(0) = \rho(1-\rho)`)).toEqual(['holds']);
});

it('infinity is no symbol in plain text', async () => {
  expect(await exactValues('', ['limit((t + 1)/(2*t), t, infinity)'])).toEqual(['1/2']);
});
