import type { Budget } from './budget.js';
import type { Factor } from './factor.js';
import { factor } from './factor.js';
import { cofactor, polynomialGcd } from './gcd.js';
import { Polynomial } from './polynomial.js';

/** In lowest terms. The factors are as `factor` gives them, so any number is in the numerator. */
export interface Quotient {
  readonly numerator: Polynomial;
  readonly denominator: readonly Factor[];
}

/**
 * Completes the cancellation where trial division is not enough: a factor that was too large to split, such
 * as 1 − z¹⁰⁰⁰, may share a part with the numerator or with another factor.
 */
export function lowestTerms(quotient: Quotient, budget: Budget): Quotient {
  let { numerator } = quotient;
  const pending = [...quotient.denominator];
  const settled: Factor[] = [];
  const common = (a: Polynomial, b: Polynomial): Polynomial | undefined => {
    const divisor = Polynomial.of(polynomialGcd(a.primitive, b.primitive, budget));
    return divisor.asRational() === undefined ? divisor : undefined;
  };
  const without = (a: Polynomial, b: Polynomial): Polynomial =>
    Polynomial.of(cofactor(a.primitive, b.primitive, budget), a.content);
  const postpone = (a: Polynomial, power: number): void => {
    if (power > 0) pending.push(...factor(a, budget).factors.map((part) => ({ factor: part.factor, power })));
  };
  next: for (let own = pending.pop(); own !== undefined; own = pending.pop()) {
    for (const [i, other] of settled.entries()) {
      const shared = common(own.factor, other.factor);
      if (shared === undefined) continue;
      settled.splice(i, 1);
      postpone(shared, own.power + other.power);
      postpone(without(own.factor, shared), own.power);
      postpone(without(other.factor, shared), other.power);
      continue next;
    }
    const shared = common(own.factor, numerator);
    if (shared === undefined) settled.unshift(own);
    else {
      numerator = without(numerator, shared);
      postpone(shared, own.power - 1);
      postpone(without(own.factor, shared), own.power);
    }
  }
  return { numerator, denominator: settled };
}
