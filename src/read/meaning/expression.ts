/** Sums, products and chains. Juxtaposition binds tighter than `/`, `\cdot` and `\times`. */
import { Rational } from '../../algebra/rational.js';
import { add, builtin, div, mul, neg, number, pow } from '../../expr/build.js';
import { InputError } from '../../expr/errors.js';
import { type Span, textOf } from '../../expr/span.js';
import type { Chain, Expr, Relation } from '../../expr/tree.js';
import { MAX_NESTING, tooDeep } from '../limits.js';
import {
  type Atom,
  cover,
  isBare,
  isRelation,
  isSign,
  RELATIONS,
  type Run,
  runOf,
  split,
  splitAtCommas,
} from '../syntax/atom.js';
import { extremumOf, refuseConnectives } from '../syntax/wedges.js';
import { readDerivative, readLimit } from './calculus.js';
import { readCases } from './cases.js';
import { DOTS, fillDots } from './ellipsis.js';
import { readEvaluation } from './evaluation.js';
import { readExtremum, unclearExtremum } from './extremum.js';
import { readIntegral } from './integral.js';
import { Cursor, located, type Scope } from './scope.js';
import { readNamed } from './named.js';
import { readSum } from './sums.js';

export function readExpression(run: Run, scope: Scope): Expr {
  const cursor = new Cursor(run);
  const terms: Expr[] = [];
  do {
    const start = cursor.at;
    if (isSign(cursor.peek(), '+')) cursor.at++;
    const minus = isSign(cursor.peek(), '-') ? 1 : 0;
    const next = cursor.peek(minus + 1);
    if (isSign(cursor.peek(minus), 'dots') && (!next || isSign(next, '+', '-'))) {
      cursor.at += minus + 1;
      terms.push(located(minus ? neg(DOTS) : DOTS, cursor.since(start)));
    } else terms.push(readSigned(cursor, scope, readTerm));
  } while (isSign(cursor.peek(), '+', '-'));
  const [first, second] = terms;
  if (first && !second && extremumOf(cursor.peek())) terms[0] = readExtremum(first, cursor, scope);
  if (cursor.peek()) throw unexpected(cursor);
  const sum = add(...fillDots(terms, 'sum', scope));
  return second ? located(sum, cursor.since(0)) : sum;
}

export function relationOf(item: Atom | undefined): Relation {
  return RELATIONS.find((relation) => isSign(item, relation)) ?? '=';
}

export function readChain(run: Run, scope: Scope): Chain {
  refuseConnectives(run);
  return {
    members: split(run, isRelation).map((member) => readExpression(member, scope)),
    relations: run.items.filter(isRelation).map(relationOf),
  };
}

/** An argument list, in which `x_1, \dots, x_n` is a `spread`. */
export function readList(runs: readonly Run[], scope: Scope): Expr[] {
  const isDots = ({ items }: Run) => items.length === 1 && isSign(items[0], 'dots');
  const items = runs.map((run) => (isDots(run) ? located(DOTS, run.span) : readExpression(run, scope)));
  return fillDots(items, 'spread', scope);
}

const ADVICE = new Map([
  [',', 'a comma cannot be read here: if it parts arguments, declare or define the function'],
  ['dots', 'dots can be read only between two items of a sum, a product or a list'],
  ['|', 'this bar has no partner: write |x|, or f(z)|_{z=1} for a value at a point'],
  ['prime', 'a prime must be a superscript'],
  [
    '\\approx',
    'an approximation cannot be checked: write =, and a printed decimal is checked to its last digit',
  ],
  ['\\pm', '± stands for two formulas: state each by itself'],
  ['\\sim', 'a distribution is given outside the dollars, as in: given $B$ ~ exponential(mean=1)'],
  ['equal in distribution', 'equality in distribution cannot be read: equate the transforms'],
]);

export function unexpected(cursor: Cursor): InputError {
  const [item, previous] = [cursor.peek(), cursor.peek(-1)];
  if (!item)
    return previous
      ? new InputError('the formula stops short after this', previous.span)
      : new InputError('something is missing here', cursor.run.span);
  if (isRelation(item)) return new InputError('a relation cannot stand here', item.span);
  if (extremumOf(item)) return unclearExtremum(item);
  const advice = item.kind === 'sign' ? ADVICE.get(item.text) : undefined;
  return new InputError(advice ?? `${textOf(item.span).trim()} cannot be read here`, item.span);
}

function readSigned(cursor: Cursor, scope: Scope, read: (cursor: Cursor, scope: Scope) => Expr): Expr {
  const [start, item] = [cursor.at, cursor.peek()];
  if (!item || !isSign(item, '+', '-')) return read(cursor, scope);
  if (!isBare(item)) throw unexpected(cursor);
  cursor.at++;
  const operand = readSigned(cursor, deeper(scope, item.span), read);
  return isSign(item, '-') ? located(neg(operand), cursor.since(start)) : operand;
}

