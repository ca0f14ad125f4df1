import type { Budget } from './budget.js';
import { abs, gcd } from './integer.js';
import { checkExponent, checkIntegerPower, checkTerms } from './limits.js';
import {
  compare,
  divides,
  exponentOf,
  lower,
  type Monomial,
  over,
  raise,
  restrict,
  times,
  toPowers,
  UNIT,
} from './monomial.js';
import { type Entry, TermTable } from './term-table.js';

export type Term = Readonly<Entry<bigint>>;

/** A sparse Laurent polynomial over the integers: its non-zero terms, by increasing monomial. */
export type Terms = readonly Term[];

export const ONE: Terms = [{ monomial: UNIT, coefficient: 1n }];

const LONG = 1n << 4096n;
const MINUS_LONG = -LONG;

/** The work of an operation on n, for the budget: long numbers must bring the clock's next reading nearer. */
export function workOf(n: bigint): number {
  return n < LONG && n > MINUS_LONG ? 1 : 200;
}

export function byMonomial(a: Term, b: Term): number {
  return compare(a.monomial, b.monomial);
}

function addTerm(sum: TermTable<bigint>, a: Monomial, b: Monomial, coefficient: bigint): void {
  const entry = sum.find(a, b);
  if (entry === undefined) sum.insert(times(a, b), coefficient);
  else entry.coefficient += coefficient;
}

function addProduct(sum: TermTable<bigint>, a: Terms, b: Terms, budget: Budget): void {
  for (let i = 0; i < a.length; i++) {
    const { monomial, coefficient } = a[i] as Term;
    if (b.length > 8) budget.spend(b.length);
    for (let j = 0; j < b.length; j++) {
      const term = b[j] as Term;
      addTerm(sum, monomial, term.monomial, coefficient * term.coefficient);
    }
  }
}

function totalOf(sum: TermTable<bigint>): Terms {
  const { entries } = sum;
  if (entries.length === 1) return entries[0]?.coefficient === 0n ? [] : entries;
  checkTerms(entries.length);
  return entries.filter((term) => term.coefficient !== 0n).sort(byMonomial);
}

/** The sum of terms in any order. */
export function collect(terms: readonly Term[]): Terms {
  const sum = new TermTable<bigint>();
  for (const term of terms) addTerm(sum, UNIT, term.monomial, term.coefficient);
  return totalOf(sum);
}

export function add(a: Terms, b: Terms): Terms {
  const sum: Term[] = [];
  let i = 0;
  let j = 0;
  while (i < a.length && j < b.length) {
    const left = a[i] as Term;
    const right = b[j] as Term;
    const order = byMonomial(left, right);
    if (order <= 0) i++;
    if (order >= 0) j++;
    if (order !== 0) sum.push(order < 0 ? left : right);
    else {
      const coefficient = left.coefficient + right.coefficient;
      if (coefficient !== 0n) sum.push({ monomial: left.monomial, coefficient });
    }
  }
  while (i < a.length) sum.push(a[i++] as Term);
  while (j < b.length) sum.push(b[j++] as Term);
  checkTerms(sum.length);
  return sum;
}

/** a · factor · by, for a factor that is not zero. */
export function scale(a: Terms, factor: bigint, by: Monomial = UNIT): Terms {
  if (factor === 1n && by === UNIT) return a;
  return a.map(({ monomial, coefficient }) => ({
    monomial: times(monomial, by),
    coefficient: factor === 1n ? coefficient : coefficient * factor,
  }));
}

/** a / divisor, for a divisor of every coefficient. */
export function shrink(a: Terms, divisor: bigint): Terms {
  if (divisor === 1n) return a;
  return a.map(({ monomial, coefficient }) => ({ monomial, coefficient: coefficient / divisor }));
}

export function multiply(a: Terms, b: Terms, budget: Budget): Terms {
  if (a.length > b.length) return multiply(b, a, budget);
  const first = a[0];
  if (first === undefined) return a;
  budget.spend(b.length * workOf(first.coefficient));
  if (a.length === 1) return scale(b, first.coefficient, first.monomial);
  if (a.length === 2) {
    const second = a[1] as Term;
    return add(scale(b, first.coefficient, first.monomial), scale(b, second.coefficient, second.monomial));
  }
  const sum = new TermTable<bigint>();
  addProduct(sum, a, b, budget);
  return totalOf(sum);
}

export function power(a: Terms, exponent: number, budget: Budget): Terms {
  if (exponent === 0) return ONE;
  if (exponent > 2) checkPower(a, exponent);
  if (a.length <= 1)
    return a.map((term) => ({
      monomial: raise(term.monomial, exponent),
      coefficient: term.coefficient ** BigInt(exponent),
    }));
  // For sparse polynomials this takes fewer operations than repeated squaring.
  let product = a;
  for (let k = 1; k < exponent; k++) product = multiply(a, product, budget);
  return product;
}

