import { Pole } from './errors.js';
import { mapPart, PartSum, type Entry, type Part, type Space } from './part.js';
import { lowestPart, type Recipe, type Series } from './series.js';

/**
 * a / b. With b_v the lowest part of b, q_n = (a_{n+v} − Σ_{j≥1} b_{v+j} q_{n−j}) / b_v.
 * Finds b_v at once, and asks nothing of a.
 */
export function quotient<T>(a: Series<T>, b: Series<T>): Recipe<T> {
  const { space } = a;
  const { field } = space;
  const lowest = lowestPart(b);
  const { weight, divide } = divider(space, lowest.part, lowest.degree);
  const minusWeight = field.neg(weight);
  const negated: Part<T>[] = [];
  return {
    floor: a.floor - lowest.degree,
    ceiling: b.ceiling === lowest.degree && !isMultivariate(space) ? a.ceiling - lowest.degree : Infinity,
    compute(degree, self) {
      const sum = new PartSum(space);
      const last = Math.min(degree - self.floor, b.ceiling - lowest.degree);
      for (let j = 1; j <= last; j++) {
        const earlier = self.part(degree - j);
        if (earlier.length === 0) continue;
        const minus = (negated[j] ??= mapPart(field, b.part(lowest.degree + j), (c) =>
          field.mul(c, minusWeight),
        ));
        sum.addProduct(minus, earlier);
      }
      // Read last: a field that names its symbols as it meets them should suit the divisor, which recurs.
      sum.addMultiple(a.part(degree + lowest.degree), weight);
      return divide(sum, degree);
    },
  };
}

function isMultivariate<T>(space: Space<T>): boolean {
  return space.monomials.dimension > 1;
}

/** A factor no larger than this goes into the terms of a sum, which saves a pass over the result. */
const SHORT_FACTOR_COST = 2;

interface Divider<T> {
  /** The dividend is to be multiplied by this first. */
  readonly weight: T;
  divide(dividend: PartSum<T>, degree: number): Part<T>;
}

/** Exact division by a homogeneous polynomial, for a quotient of the degree given. A remainder is a `Pole`. */
function divider<T>(space: Space<T>, divisor: Part<T>, divisorDegree: number): Divider<T> {
  const { field, monomials } = space;
  // Keys in either direction are a monomial order, so the cheaper end can lead.
  const first = divisor.reduce((a, b) => (b.key < a.key ? b : a));
  const last = divisor.reduce((a, b) => (b.key > a.key ? b : a));
  const lead = first === last || field.pivotCost(first.value) <= field.pivotCost(last.value) ? first : last;
  const inverse = field.div(field.one, lead.value);
  if (!isMultivariate(space) || divisorDegree === 0)
    return field.pivotCost(inverse) <= SHORT_FACTOR_COST
      ? { weight: inverse, divide: (dividend) => dividend.total() }
      : {
          weight: field.one,
          divide: (dividend) => mapPart(field, dividend.total(), (c) => field.mul(c, inverse)),
        };

  const leadOrders = monomials.orders(lead.key, divisorDegree);
  const tail = mapPart(
    field,
    divisor.filter((entry) => entry !== lead),
    (c) => field.neg(c),
  );
  const direction = lead === first ? -1 : 1;
  const divide = (dividend: PartSum<T>, degree: number): Part<T> => {
    const result: Entry<T>[] = [];
    for (let key; (key = extreme(dividend.keys(), direction)) !== undefined;) {
      const coefficient = dividend.take(key);
      if (field.isZero(coefficient)) continue;
      const orders = monomials.orders(key, degree + divisorDegree);
      if (orders.some((order, i) => order < (leadOrders[i] ?? 0))) throw new Pole(Math.max(0, -degree));
      const entry = { key: key - lead.key, value: field.mul(coefficient, inverse) };
      result.push(entry);
      dividend.addMultiple(tail, entry.value, entry.key);
    }
    return result;
  };
  return { weight: field.one, divide };
}

function extreme(keys: Iterable<number>, direction: 1 | -1): number | undefined {
  let best: number | undefined;
  for (const key of keys) if (best === undefined || (key - best) * direction > 0) best = key;
  return best;
}
