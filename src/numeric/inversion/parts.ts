import { DivisionByZero } from '../../algebra/errors.js';
import { InputError, OutOfReach } from '../../expr/errors.js';
import { closureOf, freeKeys } from '../../model/dependencies.js';
import type { Law, Term } from '../../model/term.js';
import type { Machine } from '../evaluation/machine.js';
import { closedFormOf } from '../evaluation/near-origin.js';

/** Sums of variables with a smaller squared coefficient of variation keep a ripple for many of their means. */
const STEADY = 1 / 8;

function partsOf({ transform: { definition } }: Law): ReturnType<typeof closureOf> {
  return closureOf(
    definition.kind === 'explicit'
      ? [definition.body]
      : definition.kind === 'implicit'
        ? [definition.residual]
        : [],
  );
}

export function hasBranches(law: Law): boolean {
  return partsOf(law).terms.some(
    (term) =>
      freeKeys(term).size > 0 &&
      (term.kind === 'builtin'
        ? term.fn === 'log'
        : term.kind === 'pow' && !(term.exponent.kind === 'number' && term.exponent.value.isInteger())),
  );
}

/** Whether the transform takes a sum or an integral to infinity. */
export function hasInfiniteRange(law: Law): boolean {
  const isEndless = (term: Term): boolean =>
    term.kind === 'integral'
      ? [term.from, term.to].some(({ at }) => at.kind === 'infinity')
      : term.kind === 'sum' && term.to === 'infinity';
  return partsOf(law).terms.some((term) => isEndless(term) && freeKeys(term).size > 0);
}

export function hasEquation(law: Law): boolean {
  return [law.transform, ...partsOf(law).functions].some(({ definition }) => definition.kind === 'implicit');
}

/** The means of the nearly constant variables that the transform of `law` is built on. */
export function steadyMeans<T>(machine: Machine<T>, law: Law): T[] {
  const { A } = machine;
  // A variable as steady as that has a delay, which is found otherwise, or a high power.
  const candidates = partsOf(law).functions.filter(
    (fn) => fn.transform?.type === 'lst' && closedFormOf(fn)?.some(({ kind }) => kind === 'pow'),
  );
  return candidates.flatMap((fn) => {
    try {
      const [slope, square] = [machine.expand(fn, [A.zero], [1]), machine.expand(fn, [A.zero], [2])];
      return A.re(square) < (1 + STEADY) * A.re(slope) ** 2 ? [A.neg(slope)] : [];
    } catch (error) {
      if (error instanceof DivisionByZero || error instanceof InputError || error instanceof OutOfReach)
        return [];
      throw error;
    }
  });
}
