import type { Budget } from '../algebra/budget.js';
import { power, type Field } from '../algebra/field.js';
import { derivative, integral } from './calculus.js';
import { combination } from './combination.js';
import { composition, Powers } from './compose.js';
import { exponential, logarithm, unitPower } from './elementary.js';
import { Pole } from './errors.js';
import { Monomials } from './monomials.js';
import { EMPTY, mapPart, nonzero, type Space } from './part.js';
import { product } from './product.js';
import { quotient } from './quotient.js';
import { ratioOf, Ratios } from './ratio.js';
import { lowestPart, requireRegular, Series, type Multiple, type Ratio, type Recipe } from './series.js';

const LARGEST_UNCHECKED_POWER = 16;

/**
 * Lazy power series about the origin, in `dimension` variables. In one variable they are Laurent series; in
 * several, a quotient may have a pole that a later sum or product cancels. Only reading a coefficient of a
 * series that still has a pole, or of a function of one, throws `Pole`.
 */
export class SeriesRing<T> {
  readonly zero: Series<T>;
  readonly one: Series<T>;
  private readonly space: Space<T>;
  private readonly variables: Series<T>[] = [];
  private readonly powers = new Powers<T>();
  private readonly ratios: Ratios<T> = new Ratios(this);

  constructor(
    readonly field: Field<T>,
    readonly dimension: number,
    budget: Budget,
  ) {
    let count = 0;
    this.space = { field, budget, monomials: new Monomials(dimension), nextId: () => count++ };
    this.zero = this.make({ floor: 0, ceiling: -1, constant: field.zero, compute: () => EMPTY });
    this.one = this.make({ ...monomial(0, 0, field.one), constant: field.one });
  }

  constant(value: T): Series<T> {
    if (value === this.field.one) return this.one;
    if (this.field.isZero(value)) return this.zero;
    return this.make({
      ...monomial(0, 0, value),
      constant: value,
      multiple: { factor: value, base: this.one },
    });
  }

  /** The variable of this index, from 0. */
  variable(index: number): Series<T> {
    const key = this.space.monomials.keyOfVariable(index);
    return (this.variables[index] ??= this.make(monomial(1, key, this.field.one)));
  }

  /** Σ coefficient(α) x^α. */
  fromCoefficients(coefficient: (orders: readonly number[]) => T): Series<T> {
    const { monomials, budget } = this.space;
    return this.make({
      floor: 0,
      ceiling: Infinity,
      compute: (degree) => {
        const part = monomials.keys(degree).map((key) => {
          budget.spend();
          return { key, value: coefficient(monomials.orders(key, degree)) };
        });
        return nonzero(this.field, part);
      },
    });
  }

  /** Multiples of one series are collected, so that a − a is the constant 0. */
  add(terms: readonly Series<T>[]): Series<T> {
    const { field } = this;
    const present = terms.filter((term) => term !== this.zero);
    if (present.length <= 1) return present[0] ?? this.zero;
    const factors = new Map<Series<T>, T>();
    for (const term of present) {
      const { factor, base } = this.asMultiple(term);
      const earlier = factors.get(base);
      factors.set(base, earlier === undefined ? factor : field.add(earlier, factor));
    }
    return this.combine([...factors].map(([base, factor]) => ({ factor, base })));
  }

  neg(a: Series<T>): Series<T> {
    const { factor, base } = this.asMultiple(a);
    return this.scale(base, this.field.neg(factor));
  }

  sub(a: Series<T>, b: Series<T>): Series<T> {
    return this.add([a, this.neg(b)]);
  }

  scale(a: Series<T>, factor: T): Series<T> {
    if (a.constant !== undefined) return this.constant(this.field.mul(a.constant, factor));
    const own = this.asKnownMultiple(a);
    return this.combine([
      { factor: own.base === a ? factor : this.field.mul(own.factor, factor), base: own.base },
    ]);
  }

