import { expect } from 'vitest';
import { Rational } from '../../src/algebra/rational.js';
import { BigFloats } from '../../src/numeric/arithmetic/big-floats.js';
import { doubles } from '../../src/numeric/arithmetic/doubles.js';

const settingOf = (A, goal) => ({ A, goal, work: 0, spend: () => undefined });

export const SETTINGS = [
  ['doubles', settingOf(doubles, 38)],
  ['128 bits', settingOf(new BigFloats(128), 64)],
];

export const decimal = (A, text) => A.fromRational(Rational.parse(text));

/** The ball holds the true value, and has at least `bits` right bits. */
export function expectBall(A, ball, truth, bits) {
  expect(A.isZero(A.sub(ball, truth)), `${A.re(ball)} ± 2^${A.blur(ball)} holds ${A.re(truth)}`).toBe(true);
  expect(A.size(truth) - A.blur(ball)).toBeGreaterThan(bits);
}
