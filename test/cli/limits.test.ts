import { expect, test } from 'vitest';
import { cli, folder, MG1, RIGHT } from './command.js';

const r = String.raw;
const SECONDS = 40;

/** A run that is not refused in time is killed, or runs out of memory, and then has no JSON to show. */
async function capped(files, ...args) {
  const { child, ended } = folder(files).start(process.execPath, [
    '--max-old-space-size=400',
    cli,
    ...args,
    '--format',
    'json',
  ]);
  const timer = setTimeout(() => child.kill(), SECONDS * 1000);
  const { status, stdout } = await ended;
  clearTimeout(timer);
  const { errors = [], claims = [] } = JSON.parse(stdout);
  return {
    status,
    claims,
    told: [...errors.map((it) => it.message), ...claims.map((it) => it.reason)].join('\n'),
  };
}

const doubling = [...'abcdefghijklmnopqrstuvwxy'].map(
  (it, at, all) => `\\def\\m${it}{${`\\m${all[at + 1] ?? 'z'} `.repeat(2)}}`,
);
const sumOf = (letter) => Array.from({ length: 30 }, (_, n) => `${letter}_{${n}}`).join('+');

test.each([
  ['a file over 20 MB', { 'a.stj': '#'.repeat(21_000_000) }, /20 MB/],
  ['a source over 20 MB', { 'a.stj': 'source p.tex\nclaim @1', 'p.tex': ' '.repeat(21_000_000) }, /20 MB/],
  [
    'brackets nested too deep',
    { 'a.stj': `${MG1}claim $E[W] = ${'('.repeat(50_000)}1${')'.repeat(50_000)}$` },
    /200/,
  ],
  [
    'braces nested too deep',
    { 'a.stj': `${MG1}claim $E[W] = ${r`\frac{1}{`.repeat(5000)}1${'}'.repeat(5000)}$` },
    /200/,
  ],
  [
    'plain text nested too deep',
    { 'a.stj': `${MG1}claim E[W] = ${'('.repeat(50_000)}1${')'.repeat(50_000)}` },
    /200/,
  ],
  [
    'a macro that calls itself',
    { 'a.stj': 'source p.tex\nclaim @1', 'p.tex': r`\def\a{\a}\[\a=1\tag1\]` },
    /100,000/,
  ],
  [
    'macros that double',
    { 'a.stj': 'source p.tex\nclaim @1', 'p.tex': r`${doubling.join('')}\def\mz{1}\[\ma=1\tag1\]` },
    /100,000/,
  ],
  ['a circular include', { 'a.stj': 'include b.stj', 'b.stj': 'include ./a.stj' }, /circular/],
  ['a circular \\input', { 'a.stj': 'source p.tex\nclaim @1', 'p.tex': r`\input{p}` }, /circular/],
  ['a circular definition', { 'a.stj': 'given $a = b + 1$\ngiven $b = 2a$\nclaim $a = 1$' }, /circular/],
  ['a moment of too high an order', { 'a.stj': `${MG1}claim $E[W^{201}] = 1$` }, /200/],
  [
    'an unbounded power',
    { 'a.stj': r`given $X^*(s) = e^{-s(a+b)}$` + '\nderive $(a+b)^{10^9}$' },
    /limit|million/,
  ],
  ['an unbounded number', { 'a.stj': 'derive $9^{9^{9^9}}$' }, /limit/],
  [
    'a result of too many terms',
    { 'a.stj': `given $X^*(s) = e^{-s(${sumOf('a')})}$\nderive $(${sumOf('a')})^{12}$` },
    /2 million|2,000,000/,
  ],
])('%s is refused by name', async (_, files, message) => {
  const { status, told } = await capped(files, /^derive/m.test(files['a.stj']) ? 'derive' : 'check', 'a.stj');
  expect(told).toMatch(message);
  expect([2, 3]).toContain(status);
});

test('--order is limited too', async () => {
  expect(await capped({}, 'moments', '1/(1+s)', '--order', '1000000000')).toMatchObject({
    told: expect.stringContaining('200'),
  });
});

test('--timeout stops a computation that is under way, and the other claims are still checked', async () => {
  const sheet = `${MG1}given $V^*(s) = W^*(s)$\nclaim $E[W^{70}] = E[V^{70}]$\nclaim $${RIGHT}$`;
  const { status, claims } = await capped({ 'a.stj': sheet }, 'check', 'a.stj', '--timeout', '1');
  expect(status).toBe(3);
  expect(claims).toMatchObject([
    { verdict: 'undecided', reason: expect.stringContaining('--timeout') },
    { verdict: 'holds' },
  ]);
});

test('a manuscript of 2 MB is read', async () => {
  const filler = (n) =>
    `Prose with $\\rho < 1$. % A comment\n\\begin{equation}\\label{e${n}}\n${RIGHT}\n\\end{equation}\n\n`;
  const paper = Array.from({ length: 17_500 }, (_, n) => filler(n)).join('');
  expect(paper.length).toBeGreaterThan(2_000_000);
  const { claims } = await capped(
    { 'a.stj': `source p.tex\n${MG1}claim @e17499`, 'p.tex': paper },
    'check',
    'a.stj',
  );
  expect(claims).toMatchObject([{ verdict: 'holds', line: 5 * 17_499 + 3 }]);
});

test('nothing in a document is run', async () => {
  const paper = r`\immediate\write18{touch ran}\directlua{os.execute("touch ran")}\usepackage{|touch ran}
%: claim
\[ 1 + 1 = 2 \]`;
  const { run, list } = folder({ 'p.tex': paper });
  expect([(await run('check', 'p.tex')).status, list()]).toEqual([0, ['p.tex']]);
});
