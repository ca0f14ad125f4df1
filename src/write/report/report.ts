import type { SheetResult } from '../results.js';
import { htmlReport } from './html.js';
import { latexArticle, latexFragment } from './latex.js';
import { markdownReport } from './markdown.js';

export type ReportFormat = 'html' | 'latex' | 'latex-fragment' | 'markdown';

/** The whole text of a report on some sheets. It needs no other file. */
export async function writeReport(sheets: readonly SheetResult[], format: ReportFormat): Promise<string> {
  switch (format) {
    case 'html':
      return htmlReport(sheets);
    case 'latex':
      return latexArticle(sheets);
    case 'latex-fragment':
      return latexFragment(sheets);
    case 'markdown':
      return markdownReport(sheets);
  }
}
