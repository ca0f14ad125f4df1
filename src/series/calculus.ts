import { Rational } from '../algebra/rational.js';
import { EMPTY } from './part.js';
import { requireRegular, type Recipe, type Series } from './series.js';

/** ∂a/∂xᵢ. */
export function derivative<T>(a: Series<T>, index: number): Recipe<T> {
  const { field, monomials } = a.space;
  const step = monomials.keyOfVariable(index);
  return {
    floor: a.floor === 0 && !a.recipe.ratio ? 0 : a.floor - 1,
    ceiling: a.ceiling - 1,
    compute: (degree) =>
      a.part(degree + 1).flatMap(({ key, value }) => {
        const order = monomials.orders(key, degree + 1)[index] ?? 0;
        return order === 0 ? [] : [{ key: key - step, value: field.scale(value, Rational.of(order)) }];
      }),
  };
}

/** The integral of a from xᵢ = 0. */
export function integral<T>(a: Series<T>, index: number): Recipe<T> {
  const { field, monomials } = a.space;
  const step = monomials.keyOfVariable(index);
  return {
    floor: a.floor < 0 ? 0 : a.floor + 1,
    ceiling: Math.max(0, a.ceiling + 1),
    compute(degree) {
      if (degree === 0) {
        requireRegular(a);
        return EMPTY;
      }
      return a.part(degree - 1).map(({ key, value }) => {
        const order = monomials.orders(key, degree - 1)[index] ?? 0;
        return { key: key + step, value: field.scale(value, Rational.of(1, order + 1)) };
      });
    },
  };
}
