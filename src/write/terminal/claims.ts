import { Rational } from '../../algebra/rational.js';
import type { Source } from '../../expr/span.js';
import { outline } from '../../read/document/joins.js';
import { oneLine } from '../escape/markup.js';
import type { ClaimResult, Hint, Verdict, Witness } from '../results.js';
import { excerptOf, heading } from './excerpt.js';
import { repairLines } from './repair.js';
import { type Colour, bound, count, fill, paint, type Style, toLines } from './style.js';

const COLOURS: Readonly<Record<Verdict, Colour>> = {
  holds: 'green',
  fails: 'red',
  erratum: 'magenta',
  undecided: 'yellow',
};

/** Beyond this many, the claims of a sheet that hold are listed by label and not line by line. */
const FEW = 12;

/** One claim, and the cases in which it fares alike. */
interface Group {
  readonly claim: ClaimResult;
  readonly cases: (string | null)[];
}

function groupsOf(claims: readonly ClaimResult[]): Group[] {
  const groups = new Map<string, Group>();
  for (const claim of claims) {
    const { file, line, column, label, verdict, method, tolerance, scope, printed } = claim;
    const detail = verdict === 'fails' || verdict === 'undecided' ? [claim.reason, claim.derived] : [];
    const key = JSON.stringify([
      file,
      line,
      column,
      label,
      printed,
      verdict,
      method,
      tolerance,
      scope,
      detail,
    ]);
    const group = groups.get(key) ?? { claim, cases: [] };
    group.cases.push(claim.case);
    groups.set(key, group);
  }
  return [...groups.values()];
}

function casesText({ cases }: Group): string {
  const named = [...new Set(cases)].filter((name) => name !== null);
  if (named.length === 0) return '';
  const list = `${named.length > 1 ? 'cases' : 'case'} ${named.join(', ')}`;
  return cases.includes(null) ? `in general and in ${list}` : `in ${list}`;
}

/** What a verdict covers, and how it was reached where that is not by proof. */
function extentOf(group: Group): string {
  const { method, tolerance, scope, verdict } = group.claim;
  const numeric = method === 'numeric' && verdict !== 'fails';
  const how = numeric ? `numeric${tolerance === null ? '' : `, to ${bound(tolerance)}`}` : '';
  return [casesText(group), how, scope].filter(Boolean).join('; ');
}

function nameOf({ label, printed }: ClaimResult): string {
  if (label !== null) return `(${label})`;
  const left = printed.slice(0, outline(printed).relations[0]?.at).trim();
  return left.length > 60 ? 'this claim' : left;
}

/** Nobody compares two long fractions by eye. The JSON has them whole. */
function shorten(value: string): string {
  const number = value.length > 13 && value.includes('/') ? Rational.parse(value)?.toNumber() : undefined;
  return number && Number.isFinite(number) ? `about ${Number(number.toPrecision(10))}` : value;
}

function witnessLines(style: Style, { values, left, right }: Witness): string[] {
  const settings = Object.entries(values).map(
    ([name, value]) => `${name} ${/^[a-z]+\(.*=/.test(value) ? '~' : '='} ${value}`,
  );
  const [one, other] = shorten(left) === shorten(right) ? [left, right] : [left, right].map(shorten);
  const sides = oneLine(`the left side is ${one} and the right side is ${other}`);
  if (settings.length === 0) return [`  witness: ${sides}`];
  return [...fill(style, '  witness:', settings, '    '), `    where ${sides}`];
}

function hintLines(style: Style, { message, formula, place }: Hint, claim: ClaimResult): string[] {
  const text = formula ? `${message.replace(/[.:]$/, '')}: ${formula.text}` : message;
  const elsewhere = place && place.file !== claim.file ? ` (${place.file})` : '';
  return [
    `  ${paint(style, 'cyan', 'hint:')} ${oneLine(text + elsewhere)}`,
    ...excerptOf(style, 'cyan', place),
  ];
}

function detailLines(style: Style, claim: ClaimResult, sources: readonly Source[]): string[] {
  const { witness, derived, hints, repairs, corrected } = claim;
  return [
    ...excerptOf(style, COLOURS[claim.verdict], claim),
    ...(witness ? witnessLines(style, witness) : []),
    ...(derived ? [`  derived: ${oneLine(`${derived.quantity.text} = ${derived.text}`)}`] : []),
    ...(derived ? [`  in LaTeX: ${oneLine(`${derived.quantity.latex} = ${derived.latex}`)}`] : []),
    ...(corrected === null ? [] : [`  recorded correction: ${oneLine(corrected)}`]),
    ...hints.flatMap((hint) => hintLines(style, hint, claim)),
    ...repairs.flatMap((repair, rank) =>
      repairLines(style, repairs.length > 1 ? `repair ${rank + 1}` : 'repair', repair, sources),
    ),
    '',
  ];
}

