import { symbol } from '../expr/build.js';
import { textOf } from '../expr/span.js';
import type { Expr } from '../expr/tree.js';
import { nodesOf } from '../expr/walk.js';
import type { Statement } from '../read/statement.js';
import type { Parameter, Printed, SheetResult } from '../write/results.js';
import { checkClaims } from './check.js';
import { deriveAll } from './derive.js';
import { problemsOf } from './errors.js';
import type { DeriveOptions } from './quantities.js';
import { Session, type Progress } from './session.js';

export interface AnalyseOptions extends Omit<DeriveOptions, 'onProgress'> {
  /** `partial` has what is finished so far. */
  readonly onProgress?: ((progress: Progress & { readonly partial: SheetResult }) => void) | undefined;
}

function parametersOf(session: Session, statement: Statement, home = statement.case): Parameter[] {
  const parameter = (name: Printed, value: Expr | undefined): Parameter[] => {
    const isNumber =
      value && nodesOf(value).every(({ kind }) => kind === 'number' || kind === 'div' || kind === 'neg');
    if (!isNumber || !value.span) return [];
    const { source, start, end } = value.span;
    return [
      { ...name, value: textOf(value.span), at: { file: source.file, start, end }, case: home ?? null },
    ];
  };
  if (statement.kind === 'table' || statement.kind === 'plot')
    return statement.givens.flatMap((given) => parametersOf(session, given, home));
  if (statement.kind === 'distribution') {
    const { latex, text } = session.print(symbol(statement.variable));
    return [...statement.args].flatMap(([name, value]) =>
      parameter({ latex: `${latex}\\text{: ${name}}`, text: `${text}: ${name}` }, value),
    );
  }
  const [left, right, more] =
    statement.kind === 'given' && !statement.correction ? statement.formula.members : [];
  return left && left.kind !== 'call' && !more ? parameter(session.print(left), right) : [];
}

export function emptyResult(file: string): SheetResult {
  return {
    file,
    title: null,
    claims: [],
    results: [],
    figures: [],
    notes: [],
    problems: [],
    cases: [],
    parameters: [],
  };
}

/** Everything about a sheet: its results, figures and verdicts. Bad input is among its `problems`, and is not thrown. */
export async function analyse(
  sheet: string | Uint8Array,
  options: AnalyseOptions = {},
): Promise<SheetResult> {
  let partial: SheetResult = emptyResult(options.file ?? 'sheet.stj');
  const own = {
    ...options,
    onProgress: (progress: Progress) => options.onProgress?.({ ...progress, partial }),
  };
  try {
    const session = await Session.open(sheet, own);
    const { title = null, cases, statements } = session.sheet;
    partial = {
      ...partial,
      title,
      cases,
      notes: session.notes,
      parameters: statements.flatMap((statement) => parametersOf(session, statement)),
    };
    partial = { ...partial, ...(await deriveAll(session, own)) };
    const claims = await checkClaims(
      session,
      options.onProgress &&
        ((progress, soFar) =>
          options.onProgress?.({ ...progress, partial: { ...partial, claims: soFar() } })),
    );
    return { ...partial, claims, notes: session.notes };
  } catch (error) {
    const fresh = problemsOf(error).filter(
      ({ message, line }) =>
        !partial.problems.some((other) => other.message === message && other.line === line),
    );
    return { ...partial, problems: [...partial.problems, ...fresh] };
  }
}
