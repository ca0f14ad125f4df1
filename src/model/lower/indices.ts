import { LimitError } from '../../algebra/errors.js';
import { InputError, OutOfReach } from '../../expr/errors.js';
import { positionOf, type Span } from '../../expr/span.js';
import type { Chain, Expr, ExprOf, Name } from '../../expr/tree.js';
import { NeedsSizes, Senseless } from '../errors.js';
import { Index, letter, type Letter } from '../index-form.js';
import { member, mention } from '../member.js';
import { mentionsOf } from '../rules/mentions.js';
import { Level, type Rule } from '../rules/rule.js';
import type { Member, Term } from '../term.js';
import type { Lowering } from './lowering.js';
import { withIndices, type Scope } from './scope.js';

const MAX_RANGE = 100_000;

export interface Match<Meaning> {
  readonly rule: Rule<Meaning>;
  readonly scope: Scope;
}

/** The index that `term` is, if it is a whole number plus whole multiples of letters. */
export function asIndex(term: Term): Index | undefined {
  if (term.kind === 'number') {
    const value = term.value.toNumber();
    return term.value.isInteger() && Number.isSafeInteger(value) ? Index.of(value) : undefined;
  }
  if (term.kind === 'symbol') return term.letter && Index.of(term.letter);
  if (term.kind !== 'add' && term.kind !== 'mul') return undefined;
  return term.operands.map(asIndex).reduce((a, b) => {
    if (!a || !b) return undefined;
    return term.kind === 'add' ? a.plus(b) : a.value === undefined ? undefined : b.times(a.value);
  });
}

/** Works out indices, and finds the rule that applies to a member of a family. */
export class Indices {
  constructor(private readonly lowering: Lowering) {}

  of(expr: Expr, scope: Scope): Index {
    const term = this.lowering.lower(expr, scope);
    const index = asIndex(term);
    if (index) return index;
    if (term.kind === 'number')
      throw new Senseless(`an index must be a whole number, and this is ${term.value}`, expr.span);
    throw new NeedsSizes('this index has no value', expr.span);
  }

  memberOf(name: Name, scope: Scope): Member {
    return member(
      name,
      name.indices.map((index, hole) => this.wrap(name, hole, this.of(index, scope), scope)),
    );
  }

  /** The scopes in which the body of a sum, product or spread is read. */
  steps({ index, from, to, span }: ExprOf<'sum' | 'product' | 'spread'>, scope: Scope): Scope[] {
    if (to.kind === 'infinity')
      throw new OutOfReach(
        'an infinite product or list is not evaluated: give the equation that it solves',
        span,
      );
    const [first, last] = [this.of(from, scope), this.of(to, scope)];
    const count = last.minus(first).plus(1);
    if (count.is('<=')) return [];
    if (count.value === undefined)
      throw new NeedsSizes(`this range ends at ${last}, which has no value`, span);
    if (count.value > MAX_RANGE)
      throw new LimitError(`a range of ${count.value} indices is over the limit of ${MAX_RANGE}`);
    return Array.from({ length: count.value }, (_, step) =>
      withIndices(scope, [[index.stem, first.plus(step)]]),
    );
  }

  /** The names in a list of arguments or variables. */
  membersOf(exprs: readonly Expr[], scope: Scope): Member[] {
    return exprs.flatMap((expr) => {
      if (expr.kind === 'spread')
        return this.steps(expr, scope).flatMap((step) => this.membersOf([expr.body], step));
      if (expr.kind !== 'symbol') throw new InputError('a name is needed here', expr.span);
      return [this.memberOf(expr.name, scope)];
    });
  }

  /** Whether all the conditions on indices hold; undefined if that depends on a letter. */
  decide(conditions: readonly Chain[], scope: Scope): boolean | undefined {
    const answers = conditions.flatMap((chain) =>
      this.lowering.compare(chain, scope).map(({ difference, relation }) => {
        const index = difference.kind === 'number' ? Index.of(difference.value.sign) : asIndex(difference);
        return index?.is(relation);
      }),
    );
    return answers.includes(false) ? false : answers.includes(undefined) ? undefined : true;
  }

