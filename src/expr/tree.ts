import type { Rational } from '../algebra/rational.js';
import type { Span } from './span.js';

/**
 * A name with its decorations. Each `#` in `stem` and `latex` is a hole for one of `indices`, in order.
 * A hole is a whole number, or an expression in declared or bound index letters.
 *
 * | typed                | stem            | latex                | indices  |
 * | -------------------- | --------------- | -------------------- | -------- |
 * | `\lambda`, `λ`       | `lambda`        | `\lambda`            |          |
 * | `b_2`                | `b_#`           | `b_{#}`              | 2        |
 * | `g^{(2)}`            | `g__#`          | `g^{(#)}`            | 2        |
 * | `b_{g,p-1}^{+(2)}`   | `b_g_#__plus_#` | `b_{g,#}^{+(#)}`     | p - 1, 2 |
 * | `B_p^*`              | `B_#__star`     | `B_{#}^{*}`          | p        |
 * | `Y_{\text{gated}}`   | `Y_gated`       | `Y_{\text{gated}}`   |          |
 */
export interface Name {
  /** The identity of the name, which is also its spelling in plain text. */
  readonly stem: string;
  /** How the author typesets it. */
  readonly latex: string;
  readonly indices: readonly Expr[];
}

export type Builtin =
  | 'exp'
  | 'log'
  | 'sqrt'
  | 'sin'
  | 'cos'
  | 'sinh'
  | 'cosh'
  | 'abs'
  | 'min'
  | 'max'
  | 'factorial'
  | 'binomial'
  | 'gamma'
  | 'normalCdf'
  | 'pi';

/** `Cov` takes two variables, `cumulant` a variable and an order, `quantile` a variable and a level. */
export type Statistic = 'Var' | 'Cov' | 'cv' | 'skewness' | 'cumulant' | 'quantile' | 'decay';

export type Relation = '=' | '<' | '<=' | '>' | '>=' | '!=';

/** `a = b < c`: there is one relation fewer than there are members. */
export interface Chain {
  readonly members: readonly Expr[];
  readonly relations: readonly Relation[];
}

/** A limit of an integral, or a point that is approached. `y-0` and `y+0` have a side. */
export interface Limit {
  readonly value: Expr;
  readonly side?: '-' | '+' | undefined;
}

export type Node =
  /** `decimals` counts the digits printed after the point. */
  | { readonly kind: 'number'; readonly value: Rational; readonly decimals?: number | undefined }
  | { readonly kind: 'infinity' }
  | { readonly kind: 'symbol'; readonly name: Name }
  /** `a - b` is the sum of `a` and the `neg` of `b`. */
  | { readonly kind: 'add'; readonly terms: readonly Expr[] }
  | { readonly kind: 'neg'; readonly operand: Expr }
  | { readonly kind: 'mul'; readonly factors: readonly Expr[] }
  | { readonly kind: 'div'; readonly numerator: Expr; readonly denominator: Expr }
  | { readonly kind: 'pow'; readonly base: Expr; readonly exponent: Expr }
  | { readonly kind: 'builtin'; readonly fn: Builtin; readonly args: readonly Expr[] }
  /** `order` is that of the derivative in `G''(1)` and `G^{(k)}(1)`. */
  | {
      readonly kind: 'call';
      readonly name: Name;
      readonly args: readonly Expr[];
      readonly order?: Expr | undefined;
    }
  /** A mixed derivative is one inside another. */
  | { readonly kind: 'derivative'; readonly body: Expr; readonly variable: Name; readonly order: Expr }
  /** `body|_{z=1}`, or with `isLimit`, `\lim_{z \to 1} body`. Only a limit has sides. */
  | {
      readonly kind: 'at';
      readonly body: Expr;
      readonly bindings: readonly ({ readonly variable: Name } & Limit)[];
      readonly isLimit?: boolean | undefined;
    }
  | { readonly kind: 'expectation'; readonly body: Expr }
  | { readonly kind: 'statistic'; readonly fn: Statistic; readonly args: readonly Expr[] }
  | { readonly kind: 'probability'; readonly event: Chain }
  /** A `spread` stands for the items `x_1, \dots, x_P` of an argument list. */
  | {
      readonly kind: 'sum' | 'product' | 'spread';
      readonly index: Name;
      readonly from: Expr;
      readonly to: Expr;
      readonly body: Expr;
    }
  /** `measure` is the random variable `S` of `dS(x)`. */
  | {
      readonly kind: 'integral';
      readonly variable: Name;
      readonly from: Limit;
      readonly to: Limit;
      readonly body: Expr;
      readonly measure?: Name | undefined;
    }
  /** The first branch whose condition holds applies; one without a condition always does. */
  | {
      readonly kind: 'cases';
      readonly branches: readonly { readonly value: Expr; readonly when?: Chain | undefined }[];
    }
  | { readonly kind: 'list'; readonly items: readonly Expr[] };

/** An immutable expression. One that was read from text knows where it stands. */
export type Expr = Node & { readonly span?: Span | undefined };

export type ExprOf<Kind extends Expr['kind']> = Expr & { readonly kind: Kind };
