import { InputError } from '../../expr/errors.js';
import { textOf } from '../../expr/span.js';
import { MAX_NESTING, tooDeep } from '../limits.js';
import { type Atom, type Atoms, cover, isBare, isRelation, isSign } from './atom.js';

const CLOSING = new Map([
  ['(', ')'],
  ['[', ']'],
  ['{', '}'],
  ['cases', 'end of cases'],
]);

export function isLayout(item: Atom | undefined): boolean {
  return isSign(item, 'row', '&', 'gap');
}

export function isOperator(item: Atom | undefined): boolean {
  return isSign(item, '+', '-', 'times', '*', '/') || isRelation(item);
}

/** `\qquad (3.3)` at the end of a row. */
function isTypedNumber(item: Atom, before: Atom | undefined, rest: () => Atom | undefined): boolean {
  if (item.kind !== 'bracket' || item.open !== '(' || !isBare(item) || !isSign(before, 'gap')) return false;
  const text = item.items.map((part) => ('text' in part && isBare(part) ? part.text : '?')).join('');
  const after = rest();
  return /^([A-Z]\.?)?\d+(\.\d+)*[a-z]?$/.test(text) && (!after || isSign(after, 'row', '.', ','));
}

/** Drops typed equation numbers, and the second of an operator that is repeated after a line break. */
function tidyRows(items: Atoms): Atom[] {
  const kept: Atom[] = [];
  let last: Atom | undefined;
  let broken = false;
  items.forEach((item, at) => {
    const rest = () => items.slice(at + 1, at + 6).find((next) => !isSign(next, 'gap', '&'));
    if (isTypedNumber(item, kept.at(-1), rest) && !isOperator(last)) return;
    if (isLayout(item)) broken ||= isSign(item, 'row');
    else {
      const repeated = broken && isOperator(item) && item.kind === 'sign' && isSign(last, item.text);
      [last, broken] = [item, false];
      if (repeated) return;
    }
    kept.push(item);
  });
  return kept;
}

export function withoutLayout(items: Atoms): Atoms {
  return items.filter((item) => !isLayout(item));
}

/** Pairs the brackets of a flat list. Layout stays only at the top level and directly inside `cases`. */
export function pairBrackets(flat: Atoms): Atoms {
  const open: { readonly sign: Atom & { kind: 'sign' }; readonly outside: Atom[] }[] = [];
  let items: Atom[] = [];
  for (const item of flat) {
    if (item.kind === 'sign' && CLOSING.has(item.text)) {
      if (!isBare(item)) throw new InputError('a script cannot stand on an opening bracket', item.span);
      if (open.push({ sign: item, outside: items }) > MAX_NESTING) throw tooDeep(item.span);
      items = [];
    } else if (item.kind === 'sign' && [...CLOSING.values()].includes(item.text)) {
      const pair = open.pop();
      if (!pair) throw new InputError('this bracket closes nothing', item.core);
      const { text, span } = pair.sign;
      if (CLOSING.get(text) !== item.text)
        throw new InputError(`this bracket is closed by ${textOf(item.core)}, which does not match it`, span);
      const rows = tidyRows(items);
      pair.outside.push({
        kind: 'bracket',
        open: text,
        items: text === 'cases' ? rows : withoutLayout(rows),
        span: cover(span, item.span),
        core: cover(span, item.core),
        sub: item.sub,
        sups: item.sups,
      });
      items = pair.outside;
    } else items.push(item);
  }
  const unclosed = open.at(-1);
  if (unclosed) throw new InputError('this bracket is never closed', unclosed.sign.span);
  return tidyRows(items);
}
