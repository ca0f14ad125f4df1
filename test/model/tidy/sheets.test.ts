import { expect, test } from 'vitest';
import { check, derive } from '../../../src/api/index.js';

const r = String.raw;
const MG1 = r`
lst $B^*(s)$ of $B$ moments $b_k$
given $\rho = \lambda b_1$
given $W^*(s) = \frac{(1-\rho)s}{s-\lambda+\lambda B^*(s)}$
assume $\rho < 1$
`;
const CLASSES = r`
index $p$ in 1..P
given $\rho_p = \lambda_p b_p$
given $x_p = \sum_{k=1}^P \lambda_k b_k c_k - \sum_{k=1}^p \lambda_k b_k c_k$
`;

test.each([
  ['exponentials merge', r`given $x = e^{-a}e^{-a}e^{c}$`, 'x', r`e^{c - 2a}`],
  ['so do powers of one base', r`given $x = \rho \rho^K$`, 'x', r`\rho^{K+1}`],
  ['a symbolic power is squared in its exponent', r`given $x = q^n q^n$`, 'x', 'q^{2n}'],
  ['an assumption turns a bracket', 'given $x = (1-a)^{-2}$\nassume $a > 1$', 'x', r`\frac{1}{(a-1)^2}`],
  [
    'a logarithm may keep its minus',
    r`given $x = \frac{q}{(q-1)\log(1-q)}$`,
    'x',
    r`-\frac{q}{(1-q)\log(1-q)}`,
  ],
  ['cv is one root', MG1, 'cv[W]', r`\sqrt{1 + \frac{4(1-\rho)b_3}{3\lambda b_2^2}}`],
  ['a name is not its own formula', MG1, r`\rho`, r`\lambda b_1`],
  [
    'a result is no abbreviation',
    `${MG1}given $w = E[W]$`,
    'E[W] + b_1',
    r`b_1 + \frac{\lambda b_2}{2(1-\rho)}`,
  ],
  [
    'a known distribution shows its parameters',
    r`${MG1}given $B^*(s) = \frac{\mu}{\mu+s}$`,
    'E[W]',
    r`\frac{\rho}{\mu(1-\rho)}`,
  ],
  ['ranges are joined, with names inside', CLASSES, 'x_p', r`\sum_{k=p+1}^P \rho_k c_k`],
])('%s', async (_, sheet, quantity, expected) => {
  const [{ latex, quantityLatex }] = (await derive(sheet, [`$${quantity}$`])).results;
  expect(latex).toBe(expected);
  const back = `${sheet}\nclaim @back $${quantityLatex} = ${latex}$`;
  const verdicts = (await check(back)).claims
    .filter(({ label }) => label === 'back')
    .map(({ verdict }) => verdict);
  expect(verdicts).toEqual(['holds']);
});

test('in terms of lower moments, the wait follows Takács’s recurrence', async () => {
  const [{ latex }] = (await derive(MG1, ['E[W^4]'], { recursive: true })).results;
  expect(latex).toBe(r`\frac{\lambda(b_5 + 5b_4 E[W] + 10b_3 E[W^2] + 10b_2 E[W^3])}{5(1-\rho)}`);
});
