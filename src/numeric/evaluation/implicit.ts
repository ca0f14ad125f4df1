import { DivisionByZero } from '../../algebra/errors.js';
import { OutOfReach } from '../../expr/errors.js';
import { freeKeysOfFunction, keyOfImplicit } from '../../model/dependencies.js';
import { mention } from '../../model/member.js';
import type { Func } from '../../model/term.js';
import { ifDefined, Unsolved } from '../arithmetic/arithmetic.js';
import { followZero, secantZero, type Zero } from '../methods/fixed-point.js';
import { Anchors } from './anchors.js';
import { Chains } from './chains.js';
import { DifferentialEquation, differentiatedParameter, type Implicit } from './differential.js';
import type { Machine } from './machine.js';
import type { Slot } from './scope.js';

/** What a function is taken to be at the arguments for which its equation is being solved. */
interface Trial<T> {
  readonly args: readonly T[];
  readonly value: T;
  readonly derivative: T | undefined;
  used: boolean;
  /** The trial that this one is part of. */
  outer?: Trial<T> | undefined;
}

interface Equation<T> {
  readonly fn: Func;
  readonly definition: Implicit;
  readonly parameters: readonly Slot<T>[];
  readonly own: Slot<T>;
  differential: DifferentialEquation<T> | undefined;
  readonly point: readonly (() => T)[];
  readonly update: () => T;
  /** Present where the equation calls the function at constant points. */
  readonly anchors: Anchors<T> | undefined;
  trial: Trial<T> | undefined;
  last: { readonly offset: T; readonly zero: Zero<T> } | undefined;
}

function trialsFrom<T>(innermost: Trial<T> | undefined): Trial<T>[] {
  const trials: Trial<T>[] = [];
  for (let trial = innermost; trial; trial = trial.outer) trials.push(trial);
  return trials;
}

/**
 * Values of functions that are defined by equations. An equation may tie a function to itself at the same
 * point, as a busy period's does; to points nearer the origin, as a polling cycle's does; or to its derivative.
 */
export class ImplicitFunctions<T> {
  private readonly equations = new Map<Func, Equation<T>>();
  private readonly chains: Chains<T>;

  constructor(private readonly machine: Machine<T>) {
    this.chains = new Chains(machine);
  }

  private equationOf(fn: Func, definition: Implicit): Equation<T> {
    const known = this.equations.get(fn);
    if (known) return known;
    const { machine } = this;
    const { scope } = machine;
    const point = definition.point.map((term) => machine.compile(term));
    const equation: Equation<T> = {
      fn,
      definition,
      parameters: fn.parameters.map(({ key }) => scope.slot(key)),
      own: scope.slot(keyOfImplicit(fn)),
      point,
      update: machine.compile(definition.update ?? definition.residual),
      anchors: Anchors.of(machine, fn, definition.residual),
      differential: undefined,
      trial: undefined,
      last: undefined,
    };
    const position = differentiatedParameter(fn, definition);
    if (position !== undefined) {
      const residual = machine.compile(definition.residual);
      equation.differential = new DifferentialEquation(
        machine,
        fn,
        () => point.map((coordinate) => coordinate()),
        position,
        (args, use) =>
          scope.bind(equation.parameters, args, () =>
            use((value, derivative) =>
              this.tried(equation, { args, value, derivative, used: false }, residual),
            ),
          ),
      );
    }
    this.equations.set(fn, equation);
    return equation;
  }

  /** The derivative that the function's differential equation is being probed with, if it is. */
  trialDerivative(fn: Func, args: readonly T[], orders: readonly number[]): T | undefined {
    const { trial, differential } = this.equations.get(fn) ?? {};
    if (trial?.derivative === undefined || !differential) return undefined;
    if (args.every((arg, i) => arg === trial.args[i] && orders[i] === (i === differential.position ? 1 : 0)))
      return trial.derivative;
    throw differential.refusal('is not an ordinary one of the first order');
  }

