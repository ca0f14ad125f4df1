import { problemsOf } from '../api/errors.js';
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

/** Whatever was thrown while `file` was worked on, as something to tell the user. Never a stack trace. */
export function explain(error: unknown, file: string | null = null): readonly Problem[] {
  try {
    return problemsOf(error).map((found) => ({ ...found, file: found.file ?? file }));
  } catch {
    const cause = error instanceof Error ? error.message : String(error);
    return [
      problem(`internal error (${cause}). This is a fault in Stieltjes: please report it`, file, 'undecided'),
    ];
  }
}
