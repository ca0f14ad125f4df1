import { describe, expect, it } from 'vitest';
import { resultOf, verdicts } from '../integrals/support.js';

const tex = String.raw;

const GIM1 = tex`lst $A^*(s)$ of $A$
  assume $\mu E[A] > 1$
  solve $\delta$ in 0..1 from $\delta = A^*(\mu - \mu\delta)$`;

const LAMBERT = tex`solve $x$ in 0..inf from $b x e^x = a$`;

describe('a root in an interval', () => {
  it('is a symbol with its equation and its bounds', async () => {
    expect(
      await verdicts(
        GIM1,
        tex`A^*(\mu(1 - \delta))^2 = \delta^2`,
        tex`0 < \delta < 1`,
        tex`\delta = A^*(\mu)`,
      ),
    ).toEqual(['holds exact', 'holds exact', 'fails']);
  });

  it('is differentiated implicitly', async () => {
    const slope = tex`A^{*\prime}(\mu - \mu\delta)`;
    expect(
      await verdicts(GIM1, tex`\frac{d\delta}{d\mu} = \frac{(1 - \delta) ${slope}}{1 + \mu ${slope}}`),
    ).toEqual(['holds exact']);
    expect(await verdicts(LAMBERT, tex`\frac{d^2 x}{da^2} = -\frac{x^2 (x + 2)}{a^2 (1 + x)^3}`)).toEqual([
      'holds exact',
    ]);
  });

  it('is told apart from itself at other values of the parameters', async () => {
    expect(await verdicts(LAMBERT, tex`\left. x \right|_{a = 2} = \left. x \right|_{b = 2}`)).toEqual([
      'fails',
    ]);
    const { latex } = await resultOf(LAMBERT, tex`\left. x \right|_{a = 2} - x`);
    expect(await verdicts(LAMBERT, tex`${latex} = \left. x \right|_{a = 2} - x`, `${latex} = 0`)).toEqual([
      'holds exact',
      'fails',
    ]);
  });

  it.each([
    ['(x - 1)(x - 2) e^x = 0', /2 roots/],
    ['(x - 1)(x - 2)(x^2 + 1) = 0', /2 roots/],
    ['x = 7', /no root/],
    ['x^2 + 1 = 0', /no root/],
    ['x^2 - 4x + 2 = 0', /2 roots|several/],
  ])('is refused for %s', async (equation, message) => {
    const sheet = `solve $x$ in 0..5 from $${equation}$`;
    await expect(resultOf(sheet, 'x')).rejects.toThrow(message);
    await expect(resultOf(sheet, 'x^2 - 4x')).rejects.toThrow(message);
    await expect(resultOf(sheet, 'x^2')).rejects.toThrow(message);
  });
});

describe('a root in the unit circle', () => {
  it('is a symbol with its equation', async () => {
    const sheet = tex`lst $S^*(s)$ of $S$
      assume $\lambda E[S] < 2$
      solve $\gamma$ in disk from $\gamma^2 = S^*(\lambda - \lambda\gamma)$`;
    expect(await verdicts(sheet, tex`\gamma^4 = S^*(\lambda - \lambda\gamma)^2`, tex`\gamma > 0`)).toEqual([
      'holds exact',
      'fails',
    ]);
  });

  it('need not be real', async () => {
    const sheet = tex`assume $a < 1$
      solve $\gamma$ in disk from $\gamma^2 = -a$`;
    expect(await verdicts(sheet, tex`\gamma^2 \ge 0`)).toEqual(['fails']);
  });
});
