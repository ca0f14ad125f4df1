import { call, div, mul, neg, number, symbol } from '../../expr/build.js';
import { occursIn } from '../../expr/substitute.js';
import type { Expr, Name } from '../../expr/tree.js';
import { childrenOf } from '../../expr/walk.js';
import type { TransformType } from '../../read/statement.js';
import { calleesOf, operandsOf } from '../dependencies.js';
import { attempt } from '../exact/exact.js';
import type { Scope } from '../lower/scope.js';
import { mention } from '../member.js';
import type { Model } from '../model.js';
import { originOf } from '../origin.js';
import { equationOf } from '../rules/rules.js';
import type { Func, Term } from '../term.js';
import { type Equations, instantiate, workedOut } from './equations.js';
import { withGeneralTransforms } from './variants.js';

/** A derivative of a transform at its origin. */
interface Moment {
  readonly fn: Func;
  readonly type: TransformType;
  readonly orders: readonly number[];
}

/** The equation that defines a transform, for one member of its family. */
interface Definition {
  readonly left: Expr;
  readonly right: Expr;
  readonly variables: readonly Name[];
  readonly isSolved: boolean;
}

type Line = Parameters<Equations['add']>;

/** How many orders a 0/0 or a singular equation may cost before no equation is shown. */
const DEEPEST_ZERO = 6;
const MOST_MOMENTS = 150;

const total = (orders: readonly number[]): number => orders.reduce((a, b) => a + b, 0);
const keyOf = ({ fn, orders }: Moment): string => `${fn.id} ${orders.join()}`;
const isZero = (expr: Expr): boolean => expr.kind === 'number' && expr.value.isZero();

/** A moment of one of several variables, as a moment of their joint transform. */
function ofJoint(moment: Moment): Moment {
  const { definition, parameters } = moment.fn;
  const body = definition.kind === 'explicit' && !moment.fn.label ? definition.body : undefined;
  if (body?.kind !== 'apply' || body.args.length < 2 || body.fn.transform?.type !== moment.type)
    return moment;
  if (!body.args.every((arg) => arg === parameters[0] || arg.kind === 'number')) return moment;
  return {
    ...moment,
    fn: body.fn,
    orders: body.args.map((arg) => (arg.kind === 'number' ? 0 : total(moment.orders))),
  };
}

/** The odd derivatives of an LST are minus its moments. */
const signed = ({ type, orders }: Moment, expr: Expr): Expr =>
  type === 'lst' && total(orders) % 2 === 1 ? neg(expr) : expr;

/** The quotients of a formula that are not inside a function, a sum or an integral. */
function quotientsOf(expr: Expr): { numerator: Expr; denominator: Expr }[] {
  if (expr.kind === 'div') return [...quotientsOf(expr.numerator), expr];
  return /^(?:add|mul|neg|pow)$/.test(expr.kind) ? childrenOf(expr).flatMap(quotientsOf) : [];
}

/**
 * Explains moments as one would by hand. Each defining equation is differentiated at the origin with every
 * transform in it left general, which gives one equation for each moment in terms of those before it.
 */
export class MomentSteps {
  readonly general: Model;
  private readonly explained = new Set<string>();
  private readonly underWay: (Moment & { readonly solutions: Line[] })[] = [];

  constructor(
    private readonly model: Model,
    private readonly scope: Scope,
    private readonly equations: Equations,
  ) {
    this.general = withGeneralTransforms(model);
  }

  /** Writes `quantity` in terms of moments, and works those out. */
  explain(quantity: Expr): void {
    const inMoments = this.inMoments(quantity);
    const needed = this.momentsIn(inMoments ? [inMoments] : [quantity]);
    if (inMoments && needed.some(({ fn }) => fn.definition.kind !== 'general'))
      this.equations.add('In terms of moments', quantity, inMoments);
    for (const moment of needed) this.explainMoment(moment);
  }

  /** The two sides of the equation that fixes `quantity`, if that is one moment of a defined transform. */
  equationFor(quantity: Expr): Expr[] | undefined {
    const [moment, other] = this.momentsIn([quantity]);
    const definition = moment && !other ? this.definitionOf(moment.fn) : undefined;
    return moment && definition && this.coefficientEquation(moment, definition, []);
  }

  private inMoments(expr: Expr): Expr | undefined {
    return attempt(() => workedOut(this.general, expr, this.scope));
  }

