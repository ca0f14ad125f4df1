/** What a report says and in which order, whatever its format. */
import { latexWidth } from '../break.js';
import { numberToLatex } from '../figure/cells.js';
import type {
  ClaimResult,
  Figure,
  Problem,
  QuantityResult,
  Remark,
  Repair,
  SheetResult,
  Verdict,
} from '../results.js';
import { markChange } from './change.js';
import { type Inline, withQuotations, withStatements } from './quotations.js';
import { witnessText } from './witness.js';

export interface Side {
  readonly heading: string;
  readonly latex: string;
}

export type Block =
  | { readonly kind: 'text'; readonly lead: string | null; readonly parts: readonly Inline[] }
  | { readonly kind: 'formula'; readonly latex: string }
  | { readonly kind: 'change'; readonly before: Side; readonly after: Side; readonly repair: Repair | null };

export type Entry =
  | {
      readonly kind: 'claim';
      readonly claim: ClaimResult;
      readonly name: string;
      /** The cases, the method and the scope. */
      readonly details: readonly string[];
      readonly blocks: readonly Block[];
    }
  | {
      readonly kind: 'result';
      readonly result: QuantityResult;
      readonly equation: string;
      readonly details: readonly string[];
      readonly blocks: readonly Block[];
    }
  | { readonly kind: 'figure'; readonly figure: Figure }
  | { readonly kind: 'problem'; readonly problem: Problem }
  | { readonly kind: 'note'; readonly note: Remark };

export interface Section {
  readonly topic: Verdict | 'problems' | 'results' | 'figures' | 'notes';
  readonly heading: string;
  /** What the reader must know of all its entries. */
  readonly remark?: string;
  readonly entries: readonly Entry[];
}

const ON_COPIES = 'Where a formula was retyped or scanned, its slip may be the copy’s and not the author’s.';

function text(lead: string | null, ...parts: Inline[]): Block {
  return { kind: 'text', lead, parts };
}

/** A formula of at most this many ems goes on the line of the text that leads to it. */
const WIDEST_IN_TEXT = 18;

function introducing(latex: string, lead: string, ...parts: Inline[]): Block[] {
  if (latexWidth(latex) > WIDEST_IN_TEXT) return [text(lead, ...parts), { kind: 'formula', latex }];
  return [text(lead, ...parts, { math: `\\displaystyle ${latex}` })];
}

function sentence(message: string): string {
  return /[.?!]$/.test(message) ? message : `${message}.`;
}

function change(printed: string, heading: string, corrected: string, repair: Repair | null): Block {
  const [before, after] = markChange(printed, corrected);
  return {
    kind: 'change',
    before: { heading: 'As printed', latex: before },
    after: { heading, latex: after },
    repair,
  };
}

function claimBlocks({
  printed,
  corrected,
  verdict,
  reason,
  repairs,
  witness,
  hints,
  derived,
}: ClaimResult): Block[] {
  const blocks: Block[] = [];
  if (corrected !== null)
    blocks.push(
      change(printed, verdict === 'erratum' ? 'Corrected' : 'Recorded correction', corrected, null),
    );
  for (const [rank, repair] of repairs.entries()) {
    const heading = repairs.length > 1 ? `Repair ${rank + 1}` : 'Repair';
    blocks.push(change(printed, heading, repair.corrected, repair));
  }
  if (blocks.length === 0 && printed !== '') blocks.push({ kind: 'formula', latex: printed });
  if (reason !== null) blocks.push(text('Reason', ...withStatements(sentence(reason))));
  if (witness) blocks.push(text('Witness', ...witnessText(witness)));
  for (const { message, formula } of hints) {
    if (formula) blocks.push(...introducing(formula.latex, 'Hint', ...withQuotations(message), ' '));
    else blocks.push(text('Hint', ...withQuotations(message), '.'));
  }
  if (derived) blocks.push(...introducing(`${derived.quantity.latex} = ${derived.latex}`, 'The model gives'));
  return blocks;
}

function casesText(cases: readonly (string | null)[], all: readonly string[] = []): string[] {
  const named = cases.filter((name) => name !== null);
  if (named.length === 0) return [];
  const others = all.filter((name) => !named.includes(name));
  const isMost = all.length > 2 && 2 * others.length < named.length;
  const list = isMost
    ? `every case${others.length > 0 ? ` but ${others.join(', ')}` : ''}`
    : `${named.length > 1 ? 'cases' : 'case'} ${named.join(', ')}`;
  return [named.length < cases.length ? `in general and in ${list}` : list];
}

