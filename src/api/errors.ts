import { LimitError } from '../algebra/errors.js';
import { InputError, OutOfReach } from '../expr/errors.js';
import { positionOf, type Span } from '../expr/span.js';
import { InputLimit } from '../read/limits.js';
import type { Place, Problem } from '../write/results.js';

const MAX_EXCERPT = 2_000;

/** Bad input, or input beyond a limit. `problems` has each cause with its place. */
export class SheetError extends Error {
  override readonly name = 'SheetError';

  constructor(readonly problems: readonly Problem[]) {
    super(
      problems
        .map(({ file, line, column, message }) => (file ? `${file}:${line}:${column}: ${message}` : message))
        .join('\n'),
    );
  }
}

export function placeOf(span: Span): Place {
  const { line, column } = positionOf(span);
  const { file, text } = span.source;
  const start = span.start - column + 1;
  const excerpt = text.slice(start, span.start + MAX_EXCERPT).split('\n', 1)[0] ?? '';
  return {
    file,
    line,
    column,
    excerpt,
    length: Math.max(1, Math.min(span.end - span.start, excerpt.length - column + 1)),
  };
}

/** What went wrong, as data. Anything but a fault of the input or a limit of the tool is thrown again. */
export function problemsOf(error: unknown, fallback?: Span): Problem[] {
  if (error instanceof SheetError) return [...error.problems];
  if (error instanceof AggregateError) return error.errors.flatMap((each) => problemsOf(each, fallback));
  const problem = (kind: Problem['kind'], message: string, span: Span | undefined): Problem[] => [
    {
      message,
      ...(span ? placeOf(span) : { file: null, line: null, column: null, excerpt: null, length: null }),
      kind,
    },
  ];
  if (error instanceof InputError)
    return problem(error instanceof InputLimit ? 'limit' : 'input', error.message, error.span ?? fallback);
  if (error instanceof OutOfReach) return problem('undecided', error.message, error.span ?? fallback);
  if (error instanceof LimitError) return problem('limit', error.message, fallback);
  if (error instanceof RangeError && /call stack|BigInt/i.test(error.message)) {
    return problem(
      'limit',
      /BigInt/.test(error.message)
        ? 'a number is too large to hold'
        : 'the definitions are nested too deeply',
      fallback,
    );
  }
  throw error;
}

/** Runs `task`, and turns its faults into a `SheetError`. */
export async function reporting<T>(task: () => Promise<T>): Promise<T> {
  try {
    return await task();
  } catch (error) {
    throw new SheetError(problemsOf(error));
  }
}
