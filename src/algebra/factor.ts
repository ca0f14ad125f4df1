import { Budget } from './budget.js';
import { cofactor, contentIn, leadingIn, polynomialGcd } from './gcd.js';
import { type Dense, leadingOf } from './modular.js';
import { exponentOf, fromPowers, over, prepend, restrict, toPowers, weightOf } from './monomial.js';
import { Polynomial } from './polynomial.js';
import { factorQuadratic } from './quadratic.js';
import { fitsRadix, fromDigits, height, substitute } from './radix.js';
import type { Rational } from './rational.js';
import * as Z from './terms.js';
import { factorUnivariate } from './univariate.js';

export interface Factor {
  readonly factor: Polynomial;
  readonly power: number;
}

/** A square-free factor. One that is too large to split further is not known to be irreducible. */
export interface Piece {
  readonly terms: Z.Terms;
  readonly power: number;
  readonly irreducible: boolean;
}

/**
 * p = unit · ∏ factorᵖᵒʷᵉʳ. The factors are primitive, square-free and pairwise coprime, with no negative
 * constant term. They are irreducible too, short of very high degrees or very many symbols in each.
 */
export function factor(p: Polynomial, budget = new Budget()): { unit: Rational; factors: Factor[] } {
  const symbols = toPowers(Z.monomialContent(p.primitive)).map(([symbol, power]) => ({
    factor: Polynomial.variable(symbol),
    power,
  }));
  const pieces = split(Z.core(p.primitive), budget).map(({ terms, power }) => ({
    factor: Polynomial.of(terms),
    power,
  }));
  return { unit: p.content, factors: [...symbols, ...pieces] };
}

/** The pairwise coprime factors of a polynomial that has no integer or monomial content. */
export function split(a: Z.Terms, budget: Budget): Piece[] {
  if (a.length <= 1) return [];
  const degrees = [...Z.degreesOf(a)].sort((x, y) => x[1] - y[1]);
  // Factors that differ in their symbols come apart as contents.
  for (const [symbol, degree] of degrees) {
    const content = degrees.length === 1 ? Z.ONE : contentIn(a, symbol, budget);
    if (content.length > 1) return [content, cofactor(a, content, budget)].flatMap((b) => split(b, budget));
    if (degree === 1) return [{ terms: a, power: 1, irreducible: true }];
  }
  const [symbol = 0] = degrees[0] ?? [];
  // An attempt that succeeds proves that no factor is repeated, which is the usual case.
  const pieces = splitSquareFree(a, budget);
  if (pieces.every((piece) => piece.irreducible)) return pieces;
  return squareFreeParts(a, symbol, budget).flatMap((part, i) =>
    splitSquareFree(part, budget).map((piece) => ({ ...piece, power: i + 1 })),
  );
}

/** a₁, a₂, … with a = ∏ aₖᵏ, where every factor of a has the symbol (Musser's algorithm). */
function squareFreeParts(a: Z.Terms, symbol: number, budget: Budget): Z.Terms[] {
  const derivative = Z.collect(
    a.map(({ monomial, coefficient }) => ({
      monomial: over(monomial, prepend(symbol, 1)),
      coefficient: coefficient * BigInt(exponentOf(monomial, symbol)),
    })),
  );
  const parts: Z.Terms[] = [];
  let repeated = polynomialGcd(a, derivative, budget);
  let distinct = cofactor(a, repeated, budget);
  while (distinct.length > 1) {
    const again = polynomialGcd(distinct, repeated, budget);
    parts.push(cofactor(distinct, again, budget));
    [distinct, repeated] = [again, cofactor(repeated, again, budget)];
  }
  return parts;
}

/** For a polynomial all of whose factors have all of its symbols. One with a repeated factor may be left whole. */
function splitSquareFree(a: Z.Terms, budget: Budget): Piece[] {
  if (a.length <= 1) return [];
  const { merged, restore } = mergeSymbols(a);
  const degrees = [...Z.degreesOf(merged)].sort((x, y) => x[1] - y[1]);
  const [[symbol, degree] = [0, 0], ...others] = degrees;
  const whole = (irreducible: boolean): Piece[] => [{ terms: a, power: 1, irreducible }];
  if (degree === 1) return whole(true);
  const symbols = others.map(([other]) => other);
  if (symbols.length > 0 && hasIrreducibleImage(merged, symbol, symbols, budget)) return whole(true);
  const factors =
    degree === 2 ? factorQuadratic(merged, symbol, budget) : factorByRadix(merged, symbol, symbols, budget);
  if (factors === undefined) return whole(false);
  const [first = [], second, ...more] = factors.map((b) => Z.primitive(restore(b)));
  if (second === undefined) return whole(true);
  if (Z.equal(first, second)) return [{ terms: first, power: 2, irreducible: true }];
  return [first, second, ...more].map((terms) => ({ terms, power: 1, irreducible: true }));
}

