import { InputError } from '../../expr/errors.js';
import { compare, Imprecise } from '../arithmetic/arithmetic.js';
import { basin, descend, gridOf, samplesOf } from './real-roots.js';
import { type End, isFiniteEnd, type Setting } from './setting.js';

/** Where `f` is least on a closed interval: every dip of a grid is followed down, and the lowest is taken. */
export function leastPoint<T>(setting: Setting<T>, f: (x: T) => T, from: End<T>, to: End<T>): T {
  const { A } = setting;
  const bounded = isFiniteEnd(from) && isFiniteEnd(to);
  const closed = (end: End<T>): T[] => (isFiniteEnd(end) ? [end] : []);
  const samples = samplesOf(A, f, [
    ...closed(from),
    ...gridOf(A, from, to, 16, bounded ? 8 : 20),
    ...closed(to),
  ]);
  const [first, last] = [samples[0], samples.at(-1)];
  if (!first || !last) throw new Imprecise('what is to be minimised has no real value in the interval');
  const below = (a: T, b: T): boolean => A.sign(A.centre(A.sub(a, b))) < 0;
  const lowest = samples.reduce((a, b) => (below(b.y, a.y) ? b : a));
  const dips = samples.flatMap((here, i) => {
    const [before = here, after = here] = [samples[i - 1], samples[i + 1]];
    const dip = [before, after].every((side) => side === here || compare(A, side.y, here.y) > 0);
    if (!dip && here !== lowest) return [];
    return [{ best: descend(setting, f, before.x, here, after.x), before, after }];
  });
  const least = dips.reduce((a, b) => (below(b.best.y, a.best.y) ? b : a));
  const runsOff =
    (!isFiniteEnd(to) && compare(A, last.y, least.best.y) <= 0) ||
    (!isFiniteEnd(from) && compare(A, first.y, least.best.y) <= 0);
  if (runsOff) throw new InputError('there is no minimum: the value is least towards infinity');
  const rivals = [
    ...samples.filter(({ x }) => compare(A, x, least.before.x) < 0 || compare(A, x, least.after.x) > 0),
    ...dips.filter((dip) => dip !== least).map(({ best }) => best),
  ];
  const rival = rivals.find(({ y }) => compare(A, y, least.best.y) === 0);
  if (rival) {
    const places = [least.best, rival].map(({ x }) => Number(A.re(x).toPrecision(6)));
    throw new Imprecise(
      `the least value is taken at more than one place (${places.join(' and ')}): narrow the interval`,
    );
  }
  return basin(A, f, first.x, least.best, last.x);
}
