import { OutOfReach } from '../../expr/errors.js';
import { closureOf, freeKeysOfFunction, keyOfImplicit } from '../../model/dependencies.js';
import { mention } from '../../model/member.js';
import type { Definition, Func } from '../../model/term.js';
import { Unsolved } from '../arithmetic/arithmetic.js';
import { collocate, type LinearEquation } from '../methods/collocation.js';
import { secantZero } from '../methods/fixed-point.js';
import type { Machine } from './machine.js';

export type Implicit = Extract<Definition, { kind: 'implicit' }>;

/** Runs `use` on the residual at some arguments, as a function of the value and the derivative there. */
export type Probe<T> = <R>(args: readonly T[], use: (residual: (value: T, derivative: T) => T) => R) => R;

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
 * The value at `args` of the solution of a linear equation of the first order in one parameter. Where the
 * derivative's coefficient vanishes at the function's point, the solution is the one that is analytic at that
 * zero, which moves with the other parameters. Elsewhere it starts from 1 at a transform's origin.
 */
export function solveDifferential<T>(
  machine: Machine<T>,
  fn: Func,
  definition: Implicit,
  position: number,
  args: readonly T[],
  probe: Probe<T>,
): T {
  const { A } = machine;
  const refuse = (why: string): OutOfReach =>
    new OutOfReach(`${mention(fn)} cannot be evaluated numerically: ${why}`, fn.span);
  const point = definition.point.map((term) => machine.compile(term)());
  const [origin = A.zero, target = A.zero] = [point[position], args[position]];
  const coefficientsAt = (here: readonly T[]): LinearEquation<T> =>
    probe(here, (residual) => {
      const constant = residual(A.zero, A.zero);
      return {
        constant,
        value: A.sub(residual(A.one, A.zero), constant),
        derivative: A.sub(residual(A.zero, A.one), constant),
      };
    });
  const equation = (z: T): LinearEquation<T> => coefficientsAt(args.with(position, z));
  // Transforms are defined to the right of s = 0 and to the left of z = 1.
  const inward = (from: T, by: number): T => A.add(from, A.of(A.isZero(from) ? by : -by));
  const singular = machine.watching(undefined, () => {
    const near = point.map((from) => inward(from, 2 ** -6));
    const { constant, value, derivative } = coefficientsAt(near);
    const linear = A.add(constant, A.add(A.mul(value, A.of(3)), A.mul(derivative, A.of(5))));
    if (
      !A.isZero(
        A.sub(
          probe(near, (residual) => residual(A.of(3), A.of(5))),
          linear,
        ),
      )
    )
      throw refuse('its differential equation is not linear');
    const leading = (by: number): number =>
      A.size(coefficientsAt(point.map((from, i) => inward(from, i === position ? by : by / 3))).derivative);
    return leading(2 ** -16) < leading(2 ** -12) - 2;
  });
  const othersAtPoint = args.every((arg, i) => i === position || A.isZero(A.sub(arg, point[i] ?? arg)));
  if (othersAtPoint && A.isZero(A.sub(target, origin)))
    return machine.expand(
      fn,
      point,
      point.map(() => 0),
    );
  if (!singular) {
    if (!othersAtPoint) throw refuse('its differential equation has no starting value there');
    return collocate(
      machine,
      equation,
      origin,
      target,
      fn.transform
        ? A.one
        : machine.expand(
            fn,
            point,
            point.map(() => 0),
          ),
    );
  }
  if (othersAtPoint) return collocate(machine, equation, origin, target, undefined);
  const zero = machine.watching(undefined, () => {
    const leading = (z: T): T => equation(z).derivative;
    const start = inward(origin, 0.9375);
    let direction = 0;
    const keepsDirection = (slope: T): boolean => (direction ||= A.sign(slope)) === A.sign(slope);
    const real = args.every((arg) => A.im(arg) === 0);
    return secantZero(machine, leading, { x: start, y: leading(start) }, inward(origin, 0.875), {
      admits: real ? keepsDirection : undefined,
    });
  });
  if (!zero)
    throw new Unsolved(`the singular point of the equation of ${mention(fn)} was not found`, fn.span);
  if (machine.watcher) equation(zero.value);
  return collocate(machine, equation, zero.value, target, undefined);
}
