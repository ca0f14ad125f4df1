import fc from 'fast-check';
import { evaluate } from 'mathjs/number';
import nerdamer from 'nerdamer/all.js';
import { expect, test } from 'vitest';
import { plainName } from '../../src/expr/build.js';
import { differentiate } from '../../src/expr/differentiate.js';
import { derive } from '../../src/index.js';
import { toText } from '../../src/write/text.js';
import { quantity } from '../read/support.js';

async function derivativeOf(text) {
  return toText(differentiate((await quantity(text)).expr, plainName('x')));
}

/** Formulas that are positive for positive x and y. Roots are left out: nerdamer gets sqrt(1+x^2)/exp(-x) wrong. */
const { formula } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 3, depthSize: 'large' },
    fc.constantFrom('x', 'x', 'y', '2', '3'),
    fc
      .tuple(tie('formula'), fc.constantFrom('+', '*', '/'), tie('formula'))
      .map((parts) => `(${parts.join('')})`),
    fc.tuple(tie('formula'), fc.constantFrom('2', '3', 'y')).map(([base, power]) => `(${base})^${power}`),
    fc.tuple(fc.constantFrom('exp(-', 'log(1+'), tie('formula')).map((parts) => `${parts.join('')})`),
  ),
}));

test('agrees with nerdamer', async () => {
  await fc.assert(
    fc.asyncProperty(formula, async (text) => {
      const point = { x: 0.7, y: 1.3 };
      const printed = nerdamer.diff(text, 'x').toString();
      const theirs = evaluate(printed, point);
      expect(evaluate(await derivativeOf(text), point)).toBeCloseTo(theirs, 7);
    }),
    { seed: 1, numRuns: 150 },
  );
});

test('agrees with the coefficients of the series', { timeout: 60_000 }, async () => {
  const texts = fc.sample(formula, { seed: 2, numRuns: 25 });
  const seconds = await Promise.all(texts.map(async (text) => derivativeOf(await derivativeOf(text))));
  const { results } = await derive(
    'given y = 3/2',
    texts.map((text) => `at(diff(${text}, x, 2), x, 1)`),
  );
  expect(results).toHaveLength(texts.length);
  results.forEach(({ value }, at) => expect(value).toBeCloseTo(evaluate(seconds[at], { x: 1, y: 1.5 }), 7));
});

test.each([
  ['sqrt(1+x^2)', '1/(2*sqrt(1 + x^2))*2*x'],
  ['G(x^2)', "G'(x^2)*2*x"],
  ["G'(x)", "G''(x)"],
  ['F(x, 1)', 'at(diff(F(u, 1), u), u, x)'],
  ['sum(x^k, k, 1, n)', 'sum(k*x^(k - 1), k, 1, n)'],
  ['integral(G(u), u, 0, x)', 'G(x)'],
  ['P[W > x]', 'diff(P[W > x], x)'],
])('%s', async (text, expected) => {
  expect(await derivativeOf(text)).toBe(expected);
});
