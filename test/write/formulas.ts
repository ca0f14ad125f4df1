import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { Rational } from '../../src/algebra/rational.js';
import { builtin, div, expectation, mul, neg, number, pow, symbol } from '../../src/expr/build.js';
import { keyOf } from '../../src/expr/same.js';

export const named = (stem, latex = stem, ...indices) =>
  symbol({
    stem,
    latex,
    indices: indices.map((index) => (typeof index === 'number' ? number(index) : index)),
  });

export const [lambda, rho] = [named('lambda', '\\lambda'), named('rho', '\\rho')];

/** Names that are awkward for one printer or another, each with a value. */
export const LEAVES = [
  lambda,
  rho,
  named('gamma', '\\gamma'),
  named('beta', '\\beta'),
  ...['d', 'g', 'x', 'I', 'N', 'D', 'P'].map((letter) => named(letter)),
  named('b_#', 'b_{#}', 2),
  named('b_#', 'b_{#}', 12),
  named('g__#', 'g^{(#)}', 2),
  named('rho_#__plus', '\\rho_{#}^{+}', 1),
  named('b_g_#__plus_#', 'b_{g,#}^{+(#)}', 1, 2),
  named('Y_gated', 'Y_{\\text{gated}}'),
  expectation(named('S')),
  expectation(pow(named('S'), 2)),
  expectation(named('S_#', 'S_{#}', 2)),
];

const VALUES = new Map(LEAVES.map((leaf, i) => [keyOf(leaf), Rational.of(i + 5, 11 + (i % 7) * 3)]));

export const valueOfLeaf = (leaf) => VALUES.get(keyOf(leaf));

/** In floating point, by a route that shares nothing with the printers. */
export function evaluate(expr) {
  switch (expr.kind) {
    case 'number':
      return expr.value.toNumber();
    case 'add':
      return expr.terms.reduce((sum, term) => sum + evaluate(term), 0);
    case 'neg':
      return -evaluate(expr.operand);
    case 'mul':
      return expr.factors.reduce((product, factor) => product * evaluate(factor), 1);
    case 'div':
      return evaluate(expr.numerator) / evaluate(expr.denominator);
    case 'pow':
      return evaluate(expr.base) ** evaluate(expr.exponent);
    case 'builtin':
      return Math[expr.fn](...expr.args.map(evaluate));
    default:
      if (!valueOfLeaf(expr)) throw new Error(`no value for ${keyOf(expr)}`);
      return valueOfLeaf(expr).toNumber();
  }
}

/** Every part is of moderate size, so that rounding cannot hide or fake a difference. */
function isTame(expr) {
  const parts = [
    expr.terms,
    expr.factors,
    expr.args,
    expr.operand,
    expr.numerator,
    expr.denominator,
    expr.base,
  ];
  const size = Math.abs(evaluate(expr));
  return size > 1e-4 && size < 1e6 && parts.flat().every((part) => !part || isTame(part));
}

const numbers = fc
  .tuple(fc.integer({ min: -12, max: 30 }), fc.constantFrom(1, 1, 1, 2, 3))
  .map(([above, below]) => number(Rational.of(above || 1, below)));

const { tree } = fc.letrec((tie) => {
  const [part, parts] = [tie('tree'), fc.array(tie('tree'), { minLength: 2, maxLength: 4 })];
  const exponents = fc.constantFrom(
    2,
    3,
    10,
    -1,
    -2,
    number(Rational.of(1, 2)),
    rho,
    neg(lambda),
    pow(rho, 2),
  );
  return {
    tree: fc.oneof(
      { maxDepth: 4, depthSize: 'large' },
      { weight: 4, arbitrary: fc.oneof(numbers, fc.constantFrom(...LEAVES), fc.constantFrom(...LEAVES)) },
      { weight: 2, arbitrary: parts.map((terms) => ({ kind: 'add', terms })) },
      { weight: 3, arbitrary: parts.map((factors) => mul(...factors)) },
      { weight: 2, arbitrary: fc.tuple(part, part).map(([a, b]) => div(a, b)) },
      { weight: 2, arbitrary: fc.tuple(part, exponents).map(([a, b]) => pow(a, b)) },
      { weight: 1, arbitrary: part.map(neg) },
      {
        weight: 1,
        arbitrary: fc
          .tuple(fc.constantFrom('exp', 'log', 'sqrt', 'abs'), part)
          .map(([f, a]) => builtin(f, a)),
      },
    ),
  };
});

export function randomFormulas(count, seed) {
  return fc.sample(
    tree.filter((expr) => !LEAVES.includes(expr) && isTame(expr)),
    { numRuns: count, seed },
  );
}

/** Whether `command` runs here. If not, says what is skipped. */
export function isInstalled(what, command, ...args) {
  const found = spawnSync(command, args, { stdio: 'ignore' }).status === 0;
  if (!found) console.warn(`${what} is not installed: the tests that need it are skipped.`);
  return found;
}
