import type { Rational } from '../algebra/rational.js';
import type { Span } from '../expr/span.js';
import type { Builtin, Name, Relation } from '../expr/tree.js';
import type { TransformType } from '../read/statement.js';
import type { Index, Letter } from './index-form.js';

/**
 * What an expression means in one model: names are resolved, definitions are in place, and sums with known
 * limits are written out. Equal terms of one model are one object, so an evaluator can remember by `id`.
 *
 * A symbol that nothing binds is a free parameter. Binding is dynamic, as in a paper: a function's parameter
 * also binds that symbol in the functions that its body calls.
 */
export type Term = TermNode & {
  readonly id: number;
  /** One of the places where it was typed. */
  readonly span?: Span | undefined;
};

export type TermNode =
  | { readonly kind: 'number'; readonly value: Rational }
  /** Only as a limit of an integral or the end of an interval. */
  | { readonly kind: 'infinity'; readonly sign: 1 | -1 }
  /** `letter` is present where the symbol is a size or an index that has no value. */
  | ({ readonly kind: 'symbol'; readonly letter?: Letter | undefined } & Member)
  | { readonly kind: 'add' | 'mul'; readonly operands: readonly Term[] }
  | { readonly kind: 'div'; readonly numerator: Term; readonly denominator: Term }
  | { readonly kind: 'pow'; readonly base: Term; readonly exponent: Term }
  /** Never `sqrt`, `sinh`, `cosh`, `factorial` or `binomial`, which are written with the others. */
  | { readonly kind: 'builtin'; readonly fn: Builtin; readonly args: readonly Term[] }
  /**
   * The derivative of the given orders (mostly zeros) of `fn`, at `args`, or its limit there.
   * Moments are these too: E[W²] is the second derivative of W* at 0.
   */
  | {
      readonly kind: 'apply';
      readonly fn: Func;
      readonly orders: readonly number[];
      readonly args: readonly Term[];
    }
  /** A sum whose limits are not both numbers. `index` is a letter of the indices in `body`. */
  | {
      readonly kind: 'sum';
      readonly index: Letter;
      readonly from: Index;
      readonly to: Index | 'infinity';
      readonly body: Term;
    }
  /** Against the distribution `measure`, else against dx. */
  | {
      readonly kind: 'integral';
      readonly variable: SymbolTerm;
      readonly from: Cut;
      readonly to: Cut;
      readonly body: Term;
      readonly measure?: Law | undefined;
    }
  /** The probability that the variable stands in `relation` to `at`. */
  | {
      readonly kind: 'probability';
      readonly law: Law;
      readonly relation: Exclude<Relation, '!='>;
      readonly at: Term;
    }
  | { readonly kind: 'quantile'; readonly law: Law; readonly level: Term }
  | { readonly kind: 'decay'; readonly law: Law }
  | {
      readonly kind: 'cases';
      readonly branches: readonly { readonly value: Term; readonly when: readonly Comparison[] }[];
    }
  /** A constant declared by `unknown`, and the transforms that may fix it. */
  | ({
      readonly kind: 'unknown';
      readonly transforms: () => readonly Func[];
      /** The constants that the sheet defines as real roots, which may be zeros of a denominator. */
      readonly roots: () => readonly Term[];
    } & Member);

export type TermOf<Kind extends Term['kind']> = Term & { readonly kind: Kind };
export type SymbolTerm = TermOf<'symbol'>;

/** A name whose indices have been worked out. */
export interface Member {
  /** Its identity: the plain spelling with the indices filled in, such as `lambda_2`. */
  readonly key: string;
  /** With `indices` written in. */
  readonly name: Name;
  readonly indices: readonly Index[];
}

/** `difference` stands in `relation` to zero. */
export interface Comparison {
  readonly difference: Term;
  readonly relation: Relation;
}

/** A cut of the real line just before or just after `at`. An integral runs from one cut to another. */
export interface Cut {
  readonly at: Term;
  readonly side: 'before' | 'after';
}

/** A function of a model. A constant that is defined by an equation is one with no parameters. */
export interface Func extends Member {
  readonly id: number;
  readonly parameters: readonly SymbolTerm[];
  /** Present where the function is a transform. */
  readonly transform?: { readonly type: TransformType; readonly variables: readonly Member[] } | undefined;
  /** Worked out on first use, since functions may refer to each other. */
  readonly definition: Definition;
  /** Its parameters are parameters of transforms too, so that putting a value in first can hide a 0·∞. */
  readonly isLimit?: boolean | undefined;
  /** Present where it stands for the limit of its body, whatever the value at the point. */
  readonly approach?: Approach | undefined;
  readonly label?: string | undefined;
  readonly span?: Span | undefined;
}

/** How the variable of a limit comes to its point. */
export interface Approach {
  readonly side?: Cut['side'] | undefined;
  /** Present where it is the variable of a transform, which converges on one side of its origin. */
  readonly transform?: TransformType | undefined;
}

export type Definition =
  | { readonly kind: 'explicit'; readonly body: Term }
  /** The transform of a general distribution, of which some moments may be given. */
  | {
      readonly kind: 'general';
      /** Raw moments, but factorial ones for a PGF. */
      readonly givenMoment: (orders: readonly number[]) => Term | undefined;
      /** The orders of the given moments; for a formula in the order, the first few. */
      readonly givenOrders: readonly (readonly number[])[];
    }
  /**
   * The solution of `residual` = 0 that is analytic at `point`. For f(x) = g(x, f), `update` is g.
   * The residual may call other implicit functions that call this one: together they are a system.
   */
  | {
      readonly kind: 'implicit';
      readonly residual: Term;
      readonly point: readonly Term[];
      readonly update?: Term | undefined;
      /** The transforms that may be built from it, whose normalisation can fix a partial one. */
      readonly transforms: () => readonly Func[];
    }
  /** The one zero of `residual`, in `variable`, strictly between `from` and `to`. */
  | {
      readonly kind: 'root';
      readonly variable: SymbolTerm;
      readonly residual: Term;
      readonly from: Term;
      readonly to: Term;
    }
  /** Zero number `rank` (from 1, repeated by multiplicity) of those strictly inside the unit circle. */
  | { readonly kind: 'disk'; readonly variable: SymbolTerm; readonly residual: Term; readonly rank: number }
  /** Where `objective` is least, for `variable` from `from` to `to`. */
  | {
      readonly kind: 'minimum';
      readonly variable: SymbolTerm;
      readonly objective: Term;
      readonly from: Term;
      readonly to: Term;
    };

/** The distribution of one random variable. */
export interface Law extends Member {
  readonly type: TransformType;
  /** Its own transform, of one argument. */
  readonly transform: Func;
  /** Present where it was given by name. */
  readonly distribution?: Distribution | undefined;
}

/** What is known in closed form about a named distribution, beyond its transform. */
export interface Distribution {
  readonly family: string;
  /** Its point masses, where there are finitely many. */
  readonly atoms?: readonly { readonly at: Term; readonly mass: Term }[] | undefined;
  /** The density of a continuous distribution, which is `value` from `from` to `to` and 0 elsewhere. */
  readonly density?:
    | { readonly variable: SymbolTerm; readonly value: Term; readonly from: Term; readonly to: Term }
    | undefined;
}
