import { DivisionByZero } from '../../algebra/errors.js';
import { OutOfReach } from '../../expr/errors.js';
import { freeKeysOfFunction, keyOfImplicit } from '../../model/dependencies.js';
import { mention } from '../../model/member.js';
import type { Func } from '../../model/term.js';
import { accuracy, Overflow, reach, Unsolved } from '../arithmetic/arithmetic.js';
import { followZero, secantZero, type Zero } from '../methods/fixed-point.js';
import { differentiatedParameter, type Implicit, solveDifferential } from './differential.js';
import type { Machine } from './machine.js';
import type { Slot } from './scope.js';

/** What a function is taken to be at the arguments for which its equation is being solved. */
interface Trial<T> {
  readonly args: readonly T[];
  readonly value: T;
  readonly derivative: T | undefined;
  used: boolean;
}

interface Equation<T> {
  readonly fn: Func;
  readonly definition: Implicit;
  readonly parameters: readonly Slot<T>[];
  readonly own: Slot<T>;
  /** The number of the parameter in which the equation differentiates the function. */
  readonly differential: number | undefined;
  trial: Trial<T> | undefined;
}

/** A call too deep for the stack, to be worked out first. */
class Deferred extends Error {
  constructor(
    readonly key: string,
    readonly resume: () => unknown,
  ) {
    super('deferred');
  }
}

const MAX_DEPTH = 250;
const MAX_DEFERRALS = 2_000;

/**
 * Values of functions that are defined by equations. An equation may tie a function to itself at the same
 * point, as a busy period's does: that is a fixed point, sought from 0. It may tie it to points nearer the
 * origin, as a polling cycle's does: that chain is followed until the transform is 1 to the accuracy wanted.
 */
export class ImplicitFunctions<T> {
  private readonly equations = new Map<Func, Equation<T>>();
  private readonly settled = new Map<string, T>();
  private depth = 0;
  /** log₂ of the steepest |F(x) − 1|/|x| seen on a chain, and of the largest x at which this one was cut. */
  private steepness = -Infinity;
  private cut = -Infinity;
  private threshold = -Infinity;

  constructor(private readonly machine: Machine<T>) {}

  private equationOf(fn: Func, definition: Implicit): Equation<T> {
    let equation = this.equations.get(fn);
    if (!equation) {
      const { scope } = this.machine;
      const parameters = fn.parameters.map(({ key }) => scope.slot(key));
      const own = scope.slot(keyOfImplicit(fn));
      equation = {
        fn,
        definition,
        parameters,
        own,
        differential: differentiatedParameter(fn, definition),
        trial: undefined,
      };
      this.equations.set(fn, equation);
    }
    return equation;
  }

  /** The derivative that the function's differential equation is being probed with, if it is. */
  trialDerivative(fn: Func, args: readonly T[], orders: readonly number[]): T | undefined {
    const { trial, differential } = this.equations.get(fn) ?? {};
    if (trial?.derivative === undefined) return undefined;
    if (args.every((arg, i) => arg === trial.args[i] && orders[i] === (i === differential ? 1 : 0)))
      return trial.derivative;
    throw new OutOfReach(
      `${mention(fn)} cannot be evaluated numerically: its equation is not an ordinary one of the first order`,
      fn.span,
    );
  }

  value(fn: Func, definition: Implicit, args: readonly T[]): T {
    const equation = this.equationOf(fn, definition);
    const { trial } = equation;
    if (trial?.args.every((arg, i) => arg === args[i])) {
      trial.used = true;
      return trial.value;
    }
    if (equation.differential !== undefined) return this.differential(equation, equation.differential, args);
    if (!fn.transform || !definition.update) return this.continued(equation, args);
    return this.depth === 0 ? this.chain(equation, args) : this.link(equation, args);
  }

  /** log₂ of the distance from the function's point, and whether that is more than rounding. */
  private offset({ definition }: Equation<T>, args: readonly T[]): { size: number; apart: boolean } {
    const { machine } = this;
    const { A } = machine;
    let [largest, apart] = [A.zero, false];
    definition.point.forEach((term, i) => {
      const difference = A.sub(args[i] ?? A.zero, machine.compile(term)());
      apart ||= !A.isZero(difference);
      if (i === 0 || A.pivotCost(difference) < A.pivotCost(largest)) largest = difference;
    });
    return { size: apart ? A.size(largest) : reach(A, largest), apart };
  }

  private chain(equation: Equation<T>, args: readonly T[]): T {
    const { A, goal } = this.machine;
    const start = this.offset(equation, args);
    if (!start.apart) return A.widen(A.one, start.size + Math.max(this.steepness, 8));
    for (;;) {
      const assumed = this.steepness === -Infinity ? Math.max(0, -start.size) : this.steepness;
      [this.cut, this.threshold] = [-Infinity, -assumed - goal - 8];
      const value = this.unwound(() => this.solved(equation, args, start.size));
      if (this.cut === -Infinity) return value;
      if (this.steepness > assumed + 2) continue;
      const lost = this.cut + Math.max(this.steepness, assumed) + 1;
      if (lost > -10) throw this.unsolved(equation.fn, args);
      return A.widen(value, lost + (A.size(value) > -goal ? A.size(value) : -goal));
    }
  }

