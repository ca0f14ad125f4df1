import type { Fraction, FractionField } from '../../algebra/fraction.js';
import { power } from '../../algebra/field.js';
import { Rational } from '../../algebra/rational.js';
import { add, neg, number } from '../../expr/build.js';
import { keyOf, sameExpr } from '../../expr/same.js';
import { substitute } from '../../expr/substitute.js';
import type { Expr, ExprOf } from '../../expr/tree.js';
import type { Abbreviation, Notation } from '../notation.js';

/** `limit` + 1, where p − 1 gives p. */
function successor(limit: Expr): Expr {
  const constant = (term: Expr): Rational | undefined =>
    term.kind === 'number' ? term.value : term.kind === 'neg' ? constant(term.operand)?.neg() : undefined;
  const terms = limit.kind === 'add' ? limit.terms : [limit];
  const offset = terms.reduce((total, term) => total.add(constant(term) ?? Rational.ZERO), Rational.ONE);
  const last = offset.isZero() ? [] : [offset.sign < 0 ? neg(number(offset.neg())) : number(offset)];
  return add(...terms.filter((term) => !constant(term)), ...last);
}

function factorsOf(monomial: Expr): { base: Expr; exponent: number }[] {
  if (monomial.kind === 'mul') return monomial.factors.flatMap(factorsOf);
  if (monomial.kind === 'number' && monomial.value.isOne()) return [];
  const scaled = (part: Expr, n: number): { base: Expr; exponent: number }[] =>
    factorsOf(part).map(({ base, exponent }) => ({ base, exponent: exponent * n }));
  if (monomial.kind === 'div') return [...factorsOf(monomial.numerator), ...scaled(monomial.denominator, -1)];
  if (monomial.kind === 'pow' && monomial.exponent.kind === 'number' && monomial.exponent.value.isInteger())
    return scaled(monomial.base, monomial.exponent.value.toNumber());
  return [{ base: monomial, exponent: 1 }];
}

/** The value of a product of names, if all of them are among `known`. */
function valueOf(
  field: FractionField,
  monomial: Expr,
  known: ReadonlyMap<string, Fraction>,
): Fraction | undefined {
  let value = field.one;
  for (const { base, exponent } of factorsOf(monomial)) {
    const factor = known.get(keyOf(base));
    if (factor === undefined) return undefined;
    value = field.mul(value, power(field, factor, exponent));
  }
  return value;
}

/**
 * The algebra knows a sum over 1..P, over 1..p−1 and the term at p. These are the other ranges that they
 * make up: p..P, 1..p and p+1..P.
 */
export function joinedRanges(notation: Notation, symbols: readonly number[]): Abbreviation[] {
  const { field } = notation;
  const sums: { expr: ExprOf<'sum'>; value: Fraction; summand: string }[] = [];
  for (const id of symbols) {
    const { expr } = notation.appearance(id);
    if (expr.kind !== 'sum') continue;
    const summand = [expr.index.stem, keyOf(expr.from), keyOf(expr.body)].join();
    sums.push({ expr: { ...expr, kind: 'sum' }, value: field.variable(id), summand });
  }
  if (sums.length === 0) return [];
  const known = new Map([
    ...symbols.map((id) => [keyOf(notation.appearance(id).expr), field.variable(id)] as const),
    ...notation.abbreviations.map(({ expr, value }) => [keyOf(expr), value] as const),
  ]);
  return sums.flatMap((head) => {
    const next = successor(head.expr.to);
    if (next.kind !== 'symbol') return [];
    const size = notation.sizes.get(next.name.stem);
    const term = valueOf(field, substitute(head.expr.body, head.expr.index, next), known);
    const through = term && field.add(head.value, term);
    const wholes = sums.filter(
      ({ expr, summand }) => summand === head.summand && size && sameExpr(expr.to, size),
    );
    return [
      ...(through ? [{ expr: { ...head.expr, to: next }, value: through }] : []),
      ...wholes.flatMap(({ expr, value }) => [
        { expr: { ...expr, from: next }, value: field.sub(value, head.value) },
        ...(through ? [{ expr: { ...expr, from: successor(next) }, value: field.sub(value, through) }] : []),
      ]),
    ];
  });
}
