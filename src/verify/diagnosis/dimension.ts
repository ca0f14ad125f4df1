/**
 * Terms whose dimension of time is off. A moment of order k of a variable with an LST is a time to the k, and a
 * count has no dimension. That of every other symbol follows from the true formula being homogeneous.
 */
import type { Fraction } from '../../algebra/fraction.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import { rationalField } from '../../algebra/rational-field.js';
import { Rational } from '../../algebra/rational.js';
import type { Model } from '../../model/model.js';
import { NoSolution } from '../../series/errors.js';
import { type Linear, Unknowns } from '../../series/unknowns.js';
import { type Comparison, excerpt, type Observation } from './observation.js';
import type { Summand } from './terms.js';

type Dimension = Linear<Rational>;

class Dimensions {
  readonly system = new Unknowns(rationalField);
  private readonly ofAtoms = new Map<number, Dimension>();

  constructor(private readonly model: Model) {}

  /** The dimension of `value`, and the differences that must vanish for it to have one. */
  of(value: Fraction): { readonly dimension: Dimension; readonly gaps: Dimension[] } {
    const { system } = this;
    const { numerator, denominator } = this.model.exact.domain.atoms.field.quotient(value);
    const gaps: Dimension[] = [];
    const ofPolynomial = (polynomial: Polynomial): Dimension => {
      const [first = system.zero, ...rest] = polynomial.terms().map(({ powers }) =>
        system.dot(
          powers.map(([id]) => this.ofAtom(id)),
          powers.map(([, exponent]) => Rational.of(exponent)),
        ),
      );
      for (const other of rest) gaps.push(system.sub(other, first));
      return first;
    };
    const below = system.dot(
      denominator.map(({ factor }) => ofPolynomial(factor)),
      denominator.map(({ power }) => Rational.of(power)),
    );
    return { dimension: system.sub(ofPolynomial(numerator), below), gaps };
  }

  private ofAtom(id: number): Dimension {
    let dimension = this.ofAtoms.get(id);
    if (dimension === undefined) this.ofAtoms.set(id, (dimension = this.infer(id)));
    return dimension;
  }

  private infer(id: number): Dimension {
    const { rules, exact } = this.model;
    const {
      kind,
      order,
      members,
      parts: [summand],
    } = exact.domain.atoms.at(id);
    if (kind === 'letter' || kind === 'exp' || kind === 'log') return Rational.ZERO;
    if (kind === 'sum' && summand !== undefined) return this.of(summand).dimension;
    const types = new Set(members.flatMap(({ name }) => rules.byVariable.of(name).map(({ type }) => type)));
    if (kind !== 'moment' || types.size !== 1 || types.has('mgf')) return this.system.fresh();
    return Rational.of(types.has('lst') ? order : 0);
  }
}

function inWords(dimension: Rational): string {
  return dimension.isZero() ? 'a pure number' : dimension.isOne() ? 'a time' : `time^${dimension.toString()}`;
}

export function wrongDimensions(
  summands: readonly Summand[],
  { instance, truth, trusted }: Comparison,
): Observation[] {
  const { model, scope } = instance;
  if (model.exact.domain.asRational(truth)) return [];
  const dimensions = new Dimensions(model);
  const { system } = dimensions;
  const right = dimensions.of(truth);
  const term = model.lower(trusted, scope);
  const isMoment = (operand: typeof term) =>
    operand.kind === 'apply' &&
    operand.fn.transform?.type === 'lst' &&
    operand.args.every((arg) => arg === model.lowering.terms.zero);
  const [moment, other] =
    term.kind === 'mul' ? term.operands.filter(({ kind }) => kind !== 'number') : [term];
  try {
    for (const gap of [right, ...model.exact.assumed.map(({ value }) => dimensions.of(value))].flatMap(
      ({ gaps }) => gaps,
    ))
      system.require(gap);
    if (moment?.kind === 'apply' && isMoment(moment) && !other)
      system.require(system.sub(right.dimension, Rational.of(moment.orders.reduce((a, b) => a + b, 0))));
  } catch (error) {
    // Some times are given as numbers, and so the formula has no dimension.
    if (error instanceof NoSolution) return [];
    throw error;
  }
  const expected = system.known(right.dimension);
  if (!expected) return [];
  return summands.flatMap(({ term: printed, value }): Observation[] => {
    if (model.exact.domain.field.isZero(value)) return [];
    const { dimension, gaps } = dimensions.of(value);
    const found = system.known(dimension);
    const isMixed = gaps.some((gap) => system.known(gap)?.isZero() === false);
    if (!isMixed && (!found || found.equals(expected))) return [];
    const fault =
      isMixed || !found
        ? 'adds quantities of different dimensions'
        : `is ${inWords(found)}, but ${excerpt(trusted)} is ${inWords(expected)}`;
    return [{ kind: 'dimension', message: `the term with ${excerpt(printed)} ${fault}`, span: printed.span }];
  });
}
