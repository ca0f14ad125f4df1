import { type Box, boxesOf, boxWidth, rowWidth } from './boxes.js';

/** A piece of a line, which is balanced LaTeX by itself. */
interface Chunk {
  readonly text: string;
  readonly width: number;
}

/** Lines in the making: the first continues what stands before it, and the last may be continued. */
type Lines = Chunk[];

const INDENT = 1;
const BIG_BRACKET = 0.85;
const OPERATOR = 1.25;
const NARROWEST = 6;
const NOTHING: Chunk = { text: '', width: 0 };
const TIMES: Chunk = { text: '\\times ', width: OPERATOR };

const chunk = (text: string): Chunk => ({ text, width: latexWidth(text) });
const joined = (a: Chunk, b: Chunk, gap = ''): Chunk => ({
  text: a.text + gap + b.text,
  width: a.width + b.width,
});

function asChunk(row: readonly Box[]): Chunk {
  const text = row.map((box, i) => (box.spaced && i > 0 ? ' ' : '') + box.text).join('');
  return { text, width: rowWidth(row) };
}

/** The first or last box inside any colours and marks round `box`. */
function edgeOf(box: Box, end: 0 | -1): Box {
  const isMark =
    box.kind === 'group' && /^(?:\\(?:textcolor.*|underline|mathbin|mathrel))?$/.test(box.command);
  const inner = isMark ? box.inside.at(end) : undefined;
  return inner ? edgeOf(inner, end) : box;
}

/** `row` cut before each box for which `startsPart` holds. */
function cut(
  row: readonly Box[],
  startsPart: (box: Box, previous: Box, spaced: boolean) => boolean,
): Box[][] {
  const parts: Box[][] = [];
  row.forEach((box, i) => {
    const previous = row[i - 1];
    if (!previous || startsPart(edgeOf(box, 0), edgeOf(previous, -1), box.spaced)) parts.push([box]);
    else parts.at(-1)?.push(box);
  });
  return parts;
}

const isOperator = (box: Box): boolean =>
  box.kind === 'sign' || box.kind === 'times' || box.kind === 'relation';

function wrapped(before: Chunk, lines: Lines, after: Chunk): Lines {
  return lines.map((line, i) => {
    const opened = i === 0 ? joined(before, line, /[A-Za-z]$/.test(before.text) ? ' ' : '') : line;
    return i === lines.length - 1 ? joined(opened, after) : opened;
  });
}

const termsOf = (row: readonly Box[]): Box[][] =>
  cut(row, (box, previous) => box.kind === 'sign' && !isOperator(previous));

/** The room in which a factor that must be opened can make a good start. */
function startOf(factor: readonly Box[], width: number): number {
  const at = widestOf(factor);
  const box = factor[at];
  if (box?.kind !== 'bracket') return Infinity;
  return rowWidth(factor.slice(0, at)) + BIG_BRACKET + firstTermOf(box.inside, width);
}

/** A first term that is too wide for any line is opened in its turn, and needs less. */
function firstTermOf(row: readonly Box[], width: number): number {
  const whole = rowWidth(termsOf(row)[0] ?? []);
  return whole + OPERATOR + BIG_BRACKET <= width ? whole : width / 2;
}

function widestOf(row: readonly Box[]): number {
  const widths = row.map((box) => boxWidth(box));
  return widths.indexOf(widths.reduce((a, b) => Math.max(a, b), 0));
}

/**
 * Fills lines with parts, and opens those that are too wide for a line. Factors run on from an opened one, and
 * get a × where they start a line. A term that was opened has its lines to itself.
 */
function fill(
  parts: readonly Box[][],
  room: Room,
  open: (part: Box[], room: Room) => Lines,
  areFactors = false,
): Lines {
  const lines: Lines = [];
  let runsOn = false;
  parts.forEach((part, i) => {
    const [last, whole, [first]] = [lines.at(-1), asChunk(part), part];
    const after = i === parts.length - 1 ? room.after : 0;
    const used = (lines.length === 1 ? room.before : 0) + (last?.width ?? 0);
    const lead = areFactors && last && first && edgeOf(first, 0).kind !== 'times' ? TIMES : NOTHING;
    const before = last ? lead.width : room.before;
    const fits = before + whole.width + after <= room.width;
    const staysOnLine = fits
      ? runsOn && used + whole.width + after <= room.width
      : areFactors
        ? used + startOf(part, room.width) <= room.width
        : used < room.width / 4 && lines.length === 1;
    const own = fits
      ? [whole]
      : open(part, { width: room.width, before: last && staysOnLine ? used : before, after });
    const start = last && staysOnLine ? { ...last, text: last.text + (first?.spaced ? ' ' : '') } : lead;
    if (staysOnLine) lines.pop();
    for (const line of wrapped(start, own, NOTHING)) lines.push(line);
    runsOn = fits || areFactors;
  });
  return lines;
}

