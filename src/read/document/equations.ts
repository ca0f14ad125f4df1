import type { Span } from '../../expr/span.js';
import type { Display, Label } from './display.js';
import { type Join, Joiner, outline } from './joins.js';
import { gapBetween } from './outside.js';
import type { Row } from './rows.js';

/** A display with its rows. */
export interface Block {
  readonly display: Display;
  readonly rows: readonly Row[];
}

export interface Line extends Row {
  readonly display: Display;
  readonly join: Join;
}

/** A label, and the lines `first` to `last` that it stands beside. */
export interface Target {
  readonly label: Label;
  readonly first: number;
  last: number;
  /** It is typed before its formula. */
  readonly leads: boolean;
  /** It counts only where nothing else has its name. */
  readonly doubtful: boolean;
}

/** All the displayed lines of a document, and which of them each label means. */
export class Equations {
  readonly lines: Line[] = [];
  readonly targets: Target[] = [];
  private readonly labelled = new Map<number, Target>();

  /** Adds displays that follow one another in one file. */
  add(blocks: readonly Block[]): void {
    const gaps = blocks.map(({ display }, at) => gapBetween(blocks[at - 1]?.display, display, display));
    const final = blocks.at(-1)?.display;
    if (final) gaps.push(gapBetween(final, undefined, final));
    const numbersLead = gaps.reduce((sum, { over, under }) => sum + Number(!!over) - Number(!!under), 0) > 0;
    const groups = new Map<Label, Target>();
    let joiner = new Joiner();
    /** The first of the lines that have followed one another without prose or a label. */
    let run = this.lines.length;
    let taken: Label | undefined;
    let waiting: readonly Label[] = [];

    blocks.forEach(({ display, rows }, at) => {
      const [before, after] = [gaps[at], gaps[at + 1]];
      const first = this.lines.length;
      if (before?.prose) [joiner, run] = [new Joiner(), first];
      if (rows[0]?.text === '') {
        const { labels } = rows[0];
        if (run < first) for (const label of labels) this.mark(label, run, first - 1);
        [waiting, run] = [run < first || after?.prose ? [] : labels, first];
        return;
      }
      rows.forEach((row, index) => this.lines.push({ display, join: joiner.join(row, index > 0), ...row }));
      const last = this.lines.length - 1;
      if (last < first) return;
      const count = this.targets.length;
      this.markRows(first, last);
      for (const label of [...waiting, ...(before?.below ?? [])]) this.mark(label, first, last, true);
      for (const label of after?.above ?? []) this.mark(label, first, last);
      const numbered = () =>
        this.targets.slice(count).some((it) => !it.doubtful && it.label.kind !== 'label');
      if (before?.over && before.over !== taken && !numbered()) this.mark(before.over, first, last, true);
      const shared = after?.under === after?.over;
      const goesBelow = shared && (after?.nearer ? after.nearer === 'below' : numbersLead);
      taken = numbered() || goesBelow ? undefined : after?.under;
      if (taken) this.mark(taken, this.targets.length > count ? first : run, last);
      if (this.targets.slice(count).some((target) => !target.doubtful)) run = last + 1;
      waiting = [];

      if (before?.heading && before.heading.name !== display.group?.name)
        this.targets.push({ label: before.heading, first, last, leads: true, doubtful: true });
      if (!display.group) return;
      const group = groups.get(display.group) ?? {
        label: display.group,
        first,
        last,
        leads: true,
        doubtful: false,
      };
      if (!groups.has(display.group)) this.targets.push(group);
      groups.set(display.group, Object.assign(group, { last }));
    });
  }

  private mark(label: Label, first: number, last: number, leads = false): void {
    const target = { label, first, last, leads, doubtful: false };
    this.targets.push(target);
    for (let at = first; at <= last; at++) if (!this.labelled.has(at)) this.labelled.set(at, target);
  }

  /** A label covers all the rows that share its number, unless others of its kind stand among them. */
  private markRows(first: number, last: number): void {
    for (let start = first, end = first; start <= last; start = ++end) {
      while (end < last && this.lines[end + 1]?.unit === this.lines[start]?.unit) end++;
      const rows = this.lines.slice(start, end + 1);
      const counts = { label: 0, tag: 0, number: 0 };
      for (const { labels } of rows) for (const { kind } of labels) counts[kind]++;
      const rowByRow = Math.max(counts.label, counts.tag + counts.number) > 1;
      rows.forEach(({ labels, doubtful }, index) => {
        const at = start + index;
        for (const label of labels) this.mark(label, rowByRow ? at : start, rowByRow ? at : end, label.leads);
        if (doubtful && counts.tag + counts.number === 0)
          this.targets.push({ label: doubtful.label, first: at, last: at, leads: false, doubtful: true });
      });
    }
  }

  labelOf(line: number): Label | undefined {
    return this.labelled.get(line)?.label;
  }

  /**
   * The lines of the formula that `first` to `last` are part of. Links of a chain that have a label of their
   * own are left out, and unlabelled links between two labels go with the later, unless labels lead.
   */
  extent(first: number, last: number): { first: number; last: number } {
    [first, last] = [this.linkStart(first), this.linkEnd(last)];
    let start = first;
    let bound: Target | undefined;
    while (
      this.lines[start]?.join === 'link' &&
      !(bound = this.targetIn(this.linkStart(start - 1), start - 1))
    )
      start = this.linkStart(start - 1);
    const own = this.targetIn(first, last);
    let end = last;
    let next: Target | undefined;
    while (this.lines[end + 1]?.join === 'link' && !(next = this.targetIn(end + 1, this.linkEnd(end + 1))))
      end = this.linkEnd(end + 1);
    return { first: bound?.leads ? first : start, last: next && !own?.leads ? last : end };
  }

  /** Where the lines stand. Those that start in the middle of a chain get its left side. */
  pieces(first: number, last: number): Span[] {
    const spans = (from: number, to: number) => this.lines.slice(from, to + 1).map((line) => line.span);
    let start = first;
    while (start > 0 && this.lines[start]?.join !== 'formula') start--;
    if (start === first) return spans(first, last);
    let depth = 0;
    const relations = this.lines.slice(start, first).flatMap((line, index) => {
      const found = outline(line.text, line.join === 'terms' ? depth : 0);
      depth = found.open;
      return found.relations.map((relation) => ({ ...relation, line, index: start + index }));
    });
    const [head] = relations;
    // From a ≤ b and = c, a = c does not follow.
    if (!head || relations.some(({ sign }) => !/=|triangleq|coloneq|equiv|≜/.test(sign)))
      return spans(start, last);
    const length = head.line.text.slice(0, head.at).replace(/[\s&]{1,200}$/, '').length;
    const left = length > 0 ? [{ ...head.line.span, end: head.line.span.start + length }] : [];
    return [...spans(start, head.index - 1), ...left, ...spans(first, last)];
  }

  private linkStart(line: number): number {
    while (this.lines[line]?.join === 'terms') line--;
    return line;
  }

  private linkEnd(line: number): number {
    while (this.lines[line + 1]?.join === 'terms') line++;
    return line;
  }

  private targetIn(first: number, last: number): Target | undefined {
    for (let at = first; at <= last; at++) if (this.labelled.has(at)) return this.labelled.get(at);
    return undefined;
  }
}
