import type { Atom, Atoms } from './atoms.js';
import { atomsOf, exponentOf, negated, ofAtom, product, type Sum, UNIT } from './summands.js';
import type { Vocabulary } from './vocabulary.js';

/** A logarithm or a derivative may well be negative, so a minus before it says nothing. */
function hasNoPlainSign(atom: Atom): boolean {
  if (atom.kind === 'bracket') return false;
  const { expr } = atom;
  return (expr.kind === 'builtin' && expr.fn === 'log') || (expr.kind === 'call' && expr.order !== undefined);
}

function turned(sum: Sum, bracket: number, inside: Sum, atoms: Atoms): Sum {
  const opposite = product(negated(UNIT), ofAtom(atoms.bracket(inside.map(negated))));
  const ratio = product(opposite, ofAtom(bracket), -1);
  return sum.map((summand) => product(summand, ratio, exponentOf(summand.powers, bracket)));
}

/**
 * Turns brackets round where the assumptions make them negative, or else where that leaves fewer negative terms:
 * α/(α − 1), not −α/(1 − α).
 * One that starts like 1 − ρ stays as it is, and so does any divisor with a load.
 */
export function withFewerMinuses(sum: Sum, vocabulary: Vocabulary): Sum {
  const { atoms } = vocabulary;
  const free = atomsOf(sum).flatMap((id) => {
    const atom = atoms.get(id);
    if (atom.kind !== 'bracket' || atom.sum.every(({ coefficient }) => coefficient.sign > 0)) return [];
    const constant = atom.sum.find(({ powers }) => powers.length === 0)?.coefficient;
    const isComplement = atom.sum.some(({ coefficient }) => constant?.equals(coefficient.neg()));
    const inside = atomsOf(atom.sum).sort((a, b) => a - b);
    const divides = sum.some(({ powers }) => exponentOf(powers, id) < 0);
    const hasName = inside.some((inner) => vocabulary.isAbbreviation(inner));
    if (isComplement ? atom.isLoad || hasName : atom.isLoad && divides) return [];
    const sign = vocabulary.signOf(atom.sum);
    if (sign === -1) sum = turned(sum, id, atom.sum, atoms);
    if (sign) return [];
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
    for (const { id, atom } of brackets) sum = turned(sum, id, atom.sum, atoms);
  }
  return sum;
}
