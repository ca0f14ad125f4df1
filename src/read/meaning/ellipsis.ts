/** `x_1, \dots, x_n`, `x_1 + \dots + x_n` and `x_1 \cdots x_n`: the pattern is what the two neighbours share. */
import { Rational } from '../../algebra/rational.js';
import { add, neg, number, plainName, sub, symbol } from '../../expr/build.js';
import { InputError } from '../../expr/errors.js';
import { keyOf } from '../../expr/same.js';
import { freeSymbols, freshName, substitute } from '../../expr/substitute.js';
import type { Expr, Name } from '../../expr/tree.js';
import { childrenOf, mapChildren } from '../../expr/walk.js';
import { cover } from '../syntax/atom.js';
import { combine, constantOf, linearForm, linearKey, normalKey } from './linear.js';
import type { Scope } from './scope.js';

const DOTS_NAME = plainName('…');

/** Stands for the dots until `fillDots` has seen the whole list. */
export const DOTS = symbol(DOTS_NAME);

function isDots(expr: Expr | undefined): boolean {
  return expr?.kind === 'symbol' && expr.name === DOTS_NAME;
}

function plus(expr: Expr, step: number): Expr {
  const constant = constantOf(linearForm(expr));
  if (constant)
    return constant.compare(Rational.of(-step)) < 0
      ? neg(number(constant.add(Rational.of(step)).neg()))
      : number(constant.add(Rational.of(step)));
  return step < 0 ? sub(expr, number(-step)) : add(expr, number(step));
}

interface Pattern {
  readonly body: Expr;
  readonly from: Expr;
  readonly to: Expr;
}

/** The most specific tree that is `first` at one value of `index` and `last` at another. */
function generalise(first: Expr, last: Expr, index: Name): Pattern | undefined {
  let range: { from: Expr; to: Expr; length: string } | undefined;
  let fits = true;
  const shape = (expr: Expr) => keyOf(mapChildren(expr, () => DOTS));
  const visit = (a: Expr, b: Expr): Expr => {
    if (normalKey(a) === normalKey(b)) return a;
    if (b.kind === 'pow' && a.kind !== 'pow' && !linearForm(b))
      return visit({ ...b, base: a, exponent: number(1) }, b);
    const others = childrenOf(b);
    if (others.length > 0 && shape(a) === shape(b))
      return mapChildren(a, (child) => visit(child, others.shift() ?? child));
    const [start, end] = [linearForm(a), linearForm(b)];
    if (!start || !end) {
      fits = false;
      return a;
    }
    const length = linearKey(combine(end, start, Rational.ONE.neg()));
    range ??= { from: a, to: b, length };
    fits &&= length === range.length;
    const offset = linearForm(sub(a, range.from));
    const step = constantOf(offset)?.toNumber();
    return step === 0
      ? symbol(index)
      : step === undefined
        ? add(symbol(index), sub(a, range.from))
        : plus(symbol(index), step);
  };
  const body = visit(first, last);
  return fits && range ? { body, from: range.from, to: range.to } : undefined;
}

function freshIndex(items: readonly Expr[], { vocabulary, bound }: Scope): Name {
  const used = new Set(items.flatMap(freeSymbols).map(({ name }) => name.stem));
  const isFree = (letter: string) =>
    ![used, bound, vocabulary.names, vocabulary.indices, vocabulary.limits].some((set) => set.has(letter));
  const letter = [...'ijlmnruv'].find(isFree);
  return letter ? plainName(letter) : freshName(plainName('iota', '\\iota'), items);
}

/** The list with each run of items round dots made one node. */
export function fillDots(items: readonly Expr[], kind: 'sum' | 'product' | 'spread', scope: Scope): Expr[] {
  const done: Expr[] = [];
  for (let at = 0; at < items.length; at++) {
    const item = items[at] ?? DOTS;
    if (!isDots(item)) {
      done.push(item);
      continue;
    }
    const [first, last] = [done.pop(), items[++at]];
    if (!first || !last || isDots(last))
      throw new InputError('dots need an item on each side; write an endless series with \\sum', item.span);
    const index = freshIndex(items, scope);
    const pattern = generalise(first, last, index);
    const unclear = new InputError(
      `the pattern of these dots is not clear: write it with \\${kind === 'product' ? 'prod' : 'sum'}, or list the items`,
      item.span,
    );
    if (!pattern) throw unclear;
    const matches = (other: Expr | undefined, value: Expr) =>
      other !== undefined && normalKey(other) === normalKey(substitute(pattern.body, index, value));
    let { body, from, to } = pattern;
    const length = linearForm(sub(to, from));
    const falls = [...(length ?? [])]
      .filter(([key]) => key !== '' || length?.size === 1)
      .every(([, value]) => value.sign < 0);
    const step = matches(done.at(-1), plus(from, -1))
      ? 1
      : matches(done.at(-1), plus(from, 1)) || falls
        ? -1
        : 1;
    if ([2, 3, 4, 5, 10].some((gap) => matches(done.at(-1), plus(from, -step * gap)))) throw unclear;
    let [start, end] = [first, last];
    for (; matches(done.at(-1), plus(from, -step)); from = plus(from, -step)) start = done.pop() ?? start;
    for (; matches(items[at + 1], plus(to, step)); to = plus(to, step)) end = items[++at] ?? end;
    if (step < 0) {
      if (kind === 'spread') body = substitute(body, index, sub(add(from, to), symbol(index)));
      [from, to] = [to, from];
    }
    done.push({ kind, index, from, to, body, span: start.span && end.span && cover(start.span, end.span) });
  }
  return done;
}
