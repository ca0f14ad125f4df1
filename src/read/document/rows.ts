import type { Span } from '../../expr/span.js';
import { Cursor } from './cursor.js';
import { type Display, type Label, numbersEachRow, type Range } from './display.js';
import type { Macro } from './macro.js';
import { HIDDEN } from './mask.js';
import { leadingNumber, tagName, trailingNumber } from './number.js';
import { shorthandOf } from './shorthand.js';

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

/** Environments that only arrange rows, when they are the first thing in a row. */
const ARRANGING =
  /^(aligned|alignedat|split|gathered|multlined|array|cases|equation|multline|align|alignat|flalign|gather|eqnarray)\*?$/;

const TOKEN = /\\[a-zA-Z]+|\\.|[{}%]/gs;
const NO_CONTENT =
  /^(?:[\s&.,;~]|\\[ ;:,!]|\\(?:q?quad|nonumber|notag|qedhere|displaystyle|right ?(?:\.|\\\})))*$/;

/** The rows of a display, without the numbers and labels that stand at their ends. */
export function rowsOf(display: Display, macroNamed: (name: string) => Macro | undefined): Row[] {
  const { source, body } = display;
  const { text, cuts, labels } = layOut(display, macroNamed);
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
    const empty = (row.length < 200 && NO_CONTENT.test(row)) || (rows.length === 0 && isOpeningBrace(row));
    if (!empty) rows.push({ span: span(start, end), text: row, unit: cut.unit, labels: waiting, doubtful });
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

/** The brace that ties a system of equations together. */
function isOpeningBrace(text: string): boolean {
  return /^\\left ?(\\\{|\.)$/.test(text);
}

function trim(text: string, start: number, end: number): Range {
  while (start < end && /\s/.test(text.charAt(start))) start++;
  while (end > start && /\s/.test(text.charAt(end - 1))) end--;
  // The space of a final `\ ` is gone, so its backslash goes too.
  const loose = end > start && text[end - 1] === '\\' && text[end - 2] !== '\\';
  return { start, end: loose ? end - 1 : end };
}

/** Finds where rows end and the labels, and hides what is no mathematics. Offsets are within the body. */
function layOut(display: Display, macroNamed: (name: string) => Macro | undefined) {
  const { source, body } = display;
  const cursor = new Cursor(display.masked.slice(body.start, body.end));
  const { text } = cursor;
  const cuts: (Range & { readonly unit: number })[] = [];
  const labels: Label[] = [];
  const shown: string[] = [];
  /** For each open environment, whether it only arranges rows; and whether `\\` there starts a new unit. */
  const open = [{ arranging: true, numbered: numbersEachRow(display.environment) }];
  const definitions = new Map(
    display.definitions.map(({ start, end }) => [start - body.start, end - body.start]),
  );
  const quoted = /(^|\n)[ \t]*>[^\n]*$/.test(
    display.masked.slice(Math.max(0, display.start - 200), display.start),
  );
  let [copied, braces, unit, rowStart] = [0, 0, 0, 0];
  let row = '';

  const hide = (start: number) => {
    if (row.length < 200) row += text.slice(Math.max(copied, rowStart), start);
    shown.push(text.slice(copied, start), HIDDEN.repeat(cursor.at - start));
    copied = cursor.at;
  };
  const cut = (start: number) => {
    cuts.push({ start, end: cursor.at, unit });
    [rowStart, row] = [cursor.at, ''];
  };
  const label = (kind: Label['kind'], name: string | undefined, start: number) => {
    const span = { source, start: body.start + start, end: body.start + cursor.at };
    if (name) labels.push({ name, kind, span });
    hide(start);
  };
  const startsRow = (start: number) => {
    if (start - Math.max(copied, rowStart) > 200) return false;
    const before = (row + text.slice(Math.max(copied, rowStart), start)).trim();
    const rest = before.slice(leadingNumber(`${before} x`, true)?.length ?? 0).trim();
    return NO_CONTENT.test(rest) || (cuts.length === 0 && isOpeningBrace(rest));
  };

  const pattern = quoted ? new RegExp(`${TOKEN.source}|\\n[ \\t]*>`, 'gs') : new RegExp(TOKEN);
  for (let match; (match = pattern.exec(text)); pattern.lastIndex = cursor.at) {
    const [token] = match;
    const start = match.index;
    const outermost = braces === 0 && open.at(-1)?.arranging === true;
    cursor.at = definitions.get(start) ?? pattern.lastIndex;
    if (definitions.has(start) || token.startsWith('\n')) {
      hide(start);
      cut(start);
    } else if (token === '{') braces++;
    else if (token === '}') braces = Math.max(0, braces - 1);
    else if (token === '%') {
      cursor.take(/.*/y);
      hide(start);
    } else if (token === '\\label' || isLabelMacro(macroNamed(token)))
      label('label', cursor.group()?.trim(), start);
    else if (token === '\\tag') {
      cursor.take(/\*/y);
      label('tag', tagName(cursor.argument() ?? ''), start);
    } else if (/^\\(nonumber|notag|qedhere|displaybreak|allowbreak)$/.test(token)) {
      if (token === '\\displaybreak') cursor.take(/\[\d\]/y);
      hide(start);
    } else if (token === '\\begin') {
      const name = cursor.take(/\s*\{([\w*]+)\}/y)?.[1] ?? '';
      const arranging =
        outermost && ARRANGING.test(name) && (!/^(array|cases)/.test(name) || cuts.length === 0);
      open.push({ arranging: arranging && startsRow(start), numbered: numbersEachRow(name) });
      if (!open.at(-1)?.arranging) continue;
      cursor.take(/\[[tbc]\]/y);
      if (/^(align(ed)?at|array)/.test(name)) cursor.group();
      cut(start);
    } else if (token === '\\end') {
      cursor.take(/\s*\{[\w*]+\}/y);
      if (open.length > 1 && open.pop()?.arranging) cut(start);
    } else if (outermost && /^\\(\\|cr|newline|(short)?intertext|noalign)$/.test(token)) {
      if (/text|noalign/.test(token)) cursor.group();
      else
        cursor.take(
          /\*?(?:\s*\[\s*-?[\d.]*\s*(?:pt|mm|cm|ex|em|in|mu|\\[a-z]+(?:skip|amount)|\\jot)\s*\])?/y,
        );
      cut(start);
      if (open.at(-1)?.numbered) unit++;
    }
  }
  cursor.at = text.length;
  cut(text.length);
  return { text: shown.join('') + text.slice(copied), cuts, labels };
}

function isLabelMacro(macro: Macro | undefined): boolean {
  return macro !== undefined && macro.parameters === 1 && shorthandOf(macro)?.labelArgument === 1;
}
