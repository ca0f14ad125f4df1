import type { Budget } from '../../algebra/budget.js';
import { DivisionByZero } from '../../algebra/errors.js';
import { OutOfReach } from '../../expr/errors.js';
import type { Relation } from '../../expr/tree.js';
import { quotientInArguments } from '../../series/chain.js';
import { Nonlinear } from '../../series/errors.js';
import { freeKeys, keyOfImplicit } from '../dependencies.js';
import type { Context, Domain } from '../domain.js';
import { NeedsNumbers, Senseless, Singular } from '../errors.js';
import { Integrals } from '../integrals/series.js';
import type { Term, TermOf } from '../term.js';
import { Applications } from './applications.js';
import { Elementary } from './elementary.js';
import { ImplicitFunctions } from './implicit.js';
import { signNear } from './near.js';
import { UnknownConstants } from './unknown-constants.js';
import { Values, type Frame, type Value } from './values.js';

export function satisfies(sign: -1 | 0 | 1, relation: Relation): boolean {
  return relation === '!=' ? sign !== 0 : relation.includes(sign < 0 ? '<' : sign > 0 ? '>' : '=');
}

/**
 * Evaluates terms over a domain of constants. Derivatives, limits and moments are all coefficients of lazy
 * power series, so nothing is ever differentiated symbolically.
 */
export class Expansion<T> {
  readonly values: Values<T>;
  readonly applications = new Applications(this);
  readonly implicit = new ImplicitFunctions(this);
  readonly elementary = new Elementary(this);
  private readonly integrals = new Integrals(this);
  private readonly unknowns = new UnknownConstants(this);
  private readonly memo = new Map<string, Value<T> | Singular>();

  constructor(
    readonly domain: Domain<T>,
    readonly budget: Budget,
  ) {
    this.values = new Values(domain, budget);
  }

  /** The value of `term`, with `bindings` for some of its symbols, by key. */
  valueOf(term: Term, bindings: ReadonlyMap<string, T> = new Map()): T {
    const { values } = this;
    try {
      const frame = values.bind(
        values.top,
        [...bindings].map(([key, value]) => [key, values.point(value)] as const),
      );
      this.unknowns.fix(term, frame);
      return values.origin(this.evaluate(term, frame));
    } catch (error) {
      if (error instanceof Nonlinear)
        throw new OutOfReach('the unknowns do not enter this linearly', term.span);
      throw error;
    }
  }

  evaluate(term: Term, frame: Frame<T>): Value<T> {
    const free = freeKeys(term);
    const key = term.id + this.values.keyIn(frame, free);
    let value = this.memo.get(key);
    if (!value) {
      try {
        value = this.compute(term, frame, free);
      } catch (error) {
        // A 0/0 is tried again as a limit by each function round it, so the failure is worth remembering.
        if (error instanceof Singular) value = error;
        else if (error instanceof DivisionByZero) value = new Singular('this divides by zero', term.span);
        else throw error;
      }
      this.memo.set(key, value);
    }
    if (value instanceof Singular) throw value;
    return value;
  }

  /** The constants of `frame`, for a domain to evaluate terms with. */
  context(frame: Frame<T>): Context<T> {
    const { values } = this;
    const fixed = [...frame.symbols].map(
      ([key, value]) => [key, values.varies(value) ? values.point(values.origin(value)) : value] as const,
    );
    const still = values.bind(frame, fixed, values.top.ring);
    return {
      get bindings() {
        return new Map(fixed.map(([key, value]) => [key, values.origin(value)]));
      },
      supposing: (fn, value) => {
        const about = (point: readonly T[]) => values.ring(point.length).constant(value);
        return this.context({
          ...still,
          trials: new Map(still.trials).set(keyOfImplicit(fn), { id: values.nextId(), extras: [], about }),
        });
      },
      valueOf: (term, more = new Map()) =>
        values.origin(
          this.evaluate(
            term,
            values.bind(
              still,
              [...more].map(([key, value]) => [key, values.point(value)] as const),
            ),
          ),
        ),
    };
  }

