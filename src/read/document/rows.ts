import type { Span } from '../../expr/span.js';
import type { Display, Label, Range } from './display.js';
import { isBlank, Layout } from './layout.js';
import type { Macro } from './macro.js';
import { leadingNumber, trailingNumber } from './number.js';

/** One line of a display. */
export interface Row {
  readonly span: Span;
  /** The text of `span` with comments, labels and definitions hidden. */
  readonly text: string;
  /** Rows with the same unit share one equation number. */
  readonly unit: number;
  readonly labels: (Label & { readonly leads?: boolean })[];
  /** A final `(3)` that may be the row's number or part of its mathematics. It starts at `end`. */
  readonly doubtful?: { readonly label: Label; readonly end: number; readonly likely: boolean } | undefined;
}

/** The rows of a display, without the numbers and labels that stand at their ends. */
export function rowsOf(display: Display, macroNamed: (name: string) => Macro | undefined): Row[] {
  const { source, body } = display;
  const { text, cuts, labels } = new Layout(display, macroNamed);
  const span = (start: number, end: number): Span => ({
    source,
    start: body.start + start,
    end: body.start + end,
  });
  const rows: Row[] = [];
  let waiting: Row['labels'] = [...display.labels];
  let [next, from] = [0, 0];
  for (const cut of cuts) {
    let { start, end } = trim(text, from, cut.start);
    from = cut.end;
    for (let label; (label = labels[next]) && label.span.start - body.start < cut.end; next++)
      waiting.push(label);
    const leading = leadingNumber(text.slice(start, end), rows.length === 0);
    if (leading) {
      const leads = start + leading.length < end || rows.length === 0;
      waiting.push({ name: leading.name, span: span(start, start + leading.length), kind: 'number', leads });
      ({ start, end } = trim(text, start + leading.length, end));
    }
    const trailing = trailingNumber(text.slice(start, end));
    let doubtful: Row['doubtful'];
    if (trailing) {
      const label: Label = { name: trailing.name, span: span(end - trailing.length, end), kind: 'number' };
      const rest = trim(text, start, end - trailing.length).end;
      if (trailing.doubt === 'none') {
        waiting.push(label);
        end = rest;
      } else doubtful = { label, end: body.start + rest, likely: trailing.doubt === 'factor' };
    }
    const row = text.slice(start, end);
    if (!isBlank(row, rows.length === 0))
      rows.push({ span: span(start, end), text: row, unit: cut.unit, labels: waiting, doubtful });
    else if (rows.at(-1)?.unit === cut.unit || cut === cuts.at(-1))
      for (const label of waiting) rows.at(-1)?.labels.push(label);
    else continue;
    waiting = [];
  }
  // A display that is only a number is kept: it numbers its neighbour.
  const orphans = rows.length === 0 ? [...labels, ...numberOnly(text, span)] : [];
  return orphans.length > 0 ? [{ span: span(0, 0), text: '', unit: 0, labels: orphans }] : rows;
}

function numberOnly(text: string, span: (start: number, end: number) => Span): Label[] {
  const { start, end } = trim(text, 0, text.length);
  const found = trailingNumber(text.slice(start, end));
  return found ? [{ name: found.name, span: span(start, end), kind: 'number' }] : [];
}

function trim(text: string, start: number, end: number): Range {
  while (start < end && /\s/.test(text.charAt(start))) start++;
  while (end > start && /\s/.test(text.charAt(end - 1))) end--;
  // The space of a final `\ ` is gone, so its backslash goes too.
  const loose = end > start && text[end - 1] === '\\' && text[end - 2] !== '\\';
  return { start, end: loose ? end - 1 : end };
}
