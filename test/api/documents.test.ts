import { expect, test } from 'vitest';
import { analyse, check, drawFigure, report, SheetError, starterSheet } from '../../src/index.js';

const r = String.raw;
const SHEET = r`title Exponential times
given $X^*(s) = \frac{a}{a+s}$
claim @1 $E[X] = 1/a$
table @t $E[X^2]$ over $a$ in 1, 2`;

test('a starter sheet cites the document, and leaves out what check would refuse', async () => {
  const paper = r`\[ X^*(s) = \frac{a}{a+s} \tag{1} \]
\[ E[X^2] = \frac{2}{a^2} \tag{2} \]
\[ Y^*(s) = \frac{a}{a+s} + \int \tag{3} \]`;
  const sheet = await starterSheet(paper, { file: './notes/p.tex' });
  expect(sheet.match(/^[a-z].*/gm)).toEqual(['source p.tex', 'given @1', 'claim @2']);
  const { claims } = await check(sheet, { file: 'notes/p.stj', readFile: async () => paper });
  expect(claims).toMatchObject([{ label: '2', verdict: 'holds' }]);
});

test('a starter sheet needs a document', async () => {
  await expect(starterSheet('', { file: 'a.stj' })).rejects.toThrow(SheetError);
});

test('what analyse finds can be reported and drawn', async () => {
  const analysed = await analyse(SHEET);
  expect(await report([analysed], 'markdown')).toMatch(/^# Exponential times/);
  const rows = (await drawFigure(analysed.figures[0], 'csv')).trim().split('\n').slice(1);
  expect(rows.map((row) => row.split(',').map(Number))).toEqual([
    [1, 2],
    [2, 0.5],
  ]);
});
