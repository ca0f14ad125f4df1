import { InputError } from '../../expr/errors.js';
import { positionOf } from '../../expr/span.js';

/** More than this many mistakes are mostly the effects of the first. */
const MAX_REPORTED = 25;

/** The mistakes found so far, so that one run can report several. */
export class Problems {
  readonly errors: InputError[] = [];

  attempt<T>(task: () => T): T | undefined {
    try {
      return task();
    } catch (error) {
      return this.record(error);
    }
  }

  record(error: unknown): undefined {
    if (!(error instanceof InputError)) throw error;
    this.errors.push(error);
    return undefined;
  }

  /** Throws the one mistake, or an `AggregateError` of them in the order of the text. */
  throwAny(): void {
    const place = ({ span }: InputError) =>
      span ? { file: span.source.file, ...positionOf(span) } : { file: '', line: 0, column: 0 };
    const distinct = new Map(
      this.errors.map((error) => [JSON.stringify([place(error), error.message]), error]),
    );
    const files = [...new Set(this.errors.map((error) => place(error).file))];
    const errors = [...distinct.values()].sort((a, b) => {
      const [p, q] = [place(a), place(b)];
      return files.indexOf(p.file) - files.indexOf(q.file) || p.line - q.line || p.column - q.column;
    });
    if (errors.length > 1) throw new AggregateError(errors.slice(0, MAX_REPORTED), errors[0]?.message);
    if (errors[0]) throw errors[0];
  }
}
