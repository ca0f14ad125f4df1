/** Distributions with point masses at the limits of a formula, which alone tell y − 0 from y. */
import { Rational } from '../../algebra/rational.js';
import type { Law, Term } from '../../model/term.js';
import type { SampleLaw } from './laws.js';

export interface OneSided {
  readonly law: Law;
  readonly at: Term;
}

/** The cuts of a term that are not the usual ones: those of (a, b], with a lower limit of 0 included. */
export function oneSidedCuts(term: Term): OneSided[] {
  if (term.kind === 'probability') {
    const { law, at, relation } = term;
    const isZero = at.kind === 'number' && at.value.isZero();
    return at.kind === 'infinity' || (!isZero && (relation === '>' || relation === '<='))
      ? []
      : [{ law, at }];
  }
  if (term.kind !== 'integral' || !term.measure) return [];
  const law = term.measure;
  return [term.from, term.to]
    .filter(
      ({ at, side }) =>
        at.kind !== 'infinity' && (at.kind === 'number' && at.value.isZero()) !== (side === 'before'),
    )
    .map(({ at }) => ({ law, at }));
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
      values: [...places, centre.mul(half), centre.mul(Rational.of(3, 2))],
      probs: [...masses, rest.mul(half), rest.mul(half)],
    },
  };
}
