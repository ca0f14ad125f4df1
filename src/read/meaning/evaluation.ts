/** `f|_{x=a}`, and `[f]_{x=a}^{x=b}` as a difference of two such values. */
import { sub } from '../../expr/build.js';
import { InputError } from '../../expr/errors.js';
import { textOf } from '../../expr/span.js';
import type { Expr } from '../../expr/tree.js';
import { type Atom, type Atoms, bareLetter, isSign, type Run } from '../syntax/atom.js';
import { readAt } from './calculus.js';
import type { Scope } from './scope.js';

function variableOf(items: Atoms): string | undefined {
  return isSign(items[1], '=') && !items.slice(2).some((item) => isSign(item, '=', ','))
    ? bareLetter(items[0])
    : undefined;
}

/** `body` at the point, or between the points, that the scripts of `bar` name. */
export function readEvaluation(body: Expr, bar: Atom, scope: Scope): Expr {
  const [lower, [upper, more]] = [bar.sub, bar.sups];
  if (!lower || !upper) return readAt(body, bar, scope);
  const variable = variableOf(lower.items);
  const isNamed = upper.items.some((item) => isSign(item, '='));
  if (!variable || more || (isNamed && variableOf(upper.items) !== variable))
    throw new InputError('write two limits with one variable, as in _{x=0}^{x=1}', bar.span);
  if (!isNamed) {
    const [only, other] = upper.items;
    if (!other && only?.kind === 'digits' && Number(only.text) > 1)
      throw new InputError(
        `this could be a limit or a power: write ^{${textOf(lower.items[0]?.span ?? lower.span).trim()}=${only.text}}, or put brackets round the value`,
        upper.span,
      );
    if (!(only?.kind === 'digits' || isSign(only, 'infinity')) || other)
      scope.findings.note(`${textOf(upper.span)} is read as an upper limit, not as a power`, upper.span);
  }
  const at = (point: Run) => readAt(body, { ...bar, sub: point, sups: [] }, scope);
  return sub(
    at(isNamed ? upper : { ...upper, items: [...lower.items.slice(0, 2), ...upper.items] }),
    at(lower),
  );
}
