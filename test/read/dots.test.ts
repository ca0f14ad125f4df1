import { expect, test } from 'vitest';
import { verdicts } from '../model/integrals/support.js';
import { errorsOf, latexAsText, sheetOf, tex } from './support.js';

test.each([
  tex`1-a+a^2-\dots+a^4 = 1-a+a^2-a^3+a^4`,
  tex`1+z^2+\dots+z^6 = 1+z^2+z^4+z^6`,
  tex`x_1-x_2+\dots-x_6 = x_1-x_2+x_3-x_4+x_5-x_6`,
  tex`x_1-x_2-\dots-x_5 = x_1-x_2-x_3-x_4-x_5`,
  tex`1-z-z^2-\dots-z^4 = 1-z-z^2-z^3-z^4`,
  tex`a^4+\dots+a+1 = a^4+a^3+a^2+a+1`,
  tex`x-\frac{x^3}{3!}+\dots-\frac{x^7}{7!} = x-x^3/6+x^5/120-x^7/5040`,
  tex`p_0+p_2z^2+\dots+p_6z^6 = p_0+p_2z^2+p_4z^4+p_6z^6`,
  tex`1+e^{-2s}+\dots+e^{-6s} = 1+e^{-2s}+e^{-4s}+e^{-6s}`,
  tex`1+\frac13+\dots+\frac17 = 176/105`,
  tex`1+3+\dots+9 = 25`,
  tex`1+4+7+\dots+16 = 51`,
  tex`9 \cdot 7 \cdots 1 = 945`,
  tex`(1-q)(1-q^3)\cdots(1-q^7) = (1-q)(1-q^3)(1-q^5)(1-q^7)`,
  tex`a(a-1)\cdots(a-3) = a(a-1)(a-2)(a-3)`,
  tex`a(a+2)\cdots(a+6) = a(a+2)(a+4)(a+6)`,
])('%s', async (claim) => {
  expect(await verdicts('', claim)).toEqual(['holds exact']);
});

test.each([
  [tex`1+a+\dots+a^n`, 'sum(a^i, i, 0, n)'],
  [tex`a(a+1)\cdots(a+n-1)`, 'product(a + i, i, 0, n - 1)'],
  [tex`1-a+\dots+(-1)^n a^n`, 'sum((-1)^i*a^i, i, 0, n)'],
  [tex`1\cdot3\cdots(2n-1)`, 'product(2*i + 1, i, 0, n - 1)'],
  [tex`F(s_1,s_3,\dots,s_7)`, 'F(spread(s_(2*i+1), i, 0, 3))'],
  [tex`F(z_1,\dots,z_{p-1},z_{p+1},\dots,z_P)`, 'F(spread(z_i, i, 1, p - 1), spread(z_i, i, p + 1, P))'],
  [tex`x_1+\dots+x_P-x_p`, 'sum(x_i, i, 1, P) - x_p'],
])('%s is read as %s', async (latex, text) => {
  expect(await latexAsText(latex)).toBe(text);
});

test.each([
  tex`x_1-x_2+\dots+x_6`,
  tex`x_1-x_2+\dots-x_n`,
  tex`x_1-x_2+x_3+\dots+x_7`,
  tex`x_1-\dots+x_5`,
  tex`1+z^2+\dots+z^7`,
  tex`1+z^2+\dots+z^n`,
  tex`1-z^2-\dots-z^6`,
  tex`z^2+\dots+z^{2n}`,
  tex`z^{2n}+\dots+z^{3n}`,
  tex`x_1+\dots+x_5+x_7`,
  tex`x_1+y_1+x_2+\dots+x_n+y_n`,
  tex`1+2+4+\dots+16`,
  tex`2+4+\dots+16`,
  tex`1+4+\dots+25`,
  tex`1+\frac12+\frac14+\dots+\frac1{16}`,
  tex`x+\dots+5x`,
  tex`\mu\cdot2\mu\cdots n\mu`,
  tex`1\cdots2n`,
  tex`1/2\cdot1/3\cdots1/n`,
  tex`F(x_1,-x_2,x_3,\dots,x_7)`,
  tex`F(1,z^2,\dots,z^n)`,
])('%s is refused', async (latex) => {
  expect(await errorsOf(sheetOf(`derive $${latex}$`))).toMatchObject([
    { name: 'InputError', message: expect.stringMatching(/dots.*: /) },
  ]);
});

test('a note names the step and the signs', async () => {
  const { notes } = await sheetOf(tex`derive $1-z^2+\dots-z^6$`);
  expect(notes.map(({ message }) => message)).toEqual([
    'these dots are read as going on in steps of 2, with alternating signs',
  ]);
});
