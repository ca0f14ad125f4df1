import type { Budget } from './budget.js';
import { split } from './factor.js';
import { exponentOf, type Monomial, prepend, times, UNIT } from './monomial.js';
import { Polynomial } from './polynomial.js';
import * as Z from './terms.js';

const PRIME = 4093;
const BIG_PRIME = BigInt(PRIME);
const ORDER = PRIME - 1;

/** The powers of 2, which generates the units modulo the prime. */
const POWERS = new Int16Array(ORDER);
for (let k = 0, value = 1; k < ORDER; k++, value = (2 * value) % PRIME) POWERS[k] = value;

/**
 * The value modulo a small prime at the point where each symbol is 2^weight, and `symbol` is 2^shift times
 * that. The weight of a monomial is then its logarithm, so a term costs one look-up.
 */
function residue(a: Z.Terms, symbol: number, shift: number): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) {
    const { monomial, coefficient } = a[i] as Z.Term;
    const logarithm = (monomial.weight + shift * exponentOf(monomial, symbol)) % ORDER;
    const value = POWERS[logarithm < 0 ? logarithm + ORDER : logarithm] ?? 0;
    sum = (sum + Number(coefficient % BIG_PRIME) * value) % PRIME;
  }
  return sum;
}

/** A point, as `residue` takes it, at which a polynomial that is linear in some symbol vanishes. */
function findZero(a: Z.Terms): { symbol: number; shift: number } | undefined {
  for (const [symbol, degree] of Z.degreesOf(a)) {
    if (degree !== 1) continue;
    const atOne = residue(a, symbol, 0);
    const slope = residue(a, symbol, 1) - atOne;
    const shift = POWERS.findIndex((value) => (atOne + slope * (value - 1)) % PRIME === 0);
    if (shift >= 0) return { symbol, shift };
  }
  return undefined;
}

/** A factor that has occurred in a denominator, such as 1 − λb. */
export class Divisor {
  readonly polynomial: Polynomial;
  readonly symbols: readonly number[];
  private readonly zero: ReturnType<typeof findZero>;
  private readonly powers = new Map<number, Z.Terms>();

  constructor(
    readonly terms: Z.Terms,
    readonly irreducible: boolean,
    private readonly budget: Budget,
  ) {
    this.polynomial = Polynomial.of(terms);
    this.symbols = this.polynomial.symbols();
    this.zero = findZero(terms);
  }

  /** a / this, if exact. A multiple vanishes where this does, which refutes nearly all others cheaply. */
  divide(a: Z.Terms): Z.Terms | undefined {
    if (a.length < 2) return undefined;
    if (this.zero !== undefined && residue(a, this.zero.symbol, this.zero.shift) !== 0) return undefined;
    return Z.divide(a, this.terms, this.budget);
  }

  power(exponent: number): Z.Terms {
    let power = this.powers.get(exponent);
    if (power === undefined) this.powers.set(exponent, (power = Z.power(this.terms, exponent, this.budget)));
    return power;
  }
}

/** The divisors of one field, numbered, so that a denominator is a monomial in those numbers. */
export class Divisors {
  /** While this holds, trial division alone leaves fractions in lowest terms. */
  allIrreducible = true;
  private readonly known: Divisor[] = [];

  constructor(private readonly budget: Budget) {}

  at(id: number): Divisor {
    const divisor = this.known[id];
    if (divisor === undefined) throw new Error('a fraction was used in a field that did not make it');
    return divisor;
  }

  /** A polynomial with no integer or monomial content, as a product of divisors. */
  factor(a: Z.Terms): Monomial {
    let product = UNIT;
    for (const [id, divisor] of this.known.entries())
      for (let quotient = divisor.divide(a); quotient !== undefined; quotient = divisor.divide(a)) {
        a = quotient;
        product = times(product, prepend(id, 1));
      }
    for (const { terms, power, irreducible } of split(a, this.budget)) {
      const id = this.known.push(new Divisor(terms, irreducible, this.budget)) - 1;
      product = times(product, prepend(id, power));
      this.allIrreducible &&= irreducible;
    }
    return product;
  }

  /** a times a product of divisors, expanded. */
  multiply(a: Z.Terms, product: Monomial): Z.Terms {
    for (let m = product; m !== UNIT; m = m.rest)
      a = Z.multiply(this.at(m.symbol).power(m.exponent), a, this.budget);
    return a;
  }
}
