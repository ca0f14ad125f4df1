/**
 * Mathematics as it looks on the page, before any meaning is given to it. LaTeX and plain text are both
 * brought to this form, so that one grammar serves them.
 */
import type { Span } from '../../expr/span.js';

export type Nucleus =
  /** `text` is the ASCII spelling, `lambda` for λ. An `upright` letter is set as an operator is. */
  | {
      readonly kind: 'letter' | 'word';
      readonly text: string;
      readonly latex: string;
      readonly accents: readonly string[];
      readonly upright: boolean;
    }
  | { readonly kind: 'digits'; readonly text: string }
  /** An operator, a relation or punctuation; also `row`, `&`, `gap` and `space`, which are layout. */
  | { readonly kind: 'sign'; readonly text: string }
  /** `open` is `(`, `[`, `{`, `|`, `cases`, or empty for braces that are not printed. */
  | { readonly kind: 'bracket'; readonly open: string; readonly items: Atoms }
  | { readonly kind: 'fraction' | 'binomial'; readonly above: Run; readonly below: Run }
  | { readonly kind: 'root'; readonly body: Run; readonly degree?: Run | undefined }
  /** A bar over more than a name. */
  | { readonly kind: 'overline'; readonly body: Run };

export interface Setting {
  readonly span: Span;
  /** The span without the scripts. */
  readonly core: Span;
  readonly sub?: Run | undefined;
  /** Several, as in `{B^*}''`. */
  readonly sups: readonly Superscript[];
}

export type Atom = Nucleus & Setting;
export type AtomOf<Kind extends Atom['kind']> = Atom & { readonly kind: Kind };
export type Atoms = readonly Atom[];
export type Lettering = AtomOf<'letter' | 'word'>;

/** Atoms, and where they stand even if there are none. */
export interface Run {
  readonly items: Atoms;
  readonly span: Span;
}

export interface Superscript extends Run {
  /** Typed as `^` in plain text, so never a decoration. */
  readonly power?: boolean | undefined;
}

const NO_SUPS: readonly Superscript[] = [];

export function atom<const Kind extends Nucleus>(nucleus: Kind, span: Span): Kind & Setting {
  // V8 is much slower on a spread that more fields follow.
  return { span, core: span, sub: undefined, sups: NO_SUPS, ...nucleus };
}

export function sign(text: string, span: Span): Atom {
  return atom({ kind: 'sign', text }, span);
}

export function isSign(item: Atom | undefined, ...texts: readonly string[]): boolean {
  return item?.kind === 'sign' && texts.includes(item.text);
}

export function isLettering(item: Atom | undefined): item is Lettering {
  return item?.kind === 'letter' || item?.kind === 'word';
}

export function isBare(item: Atom): boolean {
  return !item.sub && item.sups.length === 0;
}

/** The spelling of a letter that has no scripts and no accents. */
export function bareLetter(item: Atom | undefined): string | undefined {
  return item?.kind === 'letter' && isBare(item) && item.accents.length === 0 ? item.text : undefined;
}

/** Round, square or curly brackets, which can hold arguments. */
export function asArguments(item: Atom | undefined): AtomOf<'bracket'> | undefined {
  return item?.kind === 'bracket' && ['(', '[', '{'].includes(item.open) ? item : undefined;
}

export const RELATIONS = ['=', '<', '<=', '>', '>=', '!='] as const;

export function isRelation(item: Atom | undefined): boolean {
  return isSign(item, ...RELATIONS);
}

/** From the start of one span to the end of another. */
export function cover(first: Span, last: Span): Span {
  if (first.source !== last.source) return first;
  return {
    source: first.source,
    start: Math.min(first.start, last.start),
    end: Math.max(first.end, last.end),
  };
}

export function runOf(items: Atoms, otherwise: Span): Run {
  const [first, last] = [items[0], items.at(-1)];
  return { items, span: first && last ? cover(first.span, last.span) : otherwise };
}

/** The runs between separators. An empty one stands at the separator next to it. */
export function split(run: Run, isSeparator: (item: Atom) => boolean): Run[] {
  const runs: Run[] = [];
  let [start, near] = [0, run.span];
  run.items.forEach((item, at) => {
    if (!isSeparator(item)) return;
    near = item.span;
    runs.push(runOf(run.items.slice(start, at), near));
    start = at + 1;
  });
  return [...runs, runOf(run.items.slice(start), near)];
}

export function splitAtCommas(run: Run): Run[] {
  return split(run, (item) => isSign(item, ','));
}

/** The lists of atoms directly inside an atom, scripts included. */
export function listsIn(item: Atom): Atoms[] {
  const scripts = [...(item.sub ? [item.sub] : []), ...item.sups].map(({ items }) => items);
  switch (item.kind) {
    case 'bracket':
      return [item.items, ...scripts];
    case 'fraction':
    case 'binomial':
      return [item.above.items, item.below.items, ...scripts];
    case 'root':
      return [item.body.items, item.degree?.items ?? [], ...scripts];
    case 'overline':
      return [item.body.items, ...scripts];
    default:
      return scripts;
  }
}

export function mentions(items: Atoms, letter: string): boolean {
  return items.some(
    (item) =>
      (item.kind === 'letter' && item.text === letter) ||
      listsIn(item).some((list) => mentions(list, letter)),
  );
}
