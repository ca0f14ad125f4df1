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
    /** The coefficients that are not small, and small ones that have been asked for in this form. */
    private exact: (bigint | undefined)[] = new Array<bigint | undefined>(size).fill(undefined),
  ) {}

  coefficient(index: number): bigint {
    return (this.exact[index] ??= BigInt(this.values[index] as number));
  }

  /** `exact` is needed only where the value is Infinity. */
  push(monomial: number, value: number, exact: bigint | undefined): void {
    if (this.size === this.values.length) this.grow();
    this.monomials[this.size] = monomial;
    this.values[this.size] = value;
    this.exact[this.size++] = exact;
  }

  pushExact(monomial: number, coefficient: bigint): void {
    this.push(monomial, asDouble(coefficient), coefficient);
  }

  append(source: TermList, from: number, to: number): void {
    for (let i = from; i < to; i++)
      this.push(source.monomials[i] as number, source.values[i] as number, source.exact[i]);
  }

  /** A copy with no spare room. */
  trimmed(): TermList {
    const { size } = this;
    return new TermList(
      size,
      this.monomials.slice(0, size),
      this.values.slice(0, size),
      this.exact.slice(0, size),
    );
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
        product.exact[i] = this.coefficient(i) * factor;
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
      if (double < SMALL && Number.isInteger((values[i] as number) / double)) continue;
      content = gcd(this.coefficient(i), content);
      double = asDouble(content);
    }
    if (double === 1) return content;
    for (let i = 0; i < size; i++) {
      const quotient = values[i] === Infinity ? this.coefficient(i) / content : undefined;
      values[i] = quotient === undefined ? (values[i] as number) / double : asDouble(quotient);
      exact[i] = quotient;
    }
    return content;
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
