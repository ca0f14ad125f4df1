import { DivisionByZero } from '../../algebra/errors.js';
import type { Fraction } from '../../algebra/fraction.js';
import { rationalField } from '../../algebra/rational-field.js';
import { Rational } from '../../algebra/rational.js';
import type { Exact, Positivity } from '../../model/exact/exact.js';
import type { Random } from './random.js';

/** A parameter, or the mean of a general distribution, that a sample has to choose. */
export interface Coordinate {
  readonly key: string;
  /** A `fraction` stays below 1, as the variable of a PGF must. */
  readonly kind: 'real' | 'fraction' | 'whole' | 'count';
}

const MAX_MOVES = 600;
const FACTORS = [
  '1/2',
  '2',
  '1/2',
  '2',
  '1/3',
  '3',
  '1/10',
  '10',
  '2/3',
  '3/2',
  '9/10',
  '10/9',
  '99/100',
  '100/99',
];

/**
 * Chooses values that meet the assumptions which involve only parameters and means: it starts from small
 * fractions, and rescales one coordinate at a time while that brings a broken assumption closer.
 */
export function choosePoint(
  exact: Exact,
  coordinates: readonly Coordinate[],
  random: Random,
  load: number,
): Map<string, Rational> {
  const { atoms, signs } = exact.domain;
  const keyOf = (id: number): string | undefined => {
    const { kind, order, members } = atoms.at(id);
    return kind === 'parameter'
      ? members[0]?.key
      : kind === 'moment' && order === 1
        ? `E ${members[0]?.key}`
        : undefined;
  };
  const point = new Map(coordinates.map(({ key, kind }) => [key, start(kind, random, load)]));
  const byKey = new Map(coordinates.map((each) => [each.key, each]));
  const bounds = [...exact.assumed, ...exact.adopted]
    .map((bound) => ({ ...bound, ids: atoms.field.symbolsOf(bound.value) }))
    .filter(({ ids }) => ids.every((id) => point.has(keyOf(id) ?? '')));
  const signed = new Set(bounds.flatMap(({ ids }) => ids.filter((id) => !signs.signOfAtom(id)).map(keyOf)));
  for (const key of signed)
    if (key && random.next() < 0.5) point.set(key, (point.get(key) ?? Rational.ONE).neg());
  const valueAt = (value: Fraction): Rational =>
    atoms.field.evaluate(value, rationalField, (id) => point.get(keyOf(id) ?? '') ?? Rational.ZERO);
  const shortfall = ({ value, strict }: Positivity): number => {
    try {
      const { sign } = valueAt(value);
      return sign > 0 || (sign === 0 && !strict) ? 0 : 1e-9 - valueAt(value).toNumber();
    } catch (error) {
      if (error instanceof DivisionByZero) return Infinity;
      throw error;
    }
  };
  const total = (): number => bounds.reduce((sum, bound) => sum + shortfall(bound), 0);
  for (let moves = 0, current = total(); current > 0 && moves < MAX_MOVES; moves++) {
    const broken = bounds.filter((bound) => shortfall(bound) > 0).flatMap(({ ids }) => ids);
    const key = keyOf(broken[Math.floor(random.next() * broken.length)] ?? 0) ?? '';
    const old = point.get(key) ?? Rational.ONE;
    const factor = Rational.parse(
      signed.has(key) && random.next() < 0.2
        ? '-1'
        : (FACTORS[Math.floor(random.next() * FACTORS.length)] ?? '2'),
    );
    const moved = old.mul(factor ?? Rational.ONE);
    const { kind } = byKey.get(key) ?? {};
    if ((kind === 'whole' && !moved.isInteger()) || (kind === 'fraction' && moved.compare(Rational.ONE) >= 0))
      continue;
    point.set(key, moved);
    const next = total();
    if (next < current) current = next;
    else point.set(key, old);
  }
  return point;
}

/** A higher `load` also tries values above 1. */
function start(kind: Coordinate['kind'], random: Random, load: number): Rational {
  if (kind === 'whole') return Rational.of(random.pick([2, 3, 4, 5]));
  const fraction = random.fraction();
  if (kind === 'count') return load % 2 === 0 ? fraction.add(Rational.ONE) : fraction.div(Rational.of(2));
  return kind === 'real' && load > 1
    ? fraction.mul(Rational.of(random.pick([1, 1, 3, 10, load > 5 ? 100 : 1]), random.pick([1, 1, 1, 4, 10])))
    : fraction;
}
