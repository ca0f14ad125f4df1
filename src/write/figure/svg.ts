import { escapeXml } from '../escape/markup.js';
import type { Figure } from '../results.js';
import { abscissaText, captionOf } from './cells.js';
import { type Curve, heightOfCrosses, type Plot, plotOf } from './curves.js';
import {
  labelToSvg,
  LEGEND_SAMPLE,
  legendColumns,
  longestLabel,
  mathLabel,
  plainLabel,
  type Run,
} from './label.js';

const WIDTH = 600;
const AXES = { left: 80, right: 24, height: 290, below: 58 };
const FONT = { fontFamily: 'Times New Roman, Liberation Serif, Times, serif', fontSize: 15, color: '#111' };
const CHARACTER_WIDTH = 7.8;
const LINE_HEIGHT = 22;
const MOST_LOG_TICKS = 7;
const LINE_WIDTH = 1.7;
const SYMBOLS = { circle: 'Circle', square: 'Rect', triangle: 'Triangle', diamond: 'Diamond' } as const;
const CROSS = 'path://M0 1L1 0L5 4L9 0L10 1L6 5L10 9L9 10L5 6L1 10L0 9L4 5Z';

/**
 * ECharts sets no mathematics, and reads templates in what it is given. So it lays out a number in
 * place of each label, and the label's own markup replaces that.
 */
class Labels {
  private readonly labels: (readonly Run[])[] = [];

  placeholder(runs: readonly Run[]): string {
    return `@${this.labels.push(runs) - 1}@`;
  }

  fill(svg: string): string {
    return svg.replace(
      />@(\d+)@</g,
      (_, at: string) => `>${labelToSvg(this.labels[Number(at)] ?? [], FONT.fontSize)}<`,
    );
  }
}

function tickLabel(value: number, log: boolean): Run[] {
  const minus = (text: string) => text.replace('-', '−');
  const [mantissa = '', exponent = ''] = Number(value.toPrecision(12)).toExponential().split('e');
  const power = Number(exponent);
  if (log ? mantissa !== '1' && Math.abs(power) < 4 : power > -5 && power < 6)
    return plainLabel(minus(abscissaText(value)));
  return [
    ...plainLabel(mantissa === '1' ? '10' : `${minus(mantissa)}×10`),
    { text: minus(String(power)), italic: false, rise: 0.38 },
  ];
}

/** Left to itself, ECharts goes from one tick a decade to one in ten decades. */
function decades([least, most]: readonly [number, number]) {
  if (!(least <= most)) return {};
  const low = Math.floor(Math.log10(least) + 1e-9);
  const high = Math.max(low + 1, Math.ceil(Math.log10(most) - 1e-9));
  const step = Math.ceil((high - low) / MOST_LOG_TICKS);
  const power = (exponent: number) => Number(`1e${Math.max(-323, Math.min(308, exponent))}`);
  return {
    logBase: power(step),
    minorTick: { show: step === 1, splitNumber: 9 },
    min: power(step * Math.floor(low / step)),
    max: power(step * Math.ceil(high / step)),
  };
}

function axisOf(axis: Figure['y'], labels: Labels, nameGap: number) {
  const line = { show: true, lineStyle: { color: '#444' } };
  return {
    type: axis.log ? 'log' : 'value',
    name: labels.placeholder(mathLabel(axis)),
    nameLocation: 'middle',
    nameGap,
    nameMoveOverlap: false,
    nameTextStyle: FONT,
    axisLine: { ...line, onZero: false },
    axisTick: line,
    splitLine: { lineStyle: { color: '#e6e6e6' } },
    axisLabel: { ...FONT, formatter: (value: number) => labels.placeholder(tickLabel(value, axis.log)) },
  };
}

