import type { Budget } from '../budget.js';
import type { Divisor, Divisors } from '../divisor.js';
import { checkTerms } from '../limits.js';
import { compareLexically, higher, over, prepend, UNIT } from '../monomial.js';
import { shortSort } from '../short-sort.js';
import * as Z from '../terms.js';
import { Accumulator } from './accumulator.js';
import { Catalogue } from './catalogue.js';
import { QuickDivision } from './division.js';
import { Sieve } from './sieve.js';
import { type Slice, TermList } from './term-list.js';

/** A Laurent polynomial over a product of divisors, which is given by its number. */
export interface Ratio {
  readonly numerator: Slice;
  readonly denominator: number;
}

/** Arithmetic on the ratios of one field. Results are in a scratch list, and last until `clear`. */
export class Ratios {
  readonly monomials = new Catalogue();
  readonly denominators = new Catalogue();
  readonly accumulator: Accumulator;
  private readonly scratch = new TermList();
  private readonly sieve: Sieve;
  private readonly divisions: QuickDivision[] = [];
  /** By the number of a product of divisors: the powers of divisors in it, expanded. */
  private readonly expansions = new Map<number, Slice[]>();
  /** The left factor of the last product, and what is left of it over each denominator that it has met. */
  private factor: Slice | undefined;
  private readonly remnants = new Map<number, Ratio>();
  private readonly cofactors = new Map<number, Cofactors>();
  private readonly byDenominator = (a: Ratio, b: Ratio): number =>
    compareLexically(this.denominators.at(a.denominator), this.denominators.at(b.denominator));

  constructor(
    private readonly divisors: Divisors,
    private readonly budget: Budget,
  ) {
    this.accumulator = new Accumulator(this.monomials, budget);
    this.sieve = new Sieve(this.monomials);
  }

  clear(): void {
    this.scratch.size = 0;
    this.accumulator.clear();
  }

  pack(terms: Z.Terms, list: TermList): Slice {
    const from = list.size;
    for (const term of terms) list.pushExact(this.monomials.idOf(term.monomial), term.coefficient);
    return { list, from, to: list.size };
  }

  unpack({ list, from, to }: Slice): Z.Terms {
    const terms: Z.Term[] = [];
    for (let i = from; i < to; i++)
      terms.push({
        monomial: this.monomials.at(list.monomials[i] as number),
        coefficient: list.coefficient(i),
      });
    return shortSort(terms, Z.byMonomial);
  }

  /** What has been accumulated. */
  total(): Slice {
    const total = this.accumulator.drainInto(this.scratch);
    checkTerms(total.to - total.from);
    return total;
  }

  /** Cancels crosswise first, while the numerators are short. */
  multiply(a: Ratio, b: Ratio): Ratio {
    const left = this.cancelAgain(a.numerator, b.denominator);
    const right = this.cancel({ numerator: b.numerator, denominator: a.denominator });
    this.addProduct(left.numerator, right.numerator);
    return {
      numerator: this.total(),
      denominator: this.denominators.product(left.denominator, right.denominator),
    };
  }

  /** The sum of one or more ratios, over their least common denominator. */
  sum(ratios: Ratio[]): Ratio {
    if (ratios.length > 2) shortSort(ratios, this.byDenominator);
    return this.sumRange(ratios, 0, ratios.length);
  }

  /** Divides out each divisor of the denominator as often as it goes into the numerator. */
  cancel(ratio: Ratio): Ratio {
    for (let m = this.denominators.at(ratio.denominator); m !== UNIT; m = m.rest) {
      const divisor = this.divisors.at(m.symbol);
      for (let k = 0; k < m.exponent; k++) {
        const numerator = this.divide(ratio.numerator, divisor);
        if (numerator === undefined) break;
        const inverse = this.denominators.idOf(prepend(m.symbol, -1));
        ratio = { numerator, denominator: this.denominators.product(ratio.denominator, inverse) };
      }
    }
    return ratio;
  }

