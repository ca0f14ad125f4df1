import { DivisionByZero } from '../../algebra/errors.js';
import { factorial } from '../../algebra/rational.js';
import { OutOfReach } from '../../expr/errors.js';
import { closureOf, freeKeysOfFunction } from '../../model/dependencies.js';
import { originOf } from '../../model/origin.js';
import type { Func, Term } from '../../model/term.js';
import { reach } from '../arithmetic/arithmetic.js';
import type { Machine } from './machine.js';

/** A value that has lost more bits than this is worked out again from the series. */
const TOLERATED_LOSS = 8;

/** All the terms of a transform of one variable, if it is in closed form. */
export function closedFormOf(fn: Func): Term[] | undefined {
  if (!fn.transform || fn.parameters.length !== 1 || fn.definition.kind !== 'explicit') return undefined;
  const { terms, functions } = closureOf([fn.definition.body]);
  const closed =
    functions.every(({ definition }) => definition.kind === 'explicit') &&
    terms.every(({ kind }) => kind !== 'integral' && kind !== 'sum');
  return closed ? terms : undefined;
}

/**
 * The Taylor series at its origin of a transform in closed form. A uniform distribution's is 0/0 there, and
 * the iteration of a functional equation comes arbitrarily near.
 */
export class NearOrigin<T> {
  private readonly coefficients: () => (T | undefined)[];
  private readonly origin: T;

  private constructor(
    private readonly machine: Machine<T>,
    private readonly fn: Func,
  ) {
    this.coefficients = machine.remembered(freeKeysOfFunction(fn), () => []);
    this.origin = machine.A.of(originOf(fn.transform?.type ?? 'lst'));
  }

  static of<T>(machine: Machine<T>, fn: Func): NearOrigin<T> | undefined {
    return closedFormOf(fn)?.some(({ kind }) => kind === 'div') ? new NearOrigin(machine, fn) : undefined;
  }

  private coefficient(order: number): T | undefined {
    const known = this.coefficients();
    if (order === known.length) {
      try {
        known.push(
          this.machine.A.scale(
            this.machine.expand(this.fn, [this.origin], [order]),
            factorial(order).inverse(),
          ),
        );
      } catch (error) {
        if (!(error instanceof DivisionByZero || error instanceof OutOfReach)) throw error;
        known.push(undefined);
      }
    }
    return known[order];
  }

  /** The sum of the series, if its terms fall fast. */
  at([x = this.origin]: readonly T[]): T | undefined {
    const { A } = this.machine;
    const step = A.sub(x, this.origin);
    let [sum, power, small] = [A.zero, A.one, 0];
    for (let order = 0; order < A.bits / 2; order++) {
      const coefficient = this.coefficient(order);
      if (coefficient === undefined) return undefined;
      const term = A.mul(coefficient, power);
      [sum, power] = [A.add(sum, term), A.mul(power, step)];
      if (reach(A, power) === -Infinity) return sum;
      if (order > 0 && reach(A, term) > -2 * order) return undefined;
      small = reach(A, term) < -A.bits && !A.isZero(coefficient) ? small + 1 : 0;
      if (small === 2) return A.widen(sum, reach(A, term));
    }
    return undefined;
  }

  improved(args: readonly T[], value: T): T {
    const { A } = this.machine;
    const blur = A.blur(value);
    if (blur < TOLERATED_LOSS - A.bits || A.size(A.sub(value, A.one)) > Math.max(-6, blur + 1)) return value;
    const summed = this.at(args);
    return summed !== undefined && A.blur(summed) < blur && A.isZero(A.sub(summed, value)) ? summed : value;
  }
}
