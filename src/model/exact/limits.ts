import { DivisionByZero } from '../../algebra/errors.js';
import type { Fraction } from '../../algebra/fraction.js';
import { Singular } from '../errors.js';
import type { SymbolTerm } from '../term.js';
import type { ExactDomain } from './domain.js';

/**
 * A limit, from the formula that holds near the point. It is in lowest terms, so where its denominator does not
 * vanish the limit is its value. Undefined where a 0/0 may be hidden inside an atom.
 */
export function limitOf(
  domain: ExactDomain,
  variables: readonly SymbolTerm[],
  point: readonly Fraction[],
  valueAt: (generic: readonly Fraction[]) => Fraction,
): Fraction | undefined {
  const { atoms, field } = domain;
  const ids = variables.map((variable) => domain.variable(variable, 'positive'));
  const value = field.reduce(valueAt(ids.map((id) => atoms.field.variable(id))));
  const isHidden = atoms.field
    .symbolsOf(value)
    .some(
      (id) =>
        !ids.includes(id) && atoms.within(atoms.field.variable(id)).some((inner) => ids.includes(inner)),
    );
  if (isHidden) return undefined;
  try {
    return atoms.substitute(value, new Map(ids.map((id, at) => [id, point[at] ?? field.zero])));
  } catch (error) {
    if (!(error instanceof DivisionByZero)) throw error;
    if (ids.length > 1) return undefined;
    throw new Singular('this limit is not finite', variables[0]?.span);
  }
}
