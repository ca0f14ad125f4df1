import type { Rational } from './rational.js';

/** The arithmetic that series and solvers need of their coefficients. Values are immutable. */
export interface Field<T> {
  readonly zero: T;
  readonly one: T;
  fromRational(value: Rational): T;
  add(a: T, b: T): T;
  sub(a: T, b: T): T;
  neg(a: T): T;
  mul(a: T, b: T): T;
  /** Throws `DivisionByZero`. */
  div(a: T, b: T): T;
  scale(a: T, factor: Rational): T;
  /** Σ aᵢbᵢ, accumulated before anything is cancelled or rounded. */
  dot(a: readonly T[], b: readonly T[]): T;
  isZero(a: T): boolean;
  /** How poor a pivot `a` is (its size if exact, its smallness if rounded): lower is better. */
  pivotCost(a: T): number;
  /** In a field whose values grow: throws a `LimitError` if baseᵉ would be too large to work out. */
  checkPower?(base: T, exponent: number): void;
}

/** `base` to a whole power. One that is too large is refused before any work is done. */
export function power<T>(field: Field<T>, base: T, exponent: number): T {
  if (exponent < 0) return power(field, field.div(field.one, base), -exponent);
  if (exponent > 2) field.checkPower?.(base, exponent);
  return bySquaring(field, base, exponent);
}

function bySquaring<T>(field: Field<T>, base: T, exponent: number): T {
  if (exponent < 2) return exponent === 0 ? field.one : base;
  const half = bySquaring(field, base, Math.floor(exponent / 2));
  const square = field.mul(half, half);
  return exponent % 2 === 0 ? square : field.mul(square, base);
}
