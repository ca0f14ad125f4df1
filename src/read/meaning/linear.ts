/** Index arithmetic, just enough to tell that two items of a list follow one pattern. */
import { Rational } from '../../algebra/rational.js';
import { keyOf } from '../../expr/same.js';
import type { Expr } from '../../expr/tree.js';
import { mapChildren } from '../../expr/walk.js';

/** Coefficients by symbol. The constant has the empty key. */
export type Linear = ReadonlyMap<string, Rational>;

export function combine(a: Linear, b: Linear, weight: Rational): Linear {
  const sum = new Map(a);
  for (const [key, value] of b) sum.set(key, (sum.get(key) ?? Rational.ZERO).add(value.mul(weight)));
  return new Map([...sum].filter(([, value]) => !value.isZero()));
}

export function constantOf(form: Linear | undefined): Rational | undefined {
  return form && [...form.keys()].every((key) => key === '') ? (form.get('') ?? Rational.ZERO) : undefined;
}

export function linearForm(expr: Expr): Linear | undefined {
  const scaled = (form: Linear | undefined, weight: Rational | undefined) =>
    form && weight && combine(new Map(), form, weight);
  switch (expr.kind) {
    case 'number':
      return scaled(new Map([['', Rational.ONE]]), expr.value);
    case 'symbol':
      return expr.name.indices.length === 0 ? new Map([[expr.name.stem, Rational.ONE]]) : undefined;
    case 'neg':
      return scaled(linearForm(expr.operand), Rational.ONE.neg());
    case 'add':
      return expr.terms.map(linearForm).reduce((a, b) => a && b && combine(a, b, Rational.ONE));
    case 'mul':
      return expr.factors
        .map(linearForm)
        .reduce((a, b) => scaled(a, constantOf(b)) ?? scaled(b, constantOf(a)));
    default:
      return undefined;
  }
}

export function linearKey(form: Linear): string {
  return [...form]
    .map(([key, value]) => `${value.toString()}${key}`)
    .sort()
    .join('+');
}

/** Equal for trees that differ only in how their linear parts are written, or by an exponent of 1. */
export function normalKey(expr: Expr): string {
  const normal = (node: Expr): Expr => {
    if (node.kind === 'pow' && constantOf(linearForm(node.exponent))?.isOne()) return normal(node.base);
    const form = linearForm(node);
    return form
      ? { kind: 'symbol', name: { stem: linearKey(form), latex: '', indices: [] } }
      : mapChildren(node, normal);
  };
  return keyOf(normal(expr));
}
