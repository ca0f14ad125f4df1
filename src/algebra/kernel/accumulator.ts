import type { Budget } from '../budget.js';
import { checkTerms } from '../limits.js';
import { withRoom } from './arrays.js';
import type { Catalogue } from './catalogue.js';
import { type Slice, SMALL, TermList } from './term-list.js';

const UNUSED = 0;
const ONLY_SMALL = 1;
const ALSO_LARGE = 2;

/** A sum of products of polynomials, with a cell for each monomial. Doubles hold as much of it as they can. */
export class Accumulator {
  /** The number of cells in use. */
  count = 0;
  private states: Int32Array = new Int32Array(16);
  private small = new Float64Array(16);
  private readonly large: bigint[] = [0n];
  private readonly one = TermList.one();
  private used: Int32Array = new Int32Array(16);

  constructor(
    private readonly monomials: Catalogue,
    private readonly budget: Budget,
  ) {}

  /** Forgets the sum. */
  clear(): void {
    while (this.count > 0) this.states[this.used[--this.count] as number] = UNUSED;
  }

  add({ list, from, to }: Slice): void {
    this.addProduct(this.one, 0, 1, list, from, to);
  }

  /** The innermost loop of all symbolic work. It takes bounds, since slices would have to be allocated. */
  addProduct(a: TermList, aFrom: number, aTo: number, b: TermList, bFrom: number, bTo: number): void {
    for (let i = aFrom; i < aTo; i++) {
      const monomial = a.monomials[i] as number;
      const value = a.values[i] as number;
      if (bTo - bFrom > 8) this.budget.spend(bTo - bFrom);
      for (let j = bFrom; j < bTo; j++) {
        const cell = this.monomials.product(monomial, b.monomials[j] as number);
        if (cell >= this.states.length || this.states[cell] === UNUSED) this.open(cell);
        const product = value * (b.values[j] as number);
        const sum = (this.small[cell] as number) + product;
        // If the sum is small the product is below 2⁵³, so neither was rounded.
        if (Math.abs(sum) < SMALL) this.small[cell] = sum;
        else this.addLarge(cell, a.keptCoefficient(i) * b.keptCoefficient(j));
      }
    }
  }

  /** Moves the sum to the end of a list. */
  drainInto(list: TermList): Slice {
    const from = list.size;
    const { states, small, used } = this;
    while (this.count > 0) {
      const cell = used[--this.count] as number;
      if (states[cell] === ALSO_LARGE) this.moveCell(cell, list, cell);
      else if (small[cell] !== 0) list.pushFrom(cell, small, cell);
      states[cell] = UNUSED;
    }
    return { list, from, to: list.size };
  }

  /** Moves one coefficient, unless it is zero, to the end of a list. */
  moveCell(cell: number, list: TermList, monomial: number): void {
    const small = this.small[cell] as number;
    if (this.states[cell] === ALSO_LARGE) {
      const large = this.large[cell] as bigint;
      const sum = small === 0 ? large : large + BigInt(small);
      if (sum !== 0n) list.pushExact(monomial, sum);
    } else if (small !== 0) list.push(monomial, small);
    this.states[cell] = UNUSED;
  }

  /** The cells that came into use after the first `count`. */
  cellsSince(count: number): number[] {
    const cells: number[] = [];
    for (let i = count; i < this.count; i++) cells.push(this.used[i] as number);
    return cells;
  }

  private open(cell: number): void {
    if (cell >= this.states.length) this.grow(cell);
    this.states[cell] = ONLY_SMALL;
    this.small[cell] = 0;
    this.used[this.count++] = cell;
  }

  private addLarge(cell: number, product: bigint): void {
    while (this.large.length <= cell) this.large.push(0n);
    this.large[cell] = this.states[cell] === ALSO_LARGE ? (this.large[cell] as bigint) + product : product;
    this.states[cell] = ALSO_LARGE;
  }

  private grow(cell: number): void {
    checkTerms(this.count);
    const { small } = this;
    this.states = withRoom(this.states, cell + 1);
    this.used = withRoom(this.used, cell + 1);
    this.small = new Float64Array(this.states.length);
    this.small.set(small);
  }
}
