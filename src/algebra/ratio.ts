import type { Budget } from './budget.js';
import type { Divisors } from './divisor.js';
import { compareLexically, higher, type Monomial, over, prepend, times, UNIT } from './monomial.js';
import { type Entry, TermTable } from './term-table.js';
import * as Z from './terms.js';

/** A Laurent polynomial over a product of divisors. */
export interface Ratio {
  readonly numerator: Z.Terms;
  readonly denominator: Monomial;
}

/** Arithmetic on ratios. They come and go with no divisor of the denominator dividing the numerator. */
export class Ratios {
  constructor(
    private readonly divisors: Divisors,
    private readonly budget: Budget,
  ) {}

  /** The sum of the products of the factors, taken two by two. */
  sumOfProducts(factors: readonly Ratio[]): Ratio {
    if (factors.length === 2) return this.multiply(factors[0] as Ratio, factors[1] as Ratio);
    const byDenominator = new TermTable<TermTable<bigint>>();
    for (let i = 0; i < factors.length; i += 2) {
      const a = factors[i] as Ratio;
      const b = factors[i + 1] as Ratio;
      const entry =
        byDenominator.find(a.denominator, b.denominator) ??
        byDenominator.insert(times(a.denominator, b.denominator), new TermTable());
      Z.addProduct(entry.coefficient, a.numerator, b.numerator, this.budget);
    }
    const { entries } = byDenominator;
    if (entries.length > 1) return this.sum(entries.map(toRatio));
    const { monomial, coefficient } = entries[0] as Entry<TermTable<bigint>>;
    return this.cancel(Z.totalOf(coefficient), monomial);
  }

  /** The sum of ratios that need not be cancelled. */
  sum(ratios: readonly Ratio[]): Ratio {
    const sorted = ratios
      .filter((ratio) => ratio.numerator.length > 0)
      .sort((a, b) => compareLexically(a.denominator, b.denominator));
    if (sorted.length === 0) return { numerator: [], denominator: UNIT };
    const { numerator, denominator } = this.sumRange(sorted, 0, sorted.length);
    return this.cancel(numerator, denominator);
  }

  /** Neighbours have like denominators, so adding by halves multiplies out each missing factor few times. */
  private sumRange(ratios: readonly Ratio[], from: number, to: number): Ratio {
    if (to - from === 1) return ratios[from] as Ratio;
    const middle = (from + to) >> 1;
    const a = this.sumRange(ratios, from, middle);
    const b = this.sumRange(ratios, middle, to);
    const denominator = higher(a.denominator, b.denominator);
    const numerator = Z.add(
      this.divisors.multiply(a.numerator, over(denominator, a.denominator)),
      this.divisors.multiply(b.numerator, over(denominator, b.denominator)),
    );
    this.budget.spend(numerator.length);
    return { numerator, denominator };
  }

  /** An irreducible divisor of a product divides one of the factors, so these are cancelled crosswise. */
  private multiply(a: Ratio, b: Ratio): Ratio {
    const left = this.cancel(a.numerator, b.denominator);
    const right = this.cancel(b.numerator, a.denominator);
    const numerator = Z.multiply(left.numerator, right.numerator, this.budget);
    const denominator = times(left.denominator, right.denominator);
    return this.divisors.allIrreducible ? { numerator, denominator } : this.cancel(numerator, denominator);
  }

  private cancel(numerator: Z.Terms, denominator: Monomial): Ratio {
    if (numerator.length < 2) return { numerator, denominator };
    let cancelled = UNIT;
    for (let m = denominator; m !== UNIT; m = m.rest) {
      const divisor = this.divisors.at(m.symbol);
      let count = 0;
      for (; count < m.exponent; count++) {
        const quotient = divisor.divide(numerator);
        if (quotient === undefined) break;
        numerator = quotient;
      }
      cancelled = times(cancelled, prepend(m.symbol, -count));
    }
    return { numerator, denominator: times(denominator, cancelled) };
  }
}

function toRatio({ monomial, coefficient }: Entry<TermTable<bigint>>): Ratio {
  return { numerator: Z.totalOf(coefficient), denominator: monomial };
}
