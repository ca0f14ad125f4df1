import type { Budget } from './budget.js';
import { inverseMod, mod } from './integer.js';

/** A polynomial in one variable: its coefficients from the constant up to the last that is not zero. */
export type Dense = readonly bigint[];

export function leadingOf(a: Dense): bigint {
  return a.at(-1) ?? 0n;
}

/** Polynomials in one variable modulo a prime, or modulo its power where divisors are monic. */
export class ModularRing {
  constructor(
    readonly modulus: bigint,
    private readonly budget: Budget,
  ) {}

  reduce(a: Dense): Dense {
    const reduced = a.map((coefficient) => mod(coefficient, this.modulus));
    while (reduced.at(-1) === 0n) reduced.pop();
    return reduced;
  }

  add(a: Dense, b: Dense, sign = 1n): Dense {
    const longer = a.length > b.length ? a : b;
    return this.reduce(longer.map((_, k) => (a[k] ?? 0n) + sign * (b[k] ?? 0n)));
  }

  sub(a: Dense, b: Dense): Dense {
    return this.add(a, b, -1n);
  }

  mul(a: Dense, b: Dense): Dense {
    const product = new Array<bigint>(a.length + b.length).fill(0n);
    a.forEach((left, i) => {
      this.budget.spend(b.length);
      b.forEach((right, j) => (product[i + j] = (product[i + j] ?? 0n) + left * right));
    });
    return this.reduce(product);
  }

  divide(a: Dense, b: Dense): { quotient: Dense; remainder: Dense } {
    const inverse = inverseMod(leadingOf(b), this.modulus);
    const remainder = [...a];
    const quotient: bigint[] = [];
    for (let shift = a.length - b.length; shift >= 0; shift--) {
      const digit = mod(leadingOf(remainder) * inverse, this.modulus);
      quotient.push(digit);
      if (digit !== 0n) {
        this.budget.spend(b.length);
        b.forEach((c, k) => (remainder[shift + k] = (remainder[shift + k] ?? 0n) - digit * c));
      }
      remainder.pop();
    }
    return { quotient: this.reduce(quotient.reverse()), remainder: this.reduce(remainder) };
  }

  /** a · b modulo the polynomial m. */
  mulMod(a: Dense, b: Dense, m: Dense): Dense {
    return this.divide(this.mul(a, b), m).remainder;
  }

  powerMod(a: Dense, exponent: bigint, m: Dense): Dense {
    if (exponent <= 1n) return exponent === 0n ? [1n] : this.divide(a, m).remainder;
    const half = this.powerMod(a, exponent / 2n, m);
    const square = this.mulMod(half, half, m);
    return exponent % 2n === 0n ? square : this.mulMod(square, a, m);
  }

  monic(a: Dense): Dense {
    return this.mul([inverseMod(leadingOf(a), this.modulus)], a);
  }

  gcd(a: Dense, b: Dense): Dense {
    while (b.length > 0) [a, b] = [b, this.divide(a, b).remainder];
    return this.monic(a);
  }

  /** The inverse of a modulo the polynomial m, to which it must be coprime. */
  inverse(a: Dense, m: Dense): Dense {
    let [previous, current]: [Dense, Dense] = [m, this.divide(a, m).remainder];
    let [x, y]: [Dense, Dense] = [[], [1n]];
    while (current.length > 1) {
      const { quotient, remainder } = this.divide(previous, current);
      [previous, current, x, y] = [current, remainder, y, this.sub(x, this.mul(quotient, y))];
    }
    return this.divide(y, current).quotient;
  }
}
