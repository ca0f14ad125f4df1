import { Rational } from '../algebra/rational.js';
import { EMPTY, mapPart, PartSum, type Part } from './part.js';
import { requireRegular, type Recipe, type Series } from './series.js';

// Each recurrence comes from applying D = Σ xᵢ ∂/∂xᵢ, which multiplies the part of degree n by n.

/** exp(a), taking a(0) as 0: Du = u Da. */
export function exponential<T>(a: Series<T>): Recipe<T> {
  const { field } = a.space;
  const weighted: Part<T>[] = [];
  return recurrence(a, [{ key: 0, value: field.one }], (n, u) => {
    const sum = convolve(a, u, n, (k) => (weighted[k] ??= scalePart(a, k, Rational.of(k))));
    return mapPart(field, sum.total(), (c) => field.scale(c, Rational.of(1, n)));
  });
}

/** log(a), taking a(0) as 1: a Du = Da. */
export function logarithm<T>(a: Series<T>): Recipe<T> {
  return recurrence(a, EMPTY, (n, u) => {
    const sum = convolve(a, u, n, (k) => scalePart(a, k, Rational.of(k - n, n)));
    sum.addMultiple(a.part(n), a.space.field.one);
    return sum.total();
  });
}

/** a^e, taking a(0) as 1: a Du = e u Da. */
export function unitPower<T>(a: Series<T>, exponent: T): Recipe<T> {
  const { field } = a.space;
  return recurrence(a, [{ key: 0, value: field.one }], (n, u) => {
    const sum = convolve(a, u, n, (k) => {
      const weight = field.add(field.scale(exponent, Rational.of(k)), field.fromRational(Rational.of(k - n)));
      return mapPart(field, a.part(k), (c) => field.mul(c, weight));
    });
    return mapPart(field, sum.total(), (c) => field.scale(c, Rational.of(1, n)));
  });
}

function recurrence<T>(a: Series<T>, start: Part<T>, next: Recipe<T>['compute']): Recipe<T> {
  return {
    floor: 0,
    ceiling: Infinity,
    compute(degree, self) {
      if (degree > 0) return next(degree, self);
      requireRegular(a);
      return start;
    },
  };
}

/** Σ_{k≥1} weighted(k) u_{n−k}, where weighted(k) is a multiple of a_k. */
function convolve<T>(a: Series<T>, u: Series<T>, n: number, weighted: (k: number) => Part<T>): PartSum<T> {
  const sum = new PartSum(a.space);
  for (let k = Math.max(1, a.floor); k <= Math.min(n, a.ceiling); k++) {
    const earlier = u.part(n - k);
    if (earlier.length > 0) sum.addProduct(weighted(k), earlier);
  }
  return sum;
}

function scalePart<T>(a: Series<T>, degree: number, factor: Rational): Part<T> {
  const { field } = a.space;
  return mapPart(field, a.part(degree), (c) => field.scale(c, factor));
}