  private momentsIn(exprs: readonly Expr[]): Moment[] {
    const terms = new Set<Term>(
      exprs.flatMap((expr) => attempt(() => this.model.lower(expr, this.scope)) ?? []),
    );
    const moments: Moment[] = [];
    for (const term of terms) {
      for (const operand of operandsOf(term)) terms.add(operand);
      if (term.kind !== 'apply' || !term.fn.transform || total(term.orders) === 0) continue;
      const { type } = term.fn.transform;
      if (term.args.every((arg) => arg.kind === 'number' && arg.value.toNumber() === originOf(type)))
        moments.push(ofJoint({ fn: term.fn, type, orders: term.orders }));
    }
    return moments.sort((a, b) => total(a.orders) - total(b.orders));
  }

  private definitionOf(fn: Func): Definition | undefined {
    const { lowering, rules } = this.model;
    const match = attempt(() => lowering.functions.ruleFor(fn, this.scope));
    const statement = match?.rule.statement;
    if (!match || (statement?.kind !== 'given' && statement?.kind !== 'solve')) return undefined;
    const [left, right] = equationOf(rules.formulaOf(statement), statement);
    const variables = lowering.indices
      .membersOf(match.rule.meaning.parameters, match.scope)
      .map(({ name }) => name);
    const isSolved = statement.kind === 'solve';
    return {
      left: isSolved ? instantiate(left, match.scope) : call(fn.name, ...variables.map(symbol)),
      right: instantiate(right, match.scope),
      variables,
      isSolved,
    };
  }

  private explainMoment(moment: Moment): void {
    if (this.explained.has(keyOf(moment)) || this.explained.size > MOST_MOMENTS) return;
    this.explained.add(keyOf(moment));
    const { fn, type, orders } = moment;
    const definition = this.definitionOf(fn);
    const variables = definition?.variables ?? fn.parameters.map(({ name }) => name);
    const origin = originOf(type);
    const derivative: Expr =
      variables.length === 1
        ? { kind: 'call', name: fn.name, args: [number(origin)], order: number(total(orders)) }
        : derivativeAt(call(fn.name, ...variables.map(symbol)), variables, orders, origin);
    const [named, name] = [this.inMoments(derivative), this.inMoments(signed(moment, derivative))];
    if (!named || !name || !this.model.rules.declarations.has(fn.name)) return;
    const expansion = `Expansion of ${mention(fn)} about ${origin}, order ${orders.join(', ')}`;
    if (!definition) return this.equations.add(expansion, derivative, named);

    const step = { ...moment, solutions: [] as Line[] };
    this.underWay.push(step);
    const later: Line[] = [];
    const equation = this.coefficientEquation(moment, definition, later);
    const [order = 0] = orders;
    if (orders.length === 1 && order > 1) this.explainMoment({ ...moment, orders: [order - 1] });
    const needed = this.momentsIn(equation ?? []).filter(
      (other) => other.fn !== fn || total(other.orders) <= total(orders),
    );
    for (const other of needed) if (other.fn.definition.kind !== 'general') this.explainMoment(other);
    const kind = fn.definition.kind === 'implicit' ? 'The equation' : 'The definition';
    this.equations.quote(
      `${kind} of ${mention(fn)}${fn.label ? ` (${fn.label})` : ''}`,
      definition.left,
      definition.right,
    );
    for (const helper of calleesOf(fn)) {
      const where = helper.transform ? undefined : this.definitionOf(helper);
      // A differential equation in several variables is too much to check again as a claim.
      if (where && !where.isSolved)
        this.equations.quote(`Where${helper.label ? ` (${helper.label})` : ''}`, where.left, where.right);
    }
    for (const other of needed) this.explainMoment(other);
    this.equations.add(expansion, derivative, named);
    for (const line of later) this.equations.add(...line);
    const value = attempt(() => workedOut(this.model, name, this.scope));
    const how = equation && fn.definition.kind === 'implicit' ? 'Solved' : 'Hence';
    this.underWay.pop();
    // The moments of a system are known only when all its equations have been set up.
    const callees = calleesOf(fn);
    const first = this.underWay.find(
      (outer) => total(outer.orders) === total(orders) && callees.includes(outer.fn),
    );
    if (value) (first ?? step).solutions.push([how, name, value]);
    for (const line of step.solutions) this.equations.add(...line);
  }

