import { Rational } from '../../algebra/rational.js';
import { add, builtin, div, mul, neg, number, pow } from '../../expr/build.js';
import type { Expr } from '../../expr/tree.js';

/** n times `expr`, with n taken into the number that it starts with. */
export function scaled(expr: Expr, n: number): Expr {
  if (n === 1) return expr;
  if (expr.kind === 'add') return add(...expr.terms.map((term) => scaled(term, n)));
  if (expr.kind === 'neg') return scaled(expr.operand, -n);
  const parts = (part: Expr): [Rational, Expr[]] => {
    const [first, ...rest] = part.kind === 'mul' ? part.factors : [part];
    return first?.kind === 'number' ? [first.value, rest] : [Rational.ONE, first ? [first, ...rest] : []];
  };
  const [top, above] = parts(expr.kind === 'div' ? expr.numerator : expr);
  const [bottom, below] = parts(expr.kind === 'div' ? expr.denominator : number(1));
  const factor = top.div(bottom).mul(Rational.of(n));
  const side = (whole: bigint, factors: Expr[]): Expr =>
    mul(...(whole === 1n ? [] : [number(Rational.of(whole))]), ...factors);
  const numerator = side(factor.abs().numerator, above);
  const size =
    below.length === 0 && factor.isInteger() ? numerator : div(numerator, side(factor.denominator, below));
  return factor.sign < 0 ? neg(size) : size;
}

/** One exponential for a product of several. */
export function exponential(exponents: readonly Expr[]): Expr {
  const terms = exponents.flatMap((exponent) => (exponent.kind === 'add' ? exponent.terms : [exponent]));
  return builtin('exp', add(...terms.toSorted((a, b) => +(a.kind === 'neg') - +(b.kind === 'neg'))));
}

/** xᵃ squared is x²ᵃ. */
export function powerOf(base: Expr, n: number): Expr {
  return base.kind === 'pow' && n > 1 ? pow(base.base, scaled(base.exponent, n)) : pow(base, n);
}
