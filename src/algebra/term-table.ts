import { checkTerms } from './limits.js';
import { isProduct, type Monomial } from './monomial.js';

export interface Entry<C> {
  readonly monomial: Monomial;
  coefficient: C;
}

/** Up to this many entries are searched in turn, which is faster than building an index. */
const FEW = 8;

/** Collects like terms: a hash table on the weights of monomials, with open addressing. */
export class TermTable<C> {
  readonly entries: Entry<C>[] = [];
  private slots: (Entry<C> | undefined)[] | undefined = undefined;

  /** The entry of the monomial a · b. */
  find(a: Monomial, b: Monomial): Entry<C> | undefined {
    const weight = a.weight + b.weight;
    const { slots, entries } = this;
    if (slots === undefined) {
      for (let i = entries.length - 1; i >= 0; i--) {
        const entry = entries[i] as Entry<C>;
        if (entry.monomial.weight === weight && isProduct(entry.monomial, a, b)) return entry;
      }
      return undefined;
    }
    const mask = slots.length - 1;
    for (let slot = weight & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot];
      if (entry === undefined) return undefined;
      if (entry.monomial.weight === weight && isProduct(entry.monomial, a, b)) return entry;
    }
  }

  /** Adds a monomial that is not in the table. */
  insert(monomial: Monomial, coefficient: C): Entry<C> {
    const entry = { monomial, coefficient };
    const count = this.entries.push(entry);
    if (this.slots !== undefined && 2 * count < this.slots.length) place(this.slots, entry);
    else if (count > FEW) this.grow();
    return entry;
  }

  private grow(): void {
    checkTerms(this.entries.length);
    const slots = new Array<Entry<C> | undefined>(4 * (this.slots?.length ?? 2 * FEW));
    for (const entry of this.entries) place(slots, entry);
    this.slots = slots;
  }
}

function place<C>(slots: (Entry<C> | undefined)[], entry: Entry<C>): void {
  const mask = slots.length - 1;
  let slot = entry.monomial.weight & mask;
  while (slots[slot] !== undefined) slot = (slot + 1) & mask;
  slots[slot] = entry;
}