/** Refuses aⁿ if its exponents, its coefficients or the number of its terms would pass a limit. */
export function checkPower(a: readonly Term[], exponent: number): void {
  // With d independent exponent vectors there are at least C(n + d, d) terms, bar cancellation.
  let count = 1;
  for (let d = dimensionOf(a); d > 0; d--) count *= (exponent + d) / d;
  checkTerms(count);
  for (const term of a) for (const [, own] of toPowers(term.monomial)) checkExponent(own * exponent);
  checkIntegerPower(
    a.reduce((norm, term) => norm + abs(term.coefficient), 0n),
    exponent,
  );
}

/** A lower bound for the dimension of the Newton polytope: terms that each bring in a new symbol. */
function dimensionOf(a: readonly Term[]): number {
  const seen = new Set<number>();
  let dimension = 0;
  for (const term of a) {
    const before = seen.size;
    for (const [symbol] of toPowers(over(term.monomial, a[0]?.monomial ?? UNIT))) seen.add(symbol);
    if (seen.size > before) dimension++;
  }
  return dimension;
}

/** The greatest common divisor of `start` and the coefficients. */
export function integerContent(a: Terms, start = 0n): bigint {
  let content = start;
  for (let i = 0; i < a.length && content !== 1n; i++) content = gcd((a[i] as Term).coefficient, content);
  return content;
}

/** The integer content, with the sign of the lowest term: what is left reads 1 − ρ, never ρ − 1. */
export function signedContent(a: Terms): bigint {
  return (a[0]?.coefficient ?? 0n) < 0n ? -integerContent(a) : integerContent(a);
}

export function primitive(a: Terms): Terms {
  return shrink(a, signedContent(a));
}

/** The highest monomial that divides every term. */
export function monomialContent(a: Terms): Monomial {
  return a.reduce((content, term) => lower(content, term.monomial), a[0]?.monomial ?? UNIT);
}

/** The polynomial with no integer or monomial content of which `a` is a multiple. */
export function core(a: Terms): Terms {
  return scale(primitive(a), 1n, raise(monomialContent(a), -1));
}

/** a / b, if it is a Laurent polynomial over the integers. */
export function divide(a: Terms, b: Terms, budget: Budget): Terms | undefined {
  const leading = b.at(-1);
  if (leading === undefined) return undefined;
  const inverse = raise(leading.monomial, -1);
  // No term of the quotient lies below this, which ends a division that is not exact.
  const floor = over(monomialContent(a), monomialContent(b));
  const remainder = new TermTable<bigint>();
  const given = a.map((term) => remainder.insert(term.monomial, term.coefficient));
  const arisen: Term[] = [];
  const quotient: Term[] = [];
  for (let top = popHighest(given, arisen); top !== undefined; top = popHighest(given, arisen)) {
    if (top.coefficient === 0n) continue;
    const monomial = times(top.monomial, inverse);
    const coefficient = top.coefficient / leading.coefficient;
    if (coefficient * leading.coefficient !== top.coefficient || !divides(floor, monomial)) return undefined;
    quotient.push({ monomial, coefficient });
    budget.spend(b.length * workOf(coefficient));
    for (let j = b.length - 2; j >= 0; j--) {
      const term = b[j] as Term;
      const product = coefficient * term.coefficient;
      const entry = remainder.find(monomial, term.monomial);
      if (entry !== undefined) entry.coefficient -= product;
      else insertInOrder(arisen, remainder.insert(times(monomial, term.monomial), -product), byMonomial);
    }
  }
  return quotient.reverse();
}

function popHighest(a: Term[], b: Term[]): Term | undefined {
  if (a.length === 0 || b.length === 0) return a.pop() ?? b.pop();
  return byMonomial(a[a.length - 1] as Term, b[b.length - 1] as Term) > 0 ? a.pop() : b.pop();
}

export function insertInOrder<T>(sorted: T[], item: T, order: (a: T, b: T) => number): void {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (order(sorted[middle] as T, item) < 0) low = middle + 1;
    else high = middle;
  }
  sorted.splice(low, 0, item);
}

export function equal(a: Terms, b: Terms): boolean {
  return (
    a.length === b.length &&
    a.every((term, i) => term.coefficient === b[i]?.coefficient && byMonomial(term, b[i]) === 0)
  );
}

/** The highest exponent of each symbol that occurs. */
export function degreesOf(a: Terms): Map<number, number> {
  const degrees = new Map<number, number>();
  for (const term of a)
    for (let m = term.monomial; m !== UNIT; m = m.rest)
      degrees.set(m.symbol, Math.max(m.exponent, degrees.get(m.symbol) ?? 0));
  return degrees;
}

/** The non-zero coefficients of `a` as a polynomial in `symbol`, by exponent. */
export function coefficientsIn(a: Terms, symbol: number): Map<number, Terms> {
  const coefficients = new Map<number, Term[]>();
  for (const { monomial, coefficient } of a) {
    const exponent = exponentOf(monomial, symbol);
    const terms = coefficients.get(exponent) ?? [];
    terms.push({ monomial: restrict(monomial, (other) => other !== symbol), coefficient });
    coefficients.set(exponent, terms);
  }
  return coefficients;
}
