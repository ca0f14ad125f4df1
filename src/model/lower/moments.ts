import { Rational } from '../../algebra/rational.js';
import { InputError } from '../../expr/errors.js';
import type { Span } from '../../expr/span.js';
import type { Name } from '../../expr/tree.js';
import { nodesOf } from '../../expr/walk.js';
import type { TransformType } from '../../read/statement.js';
import { NeedsSizes, Senseless } from '../errors.js';
import { Index } from '../index-form.js';
import { member, mention } from '../member.js';
import { originOf } from '../origin.js';
import { stemsOf } from '../rules/mentions.js';
import { Level, nameOf, type Declaration, type MomentMeaning, type Rule } from '../rules/rule.js';
import type { Definition, Func, Member, Term } from '../term.js';
import type { Match } from './indices.js';
import type { Lowering } from './lowering.js';
import { checkOrder, MAX_ORDER } from './order.js';
import { inherited, withIndices, type Scope } from './scope.js';

const ORDERS_ALWAYS_LOOKED_FOR = 4;

/** Row `n` of the Stirling numbers of the second kind: Xⁿ = Σₖ S(n,k) X(X−1)…(X−k+1). */
export function stirlingRow(n: number): Rational[] {
  let row = [1n];
  for (let m = 1; m <= n; m++) row = [...row, 0n].map((value, k) => BigInt(k) * value + (row[k - 1] ?? 0n));
  return row.map((value) => Rational.of(value));
}

/** The hole of a `moments` pattern that is the order. */
function orderHole(pattern: Name): number {
  return pattern.indices.findLastIndex((index) => nameOf(index)?.stem === 'k');
}

/**
 * The moments that a transform's derivatives are (raw ones, but factorial for a PGF), the author's names for
 * them, and the values that a sheet gives to some.
 */
export class Moments {
  constructor(private readonly lowering: Lowering) {}

  /** The moment that a name stands for. */
  named(named: Member, outer: Scope): { variable: Member; type: TransformType; order: number } | undefined {
    const { rules, indices } = this.lowering;
    for (const { mean, moment, variables, type } of rules.byMomentName.of(named.name)) {
      for (const pattern of [mean, moment]) {
        if (pattern?.stem !== named.name.stem) continue;
        const hole = pattern === moment ? orderHole(pattern) : -1;
        const others = <Item>(items: readonly Item[]): Item[] => items.filter((_, at) => at !== hole);
        const wanted = { ...named, indices: others(named.indices) };
        const scope = indices.match({ ...pattern, indices: others(pattern.indices) }, wanted, outer);
        const [variable] = scope ? indices.membersOf(variables, scope) : [];
        if (!variable) continue;
        const order = hole < 0 ? 1 : named.indices[hole]?.value;
        if (order === undefined) throw new NeedsSizes(`the order of ${mention(named)} needs a value`);
        if (order < 0) throw new Senseless(`${mention(named)} is a moment of negative order`);
        return { variable, type, order: checkOrder(order) };
      }
    }
    return undefined;
  }

  /** Whether the name is one for a moment, by a declaration or by a definition that is nothing else. */
  isNamed(named: Member, scope: Scope): boolean {
    const meaning = this.lowering.constants.ruleFor(named, scope)?.rule.meaning;
    return (
      this.named(named, scope) !== undefined ||
      (meaning?.kind === 'value' && meaning.body.kind === 'expectation')
    );
  }

  /** The author's name for a moment. */
  nameFor(variable: Member, type: TransformType, order: number, outer: Scope): Member | undefined {
    const { indices, laws, rules } = this.lowering;
    if (!rules.byVariable.of(variable.name).some(({ mean, moment }) => mean ?? moment)) return undefined;
    for (const { declaration, scope } of laws.declarationsOf(variable, outer)) {
      if (order > 1 && (declaration.type === 'pgf') !== (type === 'pgf')) continue;
      const pattern = (order === 1 ? declaration.mean : undefined) ?? declaration.moment;
      if (!pattern) continue;
      const hole = pattern === declaration.moment ? orderHole(pattern) : -1;
      return member(
        pattern,
        pattern.indices.map((index, at) => (at === hole ? Index.of(order) : indices.of(index, scope))),
      );
    }
    return undefined;
  }

  natural(variable: Member, type: TransformType, order: number, scope: Scope, span: Span | undefined): Term {
    const law = this.lowering.laws.of(variable, scope, span);
    return this.derivative(this.lowering.laws.as(type, law.transform, law.type), type, [order], span);
  }

  derivative(transform: Func, type: TransformType, orders: readonly number[], span: Span | undefined): Term {
    const { terms } = this.lowering;
    const total = orders.reduce((a, b) => a + b, 0);
    if (total === 0) return terms.one;
    const value = terms.apply(
      transform,
      orders.map(() => terms.number(originOf(type))),
      orders,
      span,
    );
    return type === 'lst' && total % 2 === 1 ? terms.neg(value) : value;
  }

