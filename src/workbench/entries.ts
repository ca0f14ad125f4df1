import { entryHtml } from '../write/report/html-entry.js';
import type { Entry } from '../write/report/outline.js';
import { parseHtml } from './dom.js';

/** The size of a formula's em, and what a card and the pane take from its width, in pixels. */
const EM = 17.25;
const MARGINS = 80;
/** The pane must change by this many ems before formulas are broken anew. */
const WIDTH_STEP = 4;

/** The width of a formula in a pane, in its own ems. */
export function formulaWidth(pane: HTMLElement): number {
  return Math.max(16, WIDTH_STEP * Math.floor((pane.clientWidth - MARGINS) / EM / WIDTH_STEP));
}

/** Typesets entries, and keeps those of the last time: most edits change few of them. */
export class Entries {
  private kept = new Map<string, Promise<Node[]>>();

  constructor(private readonly pane: HTMLElement) {}

  /** The nodes of each group. */
  render(groups: readonly (readonly Entry[])[]): Promise<Node[][]> {
    const page = { width: formulaWidth(this.pane), interactive: true };
    const [old, kept] = [this.kept, new Map<string, Promise<Node[]>>()];
    this.kept = kept;
    const nodesOf = (entry: Entry) => {
      const key = JSON.stringify([page.width, entry]);
      // A node can stand in one place only.
      if (kept.has(key)) return [];
      const nodes = old.get(key) ?? entryHtml(entry, page).then(parseHtml);
      kept.set(key, nodes);
      return nodes;
    };
    return Promise.all(groups.map(async (entries) => (await Promise.all(entries.map(nodesOf))).flat()));
  }
}
