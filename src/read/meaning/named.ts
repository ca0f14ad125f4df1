/** A factor that starts with a name: a symbol, a call, or one of the forms that need no declaration. */
import { number, symbol } from '../../expr/build.js';
import { InputError } from '../../expr/errors.js';
import { textOf } from '../../expr/span.js';
import type { Expr } from '../../expr/tree.js';
import {
  asArguments,
  atom,
  type AtomOf,
  type Atoms,
  cover,
  isBare,
  isLettering,
  isSign,
  type Lettering,
  type Run,
  runOf,
  split,
} from '../syntax/atom.js';
import { raise, readExpression, readList, withScripts } from './expression.js';
import { isFormName, readForm } from './forms.js';
import { type Mark, marksOf } from './marks.js';
import {
  asWord,
  baseOf,
  type Candidate,
  findKnown,
  findName,
  nameOf,
  spellName,
  spellPhrase,
  touchingLetters,
} from './names.js';
import { type Cursor, located, type Scope } from './scope.js';

type Bracket = AtomOf<'bracket'>;

/** The base at the cursor, longest known word first, and the number of atoms that it takes. */
function baseAt(cursor: Cursor, scope: Scope): [Lettering, number] | undefined {
  const item = cursor.peek();
  const inner = item?.kind === 'bracket' && item.items.length === 1 ? item.items[0] : undefined;
  // `(B^*)''(0)`
  if (item && isLettering(inner) && !item.sub && isSign(item.sups[0]?.items[0], 'prime'))
    return [{ ...inner, span: item.span, core: item.core, sups: [...inner.sups, ...item.sups] }, 1];
  if (!isLettering(item)) return undefined;
  for (
    let count = scope.syntax === 'latex' ? touchingLetters(cursor.items, cursor.at) : 0;
    count > 1;
    count--
  ) {
    const word = asWord(cursor.items, cursor.at, count);
    if (!word) break;
    const isForm = isFormName(word.text) && word.text !== 'at' && asArguments(cursor.peek(count));
    if (isForm || scope.vocabulary.words.has(word.text)) return [word, count];
  }
  return [item, 1];
}

export function readNamed(cursor: Cursor, scope: Scope): Expr | undefined {
  const found = baseAt(cursor, scope);
  if (!found) return undefined;
  const [base, count] = found;
  cursor.at += count;
  const bracket = asArguments(cursor.peek());
  if (bracket && scope.vocabulary.phrases.has(baseOf(base))) {
    const known = findKnown(scope, (policy) => spellPhrase(base, bracket, policy));
    if (known) return readPhrase(cursor, base, bracket, scope);
  }
  return readForm(cursor, base, scope) ?? readSymbolOrCall(cursor, base, scope);
}

export function readPhrase(cursor: Cursor, base: Lettering, bracket: Bracket, scope: Scope): Expr {
  cursor.at++;
  const name = nameOf(
    findName(scope, bracket, (policy) => spellPhrase(base, bracket, policy)),
    scope,
  );
  const span = cover(base.span, bracket.sub ? cover(bracket.core, bracket.sub.span) : bracket.core);
  return withScripts(located(symbol(name), span), { ...bracket, sub: undefined }, scope);
}

/** Commas, semicolons and a lone bar, as in `W(s|x)`, part arguments. */
export function argumentsIn(bracket: Bracket): Run[] {
  const bars = bracket.items.filter((item) => isSign(item, '|') && isBare(item));
  const bar = bars.length === 1 ? bars[0] : undefined;
  return split(runOf(bracket.items, bracket.core), (item) => item === bar || isSign(item, ',', ';'));
}

/** The variable whose transform `X^*` or `\tilde X` would be. */
export function transformedBy(
  base: Lettering,
  marks: readonly Mark[],
): [Lettering, readonly Mark[]] | undefined {
  const stars = marks.filter(({ kind, run }) => kind === 'label' && isSign(run.items[0], '*'));
  if (stars.length === 1) return [base, marks.filter((mark) => mark !== stars[0])];
  if (stars.length > 0 || base.accents.at(-1) !== 'tilde') return undefined;
  const latex = base.latex.replace(/^\\(wide)?tilde\{(.*)\}$/, '$2');
  return [{ ...base, latex, accents: base.accents.slice(0, -1) }, marks];
}

interface Reading {
  readonly candidate: Candidate;
  /** How many of the marks belong to the name. */
  readonly taken: number;
  readonly isCall: boolean;
}

