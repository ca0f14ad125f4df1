import type { ClaimResult, Remark } from '../write/results.js';
import { claimResult, mergeParts } from './claims.js';
import { reporting } from './errors.js';
import { Session, type Options, type Progress } from './session.js';

export interface CheckResult {
  /** One for each claim and case, in the order of the sheet. */
  readonly claims: readonly ClaimResult[];
  readonly notes: readonly Remark[];
  /** Every file that was read. */
  readonly files: readonly string[];
}

export async function checkClaims(
  session: Session,
  onProgress?: (progress: Progress, soFar: () => ClaimResult[]) => void,
): Promise<ClaimResult[]> {
  const tasks = session.checker.tasks();
  const entries: Parameters<typeof mergeParts>[0][number][] = [];
  for (const [done, { label, run }] of tasks.entries()) {
    onProgress?.({ done, total: tasks.length, label }, () => mergeParts(entries));
    for (const finding of run()) {
      for (const { span } of finding.skipped ?? [])
        session.note(
          'this member is not checked: it is an infinite sum over names that the model does not have',
          span,
        );
      if (finding.outcome.verdict === 'holds' && finding.assertion.links.length === 0) continue;
      entries.push({ finding, result: await claimResult(session, finding) });
      session.noteAdopted(finding.model);
    }
  }
  return mergeParts(entries);
}

/** Gives a verdict on every claim of a sheet, in every case. Throws `SheetError` for bad input. */
export function check(sheet: string | Uint8Array, options: Options = {}): Promise<CheckResult> {
  return reporting(async () => {
    const session = await Session.open(sheet, options);
    const claims = await checkClaims(session, options.onProgress);
    return { claims, notes: session.notes, files: session.sheet.files };
  });
}
