import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import katex from 'katex';
import { expect, test } from 'vitest';
import { Rational } from '../../src/algebra/rational.js';
import { add, builtin, div, mul, number, pow } from '../../src/expr/build.js';
import { breakLatex, breakLines, latexWidth } from '../../src/write/break.js';
import { toLatex } from '../../src/write/latex.js';
import { evaluate, isInstalled, LEAVES, randomFormulas } from './formulas.js';
import { readBack } from './read-back.js';

const r = String.raw;
const FOURTH =
  r`E[W^4] = \frac{\lambda b_5}{5(1-\rho)} + \frac{\lambda^2 b_2 b_4}{(1-\rho)^2} + \frac{2\lambda^2 b_3^2}{3(1-\rho)^2}` +
  r` + \frac{3\lambda^3 b_2^2 b_3}{(1-\rho)^3} + \frac{3\lambda^4 b_2^4}{2(1-\rho)^4}`;

const long = add(
  ...LEAVES.map((leaf, i) => mul(number(i + 2), leaf, pow(LEAVES[(i + 5) % LEAVES.length], 2))),
);
const WIDE = [
  div(long, add(LEAVES[0], LEAVES[1])),
  mul(number(2), div(long, LEAVES[0]), LEAVES[1]),
  div(LEAVES[0], long),
  div(long, mul(long, long)),
  pow(div(long, number(3)), 2),
  mul(LEAVES[0], builtin('sqrt', long)),
  builtin('exp', mul(LEAVES[0], LEAVES[1], add(...LEAVES, ...LEAVES))),
  mul(...LEAVES, ...LEAVES),
  number(Rational.of(7n ** 200n, 3n ** 350n)),
  ...randomFormulas(400, 3).filter((expr) => latexWidth(toLatex(expr)) > 22),
];

test('a formula that fits is left as it is', () => expect(breakLatex(FOURTH, 40)).toBe(FOURTH));

test('a sum breaks before a plus, and hangs from its equals sign', () => {
  expect(breakLatex(FOURTH, 21).split('\n')).toEqual([
    r`\begin{aligned}`,
    r`E[W^4] &= \frac{\lambda b_5}{5(1-\rho)} + \frac{\lambda^2 b_2 b_4}{(1-\rho)^2} + \frac{2\lambda^2 b_3^2}{3(1-\rho)^2} \\`,
    r`&\quad + \frac{3\lambda^3 b_2^2 b_3}{(1-\rho)^3} + \frac{3\lambda^4 b_2^4}{2(1-\rho)^4}`,
    r`\end{aligned}`,
  ]);
});

test('a marked operator is still an operator', () => {
  const plus = r`\mathbin{\textcolor{red}{\underline{+}}}`;
  expect(breakLines(r`\frac{aaaaaaaaaaaa}{b} ${plus} \frac{cccccccccccc}{d}`, 9)).toEqual([
    r`\frac{aaaaaaaaaaaa}{b}`,
    r`${plus} \frac{cccccccccccc}{d}`,
  ]);
});

test.each([r`(a + b`, r`a + b) + c}`, r`\frac{a`, r`\left( a + b`, r`[0, 1) + x^`])(
  'unbalanced input loses nothing: %s',
  (latex) => {
    const lines = breakLines(`${latex} + ${'x + '.repeat(20)}y`, 12);
    expect(lines.join('').match(/[a-cxy](?![a-z])/g)?.length).toBeGreaterThan(20);
  },
);

test('nesting beyond the limit of a sheet is left whole', () => {
  const latex = r`\frac{`.repeat(20_000);
  expect(breakLines(latex, 30)).toEqual([latex]);
});

test.each([22, 34])('broken to %i ems, each line is LaTeX and the whole reads back', async (width) => {
  for (const expr of WIDE) {
    const latex = toLatex(expr);
    for (const line of breakLines(latex, width)) katex.renderToString(line, { strict: 'error' });
    const broken = breakLatex(latex, width);
    expect(evaluate(await readBack(`$${broken}$`)) / evaluate(expr), broken).toBeCloseTo(1, 7);
  }
});

test.skipIf(!isInstalled('pdflatex', 'pdflatex', '--version'))(
  'pdflatex accepts what is printed, and finds no line too long',
  () => {
    const page = (width, formulas) =>
      formulas.map(
        (
          expr,
        ) => r`\begin{minipage}{${width}em}\sbox0{$\displaystyle ${breakLatex(`E[W_p^2] = ${toLatex(expr)}`, width)}$}
\noindent\usebox0\end{minipage}\par`,
      );
    const body = [...page(22, WIDE), ...page(34, [...WIDE, ...randomFormulas(200, 4)])].join('\n');
    const folder = mkdtempSync(join(tmpdir(), 'stieltjes-'));
    try {
      writeFileSync(
        join(folder, 'a.tex'),
        r`\documentclass{article}\usepackage{amsmath}\parindent0pt\begin{document}${body}\end{document}`,
      );
      execFileSync('pdflatex', ['-halt-on-error', '-draftmode', 'a.tex'], { cwd: folder, stdio: 'ignore' });
      expect(readFileSync(join(folder, 'a.log'), 'latin1').match(/Overfull \\hbox.*/g)).toBeNull();
    } finally {
      rmSync(folder, { recursive: true });
    }
  },
  60_000,
);
