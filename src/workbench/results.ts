import { tallyHtml } from '../write/report/html-entry.js';
import { sectionsOf } from '../write/report/outline.js';
import type { SheetResult } from '../write/results.js';
import { byId, element, parseHtml, setChildren } from './dom.js';
import { Entries } from './entries.js';

/** Whether the sheet could not be read at all, as is usual in the middle of typing. */
export function isUnread({ problems, claims, results, figures }: SheetResult): boolean {
  return problems.length > 0 && claims.length + results.length + figures.length === 0;
}

/** The pane of verdicts, formulas and figures. */
export class Results {
  private readonly problems = byId('problems', HTMLDivElement);
  private readonly body = byId('results', HTMLDivElement);
  private readonly pane = byId('output', HTMLDivElement);
  private readonly problemEntries = new Entries(this.pane);
  private readonly entries = new Entries(this.pane);
  private latest: SheetResult | undefined;
  private whole = true;
  /** The last result that was complete. Its verdicts stand in, dimmed, until those of a long run are all in. */
  private settled: SheetResult | undefined;
  private stale = false;

  /** `inputs` stands above the figures, or above the results where there are none. */
  constructor(private readonly inputs: HTMLElement) {}

  clear(): void {
    this.latest = this.settled = undefined;
    this.problems.replaceChildren();
    this.body.replaceChildren();
  }

  /** Dims what is shown: it is of an earlier text. */
  outdate(): void {
    this.stale = true;
    this.problems.className = this.body.className = 'stale';
  }

  /** Where the sheet could not be read, the last results stay, dimmed, under the reason. */
  async show(result: SheetResult, whole: boolean): Promise<void> {
    const old = whole ? undefined : this.settled;
    if (old && result.results.length + result.figures.length === 0) return;
    if (whole && !isUnread(result)) this.settled = result;
    [this.latest, this.whole, this.stale] = [old ? { ...result, claims: old.claims } : result, whole, false];
    await this.draw();
  }

  async draw(): Promise<void> {
    const result = this.latest;
    if (!result) return;
    const all = sectionsOf(result);
    const sections = all.filter(({ topic }) => topic !== 'problems');
    const [problems, groups] = await Promise.all([
      this.problemEntries.render(
        all.filter(({ topic }) => topic === 'problems').map(({ entries }) => entries),
      ),
      isUnread(result) ? undefined : this.entries.render(sections.map(({ entries }) => entries)),
    ]);
    if (result !== this.latest) return;
    setChildren(this.problems, problems.flat());
    this.problems.className = this.stale ? 'stale' : '';
    this.body.className = this.stale || !groups ? 'stale' : !this.whole && this.settled ? 'stale-claims' : '';
    if (!groups) return;

    const above = result.figures.length > 0 ? 'figures' : result.results.length > 0 ? 'results' : undefined;
    setChildren(this.body, [
      ...(result.title === null ? [] : [element('h1', {}, result.title)]),
      ...(this.whole || all.length > 0 ? parseHtml(tallyHtml(result, '')) : []),
      ...(above ? [] : [this.inputs]),
      ...sections.flatMap(({ topic, heading, remark }, at) => [
        element('h2', { className: `at-${topic}`, tabIndex: -1 }, heading),
        ...(remark ? [element('p', { className: 'note' }, remark)] : []),
        ...(topic === above ? [this.inputs] : []),
        ...(groups[at] ?? []),
      ]),
    ]);
  }

  /** Goes to a section. The address is left alone, since its fragment is for links that carry a sheet. */
  goTo(topic: string): void {
    const heading = this.body.querySelector<HTMLElement>(`.at-${topic}`);
    (heading ?? this.problems).scrollIntoView();
    heading?.focus();
  }
}