  /** The scope in which `pattern` is the name `wanted`, if there is one. The `fixed` letters keep their values. */
  match(pattern: Name, wanted: Member, outer: Scope, fixed: readonly string[] = []): Scope | undefined {
    if (pattern.stem !== wanted.name.stem) return undefined;
    const open = new Map(
      this.openLetters(pattern)
        .filter(({ stem }) => !fixed.includes(stem))
        .map((name) => [name.stem, letter(name, undefined, undefined, 'bound')]),
    );
    let scope = withIndices(
      outer,
      [...open].map(([stem, each]) => [stem, Index.of(each)] as const),
    );
    let undecided = false;
    for (const [hole, expr] of pattern.indices.entries()) {
      const gap = (wanted.indices[hole] ?? Index.of(0)).minus(
        this.wrap(pattern, hole, this.of(expr, scope), scope),
      );
      const solved = [...open.values()].find((each) => Math.abs(gap.countOf(each)) === 1);
      if (solved) {
        open.delete(solved.name.stem);
        // F_{i+1} is F_1 for the last value of a cyclic i, and not for i = 0.
        const { stem } = solved.name;
        const range = this.lowering.rules.indices.get(stem);
        const value = solveFor(solved, gap);
        scope = withIndices(scope, [[stem, range?.cyclic ? this.onCycle(range, value, scope) : value]]);
      } else if (gap.is('=') === false) return undefined;
      else undecided ||= gap.is('=') === undefined;
    }
    if (undecided)
      throw new NeedsSizes(`which definition applies to ${mention(wanted)} depends on its index`);
    return scope;
  }

  /** The rule for `wanted` that ranks highest and, among those, is for the fewest members. */
  best<Meaning>(rules: readonly Rule<Meaning>[], wanted: Member, outer: Scope): Match<Meaning> | undefined {
    const rank = ({ level, pattern, statement }: Rule<Meaning>): number =>
      level * 100 - 2 * this.openLetters(pattern).length + Math.min(1, statement.conditions.length);
    let found: Match<Meaning> | undefined;
    for (const rule of rules.toReversed().sort((a, b) => rank(b) - rank(a))) {
      if (found && (rank(rule) < rank(found.rule) || rule.level >= Level.override)) break;
      const scope = this.match(rule.pattern, wanted, outer);
      if (!scope || !this.applies(rule, wanted, scope)) continue;
      if (found) throw definedTwice(wanted, rule, found.rule);
      found = { rule, scope };
    }
    return found;
  }

  applies({ statement }: Rule<unknown>, wanted: Member, scope: Scope): boolean {
    const answer = this.decide(statement.conditions, scope);
    if (answer !== undefined) return answer;
    const remedy =
      wanted.indices.length > 0
        ? 'its index'
        : 'a symbol with no value (a condition on parameters goes in `\\begin{cases}` or `piecewise`)';
    throw new NeedsSizes(
      `whether this definition applies to ${mention(wanted)} depends on ${remedy}`,
      statement.span,
    );
  }

  private openLetters(pattern: Name): Name[] {
    const { rules, usage } = this.lowering;
    const names = pattern.indices.flatMap(mentionsOf).map(({ name }) => name);
    const isOpen = (name: Name): boolean =>
      rules.indices.has(name.stem) || !(usage.sizes.has(name.stem) || rules.constants.has(name));
    return [...new Map(names.filter(isOpen).map((name) => [name.stem, name])).values()];
  }

  private wrap(name: Name, hole: number, index: Index, scope: Scope): Index {
    const range = this.lowering.rules.indices.get(this.lowering.usage.cyclicLetter(name, hole) ?? '');
    return range ? this.onCycle(range, index, scope, name.indices[hole]?.span) : index;
  }

  private onCycle(range: { from: Expr; to: Expr }, index: Index, scope: Scope, span?: Span): Index {
    if (index.letters.some(({ from }) => from === undefined)) return index;
    const [first, last] = [this.of(range.from, scope), this.of(range.to, scope)];
    const [offset, length] = [index.minus(first).value, last.minus(first).plus(1).value];
    if (offset !== undefined && length !== undefined && length > 0)
      return first.plus(((offset % length) + length) % length);
    if (index.minus(first).is('>=') && index.minus(last).is('<=')) return index;
    throw new NeedsSizes(`the cyclic index ${index} has no value`, span);
  }
}

/** The value of `unknown` that makes `gap` zero. */
function solveFor(unknown: Letter, gap: Index): Index {
  return gap.replace(unknown, Index.of(0)).times(-gap.countOf(unknown));
}

export function definedTwice(wanted: Member, first: Rule<unknown>, second: Rule<unknown>): InputError {
  const { span, case: name } = first.statement;
  const elsewhere = span.source === second.statement.span.source ? '' : ` of ${span.source.file}`;
  const remedy =
    name === second.statement.case ? 'remove one, or make it a `claim`' : 'these cases cannot be combined';
  return new InputError(
    `${mention(wanted)} is already defined on line ${positionOf(span).line}${elsewhere}: ${remedy}`,
    second.statement.span,
  );
}
