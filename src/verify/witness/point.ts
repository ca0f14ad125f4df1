import { DivisionByZero } from '../../algebra/errors.js';
import type { Fraction } from '../../algebra/fraction.js';
import { rationalField } from '../../algebra/rational-field.js';
import { Rational } from '../../algebra/rational.js';
import type { Atom } from '../../model/exact/atoms.js';
import type { Exact, Positivity } from '../../model/exact/exact.js';
import type { Random } from './random.js';

/** A parameter, or the mean of a general distribution, that a sample has to choose. */
export interface Coordinate {
  readonly key: string;
  /** A `fraction` stays below 1, as the variable of a PGF must; only a `signed` one can be negative. */
  readonly kind: 'real' | 'signed' | 'fraction' | 'whole' | 'count';
}

export const keyOfMean = (variable: string): string => `mean ${variable}`;
/** The squared coefficient of variation of a gamma distribution, chosen only where a bound needs higher moments. */
export const keyOfSpread = (variable: string): string => `spread ${variable}`;

/** Something to make positive if that can be done. Its size counts relative to `scale`, or shrinking everything would seem progress. */
export interface Goal extends Positivity {
  readonly scale?: Fraction | undefined;
}

const MAX_MOVES = 600;
const MAX_DIGITS = 9;
const LARGEST_LOGARITHM = 1_000;
const FACTORS = [2, 2, 3, 10, 10, 1.5, 1.1, 1.1, 1.01, 1.001, 1.0001, 1.00001].flatMap((size) => {
  const factor = Rational.parse(`${size}`) ?? Rational.ONE;
  return [factor, factor.inverse()];
});

/**
 * Chooses values that meet the assumptions, and if it can, the goal. It starts from small fractions, and
 * rescales one coordinate at a time while that brings a broken bound closer.
 */
export function choosePoint(
  exact: Exact,
  coordinates: readonly Coordinate[],
  random: Random,
  round: number,
  goal?: Goal,
): Map<string, Rational> {
  const { atoms } = exact.domain;
  const point = new Map(coordinates.map(({ key, kind }) => [key, start(kind, random, round)]));
  const kinds = new Map(coordinates.map(({ key, kind }) => [key, kind]));
  const keysOf = (id: number): string[] | undefined => coordinatesOf(atoms.at(id), kinds);
  const bounds = [...exact.assumed, ...exact.adopted, ...(goal ? [goal] : [])].flatMap((bound: Goal) => {
    const keys = [bound.value, bound.scale ?? Rational.ONE]
      .flatMap((each) => atoms.field.symbolsOf(each))
      .map(keysOf);
    return keys.every((each) => each !== undefined)
      ? [{ ...bound, keys: keys.flat(), isGoal: bound === goal }]
      : [];
  });
  for (const key of bounds.flatMap(({ keys }) => keys))
    if (!point.has(key)) point.set(key, random.fraction());
  const atomAt = (id: number): Rational => {
    const [size = Rational.ZERO, spread = Rational.ZERO] = (keysOf(id) ?? []).map((key) => point.get(key));
    const factors = Array.from({ length: Math.max(1, atoms.at(id).order) }, (_, j) =>
      spread.mul(Rational.of(j)).add(Rational.ONE),
    );
    return factors.reduce((product, factor) => product.mul(factor).mul(size), Rational.ONE);
  };
  if (round % 6 === 4)
    for (const { value, strict, keys, isGoal } of bounds)
      if (!strict && !isGoal && new Set(keys).size === 1 && kinds.get(keys[0] ?? '') !== 'whole')
        moveToBorder(point, keys, () => atoms.field.evaluate(value, rationalField, atomAt));
  const shortfall = ({ value, strict, scale = Rational.ONE }: Goal): number => {
    try {
      const at = atoms.field.evaluate(value, rationalField, atomAt);
      if (at.sign > 0 || (at.sign === 0 && !strict)) return 0;
      return 1e-12 - at.div(atoms.field.evaluate(scale, rationalField, atomAt).abs()).toNumber();
    } catch (error) {
      if (error instanceof DivisionByZero) return Infinity;
      throw error;
    }
  };
  // The assumptions come before the goal: what is left of that counts for less than any of them.
  const penalties = (): number[] =>
    bounds.map((bound) => {
      const gap = shortfall(bound);
      return gap === 0
        ? 0
        : bound.isGoal
          ? Math.min(Math.log1p(gap), LARGEST_LOGARITHM)
          : LARGEST_LOGARITHM + gap;
    });
  const total = (each: readonly number[]): number => each.reduce((a, b) => a + b, 0);
  for (let moves = 0, current = penalties(); total(current) > 0 && moves < MAX_MOVES; moves++) {
    const key = random.among(bounds.flatMap(({ keys }, at) => (current[at] ? keys : []))) ?? '';
    const [old = Rational.ONE, kind] = [point.get(key), kinds.get(key)];
    // The first moves are coarse, so that the usual witness has small numbers.
    const factor = random.among(moves < 30 ? FACTORS.slice(0, 6) : FACTORS) ?? Rational.ONE;
    const moved = kind === 'signed' && random.next() < 0.2 ? old.neg() : shorten(old.mul(factor));
    if ((kind === 'whole' && !moved.isInteger()) || (kind === 'fraction' && moved.compare(Rational.ONE) >= 0))
      continue;
    if (Math.abs(Math.log10(Math.abs(moved.toNumber()))) > MAX_DIGITS) continue;
    point.set(key, moved);
    const next = penalties();
    if (total(next) < total(current)) current = next;
    else point.set(key, old);
  }
  return point;
}

