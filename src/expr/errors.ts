import type { Span } from './span.js';

/** A mistake in what the user wrote. The message names the cause and what to do about it. */
export class InputError extends Error {
  override readonly name: string = 'InputError';

  constructor(
    message: string,
    readonly span?: Span | undefined,
  ) {
    super(message);
  }
}

/** The input makes sense, but the tool cannot work it out. This is the reason of an `undecided`. */
export class OutOfReach extends Error {
  override readonly name: string = 'OutOfReach';

  constructor(
    message: string,
    readonly span?: Span | undefined,
  ) {
    super(message);
  }
}
