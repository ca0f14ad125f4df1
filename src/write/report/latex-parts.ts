/** Text, formulas and figures as LaTeX that stays within the line. */
import { breakLines, latexWidth } from '../break.js';
import { escapeLatex, portableMath } from '../escape/latex.js';
import { captionOf, rowsOf, tableNote } from '../figure/cells.js';
import { pictureOf } from '../figure/pgfplots.js';
import { tabularOf } from '../figure/table.js';
import type { Figure } from '../results.js';
import { fitsColumn, isMathematics } from './typeset.js';

/** `\stjfit` shrinks what could not be broken to fit. A document without graphicx or xcolor still compiles. */
export const MACROS = String.raw`\providecommand{\textcolor}[2]{#2}
\providecommand{\resizebox}[3]{#3}
\providecommand{\stjfit}[2][0pt]{{\sbox0{#2}\ifdim\wd0>\dimexpr\linewidth-#1\relax
  \resizebox{\dimexpr\linewidth-#1\relax}{!}{\usebox0}\else\usebox0\fi}}
\providecommand{\stjcaption}[2]{\expandafter\def\csname @captype\endcsname{#1}\caption{#2}}
\providecommand{\stjclaim}[2]{\par\addvspace{\medskipamount}\pagebreak[2]\noindent\textbf{#1}%
  \expandafter\def\csname @currentlabel\endcsname{#1}\label{#2}}`;

const LONGEST_WORD = 24;
const LINES_PER_DISPLAY = 200;
const LINES_PER_COLUMN = 10;
const ROWS_PER_TABLE = 40;
const COLUMN_SPACE = 1.2;
const DIGIT_WIDTH = 0.5;

/** Text in which a long word, such as a path or a number, may break. */
export function text(content: string): string {
  return content
    .normalize('NFC')
    .split(new RegExp(`(?<=\\S)(?=\\S{${LONGEST_WORD}})|(?<=\\S{${LONGEST_WORD}})(?=\\S)`, 'u'))
    .map(escapeLatex)
    .join('\\allowbreak{}');
}

export function code(content: string): string {
  return `\\texttt{${text(content)}}`;
}

export function inline(latex: string): string {
  return isMathematics(latex) ? `\\(${portableMath(latex)}\\)` : code(latex);
}

function chunks<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) =>
    items.slice(at * size, (at + 1) * size),
  );
}

/** A formula in lines of `width` ems, which may run over pages. With a label, it has a number. */
export function display(latex: string, width: number, label?: string): string {
  if (!isMathematics(latex)) return `\\par ${code(latex)}\\par`;
  const lines = breakLines(latex, width).map((line) =>
    latexWidth(line) > width
      ? `\\stjfit[6em]{\\(\\displaystyle ${portableMath(line)}\\)}`
      : portableMath(line),
  );
  const number = label === undefined ? '' : ` \\label{${label}}`;
  const environment = (name: string, numbered: boolean, body: string) =>
    numbered
      ? `\\begin{${name}}\n${body}${number}\n\\end{${name}}`
      : `\\begin{${name}*}\n${body}\n\\end{${name}*}`;
  if (lines.length === 1) return environment('equation', number !== '', `  ${lines.join('')}`);
  const rows = lines.map((line, at) => `  &${at > 0 ? '\\quad{} ' : ''}${line}`);
  // TeX holds a whole alignment in its memory.
  return chunks(rows, LINES_PER_DISPLAY)
    .map((part, at, parts) => {
      const numbered = number !== '' && at === parts.length - 1;
      return environment('align', numbered, part.join(numbered ? ' \\notag\\\\\n' : ' \\\\\n'));
    })
    .join('\n');
}

/** Formulas as columns of `width` ems, or undefined where one would run long or have a bracket opened for it. */
export function columns(formulas: readonly string[], width: number): string[] | undefined {
  const broken = formulas.map((latex) => breakLines(latex, width));
  const fits = (lines: readonly string[]) =>
    lines.length <= LINES_PER_COLUMN && !/\\[bB]igg?l/.test(lines.join(''));
  if (!formulas.every((latex) => isMathematics(latex) && fitsColumn(latex, width)) || !broken.every(fits))
    return undefined;
  return broken.map(
    (lines) =>
      `\\stjfit{\\(\\begin{aligned}[t]&${lines.map(portableMath).join('\\\\\n    &\\quad{} ')}\\end{aligned}\\)}`,
  );
}

/** A table in pieces that fit a page, each with the first column. */
function piecesOf(figure: Figure, width: number): Figure[] {
  const rows = rowsOf(figure);
  const widthOf = (latex: string, fields: readonly string[]) =>
    COLUMN_SPACE +
    fields.reduce((most, field) => Math.max(most, field.length * DIGIT_WIDTH), latexWidth(latex));
  const room =
    width -
    widthOf(
      figure.x.latex,
      rows.map(({ x }) => x),
    );
  const widest = Math.max(
    ...figure.series.map(({ latex, cells }) =>
      widthOf(
        latex,
        cells.map((cell) => ('gap' in cell ? '' : cell.text)),
      ),
    ),
  );
  const fitting = Math.max(1, Math.floor(room / widest));
  const columns = Math.ceil(figure.series.length / Math.ceil(figure.series.length / fitting));
  return chunks(figure.series, columns).flatMap((series) =>
    chunks(figure.x.values, ROWS_PER_TABLE).map((values, at) => ({
      ...figure,
      x: { ...figure.x, values },
      series: series.map((column) => ({ ...column, cells: column.cells.slice(at * ROWS_PER_TABLE) })),
    })),
  );
}

/** Where it stands in the text, since a report of many floats would drift far from its headings. */
export function figureLatex(original: Figure, width: number, label: string): string {
  const checked = <T extends { readonly latex: string; readonly text: string }>(name: T): T =>
    isMathematics(name.latex) ? name : { ...name, latex: `\\text{${escapeLatex(name.text)}}` };
  const figure = {
    ...original,
    x: checked(original.x),
    y: checked(original.y),
    series: original.series.map(checked),
  };
  const caption = (type: string, note: string | undefined) =>
    `\\stjcaption{${type}}{${[captionOf(figure), note ?? ''].filter(Boolean).map(text).join('. ')}}\\label{${label}}`;
  const block = (...lines: string[]) =>
    [
      '\\par\\bigskip\\noindent\\begin{minipage}{\\linewidth}\\centering',
      ...lines,
      '\\end{minipage}\\par',
    ].join('\n');
  if (figure.kind === 'plot') {
    const { picture, note } = pictureOf(figure);
    return block(`\\stjfit{${picture}}`, caption('figure', note));
  }
  return piecesOf(figure, width)
    .map((piece, at) =>
      block(
        ...(at === 0 ? [caption('table', tableNote(figure)), '\\smallskip'] : []),
        `\\stjfit{${tabularOf(piece)}}`,
      ),
    )
    .join('\n');
}
