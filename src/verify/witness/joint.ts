import { Rational } from '../../algebra/rational.js';
import { add, call, div, mul, neg, number, plainName, sub, symbol } from '../../expr/build.js';
import { spell } from '../../expr/name.js';
import type { Expr, Name } from '../../expr/tree.js';
import type { TransformType } from '../../read/statement.js';
import type { Random } from './random.js';

const HALF = Rational.of(1, 2);

/**
 * A joint transform of dependent variables: one of two sets of independent exponential (for a PGF, geometric)
 * variables, each with probability 1/2. `texts` are the two sides of its definition in plain text.
 */
export function jointLaw(
  name: Name,
  count: number,
  type: TransformType,
  random: Random,
): { head: Expr; body: Expr; texts: [string, string] } {
  const stems = Array.from({ length: count }, (_, at) => `x${at + 1}`);
  const mixture = [1, 2].map(() => stems.map((stem) => ({ stem, mean: random.fraction() })));
  const gap = (x: Expr): Expr => ({ lst: x, pgf: sub(number(1), x), mgf: neg(x) })[type];
  const gapText = (x: string): string => ({ lst: x, pgf: `(1 - ${x})`, mgf: `(-${x})` })[type];
  const body = mixture.map((parts) =>
    div(
      number(HALF),
      mul(...parts.map(({ stem, mean }) => add(number(1), mul(number(mean), gap(symbol(plainName(stem))))))),
    ),
  );
  const text = mixture.map(
    (parts) => `1/(2*${parts.map(({ stem, mean }) => `(1 + ${mean}*${gapText(stem)})`).join('*')})`,
  );
  const indices = name.indices.map((index) => (index.kind === 'number' ? `${index.value}` : ''));
  return {
    head: call(name, ...stems.map((stem) => symbol(plainName(stem)))),
    body: add(...body),
    texts: [`${spell(name, indices)}(${stems.join(', ')})`, text.join(' + ')],
  };
}