function isDerivative({ kind }: Mark): boolean {
  return kind === 'prime' || kind === 'order';
}

/** A declared or defined name wins, longest first. */
function knownReading(
  base: Lettering,
  marks: readonly Mark[],
  bracket: Bracket | undefined,
  scope: Scope,
): Reading | undefined {
  for (let taken = marks.length; taken >= 0; taken--) {
    const candidate = findKnown(scope, (policy) => spellName(base, marks.slice(0, taken), policy));
    if (!candidate) continue;
    const isCall =
      bracket !== undefined &&
      scope.vocabulary.functions.has(candidate.stem) &&
      !isOwnArgument(base, bracket, scope);
    const fits = (mark: Mark) => mark.kind === 'power' || mark.doubtful || (isCall && isDerivative(mark));
    if (marks.slice(taken).every(fits)) return { candidate, taken, isCall };
  }
  return undefined;
}

/** In `E[X(X-1)]`, X is the variable even if its PGF is called X too. */
function isOwnArgument(base: Lettering, bracket: Bracket, scope: Scope): boolean {
  const [first, second] = bracket.items;
  return (
    Boolean(scope.inExpectation) && isLettering(first) && first.text === base.text && isSign(second, '+', '-')
  );
}

function unknownReading(
  base: Lettering,
  marks: readonly Mark[],
  bracket: Bracket | undefined,
  scope: Scope,
): Reading {
  const until = (stops: (mark: Mark) => boolean) =>
    marks.some(stops) ? marks.findIndex(stops) : marks.length;
  const labels = marks.findLastIndex(({ kind }) => kind === 'label') + 1;
  const isTransform = bracket !== undefined && transformedBy(base, marks.slice(0, labels)) !== undefined;
  const isPlainlyCall =
    base.latex.startsWith('\\operatorname') || bracket?.items.some((item) => isSign(item, ',', ';'));
  const isCall = isTransform || (bracket !== undefined && Boolean(isPlainlyCall));
  const taken = isTransform ? labels : until(({ kind, doubtful }) => kind === 'power' || Boolean(doubtful));
  return {
    candidate: findName(scope, base, (policy) => spellName(base, marks.slice(0, taken), policy)),
    taken,
    isCall,
  };
}

/** The arguments that `\partial I/\partial z` leaves out. */
function impliedArguments(base: Lettering, marks: readonly Mark[], scope: Scope): Bracket | undefined {
  const { bareCalls, vocabulary, inExpectation } = scope;
  if (!bareCalls || inExpectation) return undefined;
  const holding = (items: Atoms): Bracket => atom({ kind: 'bracket', open: '(', items }, base.span);
  const known = knownReading(base, marks, holding([]), scope);
  if (known && vocabulary.constants.has(known.candidate.stem)) return undefined;
  const declared = known && vocabulary.functions.get(known.candidate.stem);
  if (declared && (bareCalls === 'declared' || argumentsIn(declared).length > 1))
    return holding(declared.items);
  const isFunction = declared ?? (!known && transformedBy(base, marks));
  return isFunction && bareCalls !== 'declared' ? holding([bareCalls]) : undefined;
}

