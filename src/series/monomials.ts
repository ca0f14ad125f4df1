import { LimitError } from '../algebra/errors.js';

const LARGEST_BASE = 2 ** 15;

/**
 * Monomials of a known total degree, each packed into one number, so that the key of a product is the sum of
 * the keys. The last exponent follows from the degree and is not stored: in one variable every key is 0.
 */
export class Monomials {
  private readonly base: number;

  constructor(readonly dimension: number) {
    this.base = dimension <= 2 ? Infinity : Math.min(LARGEST_BASE, Math.floor(2 ** (52 / (dimension - 1))));
  }

  /** Refuses a degree whose exponents would not fit. */
  admit(degree: number): void {
    if (degree >= this.base)
      throw new LimitError(`a series in ${this.dimension} variables is limited to order ${this.base - 1}`);
  }

  key(orders: readonly number[]): number {
    let key = 0;
    for (let i = this.dimension - 2; i >= 0; i--) key = (key && key * this.base) + (orders[i] ?? 0);
    return key;
  }

  keyOfVariable(index: number): number {
    return index === this.dimension - 1 ? 0 : this.base ** index;
  }

  orders(key: number, degree: number): number[] {
    if (this.dimension === 0) return [];
    const orders: number[] = [];
    for (let i = 1; i < this.dimension; i++) {
      const order = key % this.base;
      orders.push(order);
      key = (key - order) / this.base;
      degree -= order;
    }
    return [...orders, degree];
  }

  /** The keys of all the monomials of one degree. */
  keys(degree: number, from = 0): number[] {
    if (from >= this.dimension - 1) return [0];
    const step = this.keyOfVariable(from);
    const keys: number[] = [];
    for (let order = 0; order <= degree; order++)
      for (const rest of this.keys(degree - order, from + 1)) keys.push(order * step + rest);
    return keys;
  }
}
