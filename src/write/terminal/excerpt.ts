import { oneLine } from '../escape/markup.js';
import type { Place, Problem, Remark } from '../results.js';
import { type Colour, paint, type Style, toLines } from './style.js';

/** The characters `start` to `end` of a line. */
export interface Mark {
  readonly start: number;
  readonly end: number;
}

const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\u3000-\u303f\uff01-\uff60\p{EPres}]/gu;

function columnsOf(text: string): number {
  return Array.from(text.replace(/\p{M}/gu, '').replace(WIDE, '..')).length;
}

/** A numbered line with markers under it. Of a long line, only the part round the marks is shown. */
export function markedLine(
  style: Style,
  colour: Colour,
  line: number,
  text: string,
  marks: readonly Mark[],
): string[] {
  const gutter = String(line).padStart(5);
  const room = Math.max(40, style.width - gutter.length - 5);
  const [first, last] = [marks[0]?.start ?? 0, marks.at(-1)?.end ?? 0];
  const split = marks.findIndex((mark) => mark.end - first > room);
  if (split > 0)
    return [marks.slice(0, split), marks.slice(split)].flatMap((some) =>
      markedLine(style, colour, line, text, some),
    );

  const margin = Math.max(8, Math.floor((room - (last - first)) / 2));
  const from = Math.max(0, Math.min(first - margin, text.length - room));
  const to = Math.min(text.length, from + room);
  const part = (start: number, end: number) =>
    oneLine(text.slice(start, Math.min(end, to)).replace(/\t/g, ' '));
  let [shown, markers, at] = [from > 0 ? '…' : '', from > 0 ? ' ' : '', from];
  for (const { start, end } of marks) {
    const [before, marked] = [part(at, start), part(start, end)];
    shown += before + paint(style, colour, marked);
    markers += ' '.repeat(columnsOf(before)) + '^'.repeat(Math.max(1, columnsOf(marked)));
    at = end;
  }
  shown += part(at, to) + (to < text.length ? '…' : '');
  return [
    `${paint(style, 'dim', `${gutter} |`)} ${shown}`.trimEnd(),
    `${paint(style, 'dim', `${' '.repeat(gutter.length)} |`)} ${paint(style, colour, markers)}`,
  ];
}

type Somewhere = { readonly [Key in keyof Place]: Place[Key] | null };

export function excerptOf(style: Style, colour: Colour, place: Somewhere | null): string[] {
  if (!place?.excerpt || place.line === null) return [];
  const start = (place.column ?? 1) - 1;
  return markedLine(style, colour, place.line, place.excerpt, [{ start, end: start + (place.length ?? 1) }]);
}

/** `file:line:column: word:`, as compilers print it and editors follow it. */
export function heading(style: Style, colour: Colour, word: string, place: Somewhere | null): string {
  const where = [place?.file ?? 'stieltjes', place?.line, place?.column].filter(Boolean).join(':');
  return `${paint(style, 'bold', `${where}:`)} ${paint(style, colour, `${word}:`)}`;
}

export function problemToText(style: Style, problem: Problem): string {
  const [word, colour] =
    problem.kind === 'input' ? (['error', 'red'] as const) : ([problem.kind, 'yellow'] as const);
  const named = problem.line === null && problem.message.includes(problem.file ?? '');
  return toLines([
    `${heading(style, colour, word, named ? null : problem)} ${oneLine(problem.message)}`,
    ...excerptOf(style, colour, problem),
  ]);
}

export function noteToText(style: Style, { message, place }: Remark): string {
  return `${heading(style, 'cyan', 'note', place)} ${oneLine(message)}\n`;
}
