import type { InputError } from '../expr/errors.js';
import type { Span } from '../expr/span.js';
import type { Chain, Expr, Relation } from '../expr/tree.js';
import type { Scope } from '../model/lower/scope.js';
import type { Model } from '../model/model.js';
import type { Term } from '../model/term.js';

/** Two members of a chain, counted from 0, and how they are said to compare. */
export interface Link {
  readonly left: number;
  readonly right: number;
  readonly relation: Relation;
}

/** Something to be decided, for every value of its free indices that meets the conditions. */
export interface Assertion {
  readonly members: readonly Expr[];
  readonly links: readonly Link[];
  readonly conditions: readonly Chain[];
  readonly span: Span;
  /** Says of the first member's term that nothing is asserted of it. */
  readonly exempts?: ((term: Term, model: Model) => boolean) | undefined;
}

export function assertionOf(
  { members, relations }: Chain,
  conditions: readonly Chain[],
  span: Span,
): Assertion {
  return {
    members,
    conditions,
    span,
    links: relations.map((relation, left) => ({ left, right: left + 1, relation })),
  };
}

/** A model, and values for the free indices of a formula. */
export interface Instance {
  readonly model: Model;
  readonly scope: Scope;
}

export interface Counterexample {
  /** By plain-text name, as `--given` takes them. */
  readonly values: ReadonlyMap<string, string>;
  readonly left: string;
  readonly right: string;
}

export interface Holds {
  readonly verdict: 'holds';
  /** Present where the verdict rests on numbers. */
  readonly tolerance?: number | undefined;
  readonly scope?: string | undefined;
}

export interface Fails {
  readonly verdict: 'fails';
  readonly reason: string;
  /** Absent where the formula has no value to compare. */
  readonly witness?: Counterexample | undefined;
  /** Why it has none. */
  readonly cause?: InputError | undefined;
  readonly link?: Link | undefined;
  /** Where the witness was found: its sizes and indices are numbers, its parameters are not. */
  readonly instance?: Instance | undefined;
  /** The same for all sizes at once, where the sides could be worked out so. */
  readonly general?: Instance | undefined;
}

export interface Undecided {
  readonly verdict: 'undecided';
  readonly reason: string;
  /** Present where an equation that it rests on has no solution, or many. */
  readonly cause?: InputError | undefined;
}

export type Outcome = Holds | Fails | Undecided;

/** The outcome of two things that both have to hold. */
export function both(first: Outcome, second: Outcome): Outcome {
  if (first.verdict === 'fails' || (first.verdict === 'undecided' && second.verdict !== 'fails'))
    return first;
  if (first.verdict !== 'holds' || second.verdict !== 'holds') return second;
  const tolerances = [first.tolerance, second.tolerance].filter((each) => each !== undefined);
  const all = [first.scope, second.scope].flatMap((scope) => scope?.split('; ') ?? []);
  // A chain holds for all sizes only if each of its links does.
  const kept = all.filter(
    (scope) => !(scope.startsWith('all ') && all.some((other) => other.includes(' = '))),
  );
  // Of remarks that differ only in a count of points, the last stays.
  const scopes = new Set(
    new Map(kept.map((scope) => [scope.replace(/^at \d+ admissible.*/, 'at'), scope])).values(),
  );
  return {
    verdict: 'holds',
    tolerance: tolerances.length > 0 ? Math.max(...tolerances) : undefined,
    scope: scopes.size > 0 ? [...scopes].join('; ') : undefined,
  };
}
