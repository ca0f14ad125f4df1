import { MAX_TERMS } from '../budget.js';
import { checkTerms } from '../limits.js';
import { isProduct, type Monomial, times, UNIT } from '../monomial.js';

/** Once the limit is reached, this many more monomials are allowed, so that small questions are still answered. */
const RESERVE = 100_000;
const MOST_REMEMBERED = 1 << 15;

/** Numbers monomials, so that they can be held in typed arrays and can index them. The monomial 1 is 0. */
export class Catalogue {
  private readonly monomials: Monomial[] = [UNIT];
  /** A hash table on the weights, of each number plus one. */
  private slots = new Int32Array(64).fill(1, 0, 1);
  /** Recent products as (a, b, a · b). Its zeros are true from the start: 1 · 1 = 1. */
  private recent = new Int32Array(3 * 1024);
  private capacity = MAX_TERMS;
  private recentMask = 1023;

  at(id: number): Monomial {
    return this.monomials[id] as Monomial;
  }

  idOf(monomial: Monomial): number {
    return this.find(UNIT, monomial);
  }

  product(a: number, b: number): number {
    const { recent } = this;
    const place = 3 * ((Math.imul(a, 1597) + b) & this.recentMask);
    if (recent[place] !== a || recent[place + 1] !== b) this.remember(recent, place, a, b);
    return recent[place + 2] as number;
  }

  /** Apart, so that `product` is short enough to be inlined in the innermost loop. */
  private remember(recent: Int32Array, place: number, a: number, b: number): void {
    recent[place + 2] = this.productOnce(a, b);
    recent[place] = a;
    recent[place + 1] = b;
  }

  /** The same, for a pair that is not likely to come again. */
  productOnce(a: number, b: number): number {
    return a === 0 ? b : b === 0 ? a : this.find(this.at(a), this.at(b));
  }

  private find(a: Monomial, b: Monomial): number {
    const { slots } = this;
    const weight = a.weight + b.weight;
    const mask = slots.length - 1;
    let slot = weight & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const id = (slots[slot] as number) - 1;
      const known = this.at(id);
      if (known.weight === weight && isProduct(known, a, b)) return id;
    }
    // The lower orders of a series stay in memory, so they would exhaust it before one alone had too many terms.
    if (this.monomials.length > this.capacity) {
      this.capacity += RESERVE;
      checkTerms(this.monomials.length);
    }
    const count = this.monomials.push(times(a, b));
    slots[slot] = count;
    if (2 * count > slots.length) this.grow();
    return count - 1;
  }

  private grow(): void {
    const slots = (this.slots = new Int32Array(4 * this.slots.length));
    const mask = slots.length - 1;
    if (this.recentMask + 1 < MOST_REMEMBERED) {
      this.recentMask = Math.min(16 * slots.length, MOST_REMEMBERED) - 1;
      this.recent = new Int32Array(3 * (this.recentMask + 1));
    }
    for (let id = 0; id < this.monomials.length; id++) {
      let slot = this.at(id).weight & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = id + 1;
    }
  }
}
