import { readdirSync, readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { readSheet } from '../../src/read/sheet.js';
import { pathOf } from '../support.js';

const papers = readdirSync(pathOf('docs/papers')).map((page) => page.replace(/\.md$/, ''));

/** The rows of a page's tables of equations: their labels, and their statuses. */
function rowsOf(paper) {
  const page = readFileSync(pathOf(`docs/papers/${paper}.md`), 'utf8');
  const tables = page
    .split(/^\| Equation +\| Status.*\n.*\n/m)
    .slice(1)
    .map((rest) => rest.split('\n\n')[0]);
  return tables
    .flatMap((table) => table.trim().split('\n'))
    .map((row) => {
      const [, equation, status, remark] = row.split(/(?<!\\)\|/).map((cell) => cell.trim());
      return { label: equation.replace(/[()`]/g, ''), status, remark };
    });
}

async function statusesOf(paper) {
  const files = readdirSync(pathOf('derivations'), { recursive: true }).filter(
    (file) => file.startsWith(paper) && file.endsWith('.stj'),
  );
  const sheets = await Promise.all(
    files
      .map((file) => pathOf(`derivations/${file}`))
      .map((file) => readSheet(file, readFileSync(file), { readFile })),
  );
  const statuses = new Map();
  for (const { label, kind, correction, formula } of sheets.flatMap(({ statements }) => statements)) {
    if (!label || !['given', 'solve', 'claim'].includes(kind)) continue;
    const own = correction
      ? ['erratum']
      : kind === 'claim'
        ? ['checked']
        : formula.members.length > 2
          ? ['used', 'checked']
          : ['used'];
    statuses.set(label, new Set([...(statuses.get(label) ?? []), ...own]));
  }
  return statuses;
}

test('each of the five works has a page', () => {
  expect(papers).toEqual(['baba-1987', 'kawasaki-1999', 'reed-1971', 'sakai-1998', 'takagi-1992']);
});

// That what is checked holds, and that each erratum is confirmed, is tested with each sheet.
test.each(papers)('the list of the equations of %s agrees with its sheet', async (paper) => {
  const rows = rowsOf(paper);
  const statuses = await statusesOf(paper);
  const wrong = rows.filter(({ label, status, remark }) => {
    const own = statuses.get(label);
    if (status === 'not checkable') return own || !remark;
    return !own?.has(status) || (own.has('erratum') && status !== 'erratum');
  });
  expect(wrong).toEqual([]);
  const unlisted = [...statuses.keys()].filter(
    (label) => /^A?[\d.]+[a-z]?$/.test(label) && !rows.some((row) => row.label === label),
  );
  expect(unlisted).toEqual([]);
});
