import type { Rational } from '../algebra/rational.js';
import { OutOfReach } from '../expr/errors.js';
import { closureOf, freeKeys } from '../model/dependencies.js';
import { NeedsNumbers } from '../model/errors.js';
import { withoutIntegrals } from '../model/integrals/closed-form.js';
import type { Model } from '../model/model.js';
import type { Func, SymbolTerm, Term } from '../model/term.js';
import { Calculator, type Demand } from './evaluate.js';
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

/** Enough to round to a few printed decimals, or to tell a sign. Doubles nearly always give it. */
const ROUGH: Demand = { ample: 18, enough: 18, goal: 24, digits: 6 };

const calculators = { full: new WeakMap<Model, Calculator>(), rough: new WeakMap<Model, Calculator>() };

type Care = keyof typeof calculators;

export function calculatorOf(model: Model, care: Care = 'full'): Calculator {
  let calculator = calculators[care].get(model);
  if (!calculator) {
    calculator = new Calculator(model.budget, care === 'rough' ? ROUGH : undefined);
    calculators[care].set(model, calculator);
  }
  return calculator;
}

export function exactReading(exact: Rational): Reading {
  return { exact, value: exact.toNumber(), error: 0, sign: exact.sign, text: exact.toString() };
}

/** The number that `term` is, or undefined if it depends on something that has no value. */
export function readingOf(model: Model, term: Term, care: Care = 'full'): Reading | undefined {
  const { exact } = model;
  let simplest = term;
  try {
    if (care === 'full' || !isMadeOfRoots(term)) {
      const { atoms } = exact.domain;
      const value = exact.valueOf(term);
      const rational = atoms.field.asRational(value);
      if (rational) return exactReading(rational);
      if (atoms.within(value).some((id) => ['parameter', 'letter', 'moment'].includes(atoms.at(id).kind)))
        return undefined;
      simplest = withoutIntegrals(exact.domain, term, value);
    }
  } catch (error) {
    if (!(error instanceof NeedsNumbers)) throw error;
  }
  try {
    return isOpen(term) ? undefined : calculatorOf(model, care).estimate(simplest);
  } catch (error) {
    if (error instanceof Missing) return undefined;
    throw error;
  }
}

/** An interval with no root, or several, is an error even where exact algebra would never need the number. */
export function requireRoots(model: Model, terms: readonly Term[]): void {
  for (const term of closureOf(terms).terms) {
    if (term.kind !== 'apply' || term.fn.definition.kind !== 'root' || isOpen(term)) continue;
    try {
      readingOf(model, term, 'rough');
    } catch (error) {
      if (!(error instanceof OutOfReach)) throw error;
    }
  }
}

/** Whether `term` has roots and no integrals, so that exact algebra would do little for its number. */
function isMadeOfRoots(term: Term): boolean {
  const { terms, functions } = closureOf([term]);
  return (
    functions.some(({ definition: { kind } }) => kind === 'root' || kind === 'disk' || kind === 'minimum') &&
    terms.every(({ kind }) => kind !== 'integral')
  );
}

/** Whether `term` has a parameter without a value, or a distribution of which nothing is given. */
export function isOpen(term: Term): boolean {
  const { symbols, laws } = unknownsOf([term]);
  return (
    symbols.length > 0 ||
    laws.some(({ definition }) => definition.kind === 'general' && definition.givenOrders.length === 0)
  );
}
