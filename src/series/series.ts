import { DivisionByZero } from '../algebra/errors.js';
import { Pole } from './errors.js';
import { EMPTY, nonzero, type Part, type Space } from './part.js';

/** How to work out a series. Parts outside `floor`..`ceiling` are zero, and are never asked of `compute`. */
export interface Recipe<T> {
  readonly floor: number;
  readonly ceiling: number;
  /** Called for each degree in turn. It may read the lower parts of `self`. */
  compute(degree: number, self: Series<T>): Part<T>;
  readonly constant?: T | undefined;
  /** Present where the series is a constant times another. */
  readonly multiple?: Multiple<T> | undefined;
  /** What the series is a sum, a product or a function of. `outer` is of the same ring. */
  readonly terms?: readonly Multiple<T>[] | undefined;
  readonly factors?: readonly Series<T>[] | undefined;
  readonly composite?: { readonly outer: Series<T>; readonly argument: Series<T> } | undefined;
  /** Present, in several variables, where a 0/0 inside the series might not cancel by itself. */
  readonly ratio?: (() => Ratio<T>) | undefined;
}

export interface Multiple<T> {
  readonly factor: T;
  readonly base: Series<T>;
}

/** A quotient of series that have no `ratio` themselves. The denominator maps each factor to its power. */
export interface Ratio<T> {
  readonly numerator: Series<T>;
  readonly denominator: ReadonlyMap<Series<T>, number>;
}

/** A lazy, memoised series, held by homogeneous parts. Make and read them through a `SeriesRing`. */
export class Series<T> {
  /** Unique within its ring. */
  readonly id: number;
  /** Set only where the series is known to be a constant. */
  readonly constant: T | undefined;
  readonly ceiling: number;
  private readonly first: number;
  private readonly parts: Part<T>[] = [];
  private leadingZeros = 0;

  constructor(
    readonly space: Space<T>,
    readonly recipe: Recipe<T>,
  ) {
    this.id = space.nextId();
    this.constant = recipe.constant;
    this.first = recipe.floor;
    this.ceiling = space.monomials.dimension === 0 ? Math.min(0, recipe.ceiling) : recipe.ceiling;
  }

  /** Every part below this degree is zero. It rises as zero parts are found. */
  get floor(): number {
    return this.first + this.leadingZeros;
  }

  /** Whether the part at `floor` has been worked out, so that `floor` will rise no further. */
  get hasExactFloor(): boolean {
    return this.parts.length > this.leadingZeros;
  }

  part(degree: number): Part<T> {
    if (degree < this.first || degree > this.ceiling) return EMPTY;
    for (let next = this.first + this.parts.length; next <= degree; next++) {
      this.space.monomials.admit(next);
      this.space.budget.spend();
      const part = this.recipe.compute(next, this);
      if (part.length === 0 && !this.hasExactFloor) this.leadingZeros++;
      this.parts[next - this.first] = part;
    }
    return this.parts[degree - this.first] ?? EMPTY;
  }
}

/** Throws `Pole` unless the series has a value at the origin. */
export function requireRegular<T>(series: Series<T>): void {
  for (let degree = series.floor; degree < 0; degree++)
    if (nonzero(series.space.field, series.part(degree)).length > 0) throw new Pole(-degree);
  if (series.recipe.ratio) series.part(0);
}

const LONGEST_POLYNOMIAL_SEARCHED = 1000;

/** Parts grow with the dimension, so fewer of them can be searched. */
function searchLength(dimension: number): number {
  return dimension <= 1 ? 24 : dimension <= 3 ? 10 : 5;
}

/** The first part that is not zero. A series with none within a bounded search counts as a zero divisor. */
export function lowestPart<T>(series: Series<T>): { degree: number; part: Part<T> } {
  const { field, monomials } = series.space;
  const last =
    series.ceiling - series.floor <= LONGEST_POLYNOMIAL_SEARCHED
      ? series.ceiling
      : Math.max(series.floor, 0) + searchLength(monomials.dimension);
  for (let degree = series.floor; degree <= last; degree++) {
    const part = nonzero(field, series.part(degree));
    if (part.length > 0) return { degree, part };
  }
  throw new DivisionByZero();
}
