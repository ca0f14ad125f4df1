/** Index arithmetic, just enough to tell that two items of a list follow one pattern. */
import { Rational } from '../../algebra/rational.js';
import { add, mul, neg, number } from '../../expr/build.js';
import { keyOf } from '../../expr/same.js';
import { freeSymbols } from '../../expr/substitute.js';
import type { Expr } from '../../expr/tree.js';
import { mapChildren } from '../../expr/walk.js';

/** Coefficients by symbol. The constant has the empty key. */
export type Linear = ReadonlyMap<string, Rational>;

export function combine(a: Linear, b: Linear, weight: Rational): Linear {
  const sum = new Map(a);
  for (const [key, value] of b) sum.set(key, (sum.get(key) ?? Rational.ZERO).add(value.mul(weight)));
  return new Map([...sum].filter(([, value]) => !value.isZero()));
}

export function difference(a: Linear, b: Linear): Linear {
  return combine(a, b, Rational.ONE.neg());
}

export function constantForm(value: Rational): Linear {
  return new Map(value.isZero() ? [] : [['', value]]);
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

/** The tree of a form whose symbols are among those of `sources`. */
export function linearExpr(form: Linear, sources: readonly Expr[]): Expr {
  const symbols = sources.flatMap(freeSymbols);
  const rank = ([stem, { sign }]: [string, Rational]) => (sign < 0 ? 2 : 0) + (stem ? 0 : 1);
  const terms = [...form]
    .sort((a, b) => rank(a) - rank(b))
    .map(([stem, value]) => {
      const letter = symbols.find(({ name }) => name.stem === stem);
      const size = value.abs();
      const term = !letter ? number(size) : size.isOne() ? letter : mul(number(size), letter);
      return value.sign < 0 ? neg(term) : term;
    });
  return add(...terms);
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
