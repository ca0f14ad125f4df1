import type { Span } from '../../expr/span.js';
import type { Expr, Name } from '../../expr/tree.js';
import { type Atom, type AtomOf, type Atoms, cover, type Run } from '../syntax/atom.js';

/** What a sheet declares and defines, as far as reading depends on it. Names are held by their stems. */
export class Vocabulary {
  /** Every declared or defined name, with its LaTeX if it was typed so. */
  readonly names = new Map<string, string | undefined>();
  /** Each with the parameters of its head. */
  readonly functions = new Map<string, AtomOf<'bracket'>>();
  /** Names that are defined without parameters. */
  readonly constants = new Set<string>();
  /** Bases of more than one letter, such as `GN`. */
  readonly words = new Set<string>();
  /** The bases of names that go on in brackets, as `F(\text{PR})` does. */
  readonly phrases = new Set<string>();
  /** Bases that are used with two indices side by side, as in `p_{ij}`. */
  readonly matrices = new Set<string>();
  /** The bases of random variables. */
  readonly variables = new Set<string>();
  /** Letters declared by `index` or `sweep`, and the limits of their ranges. */
  readonly indices = new Set<string>();
  /** Letters in the limits of sums, which are indices unless a name says otherwise. */
  readonly limits = new Set<string>();
  readonly ranges = new Map<string, { readonly from: Run; readonly to: Run }>();
}

/** What reading a formula finds out besides its tree. */
export interface Findings {
  note(message: string, span: Span): void;
  /** `name` is used as X*(·) or X̃(·) is. */
  transform(name: Name, variable: Name, span: Span): void;
}

export interface Scope {
  readonly vocabulary: Vocabulary;
  readonly findings: Findings;
  readonly syntax: 'latex' | 'plain';
  /** Index letters bound by sums and by the statement. */
  readonly bound: ReadonlySet<string>;
  readonly depth: number;
  readonly inExpectation?: boolean;
  /** Set where a function may stand without its arguments: under a derivative by this variable, or in a `solve`. */
  readonly bareCalls?: Atom | 'declared' | undefined;
}

export function binding(scope: Scope, ...letters: readonly string[]): Scope {
  return { ...scope, bound: new Set([...scope.bound, ...letters]) };
}

export function located(expr: Expr, span: Span): Expr {
  return { ...expr, span };
}

/** A place in a list of atoms. */
export class Cursor {
  at = 0;
  readonly items: Atoms;

  constructor(readonly run: Run) {
    this.items = run.items;
  }

  peek(offset = 0): Atom | undefined {
    return this.items[this.at + offset];
  }

  /** The span of what was read since the position `start`. */
  since(start: number): Span {
    const [first, last] = [this.items[start], this.items[this.at - 1]];
    return first && last ? cover(first.span, last.span) : this.run.span;
  }
}
