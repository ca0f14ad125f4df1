import { sameName } from './same.js';
import type { Expr, Name } from './tree.js';
import { childrenOf, mapChildren, nodesOf } from './walk.js';

/** The names that a node binds in its body. The variable of a derivative is not bound: it is still a parameter. */
function bindersOf(expr: Expr): readonly Name[] {
  switch (expr.kind) {
    case 'sum':
    case 'product':
    case 'spread':
      return [expr.index];
    case 'integral':
      return [expr.variable];
    case 'at':
      return expr.bindings.map(({ variable }) => variable);
    default:
      return [];
  }
}

/** The symbols of `expr` that nothing in it binds, in order and with repeats. Those inside indices count. */
export function freeSymbols(expr: Expr): (Expr & { kind: 'symbol' })[] {
  const binders = bindersOf(expr);
  const body = 'body' in expr ? expr.body : undefined;
  const inside = childrenOf(expr).flatMap((child) =>
    freeSymbols(child).filter(
      ({ name }) => child !== body || !binders.some((binder) => sameName(binder, name)),
    ),
  );
  if (expr.kind === 'derivative') inside.push({ kind: 'symbol', name: expr.variable });
  return expr.kind === 'symbol' ? [expr, ...inside] : inside;
}

export function occursIn(expr: Expr, name: Name): boolean {
  return freeSymbols(expr).some((symbol) => sameName(symbol.name, name));
}

/** `name` with as many primes as make it differ from every name in `others`. */
export function freshName(name: Name, others: readonly Expr[]): Name {
  const names = others
    .flatMap(nodesOf)
    .flatMap((node) => [...bindersOf(node), ...('name' in node ? [node.name] : [])]);
  let fresh = name;
  while (names.some(({ stem }) => stem === fresh.stem)) {
    const stem = `${fresh.stem}${fresh.stem.includes('__') ? '_' : '__'}prime`;
    fresh = { ...fresh, stem, latex: /\^/.test(fresh.latex) ? `{${fresh.latex}}'` : `${fresh.latex}'` };
  }
  return fresh;
}

function withBinders(expr: Expr, rename: (name: Name) => Name): Expr {
  switch (expr.kind) {
    case 'sum':
    case 'product':
    case 'spread':
      return { ...expr, index: rename(expr.index) };
    case 'integral':
      return { ...expr, variable: rename(expr.variable) };
    case 'at':
      return { ...expr, bindings: expr.bindings.map((it) => ({ ...it, variable: rename(it.variable) })) };
    default:
      return expr;
  }
}

/** `expr` with `value` for each free `name`. Bound names are changed where they would capture a symbol of `value`. */
export function substitute(expr: Expr, name: Name, value: Expr): Expr {
  const inPart = (part: Expr) => substitute(part, name, value);
  if (expr.kind === 'symbol' && sameName(expr.name, name)) return value;
  if (!('body' in expr)) return mapChildren(expr, inPart);
  if (expr.kind === 'derivative' && (sameName(expr.variable, name) || occursIn(value, expr.variable))) {
    if (!occursIn(expr, name)) return expr;
    // d/dz f(z, a) at z = v, or with a = g(z), is still the derivative in the first place alone.
    const variable = freshName(expr.variable, [expr, value]);
    const body = substitute(expr.body, expr.variable, { kind: 'symbol', name: variable });
    const bindings = [{ variable, value: { kind: 'symbol', name: expr.variable } as const }];
    return inPart({ kind: 'at', body: { ...expr, variable, body }, bindings, span: expr.span });
  }
  const shadowed = bindersOf(expr).some((binder) => sameName(binder, name));
  let body = expr.body;
  const renamed = withBinders(expr, (binder) => {
    if (shadowed || !occursIn(value, binder) || !occursIn(body, name)) return binder;
    const fresh = freshName(binder, [expr, body, value]);
    body = substitute(body, binder, { kind: 'symbol', name: fresh });
    return fresh;
  });
  const hole: Expr = { kind: 'infinity' };
  const outside = mapChildren({ ...renamed, body: hole } as Expr, (part) =>
    part === hole ? part : inPart(part),
  );
  return { ...outside, body: shadowed ? body : inPart(body) } as Expr;
}
