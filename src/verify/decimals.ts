/** Claims about printed decimals, which are right if the other side rounds to them. */
import { Rational } from '../algebra/rational.js';
import type { Expr, Relation } from '../expr/tree.js';
import type { Reading } from '../numeric/closed.js';
import type { Assertion, Link, Outcome } from './outcome.js';

function integerOf(expr: Expr): number | undefined {
  const size = expr.kind === 'neg' ? expr.operand : expr;
  if (size.kind !== 'number' || size.decimals || !size.value.isInteger()) return undefined;
  return size.value.toNumber() * (size === expr ? 1 : -1);
}

function powerOfTen(expr: Expr | undefined): number | undefined {
  return expr?.kind === 'pow' && integerOf(expr.base) === 10 ? integerOf(expr.exponent) : undefined;
}

/** The place of the last digit, counted from the point: 3 for `0.667` and `6.67×10⁻¹`, and -1 for `6.67×10³`. */
function decimalsOf(expr: Expr | undefined): number | undefined {
  const scaled = (mantissa: Expr | undefined, scale: Expr | undefined, sign: number) => {
    const [decimals, exponent] = [decimalsOf(mantissa), powerOfTen(scale)];
    return decimals === undefined || exponent === undefined ? undefined : decimals - sign * exponent;
  };
  switch (expr?.kind) {
    case 'neg':
      return decimalsOf(expr.operand);
    case 'number':
      return expr.decimals || undefined;
    case 'mul':
      return expr.factors.length === 2 ? scaled(expr.factors[0], expr.factors[1], 1) : undefined;
    case 'div':
      return scaled(expr.numerator, expr.denominator, -1);
    default:
      return undefined;
  }
}

function isDecimal(expr: Expr | undefined): boolean {
  return decimalsOf(expr) !== undefined;
}

/**
 * The assertion with a link between each two exact members that only decimals join. Rounding is not transitive:
 * both 2/3 and 3/4 are within 0.05 of 0.7.
 */
export function bridgingDecimals(assertion: Assertion): Assertion {
  const { members, links } = assertion;
  const bridges: Link[] = [];
  const follow = (start: number, at: number, relation: Relation, used: readonly Link[]): void => {
    for (const link of links) {
      const isForward = link.left === at;
      const isBack = link.right === at && link.relation === '=' && relation === '=';
      if (used.includes(link) || !(isForward || isBack) || (relation !== '=' && link.relation !== '='))
        continue;
      const [next, joint] = [isForward ? link.right : link.left, relation === '=' ? link.relation : relation];
      if (isDecimal(members[next])) follow(start, next, joint, [...used, link]);
      else if (used.length > 0 && next > start) bridges.push({ left: start, right: next, relation: joint });
    }
  };
  members.forEach((member, at) => {
    if (!isDecimal(member)) follow(at, at, '=', []);
  });
  return { ...assertion, links: [...links, ...bridges] };
}

/** The place of the last digit, if the link is an equation of which just one side is a decimal. */
export function printedDecimals({ members }: Assertion, { left, right, relation }: Link): number | undefined {
  const [first, second] = [decimalsOf(members[left]), decimalsOf(members[right])];
  return relation === '=' && (first === undefined || second === undefined) ? (first ?? second) : undefined;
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
  const digits = decimals > 1 ? `${decimals} decimals` : decimals === 1 ? 'one decimal' : 'last digit';
  const scope = `to the ${digits} printed`;
  return { verdict: 'holds', tolerance: half.toNumber() / (Math.abs(size) || 1), scope };
}