  mul(a: Series<T>, b: Series<T>): Series<T> {
    if (a.constant !== undefined) return this.scale(b, a.constant);
    if (b.constant !== undefined) return this.scale(a, b.constant);
    const [x, y] = [this.asKnownMultiple(a), this.asKnownMultiple(b)];
    if (x.base !== a || y.base !== b)
      return this.scale(this.mul(x.base, y.base), this.field.mul(x.factor, y.factor));
    if (!a.recipe.ratio && !b.recipe.ratio) return this.powers.times(a, b);
    return this.defer(product(a, b), () => this.ratios.product(ratioOf(a), ratioOf(b)));
  }

  /** Finds the lowest part of `b` at once, or throws `DivisionByZero`. Asks nothing of `a`. */
  div(a: Series<T>, b: Series<T>): Series<T> {
    if (b.constant !== undefined) return this.scale(a, this.field.div(this.field.one, b.constant));
    const [x, y] = [this.asKnownMultiple(a), this.asKnownMultiple(b)];
    if (x.base !== a || y.base !== b)
      return this.scale(this.div(x.base, y.base), this.field.div(x.factor, y.factor));
    const ratio = (): Ratio<T> => this.ratios.quotient(ratioOf(a), ratioOf(b));
    let direct: Recipe<T>;
    try {
      direct = quotient(a, b);
    } catch (error) {
      if (!(error instanceof Pole && b.recipe.ratio)) throw error;
      direct = this.ratios.divideOut(ratio());
    }
    if (a === this.zero) return a;
    const vanishes = this.dimension > 1 && (b.recipe.ratio !== undefined || lowestPart(b).degree > 0);
    return vanishes || a.recipe.ratio ? this.defer(direct, ratio) : this.make(direct);
  }

  /** a to a whole power. */
  power(a: Series<T>, exponent: number): Series<T> {
    if (a.constant !== undefined) return this.constant(power(this.field, a.constant, exponent));
    if (exponent < 0) return this.power(this.div(this.one, a), -exponent);
    if (exponent < 2) return exponent === 0 ? this.one : a;
    if (exponent > LARGEST_UNCHECKED_POWER && !a.recipe.ratio)
      for (const { value } of a.part(a.floor)) this.field.checkPower?.(value, exponent);
    const half = this.power(a, Math.floor(exponent / 2));
    const square = this.mul(half, half);
    return exponent % 2 === 0 ? square : this.mul(square, a);
  }

  /** a^exponent. The caller sees to it that a(0) = 1: the constant term is not read. */
  unitPower(a: Series<T>, exponent: T): Series<T> {
    return a.constant === undefined ? this.make(unitPower(a, exponent)) : this.one;
  }

  /** e^a. The caller sees to it that a(0) = 0: the constant term is not read. */
  exp(a: Series<T>): Series<T> {
    return a.constant === undefined ? this.make(exponential(a)) : this.one;
  }

  /** log a. The caller sees to it that a(0) = 1: the constant term is not read. */
  log(a: Series<T>): Series<T> {
    return a.constant === undefined ? this.make(logarithm(a)) : this.zero;
  }

  /** Applies a linear map to each coefficient. */
  map(a: Series<T>, f: (coefficient: T) => T): Series<T> {
    if (a.constant !== undefined) return this.constant(f(a.constant));
    return this.make({
      floor: a.floor,
      ceiling: a.ceiling,
      compute: (n) => mapPart(this.field, a.part(n), f),
    });
  }

  /** outer(args − args(0)), where `outer` is of any ring over this field, with a variable for each argument. */
  compose(outer: Series<T>, args: readonly Series<T>[]): Series<T> {
    if (args.length !== outer.space.monomials.dimension)
      throw new RangeError('a composition needs one argument for each variable');
    if (outer.constant !== undefined) return this.constant(outer.constant);
    if (args.every((arg) => arg.ceiling < 1)) {
      args.forEach(requireRegular);
      return this.constant(this.atOrigin(outer));
    }
    const isIdentity = outer.space === this.space && args.every((arg, i) => arg === this.variables[i]);
    return isIdentity ? outer : this.make(composition(this.space, this.powers, outer, args));
  }

