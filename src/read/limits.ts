import { InputError } from '../expr/errors.js';
import type { Span } from '../expr/span.js';

export const MAX_NESTING = 200;
export const MAX_EXPANSIONS = 100_000;

/** The input is beyond one of the documented limits, at a known place. */
export class InputLimit extends InputError {
  override readonly name = 'InputLimit';
}

export function tooDeep(span: Span): InputLimit {
  return new InputLimit(
    `this formula is nested deeper than the limit of ${MAX_NESTING}: define its inner parts with "given"`,
    span,
  );
}
