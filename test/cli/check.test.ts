import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cli, folder, MG1, RIGHT, WRONG } from './command.js';

const r = String.raw;
const good = `${MG1}claim @1 $${RIGHT}$\n`;
const bad = `${MG1}claim @2 $${WRONG}$\n`;
const verdicts = ({ claims }) => claims.map(({ file, label, verdict }) => `${file} ${label} ${verdict}`);

test('a claim that holds gives status 0, with the notes on standard error', async () => {
  const { status, stdout, stderr } = await folder({ 'a.stj': good }).run('check', 'a.stj');
  expect(status).toBe(0);
  expect(stdout).toMatch(/^a\.stj:3:\d+: holds: \(1\)\n1 claim: 1 holds\.\n$/);
  expect(stderr).toMatch(/note: .*B\^\*/);
});

test('a claim that fails gives status 1, a witness, the derived formula and a repair', async () => {
  const { status, stdout } = await folder({ 'a.stj': bad }).run('check', 'a.stj');
  expect(status).toBe(1);
  expect(stdout).toMatch(/^a\.stj:3:\d+: fails: \(2\)/);
  expect(stdout).toContain('witness: ');
  expect(stdout).toContain('derived: E[W] = ');
  expect(stdout).toContain(`3 | claim @2 $${RIGHT}$`);
});

test('JSON has the fields that scripts rely on', async () => {
  const { format, claims, status } = await folder({ 'a.stj': bad }).json('check', 'a.stj');
  expect([format, status]).toEqual([1, 1]);
  expect(claims).toMatchObject([
    {
      label: '2',
      case: null,
      file: 'a.stj',
      line: 3,
      verdict: 'fails',
      witness: expect.any(Object),
      derived: { latex: expect.any(String), text: expect.any(String) },
      repairs: expect.arrayContaining([
        expect.objectContaining({ latex: RIGHT, description: expect.any(String) }),
      ]),
    },
  ]);
  expect(Object.keys(claims[0])).toEqual(expect.arrayContaining(['method', 'scope', 'reason']));
});

test('bad input gives status 2 and its place, in text and in JSON', async () => {
  const { run, json } = folder({ 'a.stj': `${MG1}claim $E[W] = (1-z$\n` });
  const { status, stdout, stderr } = await run('check', 'a.stj');
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^a\.stj:3:15: error: .*\n {4}3 \| claim \$E\[W\] = \(1-z\$\n {6}\| {15}\^\n$/);
  expect(await json('check', 'a.stj')).toEqual({
    format: 1,
    status: 2,
    errors: [expect.objectContaining({ file: 'a.stj', line: 3, column: 15 })],
  });
});