function readSymbolOrCall(cursor: Cursor, base: Lettering, scope: Scope): Expr {
  const marks = marksOf(base.sups);
  const typed = asArguments(cursor.peek());
  const bracket = typed ?? impliedArguments(base, marks, scope);
  const known = knownReading(base, marks, bracket, scope);
  if (!known && base.upright && /\s/.test(base.text))
    throw new InputError(`the words "${base.text}" cannot be read as mathematics`, base.span);
  if (!known && bracket && isLabelList(bracket, scope)) return readPhrase(cursor, base, bracket, scope);
  const { candidate, taken, isCall } = known ?? unknownReading(base, marks, bracket, scope);
  const name = nameOf(candidate, scope);
  const rest = marks.slice(taken);
  const inside = rest.find(({ kind }) => kind === 'label');
  if (inside) throw new InputError('a decoration cannot follow a power', inside.run.span);
  const powers = (expr: Expr, some: readonly Mark[]) =>
    some.reduce((inner, mark) => {
      if (mark.doubtful)
        scope.findings.note(`the superscript (${textOf(mark.run.span)}) is read as a power`, mark.run.span);
      return raise(inner, mark.run, scope);
    }, expr);
  if (!isCall || !bracket) {
    if (!known) remarkOnUnknown(cursor, base, marks.slice(0, taken), scope);
    if (bracket && !known && (isLoneName(bracket) || base.kind === 'word')) {
      const span = cover(base.span, bracket.core);
      scope.findings.note(
        `${textOf(span)} is read as a product, since no function of that name is declared or defined`,
        span,
      );
    }
    const own =
      rest[0] && base.sub?.span && base.sub.span.start < rest[0].run.span.start
        ? cover(base.core, base.sub.span)
        : base.core;
    const span =
      rest.length === 0
        ? base.span
        : marks.slice(0, taken).reduce((sofar, mark) => cover(sofar, mark.run.span), own);
    const whole = powers(located(meanOrSymbol(base, candidate, scope) ?? symbol(name), span), rest);
    return located(whole, base.span);
  }
  if (typed) cursor.at++;
  const args = readList(argumentsIn(bracket), scope);
  const transformed =
    args.length === 1 && args[0]?.kind !== 'spread' && transformedBy(base, marks.slice(0, taken));
  if (transformed) {
    const variable = findName(scope, base, (policy) => spellName(...transformed, policy));
    scope.findings.transform(name, nameOf(variable, scope), base.span);
  }
  const firstPower = rest.findIndex(({ kind }) => kind === 'power');
  const derivatives = firstPower < 0 ? rest : rest.slice(0, firstPower);
  const raised = rest.slice(derivatives.length);
  if (raised.some(({ run }) => isSign(run.items[0], '-')))
    throw new InputError(
      'this could be an inverse function or a reciprocal: write 1/f(x) for the reciprocal',
      base.span,
    );
  const span = cover(base.span, bracket.core);
  const call: Expr = { kind: 'call', name, args, order: orderOf(derivatives, scope), span };
  return withScripts(located(powers(call, raised), span), bracket, scope);
}

/** Names that are read as TeX prints them, which is seldom what was meant. */
function remarkOnUnknown(cursor: Cursor, base: Lettering, marks: readonly Mark[], scope: Scope): void {
  const [next, last] = [cursor.peek(), marks.at(-1)];
  const isMinus =
    last?.kind === 'label' && isSign(last.run.items[0], '-') && last.run.span.end === next?.span.start;
  if (isMinus && (next.kind === 'digits' || base.text === 'e'))
    throw new InputError(
      'only the minus sign is raised here: put the whole exponent in braces',
      cover(base.span, next.span),
    );
  const single =
    base.sub && scope.bound.size > 0
      ? findKnown({ ...scope, bound: new Set() }, (policy) => spellName(base, marks, policy))
      : undefined;
  if (single)
    scope.findings.note(
      `${textOf(base.span)} runs over a family here, but is defined as a single name: declare its letter with "index"`,
      base.span,
    );
}

function orderOf(marks: readonly Mark[], scope: Scope): Expr | undefined {
  const [first, second] = marks;
  if (!first) return undefined;
  if (marks.every(({ kind }) => kind === 'prime')) return located(number(marks.length), first.run.span);
  if (second) throw new InputError('write the order of this derivative once', second.run.span);
  return readExpression(first.run, scope);
}

/** `\bar X` is the mean of X where X is a random variable, unless the sheet has another use for the name. */
function meanOrSymbol(base: Lettering, candidate: Candidate, scope: Scope): Expr | undefined {
  const { names, variables } = scope.vocabulary;
  if (names.has(candidate.stem) || base.accents.join() !== 'bar' || !variables.has(base.text))
    return undefined;
  if (candidate.stem.includes('__')) return undefined;
  const bare = { ...base, accents: [], latex: base.latex.replace(/^\\\w+\{(.*)\}$/, '$1') };
  const name = nameOf(
    findName(scope, base, (policy) => spellName(bare, [], policy)),
    scope,
  );
  return { kind: 'expectation', body: located(symbol(name), base.core) };
}

/** The `(\text{PR})` of `F(\text{PR})`. */
function isLabelList({ items }: Bracket, scope: Scope): boolean {
  const [only] = items;
  return (
    items.length === 1 && only?.kind === 'word' && only.upright && !scope.vocabulary.words.has(only.text)
  );
}

/** Nobody brackets a lone factor, so `G(z)` was meant as a call. */
function isLoneName({ items, sups }: Bracket): boolean {
  const [only] = items;
  return (
    items.length === 1 &&
    sups.length === 0 &&
    only !== undefined &&
    (isLettering(only) || only.kind === 'digits')
  );
}
