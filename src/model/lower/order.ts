import { LimitError } from '../../algebra/errors.js';

export const MAX_ORDER = 200;

export function checkOrder(order: number): number {
  if (order > MAX_ORDER)
    throw new LimitError(`the order ${order} is over the limit of ${MAX_ORDER} for a moment or derivative`);
  return order;
}