  /** The two sides of the equation for one moment. The lines that lead to it, and itself, go to `lines`. */
  private coefficientEquation(
    moment: Moment,
    { left, right, variables, isSolved }: Definition,
    lines: Line[],
  ): Expr[] | undefined {
    const origin = originOf(moment.type);
    const [variable] = variables;
    const place = variables.length === 1 && variable ? `${variable.stem} = ${origin}` : 'the origin';
    const at = (expr: Expr, extra = 0): Expr =>
      derivativeAt(
        expr,
        variables,
        moment.orders.map((order) => order + extra),
        origin,
      );
    const equate = (description: string, ...sides: readonly [Expr, Expr]): Expr[] | undefined => {
      const [a, b] = sides.map((side) => this.inMoments(side));
      if (!a || !b || !this.momentsIn([a, b]).some((other) => keyOf(other) === keyOf(moment)))
        return undefined;
      lines.push([description, a, b]);
      return [a, b];
    };
    const times = (extra = 0): string => {
      const count = total(moment.orders) + extra;
      return `${count === 1 ? 'once' : count === 2 ? 'twice' : `${count} times`} at ${place}`;
    };

    if (variable && variables.length === 1 && !isSolved) {
      for (const quotient of quotientsOf(right)) {
        const cancelled = this.cancel(quotient, variable, moment, lines);
        if (cancelled === 0 || quotient !== right) continue;
        const description = `Multiplied by the denominator, and differentiated ${times(cancelled)}`;
        return equate(
          description,
          at(mul(left, quotient.denominator), cancelled),
          at(quotient.numerator, cancelled),
        );
      }
    }
    for (let extra = 0; extra <= (isSolved && variables.length === 1 ? DEEPEST_ZERO : 0); extra++) {
      const sides = equate(
        `Both sides, differentiated ${times(extra)}`,
        signed(moment, at(left, extra)),
        signed(moment, at(right, extra)),
      );
      if (sides) return sides;
    }
    return undefined;
  }

  /** Shows the expansions of both parts of a 0/0, and gives the order of the zero that cancels. */
  private cancel(
    { numerator, denominator }: { numerator: Expr; denominator: Expr },
    variable: Name,
    { type, orders }: Moment,
    lines: Line[],
  ): number {
    const origin = originOf(type);
    const at = (expr: Expr, order: number): Expr => derivativeAt(expr, [variable], [order], origin);
    const vanishes = (expr: Expr, order: number): boolean => isZero(this.inMoments(at(expr, order)) ?? expr);
    let zeros = 0;
    while (occursIn(denominator, variable) && zeros < DEEPEST_ZERO && vanishes(denominator, zeros)) zeros++;
    if (zeros === 0 || zeros === DEEPEST_ZERO) return 0;
    const place = `${variable.stem} = ${origin}`;
    const isRemovable = Array.from({ length: zeros }).every((_, order) => vanishes(numerator, order));
    for (let order = 0; order <= zeros + total(orders); order++) {
      for (const [part, expr] of [
        ['numerator', numerator],
        ['denominator', denominator],
      ] as const) {
        const value = this.inMoments(at(expr, order));
        if (!value || (isZero(value) && order > zeros)) continue;
        const description =
          order > 0
            ? `Derivative ${order} of the ${part}`
            : isRemovable
              ? `The ${part} vanishes at ${place}${part === 'denominator' ? ' too: a 0/0' : ''}`
              : `The ${part} at ${place}`;
        lines.push([description, at(expr, order), value]);
      }
      const limit = order === zeros && isRemovable && this.inMoments(at(div(numerator, denominator), 0));
      if (limit)
        lines.push(["The 0/0 cancels, by l'Hôpital's rule", at(div(numerator, denominator), 0), limit]);
    }
    return zeros;
  }
}

function derivativeAt(
  expr: Expr,
  variables: readonly Name[],
  orders: readonly number[],
  origin: number,
): Expr {
  const body = variables.reduceRight<Expr>((inner, variable, i) => {
    const order = orders[i] ?? 0;
    return order > 0 ? { kind: 'derivative', body: inner, variable, order: number(order) } : inner;
  }, expr);
  return { kind: 'at', body, bindings: variables.map((variable) => ({ variable, value: number(origin) })) };
}
