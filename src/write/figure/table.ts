import { escapeLatex, portableMath } from '../escape/latex.js';
import { escapeCsv, oneLine } from '../escape/markup.js';
import type { Figure } from '../results.js';
import { captionOf, numberToLatex, reasonsForGaps, rowsOf, tableNote } from './cells.js';

/** The numbers of a figure in aligned columns, under its caption. */
export function tableToText(figure: Figure): string {
  const head = [figure.x, ...figure.series].map(({ text }) => oneLine(text));
  const body = rowsOf(figure).map(({ x, cells }) => [
    x,
    ...cells.map((cell) => ('gap' in cell ? '-' : cell.text)),
  ]);
  const widths = head.map((name, column) =>
    body.reduce((width, row) => Math.max(width, row[column]?.length ?? 0), name.length),
  );
  const lines = [head, widths.map((width) => '-'.repeat(width)), ...body].map((row) =>
    row.map((field, column) => field.padStart(widths[column] ?? 0)).join('  '),
  );
  return [oneLine(captionOf(figure)), ...lines, oneLine(tableNote(figure) ?? '')]
    .filter((line) => line !== '')
    .map((line) => `${line}\n`)
    .join('');
}

/** The numbers of a figure as CSV. A gap is an empty field, and a last column then gives the reason. */
export function tableToCsv(figure: Figure): string {
  const noted = tableNote(figure) !== undefined;
  const head = [
    ...[figure.x, ...figure.series].map(({ text }) => escapeCsv(text)),
    ...(noted ? ['note'] : []),
  ];
  const body = rowsOf(figure).map(({ x, cells }) => [
    x,
    ...cells.map((cell) => ('gap' in cell ? '' : isNumeral(cell.text) ? cell.text : escapeCsv(cell.text))),
    ...(noted ? [escapeCsv(reasonsForGaps(cells) ?? '')] : []),
  ]);
  return [head, ...body].map((row) => `${row.join(',')}\n`).join('');
}

function isNumeral(text: string): boolean {
  return /^-?[\d.]+(e[-+]?\d+)?$/i.test(text);
}

/** The `tabular` of a figure's numbers, for booktabs. */
export function tabularOf(figure: Figure): string {
  const line = (fields: readonly string[]) => `  ${fields.join(' & ')} \\\\`;
  const number = (text: string) => (isNumeral(text) ? `$${numberToLatex(text)}$` : escapeLatex(text));
  return [
    `\\begin{tabular}{${'r'.repeat(figure.series.length + 1)}}`,
    '  \\toprule',
    line([figure.x, ...figure.series].map(({ latex }) => `\\(${portableMath(latex)}\\)`)),
    '  \\midrule',
    ...rowsOf(figure).map(({ x, cells }) =>
      line([number(x), ...cells.map((cell) => ('gap' in cell ? '--' : number(cell.text)))]),
    ),
    '  \\bottomrule',
    '\\end{tabular}',
  ].join('\n');
}

/** The numbers of a figure as a LaTeX `table`. It needs the packages amsmath and booktabs. */
export function tableToLatex(figure: Figure): string {
  const caption = [captionOf(figure), tableNote(figure)].filter(Boolean).join('. ');
  return [
    '\\begin{table}[htbp]',
    '\\centering',
    ...(caption === '' ? [] : [`\\caption{${escapeLatex(caption)}}`]),
    tabularOf(figure),
    '\\end{table}\n',
  ].join('\n');
}
