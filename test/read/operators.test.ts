import { expect, test } from 'vitest';
import { verdicts } from '../model/integrals/support.js';
import { errorsOf, latexAsText, sheetOf, tex } from './support.js';

test.each([
  tex`\sum_{i,j=1}^2 ij = 9`,
  tex`\sum_{i,j,k=0}^1 (i+j+k) = 12`,
  tex`\sum_{\substack{i,j=1 \\ i \ne j}}^3 ij = 22`,
  tex`\sum_{1 \le i,j \le 3} ij = 36`,
  tex`\sum_{1 \le i < j \le 3} ij = 11`,
  tex`\sum_{0 < i \le j < 4} ij = 25`,
  tex`\sum_{1 \le i < j < k \le 4} ijk = 50`,
  tex`\prod_{1 \le i < j \le 3} (j-i) \cdot j / 2 = 18`,
  tex`[x^3]_{x=1}^{x=2} = 7`,
  tex`3\left. x^2 \right|_{x=0}^{1} = 3`,
  tex`2 - \left[x^2\right]_{x=a}^{b} = 2 - b^2 + a^2`,
  tex`2 \wedge 3 \wedge 5 = 2`,
  tex`(2 \vee 3) + 1 = 4`,
  '2 ∨ 3 = 3',
])('%s', async (claim) => {
  expect(await verdicts('', claim)).toEqual(['holds exact']);
});

test.each([
  [tex`E[B \wedge y]`, 'E[min(B, y)]'],
  [tex`\lambda t \vee (a-1)`, 'max(lambda*t, a - 1)'],
  [tex`\sum_{1\le i\le n,\ i\ne 2} i`, 'sum(piecewise(i, i != 2, 0), i, 1, n)'],
])('%s is read as %s', async (latex, text) => {
  expect(await latexAsText(latex)).toBe(text);
});

test.each([
  [tex`a \wedge b + c`, /how far/],
  [tex`c + a \wedge b`, /how far/],
  [tex`-a \wedge b`, /how far/],
  [tex`a \wedge b \vee c`, /how far/],
  [tex`\mathbb{E} B \wedge 1`, /how far/],
  [tex`\sum_{k=1}^3 k \wedge 2`, /how far/],
  [tex`P[X > 1 \wedge Y > 2]`, /"and"/],
  [tex`a \wedge b = c`, /"and"/],
  [tex`[f]_{x=1}^2`, /limit or a power/],
  [tex`[f]_{x=1}^{y=2}`, /one variable/],
  [tex`\sum_{1\le i<j\le 3}^4 i`, /two upper limits/],
])('%s is refused', async (latex, message) => {
  expect(await errorsOf(sheetOf(`claim $y = ${latex}$`))).toMatchObject([
    { message: expect.stringMatching(message) },
  ]);
});
