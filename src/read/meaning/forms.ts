/** The forms that every sheet has: expectations, statistics, probabilities and elementary functions. */
import { builtin, div, mul, number } from '../../expr/build.js';
import { InputError } from '../../expr/errors.js';
import type { Builtin, Expr, Statistic } from '../../expr/tree.js';
import {
  asArguments,
  type AtomOf,
  cover,
  isBare,
  isLettering,
  isRelation,
  isSign,
  type Lettering,
  runOf,
  splitAtCommas,
} from '../syntax/atom.js';
import {
  raise,
  readChain,
  readExpression,
  readFactor,
  readList,
  startsFactor,
  withScripts,
} from './expression.js';
import { isPowerInside } from './expectation-power.js';
import { marksOf } from './marks.js';
import { readPhrase } from './named.js';
import { baseOf, findKnown, spellName } from './names.js';
import { isPlainForm, readPlainForm } from './plain-forms.js';
import { type Cursor, located, type Scope } from './scope.js';

type Bracket = AtomOf<'bracket'>;

const STATISTICS = new Map<string, readonly [fn: Statistic, arity: number]>([
  ['Var', ['Var', 1]],
  ['var', ['Var', 1]],
  ['Cov', ['Cov', 2]],
  ['cov', ['Cov', 2]],
  ['cv', ['cv', 1]],
  ['skewness', ['skewness', 1]],
  ['cumulant', ['cumulant', 2]],
  ['quantile', ['quantile', 2]],
  ['decay', ['decay', 1]],
]);

/** An arity of 0 is any number. */
const FUNCTIONS = new Map<string, readonly [fn: Builtin, arity: number]>([
  ...(['exp', 'log', 'sqrt', 'sin', 'cos', 'sinh', 'cosh', 'abs', 'factorial', 'normalCdf'] as const).map(
    (fn) => [fn, [fn, 1]] as const,
  ),
  ['ln', ['log', 1]],
  ['min', ['min', 0]],
  ['max', ['max', 0]],
  ['binomial', ['binomial', 2]],
  ['Gamma', ['gamma', 1]],
]);

const QUOTIENTS = new Map<string, readonly [Builtin, Builtin]>([
  ['tan', ['sin', 'cos']],
  ['cot', ['cos', 'sin']],
  ['tanh', ['sinh', 'cosh']],
  ['coth', ['cosh', 'sinh']],
]);

/** Reading one of these as a product would be silently wrong. */
const UNSUPPORTED =
  /^(a(rc)?(sin|cos|tan)h?|sec|csc|erfc?|floor|ceil|round|sign|sgn|mod|gcd|det|sup|inf|liminf|limsup|Re|Im|log10|log2|lg|arg|pow|std)$/;

/** Whether letters that touch and spell this word, with a bracket after them, are that form. */
export function isFormName(word: string): boolean {
  return (
    isOperatorName(word) || FUNCTIONS.has(word) || QUOTIENTS.has(word) || word === 'Prob' || word === 'Pr'
  );
}

/** With a bracket after it, such a word is never the head of a definition. */
export function isOperatorName(word: string): boolean {
  return word === 'E' || STATISTICS.has(word);
}

/** A bar that is no part of an absolute value. */
export function isConditional({ items }: Bracket): boolean {
  return items.filter((item) => isSign(item, '|') && !item.sub).length % 2 === 1;
}

