/** Splits lines into statements: a line that starts with no keyword continues the one above. */
import { InputError } from '../../expr/errors.js';
import { type Source, type Span, textOf } from '../../expr/span.js';

export const KEYWORDS = [
  'title',
  'lst',
  'pgf',
  'mgf',
  'given',
  'solve',
  'minimize',
  'unknown',
  'assume',
  'index',
  'sweep',
  'claim',
  'erratum',
  'derive',
  'case',
  'end',
  'include',
  'source',
  'table',
  'plot',
] as const;

export type Keyword = (typeof KEYWORDS)[number];

/** Words that go on with a statement, and may well start a line. */
const CLAUSES = /^(of|moments|for|from|at|in|over|each|with|and|step|log|replace|members?|part|line|cyclic)$/;

const SYNONYMS = new Map<string, Keyword>([
  ['let', 'given'],
  ['define', 'given'],
  ['check', 'claim'],
  ['prove', 'claim'],
  ['verify', 'claim'],
  ['compute', 'derive'],
  ['errata', 'erratum'],
  ['import', 'include'],
]);

/** `lines` are without comments. `first` is the number of the first among the lines that were given. */
export interface Paragraph {
  readonly keyword: Keyword;
  readonly lines: [Span, ...Span[]];
  readonly first: number;
}

export function linesOf({ source, start, end }: Span): Span[] {
  const lines: Span[] = [];
  for (let at = start; at <= end;) {
    const next = source.text.indexOf('\n', at);
    const stop = next < 0 || next > end ? end : next;
    lines.push({ source, start: at, end: stop });
    at = stop + 1;
  }
  return lines;
}

export function wholeOf(source: Source): Span {
  return { source, start: 0, end: source.text.length };
}

/** The number of letters to insert, delete, change or swap to make one word the other. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  const cell = (i: number, j: number) => rows[i]?.[j] ?? Infinity;
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    rows.push(row);
    for (let j = 1; j <= b.length; j++) {
      const swap = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? cell(i - 2, j - 2) + 1 : Infinity;
      row.push(
        Math.min(
          cell(i - 1, j) + 1,
          cell(i, j - 1) + 1,
          cell(i - 1, j - 1) + Number(a[i - 1] !== b[j - 1]),
          swap,
        ),
      );
    }
  }
  return cell(a.length, b.length);
}

function nearestKeyword(word: string): Keyword | undefined {
  const lower = word.toLowerCase();
  const allowed = lower.length > 5 ? 2 : lower.length > 2 ? 1 : 0;
  const distances = KEYWORDS.map((keyword) => editDistance(lower.slice(0, 20), keyword));
  const least = Math.min(...distances);
  return SYNONYMS.get(lower) ?? (least <= allowed ? KEYWORDS[distances.indexOf(least)] : undefined);
}

function unknownStatement(word: string, line: Span): InputError {
  const near = nearestKeyword(word);
  const advice = near ? `did you mean "${near}"?` : `a statement starts with one of ${KEYWORDS.join(', ')}`;
  const what = word ? `"${word}" is not a statement` : 'this line belongs to no statement';
  return new InputError(`${what}: ${advice}`, word ? { ...line, end: line.start + word.length } : line);
}

/** Whether a line that starts with this word was meant as a statement of its own. */
function isStray(word: string, rest: string, above: Keyword): boolean {
  if (!word || CLAUSES.test(word)) return false;
  if (above === 'title')
    return (
      /^:?\s*(@|\$.*[=<>].*\$\s*$)/.test(rest) ||
      (/^\s*\$|=/.test(rest) && nearestKeyword(word) !== undefined)
    );
  if (/^(case|end|include|source)$/.test(above) || /^:?\s*[$@]/.test(rest)) return true;
  return /^:?\s+[\p{L}\\]/u.test(rest) && (word.length > 2 || nearestKeyword(word) !== undefined);
}

export function paragraphsOf(lines: readonly Span[], errors: InputError[]): Paragraph[] {
  const paragraphs: Paragraph[] = [];
  let current: Paragraph | undefined;
  let [inMath, skipping] = [false, false];
  lines.forEach((typed, first) => {
    const indent = /^[\s\p{Cf}]*/u.exec(textOf(typed))?.[0].length ?? 0;
    const text = textOf(typed).slice(indent);
    const [, word = '', rest = ''] = /^([A-Za-z]*)(.*)$/s.exec(text) ?? [];
    const keyword = /^($|[\s$@#"])/.test(rest)
      ? KEYWORDS.find((known) => known === word.replace('minimise', 'minimize'))
      : undefined;
    if (keyword) [inMath, skipping] = [false, false];
    const wasInMath = inMath;
    let length = text.length;
    for (const { 0: found, index } of text.matchAll(/\\.|\$\$?|"[^"$]*"|#/g)) {
      if (found.startsWith('$')) inMath = !inMath;
      if (found !== '#' || inMath) continue;
      length = index;
      break;
    }
    const start = typed.start + indent;
    const line = { ...typed, start, end: start + text.slice(0, length).trimEnd().length };
    if (line.end === start || skipping) return;
    if (keyword) paragraphs.push((current = { keyword, lines: [line], first }));
    else if (current && (wasInMath || !isStray(word, rest, current.keyword))) current.lines.push(line);
    else {
      errors.push(unknownStatement(word, line));
      skipping = true;
    }
  });
  return paragraphs;
}
