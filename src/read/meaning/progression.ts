/** The step and the signs with which the items round dots go on, where they leave no doubt. */
import { Rational } from '../../algebra/rational.js';
import { div, mul, neg } from '../../expr/build.js';
import { substitute } from '../../expr/substitute.js';
import type { Expr, Name } from '../../expr/tree.js';
import { nodesOf } from '../../expr/walk.js';
import { generalise, type GeneralTerm, shifted } from './general-term.js';
import { combine, constantForm, constantOf, difference, type Linear, linearForm } from './linear.js';
import { monomialKey, monomialOf } from './monomial.js';

/** Dots and the items round them. Both lists start next to the dots. */
export interface Gap {
  readonly before: readonly Expr[];
  readonly after: readonly Expr[];
  /** The sign in front of the dots, in a sum. */
  readonly sign: '+' | '-' | undefined;
}

export interface Progression {
  readonly term: GeneralTerm;
  readonly step: Rational;
  readonly alternates: boolean;
  /** Whether its first item is subtracted. */
  readonly isNegative: boolean;
  /** How many items on each side belong to it, besides the two next to the dots. */
  readonly earlier: number;
  readonly later: number;
}

/** (-1)^parity · size */
interface Signed {
  readonly parity: Linear;
  readonly size: Expr;
}

const { ZERO, ONE } = Rational;
const TWO = Rational.of(2);

function isEven(form: Linear): boolean {
  return [...form.values()].every((value) => value.div(TWO).isInteger());
}

function plus(form: Linear, value: number): Linear {
  return combine(form, constantForm(ONE), Rational.of(value));
}

/** With `powers`, a factor such as `(-1)^n` counts as a sign. */
function signed(expr: Expr, powers: boolean): Signed {
  if (expr.kind === 'neg') {
    const { parity, size } = signed(expr.operand, powers);
    return { parity: plus(parity, 1), size };
  }
  if (powers && expr.kind === 'div') {
    const { parity, size } = signed(expr.numerator, powers);
    return { parity, size: div(size, expr.denominator) };
  }
  const [head, ...rest] = expr.kind === 'mul' ? expr.factors : [expr];
  const isSign = powers && head?.kind === 'pow' && constantOf(linearForm(head.base))?.neg().isOne();
  const parity = isSign && linearForm(head.exponent);
  return parity ? { parity, size: mul(...rest) } : { parity: new Map(), size: expr };
}

/** The items on one side of the dots, as values of the general term. Offsets count from the nearest. */
class Side {
  constructor(
    readonly items: readonly Signed[],
    private readonly term: GeneralTerm,
    private readonly edge: Expr,
  ) {}

  /** 1 if the item's size is the term at this offset, -1 if it is its negative, else 0. */
  private compare({ size }: Signed, offset: Rational): number {
    const { body, index } = this.term;
    const value = substitute(body, index, shifted(this.edge, offset));
    const key = monomialKey(monomialOf(size));
    return key === monomialKey(monomialOf(value)) ? 1 : key === monomialKey(monomialOf(neg(value))) ? -1 : 0;
  }

  /** The offsets at which the general term is the item at this place, but for its sign. */
  offsetsOf(place: number): Rational[] {
    const [nearest, item] = [this.items[0], this.items[place]];
    if (!nearest || !item) return [];
    const edge = constantOf(linearForm(this.edge));
    // At 0 and 1 a term loses its shape, as z^k does.
    const tried = [
      constantOf(generalise(nearest.size, item.size, this.term.index)?.length),
      ...[0, 1, -1, 2, -2, 3, -3, 4, -4].map((offset) => Rational.of(offset)),
      ...(edge ? [edge.neg(), ONE.sub(edge)] : []),
    ];
    return distinct(tried.filter((offset) => offset !== undefined)).filter((it) => this.compare(item, it));
  }

  /** How many items after the nearest go on by `step`, signs included. */
  run(step: Rational, alternates: boolean): number {
    const parity = this.items[0]?.parity ?? new Map<string, Rational>();
    const stop = this.items.findIndex(
      (item, at) =>
        at > 0 &&
        !(
          this.compare(item, step.mul(Rational.of(at))) === 1 &&
          isEven(plus(difference(item.parity, parity), alternates ? at : 0))
        ),
    );
    return (stop < 0 ? this.items.length : stop) - 1;
  }

  /** Whether an item from `place` on looks like one of a run that has ended before it. */
  hasStray(place: number, step: Rational): boolean {
    const next = step.mul(Rational.of(place));
    return this.offsetsOf(place).length > 0 || this.items.slice(place).some((it) => this.compare(it, next));
  }

  /** Whether the item at `place` is what the run is subtracted from, as in `1 - z - \dots - z^n`. */
  isMinuend(place: number, step: Rational): boolean {
    const item = this.items[place];
    return (
      item !== undefined &&
      isEven(item.parity) &&
      this.compare(item, step.mul(Rational.of(place))) === 1 &&
      !this.hasStray(place + 1, step)
    );
  }
}

