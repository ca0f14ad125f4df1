import { abs, bitLength, symmetricMod } from './integer.js';
import { exponentOf, prepend, restrict, times } from './monomial.js';
import * as Z from './terms.js';

/** Beyond this, arithmetic on the numbers that stand for polynomials takes seconds. */
const MAX_BITS = 150_000;

export function height(a: Z.Terms): bigint {
  return a.reduce((most, { coefficient }) => (abs(coefficient) > most ? abs(coefficient) : most), 0n);
}

/** Whether the coefficients stay of a workable length if symbols of these degrees become ever larger radices. */
export function fitsRadix(radix: bigint, degrees: readonly number[]): boolean {
  return degrees.reduce((bits, degree) => bits * (degree + 1), bitLength(radix)) <= MAX_BITS;
}

export function substitute(a: Z.Terms, symbol: number, value: bigint): Z.Terms {
  return Z.collect(
    a.map(({ monomial, coefficient }) => ({
      monomial: restrict(monomial, (other) => other !== symbol),
      coefficient: coefficient * value ** BigInt(exponentOf(monomial, symbol)),
    })),
  );
}

/** Undoes `substitute` if the coefficients were below half the radix: they are then the digits. */
export function fromDigits(a: Z.Terms, symbol: number, radix: bigint): Z.Terms {
  const terms: Z.Term[] = [];
  for (const { monomial, coefficient } of a)
    for (let rest = coefficient, exponent = 0; rest !== 0n; exponent++) {
      const digit = symmetricMod(rest, radix);
      terms.push({ monomial: times(monomial, prepend(symbol, exponent)), coefficient: digit });
      rest = (rest - digit) / radix;
    }
  return Z.collect(terms);
}
