/** The superscripts of a name, taken apart: `B^{*\prime 2}` has a label, a prime and a power. */
import {
  type Atom,
  type Atoms,
  bareLetter,
  isBare,
  isSign,
  type Run,
  runOf,
  type Superscript,
} from '../syntax/atom.js';
import {
  between,
  exponentSpelling,
  literal,
  type Policy,
  scriptSpelling,
  type Spelling,
} from './spelling.js';

export interface Mark {
  /** An `order` is in round brackets. It is part of a name, or the order of a derivative. */
  readonly kind: 'label' | 'prime' | 'order' | 'power';
  /** For an order, what is inside the brackets. */
  readonly run: Run;
  /** An order such as `(n+1)`, which is a power unless a known name says otherwise. */
  readonly doubtful?: boolean;
  /** Typed as `^` in plain text. */
  readonly explicit?: boolean;
}

function inRoundBrackets(items: Atoms): (Atom & { kind: 'bracket' }) | undefined {
  const [only] = items;
  return items.length === 1 && only?.kind === 'bracket' && only.open === '(' && isBare(only)
    ? only
    : undefined;
}

function isSimple(items: Atoms): boolean {
  const isSymbol = (item: Atom) =>
    item.kind === 'digits' ? /^\d+$/.test(item.text) : item.kind === 'word' || bareLetter(item) !== undefined;
  return items.length > 0 && items.every((item, at) => (at % 2 === 0 ? isSymbol(item) : isSign(item, ',')));
}

function isLabel(item: Atom, rest: Atoms): boolean {
  if (!isBare(item)) return false;
  if (item.kind === 'word' || (item.kind === 'letter' && item.upright)) {
    if (rest.length > 0 && /^(E|exp|log|ln|min|max|Var|var|(sin|cos|tan)h?)$/.test(item.text)) return false;
    return rest.every((next) => next.kind !== 'bracket') || isSimple(inRoundBrackets(rest)?.items ?? []);
  }
  if (isSign(item, '*', '\\dagger', '\\circ')) return true;
  if (!isSign(item, '+', '-', '\\pm', '\\mp')) return false;
  const order = inRoundBrackets(rest);
  return order
    ? !isSign(item, '-') || isSimple(order.items)
    : rest.every((next) => isSign(next, 'prime', '*', '+', '-'));
}

export function marksOf(sups: readonly Superscript[]): Mark[] {
  const marks: Mark[] = [];
  for (const sup of sups) {
    if (sup.power) {
      const run = { items: inRoundBrackets(sup.items)?.items ?? sup.items, span: sup.span };
      marks.push({ kind: 'power', run, explicit: true });
      continue;
    }
    let items = sup.items;
    for (let [item] = items; item; [item] = items = items.slice(1)) {
      const kind =
        isSign(item, 'prime') && isBare(item) ? 'prime' : isLabel(item, items.slice(1)) ? 'label' : undefined;
      if (!kind) break;
      marks.push({ kind, run: runOf([item], sup.span) });
    }
    const order = inRoundBrackets(items);
    const alone = items === sup.items;
    if (order)
      marks.push({
        kind: 'order',
        run: runOf(order.items, order.span),
        doubtful: alone && !isSimple(order.items),
      });
    else if (items.length > 0 || alone)
      marks.push({ kind: 'power', run: alone ? sup : runOf(items, sup.span) });
  }
  return marks;
}

export function markSpelling(mark: Mark, policy: Policy): Spelling | undefined {
  switch (mark.kind) {
    case 'prime':
      return literal('prime', '\\prime ');
    case 'label':
      return scriptSpelling(mark.run, policy);
    case 'order': {
      const inner = scriptSpelling(mark.run, policy);
      return inner && between('(', inner, ')');
    }
    case 'power': {
      const spelling = exponentSpelling(mark.run, policy);
      return mark.explicit && !/^pow\d/.test(spelling?.parts[0] ?? '') ? undefined : spelling;
    }
  }
}
