import { extname, join } from 'node:path';
import { drawFigure } from '../api/report.js';
import { InputError } from '../expr/errors.js';
import type { Figure, QuantityResult } from '../write/results.js';
import { resultsToCsv } from '../write/terminal/quantities.js';
import { deliver, type Run } from './run.js';

function toLatex(figure: Figure): Promise<string> {
  return drawFigure(figure, figure.kind === 'plot' ? 'pgfplots' : 'latex');
}

/** Each figure under a name of its own that is safe in a path. */
function named(figures: readonly Figure[]): [string, Figure][] {
  const byName = new Map<string, [string, Figure]>();
  figures.forEach((figure, at) => {
    const words = [figure.label ?? `${figure.kind}-${at + 1}`];
    if (figures.some((other) => other !== figure && other.label === figure.label))
      words.push(figure.case ?? '');
    let name = words
      .join(' ')
      .replace(/[^\p{L}\p{N}_.]+/gu, '-')
      .replace(/^[-.]+|[-.]+$/g, '')
      .slice(0, 80);
    while (name === '' || byName.has(name.toLowerCase())) name += `${name && '-'}${at + 1}`;
    byName.set(name.toLowerCase(), [name, figure]);
  });
  return [...byName.values()];
}

/** Tables and plots as they follow the formulas in text and LaTeX. */
export async function figuresToText(
  { request: { format }, terminal }: Run,
  figures: readonly Figure[],
): Promise<string[]> {
  if (format === 'text' || format === 'latex')
    return Promise.all(
      figures.map((figure) => (format === 'text' ? drawFigure(figure, format) : toLatex(figure))),
    );
  terminal.say(`note: tables and plots have no ${format} form, and are left out. Try --format csv`);
  return [];
}

/** A CSV or SVG file holds one figure, so with `-o waits.svg` several go to `waits-LABEL.svg`. */
export async function deliverFigures(
  run: Run,
  format: 'csv' | 'svg',
  figures: readonly Figure[],
  results: readonly QuantityResult[],
): Promise<void> {
  const { output } = run.request;
  const plots = figures.filter(({ kind }) => kind === 'plot');
  const chosen = named(format === 'svg' && plots.length > 0 ? plots : figures);
  if (chosen.length === 0)
    throw new InputError('there is no plot to draw: add a "plot" statement to the sheet');
  const toOutput = output === undefined || output === '-';
  if (format === 'svg' && toOutput && chosen.length > 1)
    throw new InputError(
      `there are ${chosen.length} plots: name one by its @label, or write them all with -o FILE.svg`,
    );
  const parts: [string, string][] = [];
  for (const [name, figure] of chosen) parts.push([name, await drawFigure(figure, format)]);
  if (format === 'csv' && results.length > 0) parts.push(['results', resultsToCsv(results)]);
  if (toOutput || parts.length === 1) return deliver(run, parts.map(([, text]) => text).join('\n'));
  const ending = extname(output);
  for (const [name, text] of parts)
    deliver(run, text, `${output.slice(0, output.length - ending.length)}-${name}${ending}`);
}

export async function writeFigures(run: Run, folder: string, figures: readonly Figure[]): Promise<void> {
  for (const [name, figure] of named(figures)) {
    deliver(run, await drawFigure(figure, 'csv'), join(folder, `${name}.csv`));
    deliver(run, await toLatex(figure), join(folder, `${name}.tex`));
    if (figure.kind === 'plot') deliver(run, await drawFigure(figure, 'svg'), join(folder, `${name}.svg`));
  }
}
