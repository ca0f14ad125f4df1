import { Cursor } from './cursor.js';
import { type Display, type Label, numbersEachRow, type Range } from './display.js';
import type { Macro } from './macro.js';
import { HIDDEN } from './mask.js';
import { leadingNumber, tagName } from './number.js';
import { shorthandOf } from './shorthand.js';

/** Environments that only arrange rows, when they are the first thing in a row. */
const ARRANGING =
  /^(aligned|alignedat|split|gathered|multlined|array|cases|equation|multline|align|alignat|flalign|gather|eqnarray)\*?$/;

const TOKEN = /\\[a-zA-Z]+|\\.|[{}%]/gs;
const QUOTED_TOKEN = /\\[a-zA-Z]+|\\.|[{}%]|\n[ \t]*>/gs;
const ROW_SPACE = /\*?(?:\s*\[\s*-?[\d.]*\s*(?:pt|mm|cm|ex|em|in|mu|\\[a-z]+(?:skip|amount)|\\jot)\s*\])?/y;
const NO_CONTENT = /^(?:[\s&.,;~]|\\[ ;:,!]|\\(?:q?quad|displaystyle|right ?(?:\.|\\\})))*$/;
const SHORT = 200;

/** Whether a row holds no mathematics. The first may hold the brace that ties a system of equations together. */
export function isBlank(row: string, first: boolean): boolean {
  return (row.length < SHORT && NO_CONTENT.test(row)) || (first && /^\\left ?(\\\{|\.)$/.test(row));
}

/** Where the rows of a display end, and its labels. Offsets are within its body. */
export class Layout {
  /** The body, with comments, labels and definitions hidden. */
  readonly text: string;
  /** What stands between rows. `unit` is that of the row before. */
  readonly cuts: (Range & { readonly unit: number })[] = [];
  readonly labels: Label[] = [];
  private readonly cursor: Cursor;
  /** For each open environment, whether it only arranges rows, and whether it numbers each. */
  private readonly open: {
    readonly arranging: boolean;
    readonly numbered: boolean;
    readonly brace?: boolean;
  }[];
  private readonly shown: string[] = [];
  private copied = 0;
  /** What is shown of the present row up to `copied`, while that is short. */
  private row = '';
  private braces = 0;
  private unit = 0;

  constructor(
    private readonly display: Display,
    macroNamed: (name: string) => Macro | undefined,
  ) {
    const { masked, body, environment, definitions } = display;
    const cursor = (this.cursor = new Cursor(masked.slice(body.start, body.end)));
    this.open = [{ arranging: true, numbered: numbersEachRow(environment) }];
    const quoted = /(^|\n)[ \t]*>[^\n]*$/.test(
      masked.slice(Math.max(0, display.start - SHORT), display.start),
    );
    const pattern = new RegExp(quoted ? QUOTED_TOKEN : TOKEN);
    let next = 0;
    for (let match; (match = pattern.exec(cursor.text)); pattern.lastIndex = cursor.at) {
      const definition =
        definitions[next]?.start === body.start + match.index ? definitions[next++] : undefined;
      cursor.at = definition ? definition.end - body.start : pattern.lastIndex;
      if (definition || match[0].startsWith('\n')) this.cut(match.index);
      else this.read(meaningOf(match[0], macroNamed(match[0])), match.index);
    }
    this.cut((cursor.at = cursor.text.length));
    this.text = this.shown.join('');
  }

  private get outermost(): boolean {
    return this.braces === 0 && this.open.at(-1)?.arranging === true;
  }

  private read(token: string, start: number): void {
    const { cursor } = this;
    switch (token) {
      case '{':
      case '}':
        if (token === '}' && this.braces === 0 && this.open.at(-1)?.brace) return this.end(start);
        this.braces = Math.max(0, this.braces + (token === '{' ? 1 : -1));
        return;
      case '\\eqalign':
      case '\\eqalignno':
      case '\\leqalignno':
      case '\\displaylines':
        if (!this.startsRow(start) || !cursor.take(/\s*\{/y)) return;
        this.open.push({ arranging: true, numbered: token.endsWith('no'), brace: true });
        return this.cut(start);
      case '\\label':
        return this.label('label', cursor.group()?.trim(), start);
      case '\\tag':
        cursor.take(/\*/y);
        return this.label('tag', tagName(cursor.argument() ?? ''), start);
      case '%':
      case '\\displaybreak':
        cursor.take(token === '%' ? /.*/y : /\[\d\]/y);
        return this.hide(start);
      case '\\nonumber':
      case '\\notag':
      case '\\qedhere':
        return this.hide(start);
      case '\\begin':
        return this.begin(start);
      case '\\end':
        cursor.take(/\s*\{[\w*]+\}/y);
        return this.end(start);
      default:
        if (!this.outermost || !/^\\(\\|cr|newline|(short)?intertext|noalign)$/.test(token)) return;
        if (/text|noalign/.test(token)) cursor.group();
        else cursor.take(ROW_SPACE);
        this.cut(start);
        if (this.open.at(-1)?.numbered) this.unit++;
    }
  }

  /** Whether no mathematics stands before `start` in its row. */
  private startsRow(start: number): boolean {
    if (!this.outermost || start - this.copied > SHORT) return false;
    const before = (this.row + this.cursor.text.slice(this.copied, start)).trim();
    const number = leadingNumber(`${before} x`, true)?.length ?? 0;
    return isBlank(before.slice(number).trim(), this.cuts.length === 0);
  }

  private end(start: number): void {
    if (this.open.length > 1 && this.open.pop()?.arranging) this.cut(start);
  }

  private begin(start: number): void {
    const { cursor } = this;
    const name = cursor.take(/\s*\{([\w*]+)\}/y)?.[1] ?? '';
    const fits = ARRANGING.test(name) && (this.cuts.length === 0 || !/^(array|cases)/.test(name));
    const arranging = fits && this.startsRow(start);
    this.open.push({ arranging, numbered: numbersEachRow(name) });
    if (!arranging) return;
    cursor.take(/\[[tbc]\]/y);
    if (/^(align(ed)?at|array)/.test(name)) cursor.group();
    this.cut(start);
  }

  private label(kind: Label['kind'], name: string | undefined, start: number): void {
    const { source, body } = this.display;
    const span = { source, start: body.start + start, end: body.start + this.cursor.at };
    // What \theequation prints is not in the file.
    if (name && !name.includes('\\the')) this.labels.push({ name, kind, span });
    this.hide(start);
  }

  /** Hides what lies between `start` and the cursor. */
  private hide(start: number): void {
    const shown = this.cursor.text.slice(this.copied, start);
    if (this.row.length < SHORT) this.row += shown;
    this.shown.push(shown, HIDDEN.repeat(this.cursor.at - start));
    this.copied = this.cursor.at;
  }

  private cut(start: number): void {
    this.hide(start);
    this.cuts.push({ start, end: this.cursor.at, unit: this.unit });
    this.row = '';
  }
}

/** The command of layout that an author's macro stands for, if it is no more than that. */
function meaningOf(token: string, macro: Macro | undefined): string {
  if (!macro) return token;
  if (macro.parameters > 0)
    return macro.parameters === 1 && shorthandOf(macro)?.labelArgument ? '\\label' : token;
  if (macro.body.length > SHORT) return token;
  const rest = macro.body.replace(
    /\\(nonumber|notag)\b|\\\w+counter(\{\w*\})+|\\tag ?\{?\\theequation\}?|\s/g,
    '',
  );
  return /^\\\\(\[[^\]]*\])?&*$/.test(rest) ? '\\\\' : rest === '' ? '\\notag' : token;
}
