import type { Cell, Figure } from '../results.js';

/** An abscissa without the noise of repeated addition: 0.3, not 0.30000000000000004. */
export function abscissaText(value: number): string {
  return String(Number(value.toPrecision(12)));
}

/** `1.5e-7` as `1.5\times 10^{-7}`. */
export function numberToLatex(text: string): string {
  return text.replace(/e\+?(-?\d+)$/i, '\\times 10^{$1}');
}

/** The title, label and case of a figure, as one line of text. It may be empty. */
export function captionOf({ title, label, case: name }: Figure): string {
  const named = [label === null ? null : `(${label})`, title].filter((part) => part !== null).join(' ');
  if (name === null) return named;
  return named === '' ? `Case ${name}` : `${named}, case ${name}`;
}

const MOST_REASONS = 3;

/** Why cells have no number, in one line; undefined where all have one. */
export function reasonsForGaps(cells: readonly Cell[]): string | undefined {
  const reasons = [...new Set(cells.flatMap((cell) => ('gap' in cell ? [cell.gap] : [])))];
  if (reasons.length === 0) return undefined;
  const more = reasons.length - MOST_REASONS;
  return [...reasons.slice(0, MOST_REASONS), ...(more > 0 ? [`and ${more} more`] : [])].join('; ');
}

export interface Row {
  readonly x: string;
  readonly cells: readonly Cell[];
}

export function rowsOf({ x, series }: Figure): Row[] {
  return x.values.map((value, row) => ({
    x: abscissaText(value),
    cells: series.map(({ cells }) => cells[row] ?? { gap: 'not computed' }),
  }));
}

/** The note under a table that has gaps. */
export function tableNote(figure: Figure): string | undefined {
  const reasons = reasonsForGaps(figure.series.flatMap(({ cells }) => cells));
  return reasons && `A dash marks no value (${reasons})`;
}
