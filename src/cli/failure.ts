import { LimitError } from '../algebra/errors.js';
import { InputError, OutOfReach } from '../expr/errors.js';
import { positionOf } from '../expr/span.js';
import { InputLimit } from '../read/limits.js';
import type { ClaimResult, Problem } from '../write/results.js';

export const Status = { success: 0, fails: 1, badInput: 2, undecided: 3 } as const;
export type Status = (typeof Status)[keyof typeof Status];

/** Bad input comes before a claim that fails, and that before what is undecided. */
export function statusOf(problems: readonly Problem[], claims: readonly ClaimResult[] = []): Status {
  if (problems.some(({ kind }) => kind === 'input')) return Status.badInput;
  if (claims.some(({ verdict }) => verdict === 'fails')) return Status.fails;
  const open = problems.length > 0 || claims.some(({ verdict }) => verdict === 'undecided');
  return open ? Status.undecided : Status.success;
}

export function problem(
  message: string,
  file: string | null = null,
  kind: Problem['kind'] = 'input',
): Problem {
  return { message, file, line: null, column: null, excerpt: null, length: null, kind };
}

/** Whatever was thrown while `file` was worked on, as something to tell the user. */
export function problemsOf(error: unknown, file: string | null = null): readonly Problem[] {
  if (error instanceof Error && 'problems' in error && Array.isArray(error.problems)) return error.problems;
  if (error instanceof AggregateError) return error.errors.flatMap((inner) => problemsOf(inner, file));
  if (error instanceof LimitError) return [problem(error.message, file, 'limit')];
  if (error instanceof InputError || error instanceof OutOfReach) {
    const { message, span } = error;
    const kind = error instanceof InputLimit ? 'limit' : error instanceof InputError ? 'input' : 'undecided';
    const bare = problem(message, span?.source.file ?? file, kind);
    if (!span?.source.text) return [bare];
    const { line, column } = positionOf(span);
    const [excerpt = ''] = span.source.text.slice(span.start - column + 1).split('\n', 1);
    return [{ ...bare, line, column, excerpt, length: span.end - span.start }];
  }
  const cause = error instanceof Error ? error.message : String(error);
  return [
    problem(`internal error (${cause}). This is a fault in Stieltjes: please report it`, file, 'undecided'),
  ];
}
