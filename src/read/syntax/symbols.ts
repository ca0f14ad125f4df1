import { type Atom, type AtomOf, type Atoms, cover, isBare, isLettering, isSign } from './atom.js';

const PAIRS = new Map([
  [': =', '='],
  ['= :', '='],
  ['not =', '!='],
  ['< =', '<='],
  ['> =', '>='],
  ['times times', 'two dots'],
  ['two dots times', 'dots'],
  ['. .', 'two dots'],
  ['two dots .', 'dots'],
]);

/** Joins what KaTeX gives character by character (`0.25`, `:=`, `...`), and drops small spaces. */
export function joinSymbols(items: Atoms): Atom[] {
  const joined: Atom[] = [];
  let spaced = false;
  const merge = (count: number, item: AtomOf<'sign' | 'digits'>, text: string): void => {
    const [first = item] = joined.splice(-count);
    joined.push({ ...item, text, span: cover(first.span, item.span), core: cover(first.span, item.core) });
  };
  items.forEach((item, at) => {
    if (isSign(item, 'space', 'array') && isBare(item)) {
      spaced = true;
      return;
    }
    const [before, last] = [joined.at(-2), joined.at(-1)];
    const open = last && isBare(last) ? last : undefined;
    const pair =
      item.kind === 'sign' && open?.kind === 'sign' ? PAIRS.get(`${open.text} ${item.text}`) : undefined;
    if (item.kind === 'sign' && pair) merge(1, item, pair);
    else if (item.kind !== 'digits') joined.push(item);
    else if (open?.kind === 'digits' && (!spaced || startsThousands(items, at)))
      merge(1, item, open.text + item.text);
    else if (!isSign(open, '.') || spaced) joined.push(item);
    else if (before?.kind === 'digits' && isBare(before)) merge(2, item, `${before.text}.${item.text}`);
    else if (!before || before.kind === 'sign') merge(1, item, `.${item.text}`);
    else joined.push(item);
    spaced = false;
  });
  return joinOperators(joined);
}

/** `\mathbb{V}ar` and `\mathbb{C}\mathrm{ov}` are words whose first letter has another typeface. */
function joinOperators(items: Atom[]): Atom[] {
  for (let at = 0; at < items.length; at++) {
    const first = items[at];
    if (first?.kind !== 'letter' || !/^(bb|bm)$/.test(first.accents.join()) || !isBare(first)) continue;
    const rest = items.slice(at + 1, at + (items[at + 1]?.kind === 'word' ? 2 : 3));
    const text = first.text + rest.map((item) => ('text' in item ? item.text : '?')).join('');
    const last = rest.at(-1);
    if (!isLettering(last) || !/^(Var|Cov|Pr|Prob)$/.test(text)) continue;
    const [span, core] = [cover(first.span, last.span), cover(first.span, last.core)];
    items.splice(at, rest.length + 1, {
      ...last,
      kind: 'word',
      text,
      latex: `\\operatorname{${text}}`,
      upright: true,
      span,
      core,
    });
  }
  return items;
}

/** The three digits of `10\,000`. */
function startsThousands(items: Atoms, at: number): boolean {
  return [0, 1, 2, 3].every((offset) => (items[at + offset]?.kind === 'digits') === offset < 3);
}
