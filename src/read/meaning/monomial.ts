/** Enough algebra to see that `1`, `x` and `x^2/2` are `x^k/k!` at 0, 1 and 2. */
import { factorial, Rational } from '../../algebra/rational.js';
import { plainName, symbol } from '../../expr/build.js';
import { keyOf } from '../../expr/same.js';
import type { Expr } from '../../expr/tree.js';
import { mapChildren } from '../../expr/walk.js';
import { combine, constantForm, constantOf, type Linear, linearForm, linearKey } from './linear.js';

export interface Monomial {
  readonly coefficient: Rational;
  /** Exponents by the key of their base. */
  readonly powers: ReadonlyMap<string, Linear>;
}

/** Larger powers and factorials of numbers are left as they are typed. */
const MAX_WORKED_OUT = 20;
const MAX_BASE = 1e15;

function constant(coefficient: Rational): Monomial {
  return { coefficient, powers: new Map() };
}

function power(base: string, exponent = constantForm(Rational.ONE)): Monomial {
  return { coefficient: Rational.ONE, powers: new Map(exponent.size > 0 ? [[base, exponent]] : []) };
}

/** a·bⁿ */
function times(a: Monomial, b: Monomial, n = 1): Monomial {
  const powers = new Map(a.powers);
  for (const [base, exponent] of b.powers)
    powers.set(base, combine(powers.get(base) ?? new Map(), exponent, Rational.of(n)));
  const coefficient = a.coefficient.mul(b.coefficient.pow(n));
  return {
    coefficient,
    powers: new Map([...powers].filter(([, { size }]) => size && !coefficient.isZero())),
  };
}

function powersKey({ powers }: Monomial): string {
  return [...powers]
    .map(([base, exponent]) => `(${base})^(${linearKey(exponent)})`)
    .sort()
    .join('');
}

export function monomialKey(monomial: Monomial): string {
  return monomial.coefficient.toString() + powersKey(monomial);
}

function sumOf(terms: readonly Monomial[]): Monomial {
  const kept = terms.filter(({ coefficient }) => !coefficient.isZero());
  return kept.length > 1
    ? power(kept.map(monomialKey).sort().join('+'))
    : (kept[0] ?? constant(Rational.ZERO));
}

function smallInteger(expr: Expr | undefined): number | undefined {
  const value = expr && constantOf(linearForm(expr));
  return value?.isInteger() && Math.abs(value.toNumber()) <= MAX_WORKED_OUT ? value.toNumber() : undefined;
}

function raised(base: Monomial, exponent: Expr): Monomial | undefined {
  const [n, form] = [smallInteger(exponent), linearForm(exponent)];
  const { numerator, denominator } = base.coefficient.abs();
  if (n !== undefined && numerator > 0n && numerator < MAX_BASE && denominator < MAX_BASE)
    return times(constant(Rational.ONE), base, n);
  return base.powers.size === 0 && base.coefficient.isOne() ? base : form && power(monomialKey(base), form);
}

function ofBuiltin(fn: string, [first, second]: readonly Expr[]): Monomial | undefined {
  const [n, k] = [smallInteger(first), smallInteger(second)];
  const form = first && linearForm(first);
  if (fn === 'exp') return form && power('exp', form);
  if (fn === 'binomial' && first && k === 1) return monomialOf(first);
  if (fn === 'binomial' && form && second) {
    const lower = linearForm(second);
    if (k === 0 || (lower && linearKey(lower) === linearKey(form))) return constant(Rational.ONE);
  }
  if (fn !== 'factorial' || n === undefined || n < 0) return undefined;
  return constant(factorial(n));
}

function workedOut(expr: Expr): Monomial | undefined {
  const form = linearForm(expr);
  if (form)
    return sumOf(
      [...form].map(([stem, value]) => (stem ? times(constant(value), power(stem)) : constant(value))),
    );
  switch (expr.kind) {
    case 'neg':
      return times(constant(Rational.ONE.neg()), monomialOf(expr.operand));
    case 'add':
      return sumOf(expr.terms.map(monomialOf));
    case 'mul':
      return expr.factors.map(monomialOf).reduce((a, b) => times(a, b));
    case 'div': {
      const below = monomialOf(expr.denominator);
      return below.coefficient.isZero() ? power('1/0') : times(monomialOf(expr.numerator), below, -1);
    }
    case 'pow':
      return linearForm(expr.exponent) && raised(monomialOf(expr.base), expr.exponent);
    case 'builtin':
      return ofBuiltin(expr.fn, expr.args);
    case 'call':
      return smallInteger(expr.order) === 0 ? monomialOf({ ...expr, order: undefined }) : undefined;
    default:
      return undefined;
  }
}

export function monomialOf(expr: Expr): Monomial {
  const opaque = (child: Expr) => symbol(plainName(monomialKey(monomialOf(child))));
  return workedOut(expr) ?? power(keyOf(mapChildren(expr, opaque)));
}
