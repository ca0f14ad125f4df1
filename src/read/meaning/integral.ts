/** ∫ … dx and ∫ … dS(x). */
import { mul } from '../../expr/build.js';
import { InputError } from '../../expr/errors.js';
import { textOf } from '../../expr/span.js';
import { occursIn } from '../../expr/substitute.js';
import type { Expr, Limit, Name } from '../../expr/tree.js';
import {
  asArguments,
  type Atom,
  atom,
  type Atoms,
  cover,
  isBare,
  isLettering,
  isSign,
  mentions,
  type Run,
  runOf,
} from '../syntax/atom.js';
import { isDerivativeFraction, isDifferential } from './calculus.js';
import { readExpression, readTerm, startsFactor } from './expression.js';
import { findKnown, readName, spellName } from './names.js';
import { marksOf } from './marks.js';
import { type Cursor, located, type Scope } from './scope.js';

interface Differential {
  readonly variable: Atom;
  readonly measure?: Atom;
  /** A bracket that follows the variable, and is a factor unless the variable is a distribution. */
  readonly bracket?: Atom | undefined;
  readonly length: number;
}

function isPower({ sups }: Atom): boolean {
  return marksOf(sups).some(({ kind }) => kind === 'power');
}

function differentialAt(items: Atoms, at: number): Differential | undefined {
  const [d, name, bracket] = [items[at], items[at + 1], asArguments(items[at + 2])];
  if (!d || d.kind !== 'letter' || !isDifferential(d) || !isBare(d) || !isLettering(name)) return undefined;
  const [variable, other] = bracket?.items ?? [];
  if (bracket && isBare(bracket) && variable?.kind === 'letter' && !other && !isPower(variable))
    return { variable, measure: name, length: 3 };
  const isDerivative = (offset: number) =>
    isSign(items[at + offset], '/') && isDifferential(items[at + offset + 1]);
  return isDerivative(2) || isSign(items[at - 1], '/') ? undefined : { variable: name, bracket, length: 2 };
}

/** `dS(2x)` is not dS times 2x, though `dx (1 - x)` is dx times 1 - x. */
function requirePlainArgument({ variable, bracket }: Differential, around: Atoms, scope: Scope): void {
  if (!bracket || !isLettering(variable)) return;
  const { variables, functions } = scope.vocabulary;
  const isMeasure =
    /^[A-Z]/.test(variable.text) || variables.has(variable.text) || functions.has(variable.text);
  if (!isMeasure && mentions([...around, bracket], variable.text)) return;
  const name = textOf(variable.span).trim();
  throw new InputError(
    `d${name}(…) can be read only with a single variable in the bracket: substitute, so that it is d${name}(u); ` +
      `if the bracket is a factor, put it before d${name}`,
    cover(variable.span, bracket.span),
  );
}

interface Found {
  readonly differential: Differential;
  /** The atoms up to the differential, without it. */
  readonly body: Atoms;
  readonly end: number;
  /** The differential stands first or in a numerator, so that the integrand may go on after it. */
  readonly early: boolean;
}

/** The first differential from `start` on that no inner integral takes. */
function findDifferential(items: Atoms, start: number, inner = { open: 0 }): Found | undefined {
  for (let at = start; at < items.length; at++) {
    const item = items[at];
    if (isSign(item, 'integral')) inner.open++;
    const differential = differentialAt(items, at);
    if (differential && inner.open-- === 0)
      return {
        differential,
        body: items.slice(start, at),
        end: at + differential.length,
        early: at === start,
      };
    if (item?.kind !== 'fraction' || isDerivativeFraction(item) || !isBare(item)) continue;
    const above = findDifferential(item.above.items, 0, inner);
    if (!above) continue;
    const rest = [...above.body, ...item.above.items.slice(above.end)];
    if (rest.some((part, place) => place > 0 && isSign(part, '+', '-')))
      throw new InputError(
        'the differential stands in one term of this sum: put it after the fraction',
        item.above.span,
      );
    const numerator = rest.length > 0 ? rest : [atom({ kind: 'digits', text: '1' }, item.above.span)];
    const body = [...items.slice(start, at), { ...item, above: { ...item.above, items: numerator } }];
    return { ...above, body, end: at + 1, early: true };
  }
  return undefined;
}

/** `y`, `x=0`, `y-0`, `y+`, `0^-`. */
export function readEnd(run: Run, scope: Scope): Limit {
  const items = run.items.slice(run.items.findIndex((item) => isSign(item, '=')) + 1);
  const sideOf = (item: Atom | undefined) => (['-', '+'] as const).find((side) => isSign(item, side));
  const limit = (some: Atoms, side?: '-' | '+'): Limit => ({
    value: readExpression(runOf(some, run.span), scope),
    side,
  });
  const last = items.at(-1);
  if (
    items.length > 2 &&
    last?.kind === 'digits' &&
    last.text === '0' &&
    isBare(last) &&
    sideOf(items.at(-2))
  )
    return limit(items.slice(0, -2), sideOf(items.at(-2)));
  if (items.length > 1 && sideOf(last)) return limit(items.slice(0, -1), sideOf(last));
  const [raised, more] = last?.sups.at(-1)?.items ?? [];
  const isName =
    isLettering(last) && findKnown(scope, (policy) => spellName(last, marksOf(last.sups), policy));
  if (!last || more || !sideOf(raised) || isName) return limit(items);
  return limit(items.with(-1, { ...last, sups: last.sups.slice(0, -1) }), sideOf(raised));
}

export function readIntegral(cursor: Cursor, item: Atom, scope: Scope): Expr {
  const start = cursor.at;
  const [upper] = item.sups;
  if (!item.sub || !upper) throw new InputError('give this integral both its limits', item.span);
  const found = findDifferential(cursor.items, start + 1);
  if (!found) throw new InputError('this integral has no differential, such as dx or dS(x)', item.span);
  const name = (one: Atom): Name => readName(runOf([one], one.span), scope);
  const { differential, early } = found;
  requirePlainArgument(differential, [...found.body, ...cursor.items.slice(found.end)], scope);
  const variable = name(differential.variable);
  const typed = isSign(found.body.at(-1), 'times') ? found.body.slice(0, -1) : found.body;
  const before = typed.length > 0 ? [readExpression(runOf(typed, item.span), scope)] : [];
  const integral = (factors: readonly Expr[]): Expr => ({
    kind: 'integral',
    variable,
    from: readEnd(item.sub ?? upper, scope),
    to: readEnd(upper, scope),
    body: mul(...factors),
    measure: differential.measure && name(differential.measure),
    span: cursor.since(start),
  });
  cursor.at = found.end;
  const closed = integral(before);
  const timed = early && isSign(cursor.peek(), 'times');
  if (timed) cursor.at++;
  if (!timed && !(early && startsFactor(cursor))) return closed;
  const after = readTerm(cursor, scope);
  return occursIn(after, variable)
    ? integral([...before, after])
    : located(mul(closed, after), cursor.since(start));
}
