import type { InputError } from '../expr/errors.js';
import type { Note, Span } from '../expr/span.js';
import type { Chain, Expr, ExprOf, Name } from '../expr/tree.js';
import type { Macros } from './document/macro.js';

export type TransformType = 'lst' | 'pgf' | 'mgf';

/** A chain of relations as it was typed. */
export interface Formula extends Chain {
  readonly syntax: 'latex' | 'plain';
  /** Where the mathematics stands, without dollars or numbers: one piece for each display it runs over. */
  readonly pieces: readonly Span[];
  /** The author's macros that the pieces need. */
  readonly macros: Macros;
  /** Inner members of a `given` chain that could not be read, and are not among `members`. */
  readonly unread: readonly InputError[];
}

/** One axis of a table or plot: listed values, or a range. */
export type Axis = { readonly name: Name } & (
  | { readonly values: readonly Expr[] }
  | { readonly from: Expr; readonly to: Expr; readonly step?: Expr | undefined }
);

export type Body =
  | {
      readonly kind: 'transform';
      readonly type: TransformType;
      readonly head: ExprOf<'call'>;
      /** Symbols, or a `spread` of them. */
      readonly variables: readonly Expr[];
      /** The author's name for the mean. */
      readonly mean?: Name | undefined;
      /** The author's name for the k-th moment: the last index that is the symbol `k` is the order. */
      readonly moment?: Name | undefined;
      /** Not typed, but taken from a use of `X^*(s)` or `\tilde X(s)`. */
      readonly implied: boolean;
    }
  /** With an erratum, `correction` is the whole statement as mended. */
  | { readonly kind: 'given' | 'claim'; readonly formula: Formula; readonly correction?: Formula | undefined }
  | {
      readonly kind: 'distribution';
      readonly variable: Name;
      readonly family: string;
      /** The arguments of `density(f, t)` are named `f` and `t`. */
      readonly args: ReadonlyMap<string, Expr>;
    }
  | {
      readonly kind: 'solve';
      readonly target: SolveTarget;
      readonly formula: Formula;
      readonly correction?: Formula | undefined;
    }
  /** `minimize $F$ over $z$ in 0..5 at $\bar z$` defines `name` as the place of the minimum. */
  | {
      readonly kind: 'minimize';
      readonly objective: Expr;
      readonly variable: Name;
      readonly from: Expr;
      readonly to: Expr;
      readonly name: Name;
    }
  | { readonly kind: 'unknown'; readonly name: Name }
  | { readonly kind: 'assume'; readonly formula: Formula }
  | {
      readonly kind: 'index';
      readonly name: Name;
      readonly from: Expr;
      readonly to: Expr;
      readonly cyclic: boolean;
    }
  | { readonly kind: 'sweep'; readonly name: Name; readonly from: number; readonly to: number }
  | { readonly kind: 'derive'; readonly quantity: Expr }
  | {
      readonly kind: 'table' | 'plot';
      readonly title?: string | undefined;
      readonly quantities: readonly Expr[];
      /** The rows of a table; the horizontal axis of a plot. */
      readonly over: Axis;
      /** A column or curve for each combination of these values and of `cases`. */
      readonly each: readonly Axis[];
      readonly cases: readonly string[];
      /** `given`s and distributions that apply to this table or plot alone. */
      readonly givens: readonly Statement[];
      readonly logX: boolean;
      readonly logY: boolean;
    };

export type SolveTarget =
  /** `solve $I(s,z)$ at 0, 1 from …`; `point` is empty where a transform's origin is meant. */
  | { readonly kind: 'function'; readonly head: Expr; readonly point: readonly Expr[] }
  /** `solve $\delta$ in 0..1 from …` */
  | { readonly kind: 'root'; readonly name: Name; readonly from: Expr; readonly to: Expr }
  /** `solve $\gamma_r$ in disk from …`: the roots strictly inside the unit circle, numbered from 1. */
  | { readonly kind: 'disk'; readonly name: Name };

export type Statement = Body & {
  /** The statement itself, in the sheet or in the document's comment. */
  readonly span: Span;
  readonly label?: string | undefined;
  /** The case that it stands in. */
  readonly case?: string | undefined;
  /** The conditions after `for`. */
  readonly conditions: readonly Chain[];
};

export type StatementOf<Kind extends Statement['kind']> = Statement & { readonly kind: Kind };

/** A sheet with its includes followed, its citations fetched and its errata attached. */
export interface Sheet {
  readonly file: string;
  readonly title?: string | undefined;
  readonly statements: readonly Statement[];
  /** Statements added from outside, as by `--given`. They win over the sheet's own. */
  readonly overrides: readonly Statement[];
  /** Quantities asked for from outside, read in the sheet's terms. */
  readonly quantities: readonly Expr[];
  readonly cases: readonly string[];
  readonly notes: readonly Note[];
  /** Every file that was read for it. */
  readonly files: readonly string[];
  /**
   * Reads `text` in the sheet's terms, in place of `formula`: with its syntax and macros. Throws `InputError`.
   */
  reread(text: string, formula: Formula): Formula;
}
