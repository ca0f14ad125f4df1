import type { Expr } from '../../expr/tree.js';
import { mapChildren } from '../../expr/walk.js';
import type { Index } from '../index-form.js';
import type { Member, Term } from '../term.js';

/** What is bound where an expression is read. */
export interface Scope {
  /** Index letters, by stem. */
  readonly indices: ReadonlyMap<string, Index>;
  /**
   * Variables that hide a definition of the same name, by key. Those that are `held` hide it inside the
   * definitions that are used here too, as d/dλ must where λ has a value.
   */
  readonly variables: ReadonlyMap<string, Variable>;
}

interface Variable {
  readonly term: Term;
  readonly held: boolean;
  /** What it hides, where that may be one member of a family. */
  readonly hides?: Member | undefined;
  /** Its value, where it stands for a size. */
  readonly size?: Index | undefined;
}

export const EMPTY_SCOPE: Scope = { indices: new Map(), variables: new Map() };

export function withIndices(scope: Scope, indices: Iterable<readonly [string, Index]>): Scope {
  return { ...scope, indices: new Map([...scope.indices, ...indices]) };
}

export function withVariable(scope: Scope, key: string, term: Term, held: boolean, hides?: Member): Scope {
  return { ...scope, variables: new Map(scope.variables).set(key, { term, held, hides }) };
}

/** Gives a size another value, here and in the definitions that are used. */
export function withSize(scope: Scope, stem: string, size: Index, term: Term): Scope {
  return { ...scope, variables: new Map(scope.variables).set(stem, { term, held: true, size }) };
}

/** What a definition sees of the place where it is used: the given index letters, and what is held. */
export function inherited(scope: Scope, letters: ReadonlySet<string>): Scope {
  return {
    indices: new Map([...scope.indices].filter(([stem]) => letters.has(stem))),
    variables: new Map([...scope.variables].filter(([, { held }]) => held)),
  };
}

export function keyOfScope({ indices, variables }: Scope): string {
  const entries = [...indices].map(([stem, { key }]) => `${stem}=${key}`);
  const held = [...variables].map(([key, { size }]) => (size ? `${key}:${size.key}` : key));
  return [...entries, ...held].sort().join();
}

/** `expr` with the values of the scope's indices written in. */
export function withIndicesOf(expr: Expr, { indices }: Scope): Expr {
  if (expr.kind === 'symbol' && expr.name.indices.length === 0)
    return indices.get(expr.name.stem)?.toExpr() ?? expr;
  const binds = expr.kind === 'sum' || expr.kind === 'product' || expr.kind === 'spread' ? expr : undefined;
  const inner = new Map([...indices].filter(([stem]) => stem !== binds?.index.stem));
  return mapChildren(expr, (child) =>
    withIndicesOf(child, { ...EMPTY_SCOPE, indices: child === binds?.body ? inner : indices }),
  );
}
