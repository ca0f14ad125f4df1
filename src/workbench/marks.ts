/** Errors and verdicts, shown in the editor at their places. */
import { type Diagnostic, setDiagnostics } from '@codemirror/lint';
import {
  type EditorState,
  RangeSet,
  StateEffect,
  StateField,
  type Text,
  type TransactionSpec,
} from '@codemirror/state';
import { gutter, GutterMarker } from '@codemirror/view';
import type { ClaimResult, Edit, Problem, SheetResult, Verdict } from '../write/results.js';
import { element } from './dom.js';

const BEST_FIRST: readonly Verdict[] = ['holds', 'erratum', 'undecided', 'fails'];
const SIGNS: Readonly<Record<Verdict, string>> = { holds: '✓', fails: '✗', erratum: 'e', undecided: '?' };

class VerdictMarker extends GutterMarker {
  constructor(readonly verdict: Verdict) {
    super();
  }

  override eq(other: VerdictMarker): boolean {
    return other.verdict === this.verdict;
  }

  override toDOM(): Node {
    return element('span', { className: this.verdict, title: this.verdict }, SIGNS[this.verdict]);
  }
}

const setVerdicts = StateEffect.define<RangeSet<GutterMarker>>();

/** An edit anywhere may change any verdict, so each edit takes them all away. */
export const verdictGutter = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty,
  update: (markers, { effects, docChanged }) =>
    effects.find((effect) => effect.is(setVerdicts))?.value ?? (docChanged ? RangeSet.empty : markers),
  provide: (field) => gutter({ class: 'verdicts', markers: (view) => view.state.field(field) }),
});

export type Position = Pick<Problem, 'line' | 'column'> & { readonly length?: number | null };

/** The characters at a place. There is at least one, where the line has any. */
export function rangeOf(text: Text, { line, column, length }: Position): { from: number; to: number } {
  const { from: start, to: end } = text.line(Math.min(Math.max(line ?? 1, 1), text.lines));
  const from = Math.max(start, Math.min(start + (column ?? 1) - 1, end - 1));
  return { from, to: Math.min(end, from + Math.max(length ?? 1, 1)) };
}

function claimDiagnostics(
  claim: ClaimResult,
  text: Text,
  apply: (edits: readonly Edit[]) => void,
): Diagnostic[] {
  if (claim.verdict !== 'fails' && claim.verdict !== 'undecided') return [];
  const heading = `${claim.verdict === 'fails' ? 'Fails' : 'Undecided'}${claim.case === null ? '' : ` in case ${claim.case}`}`;
  const actions = claim.repairs
    .filter(({ edits }) => edits.length > 0)
    .map(({ description, edits }) => ({ name: `Repair ${description}`, apply: () => apply(edits) }));
  const message = claim.reason === null ? heading : `${heading}: ${claim.reason}`;
  return [
    { ...rangeOf(text, claim), severity: claim.verdict === 'fails' ? 'error' : 'warning', message, actions },
  ];
}

/** The change to an editor that shows what a result says of its file. */
export function marksOf(
  state: EditorState,
  { claims, problems }: Pick<SheetResult, 'claims' | 'problems'>,
  apply: (edits: readonly Edit[]) => void,
): TransactionSpec[] {
  // A claim that fails in many cases is explained once, by the first.
  const firstOfPlace = new Map(
    claims.toReversed().map((claim) => [[claim.line, claim.column, claim.verdict].join(), claim]),
  );
  const diagnostics = [
    ...problems.map((problem): Diagnostic => ({
      ...rangeOf(state.doc, problem),
      severity: problem.kind === 'input' ? 'error' : 'warning',
      message: problem.message,
    })),
    ...[...firstOfPlace.values()].flatMap((claim) => claimDiagnostics(claim, state.doc, apply)),
  ];
  // A line shows the worst of its verdicts.
  const worst = new Map(
    BEST_FIRST.flatMap((verdict) =>
      claims.filter((claim) => claim.verdict === verdict).map(({ line }) => [line, verdict] as const),
    ),
  );
  const markers = Array.from(worst, ([line, verdict]) =>
    new VerdictMarker(verdict).range(rangeOf(state.doc, { line, column: 1 }).from),
  );
  return [setDiagnostics(state, diagnostics), { effects: setVerdicts.of(RangeSet.of(markers, true)) }];
}
