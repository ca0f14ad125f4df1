import type { Fraction } from '../algebra/fraction.js';
import { NeedsNumbers } from '../model/errors.js';
import type { Model } from '../model/model.js';
import type { Term } from '../model/term.js';
import { calculatorOf, exactReading, isOpen, readingOf, requireRoots, type Reading } from './closed.js';
import { Missing } from './evaluation/missing.js';

/** The exact value, the number, or both. */
export function exactOrNumber(model: Model, term: Term): { value?: Fraction; reading?: Reading | undefined } {
  requireRoots(model, [term]);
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
  return {
    value,
    reading: rational ? exactReading(rational) : isOpen(term) ? undefined : readingOf(model, term),
  };
}
