import { expect, test } from 'vitest';
import { witnessText } from '../../../src/write/report/witness.js';

const said = (left: string, right: string, values = {}) =>
  witnessText({ values, left, right })
    .map((part) => (typeof part === 'string' ? part : Object.values(part)))
    .join('');

const NEARLY_A_THIRD = `${10n ** 400n + 1n}/${3n * 10n ** 400n}`;

test('a witness gives numbers and distributions as a sheet would', () => {
  expect(said('1/2', '1000/3001', { a: 'exp(1)', B: 'erlang(k=2, mean=1)' })).toBe(
    'with a = exp(1), B ~ erlang(k=2, mean=1), the left side is 1/2 and the right side is 1000/3001 (about 0.333222).',
  );
});

test('a huge fraction gives way to its decimal, unless that would hide the difference', () => {
  expect(said(NEARLY_A_THIRD, '1/2')).toBe('the left side is about 0.333333 and the right side is 1/2.');
  expect(said(NEARLY_A_THIRD, '1/3')).toContain(NEARLY_A_THIRD);
});
