/** `x_1, \dots, x_n`, `x_1 + \dots + x_n` and `x_1 \cdots x_n` as one node each. */
import { Rational } from '../../algebra/rational.js';
import { add, mul, neg, number, plainName, pow, sub, symbol } from '../../expr/build.js';
import { InputError } from '../../expr/errors.js';
import { freeSymbols, freshName, substitute } from '../../expr/substitute.js';
import type { Expr, Name } from '../../expr/tree.js';
import { cover } from '../syntax/atom.js';
import { shifted } from './general-term.js';
import { combine, difference, linearExpr, linearForm } from './linear.js';
import { type Progression, progressionOf } from './progression.js';
import type { Scope } from './scope.js';

type Kind = 'sum' | 'product' | 'spread';

const DOTS_NAME = plainName('…');

/** Stands for the dots until `fillDots` has seen the whole list. In a sum it may be negated. */
export const DOTS = symbol(DOTS_NAME);

const REMEDIES: Readonly<Record<Kind, string>> = {
  sum: 'print more of its first terms, put brackets round the terms that belong to it, or write it with \\sum',
  product:
    'print more of its first factors, put brackets round the factors that belong to it, or write it with \\prod',
  spread: 'print more of its first items, or list them all',
};

function isDots(expr: Expr | undefined): boolean {
  return expr?.kind === 'neg' ? isDots(expr.operand) : expr?.kind === 'symbol' && expr.name === DOTS_NAME;
}

function isIndex(letter: string, { vocabulary, bound }: Scope): boolean {
  return [bound, vocabulary.indices, vocabulary.limits].some((set) => set.has(letter));
}

function freshIndex(items: readonly Expr[], scope: Scope): Name {
  const used = new Set(items.flatMap(freeSymbols).map(({ name }) => name.stem));
  const isFree = (letter: string) =>
    !used.has(letter) && !scope.vocabulary.names.has(letter) && !isIndex(letter, scope);
  const letter = [...'ijlmnruv'].find(isFree);
  return letter ? plainName(letter) : freshName(plainName('iota', '\\iota'), items);
}

function nodeOf(progression: Progression, kind: Kind, scope: Scope): Expr {
  const { term, step, alternates, isNegative, earlier, later } = progression;
  const { index, body } = term;
  const from = shifted(term.from, step.mul(Rational.of(-earlier)));
  const to = shifted(term.to, step.mul(Rational.of(later)));
  const withSign = (size: Expr) => (isNegative ? neg(size) : size);
  const [start = new Map<string, Rational>(), end = start] = [linearForm(from), linearForm(to)];
  // A letter in a limit is a whole number, which the a of a(a+1)…(a+n-1) need not be.
  const hasParameter = [...start.keys()].some(
    (stem) => stem && !term.length.has(stem) && !isIndex(stem, scope),
  );
  if (step.abs().isOne() && !alternates && !hasParameter) {
    if (step.sign > 0) return { kind, index, from, to, body: withSign(body) };
    const mirrored = kind === 'spread' ? substitute(body, index, sub(add(from, to), symbol(index))) : body;
    return { kind, index, from: to, to: from, body: withSign(mirrored) };
  }
  const place = linearExpr(new Map([...start, [index.stem, step]]), [from, symbol(index)]);
  const size = substitute(body, index, place);
  return {
    kind,
    index,
    from: number(0),
    to: linearExpr(combine(new Map(), difference(end, start), Rational.ONE.div(step)), [from, to]),
    body: withSign(alternates ? mul(pow(neg(number(1)), symbol(index)), size) : size),
  };
}

function remarkOn({ step, alternates }: Progression): string {
  const ways = [
    ...(step.abs().isOne() ? [] : [`in steps of ${step.abs().toString()}`]),
    ...(alternates ? ['with alternating signs'] : []),
  ];
  return ways.length > 0 ? `these dots are read as going on ${ways.join(', ')}` : '';
}

/** The list with each run of items round dots made one node. */
export function fillDots(items: readonly Expr[], kind: Kind, scope: Scope): Expr[] {
  const done: Expr[] = [];
  for (let at = 0; at < items.length; at++) {
    const item = items[at] ?? DOTS;
    if (!isDots(item)) {
      done.push(item);
      continue;
    }
    const rest = items.slice(at + 1);
    const next = rest.findIndex(isDots);
    if (done.length === 0 || rest.length === 0 || next === 0)
      throw new InputError('dots need an item on each side; write an endless series with \\sum', item.span);
    // The item in front of the next dots belongs to those.
    const [before, after] = [done.toReversed(), next < 0 ? rest : rest.slice(0, next - 1)];
    const progression = progressionOf(
      { before, after, sign: kind !== 'sum' ? undefined : item.kind === 'neg' ? '-' : '+' },
      freshIndex(items, scope),
      (stem) => isIndex(stem, scope) || /^[i-nKMN]$/.test(stem),
    );
    if (!progression)
      throw new InputError(`the pattern of these dots is not clear: ${REMEDIES[kind]}`, item.span);
    const remark = remarkOn(progression);
    if (remark && item.span) scope.findings.note(remark, item.span);
    const [start, end] = [before[progression.earlier]?.span, after[progression.later]?.span];
    done.length -= progression.earlier + 1;
    at += progression.later + 1;
    done.push({ ...nodeOf(progression, kind, scope), span: start && end && cover(start, end) });
  }
  return done;
}
