import { power } from '../algebra/field.js';
import type { Fraction } from '../algebra/fraction.js';
import { operandsOf } from '../model/dependencies.js';
import type { Exact } from '../model/exact/exact.js';
import { originOf } from '../model/origin.js';
import type { Term } from '../model/term.js';

function isArithmetic(term: Term): boolean {
  const isWholePower =
    term.kind === 'pow' && term.exponent.kind === 'number' && term.exponent.value.isInteger();
  return isWholePower || term.kind === 'add' || term.kind === 'mul' || term.kind === 'div';
}

/** The moments of even order, of variables whose transforms are defined, that `term` is arithmetic in. */
function evenMoments(term: Term): Term[] {
  if (isArithmetic(term)) return operandsOf(term).flatMap(evenMoments);
  if (term.kind !== 'apply' || term.fn.definition.kind === 'general' || !term.fn.transform) return [];
  const origin = originOf(term.fn.transform.type);
  const isMoment = term.args.every((arg) => arg.kind === 'number' && arg.value.toNumber() === origin);
  return isMoment && term.orders.some((order) => order > 0) && term.orders.every((order) => order % 2 === 0)
    ? [term]
    : [];
}

/**
 * left − right, with each even moment that both sides have left as a symbol that is not negative. That shows
 * c·E[W²] ≥ E[W²] for c ≥ 1, however long the formula for E[W²]. Undefined where they share none.
 */
export function differenceInSharedMoments(exact: Exact, left: Term, right: Term): Fraction | undefined {
  const { domain } = exact;
  const { field, atoms } = domain;
  const onRight = new Set(evenMoments(right));
  const shared = new Map(
    evenMoments(left).flatMap((term) =>
      term.kind === 'apply' && onRight.has(term)
        ? [[term as Term, atoms.field.variable(domain.variable(term.fn, 'nonnegative'))] as const]
        : [],
    ),
  );
  const valueOf = (term: Term): Fraction => {
    if (!isArithmetic(term)) return shared.get(term) ?? exact.valueOf(term);
    if (term.kind === 'pow' && term.exponent.kind === 'number')
      return power(field, valueOf(term.base), term.exponent.value.toNumber());
    const combine = term.kind === 'add' ? 'add' : term.kind === 'mul' ? 'mul' : 'div';
    return operandsOf(term)
      .map(valueOf)
      .reduce((a, b) => field[combine](a, b));
  };
  return shared.size > 0 ? field.sub(valueOf(left), valueOf(right)) : undefined;
}
