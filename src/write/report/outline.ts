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
  Witness,
} from '../results.js';
import { markChange } from './change.js';
import { type Inline, withQuotations } from './quotations.js';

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

export const VERDICTS: readonly Verdict[] = ['fails', 'undecided', 'erratum', 'holds'];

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

/** A fraction that is too long to be compared at a glance, as a decimal. */
function approximation(fraction: string): Inline[] {
  const [, numerator, denominator] = /^(?=.{8})(-?\d+)\/(\d+)$/.exec(fraction) ?? [];
  const value = Number(numerator) / Number(denominator);
  return value && Number.isFinite(value) ? [` (about ${Number(value.toPrecision(6))})`] : [];
}

function witnessBlock({ values, left, right }: Witness): Block {
  const settings = Object.entries(values).flatMap(([name, value]): Inline[] => [
    { code: `${name} ${/^[a-z]+\(/.test(value) && value.includes('=') ? '~' : '='} ${value}` },
    ', ',
  ]);
  const start = settings.length > 0 ? ['with ', ...settings, 'the'] : ['the'];
  return text(
    'Witness',
    ...start,
    ' left side is ',
    { code: left },
    ...approximation(left),
    ' and the right side is ',
    { code: right },
    ...approximation(right),
    '.',
  );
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
  if (reason !== null) blocks.push(text('Reason', sentence(reason)));
  if (witness) blocks.push(witnessBlock(witness));
  for (const { message, formula } of hints) {
    if (formula)
      blocks.push(text('Hint', ...withQuotations(message), ':'), {
        kind: 'formula',
        latex: formula.latex,
      });
    else blocks.push(text('Hint', ...withQuotations(message), '.'));
  }
  if (derived) blocks.push(...introducing(`${derived.quantity.latex} = ${derived.latex}`, 'The model gives'));
  return blocks;
}

function casesText(cases: readonly (string | null)[]): string[] {
  const named = cases.filter((name) => name !== null);
  if (named.length === 0) return [];
  const list = `${named.length > 1 ? 'cases' : 'case'} ${named.join(', ')}`;
  return [named.length < cases.length ? `in general and in ${list}` : list];
}

/** One entry for the cases in which a claim fares exactly alike. */
function claimEntries(claims: readonly ClaimResult[]): Entry[] {
  const alike = new Map<string, { claim: ClaimResult; cases: (string | null)[] }>();
  for (const claim of claims) {
    const key = JSON.stringify({ ...claim, case: null });
    const group = alike.get(key) ?? { claim, cases: [] };
    group.cases.push(claim.case);
    alike.set(key, group);
  }
  return Array.from(alike.values(), ({ claim, cases }) => ({
    kind: 'claim',
    claim,
    name: claim.label === null ? `Line ${claim.line}` : `(${claim.label})`,
    details: [
      ...casesText(cases),
      ...(claim.method === 'exact' && claim.verdict !== 'fails' ? ['exact'] : []),
      ...(claim.method === 'numeric'
        ? [`numeric${claim.tolerance === null ? '' : `, to ${claim.tolerance}`}`]
        : []),
      ...(claim.scope === null ? [] : [claim.scope]),
    ],
    blocks: claimBlocks(claim),
  }));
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
export function sectionsOf({ claims, problems, results, figures, notes }: SheetResult): Section[] {
  const judged = (topic: Verdict, heading: string): Section => ({
    topic,
    heading,
    entries: claimEntries(claims.filter(({ verdict }) => verdict === topic)),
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

export interface Tally {
  readonly topic: Section['topic'];
  readonly text: string;
}

/** How many there are of each thing, where there are any. A claim counts once in each case. */
export function tallyOf({ claims, problems, results, figures }: SheetResult): Tally[] {
  const judged = (topic: Verdict) => claims.filter(({ verdict }) => verdict === topic).length;
  const counts: [Section['topic'], number, string, string][] = [
    ['problems', problems.length, 'problem', 'problems'],
    ['fails', judged('fails'), 'claim fails', 'claims fail'],
    ['undecided', judged('undecided'), 'claim is undecided', 'claims are undecided'],
    ['erratum', judged('erratum'), 'erratum confirmed', 'errata confirmed'],
    ['holds', judged('holds'), 'claim holds', 'claims hold'],
    ['results', results.length, 'result derived', 'results derived'],
    ['figures', figures.length, 'table or plot', 'tables and plots'],
  ];
  return counts
    .filter(([, count]) => count > 0)
    .map(([topic, count, one, many]) => ({ topic, text: `${count} ${count === 1 ? one : many}` }));
}

export function summaryOf(sheet: SheetResult): string {
  return `${
    tallyOf(sheet)
      .map((tally) => tally.text)
      .join(', ') || 'Nothing is claimed or derived'
  }.`;
}

export function titleOf({ title, file }: SheetResult): string {
  return title ?? file;
}

/** `file:line`, or as much of that as is known. */
export function placeText({ file, line }: Pick<Problem, 'file' | 'line'>): string {
  return [file, line].filter((part) => part !== null).join(':');
}
