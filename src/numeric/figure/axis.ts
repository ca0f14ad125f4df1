import { LimitError } from '../../algebra/errors.js';
import { Rational } from '../../algebra/rational.js';
import { InputError } from '../../expr/errors.js';
import type { Span } from '../../expr/span.js';
import type { Expr } from '../../expr/tree.js';
import type { Axis } from '../../read/statement.js';

export const MAX_POINTS = 2_000;

/** How a range without a `step` is divided. */
export interface Spacing {
  /** About this many intervals. */
  readonly intervals: number;
  readonly log: boolean;
  readonly whole: boolean;
}

function rounded(x: number, digits: number): Rational {
  return Rational.parse(x.toPrecision(digits)) ?? Rational.ZERO;
}

/** The largest of 1, 2 or 5 times a power of ten that is at most `x`. */
function roundStep(x: number): Rational {
  const unit = Math.floor(Math.log10(x) + 1e-9);
  const multiple = [5, 2, 1].find((each) => each * 10 ** unit <= x * (1 + 1e-9)) ?? 1;
  return Rational.of(multiple).mul(Rational.of(10).pow(unit));
}

function stepped(from: Rational, to: Rational, step: Rational): Rational[] {
  const ratio = to.sub(from).div(step);
  const count = Number(ratio.numerator / ratio.denominator) + 1;
  if (count > MAX_POINTS)
    throw new LimitError(`an axis has ${count} points, over the limit of ${MAX_POINTS}`);
  return Array.from({ length: count }, (_, k) => from.add(step.mul(Rational.of(k))));
}

/** The values along an axis, exactly, so that a point such as ρ = 1 is met and not passed by rounding. */
export function valuesOf(
  axis: Axis,
  valueOf: (expr: Expr) => Rational,
  { intervals, log, whole }: Spacing,
  span: Span,
): Rational[] {
  const positive = (values: Rational[]): Rational[] => {
    if (log && values.some(({ sign }) => sign <= 0))
      throw new InputError('a logarithmic axis needs values above 0', span);
    return values;
  };
  if ('values' in axis) return positive(axis.values.map(valueOf));
  const [from, to] = [valueOf(axis.from), valueOf(axis.to)];
  if (from.compare(to) > 0)
    throw new InputError(
      `the range ${from}..${to} is empty: put the lower end first`,
      axis.from.span ?? span,
    );
  positive([from]);
  if (axis.step) {
    const step = valueOf(axis.step);
    if (step.sign <= 0) throw new InputError('a step must be above 0', axis.step.span ?? span);
    return stepped(from, to, step);
  }
  if (from.equals(to)) return [from];
  const [low, high] = [from.toNumber(), to.toNumber()];
  const counting = whole || (from.isInteger() && to.isInteger() && high - low >= intervals / 3.5);
  const step = roundStep(Math.max((high - low) / intervals, counting ? 1 : 0));
  const inner = log
    ? Array.from({ length: intervals }, (_, k) => low * (high / low) ** (k / intervals)).map((x) =>
        whole ? Rational.of(Math.round(x)) : rounded(x, 3),
      )
    : stepped(from, to, step);
  const between = inner.filter(
    (x, k) => x.compare(from) > 0 && x.compare(to) < 0 && !inner[k - 1]?.equals(x),
  );
  return [from, ...between, to];
}
