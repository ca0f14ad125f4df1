/** Integrands that change from one formula to another: cases, minima, maxima and absolute values. */
import type { Fraction } from '../../algebra/fraction.js';
import { closureOf, freeKeys, operandsOf } from '../dependencies.js';
import type { Context } from '../domain.js';
import { attempt } from '../exact/exact.js';
import type { Term, TermOf } from '../term.js';
import type { Terms } from '../terms.js';
import type { End, Line } from './line.js';

const KINKS: readonly string[] = ['min', 'max', 'abs'];

/** What changes sign where `term` makes another choice. */
function switchesOf(term: Term, terms: Terms): readonly Term[] {
  if (term.kind === 'cases')
    return term.branches.flatMap(({ when }) => when.map(({ difference }) => difference));
  if (term.kind !== 'builtin') return [];
  const { fn, args } = term;
  if (fn !== 'min' && fn !== 'max') return fn === 'abs' ? args : [];
  return args.flatMap((arg, at) => args.slice(at + 1).map((other) => terms.sub(arg, other)));
}

/**
 * The points strictly between two ends at which the body of an integral may change its formula, in order. They are
 * only candidates: on each piece the choice is still made by a proof of its sign.
 */
export function breaksOf(
  line: Line,
  { body, variable }: TermOf<'integral'>,
  [from, to]: readonly [End, End],
  context: Context<Fraction>,
): Fraction[] | undefined {
  const { domain } = line;
  const { field, lowering } = domain;
  const { terms, functions } = closureOf([body]);
  const switches = terms.flatMap((term) => switchesOf(term, lowering.terms));
  if (switches.length === 0 || line.compare(from, to) !== -1) return undefined;
  // A function of one variable is most likely applied to x.
  const keys = [
    variable.key,
    ...functions.flatMap(({ parameters }) =>
      (parameters.length === 1 ? parameters : []).map(({ key }) => key),
    ),
  ];
  const points = new Map<string, Fraction>();
  for (const difference of switches) {
    const key = keys.find((each) => freeKeys(difference).has(each));
    const value = key && attempt(() => context.valueOf(difference, new Map([[key, line.x]])));
    const [constant, slope, higher] = (value && line.polynomial(value)) || [];
    if (!constant || !slope || higher) continue;
    const point = field.neg(field.div(constant, slope));
    if (line.compare(point, from) === 1 && line.compare(to, point) === 1)
      points.set(domain.key(point), point);
  }
  const sorted = [...points.values()].sort((a, b) => line.compare(a, b) ?? 0);
  return sorted.every((point, at) => line.compare(point, sorted[at - 1] ?? from) === 1) ? sorted : undefined;
}

/**
 * How often an integral may be differentiated under its sign by the symbol `key`. Where that moves a jump of the
 * integrand it is never, and where it moves a kink, once.
 */
export function smoothnessOf(body: Term, key: string): number {
  const { terms } = closureOf([body]);
  const orderOf = (term: Term): number =>
    term.kind === 'cases' ? 0 : term.kind === 'builtin' && KINKS.includes(term.fn) ? 1 : Infinity;
  if (terms.every((term) => orderOf(term) === Infinity)) return Infinity;
  const holds = (parts: readonly Term[]): boolean => parts.some((part) => freeKeys(part).has(key));
  return terms.reduce((least, term) => {
    if (term.kind === 'apply' && holds(term.args))
      return Math.min(least, ...closureOf([term]).terms.map(orderOf));
    const deciding =
      term.kind === 'cases'
        ? term.branches.flatMap(({ when }) => when.map(({ difference }) => difference))
        : operandsOf(term);
    return holds(deciding) ? Math.min(least, orderOf(term)) : least;
  }, Infinity);
}
