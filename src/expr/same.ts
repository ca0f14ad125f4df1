import { spell } from './name.js';
import type { Expr, Name } from './tree.js';
import { childrenOf } from './walk.js';

function nameKey(name: Name): string {
  return spell(name, name.indices.map(keyOf));
}

/** What tells a node from another of its kind that has the same children. */
function traitsOf(expr: Expr): string {
  switch (expr.kind) {
    case 'call':
      return expr.name.stem + (expr.order ? "'" : '');
    case 'builtin':
    case 'statistic':
      return expr.fn;
    case 'derivative':
      return expr.variable.stem;
    case 'at':
      return (
        (expr.isLimit ? 'lim ' : '') +
        expr.bindings.map(({ variable, side = '' }) => variable.stem + side).join()
      );
    case 'probability':
      return expr.event.relations.join();
    case 'sum':
    case 'product':
    case 'spread':
      return nameKey(expr.index);
    case 'integral':
      return [nameKey(expr.variable), expr.from.side, expr.to.side, expr.measure?.stem].join();
    case 'cases':
      return expr.branches.map(({ when }) => when?.relations.join()).join(';');
    default:
      return '';
  }
}

/** A text that is equal for trees of the same shape, wherever they stand and however their names are typeset. */
export function keyOf(expr: Expr): string {
  if (expr.kind === 'number') return expr.value.toString();
  if (expr.kind === 'symbol') return nameKey(expr.name);
  return `${expr.kind}:${traitsOf(expr)}(${childrenOf(expr).map(keyOf).join()})`;
}

export function sameExpr(a: Expr, b: Expr): boolean {
  return keyOf(a) === keyOf(b);
}

export function sameName(a: Name, b: Name): boolean {
  return nameKey(a) === nameKey(b);
}
