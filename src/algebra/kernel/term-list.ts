import { gcd } from '../integer.js';

/** Whole numbers below this are held as doubles, and the sum of two of them is still exact. */
export const SMALL = 2 ** 52;
const BIG_SMALL = BigInt(SMALL);
const BIG_MINUS_SMALL = -BIG_SMALL;

function asDouble(n: bigint): number {
  return n < BIG_SMALL && n > BIG_MINUS_SMALL ? Number(n) : Infinity;
}

/**
 * Terms with numbered monomials and non-zero integer coefficients, in flat arrays. A coefficient that is not
 * small has the value Infinity, so any product with it fails the one test that guards arithmetic in doubles.
 */
export class TermList {
  constructor(
    public size = 0,
    public monomials: Int32Array = new Int32Array(0),
    public values: Float64Array = new Float64Array(0),
    /** The coefficients that are not small, and small ones that were needed so. Empty while there are none. */
    private exact: (bigint | undefined)[] = [],
  ) {}

  static one(): TermList {
    return new TermList(1, Int32Array.of(0), Float64Array.of(1));
  }

  coefficient(index: number): bigint {
    return this.exact[index] ?? BigInt(this.values[index] as number);
  }

  /** The same, for a coefficient that will be asked for again. */
  keptCoefficient(index: number): bigint {
    return this.exact[index] ?? this.keep(index, BigInt(this.values[index] as number));
  }

  push(monomial: number, value: number): void {
    if (this.size === this.values.length) this.grow();
    if (this.size < this.exact.length) this.exact[this.size] = undefined;
    this.monomials[this.size] = monomial;
    this.values[this.size++] = value;
  }

  /** The same, without passing a double, which would have to be boxed. */
  pushFrom(monomial: number, values: Float64Array, index: number): void {
    this.push(monomial, 0);
    this.values[this.size - 1] = values[index] as number;
  }

  pushExact(monomial: number, coefficient: bigint): void {
    const value = asDouble(coefficient);
    this.push(monomial, value);
    if (value === Infinity) this.keep(this.size - 1, coefficient);
  }

  append(source: TermList, from: number, to: number): void {
    for (let i = from; i < to; i++) {
      this.pushFrom(source.monomials[i] as number, source.values, i);
      if (source.values[i] === Infinity) this.keep(this.size - 1, source.coefficient(i));
    }
  }

  /** Divides the last coefficient, and says whether that was exact. If not, the term is lost. */
  divideLast(divisor: bigint): boolean {
    if (divisor === 1n) return true;
    const coefficient = this.coefficient(--this.size);
    if (coefficient % divisor !== 0n) return false;
    this.pushExact(this.monomials[this.size] as number, coefficient / divisor);
    return true;
  }

  /** Empties the list into one with no spare room. */
  drain(): TermList {
    const { size, exact } = this;
    this.size = 0;
    this.exact = [];
    return new TermList(size, this.monomials.slice(0, size), this.values.slice(0, size), exact);
  }

  times(factor: bigint): TermList {
    if (factor === 1n) return this;
    const product = new TermList(this.size, this.monomials, new Float64Array(this.size));
    const double = asDouble(factor);
    for (let i = 0; i < this.size; i++) {
      const value = (this.values[i] as number) * double;
      if (Math.abs(value) < SMALL) product.values[i] = value;
      else {
        product.values[i] = Infinity;
        product.keep(i, this.keptCoefficient(i) * factor);
      }
    }
    return product;
  }

  /** Divides the coefficients, in place, by their greatest common divisor, and gives that. */
  removeContent(): bigint {
    const { values, exact, size } = this;
    let content = 0n;
    let double = 0;
    for (let i = 0; i < size && double !== 1; i++) {
      if (Number.isInteger((values[i] as number) / double) && double < SMALL) continue;
      content = gcd(this.coefficient(i), content);
      double = asDouble(content);
    }
    if (double === 1) return content;
    for (let i = 0; i < size; i++) {
      const quotient = values[i] === Infinity ? this.coefficient(i) / content : undefined;
      values[i] = quotient === undefined ? (values[i] as number) / double : asDouble(quotient);
      if (i < exact.length) exact[i] = quotient;
    }
    return content;
  }

  /** The array is filled up to the index, since one with long gaps would become a slow dictionary. */
  private keep(index: number, coefficient: bigint): bigint {
    while (this.exact.length <= index) this.exact.push(undefined);
    return (this.exact[index] = coefficient);
  }

  private grow(): void {
    const { monomials, values } = this;
    this.monomials = new Int32Array(4 * this.size + 8);
    this.values = new Float64Array(this.monomials.length);
    this.monomials.set(monomials);
    this.values.set(values);
  }
}

/** A stretch of a list: one polynomial, in no particular order. */
export interface Slice {
  readonly list: TermList;
  readonly from: number;
  readonly to: number;
}
