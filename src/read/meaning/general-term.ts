/** The general term that two items of a list share. */
import { Rational } from '../../algebra/rational.js';
import { add, number, symbol } from '../../expr/build.js';
import { keyOf } from '../../expr/same.js';
import type { Expr, Name } from '../../expr/tree.js';
import { childrenOf, mapChildren } from '../../expr/walk.js';
import { difference, type Linear, linearExpr, linearForm, linearKey, normalKey } from './linear.js';

export interface GeneralTerm {
  readonly index: Name;
  readonly body: Expr;
  readonly from: Expr;
  readonly to: Expr;
  /** `to` less `from`. */
  readonly length: Linear;
}

/** `expr` plus a number, with the numbers of a linear `expr` collected. */
export function shifted(expr: Expr, by: Rational): Expr {
  if (by.isZero()) return expr;
  const sum = add(expr, number(by));
  const form = linearForm(sum);
  return form ? linearExpr(form, [expr]) : sum;
}

/** The most specific tree that is `first` at one value of `index` and `last` at another. */
export function generalise(first: Expr, last: Expr, index: Name): GeneralTerm | undefined {
  let range: { from: Expr; to: Expr; start: Linear; length: Linear } | undefined;
  let fits = true;
  const shape = (expr: Expr) => keyOf(mapChildren(expr, () => number(0)));
  const visit = (a: Expr, b: Expr): Expr => {
    if (normalKey(a) === normalKey(b)) return a;
    if (b.kind === 'pow' && a.kind !== 'pow' && !linearForm(b))
      return visit({ ...b, base: a, exponent: number(1) }, b);
    if (a.kind === 'pow' && b.kind !== 'pow' && !linearForm(a))
      return visit(a, { ...a, base: b, exponent: number(1) });
    const others = childrenOf(b);
    if (others.length > 0 && shape(a) === shape(b))
      return mapChildren(a, (child) => visit(child, others.shift() ?? child));
    const [start, end] = [linearForm(a), linearForm(b)];
    if (!start || !end) {
      fits = false;
      return a;
    }
    const length = difference(end, start);
    range ??= { from: a, to: b, start, length };
    fits &&= linearKey(length) === linearKey(range.length);
    const place = new Map([[index.stem, Rational.ONE], ...difference(start, range.start)]);
    return linearExpr(place, [symbol(index), a, range.from]);
  };
  const body = visit(first, last);
  return fits && range ? { index, body, from: range.from, to: range.to, length: range.length } : undefined;
}
