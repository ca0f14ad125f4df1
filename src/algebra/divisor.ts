import type { Budget } from './budget.js';
import { split } from './factor.js';
import { divides, type Monomial, prepend, times, UNIT } from './monomial.js';
import { Polynomial } from './polynomial.js';
import * as Z from './terms.js';

/** A factor that has occurred in a denominator, such as 1 − λb. */
export class Divisor {
  readonly polynomial: Polynomial;
  readonly symbols: readonly number[];
  private readonly powers = new Map<number, Z.Terms>();

  constructor(
    readonly id: number,
    readonly terms: Z.Terms,
    /** False where it was too large to split. Trial division by it may then leave a common factor. */
    readonly irreducible: boolean,
    private readonly budget: Budget,
  ) {
    this.polynomial = Polynomial.of(terms);
    this.symbols = this.polynomial.symbols();
  }

  /** a / this, if exact, for a polynomial with no monomial content. The ends of a multiple are multiples. */
  divide(a: Z.Terms): Z.Terms | undefined {
    const dividesEnd = (end: number): boolean =>
      divides(this.terms.at(end)?.monomial ?? UNIT, a.at(end)?.monomial ?? UNIT);
    return dividesEnd(0) && dividesEnd(-1) ? Z.divide(a, this.terms, this.budget) : undefined;
  }

  power(exponent: number): Z.Terms {
    let power = this.powers.get(exponent);
    if (power === undefined) this.powers.set(exponent, (power = Z.power(this.terms, exponent, this.budget)));
    return power;
  }
}

/** The divisors of one field, numbered, so that a denominator is a monomial in those numbers. */
export class Divisors {
  private readonly known: Divisor[] = [];

  constructor(private readonly budget: Budget) {}

  at(id: number): Divisor {
    return this.known[id] as Divisor;
  }

  /** A polynomial with no integer or monomial content, as a product of divisors. */
  factor(a: Z.Terms): Monomial {
    let product = UNIT;
    for (const divisor of this.known)
      for (let quotient = divisor.divide(a); quotient !== undefined; quotient = divisor.divide(a)) {
        a = quotient;
        product = times(product, prepend(divisor.id, 1));
      }
    for (const { terms, power, irreducible } of split(a, this.budget)) {
      product = times(product, prepend(this.known.length, power));
      this.known.push(new Divisor(this.known.length, terms, irreducible, this.budget));
    }
    return product;
  }

  /** a times a product of divisors, expanded. */
  multiply(a: Z.Terms, product: Monomial): Z.Terms {
    for (let m = product; m !== UNIT; m = m.rest)
      a = Z.multiply(this.at(m.symbol).power(m.exponent), a, this.budget);
    return a;
  }

  areIrreducible(product: Monomial): boolean {
    return product === UNIT || (this.at(product.symbol).irreducible && this.areIrreducible(product.rest));
  }
}
