import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { Budget } from '../../src/algebra/budget.js';
import { Rational } from '../../src/algebra/rational.js';
import { Model } from '../../src/model/model.js';
import { BigFloats } from '../../src/numeric/arithmetic/big-floats.js';
import { doubles } from '../../src/numeric/arithmetic/doubles.js';
import { Calculator } from '../../src/numeric/evaluate.js';
import { withLaplaceTransforms } from '../../src/numeric/laplace/prepare.js';
import { readSheet } from '../../src/read/sheet.js';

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

/** The estimates of quantities in a sheet, by the numerical evaluator alone. */
export async function estimates(text, quantities, { cases = [], given = [] } = {}) {
  const budget = new Budget();
  const sheet = await withLaplaceTransforms(await readSheet('test.stj', text, { quantities, given }), budget);
  const model = Model.of(sheet, cases, budget);
  const calculator = new Calculator(budget);
  return sheet.quantities.map((quantity) => calculator.estimate(model.lower(quantity)));
}

export const estimate = async (text, quantity, options?) => (await estimates(text, [quantity], options))[0];

/** The true error is within the estimate, which is within `tolerance`, and the printed digits are right. */
export function expectEstimate({ value, error, text }, truth, tolerance = 1e-8) {
  const rounding = 4 * Number.EPSILON * Math.abs(truth);
  expect(Math.abs(value - truth), `${text} for ${truth}`).toBeLessThanOrEqual(error + rounding);
  expect(error).toBeLessThanOrEqual(tolerance * (Math.abs(truth) || 1));
  const digits = text.replace(/e.*|\D/g, '').replace(/^0+/, '').length;
  const lastPlace = 10 ** (Math.floor(Math.log10(Math.abs(Number(text)))) + 1 - digits);
  expect(Math.abs(Number(text) - truth)).toBeLessThanOrEqual(0.51 * lastPlace + rounding);
}

/** The M/G/1 queue: wait W, response time T, busy period Y and its number of services N. */
export const mg1 = (rate, service) => String.raw`
  given lambda = ${rate}
  given B ~ ${service}
  given $\rho = \lambda E[B]$
  given $W^*(s) = \frac{(1-\rho)s}{s-\lambda+\lambda B^*(s)}$
  given $T^*(s) = W^*(s)B^*(s)$
  given $Y^*(s) = B^*(s+\lambda-\lambda Y^*(s))$
  pgf $G(z)$ of $N$
  given $G(z) = z B^*(\lambda-\lambda G(z))$`;

export const bundled = (name) =>
  readFileSync(new URL(`../../derivations/${name}.stj`, import.meta.url), 'utf8');
