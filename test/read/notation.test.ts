import { describe, expect, test } from 'vitest';
import { textOf } from '../../src/expr/span.js';
import { nodesOf } from '../../src/expr/walk.js';
import { toLatex } from '../../src/write/latex.js';
import { toText } from '../../src/write/text.js';
import { errorsOf, formulasOf, latexAsText, quantity, sheetOf, tex } from './support.js';

const READINGS = {
  arithmetic: [
    [tex`\frac12\frac\rho{1-\rho}+{\lambda b\over 2}`, '1/2*rho/(1 - rho) + lambda*b/2'],
    [tex`\frac{\lambda(1-z)}{\mu(1-\rho)}`, 'lambda*(1 - z)/(mu*(1 - rho))'],
    [tex`x/\theta E(S)`, 'x/(theta*E[S])'],
    [tex`a/b\cdot c`, 'a/b*c'],
    [tex`x^23`, 'x^2*3'],
    [tex`10\,000 + .5`, '10000 + 0.5'],
    [tex`\bigl(1+\thinspace x\bigr)\displaystyle\textcolor{red}{a}{\color{blue} b}.`, '(1 + x)*a*b'],
    [tex`\left[ a \right. \\ \left. + b \right] c`, '(a + b)*c'],
    [tex`2|y-1|^2 + (n-1)! + \binom nk`, '2*abs(y - 1)^2 + factorial(n - 1) + binomial(n, k)'],
    [tex`e^{-sx} + \exp\{-x\} + \ln 2x + \sqrt[3]{x}`, 'exp(-s*x) + exp(-x) + log(2*x) + x^(1/3)'],
    [tex`\begin{cases} 1 & \text{if } p=1,\\ 2 & \text{otherwise}.\end{cases}`, 'piecewise(1, p = 1, 2)'],
  ],
  names: [
    [tex`\rho_{p-1}^+ b_{g,p}^{+(2)}`, 'rho_(p-1)__plus*b_g_p__plus_2'],
    [tex`g^{(2)} + g^2 + (g^{(2)})^2`, 'g__2 + g^2 + g__2^2'],
    [tex`\Pi + \pi_0 + \pi + \mu' + \ell`, 'Pi + pi_0 + pi + mu__prime + ell'],
    [tex`Y_{\text{gated}} + W_{VF} + p_{GN-1} + P_{00p}`, 'Y_gated + W_VF + p_GN_minus_1 + P_0_0_p'],
    [tex`X^{FB}`, 'X^(F*B)'],
    [
      tex`E[Y]_{\text{gated}} + \text{Prob}[L_p] + F_z(\text{DE})`,
      'E_of_Y_for_gated + Prob_of_L_p + F_z_of_DE',
    ],
    ['λ²E[B²]/(2(1−ρ)) + g⁽²⁾ +\u00a0b₂𝜆µ', 'lambda^2*E[B^2]/(2*(1 - rho)) + g__2 + b_2*lambda*mu'],
  ],
  transforms: [
    [tex`B_{\mathrm{eff}}^{*}(s) + \hat S^*(\theta)`, 'B_eff__star(s) + Shat__star(theta)'],
    [tex`\tilde S(s) + \tilde{Q(s)} + \widetilde{W_q}(s)`, 'Stilde(s) + Qtilde(s) + Wtilde_q(s)'],
    [tex`\bar S_1(s)\beta(s+r)V^*[\lambda(1-z)]G\{z\}`, 'Sbar_1(s)*beta(s + r)*V__star(lambda*(1 - z))*G(z)'],
    ['V∗(s)', 'V__star(s)'],
  ],
  moments: [
    [tex`\mathbb E[S] + \mathrm E[X] + \mathsf{E}(X) + \mathbf{E}\{X\}`, 'E[S] + E[X] + E[X] + E[X]'],
    [tex`\mathbb{E} S_{1}^{2} + \E{B^2} + \overline{X^2} + \bar X`, 'E[S_1^2] + E[B^2] + E[X^2] + E[X]'],
    [
      tex`\operatorname{E}_{}\bigl[W\bigr] + \operatorname{\mathbb{V}ar}(W) + \mathbb{V}[W]`,
      'E[W] + Var[W] + Var[W]',
    ],
    [tex`E[X]^2 + E^2[X] + \lambda EB^2`, 'E[X]^2 + E[X]^2 + lambda*E[B^2]'],
    [tex`E[X(X-1)] + \operatorname{var}(X) + Var[X]`, 'E[X*(X - 1)] + Var[X] + Var[X]'],
    [tex`P[S>z] + \Pr\{W\le t\} + P(1-\rho)`, 'P[S > z] + P[W <= t] + P*(1 - rho)'],
  ],
  calculus: [
    [tex`G^\prime(1) + W^{\prime\prime}(0) + G^{(2)}(1) + G^2(z)`, "G'(1) + W''(0) + G''(1) + G(z)^2"],
    [tex`{B^*}''(s) + B^{*\prime}(0) + (B^*)'(0)`, "B__star''(s) + B__star'(0) + B__star'(0)"],
    [tex`W^{*'}(0) + G^{''}(1) + [G(z)]_{z=1}`, "W__star'(0) + G''(1) + at(G(z), z, 1)"],
    [tex`\frac{d}{dz}G(z)|_{z=1}`, 'at(diff(G(z), z), z, 1)'],
    [tex`\left.\frac{d^2 W(s)}{ds^2}\right|_{s=0}`, 'at(diff(W(s), s, 2), s, 0)'],
    [tex`dG(z)/dz + \lim_{z\to1^-}G(z)`, 'diff(G(z), z) + limit(G(z), z, before(1))'],
    [tex`\frac{\partial}{\partial x} I(z,x) \mid_{z=x=1}`, 'at(diff(I(z, x), x), z, 1, x, 1)'],
    [tex`\int_z^1\frac{\rho}{1-\rho u}du`, 'integral(rho/(1 - rho*u), u, z, 1)'],
    [tex`\int_0^{y-0} dQ(x)[1-W(s)]`, 'integral(1, x, 0, before(y), Q)*(1 - W(s))'],
    [tex`\int_0^\infty \frac{x dS(x)}{E[S]}\cdot e^{-x}`, 'integral(x/E[S]*exp(-x), x, 0, inf, S)'],
    [tex`\int_0^\infty\int_z^{x} g(x,y)dy dx`, 'integral(integral(g(x, y), y, z, x), x, 0, inf)'],
  ],
  sums: [
    [tex`\sum_{k=p}^P \lambda_k b_k^{(2)} + c`, 'sum(lambda_k*b_k__2, k, p, P) + c'],
    [tex`\sum_p\rho_p + \sum_{k\ge0}z^k`, 'sum(rho_p, p, 1, P) + sum(z^k, k, 0, inf)'],
    [tex`\prod_{j=1}^n a_j/\prod_{j=1}^n b_j`, 'product(a_j, j, 1, n)/product(b_j, j, 1, n)'],
    [tex`\prod_{j\ne p} a_j`, 'product(piecewise(a_j, j != p, 1), j, 1, P)'],
    [tex`\sum_{i=1}^2\sum_{j=1}^2 a_{ij} - a_{12}`, 'sum(sum(a_i_j, j, 1, 2), i, 1, 2) - a_1_2'],
    [tex`x_1+x_2+\dots+x_n`, 'sum(x_i, i, 1, n)'],
    [tex`z+\cdots+z^{n}`, 'sum(z^i, i, 1, n)'],
    [tex`F(0, s_1+a, s_2+a, \dots, s_{P-1}+a)`, 'F(0, spread(s_i + a, i, 1, P - 1))'],
  ],
};

