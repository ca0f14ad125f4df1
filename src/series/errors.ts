/** A series was used as a power series, but is not analytic at the origin. */
export class Pole extends Error {
  override readonly name = 'Pole';

  /** In several variables `order` is 0 for a quotient like x/(x+y), which is bounded but has no limit. */
  constructor(readonly order: number) {
    super(order > 0 ? `a pole of order ${order}` : 'a 0/0 that does not cancel');
  }
}

/** The equations contradict each other, or the value at the origin. */
export class NoSolution extends Error {
  override readonly name = 'NoSolution';

  constructor() {
    super('the equation has no solution that is analytic at this point');
  }
}

/** The equations leave a coefficient of total degree `degree` free. */
export class ManySolutions extends Error {
  override readonly name = 'ManySolutions';

  constructor(readonly degree: number) {
    super(`the equation does not determine the term of order ${degree} of its solution`);
  }
}

/** Two values that are both still unknown were multiplied, or one was divided by. */
export class Nonlinear extends Error {
  override readonly name = 'Nonlinear';

  constructor() {
    super('the unknowns do not enter linearly');
  }
}
