import type { Field } from '../algebra/field.js';
import type { Rational } from '../algebra/rational.js';
import type { Span } from '../expr/span.js';
import type { Builtin } from '../expr/tree.js';
import type { Cut, Func, Law, SymbolTerm, Term, TermOf } from './term.js';

/** Where a term is being evaluated. */
export interface Context<T> {
  /** The values of the bound symbols, by key. */
  readonly bindings: ReadonlyMap<string, T>;
  /** The value of `term` there, with `more` symbols bound. */
  valueOf(term: Term, more?: ReadonlyMap<string, T>): T;
  /** The same place, where the implicit function `fn` is taken to have this value. */
  supposing(fn: Func, value: T): Context<T>;
}

/** An integral between constant limits of one coefficient of a series. */
export interface Integral<T> {
  readonly term: TermOf<'integral'>;
  readonly from: T | '-infinity' | 'infinity';
  readonly to: T | '-infinity' | 'infinity';
  /** Without the density of `term.measure`. */
  integrand(x: T): T;
}

/** Where an assumption that allows equality is tight. */
export interface Edge<T> {
  /** The parameter that is fixed there. */
  readonly name: string;
  /** The values there of the symbols, by key. */
  readonly bindings: ReadonlyMap<string, T>;
  move(value: T): T;
}

/** What a domain of formulas can tell of limits. */
export interface LimitFormulas<T> {
  /** The limit at `point` of a value that is known near it; undefined where that takes a series. */
  at(
    variables: readonly SymbolTerm[],
    point: readonly T[],
    side: Cut['side'] | undefined,
    valueAt: (near: readonly T[]) => T,
  ): T | undefined;
  /** The side of `point` on which all the admissible values of `variable` lie. */
  sideOf(variable: SymbolTerm, point: T): Cut['side'] | undefined;
  /** The edges of the admissible values of the other symbols of `body`, some of which are `bound`. */
  edges(body: Term, variable: SymbolTerm, point: T, bound: ReadonlyMap<string, T>): Edge<T>[];
}

/**
 * The constants that an expansion computes with, and all that it needs of them beyond a field: exact
 * formulas, or numbers. What a domain cannot do, it refuses with `OutOfReach`.
 */
export interface Domain<T> {
  readonly field: Field<T>;
  /** Equal for equal values. */
  key(value: T): string;
  asRational(value: T): Rational | undefined;
  /** Undefined where it cannot be told. */
  sign(value: T): -1 | 0 | 1 | undefined;
  /** A symbol that nothing binds. */
  parameter(symbol: SymbolTerm): T;
  builtin(fn: Builtin, args: readonly T[], span?: Span): T;
  /** `base` is not zero, and `exponent` is not a whole number. */
  power(base: T, exponent: T, span?: Span): T;
  /** A moment of a general transform: raw, but factorial for a PGF. */
  moment(fn: Func, orders: readonly number[]): T;
  /**
   * What no series gives: a derivative (or the value) of a general transform away from its origin; the value
   * of an implicit function away from its `point`, and its derivatives there if its equation ties it to other
   * points; the value of a constant that is a root or a minimum.
   */
  pointValue(fn: Func, point: readonly T[], orders: readonly number[], context: Context<T>): T;
  /** The zeros of `term` in `variable` that are strictly inside the unit circle, or right of the imaginary axis. */
  zeros(term: Term, variable: SymbolTerm, region: 'disk' | 'half-plane', context: Context<T>): T[];
  integrate(integral: Integral<T>, context: Context<T>): T;
  /** The derivative of the given order of the density of `law`, which has no `distribution.density`. */
  density(law: Law, at: T, order: number, context: Context<T>): T;
  /** The sum of `summand`, which holds the symbols that depend on the sum's index. */
  sum(term: TermOf<'sum'>, summand: T): T;
  query(term: TermOf<'probability' | 'quantile' | 'decay'>, context: Context<T>): T;
  readonly limits?: LimitFormulas<T>;
  /** A chance to give the value of a term that depends on no variable of a series by other means. */
  shortcut?(term: Term, context: Context<T>): T | undefined;
}
