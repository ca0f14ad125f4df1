import { textOf } from '../expr/span.js';
import type { Formula } from '../read/statement.js';
import { isRewritten } from '../read/syntax/rewrite.js';
import type { Finding } from '../verify/check.js';
import { diagnose } from '../verify/diagnosis/diagnose.js';
import { findRepairs } from '../verify/repair/repairs.js';
import type { Mended } from '../verify/repair/wording.js';
import type { Hint, Repair } from '../write/results.js';
import { placeOf } from './errors.js';
import type { Session } from './session.js';

/** The search for repairs ends then, and what it has found is offered. */
const SECONDS_FOR_REPAIRS = 10;

/** The author's text as one formula that typesets by itself. */
function standalone(text: string): string {
  const bare = text.replace(/\s*\\(?:(?:label|tag\*?)\s*\{[^{}]*\}|(?:nonumber|notag)\b)/g, '').trim();
  const outside = bare.replace(/\\begin\{(\w+\*?)\}.*?\\end\{\1\}|\\substack\{[^{}]*\}|\\&/g, '');
  return /&|\\\\/.test(outside) ? `\\begin{aligned} ${bare} \\end{aligned}` : bare;
}

function repairOf(
  session: Session,
  { formula, text, description, changes }: Mended,
  printed: Formula,
): Repair {
  const isInFile = !changes.some(({ span }) => isRewritten(span.source));
  return {
    latex: printed.syntax === 'latex' ? standalone(text) : session.printChain(formula),
    corrected: session.printChain(formula),
    description,
    edits: isInFile
      ? changes.map(({ span, text: after }) => ({
          file: span.source.file,
          start: span.start,
          end: span.end,
          before: textOf(span),
          after,
        }))
      : [],
  };
}

/** Why a finding fails, and how to mend it. Only a claim is mended: to edit a definition would change the model. */
export function explain(session: Session, finding: Finding): { hints: Hint[]; repairs: Repair[] } {
  const { kind, formula, assertion, model, outcome: failure } = finding;
  if (failure.verdict !== 'fails' || kind === 'normalisation' || !(failure.link ?? failure.cause))
    return { hints: [], repairs: [] };
  const fault = { formula, assertion, model, failure };
  const syntax = formula.syntax === 'latex' ? 'latex' : 'text';
  const mended =
    kind === 'claim'
      ? session.budget.within(SECONDS_FOR_REPAIRS, () =>
          findRepairs(fault, (expr) => session.print(expr)[syntax]),
        )
      : [];
  return {
    hints: diagnose(fault, mended[0]?.terms).map((observation) => ({
      kind: observation.kind,
      message: observation.message,
      formula: observation.formula ? session.print(observation.formula) : null,
      place: observation.span ? placeOf(observation.span) : null,
    })),
    repairs: mended.map((each) => repairOf(session, each, formula)),
  };
}
