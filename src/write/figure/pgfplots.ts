import { escapeLatex, portableMath } from '../escape/latex.js';
import type { Figure } from '../results.js';
import { abscissaText, captionOf } from './cells.js';
import { type Curve, heightOfCrosses, type Plot, plotOf } from './curves.js';
import { legendColumns } from './label.js';

const MARKS = {
  circle: ['*', 'o'],
  square: ['square*', 'square'],
  triangle: ['triangle*', 'triangle'],
  diamond: ['diamond*', 'diamond'],
} as const;

/** How many characters of a legend fit across the plot. */
const LEGEND_WIDTH = 75;

function math(latex: string): string {
  return `{\\(${portableMath(latex)}\\)}`;
}

function colourOf({ stroke }: Curve): string {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(stroke.colour.slice(at, at + 2), 16));
  return `color={rgb,255:red,${red};green,${green};blue,${blue}}`;
}

function addPlot(curve: Curve): string[] {
  const { dashes, marker, filled } = curve.stroke;
  const pattern = dashes.map((length, at) => `${at % 2 === 0 ? 'on' : 'off'} ${length}pt`).join(' ');
  // pgfplots counts only the points that it draws.
  const marked = curve.points
    .filter(({ y }) => y !== null)
    .flatMap(({ marked }, at) => (marked ? [at + 1] : []));
  const options = [
    colourOf(curve),
    'thick',
    pattern === '' ? 'solid' : `dash pattern=${pattern}`,
    `mark=${MARKS[marker][filled ? 0 : 1]}`,
    'mark options={solid}',
    `mark indices={${marked.join(',')}}`,
  ];
  // A plot with no point is dropped, and its legend entry would go to the next.
  if (curve.points.every(({ y }) => y === null))
    return [`\\addlegendimage{${options.slice(0, -1).join(', ')}}`];
  return [
    `\\addplot[${options.join(', ')}] coordinates {`,
    ...curve.points.map(({ x, y }) => `  (${abscissaText(x)}, ${y === null ? 'nan' : abscissaText(y)})`),
    '};',
  ];
}

/** Drawn after the axis, so that the crosses at its ends are not clipped. */
function crosses(curve: Curve, plot: Plot, log: boolean): string[] {
  const scale = log ? Math.log : Number;
  const [low, high] = [scale(plot.range[0]), scale(plot.range[1])];
  const height = heightOfCrosses(curve, plot).toFixed(3);
  return curve.points
    .filter(({ y }) => y === null)
    .map(({ x }) => ((scale(x) - low) / (high - low)).toFixed(4))
    .map((across) => `    \\node[${colourOf(curve)}] at (${across}, ${height}) {$\\scriptstyle\\times$};`);
}

/** The `tikzpicture` of a figure, and what its caption must explain. */
export function pictureOf(figure: Figure): { picture: string; note: string | undefined } {
  const plot = plotOf(figure);
  const empty = plot.curves.every(({ points }) => points.every(({ y }) => y === null));
  const gaps = plot.curves.flatMap((curve) => crosses(curve, plot, figure.x.log));
  const options = [
    'width=0.85\\linewidth, height=0.55\\linewidth, grid=major, grid style={black!10}',
    `xlabel=${math(figure.x.latex)}, ylabel=${math(figure.y.latex)}`,
    `xmin=${abscissaText(plot.range[0])}, xmax=${abscissaText(plot.range[1])}, unbounded coords=jump`,
    ...(empty ? ['ymin=1, ymax=10, ytick=\\empty'] : []),
    figure.x.log
      ? 'xmode=log'
      : 'scaled x ticks=false, xticklabel style={/pgf/number format/.cd, fixed, precision=6}',
    ...(plot.fromZero ? ['ymin=0'] : []),
    ...(figure.y.log ? ['ymode=log'] : []),
    `legend columns=${legendColumns(plot.curves, LEGEND_WIDTH)}, legend cell align=left`,
    'legend image post style={mark indices={2}}',
    'legend style={at={(0.5,-0.17)}, anchor=north, draw=none, font=\\small, /tikz/every even column/.append style={column sep=1em}}',
    ...(gaps.length > 0 ? [['extra description/.code={', ...gaps, '  }'].join('\n')] : []),
  ];
  const picture = [
    '\\begin{tikzpicture}',
    '\\begin{axis}[',
    ...options.map((option) => `  ${option},`),
    ']',
    ...plot.curves.flatMap((curve) => [...addPlot(curve), `\\addlegendentry${math(curve.latex)}`]),
    '\\end{axis}',
    '\\end{tikzpicture}',
  ].join('\n');
  return { picture, note: plot.note };
}

/** A figure as a LaTeX `figure`. It needs the packages amsmath and pgfplots. */
export function plotToPgfplots(figure: Figure): string {
  const { picture, note } = pictureOf(figure);
  const caption = [captionOf(figure), note].filter(Boolean).join('. ');
  return [
    '\\begin{figure}[htbp]',
    '\\centering',
    picture,
    ...(caption === '' ? [] : [`\\caption{${escapeLatex(caption)}}`]),
    '\\end{figure}\n',
  ].join('\n');
}
