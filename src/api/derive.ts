import { InputError } from '../expr/errors.js';
import { spell } from '../expr/name.js';
import type { Chain, Expr } from '../expr/tree.js';
import { checkOrder } from '../model/lower/order.js';
import type { Model } from '../model/model.js';
import { expressionsOf, mentionsOf, stemsOf } from '../model/rules/mentions.js';
import { Missing } from '../numeric/evaluation/missing.js';
import { readTransform } from '../read/sheet.js';
import type { TransformType } from '../read/statement.js';
import type { Figure, Problem, QuantityResult, Remark } from '../write/results.js';
import { toText } from '../write/text.js';
import { problemsOf, reporting, SheetError } from './errors.js';
import { Quantities, type DeriveOptions } from './quantities.js';
import { Session } from './session.js';

export interface DeriveResult {
  /** In the order asked. */
  readonly results: readonly QuantityResult[];
  readonly figures: readonly Figure[];
  /** What could not be worked out within the tool's limits. */
  readonly problems: readonly Problem[];
  readonly notes: readonly Remark[];
  /** Every file that was read. */
  readonly files: readonly string[];
}

export interface MomentsOptions extends Omit<DeriveOptions, 'file' | 'readFile' | 'cases'> {
  /** The highest moment; 2 by default. */
  readonly order?: number | undefined;
  /** By default an LST, but a PGF where the variable is z. */
  readonly type?: TransformType | undefined;
}

interface Request {
  readonly quantity: Expr;
  readonly model: Model;
  readonly conditions?: readonly Chain[];
}

/** A quantity that is asked for is of the sheet's own model if that has it, and else of each case that does. */
function requestsFor({ cases, sheet }: Session, quantity: Expr): Request[] {
  const known = stemsOf([...sheet.statements, ...sheet.overrides].flatMap(expressionsOf));
  const [first = []] = cases.selected;
  const { usage } = cases.model(first);
  const stranger = mentionsOf(quantity).find(
    ({ name, node }) => !known.has(name.stem) && (usage.isVariable(name) || node === quantity),
  );
  if (stranger)
    throw new InputError(
      `the sheet says nothing of ${spell(stranger.name, stranger.name.indices.map(toText))}`,
      stranger.node.span,
    );
  const models = cases.modelsFor(undefined, [quantity]);
  if (models.length === 0) {
    const having = sheet.cases.filter((name) => !cases.lacks(cases.model([...first, name]), [quantity]));
    throw new InputError(
      `this needs a definition that only other cases have${having.length > 0 ? `: add --case with one of ${having.join(', ')}` : ''}`,
      quantity.span,
    );
  }
  return (models[0] === cases.model(first) ? models.slice(0, 1) : models).map((model) => ({
    quantity,
    model,
  }));
}

function ownRequests({ cases, sheet }: Session): Request[] {
  return sheet.statements.flatMap((statement) => {
    if (statement.kind !== 'derive') return [];
    const { quantity, conditions } = statement;
    const models = cases
      .modelsFor(statement.case, [quantity])
      .filter((model, at) => at === 0 || cases.bearsOn(model, [quantity]));
    return models.map((model) => ({ quantity, model, conditions }));
  });
}

/** The quantities that were asked for and the figures with these labels; if there are neither, the sheet's own. */
export async function deriveAll(
  session: Session,
  options: DeriveOptions,
  labels: readonly string[] = [],
): Promise<Omit<DeriveResult, 'notes' | 'files'>> {
  const { sheet } = session;
  const isOwn = sheet.quantities.length + labels.length === 0;
  const requests = isOwn
    ? ownRequests(session)
    : sheet.quantities.flatMap((quantity) => requestsFor(session, quantity));
  const quantities = new Quantities(session, options);
  const [results, problems]: [QuantityResult[], Problem[]] = [[], []];
  requests.forEach(({ quantity, model, conditions }, done) => {
    options.onProgress?.({ done, total: requests.length, label: toText(quantity) });
    try {
      results.push(...quantities.results(quantity, model, conditions));
    } catch (error) {
      // A quantity that needs numbers is meant for the cases that give them.
      const isElsewhere = requests.some((other) => other.quantity === quantity && other.model !== model);
      if (error instanceof Missing && model.cases.length === 0 && isElsewhere) return;
      const fresh = problemsOf(error, quantity.span).filter(
        (problem) =>
          !problems.some(({ message, line }) => message === problem.message && line === problem.line),
      );
      problems.push(...fresh);
    }
  });
  const hasFigures =
    labels.length > 0 || (isOwn && sheet.statements.some(({ kind }) => kind === 'table' || kind === 'plot'));
  const { figures = [], errors = [] } = hasFigures
    ? (await import('./figures.js')).figuresOf(session, labels)
    : {};
  return { results, figures, problems: [...problems, ...errors.flatMap((error) => problemsOf(error))] };
}

async function finish(
  session: Session,
  options: DeriveOptions,
  labels?: readonly string[],
): Promise<DeriveResult> {
  const derived = await deriveAll(session, options, labels);
  const mistakes = derived.problems.filter(({ kind }) => kind === 'input');
  if (mistakes.length > 0) throw new SheetError(mistakes);
  return { ...derived, notes: session.notes, files: session.sheet.files };
}

/**
 * Works out the `quantities` named, such as `E[W^3]` or `@label` for a table or plot, and else the sheet's own.
 * Throws `SheetError` for bad input.
 */
export function derive(
  sheet: string | Uint8Array,
  quantities: readonly string[] = [],
  options: DeriveOptions = {},
): Promise<DeriveResult> {
  return reporting(async () => {
    const labels = quantities.filter((quantity) => quantity.startsWith('@')).map((label) => label.slice(1));
    return finish(
      await Session.open(
        sheet,
        options,
        quantities.filter((quantity) => !quantity.startsWith('@')),
      ),
      options,
      labels,
    );
  });
}

/** The moments of one transform, from the first to `order`. Throws `SheetError` for bad input. */
export function moments(transform: string, options: MomentsOptions = {}): Promise<DeriveResult> {
  return reporting(async () => {
    const { order = 2, type, given = [] } = options;
    if (!Number.isInteger(order) || order < 1)
      throw new InputError('the order must be a whole number, from 1');
    return finish(
      await Session.of(await readTransform(transform, type, { given, order: checkOrder(order) }), options),
      options,
    );
  });
}