function entryLines(style: Style, group: Group, verbose: boolean, sources: readonly Source[]): string[] {
  const { claim } = group;
  const { verdict, reason } = claim;
  const extent = extentOf(group);
  const title = [nameOf(claim), extent && `[${extent}]`].filter(Boolean).join(' ');
  const text = [title, verdict === 'holds' && !verbose ? null : reason].filter(Boolean).join(': ');
  const head = `${heading(style, COLOURS[verdict], verdict, claim)} ${oneLine(text)}`.trimEnd();
  const brief = verdict === 'holds' || (verdict === 'erratum' && !verbose);
  return brief ? [head] : [head, ...detailLines(style, claim, sources)];
}

/** The claims that hold, in one list for each scope. Cases are named only for a claim that does not hold in all. */
function holdingLines(style: Style, file: string, groups: readonly Group[]): string[] {
  const keyOf = ({ claim }: Group) => [claim.file, claim.line, claim.column, claim.label].join();
  const holding = groups.filter(({ claim }) => claim.verdict === 'holds');
  const mixed = new Set(groups.filter(({ claim }) => claim.verdict !== 'holds').map(keyOf));
  const scoped = new Set(holding.filter(({ claim }) => claim.scope !== null).map(keyOf));
  const lists = new Map<string, { names: Set<string>; widest: ClaimResult }>();
  for (const group of holding) {
    const { claim } = group;
    const { label, line, scope, method, tolerance } = claim;
    // A case that fixes the size adds nothing to the same claim's scope in the others.
    if (scope === null && method === 'exact' && scoped.has(keyOf(group)) && !mixed.has(keyOf(group)))
      continue;
    const name = label === null ? `${claim.file === file ? 'line ' : `${claim.file}:`}${line}` : `(${label})`;
    const list = lists.get(`${method} ${scope}`) ?? { names: new Set<string>(), widest: claim };
    list.names.add(mixed.has(keyOf(group)) ? `${name} ${casesText(group)}`.trimEnd() : name);
    if ((tolerance ?? 0) > (list.widest.tolerance ?? 0)) list.widest = claim;
    lists.set(`${method} ${scope}`, list);
  }
  const head = heading(style, 'green', 'holds', {
    file,
    line: null,
    column: null,
    excerpt: null,
    length: null,
  });
  return [...lists.values()].flatMap(({ names, widest }) => {
    const extent = extentOf({ claim: widest, cases: [] });
    return fill(style, extent ? `${head} [${oneLine(extent)}]` : head, [...names], '    ');
  });
}

/** The verdicts on one sheet. `sources` are the files that its repairs change. */
export function claimsToText(
  style: Style,
  { file, claims, sources }: { file: string; claims: readonly ClaimResult[]; sources: readonly Source[] },
  verbose: boolean,
): string {
  const groups = groupsOf(claims);
  const holding = groups.filter(({ claim }) => claim.verdict === 'holds');
  const listed = !verbose && holding.length > FEW;
  const entries = listed ? groups.filter(({ claim }) => claim.verdict !== 'holds') : groups;
  return toLines([
    ...(listed ? holdingLines(style, file, groups) : []),
    ...entries.flatMap((group) => entryLines(style, group, verbose, sources)),
  ]);
}

/** A claim counts once in each case. */
export function summaryToText(style: Style, claims: readonly ClaimResult[], sheets: number): string {
  const tally = (verdict: Verdict, one: string, many: string) => {
    const number = claims.filter((claim) => claim.verdict === verdict).length;
    return number > 0 ? [paint(style, COLOURS[verdict], count(number, one, many))] : [];
  };
  const parts = [
    ...tally('holds', 'holds', 'hold'),
    ...tally('erratum', 'erratum confirmed', 'errata confirmed'),
    ...tally('fails', 'fails', 'fail'),
    ...tally('undecided', 'undecided', 'undecided'),
  ];
  return `${count(claims.length, 'claim')}${sheets > 1 ? ` in ${sheets} sheets` : ''}: ${parts.join(', ')}.\n`;
}
