import type { Budget } from './budget.js';
import { gcd, powerMod } from './integer.js';
import { type Dense, ModularRing } from './modular.js';
import { exponentOf, lower, prepend, UNIT, weightOf } from './monomial.js';
import { LARGE_PRIME } from './prime-field.js';
import { fitsRadix, fromDigits, height, substitute } from './radix.js';
import * as Z from './terms.js';

/** The primitive greatest common divisor of two polynomials that are not zero. */
export function polynomialGcd(a: Z.Terms, b: Z.Terms, budget: Budget): Z.Terms {
  const monomial = lower(Z.monomialContent(a), Z.monomialContent(b));
  return Z.scale(gcdOfCores(Z.core(a), Z.core(b), budget), 1n, monomial);
}

/** The primitive greatest common divisor of the coefficients of `a` as a polynomial in `symbol`. */
export function contentIn(a: Z.Terms, symbol: number, budget: Budget): Z.Terms {
  return gcdOfAll([...Z.coefficientsIn(a, symbol).values()], budget);
}

/** a / b, where b is known to divide a. */
export function cofactor(a: Z.Terms, b: Z.Terms, budget: Budget): Z.Terms {
  const quotient = Z.divide(a, b, budget);
  if (quotient === undefined) throw new Error('a factor does not divide its polynomial');
  return quotient;
}

function gcdOfAll(polynomials: readonly Z.Terms[], budget: Budget): Z.Terms {
  return Z.primitive(
    polynomials
      .toSorted((a, b) => a.length - b.length)
      .reduce((common, next) => (Z.equal(common, Z.ONE) ? common : polynomialGcd(common, next, budget))),
  );
}

function gcdOfCores(a: Z.Terms, b: Z.Terms, budget: Budget): Z.Terms {
  if (a.length > b.length) return gcdOfCores(b, a, budget);
  if (a.length === 1) return Z.ONE;
  budget.spend(a.length + b.length);
  const { bounds, degrees } = degreeBounds(a, b, budget);
  if ([...bounds.values()].every((bound) => bound === 0)) return Z.ONE;
  for (const [divisor, other] of [[a, b] as const, [b, a] as const]) {
    const possible = [...Z.degreesOf(divisor)].every(([symbol, degree]) => bounds.get(symbol) === degree);
    if (possible && Z.divide(other, divisor, budget)) return divisor;
  }
  // A divisor that is free of a symbol divides each coefficient of that symbol.
  for (const [symbol, bound] of bounds)
    if (bound === 0)
      return gcdOfAll(
        [...Z.coefficientsIn(a, symbol).values(), ...Z.coefficientsIn(b, symbol).values()],
        budget,
      );
  const guess = fitsRadix(radixFor(a, b), [...degrees.values()]) ? gcdByRadix(a, b, budget) : undefined;
  if (guess !== undefined) return Z.primitive(guess);
  const [symbol] = [...degrees].reduce((best, next) => (next[1] < best[1] ? next : best));
  return gcdByRemainders(a, b, symbol, budget);
}

/**
 * For each symbol, its higher degree in a and b, and a bound for its degree in their gcd: that of the gcd of
 * their images in this symbol alone, modulo a prime. The bound is sound where an image keeps its degree.
 */
function degreeBounds(
  a: Z.Terms,
  b: Z.Terms,
  budget: Budget,
): Record<'bounds' | 'degrees', Map<number, number>> {
  const ring = new ModularRing(LARGE_PRIME, budget);
  const [degreesA, degreesB] = [Z.degreesOf(a), Z.degreesOf(b)];
  const [valuesA, valuesB] = [valuesOfTerms(a), valuesOfTerms(b)];
  const bounds = new Map<number, number>();
  const degrees = new Map<number, number>();
  const image = (values: readonly Z.Term[], symbol: number, degree: number): Dense => {
    const dense = new Array<bigint>(degree + 1).fill(0n);
    for (const { monomial, coefficient } of values) {
      const exponent = exponentOf(monomial, symbol);
      dense[exponent] = (dense[exponent] ?? 0n) + coefficient;
    }
    budget.spend(values.length + degree);
    return ring.reduce(dense);
  };
  for (const symbol of new Set([...degreesA.keys(), ...degreesB.keys()])) {
    const [m, n] = [degreesA.get(symbol) ?? 0, degreesB.get(symbol) ?? 0];
    degrees.set(symbol, Math.max(m, n));
    bounds.set(symbol, Math.min(m, n));
    if (m === 0 || n === 0) continue;
    const [imageA, imageB] = [image(valuesA, symbol, m), image(valuesB, symbol, n)];
    if (imageA.length > m || imageB.length > n) bounds.set(symbol, ring.gcd(imageA, imageB).length - 1);
  }
  return { bounds, degrees };
}

