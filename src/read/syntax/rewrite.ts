/** Changes to the text of a formula. */
import type { Source, Span } from '../../expr/span.js';
import { SIGNS } from './commands.js';
import type { Fragment } from './fragment.js';
import { IDENTIFIER } from './identifier.js';
import { FormulaText, greekName } from './unicode.js';

export interface Change {
  readonly span: Span;
  readonly text: string;
}

export interface Token {
  /** The same for all ways of typing it. */
  readonly key: string;
  readonly span: Span;
  /** It is all of a script, and the span includes its braces if it has any. */
  readonly isScript: boolean;
}

const LATEX_TOKEN = /%.*|\\[a-zA-Z]+|\\.|\S/gu;
const PLAIN_TOKEN = new RegExp(`${IDENTIFIER}|[\\d.]+|\\S`, 'gu');
const SPACING = /^(%|[&~]$|\\([\\,;:! ]|q?quad|relax|nonumber|notag|displaystyle)$)/;

/** The tokens of a formula without its spacing, so that `b_{2}` and `b_2` have the same ones. */
export function tokensOf({ pieces, syntax }: Pick<Fragment, 'pieces' | 'syntax'>): Token[] {
  const formula = new FormulaText(pieces, syntax);
  const found = [...formula.text.matchAll(syntax === 'latex' ? LATEX_TOKEN : PLAIN_TOKEN)].filter(
    ([text]) => !SPACING.test(text),
  );
  const tokens: Token[] = [];
  for (let at = 0; at < found.length; at++) {
    const afterScript = syntax === 'latex' && /^[_^]$/.test(found[at - 1]?.[0] ?? '');
    const braced = afterScript && found[at]?.[0] === '{' && found[at + 2]?.[0] === '}';
    const [first, own, last] = braced
      ? [found[at], found[at + 1], found[(at += 2)]]
      : [found[at], found[at], found[at]];
    if (!first || !own || !last) break;
    const greek = greekName(own[0]);
    const key = greek
      ? (syntax === 'latex' ? '\\' : '') + greek
      : /^\\[a-z]/.test(own[0])
        ? (SIGNS.get(own[0]) ?? own[0])
        : own[0];
    tokens.push({
      key,
      span: formula.span(first.index, last.index + last[0].length),
      isScript: afterScript && key !== '{',
    });
  }
  return tokens;
}

/** The changes that put `text` for every occurrence of `old`. */
export function replacements(fragment: Fragment, old: Fragment, text: string): Change[] {
  const [tokens, wanted] = [tokensOf(fragment), tokensOf(old)];
  const changes: Change[] = [];
  for (let at = 0; wanted.length > 0 && at < tokens.length; at++) {
    const [first, last] = [tokens[at], tokens[at + wanted.length - 1]];
    if (!first || !last || !wanted.every(({ key }, offset) => tokens[at + offset]?.key === key)) continue;
    const span = { ...first.span, end: last.span.end };
    changes.push({ span, text: first.isScript && first === last ? `{${text}}` : text });
    at += wanted.length - 1;
  }
  return changes;
}

/** Keeps a command from running into a letter on either side of a change. */
export function padded({ span, text }: Change): string {
  const before = span.source.text.slice(Math.max(span.start - 40, 0), span.start);
  const after = span.source.text.charAt(span.end);
  const touches = (left: string, right: string) => /\\[a-zA-Z]+$/.test(left) && /^[a-zA-Z]/.test(right);
  if (!text) return touches(before, after) ? ' ' : '';
  return (touches(before, text) ? ' ' : '') + text + (touches(text, after) ? ' ' : '');
}

const rewritten = new WeakSet<Source>();

/** Whether the offsets of a source are those of a changed copy, and not of its file. */
export function isRewritten(source: Source): boolean {
  return rewritten.has(source);
}

/** The fragment in a changed copy of its file, so that its lines keep their numbers. Changes must not overlap. */
export function rewrite(fragment: Fragment, changes: readonly Change[]): Fragment {
  const old = fragment.pieces[0].source;
  const sorted = changes
    .map((change) => ({ ...change, text: padded(change) }))
    .sort((a, b) => a.span.start - b.span.start);
  let [text, done] = ['', 0];
  for (const { span, text: inserted } of sorted)
    [text, done] = [text + old.text.slice(done, span.start) + inserted, span.end];
  const source = { file: old.file, text: text + old.text.slice(done) };
  rewritten.add(source);
  const moved = (offset: number, isEnd: boolean): number =>
    sorted
      .filter(({ span }) => span.start < offset || (isEnd && span.end === offset))
      .reduce(
        (at, { span, text: inserted }) => at + inserted.length - (Math.min(span.end, offset) - span.start),
        offset,
      );
  const [first, ...rest] = fragment.pieces.map((piece) =>
    piece.source === old ? { source, start: moved(piece.start, false), end: moved(piece.end, true) } : piece,
  );
  return {
    ...fragment,
    pieces: [first ?? fragment.pieces[0], ...rest.filter(({ start, end }) => start < end)],
  };
}
