import { Budget, DEFAULT_TIMEOUT_SECONDS } from '../algebra/budget.js';
import { InputError } from '../expr/errors.js';
import type { Note, Span } from '../expr/span.js';
import { Cases } from '../model/cases.js';
import type { Model } from '../model/model.js';
import { expressionsOf, stemsOf } from '../model/rules/mentions.js';
import { readSheet } from '../read/sheet.js';
import type { Sheet, Statement } from '../read/statement.js';
import { Checker } from '../verify/check.js';
import type { Printed, Remark } from '../write/results.js';
import type { Chain, Expr } from '../expr/tree.js';
import { chainToLatex, toLatex } from '../write/latex.js';
import { toText } from '../write/text.js';
import { placeOf } from './errors.js';

export interface Progress {
  readonly done: number;
  readonly total: number;
  /** What is being worked on. */
  readonly label: string;
}

export interface Options {
  /** The sheet's name: for messages, for relative paths, and to tell `.tex` and `.md` from `.stj`. */
  readonly file?: string | undefined;
  /** Fetches what the sheet includes or cites. Without it, nothing else is read. */
  readonly readFile?: ((path: string) => Promise<string | Uint8Array>) | undefined;
  /** Statements such as `lambda = 1/7` that override the sheet's own. */
  readonly given?: readonly string[] | undefined;
  /** Cases to select and combine. By default, each in turn. */
  readonly cases?: readonly string[] | undefined;
  /** Seconds for one claim or quantity; 120 by default. */
  readonly timeout?: number | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}

function isDensity(statement: Statement): boolean {
  if (statement.kind === 'table' || statement.kind === 'plot') return statement.givens.some(isDensity);
  return statement.kind === 'distribution' && statement.family === 'density';
}

/** A value for a name that nothing uses is most likely misspelt. */
function unusedOverrides({ statements, overrides, quantities }: Sheet): Note[] {
  if (overrides.length === 0) return [];
  const ofFigures = statements.flatMap((statement) =>
    statement.kind === 'table' || statement.kind === 'plot' ? statement.givens : [],
  );
  const others = overrides.flatMap((statement) => expressionsOf(statement).slice(1));
  const used = stemsOf([...[...statements, ...ofFigures].flatMap(expressionsOf), ...others, ...quantities]);
  return overrides.flatMap((statement) => {
    const [head] = expressionsOf(statement);
    return head?.kind === 'symbol' &&
      !used.has(head.name.stem) &&
      !statements.some((each) => each.kind === 'transform' && each.moment?.stem === head.name.stem)
      ? [
          {
            message: `${toText(head)} occurs nowhere in the sheet, so this has no effect`,
            span: statement.span,
          },
        ]
      : [];
  });
}

/** One sheet, read and ready to be worked on. */
export class Session {
  readonly cases: Cases;
  readonly checker: Checker;
  readonly seconds: number;
  private readonly functions: ReadonlySet<string>;
  private readonly remarks: Note[];

  private constructor(
    readonly sheet: Sheet,
    readonly options: Options,
    readonly budget: Budget,
    /** The quantities that were asked for, as typed. */
    readonly asked: readonly string[],
  ) {
    this.seconds = options.timeout ?? DEFAULT_TIMEOUT_SECONDS;
    this.cases = new Cases(sheet, options.cases ?? [], budget);
    this.checker = new Checker(this.cases, this.seconds);
    this.remarks = [...sheet.notes, ...unusedOverrides(sheet)];
    const heads = [...sheet.statements, ...sheet.overrides].flatMap((statement) =>
      statement.kind === 'transform'
        ? [statement.head]
        : statement.kind === 'given'
          ? statement.formula.members.slice(0, 1)
          : [],
    );
    this.functions = new Set(heads.flatMap((head) => (head.kind === 'call' ? [head.name.stem] : [])));
  }

  static async open(
    content: string | Uint8Array,
    options: Options,
    quantities: readonly string[] = [],
  ): Promise<Session> {
    const { file = 'sheet.stj', readFile, given = [] } = options;
    return Session.of(await readSheet(file, content, { readFile, given, quantities }), options, quantities);
  }

  static async of(sheet: Sheet, options: Options, asked: readonly string[] = []): Promise<Session> {
    if (options.timeout !== undefined && !(options.timeout > 0))
      throw new InputError('the timeout must be a positive number of seconds');
    const budget = new Budget();
    const hasDensity = [...sheet.statements, ...sheet.overrides].some(isDensity);
    const prepared = hasDensity
      ? await (await import('../numeric/laplace/prepare.js')).withLaplaceTransforms(sheet, budget)
      : sheet;
    return new Session(prepared, options, budget, asked);
  }

  print(expr: Expr): Printed {
    return { latex: this.typeset(expr), text: toText(expr) };
  }

  typeset(expr: Expr): string {
    return toLatex(expr, this.functions);
  }

  printChain(chain: Chain): string {
    return chainToLatex(chain, this.functions);
  }

  /** Says which signs were taken for granted in `model`. */
  noteAdopted(model: Model): void {
    if (!model.hasRoots) return;
    for (const { value, span } of model.exact.adopted) {
      const message = `taking ${toText(model.writer.write(value))} > 0, without which this transform is not 1 at its origin; an \`assume\` would say so`;
      this.note(message, span);
    }
  }

  note(message: string, span: Span | undefined): void {
    if (!this.remarks.some((each) => each.message === message && each.span === span))
      this.remarks.push({ message, span });
  }

  get notes(): Remark[] {
    return this.remarks.map(({ message, span }) => ({ message, place: span ? placeOf(span) : null }));
  }
}

export function caseOf({ cases }: Model): string | null {
  return cases.length > 0 ? cases.join('+') : null;
}
