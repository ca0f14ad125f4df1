/** Derivatives, values at a point, and limits. */
import { mul, number } from '../../expr/build.js';
import { InputError } from '../../expr/errors.js';
import { textOf } from '../../expr/span.js';
import type { Expr, Limit } from '../../expr/tree.js';
import {
  type Atom,
  type Atoms,
  isLettering,
  isRelation,
  isSign,
  type Run,
  runOf,
  split,
  splitAtCommas,
} from '../syntax/atom.js';
import { readExpression, readFactor, readTerm, startsFactor, withScripts } from './expression.js';
import { readEnd } from './integral.js';
import { readName } from './names.js';
import { type Cursor, located, type Scope } from './scope.js';

export function isDifferential(item: Atom | undefined): boolean {
  return (
    isSign(item, 'partial') ||
    (item?.kind === 'letter' && item.text === 'd' && !item.sub && item.accents.length === 0)
  );
}

/** The `∂x ∂y^2` under a derivative, as its variables. Undefined if `items` is anything else. */
function variablesIn(items: Atoms): Atom[] | undefined {
  const fits = items.every((item, at) =>
    at % 2 === 0 ? isDifferential(item) && item.sups.length === 0 : item.kind === 'letter',
  );
  return fits && items.length > 0 && items.length % 2 === 0
    ? items.filter((_, at) => at % 2 === 1)
    : undefined;
}

export function isDerivativeFraction(item: Atom | undefined): boolean {
  return (
    item?.kind === 'fraction' &&
    isDifferential(item.above.items[0]) &&
    variablesIn(item.below.items) !== undefined
  );
}

interface Operator {
  readonly top: Atom;
  readonly variables: Atoms;
  /** Absent where the operator applies to what follows it. */
  readonly body?: Run | undefined;
  readonly length: number;
}

/** `\frac{d}{dz}`, `\frac{dG(z)}{dz}`, `dG(z)/dz` or `\partial_z`. */
function operatorAt(cursor: Cursor, scope: Scope): Operator | undefined {
  const item = cursor.peek();
  if (!item || scope.syntax === 'plain') return undefined;
  if (item.kind === 'fraction') {
    const [top, ...body] = item.above.items;
    const variables = isDerivativeFraction(item) ? variablesIn(item.below.items) : undefined;
    return (
      top &&
      variables && { top, variables, body: body.length > 0 ? runOf(body, item.span) : undefined, length: 1 }
    );
  }
  const [variable, other] = item.sub?.items ?? [];
  if (isSign(item, 'partial') && variable && !other)
    return { top: item, variables: [{ ...variable, sups: item.sups }], length: 1 };
  if (!isDifferential(item)) return undefined;
  let slash = 1;
  while (slash < 12 && cursor.peek(slash) && cursor.peek(slash)?.kind !== 'sign') slash++;
  let length = slash + 1;
  while (isDifferential(cursor.peek(length)) && cursor.peek(length + 1)?.kind === 'letter') length += 2;
  const variables =
    isSign(cursor.peek(slash), '/') &&
    variablesIn(cursor.items.slice(cursor.at + slash + 1, cursor.at + length));
  const body = slash > 1 ? runOf(cursor.items.slice(cursor.at + 1, cursor.at + slash), item.span) : undefined;
  return variables ? { top: item, variables, body, length } : undefined;
}

export function readDerivative(cursor: Cursor, scope: Scope): Expr | undefined {
  const [start, item, operator] = [cursor.at, cursor.peek(), operatorAt(cursor, scope)];
  if (!item || !operator) return undefined;
  cursor.at += operator.length;
  const orderOf = ({ sups: [sup] }: Atom) => (sup ? readExpression(sup, scope) : number(1));
  const orders = [operator.top, ...operator.variables].map(orderOf);
  const [total, ...parts] = orders.map((order) => (order.kind === 'number' ? order.value.toNumber() : NaN));
  if (Math.abs(parts.reduce((left, part) => left - part, total ?? NaN)) > 0)
    throw new InputError('the orders above and below this derivative differ', cursor.since(start));
  const [first] = operator.variables;
  const inner = { ...scope, bareCalls: first && { ...first, sups: [] } };
  let body = operator.body ? readExpression(operator.body, inner) : readOperand(cursor, inner);
  const span = operator.body && item.kind === 'fraction' ? item.core : cursor.since(start);
  for (const variable of operator.variables.toReversed()) {
    const name = readName(runOf([{ ...variable, sups: [] }], variable.span), scope);
    body = { kind: 'derivative', body, variable: name, order: orderOf(variable), span };
  }
  if (item.kind !== 'fraction') return body;
  if (!operator.body && item.sups.length > 0)
    throw new InputError('write a higher derivative as \\frac{d^2}{dz^2}', item.span);
  return withScripts(body, item, scope);
}

function readOperand(cursor: Cursor, scope: Scope): Expr {
  const start = cursor.at;
  const factors = [readFactor(cursor, scope)];
  while (startsFactor(cursor) && !operatorAt(cursor, scope)) factors.push(readFactor(cursor, scope));
  const span = cursor.since(start);
  if (factors.length > 1 || isSign(cursor.peek(), '/', 'times'))
    scope.findings.note(
      `the derivative is read as that of ${textOf(span)}; brackets would leave no doubt`,
      span,
    );
  return factors.length > 1 ? located(mul(...factors), span) : mul(...factors);
}

const ARROWS = ['to', 'up to', 'down to'];

/** `z = x = 1, s = 0`, with `=` or an arrow. The side is that of `\uparrow`, `1^-`, `1-` or `1-0`. */
function readBindings(run: Run, scope: Scope) {
  return splitAtCommas(run).flatMap((part) => {
    const members = split(part, (item) => isSign(item, '=', ...ARROWS));
    const point = members.pop();
    if (!point || members.length === 0 || point.items.some(isRelation))
      throw new InputError('expected a point here, such as z=1', part.span);
    const arrow = part.items.find((item) => isSign(item, ...ARROWS));
    // After `=`, the sign of ρ^+ belongs to the name.
    const end: Limit =
      !arrow && isLettering(point.items.at(-1))
        ? { value: readExpression(point, scope) }
        : readEnd(point, scope);
    const side = isSign(arrow, 'up to') ? '-' : isSign(arrow, 'down to') ? '+' : end.side;
    if (end.side && end.side !== side)
      throw new InputError('the arrow and the sign name different sides of this point', part.span);
    return members.map((member) => ({ variable: readName(member, scope, 'a variable'), ...end, side }));
  });
}

export function readAt(body: Expr, bar: Atom, scope: Scope): Expr {
  if (!bar.sub || bar.sups.length > 0)
    throw new InputError(
      'a bar with two limits cannot be read: write the difference of the two values',
      bar.span,
    );
  const bindings = readBindings(bar.sub, scope);
  const isLimit = bindings.some(({ side }) => side) || bar.sub.items.some((item) => isSign(item, ...ARROWS));
  return { kind: 'at', body, bindings, isLimit };
}

export function readLimit(cursor: Cursor, scope: Scope): Expr | undefined {
  const item = cursor.peek();
  if (!isLettering(item) || item.text !== 'lim' || !item.upright) return undefined;
  if (!item.sub) throw new InputError('say where this limit is taken, as in \\lim_{z \\to 1}', item.span);
  cursor.at++;
  return {
    kind: 'at',
    bindings: readBindings(item.sub, scope),
    body: readTerm(cursor, scope),
    isLimit: true,
  };
}
