import type { Budget } from '../algebra/budget.js';
import { LimitError } from '../algebra/errors.js';
import { Rational } from '../algebra/rational.js';
import { number, symbol } from '../expr/build.js';
import { InputError, OutOfReach } from '../expr/errors.js';
import { textOf } from '../expr/span.js';
import { occursIn, substitute } from '../expr/substitute.js';
import type { Expr, Name } from '../expr/tree.js';
import { nodesOf } from '../expr/walk.js';
import { givenValue, Model } from '../model/model.js';
import { expressionsOf } from '../model/rules/mentions.js';
import { type Demand, evaluate } from '../numeric/evaluate.js';
import { MAX_POINTS, valuesOf } from '../numeric/figure/axis.js';
import { type Gap, type Point, Sweep } from '../numeric/figure/sweep.js';
import type { Sheet, Statement } from '../read/statement.js';
import { escapeInMath } from '../write/escape/latex.js';
import { toLatex } from '../write/latex.js';
import type { Cell, Figure, Printed } from '../write/results.js';
import { chainToText, toText } from '../write/text.js';
import type { Session } from './session.js';

type FigureStatement = Extract<Statement, { readonly kind: 'table' | 'plot' }>;

const STYLES: Readonly<Record<Figure['kind'], { readonly demand: Demand; readonly intervals: number }>> = {
  table: { demand: { ample: 22, enough: 22, goal: 34, digits: 6 }, intervals: 10 },
  plot: { demand: { ample: 11, enough: 11, goal: 20, digits: 4 }, intervals: 30 },
};

const MAX_CURVES = 100;

interface Choice {
  readonly name: Name;
  readonly value: Rational;
}

function printed(expr: Expr): Printed {
  return { latex: toLatex(expr), text: toText(expr) };
}

function joined(parts: readonly Printed[]): Printed {
  return {
    latex: parts.map(({ latex }) => latex).join(',\\ '),
    text: parts.map(({ text }) => text).join(', '),
  };
}

function printedChoice({ name, value }: Choice): Printed {
  const decimal = `${value.toNumber()}`;
  const shown =
    Rational.parse(decimal)?.equals(value) && !decimal.includes('e')
      ? { latex: decimal, text: decimal }
      : printed(number(value));
  const { latex, text } = printed(symbol(name));
  return { latex: `${latex} = ${shown.latex}`, text: `${text} = ${shown.text}` };
}

/** The value of a number on an axis; an irrational one is taken to fifteen digits. */
function constantIn(model: Model): (expr: Expr) => Rational {
  return (expr) => {
    const term = model.lower(expr);
    return term.kind === 'number'
      ? term.value
      : (Rational.parse(evaluate(term, model.budget).text) ?? Rational.ZERO);
  };
}

/** Why a point has no number, with a broken assumption in plain text. */
function reasonOf({ gap, assumption }: Gap, sheet: Sheet): string {
  if (assumption === undefined) return gap;
  const formulas = [...sheet.statements, ...sheet.overrides].flatMap((each) =>
    'formula' in each ? [each.formula] : [],
  );
  const formula = formulas.find(({ pieces }) => pieces.map(textOf).join(' ').trim() === assumption);
  // Of ρ = λb < 1, it is ρ < 1 that does not hold.
  const defining = Math.max(0, formula?.relations.findIndex((relation) => relation !== '=') ?? 0);
  const chain = formula && {
    members: formula.members.toSpliced(1, defining),
    relations: formula.relations.slice(defining),
  };
  return `unstable or excluded: ${chain ? chainToText(chain) : assumption} does not hold`;
}

function cellOf(point: Point, sheet: Sheet): Cell {
  return 'gap' in point
    ? { gap: reasonOf(point, sheet) }
    : { value: point.value, error: point.error, text: point.text };
}

/** `--given` wins over a figure's own definitions too, except those that tie the model to an axis. */
function withGivensOf({ givens, over, each }: FigureStatement, model: Model): Model {
  const { overrides } = model.sheet;
  if (overrides.length === 0 || givens.length === 0) return model.with(givens);
  const followsAxis = (given: Statement): boolean =>
    [over, ...each].some(({ name }) =>
      expressionsOf(given)
        .slice(1)
        .some((expr) => occursIn(expr, name)),
    );
  return model
    .with(givens.filter((given) => !followsAxis(given)))
    .with(overrides)
    .with(givens.filter(followsAxis));
}

/**
 * The numbers of a `table` or `plot` statement, in its own case and those of `cases`. A point that has no
 * number is a gap with its reason; a figure that has none at all is an error.
 */
