import type { Atoms } from './atoms.js';
import { atomsOf, exponentOf, negated, ofAtom, product, type Sum, UNIT } from './summands.js';

/**
 * Turns a bracket round where that leaves fewer negative terms: α/(α − 1), not −α/(1 − α).
 * One from which only loads are subtracted, as 1 − ρ, stays as it is, and so does any divisor with a load.
 */
export function withFewerMinuses(sum: Sum, atoms: Atoms, isAbbreviation: (id: number) => boolean): Sum {
  for (const id of atomsOf(sum)) {
    const atom = atoms.get(id);
    if (atom.kind !== 'bracket' || atom.sum.every(({ coefficient }) => coefficient.sign > 0)) continue;
    const odd = sum.filter(({ powers }) => exponentOf(powers, id) % 2 !== 0);
    if (odd.reduce((balance, { coefficient }) => balance + coefficient.sign, 0) >= 0) continue;
    const isComplement = atom.sum.every(({ coefficient, powers }) =>
      powers.length === 0 ? coefficient.isOne() : coefficient.neg().isOne(),
    );
    const divides = sum.some(({ powers }) => exponentOf(powers, id) < 0);
    if ((atom.isLoad || atomsOf(atom.sum).some(isAbbreviation)) && (divides || isComplement)) continue;
    const ratio = product(
      product(negated(UNIT), ofAtom(atoms.bracket(atom.sum.map(negated)))),
      ofAtom(id),
      -1,
    );
    sum = sum.map((summand) => product(summand, ratio, exponentOf(summand.powers, id)));
  }
  return sum;
}
