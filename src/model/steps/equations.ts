import { Rational } from '../../algebra/rational.js';
import { add, neg, number, sub } from '../../expr/build.js';
import { keyOf } from '../../expr/same.js';
import type { Expr } from '../../expr/tree.js';
import { mapChildren } from '../../expr/walk.js';
import { attempt } from '../exact/exact.js';
import { type Scope, withIndicesOf } from '../lower/scope.js';
import type { Model } from '../model.js';

/** One line of a derivation. */
export interface Equation {
  readonly description: string;
  readonly left: Expr;
  readonly right: Expr;
}

/** The lines of a derivation. Only what holds in the model gets in, and nothing twice. */
export class Equations {
  readonly lines: Equation[] = [];
  private readonly seen = new Set<string>();

  constructor(private readonly model: Model) {}

  /** An equation that was found in a simpler model, where it could have come out wrong. */
  add(description: string, left: Expr, right: Expr): void {
    if (!this.isNew(left, right)) return;
    const { model } = this;
    const holds = attempt(() =>
      model
        .instances([left, right])
        .every((scope) => model.exact.isZero(model.exact.valueOf(model.lower(sub(left, right), scope)))),
    );
    if (holds) this.lines.push({ description, left, right });
  }

  /** One of the model's own equations, or a value that the model has given. */
  quote(description: string, left: Expr, right: Expr): void {
    // A letter that the equation depends on without showing it would make it a claim about every class.
    if (this.isNew(left, right) && attempt(() => this.model.instances([left, right]).length) === 1)
      this.lines.push({ description, left, right });
  }

  private isNew(left: Expr, right: Expr): boolean {
    const [a, b] = [keyOf(left), keyOf(right)];
    const key = `${a} = ${b}`;
    return a !== b && !this.seen.has(key) && Boolean(this.seen.add(key));
  }
}

/** 2 − 1 as 1, and (p − 1) − 1 as p − 2. */
function withNumbersAdded(index: Expr): Expr {
  let offset = Rational.ZERO;
  const letters = (part: Expr, sign: 1 | -1): Expr[] => {
    if (part.kind === 'add') return part.terms.flatMap((term) => letters(term, sign));
    if (part.kind === 'neg') return letters(part.operand, sign > 0 ? -1 : 1);
    if (part.kind !== 'number') return [sign > 0 ? part : neg(part)];
    offset = sign > 0 ? offset.add(part.value) : offset.sub(part.value);
    return [];
  };
  const terms = letters(index, 1);
  const constant = offset.isZero() ? [] : [number(offset)];
  return terms[0]?.kind === 'neg' && offset.sign > 0
    ? add(...constant, ...terms)
    : add(...terms, ...constant);
}

/** `expr` with the values that `scope` gives to its index letters, and its indices worked out. */
export function instantiate(expr: Expr, scope: Scope): Expr {
  const simplified = (part: Expr): Expr => {
    const copy = mapChildren(part, simplified);
    if (copy.kind === 'sum' || copy.kind === 'product' || copy.kind === 'spread')
      return { ...copy, from: withNumbersAdded(copy.from), to: withNumbersAdded(copy.to) };
    if (copy.kind !== 'symbol' && copy.kind !== 'call') return copy;
    return { ...copy, name: { ...copy.name, indices: copy.name.indices.map(withNumbersAdded) } };
  };
  return scope.indices.size === 0 ? expr : simplified(withIndicesOf(expr, scope));
}

/** `expr` worked out in `model`, in the author's notation. */
export function workedOut(model: Model, expr: Expr, scope: Scope): Expr {
  const term = model.lower(expr, scope);
  return model.writer.write(model.exact.valueOf(term), term, scope);
}
