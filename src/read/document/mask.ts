import type { Source, Span } from '../../expr/span.js';

/** Stands for a hidden character. It counts as white space, but never makes a line blank. */
export const HIDDEN = '\f';

/** A file with its comments and verbatim text hidden. Every other character keeps its offset. */
export interface Masked {
  readonly text: string;
  /** What follows `%:`, or stands between `<!--:` and `-->`. */
  readonly statements: readonly Span[];
}

class Mask {
  private readonly parts: string[] = [];
  private readonly statements: Span[] = [];
  private readonly absent = new Set<string>();
  private copied = 0;

  constructor(private readonly source: Source) {}

  /** Replaces the text from `start` to `end`, and returns `end`. */
  hide(start: number, end: number, filler = HIDDEN, prefix = ''): number {
    this.parts.push(this.source.text.slice(this.copied, start), prefix.padEnd(end - start, filler));
    return (this.copied = end);
  }

  statement(start: number, end: number): void {
    this.statements.push({ source: this.source, start, end });
  }

  /** The offset of `closer`, or the end of the file. A search that fails is not made twice. */
  find(closer: string, from: number): number {
    const at = this.absent.has(closer) ? -1 : this.source.text.indexOf(closer, from);
    if (at >= 0) return at;
    this.absent.add(closer);
    return this.source.text.length;
  }

  after(closer: string, from: number): number {
    return Math.min(this.find(closer, from) + closer.length, this.source.text.length);
  }

  finish(): Masked {
    return { text: this.parts.join('') + this.source.text.slice(this.copied), statements: this.statements };
  }
}

const LATEX = new RegExp(
  [
    '%',
    String.raw`\\begin ?\{(?<verbatim>(?:[vV]erbatim|[BL]Verbatim|lstlisting|minted|comment|filecontents)\*?)\}`,
    String.raw`\\(?:verb\*?|lstinline)(?<mark>[^a-zA-Z\s[{]).{0,500}?\k<mark>`,
    String.raw`\\(?:url|href|path|lstinline)\{[^{}\n]{0,2000}\}`,
    String.raw`\\let ?\\[a-zA-Z@]+ ?=? ?(?<saved>\\iffalse)`,
    String.raw`\\(?:iffalse|endinput)(?![a-zA-Z])`,
    String.raw`\\[\\%]`,
  ].join('|'),
  'g',
);

export function maskLatex(source: Source): Masked {
  const { text } = source;
  const mask = new Mask(source);
  const pattern = new RegExp(LATEX);
  let falseBranchesEnd = true;
  for (let match; (match = pattern.exec(text));) {
    const [found] = match;
    const start = match.index;
    if (found === '%') {
      const end = mask.find('\n', start);
      if (text[start + 1] === ':') mask.statement(start + 2, end);
      pattern.lastIndex = mask.hide(start, end);
    } else if (match.groups?.verbatim) {
      pattern.lastIndex = mask.hide(start, mask.after(`\\end{${match.groups.verbatim}}`, start));
    } else if (found === '\\iffalse') {
      const end: number | undefined = falseBranchesEnd
        ? endOfFalseBranch(text, pattern.lastIndex)
        : undefined;
      falseBranchesEnd = end !== undefined;
      if (end !== undefined) pattern.lastIndex = mask.hide(start, end);
    } else if (found === '\\endinput') {
      // In the middle of a line it is a guard against being loaded twice.
      if (start === 0 || text[start - 1] === '\n') pattern.lastIndex = mask.hide(start, text.length);
    } else if (found.length > 2 && !match.groups?.saved) mask.hide(start, pattern.lastIndex, '-');
  }
  return mask.finish();
}

function endOfFalseBranch(text: string, from: number): number | undefined {
  // \iff and \ifthenelse have no \fi.
  const pattern = /%.*|\\newif\s*\\\w+|\\(if(?!f\b|thenelse|toggle|bool)[a-zA-Z@]*|fi|else)(?![a-zA-Z])|\\./g;
  pattern.lastIndex = from;
  let depth = 1;
  for (let match; (match = pattern.exec(text));) {
    const [, word] = match;
    if (word === 'fi') depth--;
    else if (word?.startsWith('if')) depth++;
    if (depth === 0 || (depth === 1 && word === 'else')) return pattern.lastIndex;
  }
  return undefined;
}

const MARKDOWN =
  /^[ \t>]*(?<fence>`{3,}(?!.*`)|~{3,})(?<info>.*)|<!--|<(?<tag>pre|code|script|style)[ >]|(?<!`)(?<ticks>`{1,3})(?!`).{1,2000}?\k<ticks>|\\[`<]/gm;

export function maskMarkdown(source: Source): Masked {
  const { text } = source;
  const mask = new Mask(source);
  const pattern = new RegExp(MARKDOWN);
  for (let match; (match = pattern.exec(text));) {
    const start = match.index;
    const { fence, info = '', tag, ticks } = match.groups ?? {};
    if (fence) {
      const closing = new RegExp(`^[ \\t>]*${fence[0]}{${fence.length},}[ \\t]*$`, 'gm');
      closing.lastIndex = pattern.lastIndex;
      const closer = closing.exec(text);
      const end = closer ? closing.lastIndex : text.length;
      if (closer && /^\s*\{?math\}?\s*$/.test(info)) {
        mask.hide(start, pattern.lastIndex, ' ', '$$');
        mask.hide(closer.index, end, ' ', '$$');
      } else mask.hide(start, end, '-');
      pattern.lastIndex = end;
    } else if (match[0] === '<!--') {
      if (text[start + 4] === ':') mask.statement(start + 5, mask.find('-->', start + 5));
      pattern.lastIndex = mask.hide(start, mask.after('-->', start + 4));
    } else if (tag) {
      if (mask.find(`</${tag}>`, start) < text.length)
        pattern.lastIndex = mask.hide(start, mask.after(`</${tag}>`, start), '-');
    } else if (ticks) mask.hide(start, pattern.lastIndex, '-');
  }
  return mask.finish();
}
