import type { Fraction, FractionField } from '../algebra/fraction.js';
import type { Expr } from '../expr/tree.js';

/** What a symbol of the exact algebra stands for, as far as printing needs to know. */
export interface Appearance {
  /** In the author's notation: `\lambda_1`, `g^{(2)}`, `E[S^3]`, `V^*(\lambda)`, a sum, an integral. */
  readonly expr: Expr;
  readonly role: 'parameter' | 'moment' | 'other';
  /** The order of a moment, or of the highest moment inside a sum; else 0. */
  readonly order: number;
  /** Where the author first uses it, for an order of factors that reads like theirs. Lower comes first. */
  readonly rank: number;
}

/** A name that the author gave to a formula, such as ρ for λE[S]. */
export interface Abbreviation {
  readonly expr: Expr;
  readonly value: Fraction;
}

/** All that is needed to write an exact value the way its author would. */
export interface Notation {
  readonly field: FractionField;
  appearance(symbol: number): Appearance;
  /** The upper limit of each index that is a letter, by its stem. */
  readonly sizes: ReadonlyMap<string, Expr>;
  /** The sign that the assumptions give a value, if they do. */
  signOf(value: Fraction): -1 | 0 | 1 | undefined;
  /** In the order of the sheet. */
  readonly abbreviations: readonly Abbreviation[];
}