  value(fn: Func, definition: Implicit, args: readonly T[]): T {
    const equation = this.equationOf(fn, definition);
    const { trial } = equation;
    const isHere = (other: { readonly args: readonly T[] }): boolean =>
      other.args.every((arg, i) => arg === args[i]);
    for (let open = trial; open; open = equation.anchors && open.outer) {
      if (!isHere(open)) continue;
      open.used = true;

      return open.value;
    }
    const known = equation.anchors?.valueAt(args);
    if (known !== undefined) return known;
    if (equation.differential && trial) throw equation.differential.refusal('ties it to other points');
    if (equation.differential) return equation.differential.valueAt(args);
    if (!fn.transform || !definition.update) return this.continued(equation, args);
    const { A, scope } = this.machine;
    const offsets = args.map((arg, i) => A.sub(arg, equation.point[i]?.() ?? arg));
    const solve = (): T =>
      scope.bind(equation.parameters, args, () => this.fixedPoint(equation, args, offsets));
    if (!equation.anchors) return this.chains.value({ fn, args, offsets, outer: trial?.args, solve });
    const supposed = (): T[] => trialsFrom(trial).flatMap(({ value, used }) => (used ? [value] : []));
    const resumed = (): T =>
      trial && equation.trial !== trial ? this.tried(equation, trial, solve) : solve();
    return this.chains.value({ fn, args, offsets, outer: trial?.args, solve: resumed, supposed });
  }

  private tried(equation: Equation<T>, trial: Trial<T>, task: () => T): T {
    const outer = equation.trial;
    if (!('outer' in trial)) trial.outer = outer;
    equation.trial = trial;
    try {
      return this.machine.scope.touch(equation.own, task);
    } finally {
      equation.trial = outer;
    }
  }

  /** The limit of x ← update(x) from 0, hastened by secants. That limit attracts, which tells it from other solutions. */
  private fixedPoint(equation: Equation<T>, args: readonly T[], offsets: readonly T[]): T {
    const { machine } = this;
    const { A } = machine;
    const at = (value: T): T =>
      this.tried(equation, { args, value, derivative: undefined, used: true }, equation.update);
    const gap = (x: T): T => A.sub(at(x), x);
    const attracts = (zero: Zero<T> | undefined): zero is Zero<T> =>
      zero !== undefined && A.size(A.add(zero.slope, A.one)) <= 0;
    const [offset = A.zero] = offsets;
    let zero =
      !equation.anchors && equation.last
        ? machine.watching(undefined, () => ifDefined(() => this.nearLast(equation, offset, gap)))
        : undefined;
    if (!attracts(zero)) {
      const first: Trial<T> = { args, value: A.zero, derivative: undefined, used: false };
      try {
        const image = this.tried(equation, first, equation.update);
        if (!first.used) return image;
        if (equation.anchors?.has(args)) return this.anchored(equation, args, gap, image);
        // On the real axis the update is convex, so once it is steeper than x there is no fixed point ahead.
        const admits = args.every((arg) => A.im(arg) === 0) ? (slope: T) => A.re(slope) < 0 : undefined;
        zero = machine.watching(undefined, () =>
          secantZero(machine, gap, { x: A.zero, y: image }, A.centre(image), { admits }),
        );
      } catch (error) {
        if (!(error instanceof DivisionByZero) || !first.used) throw error;
      }
    }
    if (!attracts(zero)) return this.continued(equation, args);
    if (args.length === 1) equation.last = { offset, zero };
    if (machine.watcher) at(zero.value);
    return zero.value;
  }

  /** The value at a constant point that the equation itself refers to, where it need not attract. */
  private anchored(equation: Equation<T>, args: readonly T[], gap: (x: T) => T, image: T): T {
    const { machine } = this;
    const { A, goal } = machine;
    const zero = secantZero(machine, gap, { x: A.zero, y: image }, A.centre(image), {});
    if (!zero) throw this.unsolved(equation.fn, args);
    const value = A.widen(zero.value, -goal - 4 - Math.min(0, A.size(zero.slope)));
    if (!trialsFrom(equation.trial).some(({ used }) => used)) equation.anchors?.record(args, value);
    return value;
  }

