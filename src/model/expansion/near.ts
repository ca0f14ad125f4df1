/** What a series tells of the values just beside its point, where its variable is known to be positive. */
import { DivisionByZero } from '../../algebra/errors.js';
import { OutOfReach } from '../../expr/errors.js';
import type { Span } from '../../expr/span.js';
import type { Cut } from '../term.js';
import type { Expanded, Value, Values } from './values.js';

/** The sign of the first term of a series of the oriented ring. Undefined where it cannot be told. */
export function signNear<T>(values: Values<T>, series: Expanded<T>): -1 | 0 | 1 | undefined {
  if (series === values.oriented.zero) return 0;
  try {
    return values.domain.sign(values.known(values.oriented.leading(series).coefficient)) || undefined;
  } catch (error) {
    if (error instanceof DivisionByZero) return undefined;
    throw error;
  }
}

/** The side of its own limit on which `value` lies. Undefined unless it is of the oriented ring. */
export function sideOf<T>(
  values: Values<T>,
  value: Value<T> | undefined,
  span: Span | undefined,
): Cut['side'] | undefined {
  if (value?.ring !== values.oriented) return undefined;
  const sign = signNear(values, value.ring.withoutConstant(value.series));
  if (!sign) throw new OutOfReach('the side from which this point is approached is not known', span);
  return sign < 0 ? 'before' : 'after';
}
