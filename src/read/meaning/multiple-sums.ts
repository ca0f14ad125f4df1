/** A ∑ or ∏ over several letters, as one for each. */
import { InputError } from '../../expr/errors.js';
import {
  type Atom,
  type Atoms,
  bareLetter,
  isRelation,
  isSign,
  mentions,
  type Run,
  runOf,
  sign,
  split,
  splitAtCommas,
} from '../syntax/atom.js';
import type { Scope } from './scope.js';

function letterOf(run: Run | undefined): string | undefined {
  return run?.items.length === 1 ? bareLetter(run.items[0]) : undefined;
}

function areDistinct(letters: readonly (string | undefined)[]): boolean {
  return !letters.includes(undefined) && new Set(letters).size === letters.length;
}

/** `1 \le i < j \le n` is `1 \le j \le n` and then `1 \le i < j`. */
function orderedRanges(run: Run, scope: Scope): Atoms[] | undefined {
  const [members, relations] = [split(run, isRelation), run.items.filter(isRelation)];
  const letters = members.slice(1, -1).map(letterOf);
  const [lowest, above] = [members[0], relations[0]];
  if (letters.length < 2 || !lowest || !above || !areDistinct(letters)) return undefined;
  if (!relations.every((relation) => isSign(relation, '<', '<='))) return undefined;
  if (letters.some((letter) => scope.bound.has(letter ?? '')))
    throw new InputError('a letter of this range is already in use: write one sum for each letter', run.span);
  return letters
    .map((_, at) => [
      ...lowest.items,
      above,
      ...(members[at + 1]?.items ?? []),
      ...relations.slice(at + 1, at + 2),
      ...(members[at + 2]?.items ?? []),
    ])
    .toReversed();
}

/** `i, j = 1`, `i, j \ge 0`, `1 \le i, j \le n` or `i, j`: the letters share one range. */
function sharedRanges(parts: readonly Run[], scope: Scope): Atoms[] | undefined {
  const stop = parts.findIndex((part, at) => at > 0 && !letterOf(part));
  const [first, last] = [parts[0]?.items ?? [], parts[stop]?.items ?? []];
  const [lower, upper] = [first.slice(0, -1), last.slice(1)];
  const isRange =
    lower.length > 0
      ? [lower.at(-1), upper[0]].every((relation) => isSign(relation, '<', '<='))
      : stop < 0 || isSign(upper[0], '=', '>=', '>');
  const middle = parts.slice(1, stop < 0 ? undefined : stop).flatMap(({ items }) => items);
  const letters = [...first.slice(-1), ...middle, ...last.slice(0, 1)];
  const names = letters.map(bareLetter);
  if (!isRange || letters.length < 2 || !areDistinct(names)) return undefined;
  // Otherwise the last part is a condition on the first letter.
  const isCondition =
    names.some((name) => mentions([...lower, ...upper], name ?? '')) ||
    (lower.length > 0 && scope.bound.has(names.at(-1) ?? ''));
  return isCondition ? undefined : letters.map((letter) => [...lower, letter, ...upper]);
}

/** The signs that `item` stands for, outermost first. Further conditions go to the innermost. */
export function singleSums(item: Atom, scope: Scope): Atom[] {
  const { sub } = item;
  const parts = sub ? splitAtCommas(sub) : [];
  const ordered = parts[0] && orderedRanges(parts[0], scope);
  const ranges = ordered ?? sharedRanges(parts, scope);
  if (!sub || !ranges) return [item];
  const [upper] = item.sups;
  if (upper && ranges.some((range) => range.some((part) => isSign(part, '<', '<='))))
    throw new InputError('this range has two upper limits: leave one out', upper.span);
  const conditions = parts
    .slice(ordered ? 1 : ranges.length)
    .flatMap(({ items, span }) => [sign(',', span), ...items]);
  return ranges.map((range, at) => ({
    ...item,
    sub: runOf(at === ranges.length - 1 ? [...range, ...conditions] : range, sub.span),
  }));
}