  /** Near the origin 1 − F is nearly proportional to the argument, so the last solution gives a good start. */
  private nearLast({ last }: Equation<T>, offset: T, gap: (x: T) => T): Zero<T> | undefined {
    const { A } = this.machine;
    if (!last) return undefined;
    const lastFall = A.sub(A.one, last.zero.value);
    const fall = A.div(A.mul(lastFall, offset), last.offset);
    if (A.pivotCost(fall) < 4 || A.pivotCost(lastFall) < 4) return undefined;
    // A real argument must give a real value, whatever the last one was.
    const kept = (x: T): T => A.centre(A.im(offset) === 0 ? A.real(x) : x);
    const [x, slope] = [kept(A.sub(A.one, fall)), kept(last.zero.slope)];
    const y = gap(x);
    return secantZero(this.machine, gap, { x, y }, A.centre(A.sub(x, A.div(y, slope))), { slope, steps: 8 });
  }

  /** The solution of residual = 0 that is reached along the straight line from the function's point. */
  private continued(equation: Equation<T>, args: readonly T[]): T {
    const { machine } = this;
    const { A, scope } = machine;
    const { fn, definition } = equation;
    const keys = freeKeysOfFunction(fn);
    const isInner = [...this.equations.values()].some(
      (other) => other !== equation && other.trial && keys.has(keyOfImplicit(other.fn)),
    );
    if (isInner) return this.eliminated(equation, args);
    const point = equation.point.map((coordinate) => coordinate());
    const start = fn.transform
      ? A.one
      : machine.expand(
          fn,
          point,
          point.map(() => 0),
        );
    if (args.every((arg, i) => A.isZero(A.sub(arg, point[i] ?? arg)))) return start;
    const residual = machine.compile(definition.residual);
    const along = (u: number, value: T): T => {
      const here =
        u === 1 ? args : point.map((from, i) => A.add(from, A.mul(A.of(u), A.sub(args[i] ?? from, from))));
      const trial = { args: here, value, derivative: undefined, used: false };
      return scope.bind(equation.parameters, here, () => this.tried(equation, trial, residual));
    };
    if (equation.trial) {
      throw new OutOfReach(
        `${mention(fn)} can only be evaluated if its equation is written as ${mention(fn)}(...) = ...`,
        fn.span,
      );
    }
    const zero = machine.watching(undefined, () => followZero(machine, along, start));
    if (!zero) throw this.unsolved(fn, args);
    if (machine.watcher) along(1, zero.value);
    return zero.value;
  }

  /** One function of a system in terms of those that are being tried, for which its equation must be linear in it. */
  private eliminated(equation: Equation<T>, args: readonly T[]): T {
    const { A, scope } = this.machine;
    const { fn, definition } = equation;
    const residual = this.machine.compile(definition.residual);
    const at = (value: T): T =>
      scope.bind(equation.parameters, args, () =>
        this.tried(equation, { args, value, derivative: undefined, used: false }, residual),
      );
    if (!equation.trial) {
      const [constant, shifted] = [at(A.zero), at(A.one)];
      const slope = A.sub(shifted, constant);
      if (A.isZero(A.sub(at(A.of(2)), A.add(shifted, slope)))) return A.neg(A.div(constant, slope));
    }
    throw new OutOfReach(
      `${mention(fn)} can only be evaluated if its equation is written as ${mention(fn)}(...) = ...`,
      fn.span,
    );
  }

  private unsolved(fn: Func, args: readonly T[]): Unsolved {
    const { A } = this.machine;
    const shown = args.map((arg) => [A.re(arg), A.im(arg)].map((x) => Number(x.toPrecision(4))));
    const place = shown.map(([re, im]) => (im ? `${re}${im < 0 ? '' : '+'}${im}i` : `${re}`)).join(', ');
    return new Unsolved(
      `the equation of ${mention(fn)} has no solution at (${place}) that its iteration reaches; is the queue stable?`,
      fn.span,
    );
  }
}
