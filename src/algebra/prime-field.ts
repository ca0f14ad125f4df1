import { DivisionByZero } from './errors.js';
import type { Field } from './field.js';
import { inverseMod, mod } from './integer.js';
import type { Rational } from './rational.js';

export const LARGE_PRIME = 2n ** 61n - 1n;

/**
 * The integers modulo a prime. A rational function that is not zero here is not zero; one that is zero at a
 * random point is very probably zero, which is no proof.
 */
export class PrimeField implements Field<bigint> {
  readonly zero = 0n;
  readonly one = 1n;

  constructor(readonly prime = LARGE_PRIME) {}

  /** Throws `DivisionByZero` if the prime divides the denominator. */
  fromRational(value: Rational): bigint {
    return this.div(mod(value.numerator, this.prime), value.denominator % this.prime);
  }

  add(a: bigint, b: bigint): bigint {
    return (a + b) % this.prime;
  }

  sub(a: bigint, b: bigint): bigint {
    return mod(a - b, this.prime);
  }

  neg(a: bigint): bigint {
    return this.sub(0n, a);
  }

  mul(a: bigint, b: bigint): bigint {
    return (a * b) % this.prime;
  }

  div(a: bigint, b: bigint): bigint {
    if (b === 0n) throw new DivisionByZero();
    return b === 1n ? a : this.mul(a, inverseMod(b, this.prime));
  }

  scale(a: bigint, factor: Rational): bigint {
    return this.mul(a, this.fromRational(factor));
  }

  dot(a: readonly bigint[], b: readonly bigint[]): bigint {
    return a.reduce((sum, left, i) => sum + left * (b[i] ?? 0n), 0n) % this.prime;
  }

  isZero(a: bigint): boolean {
    return a === 0n;
  }

  pivotCost(): number {
    return 0;
  }
}
