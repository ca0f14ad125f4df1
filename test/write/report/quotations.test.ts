import { expect, test } from 'vitest';
import { withQuotations, withStatements } from '../../../src/write/report/quotations.js';

const r = String.raw;

test.each([
  [
    r`the term \frac{\lambda b}{2 (1 - \rho)} is wrong`,
    ['the term ', { math: r`\frac{\lambda b}{2 (1 - \rho)}` }, ' is wrong'],
  ],
  [
    'a wrong order: E[B]^2 should be E[B^2]',
    ['a wrong order: ', { math: 'E[B]^2' }, ' should be ', { math: 'E[B^2]' }],
  ],
  ['the term lambda*b_2 is wrong', ['the term ', { code: 'lambda*b_2' }, ' is wrong']],
  [r`\mine{x} occurs nowhere`, [{ code: r`\mine{x}` }, ' occurs nowhere']],
  ['member 2 is wrong', ['member ', '2', ' is wrong']],
])('finds the formulas in %j', (message, parts) => {
  expect(withQuotations(message)).toEqual(parts);
});

test('a statement in a reason is typeset, or else shown as typed', () => {
  expect(withStatements('it breaks `claim $x = 1$` and `claim y = 2`.')).toEqual([
    'it breaks ',
    'claim ',
    { math: 'x = 1' },
    ' and ',
    { code: 'claim y = 2' },
    '.',
  ]);
});
