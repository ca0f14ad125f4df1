/** The operation is undefined, as opposed to one that the tool cannot carry out. */
export class DivisionByZero extends Error {
  override readonly name = 'DivisionByZero';

  constructor() {
    super('division by zero');
  }
}

/** One of the documented limits was reached. The message names it. */
export class LimitError extends Error {
  override readonly name = 'LimitError';
}
