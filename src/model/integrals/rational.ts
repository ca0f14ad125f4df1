import { factor } from '../../algebra/factor.js';
import { power } from '../../algebra/field.js';
import type { Fraction } from '../../algebra/fraction.js';
import { Rational } from '../../algebra/rational.js';
import { coefficientsIn } from '../exact/relations.js';
import { isFinitePlace, type End, type Line } from './line.js';

/** `coefficient` / (x − `pole`)^`order` */
export interface PartialFraction {
  readonly coefficient: Fraction;
  readonly pole: Fraction;
  readonly order: number;
}

/** Undefined unless `value` is a rational function of x whose denominator has linear factors only. */
export function partialFractions(
  line: Line,
  value: Fraction,
): { polynomial: Fraction; fractions: PartialFraction[] } | undefined {
  const { field } = line.domain.atoms;
  if (line.boundIn(value).some((atom) => atom !== line.id)) return undefined;
  const factors = field
    .quotient(value)
    .denominator.filter((part) => part.factor.degree(line.id) > 0)
    .flatMap((part) =>
      factor(part.factor, line.domain.budget).factors.map((each) => ({
        coefficients: coefficientsIn(field, each.factor, line.id),
        highest: each.power * part.power,
      })),
    );
  if (factors.some(({ coefficients }) => coefficients.length > 2)) return undefined;
  const fractions: PartialFraction[] = [];
  let rest = value;
  for (const { coefficients, highest } of factors) {
    const [constant = field.zero, slope] = coefficients;
    if (slope === undefined) continue;
    const pole = field.neg(field.div(constant, slope));
    for (let order = highest; order > 0; order--) {
      const gap = power(field, field.sub(line.x, pole), order);
      const { numerator, denominator } = field.quotient(field.mul(rest, gap));
      const coefficient = denominator.reduce(
        (top, part) =>
          field.div(top, power(field, line.at(field.fromPolynomial(part.factor), pole), part.power)),
        line.at(field.fromPolynomial(numerator), pole),
      );
      if (line.domain.field.isZero(coefficient)) continue;
      fractions.push({ coefficient, pole, order });
      rest = field.sub(rest, field.div(coefficient, gap));
    }
  }
  return { polynomial: rest, fractions };
}

/** The integral of a sum of partial fractions, which is finite only if no pole is in the range. */
export function integrateFractions(
  line: Line,
  fractions: readonly PartialFraction[],
  from: End,
  to: End,
): Fraction {
  const { field, powers } = line.domain;
  const ends = [from, to].filter(isFinitePlace);
  if (fractions.length > 0 && ends.length === 0) throw line.diverges();
  const residues = line.sum(
    fractions.filter(({ order }) => order === 1).map(({ coefficient }) => coefficient),
  );
  if (ends.length < 2 && !field.isZero(residues)) throw line.diverges();
  const integrals = fractions.map(({ coefficient, pole, order }) => {
    // An infinite end counts as ±1, since the logarithms of |x| there cancel.
    const gap = (end: End): Fraction =>
      isFinitePlace(end) ? field.sub(end, pole) : Rational.of(end === 'infinity' ? 1 : -1);
    if (field.isZero(gap(from)) || field.isZero(gap(to))) throw line.diverges();
    const ratio = field.div(gap(to), gap(from));
    const sign = line.sign(ratio);
    if (sign !== 1) throw sign === undefined ? line.mayDiverge() : line.diverges();
    if (order === 1) return field.mul(coefficient, powers.log(ratio));
    const primitive = (end: End): Fraction =>
      isFinitePlace(end) ? power(field, gap(end), 1 - order) : field.zero;
    return field.mul(
      coefficient,
      field.scale(field.sub(primitive(from), primitive(to)), Rational.of(1, order - 1)),
    );
  });
  return line.sum(integrals);
}