  general(variables: readonly Member[], type: TransformType, scope: Scope): Definition {
    const [variable] = variables;
    const highest = variable && variables.length === 1 ? this.highestGiven(variable) : 0;
    if (!variable || highest === 0) return { kind: 'general', givenMoment: () => undefined, givenOrders: [] };
    const known = new Map<number, Term | undefined>();
    const givenMoment = ([order = 0]: readonly number[]): Term | undefined => {
      if (!known.has(order)) known.set(order, this.given(variable, type, order, scope));
      return known.get(order);
    };
    const givenOrders = Array.from({ length: highest }, (_, at) => [at + 1]).filter(givenMoment);
    return { kind: 'general', givenMoment, givenOrders };
  }

  private highestGiven(variable: Member): number {
    const { rules } = this.lowering;
    const names = rules.byVariable
      .of(variable.name)
      .flatMap(({ mean, moment }: Declaration) => [mean ?? [], moment ?? []].flat());
    const heads = [
      ...rules.moments.of(variable.name).map(({ meaning }) => [meaning.quantity]),
      ...names.flatMap((name) => rules.constants.of(name)).map(({ pattern }) => pattern.indices),
    ];
    const numbers = heads
      .flat()
      .flatMap(nodesOf)
      .map((node) => (node.kind === 'number' ? Math.ceil(node.value.toNumber()) + 1 : 0));
    return heads.length === 0 ? 0 : Math.min(MAX_ORDER, Math.max(ORDERS_ALWAYS_LOOKED_FOR, ...numbers));
  }

  private given(variable: Member, type: TransformType, order: number, outer: Scope): Term | undefined {
    const { constants, rules, usage } = this.lowering;
    const found: { rule: Rule<unknown>; value: () => Term }[] = [];
    const name = this.nameFor(variable, type, order, outer);
    const byName = name && constants.ruleFor(name, outer);
    if (name && byName) found.push({ rule: byName.rule, value: () => constants.define(name, byName) });
    for (const rule of rules.moments.of(variable.name)) {
      const matched = this.lowering.indices.match(
        rule.pattern,
        variable,
        inherited(outer, usage.lettersOf(variable.name)),
      );
      const value = matched && this.fromRule({ rule, scope: matched }, variable, type, order);
      if (value) found.push({ rule, value });
    }
    const rank = ({ level, pattern }: Rule<unknown>): number => level * 100 - stemsOf(pattern.indices).size;
    const [best, second] = found.toReversed().sort((a, b) => rank(b.rule) - rank(a.rule));
    if (best && second && rank(best.rule) === rank(second.rule) && best.rule.level < Level.override) {
      throw new InputError(
        `moment ${order} of ${mention(variable)} is given twice`,
        best.rule.statement.span,
      );
    }
    return best?.value();
  }

  /** Solves `E[p(X)] = value` for the moment whose order is the degree of p. */
  private fromRule(
    { rule, scope: matched }: Match<MomentMeaning>,
    variable: Member,
    type: TransformType,
    order: number,
  ): (() => Term) | undefined {
    const { lowering } = this;
    const { terms, indices, constants, expectations } = lowering;
    const { quantity, body } = rule.meaning;
    const exponent =
      quantity.kind === 'expectation' && quantity.body.kind === 'pow'
        ? nameOf(quantity.body.exponent)
        : undefined;
    const scope =
      exponent && lowering.rules.constants.of(exponent).every(({ level }) => level > Level.override)
        ? withIndices(matched, [[exponent.stem, Index.of(order)]])
        : matched;
    if (!indices.applies(rule, variable, scope)) return undefined;
    const reversed = rule.onlyIfOverridden;
    if (reversed && constants.ruleFor(indices.memberOf(reversed.pattern, scope), scope)?.rule === reversed)
      return undefined;
    const lower = (k: number): Term => this.natural(variable, type, k, scope, quantity.span);
    if (quantity.kind !== 'expectation') {
      if (order !== 2) return undefined;
      return () => {
        const value = lowering.lower(body, scope);
        const variance =
          quantity.kind === 'statistic' && quantity.fn === 'cv'
            ? terms.pow(terms.mul(value, lower(1)), 2)
            : value;
        return terms.add(variance, terms.pow(lower(1), 2), type === 'pgf' ? terms.neg(lower(1)) : terms.zero);
      };
    }
    const raw = expectations.coefficients(quantity.body, scope);
    if (raw.length !== order + 1) return undefined;
    const weight = (k: number): Term =>
      type === 'pgf'
        ? terms.add(...raw.map((c, n) => terms.mul(c, terms.number(stirlingRow(n)[k] ?? 0))))
        : (raw[k] ?? terms.zero);
    return () => {
      const known = raw
        .slice(0, -1)
        .flatMap((_, k) => (weight(k) === terms.zero ? [] : [terms.mul(weight(k), lower(k))]));
      return terms.div(terms.sub(lowering.lower(body, scope), terms.add(...known)), weight(order));
    };
  }
}
