import type { Rational } from '../../algebra/rational.js';
import { plainName, symbol } from '../../expr/build.js';
import { type InputError, OutOfReach } from '../../expr/errors.js';
import type { Span } from '../../expr/span.js';
import type { Expr, Name } from '../../expr/tree.js';
import { closureOf, operandsOf } from '../../model/dependencies.js';
import { Inadmissible, NeedsSizes, Singular, Unsolvable } from '../../model/errors.js';
import { satisfies } from '../../model/expansion/expansion.js';
import type { NamedDistribution } from '../../model/lower/distributions.js';
import { mention } from '../../model/member.js';
import { givenValue, type Model } from '../../model/model.js';
import { originOf } from '../../model/origin.js';
import type { Func, Term } from '../../model/term.js';
import { Calculator, type Demand, type Estimate } from '../evaluate.js';
import { Missing } from '../evaluation/missing.js';

/** A number, or the reason why there is none at this point. */
export type Point = Estimate | Gap;

export interface Gap {
  readonly gap: string;
  readonly cause: InputError | OutOfReach;
  /** The assumption that the point breaks, as it was typed. */
  readonly assumption?: string;
}

/** No sheet can name this symbol, which stands for the value on the axis. */
const AXIS = plainName('axis@');

/** The transforms of which `term` takes moments or values. */
function transformsIn(term: Term): Func[] {
  const terms = new Set([term]);
  const transforms = new Set<Func>();
  for (const each of terms) {
    for (const operand of operandsOf(each)) terms.add(operand);
    if (each.kind !== 'apply' || each.fn.definition.kind === 'general') continue;
    if (each.fn.transform) transforms.add(each.fn);
    else if (each.fn.definition.kind === 'explicit') terms.add(each.fn.definition.body);
  }
  return [...transforms];
}

/** The arguments of the model's distributions that have to be whole numbers, and are not plain numbers. */
function wholeNumbersOf(model: Model): NamedDistribution['whole'] {
  const { laws, indices } = model.lowering;
  // `given V = …` makes a random variable constant.
  const constant = (head: Expr | undefined): Name[] =>
    head?.kind === 'symbol' && model.rules.byVariable.has(head.name) ? [head.name] : [];
  const variables = model.statements.flatMap((statement) =>
    statement.kind === 'distribution'
      ? [statement.variable]
      : statement.kind === 'given'
        ? constant(statement.formula.members[0])
        : [],
  );
  return variables
    .flatMap((name) =>
      model
        .instances([symbol(name)])
        .flatMap((scope) => laws.distributionOf(laws.of(indices.memberOf(name, scope), scope))?.whole ?? []),
    )
    .filter(({ term }) => term.kind !== 'number');
}

/** One model, and the numbers that it gives for values of one parameter. */
export class Sweep {
  private readonly calculator: Calculator;
  private readonly atPoints = new Map<string, Sweep>();
  private readonly lowered = new Map<Expr, { term: Term; transforms: Func[] }>();
  private wholeNumbers: NamedDistribution['whole'] | undefined;
  private free: Sweep | undefined;

  constructor(
    private readonly model: Model,
    private readonly demand: Demand,
    private readonly span: Span,
  ) {
    this.calculator = new Calculator(model.budget, demand);
  }

  /**
   * The quantity where `name` is `value`. The model is built once with a symbol for it, unless it decides the
   * shape of the model, as the number of classes does.
   */
  at(quantity: Expr, name: Name, value: Rational): Point {
    if (!this.model.usage.sizes.has(name.stem)) {
      this.free ??= this.varied(name, symbol(AXIS));
      const point = this.free.point(quantity, new Map([[AXIS.stem, value]]));
      if (!('cause' in point && point.cause instanceof NeedsSizes)) return point;
    }
    const fixed = this.atPoints.get(`${value}`) ?? this.varied(name, value);
    this.atPoints.set(`${value}`, fixed);
    return fixed.point(quantity);
  }

  private varied(name: Name, value: Expr | Rational): Sweep {
    return new Sweep(this.model.with([givenValue(name, value, this.span)]), this.demand, this.span);
  }

