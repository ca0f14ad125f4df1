import { LimitError } from '../algebra/errors.js';
import { OutOfReach, InputError } from '../expr/errors.js';
import { sameExpr } from '../expr/same.js';
import type { Expr } from '../expr/tree.js';
import { withIndicesOf } from '../model/lower/scope.js';
import type { Finding } from '../verify/check.js';
import type { Fails } from '../verify/outcome.js';
import type { ClaimResult } from '../write/results.js';
import { placeOf } from './errors.js';
import { caseOf, type Session } from './session.js';

const SEVERITY = { holds: 0, erratum: 1, undecided: 2, fails: 3 };

/** What `task` gives, unless it cannot be had: a verdict stands without its explanation. */
function optionally<T>(session: Session, task: () => T): T | undefined {
  try {
    return session.budget.within(session.seconds, task);
  } catch (error) {
    if (error instanceof LimitError || error instanceof OutOfReach || error instanceof InputError)
      return undefined;
    throw error;
  }
}

/** What the model gives for the quantity that a failing claim is about. */
function derivedOf(session: Session, { assertion }: Finding, failure: Fails): ClaimResult['derived'] {
  const isQuantity = ({ kind }: Expr): boolean =>
    ['expectation', 'statistic', 'symbol', 'call', 'probability', 'at'].includes(kind);
  const quantity = assertion.members.find(isQuantity) ?? assertion.members[failure.link?.left ?? 0];
  const instance = failure.general ?? failure.instance;
  if (!quantity || !instance) return null;
  const { model, scope } = instance;
  const formula = optionally(session, () => {
    const term = model.lower(quantity, scope);
    return model.writer.write(model.exact.valueOf(term), term, scope);
  });
  return formula && !sameExpr(formula, quantity)
    ? { ...session.print(formula), quantity: session.print(withIndicesOf(quantity, scope)) }
    : null;
}

export async function claimResult(session: Session, finding: Finding): Promise<ClaimResult> {
  const { statement, model, outcome, assertion, kind } = finding;
  const stands = outcome.verdict === 'holds' || outcome.verdict === 'erratum' ? outcome : undefined;
  const witness = outcome.verdict === 'fails' || outcome.verdict === 'erratum' ? outcome.witness : undefined;
  const failure = outcome.verdict === 'fails' ? outcome : undefined;
  const [piece] = statement.formula.pieces;

  const link =
    failure?.link && kind !== 'normalisation' && assertion.members.length > 2
      ? `between members ${failure.link.left + 1} and ${failure.link.right + 1} of the chain, `
      : '';
  const explain = failure && (await import('./explain.js')).explain;
  const { hints = [], repairs = [] } =
    (explain && optionally(session, () => explain(session, finding))) ?? {};
  const isRounded = /\./.test(`${witness?.left}${witness?.right}`);
  return {
    label: statement.label ?? null,
    case: caseOf(model),
    ...placeOf(piece ?? statement.span),
    verdict: outcome.verdict,
    method: stands
      ? stands.tolerance === undefined
        ? 'exact'
        : 'numeric'
      : witness
        ? isRounded
          ? 'numeric'
          : 'exact'
        : null,
    tolerance: stands?.tolerance ?? null,
    scope: stands?.scope ?? null,
    reason: outcome.verdict === 'holds' ? null : link + outcome.reason,
    witness: witness ? { ...witness, values: Object.fromEntries(witness.values) } : null,
    derived: failure ? derivedOf(session, finding, failure) : null,
    printed: session.printChain(statement.formula),
    corrected: statement.correction ? session.printChain(statement.correction) : null,
    hints,
    repairs,
  };
}

/** A display that holds several formulas is one claim, and has the gravest of their verdicts. */
export function mergeParts(entries: readonly { finding: Finding; result: ClaimResult }[]): ClaimResult[] {
  const merged: { finding: Finding; result: ClaimResult }[] = [];
  const places = new Map<unknown, Map<string | null, number>>();
  for (const entry of entries) {
    const { span } = entry.finding.statement;
    const byCase = places.get(span) ?? new Map<string | null, number>();
    const at = byCase.get(entry.result.case) ?? merged.length;
    places.set(span, byCase.set(entry.result.case, at));
    const earlier = merged[at];
    if (!earlier || SEVERITY[entry.result.verdict] > SEVERITY[earlier.result.verdict]) merged[at] = entry;
    else if (entry.result.method === 'numeric' && earlier.result.verdict === 'holds') merged[at] = entry;
  }
  return merged.map(({ result }) => result);
}
