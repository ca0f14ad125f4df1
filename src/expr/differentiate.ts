import { Rational } from '../algebra/rational.js';
import { add, builtin, div, mul, neg, number, plainName, pow, sub, symbol } from './build.js';
import { sameName } from './same.js';
import { freshName, occursIn, substitute } from './substitute.js';
import type { Expr, ExprOf, Name } from './tree.js';

const ZERO = number(0);
const ONE = number(1);

function isNumber(expr: Expr, value: number): boolean {
  return expr.kind === 'number' && expr.value.equals(Rational.of(value));
}

function sum(...terms: readonly Expr[]): Expr {
  return add(...terms.filter((term) => !isNumber(term, 0)));
}

function times(...factors: readonly Expr[]): Expr {
  return factors.some((it) => isNumber(it, 0)) ? ZERO : mul(...factors.filter((it) => !isNumber(it, 1)));
}

function minus(operand: Expr): Expr {
  return isNumber(operand, 0) ? ZERO : neg(operand);
}

function over(numerator: Expr, denominator: Expr): Expr {
  return isNumber(numerator, 0) ? ZERO : div(numerator, denominator);
}

function shifted(expr: Expr, by: 1 | -1): Expr {
  if (expr.kind !== 'number' || expr.value.add(Rational.of(by)).sign < 0)
    return by > 0 ? add(expr, ONE) : sub(expr, ONE);
  return number(expr.value.add(Rational.of(by)));
}

/** f′(x), for the functions whose derivative is elementary. */
function outerDerivative(expr: ExprOf<'builtin'>, x: Expr): Expr | undefined {
  switch (expr.fn) {
    case 'exp':
      return expr;
    case 'log':
      return div(ONE, x);
    case 'sqrt':
      return div(ONE, mul(number(2), expr));
    case 'sin':
      return builtin('cos', x);
    case 'cos':
      return neg(builtin('sin', x));
    case 'sinh':
      return builtin('cosh', x);
    case 'cosh':
      return builtin('sinh', x);
    case 'abs':
      return div(x, expr);
    case 'normalCdf':
      return div(
        builtin('exp', neg(div(pow(x, 2), number(2)))),
        builtin('sqrt', mul(number(2), builtin('pi'))),
      );
    default:
      return undefined;
  }
}

/** The partial derivative of a call in one argument, at its arguments. */
function partial(expr: ExprOf<'call'>, place: number, value: Expr): Expr {
  if (expr.args.length === 1) return { ...expr, order: shifted(expr.order ?? ZERO, 1) };
  const variable = freshName(plainName('u'), [expr]);
  const body: Expr = { ...expr, args: expr.args.with(place, symbol(variable)) };
  return {
    kind: 'at',
    body: { kind: 'derivative', body, variable, order: ONE },
    bindings: [{ variable, value }],
  };
}

/**
 * The derivative of `expr`, in which every other symbol is a constant. Where no rule applies, as for a
 * probability or a minimum, the result holds a `derivative` node.
 */
export function differentiate(expr: Expr, variable: Name): Expr {
  if (!occursIn(expr, variable)) return ZERO;
  const d = (part: Expr) => differentiate(part, variable);
  const unevaluated: Expr = { kind: 'derivative', body: expr, variable, order: ONE };
  switch (expr.kind) {
    case 'symbol':
      return sameName(expr.name, variable) ? ONE : unevaluated;
    case 'add':
      return sum(...expr.terms.map(d));
    case 'neg':
      return minus(d(expr.operand));
    case 'mul':
      return sum(...expr.factors.map((factor, at) => times(...expr.factors.with(at, d(factor)))));
    case 'div': {
      const { numerator, denominator } = expr;
      return sum(
        over(d(numerator), denominator),
        minus(over(times(numerator, d(denominator)), pow(denominator, 2))),
      );
    }
    case 'pow': {
      const { base, exponent } = expr;
      const lower = shifted(exponent, -1);
      const power = isNumber(lower, 0) ? ONE : isNumber(lower, 1) ? base : pow(base, lower);
      return sum(times(exponent, power, d(base)), times(expr, builtin('log', base), d(exponent)));
    }
    case 'builtin': {
      const [x = ZERO] = expr.args;
      const outer = outerDerivative(expr, x);
      return outer ? times(outer, d(x)) : unevaluated;
    }
    case 'call':
      if (expr.args.some(({ kind }) => kind === 'spread') || occursIn({ ...expr, args: [] }, variable))
        return unevaluated;
      return sum(...expr.args.map((arg, place) => times(partial(expr, place, arg), d(arg))));
    case 'expectation':
      return { ...expr, body: d(expr.body) };
    case 'sum':
      return occursIn({ ...expr, body: ZERO }, variable) ? unevaluated : { ...expr, body: d(expr.body) };
    case 'integral': {
      const { from, to, body, measure } = expr;
      if (measure && occursIn({ ...expr, body: ZERO }, variable)) return unevaluated;
      // Leibniz's rule.
      const end = (limit: Expr) => times(substitute(body, expr.variable, limit), d(limit));
      const inner = sameName(expr.variable, variable) ? ZERO : d(body);
      return sum(isNumber(inner, 0) ? ZERO : { ...expr, body: inner }, end(to.value), minus(end(from.value)));
    }
    case 'list':
      return { ...expr, items: expr.items.map(d) };
    default:
      return unevaluated;
  }
}
