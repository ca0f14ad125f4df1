import katex from 'katex';
import { describe, expect, test } from 'vitest';
import { Rational } from '../../src/algebra/rational.js';
import { add, builtin, call, div, expectation, mul, neg, number, pow, sub } from '../../src/expr/build.js';
import { keyOf } from '../../src/expr/same.js';
import { chainToLatex, toLatex } from '../../src/write/latex.js';
import { chainToText, toText } from '../../src/write/text.js';
import { evaluate, lambda, named, randomFormulas, rho } from './formulas.js';
import { readBack } from './read-back.js';

const r = String.raw;
const [g, k, p, x, S] = ['g', 'k', 'p', 'x', 'S'].map((letter) => named(letter));
const idle = sub(number(1), rho);
const total = { kind: 'sum', index: k.name, from: p, to: named('P'), body: named('b_#', 'b_{#}', k) };

describe.each([
  [mul(number(3), pow(number(2), 2)), r`3\cdot 2^2`, '3*2^2'],
  [mul(number(2), number(Rational.of(1, 2))), r`2\cdot \frac{1}{2}`, '2*1/2'],
  [mul(lambda, number(-2)), r`\lambda(-2)`, 'lambda*(-2)'],
  [mul(lambda, idle), r`\lambda(1-\rho)`, 'lambda*(1 - rho)'],
  [mul(g, idle, call(g.name, x)), r`g \cdot (1-\rho)g(x)`, 'g*(1 - rho)*g(x)'],
  [pow(named('g__#', 'g^{(#)}', 2), 2), '(g^{(2)})^2', 'g__2^2'],
  [sub(expectation(pow(S, 2)), pow(expectation(S), 2)), 'E[S^2] - E[S]^2', 'E[S^2] - E[S]^2'],
  [mul(total, x), r`\left(\sum_{k=p}^P b_k\right)x`, 'sum(b_k, k, p, P)*x'],
  [mul(x, pow(idle, -2)), r`x(1-\rho)^{-2}`, 'x*1/(1 - rho)^2'],
  [sub(x, sub(g, neg(x))), 'x - (g-(-x))', 'x - (g - (-x))'],
  [pow(pow(x, 2), 3), '(x^2)^3', '(x^2)^3'],
  [div(x, div(g, x)), r`\frac{x}{\frac{g}{x}}`, 'x/(g/x)'],
  [add(named('e'), builtin('exp', x)), r`e + \exp(x)`, 'e + exp(x)'],
  [{ kind: 'number', value: Rational.of(1, 20), decimals: 3 }, '0.050', '0.050'],
])('example %#', (expr, latex, text) => {
  test(latex, () => expect(toLatex(expr)).toBe(latex));
  test(text, () => expect(toText(expr)).toBe(text));
});

test('a chain', () => {
  const chain = { members: [number(0), rho, number(1)], relations: ['<=', '!='] };
  expect([chainToLatex(chain), chainToText(chain)]).toEqual([r`0 \le \rho \ne 1`, '0 <= rho != 1']);
});

test('a sum of very many terms needs no deep stack', () => {
  const sum = { kind: 'add', terms: Array.from({ length: 200_000 }, () => x) };
  expect([toLatex(sum).length, toText(sum).length]).toEqual([799_997, 799_997]);
});

test('random formulas are accepted by KaTeX, and read back with their value', async () => {
  for (const expr of randomFormulas(400, 1)) {
    const [latex, text] = [toLatex(expr), toText(expr)];
    katex.renderToString(latex, { strict: 'error' });
    expect(text).toMatch(/^[ -~]+$/);
    expect(text).not.toMatch(/\^\(?-/);
    for (const printed of [`$${latex}$`, text])
      expect(evaluate(await readBack(printed)) / evaluate(expr), printed).toBeCloseTo(1, 7);
  }
}, 30_000);

const PREAMBLE = r`
index $p$ in 1..P
lst $B_p^*(s)$ of $B_p$ moments $b_p$, $b_p^{(k)}$
lst $S^*(s)$ of $S$
pgf $G(z)$ of $X$
lst $\Omega^*(s_1,\dots,s_P)$ of $Y_1, \dots, Y_P$`;

test.each([
  r`\rho_{p-1}^+ b_{g,p-1}^{+(2)} + (b_p^{(2)})^2`,
  r`G'(1) + G''(1) G^{(3)}(1)^2`,
  r`{S^*}'(\lambda) + {B_p^*}''(0) + {S^*}^{(3)}(\lambda)`,
  r`\left.\frac{d^2}{dz^2} G(z)\right|_{z=1} + \lim_{s \to 0} \frac{1-S^*(s)}{s}`,
  r`\frac{d}{dz}\left(z G(z) + 1\right)`,
  r`\left(\sum_{k=1}^{p-1} \lambda_k b_k\right)^2 \prod_{j=p}^P (1-\rho_j) + 1`,
  r`\int_0^{y-0} x^2 dS(x) + 2\int_{y+0}^\infty (1+x) dx`,
  r`\operatorname{Var}[S] + \operatorname{cv}[S]^2 + \operatorname{skewness}[S] + \operatorname{Cov}[S, X]`,
  r`\operatorname{cumulant}(S, 3) + \operatorname{quantile}(S, 0.9) + \operatorname{decay}(S)`,
  r`P[S > z] + P[X = k]^2 + E[X(X-1)] + E[e^{-sS}]`,
  r`\binom{n}{2} + (n+1)! + \Gamma(n) + \min(a, b) + \left|a-b\right| + \log(x)^2 + \pi`,
  r`\sin(x) + \cos(x) \sinh(x) + \cosh(x) + \operatorname{normalCdf}(x) + \sqrt{x}`,
  r`\begin{cases} 1 & p = 1 \\ \rho & \text{otherwise} \end{cases}`,
  r`\lim_{z \to 1^-} G(z) + \lim_{x \downarrow 0} |x|/x`,
  r`\Omega^*(s_1, \dots, s_P)`,
])('every kind of tree reads back as itself: %s', async (latex) => {
  const expr = await readBack(`$${latex}$`, PREAMBLE);
  katex.renderToString(toLatex(expr), { strict: 'error' });
  for (const printed of [`$${toLatex(expr)}$`, toText(expr)])
    expect(keyOf(await readBack(printed, PREAMBLE)), printed).toBe(keyOf(expr));
});
