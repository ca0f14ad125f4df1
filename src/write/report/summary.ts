import type { SheetResult, Verdict } from '../results.js';
import type { Section } from './outline.js';

interface Tally {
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
