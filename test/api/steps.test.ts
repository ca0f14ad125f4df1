import { readFileSync } from 'node:fs';
import katex from 'katex';
import { describe, expect, test } from 'vitest';
import { check, derive } from '../../src/api/index.js';

const r = String.raw;
const MG1 = r`
lst $B^*(s)$ of $B$ moments $b_k$
pgf $N(z)$ of $N$
given $\rho = \lambda b_1$
given $W^*(s) = \frac{(1-\rho)s}{s-\lambda+\lambda B^*(s)}$
given $T^*(s) = B^*(s+\lambda-\lambda T^*(s))$
given $N(z) = W^*(\lambda-\lambda z) B^*(\lambda-\lambda z)$
lst $Y^*(s)$ of $Y$
solve $Y^*(s)$ from $Y^*(s)(1 + s) = B^*(s)$
`;
const NUMBERS = 'given lambda = 1/7\ngiven B ~ exponential(mean=2)\n';
const bundled = (name) =>
  readFileSync(`derivations/${name}.stj`, 'utf8').replace(
    /^\s*(?:claim|erratum|derive)\b.*(?:\n\s+[+=\\{-].*)*/gm,
    '',
  );

async function stepsOf(sheet, quantity, options = {}) {
  const { results } = await derive(sheet, [quantity], { ...options, steps: true });
  return results[0].steps;
}

const latexOf = async (...args) => (await stepsOf(...args)).map(({ latex }) => latex);

describe('what the steps show', () => {
  test('the expansions, the 0/0 and the equation for the mean', async () => {
    expect(await latexOf(MG1, 'E[W]')).toEqual(
      expect.arrayContaining([
        r`{B^*}''(0) = b_2`,
        r`\left.(1-\rho)s\right|_{s=0} = 0`,
        r`\left.(s - \lambda + \lambda B^*(s))\right|_{s=0} = 0`,
        r`\lambda b_2 - 2(1-\rho)E[W] = 0`,
        r`E[W] = \frac{\lambda b_2}{2(1-\rho)}`,
      ]),
    );
  });

  test('an equation for each coefficient of a busy period', async () => {
    expect(await latexOf(MG1, 'E[T^2]')).toEqual(
      expect.arrayContaining([
        r`E[T] = (1 + \lambda E[T])b_1`,
        r`E[T^2] = (1 + \lambda E[T])^2 b_2 + \rho E[T^2]`,
        r`E[T^2] = \frac{b_2}{(1-\rho)^3}`,
      ]),
    );
  });

  test('numbers put in, and then worked out', async () => {
    expect(await latexOf('given lambda = 2\ngiven x = 3*lambda^2', 'x')).toEqual([
      r`x = 3\lambda^2`,
      r`\lambda = 2`,
      r`x = 3\cdot 2^2`,
      'x = 12',
    ]);
    expect((await latexOf(MG1 + NUMBERS, 'E[W]')).slice(-2)).toEqual([
      r`E[W] = \frac{\frac{1}{7} \cdot 8}{2\left(1-\frac{2}{7}\right)}`,
      r`E[W] = \frac{4}{5}`,
    ]);
  });

  test('none for a number that has no exact form', async () => {
    expect(await stepsOf(MG1 + NUMBERS, 'quantile(W, 0.9)')).toEqual([]);
  });
});

test.each([
  ['a 0/0', MG1, 'E[W^3]', 20],
  ['a functional equation', MG1, 'Var[T]', 10],
  ['a generating function', MG1, 'E[N^2]', 20],
  ['an implicit equation', MG1, 'E[Y^2]', 8],
  ['numbers', MG1 + NUMBERS, 'cv[W]', 20],
  ['a closed form', r`given $X^*(s) = \frac{e^{-s}-e^{-3s}}{2s}$`, 'E[X^2]', 10],
  ['Baba', bundled('baba-1987'), 'E[W_{VL}]', 12],
])(
  'each step is a claim that holds: %s',
  async (_, sheet, quantity, fewest) => {
    const steps = await stepsOf(sheet, quantity);
    expect(steps.length).toBeGreaterThanOrEqual(fewest);
    for (const { latex } of steps) katex.renderToString(latex, { strict: 'error' });
    const claims = steps.flatMap(({ latex, text }) => [`claim @step $${latex}$`, `claim @step ${text}`]);
    const result = await check(`${sheet}\n${claims.join('\n')}`, {});
    expect(result.claims.filter(({ label }) => label === 'step')).toHaveLength(claims.length);
    expect(result.claims.filter(({ verdict }) => verdict !== 'holds').map(({ excerpt }) => excerpt)).toEqual(
      [],
    );
  },
  30_000,
);
