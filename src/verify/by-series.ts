import { LimitError } from '../algebra/errors.js';
import { OutOfReach } from '../expr/errors.js';
import { closureOf } from '../model/dependencies.js';
import { spelling } from '../model/member.js';
import type { Model } from '../model/model.js';
import { originOf } from '../model/origin.js';
import type { Term } from '../model/term.js';
import { unknownsOf } from '../numeric/closed.js';
import type { Outcome } from './outcome.js';

/** The order to which an identity between transforms is checked where it has no proof, by their number of variables. */
const ORDERS = [0, 6, 4, 3];

/** The two sides of a link, in any variant of a model. */
export type Sides = (model: Model) => readonly [Term, Term];

/**
 * Where a side has no closed form in the variables of the transforms, their series are compared. `isExact` says that
 * both sides have exact values, and `weigh` looks for a witness against two coefficients.
 */
export function bySeries(
  model: Model,
  sides: Sides,
  isExact: boolean,
  weigh: (coefficients: Sides) => Outcome | undefined,
): Outcome | undefined {
  const { transformVariables } = model.usage;
  const variables = unknownsOf(sides(model)).symbols.filter(({ name }) => transformVariables.has(name.stem));
  const highest = ORDERS[Math.min(variables.length, ORDERS.length - 1)] ?? 0;
  const isClosedForm =
    isExact && closureOf(sides(model)).functions.every(({ definition }) => definition.kind !== 'implicit');
  if (highest === 0 || isClosedForm) return undefined;
  const names = variables.map(spelling).join(', ');
  for (const orders of multiIndices(variables.length, highest)) {
    const derivatives: Sides = (own) => {
      const { terms } = own.lowering;
      const parameters = variables.map((variable) => terms.symbol(variable));
      const origin = variables.map(({ name }) =>
        terms.number(originOf(own.usage.transformVariables.get(name.stem) ?? 'lst')),
      );
      const at = (side: Term): Term => terms.apply(terms.lambda(parameters, side), origin, orders);
      const [left, right] = sides(own);
      return [at(left), at(right)];
    };
    try {
      if (model.exact.isZero(model.exact.valueOf(model.lowering.terms.sub(...derivatives(model))))) continue;
    } catch (error) {
      if (error instanceof OutOfReach || error instanceof LimitError) return undefined;
      throw error;
    }
    const failure = weigh(derivatives);
    if (failure?.verdict !== 'fails') return undefined;
    return {
      ...failure,
      reason: `the sides differ in their derivatives of order ${sum(orders)} in ${names} at the origin, which the witness gives`,
    };
  }
  return { verdict: 'holds', scope: `as series in ${names}, to order ${highest}` };
}

/** All lists of `length` orders that add to at most `total`, the lowest totals first. */
function multiIndices(length: number, total: number): number[][] {
  const lists = Array.from({ length }).reduce<number[][]>(
    (partial) =>
      partial
        .flatMap((orders) => Array.from({ length: total + 1 }, (_, order) => [...orders, order]))
        .filter((orders) => sum(orders) <= total),
    [[]],
  );
  return lists.sort((a, b) => sum(a) - sum(b));
}

function sum(orders: readonly number[]): number {
  return orders.reduce((a, b) => a + b, 0);
}