describe.each(Object.entries(READINGS))('%s', (_, rows) => {
  test.each(rows)('%s', async (latex, text) => {
    expect(await latexAsText(latex)).toBe(text);
    expect(toText((await quantity(text)).expr)).toBe(text);
    expect(await latexAsText(toLatex((await quantity(`$${latex}$`)).expr))).toBe(text);
  });
});

test.each([
  ['1/2x', '1/2*x'],
  ['a/2x', 'a/(2*x)'],
  ['x**2 + lambda(1-z)', 'x^2 + lambda*(1 - z)'],
  ['λ*b₂/(1−ρ)²', 'lambda*b_2/(1 - rho)^2'],
  ['E[Y]_gated + Prob[H]', 'E_of_Y_for_gated + Prob_of_H'],
  ['in*to*mod*end', 'in*to*mod*end'],
  ['0.1000000000000000000001', '0.1000000000000000000001'],
])('plain text %s', async (typed, text) => {
  expect(toText((await quantity(typed)).expr)).toBe(text);
});

test('a name that the sheet defines wins, wherever the definition stands', async () => {
  const definitions = ['GN(z) = z', 'X^{FB}(z) = z', 'e = 2', tex`\pi = 3`, 'c_B^2 = 1', 'b_g = 1'];
  const more = definitions.map((it) => `given $${it}$`).join('\n');
  expect(await latexAsText(tex`GN(2) + \mathrm{GN}[3] + X^{FB}(1) + e^2 + c_B^2`, more)).toBe(
    'GN(2) + GN(3) + X__FB(1) + e^2 + c_B__pow2',
  );
  const { expr } = await quantity(tex`$\pi b_g b_p$`, more);
  expect(expr.factors.map(({ name }) => name.stem)).toEqual(['pi', 'b_g', 'b_#']);
});

test.each([
  [tex`\begin{multline} y = a + \\ + b = \\ = c \end{multline} \qquad (3.3)`, ['y = a + b = c']],
  [tex`y &= a \nonumber \\[2pt] &\quad - b \label{x} \tag{1} \\ x &= c.`, ['y = a - b', 'x = c']],
  [tex`y := a; \quad x \triangleq b \quad\text{and}\quad z \equiv c`, ['y = a', 'x = b', 'z = c']],
  [
    tex`y &= a && \text{for one model,} \\ x &= b && \text{by (3)} \\ &= c \\ x &< 1`,
    ['y = a', 'x = b = c', 'x < 1'],
  ],
  [tex`y &= a && \text{Little's law} \\ &= b && \text{independence} \\ &\quad + c`, ['y = a = b + c']],
  [tex`y_p = a, \quad p = 2,\dots,P`, ['y_p = a; for 2 <= p <= P']],
  [tex`y_p = a \quad (p \ge 2)`, ['y_p = a; for p >= 2']],
  [tex`\rho = \lambda E[S] < 1`, ['rho = lambda*E[S] < 1']],
])('the display %s', async (latex, formulas) => {
  expect(formulasOf(await sheetOf(`index p in 1..P\nclaim $${latex}$`))).toEqual(formulas);
});

