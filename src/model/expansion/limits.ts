import { DivisionByZero } from '../../algebra/errors.js';
import { Rational } from '../../algebra/rational.js';
import { OutOfReach } from '../../expr/errors.js';
import { Nonlinear, Pole } from '../../series/errors.js';
import type { Linear } from '../../series/unknowns.js';
import { NeedsNumbers, NeedsSizes, Senseless, Singular } from '../errors.js';
import { originOf } from '../origin.js';
import type { Approach, Cut, Func, SymbolTerm, Term } from '../term.js';
import { Continuity } from './continuity.js';
import { MAX_RAMIFICATION, Ramified } from './elementary.js';
import type { Expansion } from './expansion.js';
import { signNear } from './near.js';
import type { Frame } from './values.js';

type Side = Cut['side'];

/** The limit of `body` as `variable` tends to `point`. Nothing in `frame` varies. */
export interface Problem<T> {
  readonly fn: Func;
  readonly approach: Approach;
  readonly body: Term;
  readonly variable: SymbolTerm;
  readonly point: T;
  readonly frame: Frame<T>;
}

/** Whether an error only says that one method has failed. */
function isSetback(error: unknown): boolean {
  return [OutOfReach, Senseless, Pole, DivisionByZero].some(
    (kind) => error instanceof kind && !(error instanceof NeedsSizes),
  );
}

/** A 0/0 or a pole on the way to a limit is the method's failure, and no fault of the formula. */
export function notFound(error: unknown, fn: Func): unknown {
  return isSetback(error) && !(error instanceof OutOfReach)
    ? new OutOfReach('this limit is not that of a power series', fn.span)
    : error;
}

/** Limits in one variable: from the formula that holds near the point, else from a series on each side of it. */
export class Limits<T> {
  constructor(private readonly expansion: Expansion<T>) {}

  /** `seen` holds the edges that have been checked. */
  of(problem: Problem<T>, seen = new Set<string>()): Linear<T> {
    const value = this.inside(problem);
    const known = this.expansion.values.field.known(value);
    if (known !== undefined) this.checkEdges(problem, known, seen);
    return value;
  }

  private inside(problem: Problem<T>): Linear<T> {
    const { field } = this.expansion.values;
    const { fn, body, variable, frame } = problem;
    const side = this.sideOf(problem);
    const found = this.byFormula(problem, side);
    if (found !== undefined) return found;
    const continuity = new Continuity(body, [variable.key]);
    const onSide = (each: Side): Linear<T> => {
      const own = side ? undefined : this.byFormula(problem, each, true);
      if (own !== undefined) return own;
      if (continuity.isImproper)
        throw new OutOfReach('this limit cannot be taken under the integral or sum', fn.span);
      return this.bySeries(problem, each, 1);
    };
    let sides: Linear<T>[];
    try {
      sides = (side ? [side] : (['before', 'after'] as const)).map(onSide);
    } catch (error) {
      if (error instanceof Unbounded || !isSetback(error)) throw error;
      const value = continuity.isContinuous
        ? unlessSetback(() => this.valueAt(problem, problem.point, frame))
        : undefined;
      if (value === undefined) throw notFound(error, fn);
      return value;
    }
    const [first = field.zero, second = first] = sides;
    if (field.isZero(field.sub(first, second))) return first;
    throw new OutOfReach(
      'the limits from below and from above are not known to agree: name a side, as in 0^+',
      fn.span,
    );
  }

  /** The side that is stated, else the one on which a transform converges, else the one that is admissible. */
  private sideOf({ approach: { side, transform }, variable, point }: Problem<T>): Side | undefined {
    const { domain } = this.expansion;
    if (side) return side;
    if (transform && domain.asRational(point)?.equals(Rational.of(originOf(transform))))
      return transform === 'lst' ? 'after' : 'before';
    return domain.limits?.sideOf(variable, point);
  }

  private valueAt({ body, variable }: Problem<T>, at: T, frame: Frame<T>): T {
    const { values } = this.expansion;
    return values.origin(
      this.expansion.evaluate(body, values.bind(frame, [[variable.key, values.point(at)]])),
    );
  }

  /** A formula that means nothing near the point has no limit, unless that is on only one of two sides. */
  private byFormula(problem: Problem<T>, side: Side | undefined, isOneOfTwo = false): T | undefined {
    const { variable, point, frame } = problem;
    let isDefined = false;
    try {
      return this.expansion.domain.limits?.at([variable], [point], side, ([near = point]) => {
        const value = this.valueAt(problem, near, frame);
        isDefined = true;
        return value;
      });
    } catch (error) {
      if (error instanceof Singular && isDefined) throw new Unbounded(problem.fn);
      if (error instanceof Senseless && !isOneOfTwo) throw error;
      if (isSetback(error) || error instanceof Nonlinear) return undefined;
      throw error;
    }
  }

  /** With x = x₀ ± t^degree, for a positive t. */
  private bySeries(problem: Problem<T>, side: Side, degree: number): Linear<T> {
    const { values } = this.expansion;
    const { oriented: ring } = values;
    const { fn, body, variable, point, frame } = problem;
    const step = ring.power(ring.variable(0), degree);
    const x = values.of(ring, ring.add([ring.constant(point), side === 'before' ? ring.neg(step) : step]));
    try {
      const series = values.in(
        ring,
        this.expansion.evaluate(body, values.bind(frame, [[variable.key, x]], ring)),
      );
      // A pole whose coefficient has no known sign may not be there at all.
      if (ring.principalPart(series).length > 0 && signNear(values, series)) throw new Unbounded(fn);
      return ring.atOrigin(series);
    } catch (error) {
      if (!(error instanceof Ramified) || error.degree === 1 || degree * error.degree > MAX_RAMIFICATION)
        throw error;
      return this.bySeries(problem, side, degree * error.degree);
    }
  }

  /** A leading coefficient may vanish where an assumption such as x ≥ 0 is tight, so the limit is taken there too. */
  private checkEdges(problem: Problem<T>, value: T, seen: Set<string>): void {
    const { values, domain } = this.expansion;
    const { fn, body, variable, point, frame } = problem;
    const bound = new Map([...frame.symbols].map(([key, each]) => [key, values.origin(each)]));
    for (const edge of domain.limits?.edges(body, variable, point, bound) ?? []) {
      const key = values.keyOf([...edge.bindings.values()]);
      if (seen.has(key)) continue;
      seen.add(key);
      const there = values.bind(
        frame,
        [...edge.bindings].map(([key, each]) => [key, values.point(each)] as const),
      );
      let agrees: boolean;
      try {
        const own = this.of({ ...problem, point: edge.move(point), frame: there }, seen);
        agrees = values.field.isZero(values.field.sub(own, edge.move(value)));
      } catch (error) {
        if (!isSetback(error)) throw error;
        // Where the formula itself means nothing, the claim is not made.
        agrees = error instanceof Senseless && !(error instanceof Unbounded);
      }
      if (!agrees)
        throw new NeedsNumbers(`this limit may be another where ${edge.name} is at its bound`, fn.span);
    }
  }
}

class Unbounded extends Singular {
  constructor(fn: Func) {
    super('this limit is not finite', fn.span);
  }
}

export function unlessSetback<R>(task: () => R): R | undefined {
  try {
    return task();
  } catch (error) {
    if (isSetback(error)) return undefined;
    throw error;
  }
}
