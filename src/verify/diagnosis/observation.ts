import type { Fraction } from '../../algebra/fraction.js';
import { type Span, textOf } from '../../expr/span.js';
import type { Expr } from '../../expr/tree.js';
import type { Instance } from '../outcome.js';
import { oneLine } from '../repair/pen.js';
import { unlessUndefined } from '../repair/screen.js';

/** One thing that can be said of why a claim fails. */
export interface Observation {
  readonly kind: 'link' | 'term' | 'difference' | 'symbol' | 'dimension' | 'special-case';
  readonly message: string;
  readonly formula?: Expr | undefined;
  readonly span?: Span | undefined;
}

/** A failing equation: `printed` is the side that is taken to be wrong. */
export interface Comparison {
  readonly instance: Instance;
  readonly trusted: Expr;
  readonly printed: Expr;
  readonly truth: Fraction;
  /** The printed side less the trusted one. */
  readonly excess: Fraction;
}

export function exactValue(expr: Expr, { model, scope }: Instance): Fraction | undefined {
  return unlessUndefined(() => model.exact.valueOf(model.lower(expr, scope)));
}

/** The author's text, shortened. */
export function excerpt({ span }: Expr): string {
  return span ? oneLine(textOf(span)).replace(/(?<=.{70}).{4,}/, '…') : '';
}

export function listed(items: readonly (string | number)[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join('');
}
