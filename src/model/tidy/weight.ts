import type { Rational } from '../../algebra/rational.js';
import { typeset } from '../../expr/name.js';
import type { Expr, Name } from '../../expr/tree.js';
import { childrenOf } from '../../expr/walk.js';

/** The weight of a formula is about the number of its LaTeX tokens. These are `\frac{}{}` and `()`. */
export const FRACTION = 5;
export const BRACKETS = 2;

export function digitsOf(n: bigint): number {
  return n > -10n && n < 10n ? 1 : (n < 0n ? -n : n).toString().length;
}

export function numberWeight(value: Rational): number {
  return digitsOf(value.numerator) + (value.isInteger() ? 0 : FRACTION + digitsOf(value.denominator));
}

function nameWeight(name: Name): number {
  const holes = name.indices.map((index) => 'x'.repeat(weightOf(index)));
  return typeset(name, holes).match(/\\[A-Za-z]+|\S/g)?.length ?? 1;
}

/** Whether a power of `expr` needs brackets round it. */
export function needsBrackets(expr: Expr): boolean {
  if (expr.kind === 'symbol') return /[\^']/.test(expr.name.latex);
  return expr.kind !== 'expectation' && expr.kind !== 'call' && expr.kind !== 'statistic';
}

export function weightOf(expr: Expr): number {
  const total = (parts: readonly Expr[]): number => parts.reduce((sum, part) => sum + weightOf(part), 0);
  const script = (part: Expr): number => (weightOf(part) > 1 ? weightOf(part) + 3 : 2);
  switch (expr.kind) {
    case 'number':
      return numberWeight(expr.value);
    case 'symbol':
      return nameWeight(expr.name);
    case 'add':
      return total(expr.terms) + expr.terms.filter((term, i) => i > 0 && term.kind !== 'neg').length;
    case 'neg':
      return 1 + weightOf(expr.operand);
    case 'mul':
      return total(expr.factors);
    case 'div':
      return FRACTION + total(childrenOf(expr));
    case 'pow':
      return weightOf(expr.base) + script(expr.exponent) + (needsBrackets(expr.base) ? BRACKETS : 0);
    case 'call':
      return nameWeight(expr.name) + BRACKETS + total(expr.args);
    case 'sum':
      return 6 + weightOf(expr.from) + script(expr.to) + weightOf(expr.body);
    case 'integral':
      return 8 + script(expr.from.value) + script(expr.to.value) + weightOf(expr.body);
    default:
      return 1 + BRACKETS + total(childrenOf(expr));
  }
}
