import type { Func, Law, Term, TermOf } from '../../model/term.js';
import type { RandomVariable } from '../inversion/random-variable.js';
import type { Setting } from '../methods/setting.js';
import type { Scope } from './scope.js';

/** Looks on while a function is evaluated, to learn where it is not smooth. */
export interface Watcher<T> {
  /** Which way a choice went: a condition, a minimum, an atom in or out of a range. */
  branch?(sign: number): void;
  /** A value at whose zeros the function may be singular: a denominator, or what is under a root. */
  guard?(place: object, value: T): void;
  exponent?(value: T): void;
  /** Picks the branch of a logarithm, also of that in a power, given its principal value. */
  logarithm?(place: object, principal: T): T;
  /** A finite end of the range of an integral. */
  limit?(value: T): void;
  /** Whether a sum or an integral to infinity must be shown to converge, and not only seem to. */
  readonly decidesConvergence?: boolean;
}

/** What the parts of an evaluator need of the whole. */
export interface Machine<T> extends Setting<T> {
  readonly scope: Scope<T>;
  readonly watcher: Watcher<T> | undefined;
  /** A procedure that gives the term's value under the bindings at the time. */
  compile(term: Term): () => T;
  /** Runs `task` with symbols bound, by key. */
  given<R>(bindings: ReadonlyMap<string, T>, task: () => R): R;
  /** A procedure that runs `compute` again only when a symbol with one of the keys has been bound anew. */
  remembered<R>(keys: Iterable<string>, compute: () => R): () => R;
  /** The value of a function, or its limit. */
  call(fn: Func, args: readonly T[]): T;
  /** A derivative of a function, or its limit, from its power series. */
  expand(fn: Func, args: readonly T[], orders: readonly number[]): T;
  /** The value of a call at a constant point, if the series of its function at the origin fixes it. */
  boundaryValue(call: TermOf<'apply'>): T | undefined;
  /** Runs `task` with `watcher` told of all that depends on bindings made within it. */
  watching<R>(watcher: Watcher<T> | undefined, task: () => R): R;
  variable(law: Law): RandomVariable<T>;
}
