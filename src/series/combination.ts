import { PartSum, type Space } from './part.js';
import type { Multiple, Recipe } from './series.js';

/** Σ factorᵢ · baseᵢ. */
export function combination<T>(space: Space<T>, terms: readonly Multiple<T>[]): Recipe<T> {
  return {
    floor: terms.reduce((least, { base }) => Math.min(least, base.floor), Infinity),
    ceiling: terms.reduce((most, { base }) => Math.max(most, base.ceiling), -Infinity),
    multiple: terms.length === 1 ? terms[0] : undefined,
    terms,
    compute(degree) {
      const sum = new PartSum(space);
      for (const { factor, base } of terms) sum.addMultiple(base.part(degree), factor);
      return sum.total();
    },
  };
}