  derivative(a: Series<T>, index: number): Series<T> {
    if (a.constant !== undefined) return this.zero;
    if (!a.recipe.ratio) return this.make(derivative(a, index));
    return this.defer(derivative(a, index), () => this.ratios.derivative(ratioOf(a), index));
  }

  /** The integral from 0 in one variable. */
  integral(a: Series<T>, index: number): Series<T> {
    return a === this.zero ? a : this.make(integral(a, index));
  }

  /** The coefficient of x^orders. */
  coefficient(a: Series<T>, orders: readonly number[]): T {
    requireRegular(a);
    const key = this.space.monomials.key(orders);
    const part = a.part(orders.reduce((sum, order) => sum + order, 0));
    return part.find((entry) => entry.key === key)?.value ?? this.field.zero;
  }

  atOrigin(a: Series<T>): T {
    return a.constant ?? this.coefficient(a, []);
  }

  /** a less its constant term. */
  withoutConstant(a: Series<T>): Series<T> {
    if (a.constant !== undefined) return this.zero;
    if (a.recipe.ratio) requireRegular(a);
    if (a.floor >= 0) return this.powers.increment(a);
    return this.make({ floor: a.floor, ceiling: a.ceiling, compute: (n) => (n === 0 ? EMPTY : a.part(n)) });
  }

  /** The first term, in one variable. Throws `DivisionByZero` where a bounded search finds none. */
  leading(a: Series<T>): { order: number; coefficient: T } {
    const { degree, part } = lowestPart(a);
    return { order: degree, coefficient: part[0]?.value ?? this.field.zero };
  }

  /** a · xⁿ, in one variable. */
  shift(a: Series<T>, n: number): Series<T> {
    if (n === 0 || a === this.zero) return a;
    return this.make({ floor: a.floor + n, ceiling: a.ceiling + n, compute: (degree) => a.part(degree - n) });
  }

  /** The coefficients that must vanish for `a` to have no pole, in one variable, from the lowest power. */
  principalPart(a: Series<T>): T[] {
    const { floor } = a;
    const parts = Array.from({ length: Math.max(0, -floor) }, (_, i) => a.part(floor + i));
    return nonzero(this.field, parts.flat()).map(({ value }) => value);
  }

  /** The coefficient of xⁿ in one variable, whether or not there is a pole. */
  laurentCoefficient(a: Series<T>, n: number): T {
    return a.part(n)[0]?.value ?? this.field.zero;
  }

  private asMultiple(a: Series<T>): Multiple<T> {
    return a.recipe.multiple ?? { factor: this.field.one, base: a };
  }

  /** Constants are kept outside products and quotients, so that they reach each coefficient once, at the end. */
  private asKnownMultiple(a: Series<T>): Multiple<T> {
    const { multiple, ratio } = a.recipe;
    const isKnown = multiple && !ratio && Number.isFinite(this.field.pivotCost(multiple.factor));
    return isKnown ? multiple : { factor: this.field.one, base: a };
  }

  private combine(multiples: readonly Multiple<T>[]): Series<T> {
    const terms = multiples.filter(({ factor }) => !this.field.isZero(factor));
    const [first] = terms;
    if (!first) return this.zero;
    if (terms.length === 1 && first.base === this.one) return this.constant(first.factor);
    if (terms.length === 1 && first.factor === this.field.one) return first.base;
    const direct = combination(this.space, terms);
    if (!terms.some(({ base }) => base.recipe.ratio)) return this.make(direct);
    return this.defer(direct, () => this.ratios.combination(terms));
  }

  private defer(direct: Recipe<T>, ratio: () => Ratio<T>): Series<T> {
    return this.make(this.ratios.defer(direct, ratio));
  }

  private make(recipe: Recipe<T>): Series<T> {
    return new Series(this.space, recipe);
  }
}

function monomial<T>(degree: number, key: number, value: T): Recipe<T> {
  return { floor: degree, ceiling: degree, compute: () => [{ key, value }] };
}
