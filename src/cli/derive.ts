import { InputError } from '../expr/errors.js';
import type { Figure, Problem, QuantityResult, Remark } from '../write/results.js';
import { resultsToCsv, resultsToText } from '../write/terminal/quantities.js';
import type { Progress } from './check-sheet.js';
import { type Status, statusOf } from './failure.js';
import { deliver, nameOf, type Run, toJson } from './run.js';
import { PLAIN } from './terminal.js';

interface Derived {
  readonly results: readonly QuantityResult[];
  readonly figures: readonly Figure[];
  readonly notes: readonly Remark[];
  readonly problems: readonly Problem[];
}

function optionsOf({ request: { model, flags, format, width }, terminal }: Run, name: string) {
  return {
    ...model,
    steps: flags.has('steps'),
    recursive: flags.has('recursive'),
    format: format === 'json' || format === 'csv' || format === 'svg' ? undefined : format,
    width,
    onProgress: (progress: Progress) => terminal.progress(name, progress),
  };
}

export async function runDerive(run: Run): Promise<Status> {
  const { request, files } = run;
  const [path = '', ...asked] = request.operands;
  const file = nameOf(path);
  const sheet = files.readNamed(path);
  const { derive } = await import('../api/derive.js');
  const options = { ...optionsOf(run, file), file, readFile: files.readFile };
  const derived = await derive(sheet, asked.length > 0 ? asked : undefined, options);
  if (derived.results.length + derived.figures.length + derived.problems.length === 0)
    throw new InputError(
      `${file} has no derive, table or plot: name a quantity, as in stieltjes derive ${path} 'E[W]'`,
    );
  return present(run, derived);
}

export async function runMoments(run: Run): Promise<Status> {
  const { operands, flags, order } = run.request;
  const type = flags.has('pgf') ? 'pgf' : flags.has('mgf') ? 'mgf' : undefined;
  const { moments } = await import('../api/derive.js');
  return present(run, await moments(operands[0] ?? '', { ...optionsOf(run, 'moments'), order, type }));
}

async function present(run: Run, { results, figures, notes, problems }: Derived): Promise<Status> {
  const { request, terminal } = run;
  const { format, output } = request;
  terminal.tell(notes, format === 'json' ? [] : problems);
  // Where something is missing, the last good file is left as it is.
  const path = problems.length > 0 ? '-' : output;
  if (path !== output && output !== undefined) terminal.say(`${output} was not written`);
  const drawing = figures.length > 0 || format === 'svg' ? await import('./figures.js') : undefined;
  if (request.figures !== undefined && problems.length === 0) {
    if (!drawing) throw new InputError('--figures has nothing to write: no table or plot was asked for');
    await drawing.writeFigures(run, request.figures, figures);
  }

  if (format === 'json') {
    const found = results.length + figures.length > 0 || problems.length === 0;
    deliver(run, toJson(found ? { results, figures, notes } : {}, problems), path);
  } else if (drawing && (format === 'svg' || format === 'csv')) {
    if (problems.length === 0 || (output === undefined && figures.length > 0))
      await drawing.deliverFigures(run, format, figures, results);
  } else if (results.length + figures.length > 0) {
    const style = output === undefined ? terminal.style : PLAIN;
    const formulas =
      format === 'csv' || format === 'svg' ? resultsToCsv(results) : resultsToText(style, results, format);
    const tables = (await drawing?.figuresToText(run, figures)) ?? [];
    deliver(run, [formulas, ...tables].filter(Boolean).join('\n'), path);
  }
  terminal.clearProgress();
  return statusOf(problems);
}
