import type { Fraction } from '../algebra/fraction.js';
import { Rational } from '../algebra/rational.js';
import { div, mul, neg, number, pow, symbol } from '../expr/build.js';
import { InputError, OutOfReach } from '../expr/errors.js';
import { textOf } from '../expr/span.js';
import type { Chain, Expr } from '../expr/tree.js';
import { closureOf } from '../model/dependencies.js';
import { Inadmissible, NeedsNumbers, NeedsSizes } from '../model/errors.js';
import type { Ends } from '../model/lower/instances.js';
import { withIndicesOf, type Scope } from '../model/lower/scope.js';
import { mention } from '../model/member.js';
import type { Model } from '../model/model.js';
import { originOf } from '../model/origin.js';
import { inLowerMoments } from '../model/steps/recurrence.js';
import type { Func, Term } from '../model/term.js';
import { calculatorOf, exactReading, isOpen, readingOf, type Reading } from '../numeric/closed.js';
import { Missing } from '../numeric/evaluation/missing.js';
import { instabilityOf } from '../verify/admit.js';
import { sizesToCheck } from '../verify/decide.js';
import { obligationsOf } from '../verify/obligations.js';
import { breakLatex } from '../write/break.js';
import { exportFormula } from '../write/export.js';
import type { QuantityResult } from '../write/results.js';
import { toText } from '../write/text.js';
import { stepsOf } from './steps.js';
import { caseOf, type Options, type Session } from './session.js';

export type Format = 'text' | 'latex' | 'mathjs' | 'sympy' | 'mathematica' | 'maple' | 'maxima';

export interface DeriveOptions extends Options {
  /** Adds the derivation to each result. */
  readonly steps?: boolean | undefined;
  /** Adds `formatted` to each result: the whole equation broken to `width` for `latex`, else the formula in that system. */
  readonly format?: Format | undefined;
  /** In em; 34.5 by default, the line of a 10 pt article. */
  readonly width?: number | undefined;
  /** Writes a moment in terms of the lower ones. */
  readonly recursive?: boolean | undefined;
}

const ARTICLE_WIDTH = 34.5;

/** Works out quantities, and makes sure first that what they rest on is a distribution. */
export class Quantities {
  private readonly sound = new Set<Func>();
  private readonly consistent = new Set<Model>();

  constructor(
    private readonly session: Session,
    private readonly options: DeriveOptions,
  ) {}

  /**
   * One result for each value of the quantity's free indices. Where there is no formula for every size, a sheet's
   * own quantity is worked out for the first size of its sweep, which is then named in `case`.
   */
  results(quantity: Expr, model: Model, conditions: readonly Chain[] = []): QuantityResult[] {
    const { session } = this;
    session.checker.admit(model);
    this.requireRestatements(model);
    const resultsFor = (ends?: Ends): QuantityResult[] =>
      model
        .instances([quantity], conditions, ends)
        .map((scope) => session.budget.within(session.seconds, () => this.result(quantity, model, scope)));
    try {
      try {
        return resultsFor();
      } catch (error) {
        // A family may define its first member apart: then there is one formula for that, and one for the rest.
        if (error instanceof NeedsSizes) return resultsFor({ first: 1, last: 0 });
        throw error;
      }
    } catch (error) {
      const [size] = error instanceof NeedsSizes ? model.openSizes([quantity]) : [];
      if (!size || !(error instanceof NeedsSizes)) throw error;
      const {
        sizes: [first],
        swept,
      } = sizesToCheck(model, model.openSizes([quantity]));
      if (first && swept && quantity.span && !session.sheet.quantities.includes(quantity)) {
        const name = [caseOf(model) ?? [], [...first].map(([stem, value]) => `${stem} = ${value}`)]
          .flat()
          .join(', ');
        return this.results(quantity, model.withSizes(first, quantity.span), conditions).map((result) => ({
          ...result,
          case: name,
        }));
      }
      throw new OutOfReach(
        `no formula for every ${size} was found, since ${error.message}: give ${size} a value, as in --given '${size} = 2'`,
        quantity.span,
      );
    }
  }

  private result(asked: Expr, model: Model, scope: Scope): QuantityResult {
    const { session, options } = this;
    const term = model.lower(asked, scope);
    for (const fn of closureOf([term]).functions.toReversed()) this.requireDistribution(fn, model);
    session.noteAdopted(model);
    const quantity = withIndicesOf(asked, scope);
    const { value, reading } = evaluate(model, term);
    if (quantity.kind === 'statistic' && quantity.fn === 'Var' && reading?.sign === -1) {
      throw new Inadmissible(
        `this variance would be ${reading.text}, so the transform is not that of a distribution`,
        asked.span,
      );
    }
    const isOpaque = value === undefined || (reading && !reading.exact && !isElementary(model, value));
    const formula = isOpaque
      ? decimal(reading?.text ?? '')
      : ((options.recursive && !reading?.exact ? inLowerMoments(model, quantity, scope) : undefined) ??
        model.writer.write(value, term, scope));
    // Typesetting a long formula costs as much as deriving it, and plain output never asks for it.
    let typeset: string | undefined;
    const latex = (): string => (typeset ??= session.typeset(formula));
    const left = session.print(quantity);
    const { format = 'text', width = ARTICLE_WIDTH } = options;
    const isAsTyped = asked.span && left.text === toText(asked) && session.asked.includes(textOf(asked.span));
    return {
      quantity: isAsTyped ? textOf(asked.span) : left.text,
      quantityLatex: left.latex,
      case: caseOf(model),
      get latex() {
        return latex();
      },
      text: toText(formula),
      exact: reading?.exact?.toString() ?? null,
      value: reading && Number.isFinite(reading.value) ? reading.value : null,
      error: reading && !reading.exact ? reading.error : null,
      ...(options.steps ? { steps: stepsOf(model, asked, scope) } : {}),
      ...(format === 'text'
        ? {}
        : {
            formatted:
              format === 'latex'
                ? breakLatex(`${left.latex} = ${latex()}`, width)
                : exportFormula(formula, format),
          }),
    };
  }