function figureOf(
  sheet: Sheet,
  statement: FigureStatement,
  cases: readonly string[],
  budget: Budget,
): Figure {
  const { kind, quantities, over, span } = statement;
  const { demand, intervals } = STYLES[kind];
  const shared = [
    ...cases.filter((name) => !statement.cases.includes(name)),
    ...(statement.case === undefined ? [] : [statement.case]),
  ];
  const variants = (statement.cases.length > 0 ? statement.cases : [undefined]).map((name) => ({
    name,
    model: withGivensOf(statement, Model.of(sheet, name === undefined ? shared : [...shared, name], budget)),
  }));
  const base = variants[0]?.model ?? Model.of(sheet, shared, budget);
  const isIndex = (name: Name): boolean => variants.some(({ model }) => model.rules.indices.has(name.stem));

  for (const { name } of [over, ...statement.each]) {
    if (
      variants.some(({ model }) => model.usage.reach(quantities).has(name.stem)) ||
      quantities.some((quantity) => occursIn(quantity, name))
    )
      continue;
    throw new InputError(`nothing in this ${kind} depends on ${toText(symbol(name))}`, span);
  }

  let choices: Choice[][] = [[]];
  for (const axis of statement.each) {
    const values = valuesOf(
      axis,
      constantIn(base),
      { intervals: isIndex(axis.name) ? MAX_POINTS : 4, log: false, whole: true },
      span,
    );
    choices = choices.flatMap((chosen) => values.map((value) => [...chosen, { name: axis.name, value }]));
    if (choices.length * variants.length * quantities.length > MAX_CURVES) {
      throw new LimitError(`a ${kind} has more than the limit of ${MAX_CURVES} columns or curves`);
    }
  }

  const curves = variants.flatMap(({ name, model }) => {
    // The classes of one model share all that they have in common.
    const sweeps = new Map<string, Sweep>();
    return choices.flatMap((chosen) => {
      const parameters = chosen.filter(({ name }) => !isIndex(name));
      const key = parameters.map(({ value }) => value).join();
      const sweep =
        sweeps.get(key) ??
        new Sweep(
          model.with(parameters.map(({ name, value }) => givenValue(name, value, span))),
          demand,
          span,
        );
      sweeps.set(key, sweep);
      return quantities.map((general) => {
        const quantity = chosen.reduce(
          (expr, { name, value }) =>
            isIndex(name) || isSubscript(expr, name) ? substitute(expr, name, number(value)) : expr,
          general,
        );
        const parts = [
          ...(name === undefined || variants.length === 1
            ? []
            : [{ latex: `\\text{${escapeInMath(name)}}`, text: name }]),
          ...chosen.map(printedChoice),
        ];
        const heading = joined(
          quantities.length > 1 || parts.length === 0 ? [printed(general), ...parts] : parts,
        );
        return { sweep, quantity, heading };
      });
    });
  });

  const overIndex = isIndex(over.name) || quantities.some((quantity) => isSubscript(quantity, over.name));
  const whole =
    overIndex ||
    (!('values' in over) &&
      !over.step &&
      curves.some(({ sweep, quantity }) => sweep.isWhole(over.name, quantity)));
  const xs = valuesOf(
    over,
    constantIn(base),
    { intervals: overIndex ? MAX_POINTS : intervals, log: statement.logX, whole },
    span,
  );
  const rows = xs.map((x) =>
    curves.map(({ sweep, quantity }) =>
      overIndex ? sweep.point(substitute(quantity, over.name, number(x))) : sweep.at(quantity, over.name, x),
    ),
  );
  const [first] = rows.flat();
  if (first && 'gap' in first && rows.flat().every((point) => 'gap' in point)) {
    throw first.cause instanceof InputError
      ? new InputError(
          `this ${kind} has no point with a value: ${first.assumption === undefined ? first.cause.message : reasonOf(first, sheet)}`,
          span,
        )
      : first.cause;
  }
  return {
    kind,
    label: statement.label ?? null,
    title: statement.title ?? null,
    case: [...new Set([...shared, ...(variants.length === 1 ? statement.cases : [])])].join('+') || null,
    x: { ...printed(symbol(over.name)), values: xs.map((x) => x.toNumber()), log: statement.logX },
    y: { ...joined(quantities.map(printed)), log: statement.logY },
    series: curves.map(({ heading }, column) => ({
      ...heading,
      cells: rows.flatMap((row) => row.slice(column, column + 1).map((point) => cellOf(point, sheet))),
    })),
  };
}

/** Whether `name` is an index of one of the names in `expr`. */
function isSubscript(expr: Expr, name: Name): boolean {
  return nodesOf(expr).some(
    (node) => 'name' in node && node.name.indices.some((index) => occursIn(index, name)),
  );
}

/** The figures with these labels, or else all that belong to the selected cases, and what stopped the others. */
export function figuresOf(
  session: Session,
  labels: readonly string[],
): { figures: Figure[]; errors: unknown[] } {
  const { sheet, budget, options, seconds } = session;
  const cases = options.cases ?? [];
  const all = sheet.statements.filter(
    (statement): statement is FigureStatement => statement.kind === 'table' || statement.kind === 'plot',
  );
  const labelled = (label: string): FigureStatement[] => {
    const found = all.filter((statement) => statement.label === label);
    if (found.length > 0) return found;
    const known = all.flatMap((statement) => (statement.label === undefined ? [] : [`@${statement.label}`]));
    throw new InputError(
      `${sheet.file} has no table or plot @${label}${known.length > 0 ? `; it has ${known.join(', ')}` : ''}`,
    );
  };
  const isSelected = (statement: FigureStatement): boolean =>
    statement.case === undefined || cases.length === 0 || cases.includes(statement.case);
  const wanted = labels.length > 0 ? labels.flatMap(labelled) : all.filter(isSelected);
  const errors: unknown[] = [];
  const figures = wanted.flatMap((statement, done) => {
    options.onProgress?.({
      done,
      total: wanted.length,
      label: statement.label ?? statement.title ?? statement.kind,
    });
    try {
      return [budget.within(seconds, () => figureOf(sheet, statement, cases, budget))];
    } catch (error) {
      if (!(error instanceof InputError || error instanceof OutOfReach || error instanceof LimitError))
        throw error;
      errors.push(error);
      return [];
    }
  });
  return { figures, errors };
}
