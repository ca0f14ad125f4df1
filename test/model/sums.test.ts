import fc from 'fast-check';
import { expect, test } from 'vitest';
import { derive } from '../../src/index.js';
import { exactValues } from '../support.js';

const [P, p] = [5, 3];
const a = (k) => k * k + 2;
const b = (k) => 3 * k + 7;

/** Each is LaTeX with its value, which is worked out here by plain loops. */
const limit = (outer) =>
  fc.constantFrom(
    ['1', () => 1],
    ['2', () => 2],
    ['p', () => p],
    ['p-1', () => p - 1],
    ['p+1', () => p + 1],
    ['P', () => P],
    ['P-1', () => P - 1],
    ...outer.flatMap((letter) => [
      [letter, (at) => at[letter]],
      [`${letter}-1`, (at) => at[letter] - 1],
    ]),
  );

function formula(outer) {
  const leaf = fc.constantFrom(
    ['a_p', () => a(p)],
    ...outer.flatMap((letter) => [
      [`a_{${letter}}`, (at) => a(at[letter])],
      [`b_{${letter}}`, (at) => b(at[letter])],
      [`\\frac{1}{b_{${letter}}}`, (at) => 1 / b(at[letter])],
      [`2^{${letter}}`, (at) => 2 ** at[letter]],
      [letter, (at) => at[letter]],
    ]),
  );
  const factor = outer.length < 2 ? fc.oneof(leaf, sum(outer)) : leaf;
  return fc
    .tuple(factor, leaf, leaf)
    .map(([[x, f], [y, g], [z, h]]) => [
      `\\left(${x}\\right) \\cdot ${y} + ${z}`,
      (at) => f(at) * g(at) + h(at),
    ]);
}

function sum(outer) {
  const letter = ['k', 'j'][outer.length];
  return fc
    .tuple(limit(outer), limit(outer), formula([...outer, letter]))
    .map(([[from, first], [to, last], [body, value]]) => [
      `\\sum_{${letter}=${from}}^{${to}} \\left(${body}\\right)`,
      (at) => {
        let total = 0;
        for (let k = first(at); k <= last(at); k++) total += value({ ...at, [letter]: k });
        return total;
      },
    ]);
}

test('a formula for every P and p, read back with numbers, is the sum written out', async () => {
  const head = 'index $p$ in 1..P\nindex $n$ in 1..P\n';
  let general = 0;
  await fc.assert(
    fc.asyncProperty(sum([]), async ([latex, value]) => {
      const { results } = await derive(`${head}derive $${latex}$`);
      if (results.length === 0) return;
      general++;
      const numbers = `${head}given $P = ${P}$\ngiven $a_n = n^2 + 2$\ngiven $b_n = 3n + 7$\ngiven $u_p = ${results.at(-1).latex}$`;
      const [exact] = await exactValues(numbers, [`u_${p}`]);
      expect(
        exact
          .split('/')
          .map(Number)
          .reduce((x, y) => x / y) / (value({}) || 1),
      ).toBeCloseTo(value({}) ? 1 : 0, 10);
    }),
    { seed: 1971, numRuns: 60 },
  );
  expect(general).toBeGreaterThan(20);
});
