/** Reads the words of one statement, and cuts out its mathematics. */
import { InputError } from '../../expr/errors.js';
import type { Span } from '../../expr/span.js';
import type { Macros } from '../document/macro.js';
import { cover } from '../syntax/atom.js';
import type { Fragment } from '../syntax/fragment.js';

/** On the command line, LaTeX needs no dollars. */
const LOOKS_LIKE_LATEX = /[\\{}]|\^\*/;

export interface Setting {
  readonly macros: Macros;
  readonly commandLine: boolean;
  /** Called when plain text is met, whose parser is loaded on demand. */
  needsPlain(): void;
}

export class Scanner {
  readonly span: Span;
  /** The statement, with blanks for the comments between its lines. */
  private readonly text: string;
  private at = 0;

  constructor(
    private readonly lines: readonly [Span, ...Span[]],
    private readonly setting: Setting,
  ) {
    this.span = cover(lines[0], lines.at(-1) ?? lines[0]);
    this.text = lines
      .filter(({ source }) => source === this.span.source)
      .map(
        ({ source, start, end }, at) =>
          ' '.repeat(start - (lines[at - 1]?.end ?? start)) + source.text.slice(start, end),
      )
      .join('');
  }

  get done(): boolean {
    return this.sees(/$/y);
  }

  /** Whether the sticky pattern matches after any spaces. */
  sees(pattern: RegExp): boolean {
    while (/[\s\p{Cf}]/u.test(this.text.charAt(this.at))) this.at++;
    pattern.lastIndex = this.at;
    return pattern.test(this.text);
  }

  take(pattern: RegExp): { text: string; span: Span } | undefined {
    if (!this.sees(pattern)) return undefined;
    const start = this.at;
    this.at = pattern.lastIndex;
    return { text: this.text.slice(start, this.at), span: this.between(start, this.at) };
  }

  word(word: string): boolean {
    return this.take(new RegExp(`${word}(?![\\w'])`, 'y')) !== undefined;
  }

  expect(word: string, usage: string): void {
    if (!this.word(word)) throw this.error(`expected "${word}" here, as in: ${usage}`);
  }

  integer(what: string): number {
    const found = this.take(/\d{1,9}(?!\w|\.\d)|\$\d{1,9}\$/y);
    if (!found) throw this.error(`expected ${what} here`);
    return Number(found.text.replaceAll('$', ''));
  }

  /** An error at the next word, or at the end. */
  error(message: string): InputError {
    const next = this.take(/\S+/y);
    return new InputError(message, next?.span ?? { ...this.span, start: this.span.end });
  }

  finish(): void {
    if (this.done) return;
    const advice = this.sees(/\$/y) ? ': a statement has its formula between one pair of dollars' : '';
    const found = this.take(/\S{1,30}/y);
    throw new InputError(`"${found?.text}" cannot be read here${advice}`, found?.span);
  }

  /** The rest of the statement, as text. */
  rest(): string {
    return this.take(/.*/sy)?.text.replace(/\s+/g, ' ') ?? '';
  }

  /** Mathematics between dollars, or else up to one of the `stops`, words or signs, outside brackets. */
  math(stops: readonly string[], what = 'a formula'): Fragment {
    const open = this.take(/\$\$?/y);
    const start = this.at;
    if (open) {
      const end = this.closingDollar();
      if (end === undefined) throw new InputError('this dollar sign is never closed', open.span);
      this.at = end + (this.text.startsWith(open.text, end) ? open.text.length : 1);
      if (!this.text.slice(start, end).trim())
        throw new InputError(`expected ${what} between these dollars`, open.span);
      return this.fragment(start, end, 'latex');
    }
    const typed = this.text.slice(start, this.plainEnd(stops)).trimEnd();
    if (!typed) throw this.error(`expected ${what} here`);
    this.at = start + typed.length;
    // A lone letter or whole number means the same in both, and is not worth loading a parser for.
    const isLatex =
      /^(\d+|[A-Za-z])$/.test(typed) || (this.setting.commandLine && LOOKS_LIKE_LATEX.test(typed));
    if (!isLatex) this.setting.needsPlain();
    return this.fragment(start, this.at, isLatex ? 'latex' : 'plain');
  }

  /** Formulas with commas between them. */
  list(stops: readonly string[], what?: string): [Fragment, ...Fragment[]] {
    const next = (): Fragment => {
      const dots = this.take(/\\l?dots|\.\.\.|…/y);
      return dots ? { pieces: [dots.span], syntax: 'latex', macros: {} } : this.math([...stops, ','], what);
    };
    const fragments: [Fragment, ...Fragment[]] = [next()];
    while (this.take(/,/y)) fragments.push(next());
    return fragments;
  }

  /** `a..b`, whether each end has its own dollars or the two share them. Moves nothing if there is no range. */
  range(stops: readonly string[]): [Fragment, Fragment] | undefined {
    const start = this.at;
    const whole = this.take(/\$[^$]*?(?<!\.)\.\.(?!\.)[^$]*\$/y);
    if (whole) {
      const [from, dots] = [this.at - whole.text.length + 1, this.text.indexOf('..', start)];
      return [this.fragment(from, dots, 'latex'), this.fragment(dots + 2, this.at - 1, 'latex')];
    }
    const from = this.math([...stops, '..', ','], 'a range such as 1..4');
    if (this.take(/\.\.(?!\.)/y)) return [from, this.math(stops, 'the end of the range')];
    this.at = start;
    return undefined;
  }

  private between(start: number, end: number): Span {
    return { ...this.span, start: this.span.start + start, end: this.span.start + end };
  }

  /** One piece, unless comments come between the lines. */
  private fragment(start: number, end: number, syntax: Fragment['syntax']): Fragment {
    const whole = this.between(start, end);
    const pieces: Span[] = [];
    for (const line of this.lines) {
      const piece = { ...line, start: Math.max(line.start, whole.start), end: Math.min(line.end, whole.end) };
      const last = pieces.at(-1);
      if (piece.start >= piece.end) continue;
      if (last && !line.source.text.slice(last.end, piece.start).trim())
        pieces.splice(-1, 1, cover(last, piece));
      else pieces.push(piece);
    }
    const [first = whole, ...rest] = pieces;
    return { pieces: [first, ...rest], syntax, macros: this.setting.macros };
  }

  /** Dollars inside braces, as in `\text{for $p>1$}`, close nothing unless the braces never do. */
  private closingDollar(): number | undefined {
    let [depth, first] = [0, undefined as number | undefined];
    const pattern = /\\.|[{}$]/g;
    pattern.lastIndex = this.at;
    for (let match = pattern.exec(this.text); match; match = pattern.exec(this.text)) {
      if (match[0] === '$' && depth <= 0) return match.index;
      if (match[0] === '$') first ??= match.index;
      depth += Number(match[0] === '{') - Number(match[0] === '}');
    }
    return first;
  }

  private plainEnd(stops: readonly string[]): number {
    const pattern = /(?<=\s)[a-z]+(?=[\s$]|$)(?!\s*[-+*/^=<>]\s)|\\.|\.\.\.?|[()[\]{},;~$]/g;
    pattern.lastIndex = this.at;
    let depth = 0;
    for (let match = pattern.exec(this.text); match; match = pattern.exec(this.text)) {
      const [found] = match;
      if (found === '$' || (depth <= 0 && stops.includes(found) && match.index > this.at)) return match.index;
      if (depth <= 0 && stops.includes(found) && !/\w/.test(found)) return match.index;
      depth += Number('([{'.includes(found)) - Number(')]}'.includes(found));
    }
    return this.text.length;
  }
}
