import { power } from '../../algebra/field.js';
import type { Fraction } from '../../algebra/fraction.js';
import { Rational } from '../../algebra/rational.js';
import type { ExactDomain } from './domain.js';

const LARGEST_MULTIPLE = 2_000;

/**
 * An equal value with fewer relations between its atoms, for a test of zero: e^{-a} is written as the square of
 * e^{-a/2} where both occur, and √(2π) as √2·√π. Results do not print so, since it reads worse.
 */
export function unified(domain: ExactDomain, value: Fraction): Fraction {
  const { atoms, field, powers } = domain;
  const split = atoms.field.symbolsOf(value).flatMap((id) => {
    const { kind, head, parts } = atoms.at(id);
    const [inside] = parts;
    return kind === 'root' && inside ? [[id, powers.rootByFactors(inside, Number(head))] as const] : [];
  });
  const rooted = field.reduce(atoms.substitute(value, new Map(split)));
  return field.reduce(atoms.substitute(rooted, commonUnits(domain, atoms.field.symbolsOf(rooted))));
}

interface Raised {
  readonly id: number;
  /** Undefined for e. */
  readonly base: Fraction | undefined;
  readonly exponent: Fraction;
}

/** Each exponential or power as a whole power of one atom that it shares with those of proportional exponents. */
function commonUnits(domain: ExactDomain, ids: readonly number[]): Map<number, Fraction> {
  const { atoms, field } = domain;
  let rest = ids.flatMap((id): Raised[] => {
    const { kind, head, parts, sign } = atoms.at(id);
    const [first, second] = parts;
    if (kind === 'exp' && first) return [{ id, base: undefined, exponent: first }];
    return head === 'power' && sign === 'positive' && second ? [{ id, base: first, exponent: second }] : [];
  });
  const replacements = new Map<number, Fraction>();
  for (let first; (first = rest[0]);) {
    const { base, exponent } = first;
    const group = rest.flatMap((other) => {
      const isAlike = (base && domain.key(base)) === (other.base && domain.key(other.base));
      const ratio = isAlike ? atoms.field.asRational(field.div(other.exponent, exponent)) : undefined;
      return ratio ? [{ id: other.id, ratio }] : [];
    });
    rest = rest.filter(({ id }) => group.every((each) => each.id !== id));
    const steps = group.reduce(
      (lcm, { ratio }) => lcm.mul(Rational.of(ratio.mul(lcm).denominator)),
      Rational.ONE,
    );
    if (group.length < 2 || group.some(({ ratio }) => ratio.mul(steps).abs().toNumber() > LARGEST_MULTIPLE))
      continue;
    const part = field.scale(exponent, steps.inverse());
    const unit = base ? domain.power(base, part) : domain.powers.exp(part);
    for (const { id, ratio } of group) replacements.set(id, power(field, unit, ratio.mul(steps).toNumber()));
  }
  return replacements;
}
