import type { Term } from '../term.js';
import type { Terms } from '../terms.js';

type Matrix = readonly (readonly Term[])[];

/**
 * α(sI − T)⁻¹t + 1 − α1, with t = −T1. The Faddeev-LeVerrier recurrence gives the adjugate and the
 * determinant without dividing by any entry, so none has to be known to differ from zero.
 */
export function phaseTypeTransform(terms: Terms, start: readonly Term[], rates: Matrix, s: Term): Term {
  const dot = (a: readonly Term[], b: readonly Term[]): Term =>
    terms.add(...a.map((x, i) => terms.mul(x, b[i] ?? terms.zero)));
  const column = (matrix: Matrix, j: number): Term[] => matrix.map((row) => row[j] ?? terms.zero);
  const exits = rates.map((row) => terms.neg(terms.add(...row)));
  let product: Matrix = rates.map((row) => row.map(() => terms.zero));
  let [coefficient, determinant, numerator] = [terms.one, terms.one, terms.zero];
  for (let k = 1; k <= rates.length; k++) {
    const adjugate = product.map((row, i) =>
      row.map((entry, j) => (i === j ? terms.add(entry, coefficient) : entry)),
    );
    numerator = terms.add(
      terms.mul(numerator, s),
      dot(
        start,
        adjugate.map((row) => dot(row, exits)),
      ),
    );
    product = rates.map((row) => row.map((_, j) => dot(row, column(adjugate, j))));
    coefficient = terms.div(terms.add(...product.map((row, i) => row[i] ?? terms.zero)), terms.number(-k));
    determinant = terms.add(terms.mul(determinant, s), coefficient);
  }
  return terms.add(terms.div(numerator, determinant), terms.sub(terms.one, terms.add(...start)));
}
