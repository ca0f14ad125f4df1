/** Claims about printed decimals, which are right if the other side rounds to them. */
import { Rational } from '../algebra/rational.js';
import type { Expr } from '../expr/tree.js';
import type { Reading } from '../numeric/closed.js';
import type { Assertion, Link, Outcome } from './outcome.js';

function decimalsOf(expr: Expr | undefined): number | undefined {
  if (expr?.kind === 'neg') return decimalsOf(expr.operand);
  return expr?.kind === 'number' && expr.decimals ? expr.decimals : undefined;
}

/** The digits after the point, if the link is an equation of which just one side is a decimal. */
export function printedDecimals({ members }: Assertion, { left, right, relation }: Link): number | undefined {
  const [first, second] = [decimalsOf(members[left]), decimalsOf(members[right])];
  return relation === '=' && !(first && second) ? (first ?? second) : undefined;
}

/** Undefined where the sides, of about `size`, are exactly equal or differ by more than the rounding. */
export function asRounded(
  decimals: number,
  difference: Pick<Reading, 'exact' | 'value' | 'error'>,
  size: number,
): Outcome | undefined {
  if (difference.exact?.isZero()) return undefined;
  const half = Rational.of(1, 2).div(Rational.of(10).pow(decimals));
  const excess = Math.abs(difference.value) - half.toNumber();
  if (!difference.exact && Math.abs(excess) <= difference.error)
    return {
      verdict: 'undecided',
      reason: 'the value is not known well enough to round it to the digits printed',
    };
  if (difference.exact ? difference.exact.abs().compare(half) > 0 : excess > 0) return undefined;
  const scope = `to the ${decimals === 1 ? 'one decimal' : `${decimals} decimals`} printed`;
  return { verdict: 'holds', tolerance: half.toNumber() / (Math.abs(size) || 1), scope };
}