/** Symbols that have the same exponent in every term, as λ and b in a polynomial of ρ = λb, count as one. */
function mergeSymbols(a: Z.Terms): { merged: Z.Terms; restore: (b: Z.Terms) => Z.Terms } {
  const byExponents = new Map<string, number[]>();
  for (const symbol of Z.degreesOf(a).keys()) {
    const exponents = a.map((term) => exponentOf(term.monomial, symbol)).join();
    byExponents.set(exponents, [...(byExponents.get(exponents) ?? []), symbol]);
  }
  const classes = new Map([...byExponents.values()].map((symbols) => [symbols[0], symbols]));
  const merged = a.map(({ monomial, coefficient }) => ({
    monomial: restrict(monomial, (symbol) => classes.has(symbol)),
    coefficient,
  }));
  const restoreTerm = ({ monomial, coefficient }: Z.Term): Z.Term => ({
    monomial: fromPowers(
      toPowers(monomial).flatMap(([first, k]) =>
        (classes.get(first) ?? []).map((symbol) => [symbol, k] as const),
      ),
    ),
    coefficient,
  });
  return { merged: Z.collect(merged), restore: (b) => Z.collect(b.map(restoreTerm)) };
}

function toDense(a: Z.Terms, symbol: number): Dense {
  const dense = new Array<bigint>(leadingIn(a, symbol).degree + 1).fill(0n);
  for (const term of a) dense[exponentOf(term.monomial, symbol)] = term.coefficient;
  return dense;
}

/** A factorisation would show at every point where the degree is kept. */
function hasIrreducibleImage(a: Z.Terms, symbol: number, others: readonly number[], budget: Budget): boolean {
  if ([...Z.degreesOf(a).values()].some((degree) => degree > 1000)) return false;
  const value = others.reduce((b, other) => substitute(b, other, BigInt(2 + (weightOf(other) % 997))), a);
  const image = toDense(value, symbol);
  return image.length > leadingIn(a, symbol).degree && factorUnivariate(image, budget)?.length === 1;
}

/**
 * Puts ever larger integers for the other symbols, factors what is left, and reads the factors from the digits.
 * A factor's image is known only up to a constant, so it is first given the leading coefficient of the whole.
 */
function factorByRadix(
  a: Z.Terms,
  symbol: number,
  others: readonly number[],
  budget: Budget,
): Z.Terms[] | undefined {
  const degrees = Z.degreesOf(a);
  const margin = 1n << BigInt(Math.min((degrees.get(symbol) ?? 0) + 8, 64));
  if (
    !fitsRadix(
      height(a) * margin,
      others.map((other) => degrees.get(other) ?? 0),
    )
  )
    return undefined;
  const radices: (readonly [number, bigint])[] = [];
  let value = a;
  for (const other of others) {
    const radix = height(value) * margin + BigInt(weightOf(other) % 997);
    radices.push([other, radix]);
    value = substitute(value, other, radix);
  }
  const image = toDense(value, symbol);
  const images = factorUnivariate(image, budget);
  if (images === undefined || image.length <= leadingIn(a, symbol).degree) return undefined;
  const factors: Z.Terms[] = [];
  let rest = a;
  for (const dense of images.slice(1)) {
    const multiplier = leadingOf(image) / leadingOf(dense);
    const scaled = dense.map((c, k) => ({ monomial: prepend(symbol, k), coefficient: c * multiplier }));
    const multiple = radices.reduceRight(
      (b, [other, radix]) => fromDigits(b, other, radix),
      Z.collect(scaled),
    );
    const candidate = Z.core(cofactor(multiple, contentIn(multiple, symbol, budget), budget));
    const quotient = Z.divide(rest, candidate, budget);
    if (quotient === undefined || leadingIn(candidate, symbol).degree !== dense.length - 1) return undefined;
    factors.push(candidate);
    rest = quotient;
  }
  return [rest, ...factors];
}
