import { readdirSync, readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyse } from '../../../src/api/index.js';
import { writeReport } from '../../../src/write/report/report.js';
import { compile, hasLatex, NO_LATEX } from './pdflatex.js';

const sheets = readdirSync('derivations', { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.stj'))
  .map((name) => join('derivations', name));

test.for(sheets)('the report on %s compiles with no overfull line', async (file, { skip }) => {
  skip(!hasLatex, NO_LATEX);
  const sheet = await analyse(readFileSync(file), { file, readFile: (path) => readFile(path) });
  expect(sheet.problems).toEqual([]);
  const { faults, text } = compile({ 'main.tex': await writeReport([sheet], 'latex') });
  expect(faults).toEqual([]);
  expect(text).toContain('.stj');
  // A formula that could not be typeset would stand there as its source.
  expect(text).not.toContain('\\frac');
});
