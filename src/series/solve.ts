import type { Budget } from '../algebra/budget.js';
import { LimitError } from '../algebra/errors.js';
import { ManySolutions, Nonlinear, Pole } from './errors.js';
import { mapPart, type Part } from './part.js';
import { ratioOf } from './ratio.js';
import type { SeriesRing } from './ring.js';
import { Series } from './series.js';
import type { Linear, Unknowns } from './unknowns.js';

export interface System<T> {
  /** The functions sought, each with its value at the origin where that is known. */
  readonly functions: readonly { readonly ring: SeriesRing<Linear<T>>; readonly start: T | undefined }[];
  /** The series that must vanish, in terms of the functions and of any constants made by `fresh`. */
  residuals(
    functions: Series<Linear<T>>[],
    fresh: () => Linear<T>,
  ): readonly { readonly series: Series<Linear<T>> }[];
}

/**
 * The solution of a system of functional or differential equations that is analytic at the origin.
 * Nothing is done until a coefficient is asked for, which may throw `NoSolution`, `ManySolutions` or
 * `Nonlinear`. A coefficient may be pending on unknowns from outside the system, never on its own.
 */
export function solveSeries<T>(
  unknowns: Unknowns<T>,
  budget: Budget,
  system: System<T>,
): Series<Linear<T>>[] {
  const solver = new Solver(unknowns, budget, system);
  return solver.trials.map(
    (trial) =>
      new Series(trial.space, { floor: 0, ceiling: Infinity, compute: (n) => solver.solve(trial, n) }),
  );
}

/** A residual, of which the parts below degree `next` have been made zero. */
interface Equation<T> {
  residual: Series<T>;
  next: number;
  /** By how many degrees it starts late, as one that was multiplied through by s² does. */
  delay: number;
}

/** How many degrees past a coefficient the equation that fixes it is looked for. */
function lookAhead(dimension: number): number {
  return dimension <= 1 ? 8 : dimension === 2 ? 4 : 2;
}

class Solver<T> {
  /** The functions, with a new unknown for each coefficient. */
  readonly trials: Series<Linear<T>>[];
  private equations: Equation<Linear<T>>[] | undefined;
  private hasUnknowns = false;
  private isSolving = false;

  constructor(
    private readonly unknowns: Unknowns<T>,
    private readonly budget: Budget,
    private readonly system: System<T>,
  ) {
    this.trials = system.functions.map(({ ring, start }) =>
      ring.fromCoefficients((orders) => {
        if (start !== undefined && orders.every((order) => order === 0)) return start;
        this.hasUnknowns = true;
        return unknowns.fresh(this);
      }),
    );
  }

  solve(trial: Series<Linear<T>>, degree: number): Part<Linear<T>> {
    if (this.isSolving) throw new LimitError('an equation is circular: it needs its own solution');
    this.isSolving = true;
    try {
      return this.determine(trial, degree);
    } finally {
      this.isSolving = false;
    }
  }

  private determine(trial: Series<Linear<T>>, degree: number): Part<Linear<T>> {
    const { unknowns } = this;
    const equations = (this.equations ??= this.system
      .residuals(this.trials, () => unknowns.fresh(this))
      .map(({ series }) => equationFor(series)));
    const isDue = (slack: number) => (equation: Equation<Linear<T>>) =>
      equation.next <= Math.min(degree + equation.delay + slack, equation.residual.ceiling);
    const isWithinReach = isDue(lookAhead(trial.space.monomials.dimension));
    const isPending = (): boolean => trial.part(degree).some(({ value }) => unknowns.awaits(value, this));

    // The terms of this same degree could contradict a coefficient that lower ones have fixed.
    while (equations.some(isDue(0))) this.advance(equations.filter(isDue(0)));
    // Until the equations have come to an unknown, they may not have tested the value at the origin.
    while ((isPending() || !this.hasUnknowns) && equations.some(isWithinReach))
      this.advance(equations.filter(isWithinReach));
    if (isPending()) throw new ManySolutions(degree);
    return mapPart(unknowns, trial.part(degree), (value) => unknowns.current(value));
  }

  /** Imposes the next part of the equations that are furthest behind, and that are linear by now. */
  private advance(equations: readonly Equation<Linear<T>>[]): void {
    const level = ({ next, delay }: Equation<Linear<T>>): number => next - delay;
    for (const lowest of [...new Set(equations.map(level))].sort((a, b) => a - b)) {
      const ready = equations.filter((equation) => level(equation) === lowest && isLinear(equation));
      if (ready.length === 0) continue;
      const zeros = ready.flatMap(({ residual, next }) => residual.part(next).map(({ value }) => value));
      this.unknowns.requireAll(zeros, this, this.budget);
      for (const equation of ready) equation.next++;
      return;
    }
    throw new Nonlinear();
  }
}

function equationFor<T>(residual: Series<T>): Equation<T> {
  return { residual, next: residual.floor, delay: Math.max(0, residual.floor) };
}

/**
 * Works out the next part, if it is linear. Where a 0/0 in several variables cancels only for the right values
 * of the unknowns, the equation is first multiplied through by its denominator.
 */
function isLinear<T>(equation: Equation<T>): boolean {
  try {
    equation.residual.part(equation.next);
    return true;
  } catch (error) {
    if (error instanceof Nonlinear) return false;
    if (!(error instanceof Pole && equation.residual.recipe.ratio)) throw error;
    const { numerator, denominator } = ratioOf(equation.residual);
    const delay = [...denominator].reduce((sum, [factor, power]) => sum + factor.floor * power, 0);
    Object.assign(equation, { ...equationFor(numerator), delay });
    return isLinear(equation);
  }
}
