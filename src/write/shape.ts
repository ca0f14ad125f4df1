import type { Rational } from '../algebra/rational.js';
import type { Expr, Name } from '../expr/tree.js';
import { childrenOf } from '../expr/walk.js';

/** How tightly a printed piece holds together. It needs brackets where a tighter one is wanted. */
export const Binding = { sum: 0, signed: 1, product: 2, quotient: 3, power: 4, atom: 5 } as const;
export type Binding = (typeof Binding)[keyof typeof Binding];

/** `value` with `decimals` digits after the point, if that is exact. */
export function decimalText(value: Rational, decimals: number | undefined): string | undefined {
  if (!decimals || decimals < 0) return undefined;
  const scaled = value.abs().numerator * 10n ** BigInt(decimals);
  if (scaled % value.denominator !== 0n) return undefined;
  const digits = (scaled / value.denominator).toString().padStart(decimals + 1, '0');
  return `${value.sign < 0 ? '-' : ''}${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`;
}

/** `-expr` without its sign, where `expr` visibly has one. */
export function withoutSign(expr: Expr): Expr | undefined {
  if (expr.kind === 'neg') return expr.operand;
  if (expr.kind === 'number' && expr.value.sign < 0) return { ...expr, value: expr.value.neg() };
  return undefined;
}

export function isNumber(expr: Expr, value: number): boolean {
  return expr.kind === 'number' && expr.value.isInteger() && expr.value.numerator === BigInt(value);
}

/** The names of the symbols and functions in some expressions, in order of appearance. */
export function namesIn(roots: readonly Expr[]): { symbols: Name[]; functions: Name[] } {
  const seen = new Set<Expr>();
  const names = { symbols: [] as Name[], functions: [] as Name[] };
  const visit = (expr: Expr): void => {
    if (expr.kind === 'number' || seen.has(expr)) return;
    if (expr.kind === 'add') return expr.terms.forEach(visit);
    if (expr.kind === 'div') return [expr.numerator, expr.denominator].forEach(visit);
    if (expr.kind === 'mul') return expr.factors.forEach(visit);
    seen.add(expr);
    if (expr.kind === 'symbol') names.symbols.push(expr.name);
    if (expr.kind === 'call') names.functions.push(expr.name);
    childrenOf(expr).forEach(visit);
  };
  roots.forEach(visit);
  return names;
}