  /** Runs `task`, first working out on their own the calls that lie too deep in it. */
  private unwound(task: () => T): T {
    const pending: Deferred[] = [];
    try {
      for (let count = 0; count < MAX_DEFERRALS; count++) {
        const next = pending.at(-1);
        try {
          if (!next) return task();
          this.settled.set(next.key, next.resume() as T);
          pending.pop();
        } catch (error) {
          if (error instanceof Overflow)
            throw new Unsolved('the iteration of a functional equation diverges');
          if (!(error instanceof Deferred)) throw error;
          pending.push(error);
        }
      }
      throw new Unsolved(
        `a functional equation has not converged after ${(MAX_DEPTH * MAX_DEFERRALS) / 2} steps`,
      );
    } finally {
      if (this.settled.size > 0) this.settled.clear();
    }
  }

  private link(equation: Equation<T>, args: readonly T[]): T {
    const { A, scope } = this.machine;
    const { size, apart } = this.offset(equation, args);
    const earlier = equation.trial?.args;
    if (
      earlier &&
      (!apart || size < this.threshold || earlier.every((arg, i) => A.isZero(A.sub(arg, args[i] ?? arg))))
    ) {
      this.cut = Math.max(this.cut, size);
      return A.one;
    }
    if (size === -Infinity) return A.one;
    if (this.depth < MAX_DEPTH || !earlier) return this.solved(equation, args, size);
    const slots = [...freeKeysOfFunction(equation.fn)].map((key) => scope.slot(key));
    const values = slots.map(({ value }) => value);
    const key = `${equation.fn.id} ${[...args, ...values].map((each) => each && A.key(each)).join(' ')}`;
    const known = this.settled.get(key);
    if (known !== undefined) return known;
    throw new Deferred(key, () => scope.bind(slots, values, () => this.solved(equation, args, size)));
  }

  private solved(equation: Equation<T>, args: readonly T[], offset: number): T {
    const { A, scope } = this.machine;
    this.depth++;
    try {
      const value = scope.bind(equation.parameters, args, () => this.fixedPoint(equation, args));
      if (offset + this.steepness < 0) {
        const fall = A.sub(A.one, value);
        if (accuracy(A, fall) > 4)
          this.steepness = Math.max(this.steepness, Math.min(A.size(fall), 0) - offset);
      }
      return value;
    } finally {
      this.depth--;
    }
  }

  private tried(equation: Equation<T>, trial: Trial<T>, task: () => T): T {
    const outer = equation.trial;
    equation.trial = trial;
    try {
      return this.machine.scope.touch(equation.own, task);
    } finally {
      equation.trial = outer;
    }
  }

  /** The limit of x ← update(x) from 0, hastened by secants. That limit attracts, which tells it from other solutions. */
  private fixedPoint(equation: Equation<T>, args: readonly T[]): T {
    const { machine } = this;
    const { A } = machine;
    const update = machine.compile(equation.definition.update ?? equation.definition.residual);
    const first: Trial<T> = { args, value: A.zero, derivative: undefined, used: false };
    const at = (value: T): T =>
      this.tried(equation, { args, value, derivative: undefined, used: false }, update);
    const real = args.every((arg) => A.im(arg) === 0);
    let zero: Zero<T> | undefined;
    try {
      const image = this.tried(equation, first, update);
      if (!first.used) return image;
      // On the real axis the update is convex, so once it is steeper than x there is no fixed point ahead.
      const admits = real ? (slope: T) => A.re(slope) < 0 : undefined;
      zero = machine.watching(undefined, () =>
        secantZero(machine, (x) => A.sub(at(x), x), A.zero, image, A.centre(image), 3 * A.bits, admits),
      );
    } catch (error) {
      if (!(error instanceof DivisionByZero) || !first.used) throw error;
    }
    if (!zero || A.size(A.add(zero.slope, A.one)) > 0) return this.continued(equation, args);
    if (machine.watcher) at(zero.value);
    return zero.value;
  }

  /** The solution of residual = 0 that is reached along the straight line from the function's point. */
  private continued(equation: Equation<T>, args: readonly T[]): T {
    const { machine } = this;
    const { A, scope } = machine;
    const { fn, definition } = equation;
    const point = definition.point.map((term) => machine.compile(term)());
    const start = fn.transform
      ? A.one
      : machine.expand(
          fn,
          point,
          point.map(() => 0),
        );
    if (this.offset(equation, args).size === -Infinity) return start;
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

  private differential(equation: Equation<T>, position: number, args: readonly T[]): T {
    const { machine } = this;
    const { fn, definition } = equation;
    if (equation.trial) {
      throw new OutOfReach(
        `the differential equation of ${mention(fn)} ties it to other points, which cannot be evaluated numerically`,
        fn.span,
      );
    }
    const residual = machine.compile(definition.residual);
    return solveDifferential(machine, fn, definition, position, args, (here, use) =>
      machine.scope.bind(equation.parameters, here, () =>
        use((value, derivative) =>
          this.tried(equation, { args: here, value, derivative, used: false }, residual),
        ),
      ),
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
