import { positionOf, type Source } from '../../expr/span.js';
import { oneLine } from '../escape/markup.js';
import type { Edit, Repair } from '../results.js';
import { type Mark, markedLine } from './excerpt.js';
import { paint, type Style } from './style.js';

/** The lines of the author's own file as a repair leaves them, with each change marked. */
export function repairLines(
  style: Style,
  name: string,
  repair: Repair,
  sources: readonly Source[],
): string[] {
  const head = `  ${paint(style, 'green', `${name}:`)} ${oneLine(repair.description)}`;
  const source = sources.find(({ file }) => repair.edits.every((edit) => edit.file === file));
  if (!source || repair.edits.length === 0) return [head, `    ${oneLine(repair.latex)}`];
  const byLine = new Map<number, Edit[]>();
  for (const edit of repair.edits.toSorted((a, b) => a.start - b.start)) {
    const { line } = positionOf({ source, ...edit });
    byLine.set(line, [...(byLine.get(line) ?? []), edit]);
  }
  return [head, ...[...byLine].flatMap(([line, edits]) => mendedLine(style, line, source.text, edits))];
}

function mendedLine(style: Style, line: number, text: string, edits: readonly Edit[]): string[] {
  const first = edits[0]?.start ?? 0;
  let at = first === 0 ? 0 : text.lastIndexOf('\n', first - 1) + 1;
  let mended = '';
  const marks: Mark[] = [];
  for (const { start, end, after } of edits) {
    mended += text.slice(at, start);
    marks.push({ start: mended.length, end: mended.length + after.length });
    mended += after;
    at = end;
  }
  const end = text.indexOf('\n', at);
  return markedLine(style, 'green', line, mended + text.slice(at, end < 0 ? undefined : end), marks);
}