/** Each term with its value at a fixed, arbitrary point in place of its coefficient. */
function valuesOfTerms(a: Z.Terms): Z.Term[] {
  return a.map(({ monomial, coefficient }) => {
    for (let m = monomial; m !== UNIT; m = m.rest)
      coefficient =
        (coefficient * powerMod(BigInt(weightOf(m.symbol)), m.exponent, LARGE_PRIME)) % LARGE_PRIME;
    return { monomial, coefficient };
  });
}

/** Over twice the lower height, as the proof needs; the margin makes a first try succeed nearly always. */
function radixFor(a: Z.Terms, b: Z.Terms): bigint {
  const [first, second] = [height(a), height(b)];
  return 1024n * (first < second ? first : second) + 29n;
}

/**
 * The heuristic of Char, Geddes and Gonnet: put a large integer for a symbol, and read the gcd from the digits
 * of the gcd of the values. A result that divides both polynomials is their gcd, integer content included.
 */
function gcdByRadix(a: Z.Terms, b: Z.Terms, budget: Budget): Z.Terms | undefined {
  const content = gcd(Z.integerContent(a), Z.integerContent(b));
  const symbol = Math.min(a.at(-1)?.monomial.symbol ?? UNIT.symbol, b.at(-1)?.monomial.symbol ?? UNIT.symbol);
  if (symbol === UNIT.symbol) return Z.scale(Z.ONE, content);
  [a, b] = [Z.primitive(a), Z.primitive(b)];
  const radix = radixFor(a, b);
  const [valueA, valueB] = [substitute(a, symbol, radix), substitute(b, symbol, radix)];
  budget.spend((a.length + b.length) * Z.workOf(radix));
  const value = valueA.length > 0 && valueB.length > 0 ? gcdByRadix(valueA, valueB, budget) : undefined;
  if (value === undefined) return undefined;
  const guess = Z.primitive(fromDigits(value, symbol, radix));
  const dividesProperly = (other: Z.Terms): boolean => {
    const quotient = Z.divide(other, guess, budget);
    return quotient !== undefined && lower(Z.monomialContent(quotient), UNIT) === UNIT;
  };
  return dividesProperly(a) && dividesProperly(b) ? Z.scale(guess, content) : undefined;
}

/** Euclid's algorithm in one symbol, on primitive pseudo-remainders. Slower, but it never gives up. */
function gcdByRemainders(a: Z.Terms, b: Z.Terms, symbol: number, budget: Budget): Z.Terms {
  const [contentA, contentB] = [contentIn(a, symbol, budget), contentIn(b, symbol, budget)];
  [a, b] = [cofactor(a, contentA, budget), cofactor(b, contentB, budget)];
  for (;;) {
    const remainder = pseudoRemainder(a, b, symbol, budget);
    if (remainder.length === 0) break;
    [a, b] = [b, Z.primitive(cofactor(remainder, contentIn(remainder, symbol, budget), budget))];
  }
  return Z.multiply(polynomialGcd(contentA, contentB, budget), b, budget);
}

/** The coefficient of the highest power of `symbol`. */
export function leadingIn(a: Z.Terms, symbol: number): { degree: number; coefficient: Z.Terms } {
  const degree = a.reduce((most, term) => Math.max(most, exponentOf(term.monomial, symbol)), 0);
  const top = a.filter((term) => exponentOf(term.monomial, symbol) === degree);
  return { degree, coefficient: Z.scale(top, 1n, prepend(symbol, -degree)) };
}

function pseudoRemainder(a: Z.Terms, b: Z.Terms, symbol: number, budget: Budget): Z.Terms {
  const divisor = leadingIn(b, symbol);
  while (a.length > 0) {
    const { degree, coefficient } = leadingIn(a, symbol);
    if (degree < divisor.degree) break;
    const multiple = Z.scale(coefficient, -1n, prepend(symbol, degree - divisor.degree));
    a = Z.add(Z.multiply(divisor.coefficient, a, budget), Z.multiply(multiple, b, budget));
  }
  return a;
}
