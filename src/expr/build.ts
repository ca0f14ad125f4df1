import { Rational } from '../algebra/rational.js';
import type { Builtin, Expr, Name } from './tree.js';

export function number(value: Rational | number): Expr {
  return { kind: 'number', value: typeof value === 'number' ? Rational.of(value) : value };
}

/** A name without indices. */
export function plainName(stem: string, latex = stem): Name {
  return { stem, latex, indices: [] };
}

export function symbol(name: Name): Expr {
  return { kind: 'symbol', name };
}

export function add(...terms: readonly Expr[]): Expr {
  return terms.length > 1 ? { kind: 'add', terms } : (terms[0] ?? number(0));
}

export function neg(operand: Expr): Expr {
  return { kind: 'neg', operand };
}

export function sub(left: Expr, right: Expr): Expr {
  return add(left, neg(right));
}

export function mul(...factors: readonly Expr[]): Expr {
  return factors.length > 1 ? { kind: 'mul', factors } : (factors[0] ?? number(1));
}

export function div(numerator: Expr, denominator: Expr): Expr {
  return { kind: 'div', numerator, denominator };
}

export function pow(base: Expr, exponent: Expr | number): Expr {
  if (exponent === 1) return base;
  return { kind: 'pow', base, exponent: typeof exponent === 'number' ? number(exponent) : exponent };
}

export function builtin(fn: Builtin, ...args: readonly Expr[]): Expr {
  return { kind: 'builtin', fn, args };
}

export function call(name: Name, ...args: readonly Expr[]): Expr {
  return { kind: 'call', name, args };
}

export function expectation(body: Expr): Expr {
  return { kind: 'expectation', body };
}