  /** Whether the parameter has to be a whole number: a size, a count in a distribution, or a value of a count. */
  isWhole(name: Name, quantity: Expr): boolean {
    if (this.model.usage.sizes.has(name.stem)) return true;
    const { model } = (this.free ??= this.varied(name, symbol(AXIS)));
    const axis = model.lower(symbol(AXIS));
    const counts = (term: Term): boolean =>
      term.kind === 'probability' && term.at === axis && term.law.type === 'pgf';
    try {
      return (
        wholeNumbersOf(model).some(({ term }) => term === axis) ||
        closureOf([model.lower(quantity)]).terms.some(counts)
      );
    } catch (error) {
      if (error instanceof NeedsSizes) return true;
      throw error;
    }
  }

  point(quantity: Expr, bindings: ReadonlyMap<string, Rational> = new Map()): Point {
    try {
      let lowered = this.lowered.get(quantity);
      if (!lowered) {
        const term = this.model.lower(quantity);
        this.lowered.set(quantity, (lowered = { term, transforms: transformsIn(term) }));
      }
      const value = (term: Term): Estimate => this.calculator.estimate(term, bindings);
      const refusal = this.brokenRequirement(value) ?? this.improper(lowered.transforms, value);
      if (refusal) return refusal;
      const estimate = value(lowered.term);
      if (
        estimate.sign < 0 &&
        quantity.kind === 'expectation' &&
        quantity.body.kind === 'symbol' &&
        lowered.transforms.length === 0
      ) {
        return gap('unstable: the mean is negative', quantity.span);
      }
      return estimate;
    } catch (error) {
      if (error instanceof Inadmissible)
        return { gap: 'unstable: the transform is not that of a distribution', cause: error };
      if (error instanceof OutOfReach || error instanceof Singular || error instanceof Unsolvable)
        return { gap: error.message, cause: error };
      throw error;
    }
  }

  private brokenRequirement(value: (term: Term) => Estimate): Point | undefined {
    for (const { difference, relation, description, isAssumption, span } of this.model.requirements()) {
      const sign = unlessUnknown(() => value(difference))?.sign;
      if (sign === undefined || satisfies(sign, relation)) continue;
      return isAssumption ? { ...gap(description, span), assumption: description } : gap(description, span);
    }
    const fraction = (this.wholeNumbers ??= wholeNumbersOf(this.model)).find(({ term }) => {
      const estimate = unlessUnknown(() => value(term));
      return estimate && Math.abs(estimate.value - Math.round(estimate.value)) > estimate.error;
    });
    return fraction && gap('a whole number is needed in a distribution', fraction.span);
  }

  /** Where no `assume` says so, an unstable queue shows in a transform that is not 1 at its origin, or in a negative mean. */
  private improper(transforms: readonly Func[], value: (term: Term) => Estimate): Point | undefined {
    const { terms } = this.model.lowering;
    for (const fn of transforms) {
      const { type = 'lst', variables = [] } = fn.transform ?? {};
      const origin = fn.parameters.map(() => terms.number(originOf(type)));
      const total = unlessUnknown(() => value(terms.apply(fn, origin)));
      if (total && Math.abs(total.value - 1) > total.error) {
        return gap(
          `${mention(fn)} is not 1 at its origin: the queue is unstable, or its parameters contradict each other`,
          fn.span,
        );
      }
      const negative = variables.find((_, place) => {
        const slope = unlessUnknown(() =>
          value(
            terms.apply(
              fn,
              origin,
              origin.map((_, k) => (k === place ? 1 : 0)),
            ),
          ),
        );
        return type !== 'mgf' && slope?.sign === (type === 'lst' ? 1 : -1);
      });
      if (negative) return gap(`unstable: the mean of ${mention(negative)} is negative`, fn.span);
    }
    return undefined;
  }
}

function gap(reason: string, span: Span | undefined): Gap {
  return { gap: reason, cause: new Inadmissible(reason, span) };
}

/** A condition on what is not given, or does not exist, is no reason to leave a point out. */
function unlessUnknown(task: () => Estimate): Estimate | undefined {
  try {
    return task();
  } catch (error) {
    if (error instanceof Missing || error instanceof Singular || error instanceof OutOfReach)
      return undefined;
    throw error;
  }
}
