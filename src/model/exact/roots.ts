import type { Budget } from '../../algebra/budget.js';
import { factor } from '../../algebra/factor.js';
import type { Fraction } from '../../algebra/fraction.js';
import type { Atoms } from './atoms.js';
import { coefficientsIn } from './relations.js';

/** The zeros of a value in one atom, as far as factors of degree 1 give them. */
export interface Zeros {
  /** Each once. */
  readonly known: readonly Fraction[];
  /** The factors that depend on the atom in any other way. */
  readonly rest: readonly Fraction[];
}

export function zerosOf(atoms: Atoms, value: Fraction, atom: number, budget: Budget): Zeros {
  const { field } = atoms;
  const [known, rest]: [Fraction[], Fraction[]] = [[], []];
  for (const { factor: polynomial } of factor(field.quotient(value).numerator, budget).factors) {
    const hidden = polynomial
      .symbols()
      .filter((id) => id !== atom && atoms.within(field.variable(id)).includes(atom));
    const [constant = field.zero, slope, higher] = coefficientsIn(field, polynomial, atom);
    if (hidden.length > 0 || higher !== undefined) {
      if (polynomial.size > 1 || hidden.some((id) => atoms.at(id).kind !== 'exp'))
        rest.push(field.fromPolynomial(polynomial));
    } else if (slope !== undefined) known.push(field.neg(field.div(constant, slope)));
  }
  return { known, rest };
}