  /** A `given` of a moment that is already fixed must agree with what fixes it. */
  private requireRestatements(model: Model): void {
    if (this.consistent.has(model)) return;
    for (const obligation of [...model.rules.restatements].flatMap((statement) =>
      obligationsOf(statement, model),
    )) {
      if (this.session.checker.decide(obligation, model).verdict !== 'fails') continue;
      throw new InputError(
        'the left side is already fixed by a distribution or a transform, and has another value there',
        obligation.statement.span,
      );
    }
    this.consistent.add(model);
  }

  private requireDistribution(fn: Func, model: Model): void {
    const { transform, definition } = fn;
    if (
      !transform ||
      definition.kind === 'general' ||
      !model.rules.functions.has(fn.name) ||
      this.sound.has(fn)
    )
      return;
    const { terms } = model.lowering;
    if (definition.kind === 'explicit' && definition.body === terms.empty) return;
    const { field } = model.exact.domain;
    const origin = terms.apply(
      fn,
      fn.parameters.map(() => terms.number(originOf(transform.type))),
    );
    const { value, reading } = evaluate(model, terms.sub(origin, terms.one));
    const isOne = reading ? reading.sign === 0 : value !== undefined && model.exact.isZero(value);
    if (!isOne) {
      const found =
        value === undefined
          ? calculatorOf(model).estimate(origin).text
          : toText(model.writer.write(field.add(value, field.one)));
      const remedy = reading ? '' : remedyFor(model);
      throw new InputError(
        `${mention(fn)} is no transform of a distribution: its value at ${originOf(transform.type)} is ${found}, not 1${remedy}`,
        fn.span,
      );
    }
    const instability = instabilityOf(model, fn);
    if (instability) throw new Inadmissible(instability, fn.span);
    this.sound.add(fn);
  }
}

/** The usual reasons why a transform with parameters is not 1 at its origin. */
function remedyFor({ rules, sheet }: Model): string {
  const replaced = rules.constants
    .all()
    .find(
      ({ statement, pattern }) =>
        sheet.overrides.includes(statement) && rules.constants.of(pattern).length > 1,
    );
  return replaced
    ? `; the value given for ${toText(symbol(replaced.pattern))} takes the place of its definition, so give the parameters of that instead`
    : '; if a symbol stands for a formula, define it with `given` or --given';
}

/** The number that `term` is, where no symbolic work is needed to tell that it is one. */
function closedReading(model: Model, term: Term): Reading | undefined {
  return isOpen(term) ? undefined : readingOf(model, term);
}

/** The exact value, the number, or both. */
function evaluate(model: Model, term: Term): { value?: Fraction; reading?: Reading | undefined } {
  let value: Fraction;
  try {
    value = model.exact.valueOf(term);
  } catch (error) {
    if (!(error instanceof NeedsNumbers)) throw error;
    try {
      return { reading: calculatorOf(model).estimate(term) };
    } catch (lack) {
      throw lack instanceof Missing ? new Missing(`${error.message}; ${lack.message}`, lack.span) : lack;
    }
  }
  const rational = model.exact.domain.asRational(value);
  return { value, reading: rational ? exactReading(rational) : closedReading(model, term) };
}

/** Whether a number's formula says more than its digits: it has only roots, exponentials and the like. */
function isElementary(model: Model, value: Fraction): boolean {
  const { atoms } = model.exact.domain;
  return (
    atoms.field.termCount(value) <= MAX_TERMS_OF_NUMBER &&
    atoms
      .within(value)
      .every((id) => atoms.at(id).kind !== 'value' && !atoms.at(id).head.startsWith('integral'))
  );
}

const MAX_TERMS_OF_NUMBER = 24;

function decimal(text: string): Expr {
  const [, minus, digits = '0', exponent] = /^(-?)([\d.]+)(?:e([+-]?\d+))?$/.exec(text) ?? [];
  const mantissa: Expr = {
    kind: 'number',
    value: Rational.parse(digits) ?? Rational.ZERO,
    decimals: digits.split('.')[1]?.length,
  };
  const scale = Number(exponent ?? 0);
  const size = scale === 0 ? mantissa : (scale > 0 ? mul : div)(mantissa, pow(number(10), Math.abs(scale)));
  return minus ? neg(size) : size;
}
