import { expect, test } from 'vitest';
import { verdictsOf } from '../support.js';

const r = String.raw;

const sheet = r`given $f(n) = \sum_{k=1}^n k$
  given $h(n, x) = \sum_{k=0}^n x^k/k!$
  `;

test.each([
  ['f(3) = 6', 'holds'],
  ['f(3) = 7', 'fails'],
  ['f(0) = 0', 'holds'],
  ['f(n+1) = (n+1)(n+2)/2', 'holds'],
  ['h(2, y) = 1 + y + y^2/2', 'holds'],
  ['f(3/2) = 1', 'undecided'],
])('a parameter may end a sum: %s %s', async (claim, verdict) => {
  expect(await verdictsOf(`${sheet}claim $${claim}$`)).toEqual([verdict]);
});
