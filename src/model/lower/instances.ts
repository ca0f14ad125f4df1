import { LimitError } from '../../algebra/errors.js';
import type { Chain, Expr } from '../../expr/tree.js';
import { Index, letter } from '../index-form.js';
import type { Lowering } from './lowering.js';
import { EMPTY_SCOPE, withIndices, type Scope } from './scope.js';

const MAX_INSTANCES = 10_000;

/** How many values at each end of a range without numbers are taken apart from the general one. */
export interface Ends {
  readonly first: number;
  readonly last: number;
}

/**
 * The values of the free indices of `exprs` for which `conditions` are not known to be false. Where a range
 * has no numbers, its index stays a letter. An end that is set apart may lie outside a range that is too short.
 */
export function instancesOf(
  lowering: Lowering,
  exprs: readonly Expr[],
  conditions: readonly Chain[],
  ends: Ends = { first: 0, last: 0 },
): Scope[] {
  const { usage, rules, indices } = lowering;
  let scopes = [EMPTY_SCOPE];
  for (const stem of usage.lettersIn([...exprs, ...conditions.flatMap(({ members }) => members)])) {
    const range = rules.indices.get(stem);
    if (!range) continue;
    scopes = scopes.flatMap((scope) => {
      const [from, to] = [indices.of(range.from, scope), indices.of(range.to, scope)];
      const count = to.minus(from).plus(1).value;
      const run = (start: Index, length: number): Index[] =>
        Array.from({ length }, (_, step) => start.plus(step));
      if (count !== undefined && count * scopes.length > MAX_INSTANCES) {
        throw new LimitError(
          `the index ${stem} gives a statement more than the limit of ${MAX_INSTANCES} instances`,
        );
      }
      const values =
        count === undefined
          ? [
              ...run(from, ends.first),
              Index.of(letter(range.name, from.plus(ends.first), to.plus(-ends.last))),
              ...run(to.plus(1 - ends.last), ends.last),
            ]
          : run(from, Math.max(0, count));
      return values.map((value) => withIndices(scope, [[stem, value]]));
    });
  }
  return scopes.filter((scope) => indices.decide(conditions, scope) !== false);
}
