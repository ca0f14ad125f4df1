import { checkExponent } from './limits.js';

/** Symbols with their exponents, sorted by symbol. */
export type Powers = readonly (readonly [symbol: number, exponent: number])[];

/**
 * A product of powers of symbols, as a list by increasing symbol that ends in `UNIT`. Exponents are whole,
 * never zero, and may be negative. Nothing is packed, so neither many symbols nor high powers can overflow.
 *
 * The weight Σ exponent · w(symbol) adds up under multiplication. So it finds a product in a table before the
 * product is built, and it orders monomials with one comparison. Equal weights never stand for equality.
 */
export class Monomial {
  declare readonly symbol: number;
  declare readonly exponent: number;
  declare readonly weight: number;
  declare readonly rest: Monomial;

  constructor(symbol: number, exponent: number, weight: number, rest?: Monomial) {
    this.symbol = symbol;
    this.exponent = exponent;
    this.weight = weight;
    this.rest = rest ?? this;
  }
}

/** The monomial 1. Its symbol comes after all others. */
export const UNIT = new Monomial(2 ** 30 - 1, 0, 0);

/** A fixed, scattered number in 2²⁰..2²¹. */
export function weightOf(symbol: number): number {
  let bits = Math.imul(symbol + 1, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (1 << 20) | (bits >>> 12);
}

/** symbolᵉ · rest, where `symbol` comes before those of `rest`. */
export function prepend(symbol: number, exponent: number, rest: Monomial = UNIT): Monomial {
  if (exponent === 0) return rest;
  checkExponent(exponent);
  return new Monomial(symbol, exponent, rest.weight + exponent * weightOf(symbol), rest);
}

export function fromPowers(powers: Powers): Monomial {
  return powers.reduceRight((rest, [symbol, exponent]) => times(prepend(symbol, exponent), rest), UNIT);
}

export function toPowers(monomial: Monomial): Powers {
  const powers: (readonly [number, number])[] = [];
  for (let m = monomial; m !== UNIT; m = m.rest) powers.push([m.symbol, m.exponent]);
  return powers;
}

export function addSymbols(symbols: Set<number>, monomial: Monomial): void {
  for (let m = monomial; m !== UNIT; m = m.rest) symbols.add(m.symbol);
}

export function times(a: Monomial, b: Monomial): Monomial {
  if (a === UNIT) return b;
  if (b === UNIT) return a;
  if (a.symbol < b.symbol) return new Monomial(a.symbol, a.exponent, a.weight + b.weight, times(a.rest, b));
  if (a.symbol > b.symbol) return new Monomial(b.symbol, b.exponent, a.weight + b.weight, times(a, b.rest));
  return prepend(a.symbol, a.exponent + b.exponent, times(a.rest, b.rest));
}

/** Whether product = a · b, without building a · b. */
export function isProduct(product: Monomial, a: Monomial, b: Monomial): boolean {
  while (a !== UNIT || b !== product) {
    const symbol = a.symbol < b.symbol ? a.symbol : b.symbol;
    let exponent = 0;
    if (a.symbol === symbol) {
      exponent = a.exponent;
      a = a.rest;
    }
    if (b.symbol === symbol) {
      exponent += b.exponent;
      b = b.rest;
    }
    if (exponent === 0 && symbol !== UNIT.symbol) continue;
    if (product.symbol !== symbol || product.exponent !== exponent) return false;
    product = product.rest;
  }
  return true;
}

export function raise(m: Monomial, exponent: number): Monomial {
  return m === UNIT ? m : prepend(m.symbol, m.exponent * exponent, raise(m.rest, exponent));
}

export function over(a: Monomial, b: Monomial): Monomial {
  return times(a, raise(b, -1));
}

/** Each symbol to the lower of its two exponents: the greatest common divisor. */
export function lower(a: Monomial, b: Monomial): Monomial {
  return divides(a, b) ? a : choose(a, b, Math.min);
}

/** Each symbol to the higher of its two exponents: the least common multiple. */
export function higher(a: Monomial, b: Monomial): Monomial {
  return choose(a, b, Math.max);
}

function choose(a: Monomial, b: Monomial, pick: (x: number, y: number) => number): Monomial {
  if (a === b) return a;
  const symbol = Math.min(a.symbol, b.symbol);
  const inA = a.symbol === symbol;
  const inB = b.symbol === symbol;
  const exponent = pick(inA ? a.exponent : 0, inB ? b.exponent : 0);
  const rest = choose(inA ? a.rest : a, inB ? b.rest : b, pick);
  return inA && exponent === a.exponent && rest === a.rest ? a : prepend(symbol, exponent, rest);
}

/** Whether no exponent of `a` is above that of `b`. */
export function divides(a: Monomial, b: Monomial): boolean {
  while (a !== b) {
    const inA = a.symbol <= b.symbol;
    const inB = b.symbol <= a.symbol;
    if ((inA ? a.exponent : 0) > (inB ? b.exponent : 0)) return false;
    if (inA) a = a.rest;
    if (inB) b = b.rest;
  }
  return true;
}

export function exponentOf(m: Monomial, symbol: number): number {
  while (m.symbol < symbol) m = m.rest;
  return m.symbol === symbol ? m.exponent : 0;
}

/** The part of `m` in the symbols that pass the test. */
export function restrict(m: Monomial, keep: (symbol: number) => boolean): Monomial {
  if (m === UNIT) return m;
  const rest = restrict(m.rest, keep);
  if (!keep(m.symbol)) return rest;
  return rest === m.rest ? m : prepend(m.symbol, m.exponent, rest);
}

/** A monomial order: by weight, then lexicographic. Zero only for equal monomials. */
export function compare(a: Monomial, b: Monomial): number {
  return a.weight - b.weight || compareLexically(a, b);
}

export function compareLexically(a: Monomial, b: Monomial): number {
  for (; a !== b; a = a.rest, b = b.rest) {
    if (a.symbol !== b.symbol) return a.symbol < b.symbol ? a.exponent : -b.exponent;
    if (a.exponent !== b.exponent) return a.exponent - b.exponent;
  }
  return 0;
}

export function totalDegree(m: Monomial): number {
  return m === UNIT ? 0 : m.exponent + totalDegree(m.rest);
}
