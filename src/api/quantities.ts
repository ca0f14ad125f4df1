import type { Fraction } from '../algebra/fraction.js';
import { Rational } from '../algebra/rational.js';
import { div, mul, neg, number, pow } from '../expr/build.js';
import { OutOfReach } from '../expr/errors.js';
import { textOf } from '../expr/span.js';
import type { Chain, Expr } from '../expr/tree.js';
import { Inadmissible, NeedsSizes } from '../model/errors.js';
import type { Ends } from '../model/lower/instances.js';
import { withIndicesOf, type Scope } from '../model/lower/scope.js';
import type { Model } from '../model/model.js';
import { inLowerMoments } from '../model/steps/recurrence.js';
import { exactOrNumber } from '../numeric/exact-or-number.js';
import { sizesToCheck } from '../verify/decide.js';
import { breakLatex } from '../write/break.js';
import { exportFormula } from '../write/export.js';
import type { QuantityResult } from '../write/results.js';
import { toText } from '../write/text.js';
import { caseOf, type Options, type Session } from './session.js';
import { Soundness } from './soundness.js';
import { stepsOf } from './steps.js';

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
const MAX_TERMS_OF_NUMBER = 24;
const MAX_LEADING_ZEROS = 20;

/** Works out quantities, and writes them as results. */
export class Quantities {
  private readonly soundness: Soundness;

  constructor(
    private readonly session: Session,
    private readonly options: DeriveOptions,
  ) {
    this.soundness = new Soundness(session);
  }

  /**
   * One result for each value of the quantity's free indices. Where there is no formula for every size, a sheet's
   * own quantity is worked out for the first size of its sweep, which is then named in `case`.
   */
  results(quantity: Expr, model: Model, conditions: readonly Chain[] = []): QuantityResult[] {
    this.soundness.admit(model);
    try {
      return this.instances(quantity, model, conditions);
    } catch (error) {
      const stems = model.openSizes([quantity]);
      const [size] = stems;
      if (!size || !(error instanceof NeedsSizes)) throw error;
      const { sizes, swept } = sizesToCheck(model, stems);
      const [first] = sizes;
      if (!first || !swept || !quantity.span || this.session.sheet.quantities.includes(quantity)) {
        const remedy = `give ${size} a value, as in --given '${size} = 2'`;
        throw new OutOfReach(
          `no formula for every ${size} was found, since ${error.message}: ${remedy}`,
          quantity.span,
        );
      }
      const name = [caseOf(model) ?? [], [...first].map(([stem, value]) => `${stem} = ${value}`)]
        .flat()
        .join(', ');
      return this.results(quantity, model.withSizes(first, quantity.span), conditions).map((result) => ({
        ...result,
        case: name,
      }));
    }
  }

  private instances(quantity: Expr, model: Model, conditions: readonly Chain[]): QuantityResult[] {
    const { budget, seconds } = this.session;
    const resultsFor = (ends?: Ends): QuantityResult[] =>
      model
        .instances([quantity], conditions, ends)
        .map((scope) => budget.within(seconds, () => this.result(quantity, model, scope)));
    try {
      return resultsFor();
    } catch (error) {
      // A family may define its first member apart: then there is one formula for that, and one for the rest.
      if (error instanceof NeedsSizes) return resultsFor({ first: 1, last: 0 });
      throw error;
    }
  }

  private result(asked: Expr, model: Model, scope: Scope): QuantityResult {
    const { session, options } = this;
    const term = model.lower(asked, scope);
    this.soundness.require(term, model);
    session.noteAdopted(model);
    const quantity = withIndicesOf(asked, scope);
    const { value, reading } = exactOrNumber(model, term);
    if (reading?.sign === -1 && isSquare(quantity)) {
      throw new Inadmissible(
        `${toText(quantity)} would be ${reading.text}, so the transform is not that of a distribution`,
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

/** A variance, or a moment of even order. */
function isSquare(quantity: Expr): boolean {
  if (quantity.kind === 'statistic') return quantity.fn === 'Var';
  const exponent =
    quantity.kind === 'expectation' && quantity.body.kind === 'pow' ? quantity.body.exponent : undefined;
  return exponent?.kind === 'number' && exponent.value.toNumber() % 2 === 0;
}

function decimal(text: string): Expr {
  const [, minus, digits = '0', exponent] = /^(-?)([\d.]+)(?:e([+-]?\d+))?$/.exec(text) ?? [];
  const scale = Number(exponent ?? 0);
  const written = (shift: number): Expr => ({
    kind: 'number',
    value: Rational.parse(`${digits}e${shift}`) ?? Rational.ZERO,
    decimals: (digits.split('.')[1]?.length ?? 0) - shift || undefined,
  });
  const size: Expr =
    scale > 0 || scale < -MAX_LEADING_ZEROS
      ? (scale > 0 ? mul : div)(written(0), pow(number(10), Math.abs(scale)))
      : written(scale);
  return minus ? neg(size) : size;
}
