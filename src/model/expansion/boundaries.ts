import { factorial, Rational } from '../../algebra/rational.js';
import { OutOfReach } from '../../expr/errors.js';
import type { Linear } from '../../series/unknowns.js';
import { mention } from '../member.js';
import type { Func } from '../term.js';
import type { Expansion } from './expansion.js';
import type { Expanded, Frame } from './values.js';

/** One Taylor coefficient of a function at a point other than that of its equation. */
interface Coefficient<T> {
  readonly fn: Func;
  readonly point: readonly T[];
  readonly orders: readonly number[];
}

/**
 * The values at other points that a system's equations refer to, such as Π(0). Each is first an unknown, which
 * the equations often fix. One that they do not fix becomes a constant of the domain, in which the solution is
 * then expressed.
 */
export class Boundaries<T> {
  private readonly met: { readonly coefficient: Coefficient<T>; readonly unknown: Linear<T> }[] = [];
  private isEvaluating = false;

  constructor(
    private readonly expansion: Expansion<T>,
    private readonly frame: Frame<T>,
  ) {}

  get areOpen(): boolean {
    return this.firstOpen() !== undefined;
  }

  /**
   * The series of `fn` about `point`: with unknowns for use inside the equations, and with values for use
   * outside them. `solveFurther` gives the equations a chance to fix a value before it is taken as a constant.
   */
  about(
    fn: Func,
    point: readonly T[],
    fresh: () => Linear<T>,
    solveFurther: () => void,
  ): { inside: Expanded<T>; outside: Expanded<T> } {
    const { values } = this.expansion;
    const ring = values.ring(point.length);
    const inside = ring.fromCoefficients((orders) => {
      const unknown = fresh();
      this.met.push({ coefficient: { fn, point, orders }, unknown });
      return unknown;
    });
    const outside = ring.fromCoefficients((orders) => {
      const unknown = ring.coefficient(inside, orders);
      if (values.field.known(unknown) === undefined) solveFurther();
      return values.field.known(unknown) ?? this.constant({ fn, point, orders });
    });
    return { inside, outside };
  }

  /** Takes the first value that is still unknown as a constant. */
  settleOne(): void {
    const { field } = this.expansion.values;
    const open = this.firstOpen();
    if (open) field.require(field.sub(open.unknown, this.constant(open.coefficient)));
  }

  private firstOpen() {
    return this.met.find(({ unknown }) => this.expansion.values.field.known(unknown) === undefined);
  }

  private constant({ fn, point, orders }: Coefficient<T>): T {
    const { expansion } = this;
    // A numerical value may itself start from the series that is waiting for it.
    if (this.isEvaluating || point.length > fn.parameters.length) throw tiedElsewhere(fn);
    this.isEvaluating = true;
    try {
      return taylorCoefficient(expansion, { fn, point, orders }, this.frame);
    } finally {
      this.isEvaluating = false;
    }
  }
}

/** From the domain's value of the derivative. */
export function taylorCoefficient<T>(
  expansion: Expansion<T>,
  { fn, point, orders }: Coefficient<T>,
  frame: Frame<T>,
): T {
  const { domain } = expansion;
  const scale = orders.reduce((product, order) => product.div(factorial(order)), Rational.ONE);
  return domain.field.scale(domain.pointValue(fn, point, orders, expansion.context(frame)), scale);
}

export function tiedElsewhere(fn: Func): OutOfReach {
  return new OutOfReach(
    `the equation for ${mention(fn)} ties it to its values at other points, which a series at the origin does not fix`,
    fn.span,
  );
}