  /** When a long value is multiplied by 1 − ρ, the same few divisions come up for every one of its groups. */
  private cancelAgain(numerator: Slice, denominator: number): Ratio {
    const { list, from, to } = numerator;
    if (to - from < 2) return { numerator, denominator };
    if (this.factor?.list !== list || this.factor.from !== from) {
      this.factor = numerator;
      if (this.remnants.size > 0) this.remnants.clear();
      return this.cancel({ numerator, denominator });
    }
    let remnant = this.remnants.get(denominator);
    if (remnant === undefined) {
      remnant = this.cancel({ numerator, denominator });
      if (remnant.numerator !== numerator)
        remnant = { ...remnant, numerator: this.pack(this.unpack(remnant.numerator), new TermList()) };
      this.remnants.set(denominator, remnant);
    }
    return remnant;
  }

  private divide(dividend: Slice, divisor: Divisor): Slice | undefined {
    if (!this.sieve.mayDivide(divisor, dividend)) return undefined;
    const division = (this.divisions[divisor.id] ??= new QuickDivision(
      divisor.terms,
      this.monomials,
      this.accumulator,
    ));
    const quick = division.attempt(dividend, this.scratch);
    if (quick !== undefined) return quick;
    const quotient = Z.divide(this.unpack(dividend), divisor.terms, this.budget);
    return quotient && this.pack(quotient, this.scratch);
  }

  /** Neighbours have like denominators, so adding by halves multiplies out each missing factor few times. */
  private sumRange(ratios: readonly Ratio[], from: number, to: number): Ratio {
    if (to - from === 1) return ratios[from] as Ratio;
    const middle = (from + to) >> 1;
    const a = this.sumRange(ratios, from, middle);
    const b = this.sumRange(ratios, middle, to);
    if (a.numerator.from === a.numerator.to) return b;
    if (b.numerator.from === b.numerator.to) return a;
    const { common, left, right } = this.cofactorsOf(a.denominator, b.denominator);
    const first = this.timesAllButFirst(a.numerator, left);
    const second = this.timesAllButFirst(b.numerator, right);
    this.addProduct(left[0] as Slice, first);
    this.addProduct(right[0] as Slice, second);
    return { numerator: this.total(), denominator: common };
  }

  private timesAllButFirst(product: Slice, factors: readonly Slice[]): Slice {
    for (let i = 1; i < factors.length; i++) {
      this.addProduct(factors[i] as Slice, product);
      product = this.total();
    }
    return product;
  }

  private addProduct(a: Slice, b: Slice): void {
    this.accumulator.addProduct(a.list, a.from, a.to, b.list, b.from, b.to);
  }

  private cofactorsOf(a: number, b: number): Cofactors {
    const key = ((a + b) * (a + b + 1)) / 2 + b;
    let cofactors = this.cofactors.get(key);
    if (cofactors === undefined) {
      const { denominators } = this;
      const common = higher(denominators.at(a), denominators.at(b));
      const missing = (own: number): Slice[] =>
        this.expand(denominators.idOf(over(common, denominators.at(own))));
      cofactors = { common: denominators.idOf(common), left: missing(a), right: missing(b) };
      this.cofactors.set(key, cofactors);
    }
    return cofactors;
  }

  private expand(product: number): Slice[] {
    let factors = this.expansions.get(product);
    if (factors === undefined) {
      const { symbol, exponent, rest } = this.denominators.at(product);
      if (product === 0) factors = [this.pack(Z.ONE, new TermList())];
      else if (rest === UNIT) factors = [this.pack(this.divisors.at(symbol).power(exponent), new TermList())];
      else factors = [prepend(symbol, exponent), rest].flatMap((m) => this.expand(this.denominators.idOf(m)));
      this.expansions.set(product, factors);
    }
    return factors;
  }
}

/** The least common multiple of two denominators, and the factors that each of them lacks (at least a 1). */
interface Cofactors {
  readonly common: number;
  readonly left: readonly Slice[];
  readonly right: readonly Slice[];
}
