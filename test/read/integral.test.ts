import { expect, test } from 'vitest';
import { errorsOf, latexAsText, sheetOf, tex } from './support.js';

test.each([
  [tex`\int_0^\infty x \,dS(2x)`, 'S(2x)'],
  [tex`\int_y^\infty dS(x-y)`, 'S(x-y)'],
  [tex`\int_0^1 dS(x^2)`, 'S(x^2)'],
  [tex`\int_0^1 dS(x)^2`, 'S(x)^2'],
  [tex`\int_1^2 \frac{dS_1(x/2)}{x}`, 'S_1(x/2)'],
  [tex`\int_0^1 x \,dg(2x)`, 'g(2x)'],
])('the differential of %s is refused', async (latex, marked) => {
  expect(await errorsOf(sheetOf(`derive $${latex}$`))).toMatchObject([
    { marked, message: expect.stringMatching(/substitute/) },
  ]);
});

test.each([
  [tex`\int_0^1 dx (1-x)`, 'integral(1 - x, x, 0, 1)'],
  [tex`\int_0^1 x dx (1-a)`, 'integral(x, x, 0, 1)*(1 - a)'],
  [tex`\int_0^1 dx (1-a) x`, 'integral((1 - a)*x, x, 0, 1)'],
])('the bracket of %s is a factor', async (latex, text) => {
  expect(await latexAsText(latex)).toBe(text);
});
