import type { Rational } from '../algebra/rational.js';
import { closureOf, freeKeys } from '../model/dependencies.js';
import { NeedsNumbers } from '../model/errors.js';
import type { Model } from '../model/model.js';
import type { Func, SymbolTerm, Term } from '../model/term.js';
import { Calculator } from './evaluate.js';
import { Missing } from './evaluation/missing.js';

/** A number of a model, exact where it is rational. */
export interface Reading {
  readonly exact?: Rational | undefined;
  readonly value: number;
  readonly error: number;
  /** 0 is certain only where the number is exact. */
  readonly sign: -1 | 0 | 1;
  readonly text: string;
}

/** The parameters and general distributions that have to be given before `terms` are numbers. */
export function unknownsOf(terms: readonly Term[]): { symbols: SymbolTerm[]; laws: Func[] } {
  const free = new Set(terms.flatMap((term) => [...freeKeys(term)]));
  const closure = closureOf(terms);
  return {
    symbols: closure.terms.flatMap((term) => (term.kind === 'symbol' && free.has(term.key) ? [term] : [])),
    laws: closure.functions.filter(({ definition }) => definition.kind === 'general'),
  };
}

const calculators = new WeakMap<Model, Calculator>();

export function calculatorOf(model: Model): Calculator {
  let calculator = calculators.get(model);
  if (!calculator) calculators.set(model, (calculator = new Calculator(model.budget)));
  return calculator;
}

export function exactReading(exact: Rational): Reading {
  return { exact, value: exact.toNumber(), error: 0, sign: exact.sign, text: exact.toString() };
}

/** The number that `term` is, or undefined if it depends on something that has no value. */
export function readingOf(model: Model, term: Term): Reading | undefined {
  const { exact } = model;
  try {
    const { atoms } = exact.domain;
    const value = exact.valueOf(term);
    const rational = atoms.field.asRational(value);
    if (rational) return exactReading(rational);
    if (atoms.within(value).some((id) => ['parameter', 'letter', 'moment'].includes(atoms.at(id).kind)))
      return undefined;
  } catch (error) {
    if (!(error instanceof NeedsNumbers)) throw error;
  }
  try {
    return isOpen(term) ? undefined : calculatorOf(model).estimate(term);
  } catch (error) {
    if (error instanceof Missing) return undefined;
    throw error;
  }
}

/** Whether `term` has a parameter without a value, or a distribution of which nothing is given. */
export function isOpen(term: Term): boolean {
  const { symbols, laws } = unknownsOf([term]);
  return (
    symbols.length > 0 ||
    laws.some(({ definition }) => definition.kind === 'general' && definition.givenOrders.length === 0)
  );
}