function deeper(scope: Scope, span: Span): Scope {
  if (scope.depth > MAX_NESTING) throw tooDeep(span);
  return { ...scope, depth: scope.depth + 1 };
}

function isEvaluation(item: Atom | undefined): boolean {
  return isSign(item, '|') && item?.sub !== undefined;
}

function product(factors: readonly Expr[], scope: Scope, span: Span): Expr {
  const whole = mul(...fillDots(factors, 'product', scope));
  return factors.length > 1 ? located(whole, span) : whole;
}

/** Everything up to the next `+` or `-`. */
export function readTerm(cursor: Cursor, outer: Scope): Expr {
  const start = cursor.at;
  let scope = outer;
  let factors = readJuxtaposed(cursor, scope);
  for (let item = cursor.peek(); item; item = cursor.peek()) {
    const sofar = () => product(factors, scope, cursor.since(start));
    if (isEvaluation(item)) {
      const body = sofar();
      cursor.at++;
      scope = deeper(scope, item.span);
      factors = [located(readEvaluation(body, item, scope), cursor.since(start))];
      if (startsFactor(cursor)) factors.push(...readJuxtaposed(cursor, scope));
    } else if (isSign(item, '/') && isBare(item)) {
      const numerator = sofar();
      cursor.at++;
      scope = deeper(scope, item.span);
      const denominator = readSigned(cursor, scope, readDenominator);
      factors = [located(div(numerator, denominator), cursor.since(start))];
    } else if (isSign(item, 'times', '*') && isBare(item)) {
      cursor.at++;
      if (isSign(cursor.peek(), '+', '-')) factors.push(readSigned(cursor, scope, readProduct));
      else for (const factor of readJuxtaposed(cursor, scope)) factors.push(factor);
    } else break;
  }
  return product(factors, scope, cursor.since(start));
}

function readDenominator(cursor: Cursor, scope: Scope): Expr {
  const start = cursor.at;
  const factors = readJuxtaposed(cursor, scope);
  const span = cursor.since(start);
  const dots = cursor.items.slice(start, cursor.at).find((item) => isSign(item, 'dots'));
  if (dots && isSign(cursor.peek(), '/'))
    throw new InputError('dots between slashes cannot be read: write each factor with \\frac', dots.span);
  if (factors.length > 1)
    scope.findings.note(
      `all of ${textOf(span)} is read as the denominator: juxtaposition binds tighter than a slash`,
      span,
    );
  return product(factors, scope, span);
}

/** Factors that stand side by side, as one expression. */
export function readProduct(cursor: Cursor, scope: Scope): Expr {
  const start = cursor.at;
  return product(readJuxtaposed(cursor, scope), scope, cursor.since(start));
}

export function startsFactor(cursor: Cursor): boolean {
  const item = cursor.peek();
  if (item?.kind !== 'sign') return item !== undefined;
  if (item.text === '|') return isBare(item) && closingBar(cursor) !== undefined;
  return isSign(item, 'sum', 'product', 'integral', 'partial', 'infinity', 'dots');
}

function closingBar(cursor: Cursor): number | undefined {
  for (let at = cursor.at + 1; at < cursor.items.length; at++)
    if (isSign(cursor.items[at], '|')) return isEvaluation(cursor.items[at]) ? undefined : at;
  return undefined;
}

/** The factor after the dots of `1 \cdots 2n` would be the 2 alone. */
function requireWholeFactor(cursor: Cursor): void {
  const skip = isSign(cursor.peek(), 'times', '*') ? 1 : 0;
  const [digits, letter] = [cursor.peek(skip), cursor.peek(skip + 1)];
  if (digits?.kind === 'digits' && isBare(digits) && letter?.kind === 'letter')
    throw new InputError(
      'it is not clear where the factor after the dots ends: put brackets round it',
      cover(digits.span, letter.span),
    );
}

function readJuxtaposed(cursor: Cursor, scope: Scope): Expr[] {
  const factors: Expr[] = [];
  do {
    const [previous, item] = [cursor.peek(-1), cursor.peek()];
    if (factors.length > 0 && previous?.kind === 'digits' && isBare(previous) && item) {
      if (item.kind === 'digits')
        throw new InputError(
          'two numbers stand side by side: put an operator between them',
          cover(previous.span, item.span),
        );
      if (
        item.kind === 'fraction' &&
        [...item.above.items, ...item.below.items].every(({ kind }) => kind === 'digits')
      )
        scope.findings.note(
          'a number before a fraction is read as a factor, not as a whole part',
          cover(previous.span, item.span),
        );
    }
    if (item && isSign(item, 'dots')) {
      cursor.at++;
      requireWholeFactor(cursor);
      factors.push(located(DOTS, item.span));
    } else factors.push(readFactor(cursor, scope));
  } while (startsFactor(cursor));
  return factors;
}