/** The width of a line, and how much of it is taken on the first line and on the last. */
interface Room {
  readonly width: number;
  readonly before: number;
  readonly after: number;
}

function breakRow(row: readonly Box[], room: Room): Lines {
  const sides = cut(
    row,
    (box, previous) =>
      box.kind === 'relation' && !/^[:]$|^\\not$/.test(previous.text) && previous.kind !== 'relation',
  );
  return fill(sides, room, (side, sideRoom) => fill(termsOf(side), sideRoom, breakTerm));
}

/** Where a × changes nothing: not after a function or a ∑, and not where a slash reaches over a product. */
function breakTerm(term: Box[], room: Room): Lines {
  const hasSlash = term.some((box) => edgeOf(box, 0).text === '/');
  const factors = cut(term, (box, previous, spaced) => {
    if (isOperator(previous) || box.kind === 'sign' || box.kind === 'relation') return false;
    if (box.kind === 'times') return true;
    if (
      hasSlash ||
      /^(?:\\[,;:! ]|\\q?quad|[!,.|]|d)$/.test(box.text) ||
      /^\\frac\{(?:d|\\partial)\b/.test(previous.text)
    )
      return false;
    if (previous.kind === 'bracket' || previous.kind === 'fraction') return true;
    const isPrefix = /^(?:\\(?:sum|prod|int|lim|exp|log|ln|sin|cos|min|max|operatorname|[,;:! ])|d$|,)/.test(
      previous.text,
    );
    return spaced && box.kind !== 'bracket' && !isPrefix;
  });
  return fill(factors, room, breakFactor, true);
}

/** Opens the widest box of a factor. */
function breakFactor(factor: Box[], room: Room): Lines {
  const at = widestOf(factor);
  const [box, previous] = [factor[at], factor[at - 1]];
  const [before, after] = [asChunk(factor.slice(0, at)), asChunk(factor.slice(at + 1))];
  const inner = { width: room.width, before: room.before + before.width, after: room.after + after.width };
  const isEnclosed =
    box?.scripts !== '' || (previous !== undefined && !isOperator(edgeOf(previous, -1))) || after.text !== '';
  const lines = box && breakBox(box, inner, isEnclosed);
  if (!lines) return [asChunk(factor)];
  const gap = (next: Box | undefined): string => (next?.spaced ? ' ' : '');
  return wrapped({ ...before, text: before.text && before.text + gap(box) }, lines, {
    ...after,
    text: gap(factor[at + 1]) + after.text,
  });
}

function inBrackets(
  inside: (room: Room) => Lines,
  room: Room,
  { head = '', left = '(', right = ')', tail = '' },
): Lines {
  const [before, after] = [latexWidth(head) + BIG_BRACKET, latexWidth(`{}${tail}`) + BIG_BRACKET];
  const lines = inside({ width: room.width, before: room.before + before, after: room.after + after });
  const has = (pattern: RegExp): boolean => lines.some(({ text }) => pattern.test(text));
  const size = has(/\\(?:sum|prod)/) ? '\\Bigg' : has(/\\(?:[dc]?frac|int)/) ? '\\bigg' : '\\Big';
  return wrapped({ text: `${head}${size}l${left}`, width: before }, lines, {
    text: `${size}r${right}${tail}`,
    width: after,
  });
}

/** `isEnclosed` says that a product in place of the box would need brackets. */
function breakBox(box: Box, room: Room, isEnclosed: boolean): Lines | undefined {
  const rowOf = (row: readonly Box[]) => (inner: Room) => breakRow(row, inner);
  const tail = box.scripts;
  const enclosed = (inside: (inner: Room) => Lines): Lines =>
    isEnclosed ? inBrackets(inside, room, { tail }) : inside(room);
  switch (box.kind) {
    case 'bracket':
      if (box.right === '' || rowWidth(box.inside) < NARROWEST) return undefined;
      return inBrackets(rowOf(box.inside), room, { left: box.left, right: box.right, tail });
    case 'fraction':
      return box.token.endsWith('frac')
        ? enclosed((inner) => breakFraction(box.over, box.under, inner))
        : undefined;
    case 'group': {
      if (box.command === '\\sqrt')
        return enclosed((inner) => inBrackets(rowOf(box.inside), inner, { tail: '^{1/2}' }));
      if (
        !/^(?:\\textcolor.*)?$/.test(box.command) ||
        box.inside.some(({ text }) => /^\\(?:over|choose|color\b.*)$/.test(text))
      )
        return undefined;
      // Braces do not group a sum for the reader, so each line can have its own.
      if (tail) return undefined;
      return breakRow(box.inside, room).map(({ text, width }) => ({
        text: box.command ? `${box.command}{${/^[+-]/.test(text) ? '{}' : ''}${text}}` : text,
        width,
      }));
    }
    case 'digits':
      if (!/^\d{13,}$/.test(box.token)) return undefined;
      return inBrackets((inner) => breakDigits(box.token, inner), room, { tail });
    case 'glyph':
      if (box.token !== 'e' || box.below.length > 0 || box.above.length === 0) return undefined;
      return inBrackets(rowOf(box.above), room, { head: '\\exp' });
    default:
      return undefined;
  }
}

/** N/D as (1/D)(N) or, where even D is too wide, as (N)(D)⁻¹. */
function breakFraction(over: readonly Box[], under: readonly Box[], room: Room): Lines {
  const reciprocal = chunk(`\\frac{1}{${asChunk(under).text}}`);
  const factor = (inner: Room, head = ''): Lines =>
    over.some((box) => edgeOf(box, 0).kind === 'sign' || edgeOf(box, 0).text === '/') || head
      ? inBrackets((inside) => breakRow(over, inside), inner, { head })
      : breakRow(over, inner);
  if (room.before + reciprocal.width <= room.width) {
    const start = reciprocal.width + BIG_BRACKET + firstTermOf(over, room.width);
    if (room.before + start <= room.width) return factor(room, reciprocal.text);
    return [reciprocal, ...wrapped(TIMES, factor({ ...room, before: OPERATOR }), NOTHING)];
  }
  const inverse = (before: number): Lines =>
    inBrackets((inner) => breakRow(under, inner), { ...room, before }, { tail: '^{-1}' });
  if (asChunk(over).text === '1') return inverse(room.before);
  return [...factor({ ...room, after: 0 }), ...wrapped(TIMES, inverse(OPERATOR), NOTHING)];
}

/** A whole number as a sum of multiples of powers of ten. */
function breakDigits(digits: string, room: Room): Lines {
  const length = Math.max(
    6,
    Math.floor((room.width - Math.max(room.before, OPERATOR) - 4 - room.after) / 0.5),
  );
  const lines: Lines = [];
  for (let start = 0; start < digits.length; start += length) {
    const part = digits.slice(start, start + length).replace(/^0+/, '');
    const exponent = Math.max(0, digits.length - start - length);
    if (part)
      lines.push(chunk(`${start > 0 ? '+ ' : ''}${part}${exponent > 0 ? `\\cdot 10^{${exponent}}` : ''}`));
  }
  return lines;
}

/** About how wide TeX sets `latex` in a display, in ems, and seldom less. A 10pt article has lines of 34.5. */
export function latexWidth(latex: string): number {
  return latex === '' ? 0 : rowWidth(boxesOf(latex));
}

/**
 * `latex` in lines of at most `width` ems, with room for a `\quad` before each. A line after the first starts
 * with its operator. Together they are the same formula; a name too long for a line stays whole.
 */
export function breakLines(latex: string, width: number): string[] {
  const row = boxesOf(latex);
  if (rowWidth(row) <= width) return [latex];
  return breakRow(row, { width: width - INDENT, before: 0, after: 0 }).map(({ text }) => text);
}

/** `latex` as it is if it fits in `width` ems, else in an `aligned` environment. */
export function breakLatex(latex: string, width: number): string {
  const row = boxesOf(latex);
  if (rowWidth(row) <= width) return latex;
  const at = Math.max(
    0,
    row.findIndex((box) => box.kind === 'relation'),
  );
  const left = asChunk(row.slice(0, at));
  const hang = left.width <= width / 5 ? at : 0;
  const room = { width: width - INDENT - (hang > 0 ? left.width : 0), before: -INDENT, after: 0 };
  const rows = breakRow(row.slice(hang), room).map(({ text }, i) => {
    if (i === 0) return `${hang > 0 ? `${left.text} ` : ''}&${text}`;
    return hang > 0 && text.startsWith('=') ? `&${text}` : `&\\quad ${text}`;
  });
  return `\\begin{aligned}\n${rows.join(' \\\\\n')}\n\\end{aligned}`;
}
