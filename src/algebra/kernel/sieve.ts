import type { Divisor } from '../divisor.js';
import { exponentOf, type Monomial, weightOf } from '../monomial.js';
import * as Z from '../terms.js';
import { withRoom } from './arrays.js';
import type { Catalogue } from './catalogue.js';
import type { Slice } from './term-list.js';

const PRIME = 4093;
const BIG_PRIME = BigInt(PRIME);
const ORDER = PRIME - 1;

/** The powers of 2, which generates the units modulo the prime. */
const POWERS = new Int16Array(ORDER);
for (let k = 0, value = 1; k < ORDER; k++, value = (2 * value) % PRIME) POWERS[k] = value;

/**
 * The point at which each symbol is 2^weight, but for `symbol`, which is 2^shift times that. The weight of a
 * monomial then gives its logarithm.
 */
interface Point {
  readonly symbol: number;
  readonly shift: number;
  /** The values of monomials by their numbers; 0 where not yet worked out. */
  values: Int32Array;
}

function powerOfTwo(logarithm: number): number {
  return POWERS[((logarithm % ORDER) + ORDER) % ORDER] as number;
}

function valueAt({ symbol, shift }: Point, monomial: Monomial): number {
  return powerOfTwo(monomial.weight + shift * exponentOf(monomial, symbol));
}

/** A multiple of a divisor vanishes where the divisor does. Modulo a prime, that refutes nearly all others. */
export class Sieve {
  private readonly zeros: (Point | 'none' | undefined)[] = [];

  constructor(private readonly monomials: Catalogue) {}

  mayDivide(divisor: Divisor, { list, from, to }: Slice): boolean {
    if (to - from < 2) return false;
    const zero = (this.zeros[divisor.id] ??= findZero(divisor.terms));
    if (zero === 'none') return true;
    let sum = 0;
    for (let i = from; i < to; i++) {
      const monomial = list.monomials[i] as number;
      if (monomial >= zero.values.length) zero.values = withRoom(zero.values, monomial + 1);
      const factor = (zero.values[monomial] ||= valueAt(zero, this.monomials.at(monomial)));
      const value = list.values[i] as number;
      const residue =
        value === Infinity
          ? Number(list.coefficient(i) % BIG_PRIME)
          : value - Math.floor(value / PRIME) * PRIME;
      sum += residue * factor;
    }
    return Number.isInteger(sum / PRIME);
  }
}

function findZero(a: Z.Terms): Point | 'none' {
  const constant = ({ monomial, coefficient }: Z.Term): number =>
    Number(coefficient % BIG_PRIME) * powerOfTwo(monomial.weight);
  for (const [symbol] of [...Z.degreesOf(a)].sort((x, y) => x[1] - y[1])) {
    const exponents: number[] = [];
    const residues: number[] = [];
    for (const [exponent, terms] of Z.coefficientsIn(a, symbol)) {
      exponents.push(exponent);
      residues.push(terms.reduce((sum, term) => sum + constant(term), 0) % PRIME);
    }
    for (let logarithm = 0; logarithm < ORDER; logarithm++) {
      let sum = 0;
      for (let k = 0; k < exponents.length; k++)
        sum += (residues[k] as number) * (POWERS[(logarithm * (exponents[k] as number)) % ORDER] as number);
      if (sum % PRIME === 0)
        return { symbol, shift: logarithm - weightOf(symbol), values: new Int32Array(16) };
    }
  }
  return 'none';
}
