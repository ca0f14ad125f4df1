import { PartSum, type Space } from './part.js';
import { product } from './product.js';
import { requireRegular, Series, type Recipe } from './series.js';

/** The products of powers of arguments, shared by all the compositions of one ring. */
export class Powers<T> {
  private readonly increments = new WeakMap<Series<T>, Series<T>>();
  private readonly products = new WeakMap<Series<T>, WeakMap<Series<T>, Series<T>>>();

  /** The parts of positive degree. */
  increment(a: Series<T>): Series<T> {
    if (a.floor > 0 && !this.increments.has(a)) return a;
    let increment = this.increments.get(a);
    if (!increment) {
      increment = new Series(a.space, { floor: 1, ceiling: a.ceiling, compute: (degree) => a.part(degree) });
      this.increments.set(a, increment);
    }
    return increment;
  }

  /** Even powers are squares, which take half the products. */
  raise(a: Series<T>, exponent: number): Series<T> {
    if (exponent === 1) return a;
    if (exponent % 2 === 1) return this.times(this.raise(a, exponent - 1), a);
    const half = this.raise(a, exponent / 2);
    return this.times(half, half);
  }

  times(a: Series<T>, b: Series<T>): Series<T> {
    let row = this.products.get(a);
    if (!row) this.products.set(a, (row = new WeakMap()));
    let result = row.get(b);
    if (!result) row.set(b, (result = new Series(a.space, product(a, b))));
    return result;
  }
}

/**
 * outer(args) = Σ outer_α · args^α, taking each argument as 0 at the origin.
 * A part of `outer` is asked for only once the arguments' powers of that degree reach the part wanted.
 */
export function composition<T>(
  space: Space<T>,
  powers: Powers<T>,
  outer: Series<T>,
  args: readonly Series<T>[],
): Recipe<T> {
  const increments = args.map((arg) => (arg.ceiling < 1 ? undefined : powers.increment(arg)));
  const moving = increments.filter((increment) => increment !== undefined);
  const monomial = monomialsOf(powers, outer.space, increments);
  const highest = Math.max(...moving.map(({ ceiling }) => ceiling));
  const [argument] = args;
  return {
    floor: 0,
    ceiling: outer.ceiling > 0 ? outer.ceiling * highest : 0,
    composite: argument && args.length === 1 && outer.space === space ? { outer, argument } : undefined,
    compute(degree) {
      if (degree === 0) {
        [outer, ...args].forEach(requireRegular);
        return outer.part(0);
      }
      const sum = new PartSum(space);
      for (let k = 1; k <= outer.ceiling && reaches(moving, Math.floor(degree / k)); k++) {
        if (k * highest < degree) continue;
        for (const { key, value } of outer.part(k)) {
          const power = monomial(key, k);
          if (power) sum.addMultiple(power.part(degree), value);
        }
      }
      return sum.total();
    },
  };
}

/** Whether any of the series has a term of at most this degree. */
function reaches<T>(series: readonly Series<T>[], degree: number): boolean {
  return series.some((a) => {
    while (!a.hasExactFloor && a.floor <= Math.min(degree, a.ceiling)) a.part(a.floor);
    return a.hasExactFloor && a.floor <= degree;
  });
}

/** args^α for the monomial α of `outer`; undefined where an argument in it is zero. */
function monomialsOf<T>(
  powers: Powers<T>,
  outer: Space<T>,
  args: readonly (Series<T> | undefined)[],
): (key: number, degree: number) => Series<T> | undefined {
  const known: Map<number, Series<T> | undefined>[] = [];
  return (key, degree) => {
    const ofDegree = (known[degree] ??= new Map());
    if (ofDegree.has(key)) return ofDegree.get(key);
    let result: Series<T> | undefined;
    for (const [i, order] of outer.monomials.orders(key, degree).entries()) {
      if (order === 0) continue;
      const arg = args[i];
      if (!arg) {
        result = undefined;
        break;
      }
      const power = powers.raise(arg, order);
      result = result ? powers.times(result, power) : power;
    }
    ofDegree.set(key, result);
    return result;
  };
}
