import type { Expr, Name } from '../../expr/tree.js';
import { childrenOf, nodesOf } from '../../expr/walk.js';
import type { Statement } from '../../read/statement.js';

/** One use of a name. */
export interface Mention {
  readonly name: Name;
  readonly node: Expr;
  /** The sums, products and spreads round it, outermost first. */
  readonly binders: readonly Binder[];
  /** Whether it stands in a limit of one. */
  readonly inLimit: boolean;
}

export type Binder = Expr & { readonly kind: 'sum' | 'product' | 'spread' };

const cache = new WeakMap<Expr, readonly Mention[]>();

/** The uses of names in `expr`, in reading order, but for those of bound indices. */
export function mentionsOf(expr: Expr): readonly Mention[] {
  const known = cache.get(expr);
  if (known) return known;
  const mentions: Mention[] = [];
  const visit = (node: Expr, binders: readonly Binder[], inLimit: boolean): void => {
    if (node.kind === 'sum' || node.kind === 'product' || node.kind === 'spread') {
      visit(node.from, binders, true);
      visit(node.to, binders, true);
      return visit(node.body, [...binders, node], inLimit);
    }
    const name =
      node.kind === 'symbol' || node.kind === 'call'
        ? node.name
        : node.kind === 'integral'
          ? node.measure
          : undefined;
    if (name && !binders.some(({ index }) => index.stem === name.stem))
      mentions.push({ name, node, binders, inLimit });
    for (const child of childrenOf(node)) visit(child, binders, inLimit);
  };
  visit(expr, [], false);
  cache.set(expr, mentions);
  return mentions;
}

export function stemsOf(exprs: readonly Expr[]): Set<string> {
  return new Set(exprs.flatMap(mentionsOf).map(({ name }) => name.stem));
}

const variedCache = new WeakMap<Expr, readonly string[]>();

/** The stems of the symbols that `expr` differentiates by, or sets to a value. */
export function variedIn(expr: Expr): readonly string[] {
  let stems = variedCache.get(expr);
  if (!stems) {
    stems = nodesOf(expr).flatMap((node) =>
      node.kind === 'derivative'
        ? node.variable.stem
        : node.kind === 'at'
          ? node.bindings.map(({ variable }) => variable.stem)
          : [],
    );
    variedCache.set(expr, stems);
  }
  return stems;
}

const expressionsCache = new WeakMap<Statement, readonly Expr[]>();

/** All the mathematics of a statement, with its correction in place of what was printed. */
export function expressionsOf(statement: Statement): readonly Expr[] {
  let exprs = expressionsCache.get(statement);
  if (!exprs) {
    exprs = [...ownExpressions(statement), ...statement.conditions.flatMap(({ members }) => members)];
    expressionsCache.set(statement, exprs);
  }
  return exprs;
}

function ownExpressions(statement: Statement): readonly Expr[] {
  const symbols = (...names: (Name | undefined)[]): Expr[] =>
    names.flatMap((name) => (name ? [{ kind: 'symbol', name }] : []));
  switch (statement.kind) {
    case 'transform':
      return [statement.head, ...statement.variables, ...symbols(statement.mean)];
    case 'given':
    case 'claim':
      return (statement.correction ?? statement.formula).members;
    case 'solve': {
      const { target } = statement;
      const place =
        target.kind === 'function' ? target.point : target.kind === 'root' ? [target.from, target.to] : [];
      return [...(statement.correction ?? statement.formula).members, ...place];
    }
    case 'assume':
      return statement.formula.members;
    case 'distribution':
      return [...symbols(statement.variable), ...statement.args.values()];
    case 'minimize':
      return [...symbols(statement.name), statement.objective, statement.from, statement.to];
    case 'unknown':
    case 'sweep':
      return symbols(statement.name);
    case 'index':
      return [statement.from, statement.to];
    case 'derive':
      return [statement.quantity];
    case 'table':
    case 'plot':
      return statement.quantities;
  }
}
