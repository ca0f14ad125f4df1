import type { Chain, Expr, Name } from './tree.js';

/** A copy of `expr` with `f` applied to each direct part, the indices of its name included. */
export function mapChildren(expr: Expr, f: (child: Expr) => Expr): Expr {
  const each = (items: readonly Expr[]): Expr[] => items.map((item) => f(item));
  const name = (old: Name): Name => (old.indices.length > 0 ? { ...old, indices: each(old.indices) } : old);
  const chain = (old: Chain): Chain => ({ ...old, members: each(old.members) });
  switch (expr.kind) {
    case 'number':
    case 'infinity':
      return expr;
    case 'symbol':
      return { ...expr, name: name(expr.name) };
    case 'add':
      return { ...expr, terms: each(expr.terms) };
    case 'neg':
      return { ...expr, operand: f(expr.operand) };
    case 'mul':
      return { ...expr, factors: each(expr.factors) };
    case 'div':
      return { ...expr, numerator: f(expr.numerator), denominator: f(expr.denominator) };
    case 'pow':
      return { ...expr, base: f(expr.base), exponent: f(expr.exponent) };
    case 'builtin':
    case 'statistic':
      return { ...expr, args: each(expr.args) };
    case 'call':
      return { ...expr, name: name(expr.name), order: expr.order && f(expr.order), args: each(expr.args) };
    case 'derivative':
      return { ...expr, variable: name(expr.variable), order: f(expr.order), body: f(expr.body) };
    case 'at':
      return {
        ...expr,
        body: f(expr.body),
        bindings: expr.bindings.map((to) => ({ ...to, variable: name(to.variable), value: f(to.value) })),
      };
    case 'expectation':
      return { ...expr, body: f(expr.body) };
    case 'probability':
      return { ...expr, event: chain(expr.event) };
    case 'sum':
    case 'product':
    case 'spread':
      return { ...expr, from: f(expr.from), to: f(expr.to), body: f(expr.body) };
    case 'integral':
      return {
        ...expr,
        from: { ...expr.from, value: f(expr.from.value) },
        to: { ...expr.to, value: f(expr.to.value) },
        body: f(expr.body),
        measure: expr.measure && name(expr.measure),
      };
    case 'cases':
      return {
        ...expr,
        branches: expr.branches.map(({ value, when }) => ({ value: f(value), when: when && chain(when) })),
      };
    case 'list':
      return { ...expr, items: each(expr.items) };
  }
}

export function childrenOf(expr: Expr): Expr[] {
  const children: Expr[] = [];
  mapChildren(expr, (child) => {
    children.push(child);
    return child;
  });
  return children;
}

/** `expr` and everything inside it, parents first. */
export function nodesOf(expr: Expr): Expr[] {
  const nodes: Expr[] = [];
  const visit = (node: Expr): void => {
    nodes.push(node);
    childrenOf(node).forEach(visit);
  };
  visit(expr);
  return nodes;
}
