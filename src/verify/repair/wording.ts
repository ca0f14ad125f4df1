/** From edits of the tree to a mended text that is known to read as those edits. */
import { type Span, textOf } from '../../expr/span.js';
import type { Expr } from '../../expr/tree.js';
import type { Formula, Sheet } from '../../read/statement.js';
import { type Change, padded } from '../../read/syntax/rewrite.js';
import type { Edit } from './edits.js';
import { oneLine, type Pen } from './pen.js';
import { type Screen, unlessUndefined } from './screen.js';
import { altered, ancestry, type Site } from './sites.js';

/** A mended formula. */
export interface Mended {
  readonly formula: Formula;
  /** All of it, on one line. */
  readonly text: string;
  readonly description: string;
  /** In order, and apart. */
  readonly changes: readonly Change[];
  /** The printed terms that it changes. */
  readonly terms: readonly Expr[];
}

function withChanges(span: Span, changes: readonly Change[]): string {
  let [text, done] = ['', span.start];
  for (const change of changes) {
    if (change.span.source !== span.source || change.span.start < done || change.span.end > span.end)
      continue;
    [text, done] = [text + span.source.text.slice(done, change.span.start) + change.text, change.span.end];
  }
  return text + span.source.text.slice(done, span.end);
}

/** The formula with the changes made, as it reads. Undefined if they overlap, leave it, or spoil it. */
export function rewritten(
  sheet: Sheet,
  formula: Formula,
  typed: readonly Change[],
): Pick<Mended, 'formula' | 'text' | 'changes'> | undefined {
  const changes = typed
    .map((change) => ({ ...change, text: padded(change) }))
    .sort((a, b) => a.span.start - b.span.start || a.span.end - b.span.end);
  const isInside = ({ span }: Change) =>
    formula.pieces.some(
      (piece) => piece.source === span.source && piece.start <= span.start && span.end <= piece.end,
    );
  if (
    changes.length === 0 ||
    !changes.every((change, at) => isInside(change) && change.span.start >= (changes[at - 1]?.span.end ?? 0))
  )
    return undefined;
  const text = formula.pieces
    .map((piece) => oneLine(withChanges(piece, changes)))
    .join(formula.syntax === 'latex' ? ' \\\\ ' : ' ');
  const read = unlessUndefined(() => sheet.reread(text, formula));
  return read?.members.length === formula.members.length ? { formula: read, text, changes } : undefined;
}

/** The smallest product, fraction or whole member round a site that is a term of a sum. */
function termAt(site: Site): Site {
  const isTerm = ({ node, parent, role }: Site) =>
    !parent ||
    (role === 'value' &&
      ['mul', 'div', 'sum', 'integral'].includes(node.kind) &&
      ['add', 'neg'].includes(parent.node.kind));
  return ancestry(site).find(isTerm) ?? site;
}

const SHORT = 60;

function describe({ site, slip }: Edit, changes: readonly Change[]): string {
  const holds = ({ node: { span } }: Site) =>
    span && changes.every((change) => span.start <= change.span.start && change.span.end <= span.end);
  const line = ancestry(site).filter((each) => each.role === 'value' && holds(each));
  const fits = ({ node }: Site) => node.span && oneLine(textOf(node.span)).length <= SHORT;
  const isTelling = ({ node }: Site) =>
    node.kind !== 'number' &&
    node.kind !== 'neg' &&
    (node.span && oneLine(withChanges(node.span, changes))) !== '';
  const span = line.filter(fits).find(isTelling)?.node.span;
  const what = /missing|extra/.test(slip)
    ? `${slip.startsWith('extra') ? 'an' : 'a'} ${slip}`
    : `a wrong ${slip}`;
  if (span) return `${what}: ${oneLine(textOf(span))} should be ${oneLine(withChanges(span, changes))}`;
  const near = site.node.kind === 'neg' ? site.node.operand.span : site.node.span;
  const excerpt = near ? oneLine(textOf(near)).replace(/(?<=.{40}).{4,}/, '…') : '';
  if (slip === 'sign')
    return `${what}: the term ${excerpt} should be ${site.node.kind === 'neg' ? 'added' : 'subtracted'}`;
  const added = oneLine(changes.map(({ text }) => text).join(' '));
  return slip.startsWith('extra') || !added
    ? `${what}: ${excerpt} should go`
    : slip.startsWith('missing')
      ? `${what}: ${excerpt} needs ${added}`
      : `${what}: ${excerpt} should have ${added}`;
}

export class Wording {
  private readonly written = new Map<Edit, readonly Change[] | undefined>();

  constructor(
    private readonly formula: Formula,
    private readonly roots: readonly Site[],
    private readonly pen: Pen,
    private readonly screen: Screen,
  ) {}

  of(edits: readonly Edit[]): Mended | undefined {
    const parts = edits.map((edit) => this.changesFor(edit, edits));
    if (!parts.every((part) => part !== undefined)) return undefined;
    const mended = rewritten(this.screen.instance.model.sheet, this.formula, parts.flat());
    if (!mended) return undefined;
    const ordered = edits.map((edit, at) => ({
      edit,
      changes: mended.changes.filter(({ span }) => parts[at]?.some((own) => own.span === span)),
    }));
    ordered.sort((a, b) => (a.changes[0]?.span.start ?? 0) - (b.changes[0]?.span.start ?? 0));
    const descriptions = ordered.map(({ edit, changes }) => describe(edit, changes));
    const times = (text: string) => descriptions.filter((other) => other === text).length;
    const description = [...new Set(descriptions)]
      .map((text) => (times(text) > 1 ? `${text} (${times(text)} places)` : text))
      .join('; ');
    return { ...mended, description, terms: [...new Set(ordered.map(({ edit }) => termAt(edit.site).node))] };
  }

  /** The first way of writing the edit that reads back with the value that it should have. */
  private changesFor(edit: Edit, all: readonly Edit[]): readonly Change[] | undefined {
    if (this.written.has(edit)) return this.written.get(edit);
    const { screen, pen } = this;
    const { member } = edit.site;
    const root = this.roots[member];
    const meant = root && screen.valueOf(altered(root, [edit]));
    const reads = (changes: readonly Change[]): boolean => {
      const read = rewritten(screen.instance.model.sheet, this.formula, changes)?.formula.members[member];
      // Until the other edit is made too, the member may have no value.
      return read !== undefined && (meant !== undefined || all.length > 1) && screen.valueOf(read) === meant;
    };
    let changes = edit.write(pen).find(reads);
    for (const site of ancestry(edit.site).slice(0, 3))
      changes ??= pen.replace(site, altered(site, [edit])).find(reads);
    this.written.set(edit, changes);
    return changes;
  }
}