test.each([
  [tex`y = x/\theta E(S)`, /\\theta E\(S\) is read as the denominator/],
  [tex`y = V^*(s)`, /V\^\* is not declared, and is taken as the LST of V/],
  [tex`y = H(z)`, /H\(z\) is read as a product/],
  [tex`y = a, \quad |z| \le 1`, /\|z\| \\le 1 is not part of the formula/],
])('a note says how %s is read', async (latex, message) => {
  expect((await sheetOf(`claim $${latex}$`)).notes.map((note) => note.message)).toEqual([
    expect.stringMatching(message),
  ]);
});

test('every node knows its text', async () => {
  const { expr } = await quantity(tex`$\frac{\lambda E[B^{2}]}{2(1−ρ)} - g_p^{(2)}\left[x\right]^3$`);
  expect(
    nodesOf(expr)
      .slice(1)
      .map(({ span }) => textOf(span)),
  ).toEqual([
    tex`\frac{\lambda E[B^{2}]}{2(1−ρ)}`,
    tex`\lambda E[B^{2}]`,
    tex`\lambda`,
    'E[B^{2}]',
    'B^{2}',
    'B',
    '{2}',
    '2(1−ρ)',
    '2',
    '(1−ρ)',
    '1',
    '−ρ',
    'ρ',
    tex`- g_p^{(2)}\left[x\right]^3`,
    tex`g_p^{(2)}\left[x\right]^3`,
    'g_p^{(2)}',
    'p',
    '2',
    tex`\left[x\right]^3`,
    tex`\left[x\right]`,
    '3',
  ]);
});

test.each([
  [tex`$(1-\rho)(1-z$`, 17, '(', /never closed/],
  [tex`$\frac{a}{b$`, 17, '{', /never closed/],
  [tex`$[a+b)$`, 9, '[', /closed by \)/],
  [tex`$a \foo b$`, 11, tex`\foo`, /not known/],
  [tex`$a + $`, 11, '+', /stops short/],
  [tex`\$\{a+b}^2$`.replaceAll('\\', ''), 9, '{a+b}^2', /use brackets/],
  [tex`$x_1+x_3+\dots+x_n$`, 16, tex`+\dots`, /pattern/],
  [tex`$\int_0^1 x$`, 9, tex`\int_0^1`, /no differential/],
  [tex`$\sum a_k$`, 9, tex`\sum`, /both its limits/],
  [tex`$\arctan x$`, 9, tex`\arctan`, /not known/],
  [tex`$e^-s$`, 9, 'e^-s', /in braces/],
  [tex`$\max_i x_i$`, 9, tex`\max_i`, /subscript/],
  ['(1-z', 8, '(', /never closed/],
  ['a + * b', 12, '*', /cannot be read/],
  ['B^*(s)', 10, '*', /between dollars/],
])('%s is refused at its place', async (typed, column, marked, message) => {
  expect(await errorsOf(sheetOf(`derive ${typed}`))).toMatchObject([
    { line: 1, column, marked, message: expect.stringMatching(message) },
  ]);
});

test.each([
  ['braces', `$${'{'.repeat(5000)}x${'}'.repeat(5000)}$`, /limit of 200/],
  ['brackets', `$${'('.repeat(201)}x${')'.repeat(201)}$`, /limit of 200/],
  ['plain brackets', `${'('.repeat(201)}x${')'.repeat(201)}`, /limit of 200/],
  ['plain powers', `${'x^'.repeat(5000)}x`, /limit of 200/],
  ['slashes', `$${'x/'.repeat(5000)}x$`, /limit of 200/],
  ['signs', `$${'-'.repeat(5000)}x$`, /limit of 200/],
  ['a macro that calls itself', tex`$\def\a{x\a}\a$`, /100,000 macro expansions/],
  ['a macro that doubles its argument', tex`$\def\a#1{\a{#1#1}}\a x$`, /100,000 macro expansions/],
])('the limit on %s', async (_, typed, message) => {
  expect(await errorsOf(sheetOf(`derive ${typed}`))).toMatchObject([
    { name: 'InputLimit', message: expect.stringMatching(message) },
  ]);
});

test('the limits leave room for 200 brackets and a sum of 10,000 terms', async () => {
  expect(await latexAsText(`${'('.repeat(200)}x${')'.repeat(200)}`)).toBe('x');
  expect((await quantity(`${'x + '.repeat(9999)}x`)).expr.terms).toHaveLength(10_000);
});
