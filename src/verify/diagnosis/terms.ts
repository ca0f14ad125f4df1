/** Which printed terms a difference comes from. */
import type { Fraction } from '../../algebra/fraction.js';
import { div } from '../../expr/build.js';
import type { Expr } from '../../expr/tree.js';
import { type Comparison, exactValue } from './observation.js';

export interface Summand {
  /** As printed. */
  readonly term: Expr;
  /** With the denominators that it stands over, and without its sign. */
  readonly value: Fraction;
}

function split(term: Expr, over: readonly Expr[]): { term: Expr; whole: Expr }[] {
  if (term.kind === 'add') return term.terms.flatMap((each) => split(each, over));
  if (term.kind === 'neg') return split(term.operand, over);
  if (term.kind === 'div' && term.numerator.kind === 'add')
    return split(term.numerator, [...over, term.denominator]);
  return [{ term, whole: over.reduce(div, term) }];
}

/** The terms of the printed side, those of a numerator included. */
export function summandsOf({ printed, instance }: Comparison): Summand[] {
  return split(printed, []).flatMap(({ term, whole }) => {
    const value = exactValue(whole, instance);
    return value === undefined ? [] : [{ term, value }];
  });
}

/** The terms that have the same higher moments as a part of the difference. The others cannot be at fault. */
export function suspectsAmong(summands: readonly Summand[], { excess, instance }: Comparison): Expr[] {
  const { field } = instance.model.exact.domain.atoms;
  const kinds = (value: Fraction) => field.groups(value).map(({ powers }) => powers.join(' '));
  const wrong = new Set(kinds(excess));
  const suspects = summands.filter(({ value }) => kinds(value).some((kind) => wrong.has(kind)));
  return suspects.length < summands.length ? suspects.map(({ term }) => term) : [];
}
