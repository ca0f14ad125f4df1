import { expect, test } from 'vitest';
import { toText } from '../../src/write/text.js';
import { quantity, tex } from './support.js';

test.each([
  [tex`$\mathbb{E}(B-\mathbb{E}B)^2$`, 'E[(B - E[B])^2]', 1],
  [tex`$E[B-E[B]]^3$`, 'E[(B - E[B])^3]', 1],
  [tex`$E\{\bar B-B\}^2$`, 'E[(E[B] - B)^2]', 1],
  [tex`$E(B-1)^2$`, 'E[(B - 1)^2]', 1],
  [tex`$E[B-y]^+$`, 'E[max(B - y, 0)]', 1],
  [tex`$E[B+W]^2$`, 'E[B + W]^2', 1],
  ['E(B+1)^2', 'E[B + 1]^2', 1],
  [tex`$E(B)^2 + E[B]^2 + E(B^2)^2$`, 'E[B]^2 + E[B]^2 + E[B^2]^2', 0],
  [tex`$(E[B-1])^2 + E^2(B-1)$`, 'E[B - 1]^2 + E[B - 1]^2', 0],
])('%s is %s, with %i notes', async (typed, text, count) => {
  const { expr, sheet } = await quantity(typed);
  expect(toText(expr)).toBe(text);
  expect(sheet.notes.filter(({ message }) => /if that is meant/.test(message))).toHaveLength(count);
});
