import fc from 'fast-check';
import katex from 'katex';
import { expect, test } from 'vitest';
import { markChange } from '../../../src/write/report/change.js';

const r = String.raw;

/** The marks as «…», without white space. */
function shown(before: string, after: string): string[] {
  const mark = /(\\math\w+\{)?\\textcolor\{\w+\}\{\\underline\{((?:[^{}]|\{[^{}]*\})*)\}\}/g;
  return markChange(before, after).map((latex) =>
    latex.replace(mark, (_, spacing, inside) => `«${inside}»${spacing ? '⌫' : ''}`).replace(/⌫\}|\s/g, ''),
  );
}

test.each([
  ['a sign', 'a + b', 'a - b', 'a«+»b', 'a«-»b'],
  ['a coefficient', r`\frac{a}{2b}`, r`\frac{a}{12b}`, r`\frac{a}{«2»b}`, r`\frac{a}{«12»b}`],
  ['a decoration, with its symbol', 'x b_{p}^{(2)}', 'x b_{p}^{+(2)}', 'x«b_{p}^{(2)}»', 'x«b_{p}^{+(2)}»'],
  ['the exponent of a bracket', 'E[S]^{2}', 'E[S]^{3}', 'E[S]^{«2»}', 'E[S]^{«3»}'],
  ['a square that moves inside', 'E[B]^{2}', 'E[B^{2}]', 'E[«B»]^{«2»}', 'E[«B^{2}»]'],
  ['one of two equal factors', '(a)(a)', '(b)(a)', '(«a»)(a)', '(«b»)(a)'],
  ['a missing factor', 'a c', 'a b c', 'ac', 'a«b»c'],
  ['the inside of an exponential', 'e^{-s z}', 'e^{s z}', 'e^{«-»sz}', 'e^{sz}'],
  ['a limit of a sum', r`\sum_{k=1}^{p} a`, r`\sum_{k=1}^{P} a`, r`\sum_{k=1}^{«p»}a`, r`\sum_{k=1}^{«P»}a`],
  [
    'nothing where nothing differs',
    r`\left(a\right)`,
    r`\left(a\right)`,
    r`\left(a\right)`,
    r`\left(a\right)`,
  ],
])('marks %s', (_, before, after, ...expected) => {
  expect(shown(before, after)).toEqual(expected);
});

test('marking changes nothing of either formula but its colour', () => {
  const { formula } = fc.letrec<{ formula: string }>((tie) => ({
    formula: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('a', 'e', r`\rho`, '12', 'b_{p}^{(2)}', "G'(1)", r`\text{a b}`),
      fc
        .tuple(tie('formula'), tie('formula'), fc.nat(6))
        .map(
          ([a, b, form]) =>
            [
              `${a} + ${b}`,
              `${a} ${b}`,
              r`\frac{${a}}{${b}}`,
              `(${a})^{${b}}`,
              r`\left[${a}\right] ${b}`,
              `e^{${a}} - ${b}`,
              r`\sum_{${a}} \sqrt{${b}}`,
            ][form] ?? a,
        ),
    ),
  }));
  const skeleton = (latex: string) =>
    katex
      .renderToString(latex, { output: 'mathml' })
      .replace(/<annotation.*|<mo stretchy="true">‾<\/mo>/g, '')
      .replace(/<(?!\/?m(?:frac|su[bp]|sqrt))[^>]*>/g, '');
  fc.assert(
    fc.property(formula, formula, (before, after) => {
      expect(markChange(before, after).map(skeleton)).toEqual([before, after].map(skeleton));
    }),
    { seed: 8, numRuns: 300 },
  );
});
