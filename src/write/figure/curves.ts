import type { Cell, Figure, Printed } from '../results.js';
import { reasonsForGaps } from './cells.js';

/** Colour, dashes and marker all differ between curves, so any one of them tells two apart. */
export interface Stroke {
  readonly colour: string;
  /** Lengths of dash and space in turn, in units of the line's width. Empty for a solid line. */
  readonly dashes: readonly number[];
  readonly marker: 'circle' | 'square' | 'triangle' | 'diamond';
  readonly filled: boolean;
}

export interface Curve extends Printed {
  readonly stroke: Stroke;
  /** `y` is null at a gap. */
  readonly points: readonly { readonly x: number; readonly y: number | null; readonly marked: boolean }[];
}

export interface Plot {
  readonly curves: readonly Curve[];
  /** The ends of the horizontal axis, gaps included. */
  readonly range: readonly [number, number];
  /** The least and the greatest value drawn. */
  readonly values: readonly [number, number];
  /** Whether the vertical axis starts at 0: not where that would flatten the curves. */
  readonly fromZero: boolean;
  /** What the crosses mean, where there are any. */
  readonly note: string | undefined;
}

/** From Okabe and Ito's palette for colour-blind readers, less its yellow. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#000000', '#cc79a7', '#e69f00', '#56b4e9'];
const DASHES = [[], [4, 2], [1, 1.5], [5, 1.5, 1, 1.5], [8, 2.5]];
const MARKERS = ['circle', 'square', 'triangle', 'diamond'] as const;
const MARKERS_PER_CURVE = 10;

function strokeOf(index: number): Stroke {
  return {
    colour: COLOURS[index % COLOURS.length] ?? '#000000',
    dashes: DASHES[index % DASHES.length] ?? [],
    marker: MARKERS[index % MARKERS.length] ?? 'circle',
    filled: index % (2 * MARKERS.length) < MARKERS.length,
  };
}

function drawable(cell: Cell | undefined, log: boolean): Cell {
  if (!cell) return { gap: 'not computed' };
  if ('gap' in cell) return cell;
  if (!Number.isFinite(cell.value)) return { gap: 'not finite' };
  return log && cell.value <= 0 ? { gap: 'not positive, on a logarithmic axis' } : cell;
}

/** What SVG and pgfplots both draw of a figure. */
export function plotOf({ x, y, series }: Figure): Plot {
  const abscissae = x.values
    .map((value, row) => ({ value, row }))
    .filter(({ value }) => Number.isFinite(value) && (!x.log || value > 0))
    .sort((a, b) => a.value - b.value);
  const columns = series.map(({ cells }) => abscissae.map(({ row }) => drawable(cells[row], y.log)));
  const stride = Math.ceil(abscissae.length / (MARKERS_PER_CURVE + 2));

  const curves = series.map(({ latex, text }, index): Curve => {
    const ordinates = (columns[index] ?? []).map((cell) => ('gap' in cell ? null : cell.value));
    const points = abscissae.map(({ value }, row) => {
      // A point between two gaps has no line to show it.
      const alone = (ordinates[row - 1] ?? null) === null && (ordinates[row + 1] ?? null) === null;
      return { x: value, y: ordinates[row] ?? null, marked: alone || (row + index) % stride === 0 };
    });
    return { latex, text, stroke: strokeOf(index), points };
  });

  const [low, high] = [abscissae[0]?.value ?? 1, abscissae.at(-1)?.value ?? 1];
  const margin = Math.abs(low) / 2 || 1;
  const reasons = reasonsForGaps(columns.flat());
  const notes = [
    ...(reasons ? [`A cross marks no value (${reasons})`] : []),
    ...(abscissae.length < x.values.length ? [`Points where ${x.text} is not positive are left out`] : []),
  ];
  const drawn = curves.flatMap(({ points }) => points.flatMap(({ y }) => y ?? []));
  const [least, most] = [
    drawn.reduce((a, b) => Math.min(a, b), Infinity),
    drawn.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  return {
    curves,
    values: [least, most],
    fromZero: !y.log && least >= 0 && least < most / 2,
    range: low < high ? [low, high] : [low - margin, high + margin],
    note: notes.join('. ') || undefined,
  };
}

/** How far up the plot, as a fraction of its height, the crosses of a curve stand. */
export function heightOfCrosses(curve: Curve, { curves }: Plot): number {
  const broken = curves.filter(({ points }) => points.some(({ y }) => y === null));
  return 0.03 + broken.indexOf(curve) * Math.min(0.035, 0.5 / broken.length);
}
