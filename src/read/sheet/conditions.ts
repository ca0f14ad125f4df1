/** `for $p \ge 2$`, and the side conditions that a display prints. */
import { InputError } from '../../expr/errors.js';
import { textOf } from '../../expr/span.js';
import type { Chain, Expr } from '../../expr/tree.js';
import { childrenOf, nodesOf } from '../../expr/walk.js';
import { InputLimit } from '../limits.js';
import { readChain, readExpression } from '../meaning/expression.js';
import type { Scope } from '../meaning/scope.js';
import {
  asArguments,
  bareLetter,
  isRelation,
  isSign,
  type Run,
  runOf,
  split,
  splitAtCommas,
} from '../syntax/atom.js';
import type { Draft } from './draft.js';
import type { Typed } from './equations.js';

/** `k = p+1, \dots, P` or `n = 1, 2, \dots`, as inequalities. */
function readEnumeration(run: Run, scope: Scope): Chain | undefined {
  const [letter, list, more] = split(run, isRelation);
  if (!letter || !list || more || !run.items.some((item) => isSign(item, '='))) return undefined;
  const items = splitAtCommas(list);
  const isDots = (item: Run | undefined) => isSign(item?.items[0], 'dots');
  const [first, second, last] = [items[0], items[1], items.at(-1)];
  if (!first || !second || !last || isDots(first) || items.some((item) => item.items.length === 0))
    return undefined;
  const values = items.filter((item) => !isDots(item)).map((item) => readExpression(item, scope));
  const numbers = values.map((value) => (value.kind === 'number' ? value.value.toNumber() : NaN));
  const listed = items.some(isDots) ? items.findIndex(isDots) : items.length;
  const skips = numbers.slice(1, listed).some((value, at) => Math.abs(value - (numbers[at] ?? NaN) - 1) > 0);
  if (skips || (!items.some(isDots) && numbers.some(Number.isNaN)))
    throw new InputError('only a range of consecutive indices can be listed here', list.span);
  const members = [first, letter, ...(isDots(last) ? [] : [last])].map((member) =>
    readExpression(member, scope),
  );
  return { members, relations: members.slice(1).map(() => '<=') };
}

export function readConditions(whole: Run, scope: Scope): Chain[] {
  const run = runOf(
    (whole.items.length === 1 && asArguments(whole.items[0])?.items) || whole.items,
    whole.span,
  );
  const enumeration = readEnumeration(run, scope);
  if (enumeration) return [enumeration];
  return splitAtCommas(run).map((part) => {
    if (!part.items.some(isRelation))
      throw new InputError('expected a condition here, such as p \\ge 2', part.span);
    return readChain(part, scope);
  });
}

/** Whether a side condition is an inequality in parameters and moments, such as λE[B] < 1, or a value: ρ = 1. */
function isPlainBound(whole: Run, scope: Scope): boolean {
  const isPlain = (node: Expr): boolean =>
    node.kind === 'symbol'
      ? !scope.vocabulary.variables.has(node.name.stem)
      : node.kind === 'expectation' ||
        (/^(?:number|add|neg|mul|div|pow)$/.test(node.kind) && childrenOf(node).every(isPlain));
  const isBound = ({ members, relations }: Chain): boolean =>
    (!relations.includes('=') ||
      (members[0]?.kind === 'symbol' && members.length === 2 && members[1]?.kind === 'number')) &&
    members.every(isPlain) &&
    members.flatMap(nodesOf).some(({ kind }) => kind === 'symbol');
  const silent = { ...scope, findings: { note: () => undefined, transform: () => undefined } };
  try {
    return !/\b(?:Re|Im)\b/.test(textOf(whole.span)) && readConditions(whole, silent).every(isBound);
  } catch (error) {
    if (error instanceof InputError && !(error instanceof InputLimit)) return false;
    throw error;
  }
}

/** Whether a side condition restricts a declared index. */
function restrictsIndex({ items }: Run, scope: Scope): boolean {
  const inner = (items.length === 1 && asArguments(items[0])?.items) || items;
  const letters = inner
    .filter((item) => item.kind !== 'sign' && item.kind !== 'digits')
    .map((item) => bareLetter(item) ?? '');
  const { indices, ranges } = scope.vocabulary;
  return (
    inner.some(isRelation) &&
    letters.some((letter) => ranges.has(letter)) &&
    letters.every((letter) => indices.has(letter))
  );
}

/** Those of a display's side conditions that restrict its statement. Each of the others gets a note. */
export function sideConditions(
  draft: Draft,
  { asides }: Typed,
  corrected: Typed | undefined,
  scope: Scope,
): { conditions?: Chain[] } {
  const applies = (aside: Run): boolean =>
    restrictsIndex(aside, scope) || (draft.kind === 'claim' && isPlainBound(aside, scope));
  const used = draft.conditions.length > 0 ? [] : asides.filter(applies);
  const shown = ({ span }: Run): string => textOf(span).replace(/\s+/g, ' ');
  const others = (corrected?.asides ?? []).filter(
    (aside) => !asides.some((own) => shown(own) === shown(aside)),
  );
  for (const aside of [...asides, ...others]) {
    if (!used.includes(aside))
      scope.findings.note(
        `${shown(aside)} is not part of the formula; a condition that matters needs "for" or "assume"`,
        aside.span,
      );
    else if (!restrictsIndex(aside, scope))
      scope.findings.note(
        `${shown(aside)} is taken as a condition of this claim, and is not itself checked`,
        aside.span,
      );
  }
  return used.length > 0 ? { conditions: used.flatMap((aside) => readConditions(aside, scope)) } : {};
}
