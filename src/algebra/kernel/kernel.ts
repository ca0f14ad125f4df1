import type { Budget } from '../budget.js';
import type { Divisors } from '../divisor.js';
import { checkTerms } from '../limits.js';
import { addSymbols, lower, type Monomial, toPowers, UNIT } from '../monomial.js';
import type * as Z from '../terms.js';
import { Buckets, NO_ITEM, withRoom } from './arrays.js';
import { Catalogue } from './catalogue.js';
import { type Ratio, Ratios } from './ratios.js';
import { TermList } from './term-list.js';

/** A monomial in the outer symbols, times a Laurent polynomial in the others over a product of divisors. */
export interface Group {
  readonly outer: Monomial;
  readonly numerator: Z.Terms;
  readonly denominator: Monomial;
}

/**
 * A sum of groups, in flat arrays that the garbage collector need not visit. `layout` has three numbers for each
 * group: where its terms start, its outer monomial and its denominator. One more says where the last one ends.
 */
export interface Packed {
  readonly layout: Int32Array;
  readonly terms: TermList;
}

const OUTER = 1;
const DENOMINATOR = 2;
const STRIDE = 3;

/** More pairs of groups than this are taken in several passes, to bound the memory. */
const MOST_PAIRS = 1 << 22;

export function groupCount({ layout }: Packed): number {
  return (layout.length - 1) / STRIDE;
}

function ratioAt({ layout, terms }: Packed, place: number): Ratio {
  return {
    numerator: { list: terms, from: layout[place] as number, to: layout[place + STRIDE] as number },
    denominator: layout[place + DENOMINATOR] as number,
  };
}

/** Sums of products of packed values: the one operation to which all symbolic arithmetic comes down. */
export class Kernel {
  readonly one: Packed = {
    layout: Int32Array.of(0, 0, 0, 1),
    terms: TermList.one(),
  };
  private readonly outers = new Catalogue();
  private readonly ratios: Ratios;
  /** For each pair of groups: which product it is of, and the places of its groups in the two layouts. */
  private pairs: Int32Array = new Int32Array(48);
  private readonly byOuter = new Buckets();
  private readonly byDenominator = new Buckets();
  private readonly result = new TermList();

  constructor(
    divisors: Divisors,
    private readonly budget: Budget,
  ) {
    this.ratios = new Ratios(divisors, budget);
  }

  pack(groups: readonly Group[]): Packed {
    const terms = new TermList();
    const layout = new Int32Array(STRIDE * groups.length + 1);
    groups.forEach((group, i) => {
      layout[STRIDE * i + OUTER] = this.outers.idOf(group.outer);
      layout[STRIDE * i + DENOMINATOR] = this.ratios.denominators.idOf(group.denominator);
      layout[STRIDE * (i + 1)] = this.ratios.pack(group.numerator, terms).to;
    });
    return { layout, terms };
  }

  unpack(packed: Packed): Group[] {
    return this.mapGroups(packed, (group) => group);
  }

  mapGroups<R>(packed: Packed, use: (group: Group) => R): R[] {
    const results: R[] = [];
    this.budget.spend(packed.terms.size);
    for (let place = 0; place < packed.layout.length - 1; place += STRIDE) {
      const { numerator, denominator } = ratioAt(packed, place);
      results.push(
        use({
          outer: this.outers.at(packed.layout[place + OUTER] as number),
          numerator: this.ratios.unpack(numerator),
          denominator: this.ratios.denominators.at(denominator),
        }),
      );
    }
    return results;
  }

  /** The outer symbols that have a negative exponent somewhere in it. */
  invertedOuters({ layout }: Packed): number[] {
    let lowest = UNIT;
    for (let place = 0; place < layout.length - 1; place += STRIDE)
      lowest = lower(lowest, this.outers.at(layout[place + OUTER] as number));
    return toPowers(lowest).map(([symbol]) => symbol);
  }

  /** The symbols of its numerators and outer monomials, and the divisors of its denominators. */
  ingredients({ layout, terms }: Packed): { symbols: Set<number>; divisors: Set<number> } {
    const symbols = new Set<number>();
    const divisors = new Set<number>();
    const denominators = new Set<number>();
    for (let place = 0; place < layout.length - 1; place += STRIDE) {
      addSymbols(symbols, this.outers.at(layout[place + OUTER] as number));
      denominators.add(layout[place + DENOMINATOR] as number);
    }
    for (const id of new Set(terms.monomials)) addSymbols(symbols, this.ratios.monomials.at(id));
    for (const id of denominators) addSymbols(divisors, this.ratios.denominators.at(id));
    return { symbols, divisors };
  }

  /** Whether it is one term with no symbols. */
  isConstant({ layout, terms }: Packed): boolean {
    return terms.size === 1 && terms.monomials[0] === 0 && layout[OUTER] === 0 && layout[DENOMINATOR] === 0;
  }