/** The cursor is just after `base`. Returns undefined, and moves nothing, if no form starts there. */
export function readForm(cursor: Cursor, base: Lettering, scope: Scope): Expr | undefined {
  const isVariance = baseOf(base) === 'Vbb';
  const text = isVariance ? 'Var' : base.text;
  if (base.accents.length > 0 && !isVariance) return undefined;
  const bracket = asArguments(cursor.peek());
  if (bracket && !base.sub && /^(P|Pr|Prob)$/.test(text) && bracket.items.some(isRelation))
    return readProbability(cursor, base, bracket, scope);
  const marks = marksOf(base.sups);
  const isKnown = (taken: number) =>
    findKnown(scope, (policy) => spellName(base, marks.slice(0, taken), policy));
  const isLog = text === 'log' && base.upright;
  const isOperator =
    base.upright && (FUNCTIONS.has(text) || UNSUPPORTED.test(text) || (bracket && isOperatorName(text)));
  if (base.sub && isOperator && !isLog && !isKnown(0))
    throw new InputError(`a subscript on ${text} cannot be read`, base.span);
  if ((base.sub && !isLog) || (marks.length > 0 && isKnown(marks.length))) return undefined;
  const isOwn =
    text === 'E' && bracket?.open === '[' ? scope.vocabulary.functions.has('E') && !base.upright : isKnown(0);
  const isGreekCall = /^(pi|[Gg]amma)$/.test(text) && bracket?.items.some((item) => isSign(item, ','));
  if (isOwn || isGreekCall) return undefined;
  if (text === 'e' && (marks.length !== 1 || marks[0]?.kind !== 'label')) {
    const { source, start } = base.span;
    if (/^\de[-+]?\d/.test(source.text.slice(start - 1, start + 3)))
      scope.findings.note(
        'this e is read as 2.718…; between dollars, write a power of ten as 10^{-3}',
        base.span,
      );
    return readExponential(base, scope);
  }
  if (!marks.every(({ kind }) => kind === 'power')) return undefined;
  if (text === 'pi') {
    if (bracket)
      scope.findings.note(
        'π is read as 3.14…, since no function of that name is declared or defined',
        base.span,
      );
    return withScripts(located(builtin('pi'), base.core), base, scope);
  }
  if (bracket && /^(Pr|Prob)$/.test(text)) return readPhrase(cursor, base, bracket, scope);
  if (bracket && scope.syntax === 'plain' && isPlainForm(text)) {
    cursor.at++;
    return withScripts(
      located(readPlainForm(text, bracket, scope), cover(base.span, bracket.core)),
      bracket,
      scope,
    );
  }
  if (UNSUPPORTED.test(text) && (bracket || base.upright))
    throw new InputError(`the function ${text} is not known: define it with "given"`, base.span);
  const name = text === 'gamma' && scope.syntax === 'plain' ? 'Gamma' : text;
  if (!isOperatorName(name) && !FUNCTIONS.has(name) && !QUOTIENTS.has(name)) return undefined;
  if (bracket && isOperatorName(name) && (bracket.sub || isConditional(bracket)))
    return readPhrase(cursor, base, bracket, scope);
  const inner = isOperatorName(name) ? { ...scope, inExpectation: true } : scope;
  const start = cursor.at;
  const args = bracket
    ? readList(splitAtCommas(runOf(bracket.items, bracket.core)), inner)
    : readBareOperand(cursor, base, inner);
  if (!args) return undefined;
  if (bracket) cursor.at++;
  let form = apply(name, args, base);
  const isInside =
    bracket && form.kind === 'expectation' && isPowerInside(form.body, bracket, base.span, scope);
  if (isInside && form.kind === 'expectation')
    form = { ...form, body: withScripts(located(form.body, bracket.core), bracket, inner) };
  const span = cover(base.span, isInside ? bracket.span : (bracket?.core ?? cursor.since(start)));
  if (base.sub) form = div(form, builtin('log', readExpression(base.sub, scope)));
  if (base.sups.some(({ items }) => isSign(items[0], '-')))
    throw new InputError(
      'this could be an inverse function or a reciprocal: write 1/f(x) for the reciprocal',
      base.span,
    );
  const raised = located(
    base.sups.reduce((power, sup) => raise(power, sup, scope), located(form, span)),
    span,
  );
  return bracket && !isInside ? withScripts(raised, bracket, scope) : raised;
}

function apply(name: string, args: readonly Expr[], base: Lettering): Expr {
  const [statistic, fn, quotient] = [STATISTICS.get(name), FUNCTIONS.get(name), QUOTIENTS.get(name)];
  const arity = (statistic ?? fn)?.[1] ?? 1;
  const [body] = args;
  if (!body || (arity > 0 && args.length !== arity))
    throw new InputError(`${name} takes ${arity === 1 ? 'one argument' : 'two arguments'}`, base.span);
  if (statistic) return { kind: 'statistic', fn: statistic[0], args };
  if (quotient) return div(builtin(quotient[0], body), builtin(quotient[1], body));
  return fn ? builtin(fn[0], ...args) : { kind: 'expectation', body };
}

/** The operand of `\mathbb{E} S_1^2` is one factor, and that of `\ln 2x` runs on to the next function or bracket. */
function readBareOperand(cursor: Cursor, base: Lettering, scope: Scope): Expr[] | undefined {
  const next = cursor.peek();
  const isVariable = isLettering(next) && scope.vocabulary.variables.has(next.text);
  if (!base.upright && !(base.text === 'E' && isVariable) && !(base.text === 'sqrt' && next))
    return undefined;
  const start = cursor.at;
  const factors = [readFactor(cursor, scope)];
  const runsOn = (item = cursor.peek()) =>
    item?.kind === 'letter' && !item.upright && !asArguments(cursor.peek(1));
  while (!isOperatorName(base.text) && base.text !== 'sqrt' && startsFactor(cursor) && runsOn())
    factors.push(readFactor(cursor, scope));
  return [factors.length > 1 ? located(mul(...factors), cursor.since(start)) : mul(...factors)];
}

function readExponential(base: Lettering, scope: Scope): Expr {
  const [first, ...rest] = base.sups;
  const exponent = first ? readExpression(first, scope) : number(1);
  const span = first ? cover(base.core, first.span) : base.core;
  return withScripts(located(builtin('exp', exponent), span), { ...base, sups: rest }, scope);
}

function readProbability(cursor: Cursor, base: Lettering, bracket: Bracket, scope: Scope): Expr | undefined {
  if (!isBare(base)) return undefined;
  if (bracket.sub || isConditional(bracket)) return readPhrase(cursor, base, bracket, scope);
  const comma = bracket.items.find((item) => isSign(item, ','));
  if (comma) throw new InputError('the probability of several events at once cannot be read', comma.span);
  cursor.at++;
  const event = readChain(runOf(bracket.items, bracket.core), scope);
  return withScripts({ kind: 'probability', event, span: cover(base.span, bracket.core) }, bracket, scope);
}
