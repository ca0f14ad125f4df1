import { accuracy, compare, ifDefined, Imprecise, midpoint } from '../arithmetic/arithmetic.js';
import { collocate, type LinearEquation } from './collocation.js';
import type { Setting } from './setting.js';

/** The failed steps allowed on the way to one point, and where a zero of the derivative's coefficient is passed. */
const MAX_FAILURES = { regular: 24, passing: 3 };

/**
 * The solution of a linear differential equation along the real axis. Each value starts from the nearest one
 * before it, in steps that shorten as they must, so that a walk can come arbitrarily near a singularity.
 */
export class Continuation<T> {
  private readonly known: { readonly at: T; readonly value: T }[] = [];

  /** `start` is the value at `origin`, unless the equation is singular there. */
  constructor(
    private readonly setting: Setting<T>,
    private readonly equation: (z: T) => LinearEquation<T>,
    private readonly origin: T,
    private readonly start: T | undefined,
  ) {}

  valueAt(target: T): T {
    const { setting, equation } = this;
    const { A, goal } = setting;
    const direction = compare(A, target, this.origin);
    let [from, value] = [this.origin, this.start];
    for (const each of this.known) {
      if (compare(A, each.at, from) === direction && compare(A, target, each.at) === direction)
        [from, value] = [each.at, each.value];
    }
    const passes = A.sign(equation(from).derivative) * A.sign(equation(target).derivative) < 0;
    let failures = passes ? MAX_FAILURES.passing : MAX_FAILURES.regular;
    for (let to = target; failures >= 0;) {
      const next = ifDefined(() => collocate(setting, equation, from, to, value, goal));
      // A long step of a solution that grows fast loses more bits than two short ones.
      const isGood =
        next !== undefined &&
        (to === target || !A.isZero(next)) &&
        (value === undefined || A.isZero(value) || A.size(next) < A.size(value) + A.bits / 5);
      if (!isGood) {
        to = midpoint(A, from, to);
        failures--;
        continue;
      }
      if (accuracy(A, next) > 4) this.known.push({ at: to, value: next });
      if (to === target) return next;
      [from, value, to] = [to, next, target];
    }
    throw new Imprecise('a differential equation cannot be solved accurately so near its singularities');
  }
}
