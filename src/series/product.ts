import { Rational } from '../algebra/rational.js';
import { EMPTY, mapPart, PartSum } from './part.js';
import type { Recipe, Series } from './series.js';

const TWO = Rational.of(2);

/** a · b. Neither factor is asked for a part that the other's leading zeros would multiply. */
export function product<T>(a: Series<T>, b: Series<T>): Recipe<T> {
  const { field } = a.space;
  return {
    floor: a.floor + b.floor,
    ceiling: a.ceiling + b.ceiling,
    factors: [a, b],
    compute(degree) {
      if (!reaches(a, b, degree)) return EMPTY;
      const sum = new PartSum(a.space);
      const last = Math.min(a.ceiling, degree - b.floor, a === b ? Math.floor(degree / 2) : Infinity);
      for (let i = Math.max(a.floor, degree - b.ceiling); i <= last; i++) {
        const j = degree - i;
        const nearer = i - a.floor <= j - b.floor ? a.part(i) : b.part(j);
        if (nearer.length === 0) continue;
        const standsTwice = a === b && i < j;
        const left = standsTwice ? mapPart(field, a.part(i), (c) => field.scale(c, TWO)) : a.part(i);
        sum.addProduct(left, b.part(j));
      }
      return sum.total();
    },
  };
}

/** Whether the lowest degrees of the factors add up to at most `degree`, looking no further than it must. */
function reaches<T>(a: Series<T>, b: Series<T>, degree: number): boolean {
  while (a.floor + b.floor <= degree) {
    if (a.hasExactFloor && b.hasExactFloor) return true;
    const open = a.hasExactFloor || (!b.hasExactFloor && b.floor < a.floor) ? b : a;
    if (open.floor > open.ceiling) return false;
    open.part(open.floor);
  }
  return false;
}
