import { parse } from 'mathjs';
import { Budget } from '../../../src/algebra/budget.js';
import { power } from '../../../src/algebra/field.js';
import { FractionField } from '../../../src/algebra/fraction.js';
import { Rational } from '../../../src/algebra/rational.js';
import { plainName, symbol } from '../../../src/expr/build.js';
import { keyOf } from '../../../src/expr/same.js';

/**
 * A notation without a sheet. `symbols` gives each name its LaTeX, or its LaTeX and the order of the moment
 * that it is; `names` gives each abbreviation its LaTeX and its formula.
 */
export function author(symbols, names = {}) {
  const field = new FractionField(new Budget());
  const values = new Map();
  const appearances = new Map();
  const declare = (name, spec) => {
    const rank = appearances.size;
    const [latex, order = 0] = Array.isArray(spec) ? spec : [spec];
    const id = field.newSymbol(order > 1 ? 'outer' : 'inner');
    const expr = symbol(plainName(name, latex));
    appearances.set(id, { expr, role: order > 0 ? 'moment' : 'parameter', order, rank });
    values.set(name, field.variable(id));
    return values.get(name);
  };
  for (const [name, spec] of Object.entries(symbols)) declare(name, spec);
  const ofNode = (node) => {
    if (node.isParenthesisNode) return ofNode(node.content);
    if (node.isConstantNode) return Rational.of(node.value);
    if (node.isSymbolNode) return values.get(node.name);
    if (node.op === '^') return power(field, ofNode(node.args[0]), node.args[1].value);
    const operation = { add: 'add', subtract: 'sub', multiply: 'mul', divide: 'div', unaryMinus: 'neg' };
    return field[operation[node.fn]](...node.args.map(ofNode));
  };
  const read = (text) => ofNode(parse(text));
  const abbreviate = (name, latex, formula) => {
    values.set(name, read(formula));
    return { expr: symbol(plainName(name, latex)), value: values.get(name) };
  };
  const valueOf = (expr) => {
    switch (expr.kind) {
      case 'number':
        return expr.value;
      case 'add':
        return field.dot(
          expr.terms.map(valueOf),
          expr.terms.map(() => field.one),
        );
      case 'neg':
        return field.neg(valueOf(expr.operand));
      case 'mul':
        return expr.factors.map(valueOf).reduce((a, b) => field.mul(a, b));
      case 'div':
        return field.div(valueOf(expr.numerator), valueOf(expr.denominator));
      case 'pow':
        return power(field, valueOf(expr.base), expr.exponent.value.toNumber());
      default:
        return values.get(keyOf(expr));
    }
  };
  const abbreviations = Object.entries(names).map(([name, [latex, formula]]) =>
    abbreviate(name, latex, formula),
  );
  const notation = {
    field,
    appearance: (id) => appearances.get(id),
    abbreviations,
    sizes: new Map(),
    signOf: () => undefined,
  };
  return { field, notation, read, valueOf, abbreviate, newMoment: (name) => declare(name, [name, 2]) };
}
