import { Rational } from '../../algebra/rational.js';
import { Nonlinear } from '../../series/errors.js';
import { calleesOf } from '../dependencies.js';
import { originOf } from '../origin.js';
import type { Func, Term } from '../term.js';
import type { Expansion } from './expansion.js';
import type { Expanded, Frame } from './values.js';

/** The coordinate, the same in each variable, of the point where the transform `fn` is 1. */
export function originIn<T>({ domain }: Expansion<T>, fn: Func): T {
  return domain.field.fromRational(Rational.of(originOf(fn.transform?.type ?? 'lst')));
}

/**
 * A transform less 1, along the diagonal through its origin. There a joint transform is a series in one
 * variable, whose poles can be read off. It is normalised if the terms up to the constant all vanish.
 */
export function excessOf<T>(expansion: Expansion<T>, fn: Func, body: Term, frame: Frame<T>): Expanded<T> {
  const { values } = expansion;
  const line = values.about(frame, [''], [originIn(expansion, fn)]);
  const variable = line.symbols.get('');
  const along = values.bind(line, variable ? fn.parameters.map(({ key }) => [key, variable] as const) : []);
  return line.ring.sub(values.in(line.ring, expansion.evaluate(body, along)), line.ring.one);
}

/** The constants that vanish if the transform `fn` is 1 at its origin; none if it divides by an unknown. */
export function conditionsOn<T>(expansion: Expansion<T>, fn: Func, frame: Frame<T>): Expanded<T>[] {
  const { values } = expansion;
  if (fn.definition.kind !== 'explicit') return [];
  try {
    const excess = excessOf(expansion, fn, fn.definition.body, frame);
    return Array.from({ length: Math.max(0, 1 - excess.floor) }, (_, order) =>
      values.top.ring.fromCoefficients(() => values.ring(1).laurentCoefficient(excess, -order)),
    );
  } catch (error) {
    if (error instanceof Nonlinear) return [];
    throw error;
  }
}

/** The explicit transforms that are built from any of `members`, the most directly first. */
export function transformsFrom(members: readonly Func[]): Func[] {
  const candidates = members.flatMap(({ definition }) =>
    definition.kind === 'implicit' ? definition.transforms() : [],
  );
  return [...new Set(candidates)]
    .filter(({ definition }) => definition.kind === 'explicit')
    .map((fn) => ({ fn, callees: calleesOf(fn) }))
    .filter(({ callees }) => members.some((member) => callees.includes(member)))
    .sort((a, b) => a.callees.length - b.callees.length)
    .map(({ fn }) => fn);
}