function grouped<T>(items: readonly T[], keyOf: (item: T) => unknown): [T, ...T[]][] {
  const groups = new Map<string, [T, ...T[]]>();
  for (const item of items) {
    const key = JSON.stringify(keyOf(item));
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

function methodText({ method, verdict, tolerance, scope }: ClaimResult): string[] {
  return [
    ...(method === 'exact' && verdict !== 'fails' ? ['exact'] : []),
    ...(method === 'numeric' ? [tolerance ? `numeric to ${roundedUp(tolerance)}` : 'numeric'] : []),
    ...(scope === null ? [] : [scope]),
  ];
}

/** One entry for the cases in which a claim fares alike. One witness is enough for an erratum. */
function claimEntries(claims: readonly ClaimResult[], cases: readonly string[]): Entry[] {
  const outcomeOf = (claim: ClaimResult) => ({
    ...claim,
    case: null,
    method: null,
    tolerance: null,
    scope: null,
    ...(claim.verdict === 'erratum' ? { witness: null, derived: null, hints: null } : {}),
  });
  return grouped(claims, outcomeOf).map((group) => {
    const [claim] = group;
    const methods = grouped(group, methodText).map((part) =>
      [
        ...casesText(
          part.map((each) => each.case),
          cases,
        ),
        methodText(part[0]).join(', '),
      ]
        .filter(Boolean)
        .join(': '),
    );
    const isShared = grouped(group, ({ witness, derived, hints }) => [witness, derived, hints]).length === 1;
    const shown = isShared || claim.case === null ? [] : [`shown for case ${claim.case}`];
    return {
      kind: 'claim',
      claim,
      name: claim.label === null ? `Line ${claim.line}` : `(${claim.label})`,
      details: [...methods.filter(Boolean), ...shown],
      blocks: claimBlocks(claim),
    };
  });
}

const DECIMAL_DIGITS = 8;

function equationOf({ quantityLatex, latex, exact, value, error }: QuantityResult): string {
  if (exact === null && error !== null && /^-?[\d.]+(\s*\\(times|cdot).*)?$/.test(latex))
    return `${quantityLatex} \\approx ${latex}`;
  const equation = `${quantityLatex} = ${latex}`;
  if (value === null || !Number.isFinite(value) || /^-?[\d.]+$/.test(latex)) return equation;
  const sure = error ? Math.floor(Math.log10(Math.abs(value) / error)) : DECIMAL_DIGITS;
  if (!(sure >= 1)) return equation;
  const decimal = Number(value.toPrecision(Math.min(DECIMAL_DIGITS, sure)));
  return `${equation} \\approx ${numberToLatex(String(decimal))}`;
}

function resultEntry(result: QuantityResult): Entry {
  return {
    kind: 'result',
    result,
    equation: equationOf(result),
    details: [
      ...casesText([result.case]),
      ...(result.exact === null && result.error ? [`error at most ${roundedUp(result.error)}`] : []),
    ],
    blocks: (result.steps ?? []).flatMap(({ description, latex }): Block[] => [
      text(null, description),
      { kind: 'formula', latex },
    ]),
  };
}

/** A bound to one digit, which is still a bound. */
function roundedUp(bound: number): string {
  const nearest = Number(bound.toExponential(0));
  return (nearest >= bound ? nearest : nearest + 10 ** Math.floor(Math.log10(bound))).toExponential(0);
}

/** What needs the reader's attention comes first. No section is empty. */
export function sectionsOf({ claims, cases, problems, results, figures, notes }: SheetResult): Section[] {
  const judged = (topic: Verdict, heading: string): Section => ({
    topic,
    heading,
    entries: claimEntries(
      claims.filter(({ verdict }) => verdict === topic),
      cases,
    ),
  });
  const sections: Section[] = [
    {
      topic: 'problems',
      heading: 'Problems',
      entries: problems.map((problem) => ({ kind: 'problem', problem })),
    },
    judged('fails', 'Claims that fail'),
    judged('undecided', 'Undecided claims'),
    { ...judged('erratum', 'Errata'), remark: ON_COPIES },
    { topic: 'results', heading: 'Derived results', entries: results.map(resultEntry) },
    {
      topic: 'figures',
      heading: 'Tables and plots',
      entries: figures.map((figure) => ({ kind: 'figure', figure })),
    },
    judged('holds', 'Claims that hold'),
    { topic: 'notes', heading: 'Notes', entries: notes.map((note) => ({ kind: 'note', note })) },
  ];
  return sections.filter(({ entries }) => entries.length > 0);
}

export function titleOf({ title, file }: SheetResult): string {
  return title ?? file;
}

/** `file:line`, or as much of that as is known. */
export function placeText({ file, line }: Pick<Problem, 'file' | 'line'>): string {
  return [file, line].filter((part) => part !== null).join(':');
}
