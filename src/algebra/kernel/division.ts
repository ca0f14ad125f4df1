import { compare, raise } from '../monomial.js';
import { shortSort } from '../short-sort.js';
import * as Z from '../terms.js';
import type { Accumulator } from './accumulator.js';
import type { Catalogue } from './catalogue.js';
import { type Slice, TermList } from './term-list.js';

/** Division by one polynomial, from the lowest term up, without leaving the flat arrays. */
export class QuickDivision {
  private readonly lowest: bigint;
  private readonly inverseOfLowest: number;
  private readonly negatedRest = new TermList();
  private readonly highestWeight: number;
  private readonly highestFirst = (a: number, b: number): number =>
    compare(this.monomials.at(b), this.monomials.at(a));

  constructor(
    divisor: Z.Terms,
    private readonly monomials: Catalogue,
    private readonly remainder: Accumulator,
  ) {
    const lowest = divisor[0] as Z.Term;
    this.lowest = lowest.coefficient;
    this.inverseOfLowest = monomials.idOf(raise(lowest.monomial, -1));
    this.highestWeight = (divisor.at(-1) as Z.Term).monomial.weight;
    for (const term of divisor.slice(1))
      this.negatedRest.pushExact(monomials.idOf(term.monomial), -term.coefficient);
  }

  /**
   * Appends the exact quotient to a list. Undefined means nothing: it gives up on a quotient much longer than
   * the dividend, since among Laurent polynomials a division that is not exact need not end.
   */
  attempt(dividend: Slice, quotient: TermList): Slice | undefined {
    const { monomials, remainder, negatedRest } = this;
    const from = quotient.size;
    const end = from + 4 * (dividend.to - dividend.from) + 16;
    remainder.add(dividend);
    const pending = shortSort(remainder.cellsSince(0), this.highestFirst);
    const ceiling = monomials.at(pending[0] as number).weight - this.highestWeight;
    for (let cell = pending.pop(); cell !== undefined; cell = pending.pop()) {
      const monomial = monomials.product(cell, this.inverseOfLowest);
      const last = quotient.size;
      remainder.moveCell(cell, quotient, monomial);
      if (quotient.size === last) continue;
      if (last === end || monomials.at(monomial).weight > ceiling || !quotient.divideLast(this.lowest)) {
        remainder.clear();
        return undefined;
      }
      const known = remainder.count;
      remainder.addProduct(quotient, last, last + 1, negatedRest, 0, negatedRest.size);
      if (remainder.count > known)
        for (const arisen of remainder.cellsSince(known)) Z.insertInOrder(pending, arisen, this.highestFirst);
    }
    remainder.clear();
    return { list: quotient, from, to: quotient.size };
  }
}
