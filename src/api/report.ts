import { plotToPgfplots } from '../write/figure/pgfplots.js';
import { tableToCsv, tableToLatex, tableToText } from '../write/figure/table.js';
import type { ReportFormat } from '../write/report/report.js';
import type { Figure, SheetResult } from '../write/results.js';

export type { ReportFormat };

export type FigureFormat = 'text' | 'csv' | 'latex' | 'svg' | 'pgfplots';

/** One document on what `analyse` found in some sheets. */
export async function report(
  analysed: readonly SheetResult[],
  format: ReportFormat = 'html',
): Promise<string> {
  return (await import('../write/report/report.js')).writeReport(analysed, format);
}

/** The numbers of a table or plot as a table (`text`, `csv`, `latex`) or as a picture (`svg`, `pgfplots`). */
export async function drawFigure(figure: Figure, format: FigureFormat): Promise<string> {
  if (format === 'svg') return (await import('../write/figure/svg.js')).plotToSvg(figure);
  return { text: tableToText, csv: tableToCsv, latex: tableToLatex, pgfplots: plotToPgfplots }[format](
    figure,
  );
}
