/** The results of the commands, as plain data. These types are the JSON format and the library's. */

/** A place in a file. Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The whole line, and how many of its characters from `column` on are meant. */
  readonly excerpt: string;
  readonly length: number;
}

/** A formula that reads back as input in either form. */
export interface Printed {
  readonly latex: string;
  readonly text: string;
}

/** A remark on how the input was read. */
export interface Remark {
  readonly message: string;
  readonly place: Place | null;
}

export type Verdict = 'holds' | 'fails' | 'erratum' | 'undecided';

/** Admissible values at which the two sides of a claim differ. */
export interface Witness {
  /** By plain-text name: a number such as `1/7`, or a distribution such as `erlang(k=2, mean=1/2)`. */
  readonly values: Readonly<Record<string, string>>;
  readonly left: string;
  readonly right: string;
}

/** A change to the characters `start` to `end` (exclusive) of a file. */
export interface Edit {
  readonly file: string;
  readonly start: number;
  readonly end: number;
  readonly before: string;
  readonly after: string;
}

/** A small change that makes a failing claim hold. */
export interface Repair {
  /** The whole equation, mended, as its author typed it. */
  readonly latex: string;
  /** The same as LaTeX that needs no macros, to set beside the claim's `printed`. */
  readonly corrected: string;
  readonly description: string;
  readonly edits: readonly Edit[];
}

/** One observation on why a claim fails. */
export interface Hint {
  readonly kind: 'link' | 'term' | 'difference' | 'symbol' | 'dimension' | 'special-case';
  readonly message: string;
  readonly formula: Printed | null;
  readonly place: Place | null;
}

/** The verdict on one claim in one case. */
export interface ClaimResult extends Place {
  readonly label: string | null;
  readonly case: string | null;
  readonly verdict: Verdict;
  readonly method: 'exact' | 'numeric' | null;
  /** The relative tolerance of a `numeric` verdict. */
  readonly tolerance: number | null;
  /** The sizes, orders or points that the verdict covers, where that is not simply everything. */
  readonly scope: string | null;
  readonly reason: string | null;
  readonly witness: Witness | null;
  /** What the model gives for the left side of a claim that fails. */
  readonly derived: (Printed & { readonly quantity: Printed }) | null;
  /** The claim as printed and, with an erratum, as corrected: LaTeX that needs no macros. */
  readonly printed: string;
  readonly corrected: string | null;
  readonly hints: readonly Hint[];
  readonly repairs: readonly Repair[];
}

/** One line of a derivation. `latex` and `text` are a whole equation, which holds as a claim. */
export interface Step extends Printed {
  readonly description: string;
}

/** A derived quantity. `latex` and `text` are the right-hand side alone. */
export interface QuantityResult extends Printed {
  /** As it was asked for. */
  readonly quantity: string;
  readonly quantityLatex: string;
  readonly case: string | null;
  /** The value as a fraction, where it is rational. */
  readonly exact: string | null;
  readonly value: number | null;
  /** A bound on the error of `value`, where it is not exact. */
  readonly error: number | null;
  /** The formula in the syntax that was asked for, where that is another system's or broken LaTeX. */
  readonly formatted?: string;
  readonly steps?: readonly Step[];
}

/** A number of a table or plot, or the reason why there is none (an unstable queue, say). */
export type Cell =
  { readonly value: number; readonly error: number; readonly text: string } | { readonly gap: string };

/** The numbers of a `table` or `plot` statement. */
export interface Figure {
  readonly kind: 'table' | 'plot';
  readonly label: string | null;
  readonly title: string | null;
  readonly case: string | null;
  readonly x: Printed & { readonly values: readonly number[]; readonly log: boolean };
  readonly y: Printed & { readonly log: boolean };
  /** A column or curve, with one cell for each value of `x`. Its `latex` is mathematics. */
  readonly series: readonly (Printed & { readonly cells: readonly Cell[] })[];
}

/** Bad input, or a quantity that could not be worked out. */
export interface Problem {
  readonly message: string;
  readonly file: string | null;
  readonly line: number | null;
  readonly column: number | null;
  readonly excerpt: string | null;
  readonly length: number | null;
  /** `input` is a mistake in the sheet; `limit` and `undecided` are the tool's bounds. */
  readonly kind: 'input' | 'limit' | 'undecided';
}

/** Everything about one sheet, for a report or the workbench. */
export interface SheetResult {
  readonly file: string;
  readonly title: string | null;
  readonly claims: readonly ClaimResult[];
  readonly results: readonly QuantityResult[];
  readonly figures: readonly Figure[];
  readonly notes: readonly Remark[];
  readonly problems: readonly Problem[];
  readonly cases: readonly string[];
  readonly parameters: readonly Parameter[];
}

/** A number that the sheet gives to a symbol or to an argument of a distribution. */
export interface Parameter extends Printed {
  /** As typed, at the characters `at`. */
  readonly value: string;
  readonly at: { readonly file: string; readonly start: number; readonly end: number };
  readonly case: string | null;
}
