import { expect, test } from 'vitest';
import { claimsToText, summaryToText } from '../../../src/write/terminal/claims.js';
import { markedLine, problemToText } from '../../../src/write/terminal/excerpt.js';
import { resultsToCsv, resultsToText } from '../../../src/write/terminal/quantities.js';

const style = { colour: false, width: 60 };
const claim = (fields) => ({
  ...{ file: 'a.stj', line: 1, column: 7, excerpt: 'claim $x = y^2$', length: 9, label: '1', case: null },
  ...{
    verdict: 'holds',
    method: 'exact',
    tolerance: null,
    scope: null,
    reason: null,
    witness: null,
    derived: null,
  },
  ...{ printed: 'x = y^2', corrected: null, hints: [], repairs: [], ...fields },
});
const show = (claims, sources = [], verbose = false) =>
  claimsToText(style, { file: 'a.stj', claims, sources }, verbose);
const result = (fields) => ({
  quantity: 'E[W]',
  case: null,
  exact: null,
  value: null,
  error: null,
  ...fields,
});

test('markers stand under their characters, whatever comes before', () => {
  expect(markedLine(style, 'red', 7, '\t待ち e\u0301 xy', [{ start: 7, end: 9 }])).toEqual([
    '    7 |  待ち e\u0301 xy',
    '      |         ^^',
  ]);
});

test('of a long line only the marked parts are shown', () => {
  const text = `${'a'.repeat(200)}X${'b'.repeat(200)}Y`;
  const lines = markedLine(
    style,
    'red',
    1,
    text,
    [200, 401].map((start) => ({ start, end: start + 1 })),
  );
  expect(lines.map((line) => line.length <= style.width)).toEqual([true, true, true, true]);
  expect([lines[0][lines[1].indexOf('^')], lines[2][lines[3].indexOf('^')]]).toEqual(['X', 'Y']);
});

test("control characters in users' text do not reach the terminal", () => {
  const nasty = '\x1b]0;title\x07\x9b2J\r\u202e';
  const place = { file: nasty, excerpt: nasty, line: 1, column: 1, length: 2 };
  const text =
    show([claim({ ...place, verdict: 'fails', label: nasty, case: nasty, reason: nasty })]) +
    problemToText(style, { ...place, message: nasty, kind: 'input' }) +
    resultsToText(style, [result({ quantity: nasty, case: nasty, text: '1' })], 'text');
  expect(text.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
});

test('one line tells the cases in which a claim fares alike, and a numeric verdict says so', () => {
  const numeric = { method: 'numeric', tolerance: 1e-9, scope: 'P = 1..4' };
  expect(show([claim({ case: 'A' }), claim({ case: 'B' }), claim({ case: 'C', ...numeric })])).toBe(
    'a.stj:1:7: holds: (1) [in cases A, B]\na.stj:1:7: holds: (1) [in case C; numeric, to 1e-9; P = 1..4]\n',
  );
});

test('many claims that hold are listed by label, unless each is asked for', () => {
  const claims = Array.from({ length: 13 }, (_, n) => claim({ label: `${n}`, line: n + 1 }));
  expect(show(claims)).toBe(
    'a.stj: holds: (0), (1), (2), (3), (4), (5), (6), (7), (8),\n    (9), (10), (11), (12)\n',
  );
  expect(show(claims, [], true).split('\n')).toHaveLength(14);
});

test('in such a list a claim is named with its cases only if it does not hold in all', () => {
  const claims = Array.from({ length: 13 }, (_, n) =>
    claim({ label: `${n % 2}`, line: n % 2, case: `c${n}`, printed: `${n}`, scope: 'all P' }),
  );
  const text = show([...claims, claim({ label: '0', line: 0, verdict: 'fails', case: 'bad' })]);
  expect(text).toMatch(/^a\.stj: holds: \[all P\] \(0\) in case c0, \(1\),\s+\(0\) in case c2,/);
});

test("a repair is shown in the author's own line", () => {
  const edits = [{ file: 'a.stj', start: 15, end: 16, before: '2', after: '{10}' }];
  const repairs = [{ latex: 'x = y^{10}', description: 'raise the power', edits }];
  const text = show(
    [claim({ verdict: 'fails', repairs })],
    [{ file: 'a.stj', text: '#\nclaim $x = y^2$\n' }],
  );
  expect(text).toContain(
    '  repair: raise the power\n    2 | claim $x = y^{10}$\n      |              ^^^^\n',
  );
});

test('long fractions in a witness are rounded, unless they would then look alike', () => {
  const sides = (left, right) => show([claim({ verdict: 'fails', witness: { values: {}, left, right } })]);
  expect(sides('10000000/30000001', '1/2')).toContain('is about 0.3333333222 and the right side is 1/2');
  expect(sides('1000000000001/3', '1000000000003/3')).toContain('is 1000000000001/3 and');
});

test('a claim with no label goes by its whole left side', () => {
  expect(show([claim({ label: null, printed: 'E[W|W>0]|_{a=1} = 2' })])).toBe(
    'a.stj:1:7: holds: E[W|W>0]|_{a=1}\n',
  );
});

test('the summary counts each verdict', () => {
  const claims = ['holds', 'holds', 'erratum', 'fails', 'undecided'].map((verdict) => claim({ verdict }));
  expect(summaryToText(style, claims, 2)).toBe(
    '5 claims in 2 sheets: 2 hold, 1 erratum confirmed, 1 fails, 1 undecided.\n',
  );
});

test.each([
  [{ text: '1/4', exact: '1/4', value: 0.25 }, 'E[W] = 1/4 = 0.25'],
  [{ text: '2/3', exact: '2/3', value: 2 / 3 }, 'E[W] = 2/3 ≈ 0.666666666667'],
  [{ text: 'sqrt(2)', value: Math.SQRT2, error: 1e-4 }, 'E[W] = sqrt(2) ≈ 1.414  (error at most 4e-4)'],
  [{ text: '0.12', value: 0.1234, error: 1e-4 }, 'E[W] = 0.12  (error at most 4e-3)'],
  [{ text: '0.125', value: 0.125, error: 2.3e-7 }, 'E[W] = 0.125  (error at most 3e-7)'],
])('a value is printed with no more digits than are right: %o', (fields, line) => {
  expect(resultsToText(style, [result(fields)], 'text')).toBe(`${line}\n`);
});

test('a name cannot end the comment of an export, nor start a formula in CSV', () => {
  const named = [result({ case: '=a */ b', text: 'x', formatted: 'x' })];
  expect(resultsToText(style, [...named, ...named], 'maxima')).toContain('x  /* E[W] in case =a * / b */\n');
  expect(resultsToText(style, named, 'maxima')).toBe('x\n');
  expect(resultsToCsv(named)).toContain("E[W],'=a */ b,,,x");
});
