/** `a \wedge b` and `a \vee b`. Authors differ on how tightly they bind, so only plain operands are read. */
import { builtin } from '../../expr/build.js';
import { InputError } from '../../expr/errors.js';
import { textOf } from '../../expr/span.js';
import type { Expr } from '../../expr/tree.js';
import { asArguments, type Atom, type Atoms, isBare, isLettering, isSign } from '../syntax/atom.js';
import { extremumOf } from '../syntax/wedges.js';
import { isDerivativeFraction } from './calculus.js';
import { readTerm } from './expression.js';
import { type Cursor, located, type Scope } from './scope.js';

export function unclearExtremum({ span }: Atom): InputError {
  return new InputError(
    `it is not clear how far ${textOf(span).trim()} reaches: use brackets, or write \\min(a, b) or \\max(a, b)`,
    span,
  );
}

/** Whether it starts with a sign, or has an operator that could reach past the wedge. */
function isOpen(items: Atoms): boolean {
  return (
    isSign(items[0], '+', '-') ||
    items.some(
      (item, at) =>
        isSign(item, 'sum', 'product', 'integral', 'partial', 'dots') ||
        isDerivativeFraction(item) ||
        (isLettering(item) && (item.upright || item.text === 'E') && !asArguments(items[at + 1])),
    )
  );
}

/** The cursor is at a wedge, and `first` is all that stands before it. */
export function readExtremum(first: Expr, cursor: Cursor, scope: Scope): Expr {
  const [wedge, operands] = [cursor.peek(), [first]];
  const fn = extremumOf(wedge);
  if (!wedge || !fn) return first;
  if (isOpen(cursor.items.slice(0, cursor.at))) throw unclearExtremum(wedge);
  for (let next = cursor.peek(); next && extremumOf(next) === fn && isBare(next); next = cursor.peek()) {
    const start = ++cursor.at;
    if (isSign(cursor.peek(), '+', '-')) throw unclearExtremum(next);
    operands.push(readTerm(cursor, scope));
    if (cursor.peek() && isOpen(cursor.items.slice(start, cursor.at))) throw unclearExtremum(next);
  }
  if (isSign(cursor.peek(), '+', '-')) throw unclearExtremum(wedge);
  const span = cursor.since(0);
  if (operands.some(({ kind }) => kind === 'mul') || cursor.items.some((item) => isSign(item, '/')))
    scope.findings.note(`in ${textOf(span)}, products and quotients are taken first`, span);
  return located(builtin(fn, ...operands), span);
}
