import { claimsToText, summaryToText } from '../write/terminal/claims.js';
import { type Checked, checkSheet } from './check-sheet.js';
import { problem, type Status, statusOf } from './failure.js';
import { statOf } from './files.js';
import { deliver, type Run, toJson } from './run.js';
import { findSheets } from './search.js';
import { PLAIN } from './terminal.js';

export async function runCheck(run: Run): Promise<Status> {
  const { request, files, terminal } = run;
  const { format, flags, output, operands } = request;
  const paths = await findSheets(operands, files);
  const style = output === undefined ? terminal.style : PLAIN;
  const sheets: Checked[] = [];
  let text = '';
  const emit = (part: string) => (output === undefined ? terminal.print(part) : (text += part));
  const report = (sheet: Checked) => {
    sheets.push(sheet);
    terminal.tell(sheet.notes, format === 'json' ? [] : sheet.problems);
    if (format === 'text') emit(claimsToText(style, sheet, flags.has('verbose')));
  };

  // Threads cannot watch files, nor share a pipe.
  if (!flags.has('watch') && paths.length > 1 && paths.every((path) => statOf(path)?.isFile()))
    await (await import('./threads.js')).checkSideBySide(paths, run, report);
  else
    for (const path of paths)
      report(await checkSheet(path, request.model, files, (progress) => terminal.progress(path, progress)));

  const claims = sheets.flatMap((sheet) => sheet.claims);
  const problems = sheets.flatMap((sheet) => sheet.problems);
  if (claims.length === 0 && problems.length === 0) {
    const what = paths.length === 0 ? 'no sheet, and so no claim,' : 'no claim';
    const advice =
      'A sheet (.stj) has lines such as "claim $E[W] = …$"; a .tex file has "%: claim" before a display';
    problems.push(problem(`${what} was found in ${operands.join(', ')}. ${advice}`));
    if (format !== 'json') terminal.tell([], problems);
  }

  if (format === 'json') {
    const notes = sheets.flatMap((sheet) => sheet.notes);
    emit(toJson(claims.length > 0 ? { claims, notes } : {}, problems));
  } else if (claims.length > 0 && format === 'text') {
    emit(summaryToText(style, claims, sheets.filter((sheet) => sheet.claims.length > 0).length));
    const unread = sheets.filter((sheet) => sheet.problems.length > 0).map(({ file }) => file);
    if (unread.length > 0) terminal.say(`Not checked: ${unread.join(', ')}`);
  } else if (claims.length > 0) {
    const { writeReport } = await import('../write/report/report.js');
    const bare = { title: null, results: [], figures: [], cases: [], parameters: [], notes: [] };
    emit(
      await writeReport(
        sheets.map((sheet) => ({ ...sheet, ...bare })),
        'latex-fragment',
      ),
    );
  }
  terminal.clearProgress();
  // A run that came to nothing leaves the last good file as it is.
  if (output !== undefined) {
    if (problems.length === 0) deliver(run, text);
    else if (format === 'json') terminal.print(text);
  }
  return statusOf(problems, claims);
}
