import type { Arithmetic } from '../arithmetic/arithmetic.js';

/** What every numerical method works with. */
export interface Setting<T> {
  readonly A: Arithmetic<T>;
  /** The number of right bits to aim at where each costs work, as in quadrature and inversion. */
  readonly goal: number;
  /** The number of operations so far: choices that trade accuracy for time depend on it, not on a clock. */
  readonly work: number;
  readonly spend: (work: number) => void;
}

/** An end of an interval. */
export type End<T> = T | '-infinity' | 'infinity';

export function isFiniteEnd<T>(end: End<T>): end is T {
  return end !== 'infinity' && end !== '-infinity';
}
