import { describe, expect, test } from 'vitest';
import { writeReport } from '../../../src/write/report/report.js';
import { compile, hasLatex, NO_LATEX } from './pdflatex.js';
import { AWKWARD, claim, FAILING, result, sheet } from './samples.js';

const PLAIN = sheet({ claims: [claim(), FAILING], results: [result()] });

describe.each(['html', 'latex', 'latex-fragment', 'markdown'] as const)('a report as %s', (format) => {
  test('has the summary, and the failing claim first with all that is known of it', async () => {
    const report = await writeReport([PLAIN], format);
    const parts = [
      '1 claim fails',
      '1 claim holds',
      'Claims that fail',
      'As printed',
      'Repair',
      'the sides differ',
      'lambda = 1/2',
      'right for constant service',
      'The model gives',
      'Derived results',
      'Claims that hold',
    ];
    const places = parts.map((part) => report.indexOf(part));
    expect(places).not.toContain(-1);
    expect(places).toEqual(places.toSorted((a, b) => a - b));
  });

  test('shows a claim once for the cases in which it fares alike', async () => {
    const claims = [
      claim({ case: 'gated' }),
      claim({ case: 'setup' }),
      claim({ case: 'other', scope: 'P = 2' }),
    ];
    const report = await writeReport([sheet({ claims })], format);
    expect(report).toContain('3 claims hold');
    expect(report).toMatch(/cases gated, setup: exact[ ;·]+case other: exact, P = 2/);
  });

  test('prints no more digits than the error allows, and a bound that is one', async () => {
    const results = [result({ latex: '\\sqrt{2}', value: 1.41421356, error: 1.2e-4 })];
    const report = await writeReport([sheet({ results })], format);
    expect(report).toMatch(/\\approx 1\.414\b/);
    expect(report).toContain('error at most 2e-4');
  });

  test('is the same each time', async () => {
    expect(await writeReport([AWKWARD], format)).toBe(await writeReport([AWKWARD], format));
  });
});

describe('HTML', () => {
  test('has its fonts inside, and refers to nothing outside', async () => {
    const html = await writeReport([AWKWARD, PLAIN], 'html');
    expect(html).toContain('font-family:KaTeX_Main');
    expect(new Set(Array.from(html.matchAll(/url\((.{15})/g), ([, start]) => start))).toEqual(
      new Set(['data:font/woff2']),
    );
    expect(html.match(/<[^>]*\s(?:href|src)="[^#][^>]*>/g)).toBeNull();
  });

  test("keeps the user's text as text", async () => {
    const html = await writeReport([AWKWARD], 'html');
    expect(html).toContain('<h1>&lt;script&gt;alert(&quot;x&quot;)&lt;/script&gt; 50% &amp; $5');
    expect(html.match(/<script/g)).toHaveLength(1);
  });
});

test("Markdown keeps the user's text as text", async () => {
  const markdown = await writeReport([AWKWARD], 'markdown');
  expect(markdown).toContain(
    String.raw`# &lt;script&gt;alert("x")&lt;/script&gt; 50% &amp; \$5 \#1 a\_b \{c\} \~^\\input\{x\} é λ 中`,
  );
  expect(markdown.replace(/(?<![\\`])(`+)(?!`).*?[^`]\1(?!`)/g, '')).not.toMatch(/<\/?[a-z]/);
});

describe('LaTeX', () => {
  test('an article of hostile text and oversized formulas compiles within its margins', async ({ skip }) => {
    skip(!hasLatex, NO_LATEX);
    const { faults, text } = compile({ 'main.tex': await writeReport([AWKWARD, AWKWARD], 'latex') });
    expect(faults).toEqual([]);
    expect(text).toContain('50% & $5 #1');
    expect(text).toContain('\\input{x}');
    expect(text).toContain('[U+4E2D]');
  });

  test('a fragment goes into a plain article, which can refer to its labels', async ({ skip }) => {
    skip(!hasLatex, NO_LATEX);
    const main = String.raw`\documentclass{article}\usepackage{amsmath}\begin{document}
      See \eqref{stj:queue:eq:E-W} and \ref{stj:queue:claim:2}.\input{part}\end{document}`;
    const { faults, text } = compile(
      { 'main.tex': main, 'part.tex': await writeReport([PLAIN], 'latex-fragment') },
      2,
    );
    expect(faults).toEqual([]);
    expect(text).toContain('See (1) and (2).');
  });
});
