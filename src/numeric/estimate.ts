import { power } from '../algebra/field.js';
import { type Arithmetic, reach } from './arithmetic/arithmetic.js';

/** A real number with a bound on its error. */
export interface Estimate {
  readonly value: number;
  readonly error: number;
  /** Only digits that are right, with the last one rounded. */
  readonly text: string;
  /** The sign, which is certain; 0 where the number cannot be told from zero, and is less than `error`. */
  readonly sign: -1 | 0 | 1;
}

export const MAX_DIGITS = 15;

/** The most digits, up to `limit`, to which all of value ± error rounds alike. */
function rightDigits(value: number, error: number, limit: number): string {
  for (let digits = limit; digits > 0; digits--) {
    const [low, high] = [value - error, value + error].map((x) => x.toPrecision(digits));
    if (low === high && low !== undefined) return digits === MAX_DIGITS ? `${Number(low)}` : low;
    // A number on the border between two roundings, such as 0.125 to two digits, may be rounded either way.
    if (error < 1e-3 * Math.abs(value) * 10 ** -digits) return value.toPrecision(digits);
  }
  return value.toPrecision(1);
}

/** The real part of a ball, with at most `digits` digits in its text. */
export function estimateOf<T>(A: Arithmetic<T>, ball: T, digits: number): Estimate {
  const real = A.real(ball);
  const sign = A.sign(real);
  if (sign === 0) return { value: 0, error: 2 ** reach(A, real), text: '0', sign };
  const value = A.re(real);
  const error = 2 ** A.blur(real) * 1.001 + Math.abs(value) * 2 ** -53 + Number.MIN_VALUE;
  if (Math.abs(A.size(real)) < 1000)
    return { value, error, text: rightDigits(value, error, digits).replace('e+', 'e'), sign };
  const exponent = Math.floor(A.size(real) * Math.log10(2));
  const mantissa = estimateOf(A, A.div(real, power(A, A.of(10), exponent)), digits);
  return { value, error, text: `${mantissa.text}e${exponent}`, sign };
}
