import type { Budget } from '../algebra/budget.js';
import type { Field } from '../algebra/field.js';
import type { Rational } from '../algebra/rational.js';
import { eliminate } from './eliminate.js';
import { Nonlinear } from './errors.js';
import { Form, FormSum, settle, type Linear } from './form.js';

export type { Linear } from './form.js';

/**
 * A field with unknowns adjoined, which may enter only linearly. A value that depends on an unknown is
 * pending; once `require` has fixed that unknown, the same value behaves as a plain one.
 */
export class Unknowns<T> implements Field<Linear<T>> {
  readonly zero: T;
  readonly one: T;

  constructor(readonly base: Field<T>) {
    this.zero = base.zero;
    this.one = base.one;
  }

  /** A new unknown. `owner` stands for the system of equations that is to determine it. */
  fresh(owner?: object): Linear<T> {
    return new Form(this.zero, new Map([[{ owner, value: undefined }, this.one]]));
  }

  /** The plain value, unless it is still pending. */
  known(value: Linear<T>): T | undefined {
    const current = this.current(value);
    return current instanceof Form ? undefined : current;
  }

  /** The value in terms of the unknowns that are still free: plain, if there are none. */
  current(value: Linear<T>): Linear<T> {
    if (!(value instanceof Form)) return value;
    return settle(this.base, value).terms.size === 0 ? value.constant : value;
  }

  /** Whether the value is still pending on an unknown of `owner`. */
  awaits(value: Linear<T>, owner: object): boolean {
    const current = this.current(value);
    return current instanceof Form && [...current.terms.keys()].some((unknown) => unknown.owner === owner);
  }

  /** Imposes `zero` = 0, by eliminating one unknown. Throws `NoSolution` if it is a constant other than 0. */
  require(zero: Linear<T>): void {
    this.requireAll([zero]);
  }

  /** Imposes several equations at once, eliminating the unknowns of `owner` before any others. */
  requireAll(zeros: readonly Linear<T>[], owner?: object, budget?: Budget): void {
    const forms = zeros.map((zero) =>
      zero instanceof Form ? new Form(zero.constant, zero.terms) : new Form<T>(zero, new Map()),
    );
    eliminate(this.base, forms, owner, budget);
  }

  fromRational(value: Rational): T {
    return this.base.fromRational(value);
  }

  add(a: Linear<T>, b: Linear<T>): Linear<T> {
    return a instanceof Form || b instanceof Form
      ? this.dot([this.one, this.one], [a, b])
      : this.base.add(a, b);
  }

  sub(a: Linear<T>, b: Linear<T>): Linear<T> {
    return a instanceof Form || b instanceof Form ? this.add(a, this.neg(b)) : this.base.sub(a, b);
  }

  neg(a: Linear<T>): Linear<T> {
    return a instanceof Form ? this.map(a, (c) => this.base.neg(c)) : this.base.neg(a);
  }

  mul(a: Linear<T>, b: Linear<T>): Linear<T> {
    return a instanceof Form || b instanceof Form ? this.dot([a], [b]) : this.base.mul(a, b);
  }

  div(a: Linear<T>, b: Linear<T>): Linear<T> {
    const divisor = this.current(b);
    if (divisor instanceof Form) throw new Nonlinear();
    return this.map(a, (c) => this.base.div(c, divisor));
  }

  scale(a: Linear<T>, factor: Rational): Linear<T> {
    return a instanceof Form ? this.map(a, (c) => this.base.scale(c, factor)) : this.base.scale(a, factor);
  }

  dot(a: readonly Linear<T>[], b: readonly Linear<T>[]): Linear<T> {
    if (arePlain(a) && arePlain(b)) return this.base.dot(a, b);
    const sum = new FormSum(this.base);
    for (const [i, value] of a.entries()) {
      const [left, right] = [this.current(value), this.current(b[i] ?? this.zero)];
      if (!(left instanceof Form)) sum.add(left, right);
      else if (!(right instanceof Form)) sum.add(right, left);
      else throw new Nonlinear();
    }
    return this.current(sum.total());
  }

  /** False for a pending value, whatever it turns out to be. */
  isZero(a: Linear<T>): boolean {
    const value = this.current(a);
    return !(value instanceof Form) && this.base.isZero(value);
  }

  pivotCost(a: Linear<T>): number {
    const value = this.current(a);
    return value instanceof Form ? Infinity : this.base.pivotCost(value);
  }

  checkPower(base: Linear<T>, exponent: number): void {
    const value = this.known(base);
    if (value !== undefined) this.base.checkPower?.(value, exponent);
  }

  /** Applies a linear map of the base field to the constant and to the coefficient of each unknown. */
  map(a: Linear<T>, f: (value: T) => T): Linear<T> {
    const value = this.current(a);
    if (!(value instanceof Form)) return f(value);
    const terms = [...value.terms].map(([unknown, coefficient]) => [unknown, f(coefficient)] as const);
    const kept = terms.filter(([, coefficient]) => !this.base.isZero(coefficient));
    return this.current(new Form(f(value.constant), new Map(kept)));
  }
}

function arePlain<T>(values: readonly Linear<T>[]): values is readonly T[] {
  for (const value of values) if (value instanceof Form) return false;
  return true;
}
