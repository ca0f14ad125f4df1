import { extname } from 'node:path';
import { analyse } from '../api/analyse.js';
import { InputError } from '../expr/errors.js';
import { type ReportFormat, writeReport } from '../write/report/report.js';
import type { SheetResult } from '../write/results.js';
import { summaryToText } from '../write/terminal/claims.js';
import type { Progress } from './check-sheet.js';
import { Status, statusOf } from './failure.js';
import { deliver, nameOf, type Run } from './run.js';
import { findSheets } from './search.js';

function formatOf(output: string | undefined, fragment: boolean): ReportFormat {
  const ending = extname(output ?? '').toLowerCase();
  if (ending === '.tex') return fragment ? 'latex-fragment' : 'latex';
  if (!/^\.(html?|md)$/.test(ending))
    throw new InputError('report needs -o OUT, where OUT ends in .html, .tex or .md');
  if (fragment) throw new InputError('--fragment is for a report that ends in .tex');
  return ending === '.md' ? 'markdown' : 'html';
}

export async function runReport(run: Run): Promise<Status> {
  const { request, files, terminal } = run;
  const { operands, output, flags, model } = request;
  const format = formatOf(output, flags.has('fragment'));
  const paths = await findSheets(operands, files);
  if (paths.length === 0) throw new InputError(`no sheet was found in ${operands.join(', ')}`);
  const options = {
    ...model,
    steps: flags.has('steps'),
    recursive: flags.has('recursive'),
    readFile: files.readFile,
  };
  const sheets: SheetResult[] = [];
  for (const path of paths) {
    const onProgress = (progress: Progress) => terminal.progress(path, progress);
    const sheet = await analyse(files.readNamed(path), { ...options, file: nameOf(path), onProgress });
    terminal.tell(sheet.notes, sheet.problems);
    sheets.push(sheet);
  }
  const claims = sheets.flatMap((sheet) => sheet.claims);
  const problems = sheets.flatMap((sheet) => sheet.problems);
  const status = statusOf(problems, claims);
  const cameToNothing = ({ claims, results, figures, problems }: SheetResult) =>
    problems.length > 0 && claims.length + results.length + figures.length === 0;
  if (status === Status.badInput || sheets.some(cameToNothing)) terminal.say(`${output} was not written`);
  else {
    deliver(run, await writeReport(sheets, format));
    if (claims.length > 0) terminal.print(summaryToText(terminal.style, claims, sheets.length));
  }
  return status;
}
