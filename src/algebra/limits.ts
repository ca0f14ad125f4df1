import { MAX_TERMS } from './budget.js';
import { LimitError } from './errors.js';
import { abs, bitLength } from './integer.js';

export const MAX_EXPONENT = 1_000_000;
const MAX_POWER_DIGITS = 100_000;

export function checkTerms(count: number): void {
  if (count > MAX_TERMS) throw new LimitError(`the limit of ${grouped(MAX_TERMS)} terms was reached`);
}

export function checkExponent(exponent: number): void {
  if (Math.abs(exponent) > MAX_EXPONENT)
    throw new LimitError(`the limit of ${grouped(MAX_EXPONENT)} for the exponent of a symbol was reached`);
}

/** Refuses baseᵉ if it has too many digits. */
export function checkIntegerPower(base: bigint, exponent: number): void {
  const size = Number(abs(base));
  const digits = size < Infinity ? Math.log10(size) : bitLength(base) * Math.log10(2);
  if (Math.abs(exponent) > 1 && digits * Math.abs(exponent) > MAX_POWER_DIGITS)
    throw new LimitError(`the limit of ${grouped(MAX_POWER_DIGITS)} digits for a power was reached`);
}

/** `toLocaleString` would load the locale data, which takes longer than most commands. */
function grouped(n: number): string {
  return String(n).replace(/\B(?=(\d{3})+$)/g, ',');
}