test.each([
  ['a missing file', 'gone.stj', 'cannot read gone.stj: there is no such file'],
  ['a sheet with no claim', 'a.stj', 'no claim was found in a.stj'],
  ['a folder with no sheet', 'empty', 'no sheet'],
  ['a missing include', 'b.stj', 'b.stj:1:'],
])('%s is bad input', async (_, path, message) => {
  const files = { 'a.stj': MG1, 'b.stj': 'include gone.stj', 'empty/notes.md': '# Notes' };
  expect(await folder(files).run('check', path)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test('a bad sheet does not keep the others from being checked', async () => {
  const result = await folder({ 'a.stj': 'claim $($', 'b.stj': good }).json('check', 'a.stj', 'b.stj');
  expect([result.status, result.errors[0].file, verdicts(result)]).toEqual([2, 'a.stj', ['b.stj 1 holds']]);
});

test('a folder is searched for sheets, and for documents with statements, in order', async () => {
  const statements = MG1.replace(/^given/gm, '%: given');
  const { json, cwd } = folder({
    'd/s10.stj': good,
    'd/s2.stj': bad + '# A longer sheet is started first.\n',
    'd/sub/main.tex': `${statements}\\input{part}`,
    'd/sub/part.tex': `%: claim\n\\[ ${RIGHT} \\tag{3} \\]`,
    'd/whole.stj': `${MG1}include fragment.stj`,
    'd/fragment.stj': `claim @4 $${RIGHT}$`,
    'd/bookmarks.tex': '%: Introduction\n',
    'd/manual.md': '```\n<!--: claim $1 = 2$ -->\n```\n',
    'd/node_modules/x.stj': bad,
    'd/.git/x.stj': bad,
  });
  fs.symlinkSync(join(cwd, 'd'), join(cwd, 'd/loop'));
  expect(verdicts(await json('check', 'd', 'd/s2.stj'))).toEqual([
    'd/s2.stj 2 fails',
    'd/s10.stj 1 holds',
    'd/sub/part.tex 3 holds',
    'd/fragment.stj 4 holds',
  ]);
});

test('a cited equation is reported and mended where the document has it', async () => {
  const { run } = folder({
    'a.stj': `source paper/main.tex\n${MG1}claim @eq:mean`,
    'paper/main.tex': r`\usepackage{mine}
\begin{align}
  \E{W} &= \frac{\lambda \E{B^2}}
                {2(1+\rho)}. \label{eq:mean}
\end{align}`,
    'paper/mine.sty': r`\newcommand{\E}[1]{\mathbb{E}\left[#1\right]}`,
  });
  const { stdout } = await run('check', 'a.stj');
  expect(stdout).toMatch(/^paper\/main\.tex:3:3: fails: \(eq:mean\)/);
  expect(stdout).toContain(r`4 |                 {2(1-\rho)}. \label{eq:mean}`);
});

test('files as Windows and PDFs leave them give the same verdicts', async () => {
  const pasted =
    'given\t$ρ = λ E[B]$\r\ngiven\u00a0$W^*(s) = \\frac{(1 − ρ)s}{s − λ + λB^*(s)}$\r\nclaim @1 $E[W] = \\frac{λE[B²]}{2(1 − ρ)}$\r\n';
  const result = await folder({
    'a.stj': `\uFEFF${pasted}`,
    'b.stj': Buffer.from(`\uFEFF${pasted}`, 'utf16le'),
    'c.stj': Buffer.from(
      `# \x93caf\xe9\x94\r\n${good.replace('B^2', 'B\xb2').replace('1-', '1\x96')}`,
      'latin1',
    ),
  }).json('check', '.');
  expect(verdicts(result)).toEqual(['a.stj 1 holds', 'b.stj 1 holds', 'c.stj 1 holds']);
});

test('--given and --case reach the sheet', async () => {
  const sheet = `${MG1}claim $E[W] = 1$\ncase fast\ngiven B ~ exponential(mean=1)\nend\ncase slow\ngiven B ~ deterministic(value=1)\nend`;
  const { claims } = await folder({ 'a.stj': sheet }).json(
    'check',
    'a.stj',
    '--case',
    'fast',
    '--given',
    'lambda = 1/2',
  );
  expect(claims).toMatchObject([{ case: 'fast', verdict: 'holds' }]);
});

test('a sheet can come from standard input', async () => {
  const { child, ended } = folder().start(process.execPath, [cli, 'check', '-']);
  child.stdin.end(good);
  expect(await ended).toMatchObject({ status: 0, stdout: expect.stringContaining('stdin:3:') });
});

test('--format latex sets the verdicts', async () => {
  const { stdout, status } = await folder({ 'a.stj': bad }).run('check', 'a.stj', '--format', 'latex');
  expect([status, stdout]).toEqual([1, expect.stringContaining('\\begin{')]);
});

describe('colour', () => {
  test.each([
    [{}, false],
    [{ FORCE_COLOR: '1' }, true],
    [{ FORCE_COLOR: '1', NO_COLOR: '1' }, false],
  ])('with %o in a pipe is %s', async (env, coloured) => {
    const { stdout } = await folder({ 'a.stj': good }).start(process.execPath, [cli, 'check', 'a.stj'], env)
      .ended;
    expect(stdout.includes('\x1b[')).toBe(coloured);
  });
});

describe('a long output', () => {
  const many = Array.from({ length: 1500 }, (_, n) => `claim $x + ${n} = ${n} + x$\n`).join('');
  const sheet = `given $X^*(s) = e^{-sx}$\n${many}`;

  test('arrives whole through a pipe', async () => {
    expect((await folder({ 'a.stj': sheet }).json('check', 'a.stj')).claims).toHaveLength(1500);
  });

  test('may be cut short by its reader', async () => {
    const { child, ended } = folder({ 'a.stj': sheet }).start(process.execPath, [
      cli,
      'check',
      'a.stj',
      '--format',
      'json',
    ]);
    child.stdout.once('data', () => child.stdout.destroy());
    expect(await ended).toMatchObject({ status: 0, stderr: expect.not.stringContaining('EPIPE') });
  });
});

test('--watch follows a source through an error, a deletion and an atomic save', async () => {
  const { start, write, cwd } = folder({
    'a.stj': `source p.md\n${MG1}claim @1`,
    'p.md': `$$${WRONG}$$ (1)`,
  });
  const { seen } = start(process.execPath, [cli, 'check', 'a.stj', '--watch']);
  const shows = async (stream, text) => {
    await expect.poll(() => seen[stream], { timeout: 60_000 }).toContain(text);
    seen[stream] = '';
  };
  await shows('stdout', '1 fails');
  write('p.md', '$$E[W] = ($$ (1)');
  await shows('stderr', 'p.md:1:');
  fs.rmSync(join(cwd, 'p.md'));
  await shows('stderr', 'no such file');
  write('p.new', `$$${RIGHT}$$ (1)`);
  fs.renameSync(join(cwd, 'p.new'), join(cwd, 'p.md'));
  await shows('stdout', '1 holds');
});