  private compute(term: Term, frame: Frame<T>, free: ReadonlySet<string>): Value<T> {
    const { values, domain } = this;
    this.budget.spend(10);
    const varies = values.varying(frame, free).length > 0;
    const ring = varies ? frame.ring : values.top.ring;
    if (
      !varies &&
      domain.shortcut &&
      term.kind !== 'symbol' &&
      ![...frame.trials.keys()].some((key) => free.has(key))
    ) {
      const value = domain.shortcut(term, this.context(values.bind(frame, [], values.top.ring)));
      if (value !== undefined) return values.constant(value);
    }
    const series = (operand: Term) => values.in(ring, this.evaluate(operand, frame));
    switch (term.kind) {
      case 'number':
        return values.constant(domain.field.fromRational(term.value));
      case 'infinity':
        throw new OutOfReach('infinity can only be a limit of an integral', term.span);
      case 'symbol':
        return frame.symbols.get(term.key) ?? values.constant(domain.parameter(term));
      case 'add':
        return values.of(ring, ring.add(term.operands.map(series)));
      case 'mul': {
        // Constants first, so that they are multiplied together and not into every coefficient.
        const factors = term.operands
          .map(series)
          .sort((a, b) => +(a.constant === undefined) - +(b.constant === undefined));
        const scale = factors
          .filter(({ constant }) => constant !== undefined)
          .reduce((a, b) => ring.mul(a, b), ring.one);
        const rest = factors
          .filter(({ constant }) => constant === undefined)
          .reduce((a, b) => ring.mul(a, b), ring.one);
        return values.of(ring, ring.mul(scale, rest));
      }
      case 'div': {
        const [a, b] = [series(term.numerator), series(term.denominator)];
        // While an equation is being solved, no coefficient may be read before its turn.
        const mayRead = ring.dimension === 1 && frame.trials.size === 0;
        return values.of(ring, (mayRead ? quotientInArguments(ring, a, b) : undefined) ?? ring.div(a, b));
      }
      case 'pow':
        return this.elementary.power(
          this.evaluate(term.base, frame),
          this.evaluate(term.exponent, frame),
          term.span,
        );
      case 'builtin':
        return this.elementary.builtin(
          term.fn,
          term.args.map((arg) => this.evaluate(arg, frame)),
          term.span,
        );
      case 'apply':
        return this.applications.apply(term, frame);
      case 'sum':
        return values.of(
          ring,
          ring.map(series(term.body), (each) => values.field.map(each, (part) => domain.sum(term, part))),
        );
      case 'integral':
        return this.integrals.integral(term, frame);
      case 'probability':
        return this.integrals.probability(term, frame);
      case 'quantile':
      case 'decay':
        if (varies) throw new OutOfReach(`derivatives of a ${term.kind} are not taken`, term.span);
        return values.constant(domain.query(term, this.context(frame)));
      case 'cases':
        return this.evaluate(this.branchOf(term, frame), frame);
      case 'unknown':
        return this.unknowns.valueOf(term, frame);
    }
  }

  private branchOf({ branches, span }: TermOf<'cases'>, frame: Frame<T>): Term {
    const { values, domain } = this;
    const branch = branches.find(({ when }) =>
      when.every(({ difference, relation }) => {
        const value = this.evaluate(difference, frame);
        const sign =
          value.ring === values.oriented ? signNear(values, value.series) : domain.sign(values.origin(value));
        if (sign === undefined)
          throw new NeedsNumbers('which of these cases applies depends on the parameters', span);
        if (sign === 0 && values.varies(value))
          throw new OutOfReach('no series is taken at the border between two cases', span);
        return satisfies(sign, relation);
      }),
    );
    if (!branch) throw new Senseless('none of these cases applies', span);
    return branch.value;
  }
}