export function readFactor(cursor: Cursor, outer: Scope): Expr {
  const [start, item] = [cursor.at, cursor.peek()];
  if (!item) throw unexpected(cursor);
  let scope = deeper(outer, item.span);
  let factor =
    readDerivative(cursor, scope) ??
    readLimit(cursor, scope) ??
    readNamed(cursor, scope) ??
    readUnnamed(cursor, item, scope);
  factor = located(factor, factor.span ?? cursor.since(start));
  for (let next = cursor.peek(); next && isSign(next, '!'); next = cursor.peek()) {
    if (isSign(cursor.peek(1), '!'))
      throw new InputError('a double factorial cannot be read: write it as a product', next.span);
    cursor.at++;
    scope = deeper(scope, next.span);
    factor = withScripts(located(builtin('factorial', factor), cursor.since(start)), next, scope);
  }
  return factor;
}

function readUnnamed(cursor: Cursor, item: Atom, scope: Scope): Expr {
  if (isSign(item, 'sum', 'product')) return readSum(cursor, item, scope);
  if (isSign(item, 'integral')) return readIntegral(cursor, item, scope);
  const end = isSign(item, '|') ? closingBar(cursor) : undefined;
  const close = cursor.items[end ?? -1];
  if (end !== undefined && close) {
    const inner = runOf(cursor.items.slice(cursor.at + 1, end), item.span);
    cursor.at = end + 1;
    return withScripts(
      located(builtin('abs', readExpression(inner, scope)), cover(item.span, close.core)),
      close,
      scope,
    );
  }
  const nucleus = readNucleus(item, scope);
  if (!nucleus) throw unexpected(cursor);
  cursor.at++;
  return withScripts(located(nucleus, item.core), item, scope);
}

/** The tree keeps the place of the last digit printed. */
function readNumber(text: string, span: Span): Expr {
  const value = Rational.parse(text);
  if (!value) throw new InputError(`${text.slice(0, 20)} is not a number that can be read`, span);
  const [, mantissa, digits, exponent = '0'] = /^(\d*\.(\d+))(?:e([-+]?\d+))?$/i.exec(text) ?? [];
  if (!mantissa || !digits) return { kind: 'number', value };
  const decimals = digits.length - Number(exponent);
  return decimals > 0
    ? { kind: 'number', value, decimals }
    : mul(readNumber(mantissa, span), pow(number(10), number(Number(exponent))));
}

function readNucleus(item: Atom, scope: Scope): Expr | undefined {
  switch (item.kind) {
    case 'digits':
      return readNumber(item.text, item.core);
    case 'fraction':
      return div(readExpression(item.above, scope), readExpression(item.below, scope));
    case 'binomial':
      return builtin('binomial', readExpression(item.above, scope), readExpression(item.below, scope));
    case 'root': {
      const base = readExpression(item.body, scope);
      if (!item.degree) return builtin('sqrt', base);
      return {
        kind: 'pow',
        base,
        exponent: div({ kind: 'number', value: Rational.ONE }, readExpression(item.degree, scope)),
      };
    }
    case 'overline':
      return { kind: 'expectation', body: readExpression(item.body, { ...scope, inExpectation: true }) };
    case 'bracket': {
      const inner = runOf(item.items, item.core);
      if (item.open === 'cases') return readCases(inner, scope);
      if (item.open === '|') return builtin('abs', readExpression(inner, scope));
      const isList =
        item.open === '[' && scope.syntax === 'plain' && item.items.some((part) => isSign(part, ','));
      return isList
        ? { kind: 'list', items: readList(splitAtCommas(inner), scope) }
        : readExpression(inner, scope);
    }
    default:
      return isSign(item, 'infinity') ? { kind: 'infinity' } : undefined;
  }
}

export function raise(base: Expr, exponent: Run, scope: Scope): Expr {
  const span = cover(base.span ?? exponent.span, exponent.span);
  const [only, other] = exponent.items;
  if (!other && isSign(only, '+'))
    return located(builtin('max', base, { kind: 'number', value: Rational.ZERO }), span);
  if (!other && isSign(only, '-'))
    throw new InputError(
      'authors differ on the sign of this negative part: write \\max(-x, 0) or \\min(x, 0)',
      exponent.span,
    );
  if (isSign(only, 'prime'))
    throw new InputError(
      'a prime can stand only on the name of a function: write \\frac{d}{dz} here',
      exponent.span,
    );
  return { kind: 'pow', base, exponent: located(readExpression(exponent, scope), exponent.span), span };
}

/** `base` under the powers that stand on `item`, its last atom. */
export function withScripts(base: Expr, item: Atom, scope: Scope): Expr {
  // Under a derivative, the point would be put in too early.
  const isPoint = item.sub?.items.some((part) => isSign(part, '=')) && typeof scope.bareCalls !== 'object';
  if (isPoint && item.kind === 'bracket')
    return located(readEvaluation(base, item, scope), cover(base.span ?? item.span, item.span));
  if (item.sub)
    throw new InputError(
      'a subscript cannot be read here: for a value at a point, write f(z)|_{z=1}',
      item.sub.span,
    );
  if (item.sups.length > MAX_NESTING) throw tooDeep(item.span);
  return item.sups.reduce((inner, sup) => raise(inner, sup, scope), base);
}
