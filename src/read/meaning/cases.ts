import { InputError } from '../../expr/errors.js';
import type { Expr } from '../../expr/tree.js';
import { type Atom, asArguments, isRelation, isSign, type Run, runOf, split } from '../syntax/atom.js';
import { isLayout } from '../syntax/brackets.js';
import { isProse } from '../syntax/layout.js';
import { readChain, readExpression } from './expression.js';
import type { Scope } from './scope.js';

/** The rows of a `cases` environment. */
export function readCases(run: Run, scope: Scope): Expr {
  const rows = split(run, (item) => isSign(item, 'row')).filter(({ items }) => items.length > 0);
  const isFiller = (item: Atom) => isLayout(item) || isProse(item) || isSign(item, ',', '.', ';', ':');
  const branches = rows.map((row) => {
    const column = row.items.findIndex((item) => isSign(item, '&') || isProse(item));
    if (column < 0) throw new InputError('this case has no condition: put one after &', row.span);
    const value = readExpression(
      runOf(
        row.items.slice(0, column).filter((item) => !isFiller(item)),
        row.span,
      ),
      scope,
    );
    const typed = row.items.slice(column);
    const kept = typed.filter((item) => !isFiller(item));
    const condition = runOf((kept.length === 1 && asArguments(kept[0])?.items) || kept, row.span);
    if (
      kept.length === 0 &&
      typed.some((item) => item.kind === 'word' && /^(otherwise|else)/i.test(item.text))
    )
      return { value };
    const inner = typed.slice(
      typed.findIndex((item) => !isFiller(item)),
      typed.findLastIndex((item) => !isFiller(item)),
    );
    if (!condition.items.some(isRelation) || inner.some((item) => isFiller(item) && !isLayout(item)))
      throw new InputError(
        'the condition of a case must be one relation, such as n \\ge 2, or "otherwise"',
        condition.span,
      );
    return { value, when: readChain(condition, scope) };
  });
  if (branches.length === 0) throw new InputError('there are no cases here', run.span);
  return { kind: 'cases', branches };
}
