import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folder, MG1, RIGHT, WRONG } from './command.js';

const r = String.raw;
const MM1 = ['--given', 'lambda = 1/2', '--given', 'B ~ exponential(mean=1)'];
const FIGURES = r`${MG1}given B ~ exponential(mean=1)
table @means "Mean wait" $E[W]$ over $\lambda$ in 0.5, 0.75
plot @../curve "Mean wait" $E[W]$ over $\lambda$ in 0.1..0.9 step 0.1
`;

describe('derive', () => {
  // In M/M/1 the wait is 0, or with probability ρ exponential with rate μ - λ.
  test('gives the quantities named, in that order', async () => {
    const { results, status } = await folder({ 'a.stj': `${MG1}derive $E[W^3]$` }).json(
      'derive',
      'a.stj',
      'E[W^2]',
      'E[W]',
      ...MM1,
    );
    expect(status).toBe(0);
    expect(results).toMatchObject([
      { quantity: 'E[W^2]', exact: '4', value: 4, error: null },
      { quantity: 'E[W]', latex: '1', text: '1' },
    ]);
  });

  test("gives the sheet's own otherwise, and says so if it has none", async () => {
    const { run } = folder({ 'a.stj': `${MG1}derive $E[W]$`, 'b.stj': MG1 });
    expect((await run('derive', 'a.stj', '--format', 'latex')).stdout.replace(/\s/g, '')).toBe(
      RIGHT.replace(/\s/g, ''),
    );
    expect(await run('derive', 'b.stj')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('name a quantity'),
    });
  });

  test('prints a table as CSV', async () => {
    const { stdout } = await folder({ 'a.stj': FIGURES }).run('derive', 'a.stj', '@means', '--format', 'csv');
    expect(
      stdout
        .trim()
        .split('\n')
        .slice(1)
        .map((row) => row.split(',').map(Number)),
    ).toEqual([
      [0.5, 1],
      [0.75, 3],
    ]);
  });

  test('writes figures under safe names', async () => {
    const { run, list, read } = folder({ 'a.stj': FIGURES });
    expect((await run('derive', 'a.stj', '--figures', 'out', '-o', 'one.svg')).status).toBe(0);
    expect(list('out')).toEqual(['curve.csv', 'curve.svg', 'curve.tex', 'means.csv', 'means.tex']);
    expect(read('one.svg')).toContain('<svg');
    expect(read('out/curve.tex')).toContain('\\addplot');
  });
});

describe('moments', () => {
  test.each([
    [['2/(2+s)'], ['1/2', '1/2', '3/4']],
    [
      ['e^{z-1}', '--pgf'],
      ['1', '2', '5'],
    ],
    [
      ['exp(t^2/2)', '--mgf'],
      ['0', '1', '0'],
    ],
  ])('of %j', async (args, exact) => {
    const { results } = await folder().json('moments', ...args, '--order', '3');
    expect(results.map((result) => result.exact)).toEqual(exact);
  });

  test('are printed with their decimal values', async () => {
    expect((await folder().run('moments', '3/(3+s)', '--order', '1')).stdout).toBe(
      'E[X] = 1/3 ≈ 0.333333333333\n',
    );
  });

  test('that do not exist are never numbers', async () => {
    const { status, stdout, stderr } = await folder().run('moments', r`e^{-\sqrt{s}}`);
    expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining('not finite')]);
  });
});

describe('report', () => {
  test.each([
    ['r.html', [], /^<!doctype html>/i],
    ['r.tex', [], /\\documentclass/],
    ['r.tex', ['--fragment'], /^(?![^]*\\documentclass)/],
    ['r.md', [], /^# /],
  ])('writes %s %j, with the status of the claims', async (name, flags, start) => {
    const { run, read } = folder({ 'a.stj': `${MG1}claim $${WRONG}$` });
    expect((await run('report', 'a.stj', '-o', name, ...flags)).status).toBe(1);
    expect(read(name)).toMatch(start);
  });

  test('leaves a good file alone when the sheet is bad', async () => {
    const { run, read, list } = folder({ 'a.stj': 'claim $($', 'r.html': 'good' });
    expect((await run('report', 'a.stj', '-o', 'r.html')).status).toBe(2);
    expect([read('r.html'), list()]).toEqual(['good', ['a.stj', 'r.html']]);
  });

  test('never takes the place of an input, by whatever name', async () => {
    const paper = `\\[ ${RIGHT} \\tag{1} \\]`;
    const { run, read, cwd } = folder({ 'a.stj': `source p.tex\n${MG1}claim @1`, 'p.tex': paper });
    fs.symlinkSync('p.tex', join(cwd, 'link.tex'));
    for (const name of ['./p.tex', 'link.tex'])
      expect(await run('report', 'a.stj', '-o', name)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('is an input'),
      });
    expect(read('p.tex')).toBe(paper);
  });
});