  /**
   * Σ aᵢbᵢ, with one group for each outer monomial, in which no divisor of the denominator divides the
   * numerator. The factors need not be in that form. The terms of the result are new, and the caller's own.
   */
  sumOfProducts(a: readonly Packed[], b: readonly Packed[]): Packed {
    let count = 0;
    for (let i = 0; i < a.length; i++) count += groupCount(a[i] as Packed) * groupCount(b[i] as Packed);
    if (count > MOST_PAIRS) return this.byHalves(a, b);
    this.pairs = withRoom(this.pairs, 3 * count);
    this.byOuter.clear();
    for (let i = 0, pair = 0; i < a.length; i++)
      pair = this.filePairs(i, a[i] as Packed, b[i] as Packed, pair);
    return this.sumEachOuter(a, b);
  }

  private byHalves(a: readonly Packed[], b: readonly Packed[]): Packed {
    const [left, right] = [a[0] as Packed, b[0] as Packed];
    if (a.length === 1 && groupCount(left) < groupCount(right)) return this.byHalves(b, a);
    if (a.length === 1) {
      const middle = STRIDE * (groupCount(left) >> 1);
      const layouts = [left.layout.subarray(0, middle + 1), left.layout.subarray(middle)];
      return this.byHalves(
        layouts.map((layout) => ({ layout, terms: left.terms })),
        [right, right],
      );
    }
    const middle = a.length >> 1;
    const halves = [
      this.sumOfProducts(a.slice(0, middle), b.slice(0, middle)),
      this.sumOfProducts(a.slice(middle), b.slice(middle)),
    ];
    return this.sumOfProducts(halves, [this.one, this.one]);
  }

  /** Files every pair of a group of `a` and one of `b` under the product of their outer monomials. */
  private filePairs(product: number, { layout: a }: Packed, { layout: b }: Packed, pair: number): number {
    const { pairs, outers, byOuter } = this;
    for (let i = 0; i < a.length - 1; i += STRIDE) {
      this.budget.spend(b.length);
      for (let j = 0; j < b.length - 1; j += STRIDE) {
        pairs[3 * pair] = product;
        pairs[3 * pair + 1] = i;
        pairs[3 * pair + 2] = j;
        byOuter.add(outers.productOnce(a[i + OUTER] as number, b[j + OUTER] as number), pair++);
      }
    }
    return pair;
  }

  private sumEachOuter(a: readonly Packed[], b: readonly Packed[]): Packed {
    const { byOuter, ratios, result } = this;
    const layout = new Int32Array(STRIDE * byOuter.count + 1);
    let place = 0;
    result.size = 0;
    for (let k = 0; k < byOuter.count; k++) {
      const outer = byOuter.keys[k] as number;
      ratios.clear();
      const { numerator, denominator } = ratios.cancel(this.sumOfPairs(byOuter.first(outer), a, b));
      if (numerator.from === numerator.to) continue;
      result.append(numerator.list, numerator.from, numerator.to);
      checkTerms(result.size);
      layout[place + OUTER] = outer;
      layout[place + DENOMINATOR] = denominator;
      layout[(place += STRIDE)] = result.size;
    }
    return {
      layout: place + 1 < layout.length ? layout.slice(0, place + 1) : layout,
      terms: result.drain(),
    };
  }

  /** The sum of the products of one outer monomial. Those with one denominator are accumulated together. */
  private sumOfPairs(first: number, a: readonly Packed[], b: readonly Packed[]): Ratio {
    const { pairs, byOuter, byDenominator, ratios } = this;
    if (byOuter.after(first) === NO_ITEM) {
      const product = pairs[3 * first] as number;
      this.budget.spend();
      return ratios.multiply(
        ratioAt(a[product] as Packed, pairs[3 * first + 1] as number),
        ratioAt(b[product] as Packed, pairs[3 * first + 2] as number),
      );
    }
    byDenominator.clear();
    for (let pair = first; pair !== NO_ITEM; pair = byOuter.after(pair)) {
      const product = pairs[3 * pair] as number;
      const left = (a[product] as Packed).layout[(pairs[3 * pair + 1] as number) + DENOMINATOR] as number;
      const right = (b[product] as Packed).layout[(pairs[3 * pair + 2] as number) + DENOMINATOR] as number;
      byDenominator.add(ratios.denominators.product(left, right), pair);
    }
    const parts = new Array<Ratio>(byDenominator.count);
    for (let k = 0; k < parts.length; k++) parts[k] = this.sumOver(byDenominator.keys[k] as number, a, b);
    return ratios.sum(parts);
  }

  private sumOver(denominator: number, a: readonly Packed[], b: readonly Packed[]): Ratio {
    const { pairs, byDenominator, ratios } = this;
    for (let pair = byDenominator.first(denominator); pair !== NO_ITEM; pair = byDenominator.after(pair)) {
      const left = a[pairs[3 * pair] as number] as Packed;
      const right = b[pairs[3 * pair] as number] as Packed;
      const i = pairs[3 * pair + 1] as number;
      const j = pairs[3 * pair + 2] as number;
      ratios.accumulator.addProduct(
        left.terms,
        left.layout[i] as number,
        left.layout[i + STRIDE] as number,
        right.terms,
        right.layout[j] as number,
        right.layout[j + STRIDE] as number,
      );
    }
    this.budget.spend(4);
    return { numerator: ratios.total(), denominator };
  }
}
