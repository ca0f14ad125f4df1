import { DivisionByZero } from '../../algebra/errors.js';
import type { Field } from '../../algebra/field.js';
import { Rational } from '../../algebra/rational.js';
import { OutOfReach } from '../../expr/errors.js';

/** A method cannot go on at the working precision. A higher one may do. */
export class Imprecise extends OutOfReach {
  override readonly name = 'Imprecise';
}

export class Overflow extends Imprecise {
  constructor(message = 'a value is beyond the range of floating point') {
    super(message);
  }
}

/** Rounding errors have grown until a value cannot be told from zero. More bits are sure to help. */
export class Exhausted extends Imprecise {
  constructor(bits: number) {
    super(`a precision of ${bits} bits is not enough: rounding errors hide whether a value is zero`);
  }
}

/** The equation of a function has no solution at a point, or its iteration does not converge there. */
export class Unsolved extends Imprecise {}

/** The value of `task`, unless it meets a singularity or runs out of precision. */
export function ifDefined<R>(task: () => R): R | undefined {
  try {
    return task();
  } catch (error) {
    if (error instanceof DivisionByZero || error instanceof Imprecise) return undefined;
    throw error;
  }
}

/**
 * Complex numbers at one working precision. Each is a ball: a centre, and a radius that bounds its error.
 * `isZero` is true of a ball round zero, and dividing by one throws `DivisionByZero`.
 * Magnitudes are given as logarithms to base 2, since they may be far outside the range of a double.
 */
export interface Arithmetic<T> extends Field<T> {
  readonly bits: number;
  readonly pi: T;
  /** The exact number re + i·im. */
  of(re: number, im?: number): T;
  /** The centre's parts, rounded to doubles. */
  re(a: T): number;
  im(a: T): number;
  /** The real part of the centre, exactly. */
  toRational(a: T): Rational;
  /** log₂ of the centre's modulus. */
  size(a: T): number;
  /** log₂ of the radius. */
  blur(a: T): number;
  centre(a: T): T;
  /** `a` with 2^`blur` added to its radius. */
  widen(a: T, blur: number): T;
  real(a: T): T;
  imaginary(a: T): T;
  /** a·2^`exponent`. */
  shift(a: T, exponent: number): T;
  /** The sign of the real part; 0 where the radius hides it. */
  sign(a: T): -1 | 0 | 1;
  exp(a: T): T;
  /** The principal logarithm. Throws `DivisionByZero` at zero. */
  log(a: T): T;
  /** Equal for equal centres. */
  key(a: T): string;
}

/** log₂(2^a + 2^b). */
export function logSum(a: number, b: number): number {
  const gap = a - b;
  if (gap > 40 || b === -Infinity) return a;
  if (gap < -40) return b;
  return b + Math.log2(1 + 2 ** gap);
}

/** log₂ of the largest modulus in the ball. */
export function reach<T>(A: Arithmetic<T>, a: T): number {
  return logSum(A.size(a), A.blur(a));
}

/** The number of right bits, relative to the value. */
export function accuracy<T>(A: Arithmetic<T>, a: T): number {
  const blur = A.blur(a);
  return blur === -Infinity ? Infinity : A.size(a) - blur;
}

export function isReal<T>(A: Arithmetic<T>, a: T): boolean {
  return A.isZero(A.imaginary(a));
}

/** The sign of a − b, by their real parts. */
export function compare<T>(A: Arithmetic<T>, a: T, b: T): -1 | 0 | 1 {
  return A.sign(A.sub(a, b));
}

/** log₂ of the distance between two centres. */
export function distance<T>(A: Arithmetic<T>, a: T, b: T): number {
  return A.size(A.sub(a, b));
}

export function midpoint<T>(A: Arithmetic<T>, a: T, b: T): T {
  return A.centre(A.shift(A.add(a, b), -1));
}

/** The smallest ball about the midpoint that holds both. */
export function hull<T>(A: Arithmetic<T>, a: T, b: T): T {
  return A.widen(A.shift(A.add(a, b), -1), reach(A, A.sub(a, b)) - 1);
}

/** The whole number that a narrow ball holds, if it holds one. */
export function asInteger<T>(A: Arithmetic<T>, a: T): number | undefined {
  const nearest = Math.round(A.re(a));
  if (!Number.isSafeInteger(nearest) || A.blur(a) > -A.bits / 2) return undefined;
  return A.isZero(A.sub(a, A.of(nearest))) ? nearest + 0 : undefined;
}

/** e^(2πi·k/n). */
export function rootOfUnity<T>(A: Arithmetic<T>, k: number, n: number): T {
  return A.exp(A.div(A.mul(A.pi, A.of(0, 2 * k)), A.of(n)));
}

/** A finite double as the fraction that it is. */
export function rationalOfDouble(x: number): Rational {
  let [scaled, shifts] = [x, 0n];
  for (; !Number.isInteger(scaled); shifts += 16n) scaled *= 65536;
  return Rational.of(BigInt(scaled), 1n << shifts);
}
