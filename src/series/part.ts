import type { Budget } from '../algebra/budget.js';
import type { Field } from '../algebra/field.js';
import type { Monomials } from './monomials.js';

/** What the series of one ring have in common. */
export interface Space<T> {
  readonly field: Field<T>;
  readonly monomials: Monomials;
  readonly budget: Budget;
  nextId(): number;
}

export interface Entry<T> {
  readonly key: number;
  readonly value: T;
}

/** The terms of one total degree, in no particular order. Those known to be zero are left out. */
export type Part<T> = readonly Entry<T>[];

export const EMPTY: Part<never> = [];

export function nonzero<T>(field: Field<T>, part: Part<T>): Part<T> {
  return part.filter(({ value }) => !field.isZero(value));
}

export function mapPart<T>(field: Field<T>, part: Part<T>, f: (value: T) => T): Part<T> {
  return nonzero(
    field,
    part.map(({ key, value }) => ({ key, value: f(value) })),
  );
}

/** A sum of products of parts. Each coefficient is one `dot`, so nothing is cancelled before the end. */
export class PartSum<T> {
  private readonly products = new Map<number, { readonly left: T[]; readonly right: T[] }>();

  constructor(private readonly space: Space<T>) {}

  /** Adds `part` times `factor` times the monomial `shift`. */
  addMultiple(part: Part<T>, factor: T, shift = 0): void {
    this.space.budget.spend(part.length + 1);
    for (const { key, value } of part) {
      const pairs = this.products.get(key + shift);
      if (pairs) {
        pairs.left.push(factor);
        pairs.right.push(value);
      } else this.products.set(key + shift, { left: [factor], right: [value] });
    }
  }

  addProduct(a: Part<T>, b: Part<T>): void {
    for (const { key, value } of a) this.addMultiple(b, value, key);
  }

  keys(): Iterable<number> {
    return this.products.keys();
  }

  /** Removes one monomial, and gives its coefficient. */
  take(key: number): T {
    const { field, budget } = this.space;
    const pairs = this.products.get(key);
    if (!pairs) return field.zero;
    this.products.delete(key);
    const { left, right } = pairs;
    budget.spend(8 * left.length);
    const [a, b] = [left[0], right[0]];
    if (left.length > 1 || a === undefined || b === undefined) return field.dot(left, right);
    return a === field.one ? b : b === field.one ? a : field.mul(a, b);
  }

  total(): Part<T> {
    const part = [...this.keys()].map((key) => ({ key, value: this.take(key) }));
    return nonzero(this.space.field, part);
  }
}
