/** A text that the user wrote: a file after decoding, or an argument of the command. */
export interface Source {
  readonly file: string;
  readonly text: string;
}

/** The characters `start` to `end` (exclusive) of a source. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** A remark on how the input was read. */
export interface Note {
  readonly message: string;
  readonly span?: Span | undefined;
}

export function textOf(span: Span): string {
  return span.source.text.slice(span.start, span.end);
}

const lineStartsOf = new WeakMap<Source, readonly number[]>();

/** The line and column of a span's start, both counted from 1. */
export function positionOf({ source, start }: Span): { line: number; column: number } {
  let starts = lineStartsOf.get(source);
  if (!starts) {
    starts = [0, ...Array.from(source.text.matchAll(/\n/g), (match) => match.index + 1)];
    lineStartsOf.set(source, starts);
  }
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((starts[middle] ?? 0) <= start) low = middle;
    else high = middle - 1;
  }
  return { line: low + 1, column: start - (starts[low] ?? 0) + 1 };
}