function distinct(values: readonly Rational[]): Rational[] {
  return [...new Map(values.map((value) => [value.toString(), value])).values()];
}

/** The number of steps from `from` to `to`, if that is a whole number that can be positive. */
function stepsIn({ length }: GeneralTerm, step: Rational): Linear | undefined {
  const count = combine(new Map(), length, ONE.div(step));
  const rises = [...count].some(([stem, { sign }]) => sign > 0 && (stem !== '' || count.size === 1));
  return rises && [...count.values()].every((value) => value.isInteger()) ? count : undefined;
}

/** Whether two items can only mean steps of 1. Those of `z^2, …, z^{2n}`, `μ, …, 5μ` and `z^{2n}, …, z^{3n}` do not. */
function impliesUnitStep(
  { index, body, from, length }: GeneralTerm,
  isWhole: (stem: string) => boolean,
): boolean {
  const letters = [...length].filter(([stem]) => stem !== '');
  const hasStride = letters.some(
    ([, stride]) => !stride.abs().isOne() && [...length.values()].every((it) => it.div(stride).isInteger()),
  );
  const isScaled = nodesOf(body).some((node) => {
    const stems =
      node.kind === 'mul' ? node.factors.map((it) => (it.kind === 'symbol' ? it.name.stem : '')) : [];
    return stems.includes(index.stem) && stems.some((stem) => stem !== index.stem && isWhole(stem));
  });
  return !hasStride && !isScaled && letters.every(([stem]) => isWhole(stem) || !linearForm(from)?.has(stem));
}

/** Whether two items and the last can only mean equal steps. Those of `2, 4, …, 16` and `1, 4, …, 25` do not. */
function impliesStride({ from, to }: GeneralTerm, step: Rational): boolean {
  const [second, last] = [constantOf(linearForm(from)), constantOf(linearForm(to))];
  if (!second || !last) return true;
  const first = second.sub(step);
  if (!step.abs().sub(TWO).isZero() && !first.div(step).isInteger()) return false;
  if (first.isZero() || second.isZero()) return true;
  const ratios = Math.log(last.div(second).toNumber()) / Math.log(second.div(first).toNumber());
  return !(ratios > 1.5 && Math.abs(ratios - Math.round(ratios)) < 1e-9);
}

/** Undefined unless just one progression fits every item that looks like one of it. */
export function progressionOf(
  gap: Gap,
  index: Name,
  isWhole: (stem: string) => boolean,
): Progression | undefined {
  const hasPower = (item: Expr | undefined) => item && !constantOf(signed(item, true).parity);
  const powers = Boolean(hasPower(gap.after[0]) && !hasPower(gap.before[0]));
  const parted = (items: readonly Expr[]) =>
    items.map((size): Signed => (gap.sign ? signed(size, powers) : { parity: new Map(), size }));
  const [before, after] = [parted(gap.before), parted(gap.after)];
  const [first, last] = [before[0], after[0]];
  const term = first && last && generalise(first.size, last.size, index);
  if (!first || !last || !term) return undefined;
  const [head, tail] = [new Side(before, term, term.from), new Side(after, term, term.to)];
  const isSubtracted = !isEven(first.parity);
  const alternates = gap.sign !== undefined && (powers || isSubtracted !== (gap.sign === '-'));

  const withStep = (step: Rational): Progression | undefined => {
    const count = step.isZero() ? undefined : stepsIn(term, step);
    if (!count || !isEven(combine(difference(last.parity, first.parity), count, alternates ? ONE : ZERO)))
      return undefined;
    const [earlier, later] = [head.run(step.neg(), alternates), tail.run(step, alternates)];
    const hasMinuend = isSubtracted && !alternates && head.isMinuend(earlier + 1, step.neg());
    if ((!hasMinuend && head.hasStray(earlier + 1, step.neg())) || tail.hasStray(later + 1, step))
      return undefined;
    const shown = earlier + later;
    const isCertain = step.abs().isOne()
      ? shown > 0 || (!alternates && (hasMinuend || impliesUnitStep(term, isWhole)))
      : earlier > 0 && (shown > 1 || impliesStride(term, step));
    const isNegative = isSubtracted !== (alternates && earlier % 2 === 1);
    return isCertain ? { term, step, alternates, isNegative, earlier, later } : undefined;
  };

  const steps = distinct([...head.offsetsOf(1).map((offset) => offset.neg()), ...tail.offsetsOf(1)]);
  if (steps.length === 0) return withStep(ONE) ?? withStep(ONE.neg());
  const [only, other] = steps.flatMap((step) => withStep(step) ?? []);
  return other ? undefined : only;
}
