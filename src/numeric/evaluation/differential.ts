import { OutOfReach } from '../../expr/errors.js';
import { closureOf, freeKeysOfFunction, keyOfImplicit } from '../../model/dependencies.js';
import { mention } from '../../model/member.js';
import type { Definition, Func } from '../../model/term.js';
import { accuracy, Exhausted, Unsolved } from '../arithmetic/arithmetic.js';
import { collocate, type LinearEquation } from '../methods/collocation.js';
import { Continuation } from '../methods/continuation.js';
import { secantZero } from '../methods/fixed-point.js';
import type { Machine } from './machine.js';

/** The coefficients are compared at a distance from the point of 2 to minus this share of the precision. */
const NEARNESS = 0.38;

export type Implicit = Extract<Definition, { kind: 'implicit' }>;

/** Runs `use` on the residual at some arguments, as a function of the value and the derivative there. */
type Probe<T> = <R>(args: readonly T[], use: (residual: (value: T, derivative: T) => T) => R) => R;

/**
 * How an equation behaves at the function's point. At a `singular` one the derivative's coefficient vanishes
 * faster than the function's. At a `removable` one it vanishes too, but by a factor that both share.
 */
type PointKind = 'ordinary' | 'removable' | 'singular';

/** The number of the parameter by which the equation of `fn` differentiates it, if it does. */
export function differentiatedParameter(fn: Func, { residual }: Implicit): number | undefined {
  for (const term of closureOf([residual]).terms) {
    if (term.kind !== 'apply' || term.args.every(({ kind }) => kind === 'number')) continue;
    const variable = term.fn.parameters[term.orders.findIndex((order) => order > 0)];
    if (!variable || !freeKeysOfFunction(term.fn).has(keyOfImplicit(fn))) continue;
    return Math.max(
      0,
      fn.parameters.findIndex(({ key }) => key === variable.key),
    );
  }
  return undefined;
}

/**
 * A linear equation of the first order in the parameter number `position`. Where it is singular at the
 * function's point, the solution is the one that is analytic at that zero of the derivative's coefficient, which
 * moves with the other parameters. Elsewhere it starts from its value at the point.
 */
export class DifferentialEquation<T> {
  private readonly kind: () => PointKind;
  private readonly continuation: () => Continuation<T>;

  constructor(
    private readonly machine: Machine<T>,
    private readonly fn: Func,
    private readonly point: () => readonly T[],
    readonly position: number,
    private readonly probe: Probe<T>,
  ) {
    this.kind = machine.remembered(freeKeysOfFunction(fn), () =>
      machine.watching(undefined, () => this.examine()),
    );
    this.continuation = machine.remembered(freeKeysOfFunction(fn), () => {
      const at = point();
      const equation = (z: T): LinearEquation<T> => this.coefficientsAt(at.with(position, z));
      return new Continuation(machine, equation, at[position] ?? machine.A.zero, this.start());
    });
  }

  private atPoint(): T {
    const point = this.point();
    return this.machine.expand(
      this.fn,
      point,
      point.map(() => 0),
    );
  }

  private start(): T | undefined {
    return this.kind() === 'singular' ? undefined : this.atPoint();
  }

  refusal(why: string): OutOfReach {
    return new OutOfReach(
      `${mention(this.fn)} cannot be evaluated numerically: its differential equation ${why}`,
      this.fn.span,
    );
  }

  private coefficientsAt(args: readonly T[]): LinearEquation<T> {
    const { A } = this.machine;
    return this.probe(args, (residual) => {
      const constant = residual(A.zero, A.zero);
      // Large trial values keep the constant's rounding error out of the other two.
      const by = Math.max(0, Math.ceil(A.size(constant))) + 8;
      const [large, share] = [A.shift(A.one, by), (sum: T): T => A.shift(A.sub(sum, constant), -by)];
      return { constant, value: share(residual(large, A.zero)), derivative: share(residual(A.zero, large)) };
    });
  }

  /** Transforms are defined to the right of s = 0 and to the left of z = 1. */
  private inward(from: T, by: number): T {
    const { A } = this.machine;
    return A.add(from, A.of(A.isZero(from) ? by : -by));
  }

  /** Checks that the equation is linear, and tells what kind of point the function's is. */
  private examine(): PointKind {
    const { A } = this.machine;
    const near = (by: number): T[] =>
      this.point().map((from, i) => this.inward(from, i === this.position ? by : by / 3));
    const { constant, value, derivative } = this.coefficientsAt(near(2 ** -6));
    const predicted = A.add(constant, A.dot([value, derivative], [A.of(3), A.of(5)]));
    if (
      !A.isZero(
        A.sub(
          this.probe(near(2 ** -6), (residual) => residual(A.of(3), A.of(5))),
          predicted,
        ),
      )
    )
      throw this.refusal('is not linear');
    const falls = (measure: (equation: LinearEquation<T>) => number): boolean => {
      const [far = 0, close = 0] = [4, 0].map((back) =>
        measure(this.coefficientsAt(near(2 ** (back - Math.round(A.bits * NEARNESS))))),
      );
      return close < far - 2;
    };
    const sizeOf = (coefficient: T): number => {
      if (accuracy(A, coefficient) > 2) return A.size(coefficient);
      throw new Exhausted(A.bits);
    };
    if (!falls((equation) => sizeOf(equation.derivative))) return 'ordinary';
    if (A.isZero(value)) return 'removable';
    const ratio = (equation: LinearEquation<T>): number =>
      sizeOf(equation.derivative) - sizeOf(equation.value);
    return falls(ratio) ? 'singular' : 'removable';
  }

  valueAt(args: readonly T[]): T {
    const { machine, position, fn } = this;
    const { A } = machine;
    const point = this.point();
    const [origin = A.zero, target = A.zero] = [point[position], args[position]];
    const equation = (z: T): LinearEquation<T> => this.coefficientsAt(args.with(position, z));
    if (args.every((arg, i) => i === position || A.isZero(A.sub(arg, point[i] ?? arg)))) {
      if (A.isZero(A.sub(target, origin))) return this.atPoint();
      if (!machine.watcher?.guard || A.im(target) !== 0)
        return collocate(machine, equation, origin, target, this.start());
      // A singularity is being sought, and the solution may have one wherever this coefficient vanishes.
      machine.watcher.guard(this, equation(target).derivative);
      return machine.watching(undefined, () => this.continuation().valueAt(target));
    }
    if (this.kind() === 'ordinary') throw this.refusal('has no starting value there');
    const leading = (z: T): T => equation(z).derivative;
    let direction = 0;
    const keepsDirection = (slope: T): boolean => (direction ||= A.sign(slope)) === A.sign(slope);
    const admits = args.every((arg) => A.im(arg) === 0) ? keepsDirection : undefined;
    const x = this.inward(origin, 0.9375);
    const zero = machine.watching(undefined, () =>
      secantZero(machine, leading, { x, y: leading(x) }, this.inward(origin, 0.875), { admits }),
    );
    if (!zero)
      throw new Unsolved(`the singular point of the equation of ${mention(fn)} was not found`, fn.span);
    // Where the common factor moves with the other parameters, analyticity singles out no solution.
    if (this.kind() === 'removable' && A.isZero(equation(zero.value).value))
      throw this.refusal('has no starting value there');
    if (machine.watcher) equation(zero.value);
    return collocate(machine, equation, zero.value, target, undefined);
  }
}
