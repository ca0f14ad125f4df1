/** Whether the power in `E(X - a)^2` is of the variable or of its mean. */
import { sameExpr } from '../../expr/same.js';
import { type Span, textOf } from '../../expr/span.js';
import type { Expr } from '../../expr/tree.js';
import { type AtomOf, cover, isSign } from '../syntax/atom.js';
import type { Scope } from './scope.js';

/** `X - E[X]`, or `E[X] - X`. */
function isCentred(terms: readonly Expr[]): boolean {
  const [first, second, third] = terms;
  if (!first || second?.kind !== 'neg' || third) return false;
  const isMeanOf = (mean: Expr, variable: Expr) =>
    mean.kind === 'expectation' && sameExpr(mean.body, variable);
  return isMeanOf(second.operand, first) || isMeanOf(first, second.operand);
}

/** Whether the powers on the bracket of an expectation belong to `body`. A note reports any choice. */
export function isPowerInside(body: Expr, bracket: AtomOf<'bracket'>, operator: Span, scope: Scope): boolean {
  const [power] = bracket.sups;
  // In E((X - a))^2 the sum has brackets of its own.
  if (!power || body.kind !== 'add' || bracket.items.length === 1) return false;
  const isPositivePart = power.items.length === 1 && isSign(power.items[0], '+');
  const isInside =
    isCentred(body.terms) || (scope.syntax === 'latex' && (bracket.open === '(' || isPositivePart));
  const span = cover(operator, bracket.span);
  const script = isPositivePart ? '+' : 'n';
  const [inside, outside] = [`E[(…)^${script}]`, `(E[…])^${script}`];
  scope.findings.note(
    `${textOf(span)} is read as ${isInside ? inside : outside}; write ${isInside ? outside : inside} if that is meant`,
    span,
  );
  return isInside;
}