function seriesOf(curve: Curve, name: string, plot: Plot) {
  const { colour, dashes, marker, filled } = curve.stroke;
  const common = { type: 'line', silent: true, showAllSymbol: true, itemStyle: { color: colour } };
  const line = {
    ...common,
    name,
    symbol: filled ? SYMBOLS[marker].toLowerCase() : `empty${SYMBOLS[marker]}`,
    symbolSize: marker === 'square' ? 6 : 7.5,
    lineStyle: {
      width: LINE_WIDTH,
      type: dashes.length > 0 ? dashes.map((length) => length * LINE_WIDTH) : 'solid',
    },
    data: curve.points.map(({ x, y, marked }) => ({ value: [x, y], ...(marked ? {} : { symbol: 'none' }) })),
  };
  const gaps = curve.points.filter(({ y }) => y === null).map(({ x }) => [x, heightOfCrosses(curve, plot)]);
  const crosses = {
    ...common,
    yAxisIndex: 1,
    symbol: CROSS,
    symbolSize: 7,
    lineStyle: { width: 0 },
    data: gaps,
  };
  return gaps.length > 0 ? [line, crosses] : [line];
}

function wrap(text: string, length: number): string[] {
  return text.match(new RegExp(`\\S.{0,${length - 1}}(?=\\s|$)|\\S{${length}}`, 'gu')) ?? [];
}

function textLines(lines: readonly string[], top: number, size: number): string {
  const style = `font-family="${FONT.fontFamily}" font-size="${size}" fill="${FONT.color}" text-anchor="middle"`;
  return lines
    .map(
      (line, at) =>
        `<text x="${WIDTH / 2}" y="${top + (at + 0.7) * LINE_HEIGHT}" ${style}>${escapeXml(line)}</text>\n`,
    )
    .join('');
}

/** A figure as an SVG image. A page that sets the caption itself can leave that out. */
export async function plotToSvg(figure: Figure, { caption = true } = {}): Promise<string> {
  const { renderChart } = await import('./chart.js');
  const plot = plotOf(figure);
  const labels = new Labels();
  const names = plot.curves.map((curve) => labels.placeholder(mathLabel(curve)));
  const [heading, note] = [wrap(caption ? captionOf(figure) : '', 64), wrap(plot.note ?? '', 76)];

  const columns = legendColumns(plot.curves, (WIDTH - 20) / CHARACTER_WIDTH);
  const rows = Math.ceil(names.length / columns);
  const columnWidth = (longestLabel(plot.curves) + LEGEND_SAMPLE) * CHARACTER_WIDTH;
  const top = 16 + heading.length * LINE_HEIGHT;
  const legendTop = top + AXES.height + AXES.below;
  const noteTop = legendTop + rows * LINE_HEIGHT + 6;
  const height = noteTop + note.length * LINE_HEIGHT + 4;

  const chart = renderChart(
    {
      backgroundColor: '#fff',
      grid: { left: AXES.left, right: AXES.right, top, height: AXES.height, outerBoundsMode: 'none' },
      xAxis: { ...axisOf(figure.x, labels, 30), min: plot.range[0], max: plot.range[1] },
      yAxis: [
        {
          ...axisOf(figure.y, labels, 56),
          ...(figure.y.log ? decades(plot.values) : { scale: !plot.fromZero }),
        },
        { type: 'value', show: false, min: 0, max: 1 },
      ],
      legend: names.map((name, at) => ({
        data: [name],
        left: Math.max(4, (WIDTH - columns * columnWidth) / 2 + 16) + (at % columns) * columnWidth,
        top: legendTop + Math.floor(at / columns) * LINE_HEIGHT,
        padding: 0,
        itemWidth: 40,
        itemHeight: 9,
        selectedMode: false,
        textStyle: FONT,
      })),
      series: plot.curves.flatMap((curve, at) => seriesOf(curve, names[at] ?? '', plot)),
    },
    WIDTH,
    height,
  );

  const description = escapeXml(captionOf(figure) || `${figure.y.text} against ${figure.x.text}`);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img" xml:space="preserve">\n`,
    `<title>${description}</title>\n`,
    labels.fill(drawingOf(chart)),
    textLines(heading, 6, FONT.fontSize),
    textLines(note, noteTop, 13),
    '</svg>\n',
  ].join('');
}

/**
 * The shapes alone. ECharts adds styles for hovering, and names that count the charts drawn so far,
 * which would make the same figure differ from one time to the next. Not every viewer knows
 * `dominant-baseline`, so the labels centre themselves.
 */
function drawingOf(svg: string): string {
  return svg
    .replace(/<(style|defs)\b[^]*?<\/\1>\s*|<\/?svg[^>]*>\s*/g, '')
    .replace(/ (class|clip-path|dominant-baseline|ecmeta_\w+|pointer-events)="[^"]*"/g, '');
}