/** Where a bound such as x ≥ 1 is linear in its one parameter, this makes it an equation: no draw at random would. */
function moveToBorder(point: Map<string, Rational>, [key]: readonly string[], value: () => Rational): void {
  const old = key === undefined ? undefined : point.get(key);
  if (key === undefined || !old || /^(mean|spread) /.test(key)) return;
  try {
    const here = value();
    point.set(key, old.add(Rational.ONE));
    point.set(key, old.sub(here.div(value().sub(here))));
    if (value().isZero()) return;
  } catch (error) {
    if (!(error instanceof DivisionByZero)) throw error;
  }
  point.set(key, old);
}

/** The coordinates that fix an atom, if some do. */
function coordinatesOf(
  { kind, order, members }: Atom,
  kinds: ReadonlyMap<string, Coordinate['kind']>,
): string[] | undefined {
  const [{ key } = { key: '' }, other] = members;
  if (kind === 'parameter') return kinds.has(key) ? [key] : undefined;
  const own = kind === 'moment' && !other ? kinds.get(keyOfMean(key)) : undefined;
  if (!own || (order > 1 && own === 'count')) return undefined;
  return order > 1 ? [keyOfMean(key), keyOfSpread(key)] : [keyOfMean(key)];
}

function shorten(value: Rational): Rational {
  return value.toString().length > MAX_DIGITS
    ? (Rational.parse(value.toNumber().toPrecision(MAX_DIGITS - 2)) ?? value)
    : value;
}

/** Later rounds range more widely. */
function start(kind: Coordinate['kind'], random: Random, round: number): Rational {
  if (kind === 'whole') return Rational.of(random.pick([2, 3, 4, 5]));
  const fraction = random.fraction();
  if (kind === 'count') return round % 2 === 0 ? fraction.add(Rational.ONE) : fraction.div(Rational.of(2));
  if (kind === 'fraction' || round < 2) return fraction;
  const widest = 10 ** Math.min(4, Math.floor(round / 6));
  const size = fraction.mul(
    Rational.of(random.pick([1, 1, 3, 10, widest]), random.pick([1, 1, 1, 4, widest])),
  );
  return kind === 'signed' && random.next() < 0.6 ? size.neg() : size;
}
