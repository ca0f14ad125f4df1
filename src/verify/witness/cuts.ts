/** Distributions on a few points. Integrals against them are sums, and only they tell a limit y − 0 from y. */
import { Rational } from '../../algebra/rational.js';
import type { Term } from '../../model/term.js';
import type { SampleLaw } from './laws.js';

const isZero = (at: Term): boolean => at.kind === 'number' && at.value.isZero();

/**
 * For each variable whose distribution `terms` integrate against, the limits that are not taken in the usual way:
 * as in (a, b], with a lower limit of 0 included. It is empty where a derivative may presume a density.
 */
export function oneSidedCuts(terms: readonly Term[]): Map<string, Term[]> {
  const cuts = new Map<string, Term[]>();
  if (
    terms.some(
      (term) => term.kind === 'apply' && !term.fn.transform && term.orders.some((order) => order > 0),
    )
  )
    return cuts;
  const note = (key: string, places: readonly Term[]) =>
    cuts.set(key, [...(cuts.get(key) ?? []), ...places.filter(({ kind }) => kind !== 'infinity')]);
  for (const term of terms) {
    if (term.kind === 'probability')
      note(term.law.key, isZero(term.at) || !['>', '<='].includes(term.relation) ? [term.at] : []);
    if (term.kind === 'integral' && term.measure) {
      const unusual = [term.from, term.to].filter(({ at, side }) => isZero(at) !== (side === 'before'));
      note(
        term.measure.key,
        unusual.map(({ at }) => at),
      );
    }
  }
  return cuts;
}

/** A distribution with this mean that has a mass at each of `cuts`, and one below and one above the mean. */
export function lawWithMassesAt(cuts: readonly Rational[], mean: Rational): SampleLaw {
  const places = [...new Map(cuts.map((cut) => [cut.toString(), cut])).values()];
  const count = Rational.of(4 * places.length);
  // Together the cuts take at most a quarter of the probability, and a quarter of the mean.
  const masses = places.map((at) => (at.compare(mean) > 0 ? mean.div(at) : Rational.ONE).div(count));
  const total = (values: readonly Rational[]): Rational => values.reduce((a, b) => a.add(b), Rational.ZERO);
  const rest = Rational.ONE.sub(total(masses));
  const centre = mean.sub(total(masses.map((mass, at) => mass.mul(places[at] ?? Rational.ZERO)))).div(rest);
  const half = Rational.of(1, 2);
  return {
    family: 'discrete',
    args: {
      values: [...places, centre.mul(Rational.of(2, 5)), centre.mul(Rational.of(8, 5))],
      probs: [...masses, rest.mul(half), rest.mul(half)],
    },
  };
}
