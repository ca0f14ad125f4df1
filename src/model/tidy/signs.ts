import type { Atom, Atoms } from './atoms.js';
import { atomsOf, exponentOf, negated, ofAtom, product, type Sum, UNIT } from './summands.js';

/** A logarithm or a derivative may well be negative, so a minus before it says nothing. */
function hasNoPlainSign(atom: Atom): boolean {
  if (atom.kind === 'bracket') return false;
  const { expr } = atom;
  return (expr.kind === 'builtin' && expr.fn === 'log') || (expr.kind === 'call' && expr.order !== undefined);
}

/**
 * Turns brackets round where that leaves fewer negative terms: α/(α − 1), not −α/(1 − α).
 * One from which only loads are subtracted, as 1 − ρ, stays as it is, and so does any divisor with a load.
 */
export function withFewerMinuses(sum: Sum, atoms: Atoms, isAbbreviation: (id: number) => boolean): Sum {
  const free = atomsOf(sum).flatMap((id) => {
    const atom = atoms.get(id);
    if (atom.kind !== 'bracket' || atom.sum.every(({ coefficient }) => coefficient.sign > 0)) return [];
    const isComplement = atom.sum.every(({ coefficient, powers }) =>
      powers.length === 0 ? coefficient.isOne() : coefficient.neg().isOne(),
    );
    const inside = atomsOf(atom.sum).sort((a, b) => a - b);
    const divides = sum.some(({ powers }) => exponentOf(powers, id) < 0);
    if ((atom.isLoad || inside.some(isAbbreviation)) && (divides || isComplement)) return [];
    return [{ id, atom, letters: inside.join() }];
  });
  free.sort((a, b) => (a.atom.key < b.atom.key ? -1 : 1));
  // Brackets in the same letters turn together if they can: (α − 1)²(α − 2).
  const families = [...new Set(free.map(({ letters }) => letters))].map((letters) =>
    free.filter((bracket) => bracket.letters === letters),
  );
  for (const brackets of [...families, ...free.map((bracket) => [bracket])]) {
    const changing = sum.filter(
      ({ powers }) =>
        brackets.reduce((total, { id }) => total + exponentOf(powers, id), 0) % 2 !== 0 &&
        !powers.some(([id]) => hasNoPlainSign(atoms.get(id))),
    );
    if (changing.reduce((balance, { coefficient }) => balance + coefficient.sign, 0) >= 0) continue;
    for (const { id, atom } of brackets) {
      const opposite = product(negated(UNIT), ofAtom(atoms.bracket(atom.sum.map(negated))));
      const ratio = product(opposite, ofAtom(id), -1);
      sum = sum.map((summand) => product(summand, ratio, exponentOf(summand.powers, id)));
    }
  }
  return sum;
}
