import { describe, expect, test } from 'vitest';
import { plotOf } from '../../../src/write/figure/curves.js';
import { mathLabel } from '../../../src/write/figure/label.js';
import { plotToPgfplots } from '../../../src/write/figure/pgfplots.js';
import { plotToSvg } from '../../../src/write/figure/svg.js';
import { tableToCsv, tableToLatex, tableToText } from '../../../src/write/figure/table.js';
import type { Cell, Figure } from '../../../src/write/results.js';
import { compile, hasLatex, NO_LATEX } from '../report/pdflatex.js';
import { cell, HOSTILE, waits } from './samples.js';

function small(cells: Cell[], { name = 'E[W]', log = false } = {}): Figure {
  const { x, y, ...figure } = waits('table');
  const values = cells.map((_, at) => 0.1 * (at + 1));
  return { ...figure, x: { ...x, values }, y: { ...y, log }, series: [{ latex: 'E[W]', text: name, cells }] };
}

const GAPPED = small([cell(-1.5), cell(2e-9), { gap: 'unstable, sadly' }]);

const textsOf = (svg: string) =>
  Array.from(svg.matchAll(/<text.*?<\/text>/g), ([text]) => text.replace(/<[^>]*>/g, ''));

describe('a table', () => {
  test('as text has aligned columns, and says why there is a gap', () => {
    expect(tableToText(GAPPED).split('\n')).toEqual([
      '(f1) Mean wait',
      'rho  E[W]',
      '---  ----',
      '0.1  -1.5',
      '0.2  2e-9',
      '0.3     -',
      'A dash marks no value (unstable, sadly)',
      '',
    ]);
  });

  test('as CSV leaves numbers bare, negative ones too', () => {
    expect(tableToCsv(GAPPED)).toBe('rho,E[W],note\n0.1,-1.5,\n0.2,2e-9,\n0.3,,"unstable, sadly"\n');
  });

  test.each([
    ['=1+1', "'=1+1"],
    ['@SUM(A1)', "'@SUM(A1)"],
    ['\t-x', "' -x"],
    ['+"a"\nb', `"'+""a"" b"`],
  ])('as CSV does not let %j be a formula', (name, field) => {
    expect(tableToCsv(small([cell(1)], { name }))).toBe(`rho,${field}\n0.1,1\n`);
  });

  test('as LaTeX has booktabs rules and powers of ten', () => {
    expect(tableToLatex(GAPPED)).toMatch(
      /\\toprule[^]*\\midrule[^]*\$2\\times 10\^\{-9\}\$[^]*& -- [^]*\\bottomrule/,
    );
  });
});

describe('a plot', () => {
  test.each([
    [String.raw`\rho_{p}^{+}`, 'ρp+'],
    [String.raw`P[W > t]`, 'P[W > t]'],
    [String.raw`\frac{\lambda}{1-\rho}`, 'λ/(1−ρ)'],
    [String.raw`\sqrt{a b}`, '√(ab)'],
    [String.raw`\bar z`, 'z\u0304'],
    [String.raw`\nonsense`, 'plain'],
  ])('shows %s as %s', (latex, shown) => {
    expect(
      mathLabel({ latex, text: 'plain' })
        .map(({ text }) => text)
        .join(''),
    ).toBe(shown);
  });

  test('has axis labels, a legend and a note on its gaps', async () => {
    expect(textsOf(await plotToSvg(waits('plot')))).toEqual(
      expect.arrayContaining([
        'ρ',
        'E[Wp]',
        'E[Wp], cB2 = 4',
        'A cross marks no value (the queue is unstable)',
      ]),
    );
  });

  test('breaks its line at a gap', async () => {
    const svg = await plotToSvg(small([cell(1), cell(2), { gap: 'none' }, cell(3), cell(4)]));
    expect(svg).toMatch(/<path d="M[\d. ]+L[\d. ]+M[\d. ]+L[\d. ]+" fill="none" stroke="#0072b2"/);
  });

  test('on a log scale has powers of ten, and a gap for what is not positive', async () => {
    const figure = small([cell(1), cell(1e-3), cell(0)], { log: true });
    expect(textsOf(await plotToSvg(figure))).toEqual(
      expect.arrayContaining(['10−2', expect.stringContaining('not positive')]),
    );
    expect(plotToPgfplots(figure)).toMatch(/ymode=log[^]*\(0\.3, nan\)/);
  });

  test('on a log scale of many decades ends just beyond its values', async () => {
    const ticks = textsOf(await plotToSvg(small([cell(1), cell(3e-12)], { log: true })));
    expect(ticks.filter((text) => text.startsWith('10'))).toEqual(
      [12, 10, 8, 6, 4, 2].map((n) => `10−${n}`).concat('100'),
    );
  });

  test('tells twenty curves apart without colour', () => {
    const { curves } = plotOf(
      waits(
        'plot',
        Array.from({ length: 20 }, (_, at) => at),
      ),
    );
    expect(new Set(curves.map(({ stroke }) => JSON.stringify({ ...stroke, colour: '' }))).size).toBe(20);
  });

  test("keeps the user's text as text", async () => {
    const series = [{ latex: String.raw`\text{<b>\{a|@0@\}}`, text: '', cells: [cell(1)] }];
    const svg = await plotToSvg({ ...small([cell(1)]), title: `\0${HOSTILE}`, series });
    expect(svg).not.toMatch(/<script|<b>|\0/);
    expect(textsOf(svg)).toContain('&lt;b&gt;{a|@0@}');
  });

  test.each([[[cell(1)]], [[{ gap: 'none' }]], [[cell(0), cell(0)]]])(
    'of %j has only finite coordinates',
    async (cells) => {
      expect(await plotToSvg(small(cells))).not.toMatch(/NaN|Infinity/);
    },
  );
});

test('tables and plots compile with pdflatex', ({ skip }) => {
  skip(!hasLatex, NO_LATEX);
  const figures = [
    { ...waits('plot'), title: HOSTILE },
    GAPPED,
    small([{ gap: '100%' }], { log: true }),
    small([cell(1e30)]),
  ];
  const body = figures.map((figure) => plotToPgfplots(figure) + tableToLatex(figure)).join('');
  const { faults, text } = compile({
    'main.tex': `\\documentclass{article}\\usepackage{amsmath,booktabs,pgfplots}\\begin{document}${body}\\end{document}`,
  });
  expect(faults).toEqual([]);
  expect(text).toContain('no value (100%)');
});
