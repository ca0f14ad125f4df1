import type { Source, Span } from '../../expr/span.js';
import { Cursor } from './cursor.js';
import { type Display, isDisplayEnvironment, type Label, type Range } from './display.js';
import { isMarkdown } from './kind.js';
import type { Macro, MacroTable } from './macro.js';
import { maskLatex, maskMarkdown } from './mask.js';
import { numberAlone } from './number.js';
import { Scopes } from './scopes.js';
import { type Shorthand, shorthandOf } from './shorthand.js';

/** What a file holds, in the order in which TeX would meet it. A statement comes before the display it is in. */
export type Found =
  | { readonly kind: 'display'; readonly display: Display }
  | { readonly kind: 'inline' | 'statement'; readonly span: Span; readonly macros: number }
  | {
      readonly kind: 'file';
      readonly role: 'input' | 'picture' | 'package';
      readonly path: string;
      readonly span: Span;
    };

interface OpenDisplay {
  readonly environment: string;
  readonly start: number;
  readonly bodyStart: number;
  /** The command that ends it, after `\def\bal#1\eal{…}`. */
  readonly closer?: string | undefined;
  readonly definitions: Range[];
  readonly labels: Label[];
}

const TOKEN = /\\[a-zA-Z@]+|\\.|\$\$?|\n[ \t]*(?=\n)|(?<=^|\n)[ \t]*\{/g;

/** One pass over one file. The caller reads each `file` found before it asks for more. */
export class Scanner {
  private readonly cursor: Cursor;
  private readonly statements: Span[];
  private readonly markdown: boolean;
  private readonly scopes: Scopes;
  private readonly found: Found[] = [];
  private display: OpenDisplay | undefined;
  private inline: number | undefined;

  constructor(
    private readonly source: Source,
    private readonly macros: MacroTable,
    /** The author's own environments that make displays, with the environment that each stands for. */
    private readonly environments: Map<string, string>,
  ) {
    this.scopes = new Scopes(macros);
    this.markdown = isMarkdown(source.file);
    const masked = this.markdown ? maskMarkdown(source) : maskLatex(source);
    this.cursor = new Cursor(masked.text);
    this.statements = masked.statements.toReversed();
  }

  *scan(): Generator<Found> {
    const { cursor } = this;
    const pattern = new RegExp(TOKEN);
    let end = cursor.text.length;
    for (let match; (match = pattern.exec(cursor.text)); pattern.lastIndex = cursor.at) {
      this.reach(match.index);
      cursor.at = pattern.lastIndex;
      if (cursor.text.startsWith('\\end{document}', match.index) && !this.markdown) {
        end = match.index;
        break;
      }
      this.read(match[0], match.index);
      if (this.found.length > 0) yield* this.found.splice(0);
    }
    this.reach(end);
    this.close(end, end, false);
    yield* this.found;
  }

  private span(start: number, end = this.cursor.at): Span {
    return { source: this.source, start, end };
  }

  private reach(offset: number): void {
    for (let span; (span = this.statements.at(-1)) && span.start <= offset; this.statements.pop())
      this.found.push({ kind: 'statement', span, macros: this.macros.version });
    this.scopes.reach(offset);
  }

  private read(token: string, start: number): void {
    const { cursor, display } = this;
    if (token === display?.closer) return this.close(start, cursor.at);
    if (token.startsWith('\n')) return this.paragraph(start);
    if (token.startsWith('$')) return this.dollars(token, start);
    if (!token.startsWith('\\')) return this.brace();
    switch (token) {
      case '\\[':
        if (!display || (display.environment === '\\[' && this.markdown)) this.open(token, start);
        return;
      case '\\]':
        if (display?.environment === '\\[') this.close(start, cursor.at);
        return;
      case '\\(':
        this.inline = cursor.at;
        return;
      case '\\)':
        return this.endInline(start);
      case '\\begin':
        return this.begin(start);
      case '\\end':
        return this.end(start);
      case '\\begingroup':
        return this.enter('group');
      case '\\endgroup':
        return this.scopes.leave('group');
      case '\\newenvironment':
      case '\\renewenvironment':
        return this.defineEnvironment();
      default:
        return this.command(token, start);
    }
  }

  /** A blank line ends inline mathematics, and a `$$` that the next one does not look like closing. */
  private paragraph(start: number): void {
    this.inline = undefined;
    if (this.display?.environment !== '$$') return;
    const { text } = this.cursor;
    const ahead = text.slice(start, start + 2000);
    if (!/^[^$]*[^\n$]\$\$|^[^$]*\n\$\$\s*(\n\s*\n|\(|$)/.test(ahead)) this.close(start, start, false);
  }

  private dollars(token: string, start: number): void {
    if (this.display) {
      if (token === '$$' && this.display.environment === '$$') this.close(start, this.cursor.at);
    } else if (token === '$$' && (this.inline === undefined || this.markdown)) this.open(token, start);
    else if (this.inline === undefined) this.inline = this.cursor.at;
    else {
      this.cursor.at = start + 1;
      this.endInline(start);
    }
  }

  /** A formula between dollars counts as a display if it has a line to itself, with a number or \displaystyle. */
  private endInline(end: number): void {
    const { inline, cursor } = this;
    this.inline = undefined;
    if (inline === undefined || this.display) return;
    const start = inline - (cursor.at - end);
    const before =
      cursor.text
        .slice(Math.max(0, start - 60), start)
        .split('\n')
        .at(-1) ?? '';
    const [after = ''] = cursor.text.slice(cursor.at, cursor.at + 60).split('\n', 1);
    const rest = `${before} ${after}`
      .replace(/\\(centering|hfill|noindent|\\)|^\s*[.,]|[.,]?\s*$/g, '')
      .trim();
    if (rest ? numberAlone(rest) : cursor.text.startsWith('\\displaystyle', inline)) {
      this.display = { environment: '$', start, bodyStart: inline, definitions: [], labels: [] };
      this.close(end, cursor.at);
    } else this.found.push({ kind: 'inline', span: this.span(inline, end), macros: this.macros.version });
  }

  /** A brace that starts a line opens a group, unless it is the argument of what precedes. */
  private brace(): void {
    const { text, at } = this.cursor;
    const end = this.cursor.closerOf(at - 1);
    const isArgument = /(\\[a-zA-Z@]+|[^\\]\}|\])[ \t\f]*\n?[ \t]*$/.test(
      text.slice(Math.max(0, at - 60), at - 1),
    );
    if (end !== undefined && !isArgument && !this.display) this.enter('{', end);
  }

  private begin(start: number): void {
    const { cursor, display } = this;
    const name = cursor.take(/\s*\{([\w*]+)\}/y)?.[1] ?? '';
    const environment = this.environments.get(name) ?? name;
    if (!isDisplayEnvironment(environment) && environment !== '\\[') {
      if (!display && name !== 'document') this.enter(name);
    } else if (!display || !/^(\$\$|\\\[)$/.test(display.environment)) {
      const inner = /^empheq/.test(name) ? (cursor.optional(), cursor.group()) : undefined;
      if (/alignat|IEEE/.test(name)) cursor.group();
      if (/^dmath/.test(name)) cursor.optional();
      this.open(inner ?? environment, start);
    }
  }

  private end(start: number): void {
    const name = this.cursor.take(/\s*\{([\w*]+)\}/y)?.[1] ?? '';
    const own = this.environments.has(name);
    if (!this.display) this.scopes.leave(name);
    else if (own || (isDisplayEnvironment(name) && isDisplayEnvironment(this.display.environment)))
      this.close(start, this.cursor.at);
  }

  private open(environment: string, start: number, closer?: string): void {
    this.close(start, start, false);
    this.inline = undefined;
    this.display = { environment, start, closer, bodyStart: this.cursor.at, definitions: [], labels: [] };
  }

  private close(bodyEnd: number, end: number, closed = true): void {
    if (!this.display) return;
    const { environment, start, bodyStart, definitions, labels } = this.display;
    const masked = this.cursor.text;
    this.display = undefined;
    // In Markdown, \[3\] is also how a converter writes a citation.
    if (this.markdown && environment === '\\[')
      if (!closed || !/[=<>^_\\]/.test(masked.slice(bodyStart, bodyEnd))) return;
    const [body, group] = [{ start: bodyStart, end: bodyEnd }, this.scopes.label];
    const [source, macros] = [this.source, this.macros.version];
    const display = {
      source,
      masked,
      environment,
      start,
      end,
      body,
      definitions,
      labels,
      group,
      closed,
      macros,
    };
    this.found.push({ kind: 'display', display });
  }

  private enter(name: string, end?: number): void {
    if (this.markdown) return;
    const start = this.cursor.at;
    const own = name === 'subequations' ? this.cursor.take(/\s*\\label\s*\{([^{}]*)\}/y)?.[1] : undefined;
    this.scopes.enter(name, end, own ? { name: own, span: this.span(start), kind: 'label' } : undefined);
  }

  private defineEnvironment(): void {
    const { cursor } = this;
    cursor.take(/\*/y);
    const name = cursor.group();
    cursor.optional();
    cursor.optional();
    const opens = shorthandOf({ body: cursor.group()?.trim() ?? '', parameters: 0 })?.opens;
    cursor.group();
    if (name && opens && !isDisplayEnvironment(name)) this.environments.set(name, opens);
  }

  private command(name: string, start: number): void {
    const undo = this.macros.define(name, this.cursor);
    if (undo) {
      this.display?.definitions.push({ start, end: this.cursor.at });
      const global = /^\\[gx]def$/.test(name) || this.cursor.text.endsWith('\\global', start);
      if (!global) this.scopes.undoAtEnd(undo);
      return;
    }
    const macro = this.macros.get(name);
    const shorthand = macro && shorthandOf(macro);
    if (shorthand) this.expand(shorthand, macro, start);
    else if (!this.display) this.file(name, start);
  }

  private expand(
    { opens, closes, labelArgument, bodyArgument }: Shorthand,
    macro: Macro,
    start: number,
  ): void {
    const { cursor } = this;
    const closer = macro.parameters === 1 && bodyArgument === 1 ? macro.delimiters?.[1] : undefined;
    if (opens && closer) return this.open(opens, start, closer);
    const args = Array.from({ length: macro.parameters }, (_, index) => {
      const text = index === 0 && macro.optional !== undefined ? cursor.optional() : cursor.group();
      return text === undefined
        ? undefined
        : { text, start: cursor.at - 1 - text.length, end: cursor.at - 1 };
    });
    const [label, body] = [labelArgument, bodyArgument].map((number) => number && args[number - 1]);
    if (opens) this.open(opens, start);
    if (!this.display || (!opens && !closes)) return;
    if (label) this.display.labels.push({ name: label.text.trim(), span: this.span(start), kind: 'label' });
    if (body) this.display = { ...this.display, bodyStart: body.start };
    if (closes) this.close(body ? body.end : start, cursor.at);
  }

  private file(command: string, start: number): void {
    const { cursor } = this;
    let paths: string[] = [];
    let role: 'input' | 'picture' | 'package' = this.scopes.inFloat ? 'picture' : 'input';
    if (/^\\(usepackage|RequirePackage)$/.test(command)) {
      cursor.optional();
      [paths, role] = [cursor.group()?.split(',') ?? [], 'package'];
    } else if (/^\\(sub)?import$/.test(command))
      paths = [[cursor.group(), cursor.group()].join('/').replace('//', '/')];
    else if (/^\\(input|include|subfile)$/.test(command))
      paths = [cursor.group() ?? cursor.take(/ +([^\s{}\\]+)/y)?.[1] ?? ''];
    for (const path of paths.map((text) => text.trim().replace(/^"|"$/g, '')))
      if (path) this.found.push({ kind: 'file', role, path, span: this.span(start) });
  }
}
