import { Rational } from '../../algebra/rational.js';
import { neg, number } from '../../expr/build.js';
import type { Expr } from '../../expr/tree.js';

/** A term with the coefficient 1 or −1, and which of the sizes it takes. */
interface Unit {
  readonly index: number;
  readonly expr: Expr;
}

/** A sum that is laid out but for the sizes of its coefficients. */
export type Blank = readonly Unit[];

export function filled(blank: Blank, sizes: readonly bigint[]): Expr {
  return { kind: 'add', terms: blank.map(({ index, expr }) => multiple(sizes[index] as bigint, expr)) };
}

function multiple(size: bigint, unit: Expr): Expr {
  if (size === 1n) return unit;
  if (unit.kind === 'neg') return neg(multiple(size, unit.operand));
  const factor = number(Rational.of(size));
  if (unit.kind === 'number') return factor;
  return {
    kind: 'mul',
    factors: unit.kind === 'mul' ? unit.factors.toSpliced(0, 0, factor) : [factor, unit],
  };
}
