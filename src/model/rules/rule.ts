import type { Expr, ExprOf, Name } from '../../expr/tree.js';
import type { Statement, StatementOf, TransformType } from '../../read/statement.js';

/** Who wins when two statements define one thing. */
export const Level = { sheet: 0, case: 1, override: 2, sample: 3 } as const;

export interface Ranked {
  readonly statement: Statement;
  readonly level: number;
}

/** What one statement says about the names that match `pattern`. */
export interface Rule<Meaning> extends Ranked {
  readonly pattern: Name;
  readonly meaning: Meaning;
  /** The rule that this one reverses. It applies to the names for which that one has lost to another. */
  readonly onlyIfOverridden?: Rule<ConstantMeaning> | undefined;
}

export type ConstantMeaning =
  | { readonly kind: 'value'; readonly body: Expr }
  | { readonly kind: 'root'; readonly residual: Expr; readonly from: Expr; readonly to: Expr }
  | { readonly kind: 'disk'; readonly residual: Expr }
  | { readonly kind: 'minimum'; readonly statement: StatementOf<'minimize'> }
  | { readonly kind: 'unknown' };

export type FunctionMeaning = { readonly parameters: readonly Expr[] } & (
  | { readonly kind: 'value'; readonly body: Expr }
  | { readonly kind: 'solution'; readonly residual: Expr; readonly point: readonly Expr[] }
);

export type DistributionMeaning = Pick<StatementOf<'distribution'>, 'family' | 'args'>;

/** `quantity` is an expectation, a variance or a coefficient of variation of the pattern's variable. */
export interface MomentMeaning {
  readonly quantity: Expr;
  readonly body: Expr;
}

/** A function is the transform of some variables. */
export interface Declaration {
  readonly statement: Statement;
  readonly type: TransformType;
  readonly head: ExprOf<'call'>;
  readonly variables: readonly Expr[];
  readonly mean?: Name | undefined;
  readonly moment?: Name | undefined;
  readonly implied: boolean;
}

/** Lists by the stem of a name. */
export class ByStem<Item> {
  private readonly lists = new Map<string, Item[]>();

  add({ stem }: Name, item: Item): void {
    const list = this.lists.get(stem);
    if (list) list.push(item);
    else this.lists.set(stem, [item]);
  }

  remove({ stem }: Name, item: Item): void {
    const rest = this.of({ stem }).filter((other) => other !== item);
    if (rest.length > 0) this.lists.set(stem, rest);
    else this.lists.delete(stem);
  }

  of({ stem }: Pick<Name, 'stem'>): readonly Item[] {
    return this.lists.get(stem) ?? [];
  }

  has({ stem }: Pick<Name, 'stem'>): boolean {
    return this.lists.has(stem);
  }

  all(): Item[] {
    return [...this.lists.values()].flat();
  }
}

/** The name of a symbol, or of the symbols of a `spread`. */
export function nameOf(expr: Expr): Name | undefined {
  if (expr.kind === 'spread') return nameOf(expr.body);
  return expr.kind === 'symbol' ? expr.name : undefined;
}

/** Whether some name could match both patterns. */
export function overlap(a: Name, b: Name): boolean {
  const differ = (left: Expr, right: Expr | undefined): boolean =>
    left.kind === 'number' && right?.kind === 'number' && !left.value.equals(right.value);
  return a.stem === b.stem && !a.indices.some((index, at) => differ(index, b.indices[at]));
}
