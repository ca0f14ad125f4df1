/**
 * Stieltjes: moments from transforms, and verdicts on a paper's formulas. Nothing here touches files or the
 * terminal, so it also runs in a browser.
 */
export {
  analyse,
  check,
  derive,
  drawFigure,
  moments,
  report,
  SheetError,
  starterSheet,
} from './api/index.js';
export type { AnalyseOptions } from './api/analyse.js';
export type { CheckResult } from './api/check.js';
export type { DeriveResult, MomentsOptions } from './api/derive.js';
export type { DeriveOptions, Format } from './api/quantities.js';
export type { FigureFormat, ReportFormat } from './api/report.js';
export type { StarterOptions } from './api/starter.js';
export type { Options, Progress } from './api/session.js';
export type * from './write/results.js';
