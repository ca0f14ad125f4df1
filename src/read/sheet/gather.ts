/** Collects the statements of a sheet and of all that it includes, and fetches the equations that they cite. */
import { InputError } from '../../expr/errors.js';
import type { Note, Source, Span } from '../../expr/span.js';
import { decode } from '../decode.js';
import type { Comment, Document, Equation } from '../document/document.js';
import { isDocument } from '../document/kind.js';
import type { Macros } from '../document/macro.js';
import { beside } from '../document/path.js';
import type { Fragment } from '../syntax/fragment.js';
import { type Draft, readCaseNames, readDraft } from './draft.js';
import { linesOf, type Paragraph, paragraphsOf, wholeOf } from './lines.js';
import { Problems } from './problems.js';
import { Scanner } from './scanner.js';

export type ReadFile = (path: string) => Promise<string | Uint8Array>;

/** Where the statements of one file stand. */
interface Place {
  /** The files that led here, this one last. */
  readonly trail: readonly string[];
  readonly cases: readonly (string | undefined)[];
  readonly documents: readonly Document[];
  readonly macros: Macros;
}

export class Gatherer {
  readonly problems = new Problems();
  readonly drafts: Draft[] = [];
  readonly cases = new Set<string>();
  readonly files = new Set<string>();
  readonly notes: Note[] = [];
  title: string | undefined;
  /** Those of the sheet's documents, for what is typed on the command line. */
  macros: Macros = {};
  usesPlain = false;
  private readonly documents = new Map<string, Document>();
  private readonly included = new Set<string>();
  private readonly citations: { readonly at: number; readonly documents: readonly Document[] }[] = [];

  constructor(private readonly readFile: ReadFile | undefined) {}

  async gather(source: Source): Promise<void> {
    this.files.add(source.file);
    await this.readSource(source, {
      trail: [beside('', source.file)],
      cases: [undefined],
      documents: [],
      macros: {},
    });
    for (const { at, documents } of this.citations) {
      const draft = this.drafts[at];
      if (draft) this.drafts[at] = this.problems.attempt(() => this.cite(draft, documents)) ?? draft;
    }
  }

  scanner(lines: Paragraph['lines'], macros: Macros, commandLine = false): Scanner {
    return new Scanner(lines, { macros, commandLine, needsPlain: () => (this.usesPlain = true) });
  }

  private async load(path: string, from: Span): Promise<Source> {
    let content;
    try {
      content = await this.readFile?.(path);
    } catch (error) {
      if (error instanceof InputError) throw new InputError(error.message, error.span ?? from);
      if (error instanceof Error && error.name === 'LimitError') throw error;
      const code = error instanceof Error && 'code' in error ? error.code : undefined;
      const reason =
        code === 'ENOENT'
          ? 'there is no such file'
          : code === 'EISDIR'
            ? 'it is a folder'
            : error instanceof Error
              ? error.message
              : String(error);
      throw new InputError(`cannot read ${path}: ${reason}`, from);
    }
    if (content === undefined) throw new InputError(`cannot read ${path}: no files can be opened here`, from);
    this.files.add(path);
    return decode(path, content);
  }

  private async document(source: Source): Promise<Document> {
    let document = this.documents.get(source.file);
    if (!document) {
      const { readDocument } = await import('../document/document.js');
      document = await readDocument(source, (path, from) => this.load(path, from));
      this.documents.set(source.file, document);
      this.notes.push(...document.notes);
    }
    return document;
  }

  private pathIn({ lines, keyword }: Paragraph): [string, Span] {
    const scanner = this.scanner(lines, {});
    scanner.word(keyword);
    const found = scanner.take(/.+/y);
    if (!found) throw scanner.error(`expected the name of a file after "${keyword}"`);
    return [beside(found.span.source.file, found.text.replace(/^"(.*)"$/, '$1')), found.span];
  }

  private async readSource(source: Source, outer: Place): Promise<void> {
    const own = isDocument(source.file) ? await this.document(source) : undefined;
    const lines = own
      ? own.comments.flatMap((comment) => linesOf(comment.statement).map((line) => ({ line, comment })))
      : linesOf(wholeOf(source)).map((line) => ({ line, comment: undefined }));
    const paragraphs = paragraphsOf(
      lines.map(({ line }) => line),
      this.problems.errors,
    );
    const documents = own ? [own] : [];
    for (const paragraph of paragraphs.filter(({ keyword }) => keyword === 'source')) {
      try {
        const [path, span] = this.pathIn(paragraph);
        if (!isDocument(path))
          throw new InputError('a source is a .tex or .md document; for a sheet, write "include"', span);
        documents.push(this.documents.get(path) ?? (await this.document(await this.load(path, span))));
      } catch (error) {
        this.problems.record(error);
      }
    }
    const macros: Macros = Object.assign({}, outer.macros, ...documents.map((document) => document.macros));
    if (outer.trail.length === 1) this.macros = macros;
    const top = { ...outer, macros, documents: documents.length > 0 ? documents : outer.documents };
    let open: { readonly place: Place; readonly span: Span } | undefined;
    for (const paragraph of paragraphs) {
      const { comment } = lines[paragraph.first] ?? {};
      const place = open?.place ?? top;
      const scanner = this.scanner(paragraph.lines, comment?.macros ?? macros);
      scanner.take(/[a-z]+/y);
      try {
        if (paragraph.keyword === 'case') {
          const isNested = place.cases[0] !== undefined;
          const cases = readCaseNames(scanner);
          open = { place: { ...top, cases }, span: scanner.span };
          if (isNested)
            throw new InputError(
              `a case cannot stand inside another: close ${place.cases[0]} with "end" first`,
              scanner.span,
            );
          for (const name of cases) this.cases.add(name);
          if (!scanner.done) throw scanner.error('the name of a case is one word, or stands in quotes');
        } else if (paragraph.keyword === 'end') {
          if (!open) throw new InputError('this "end" closes no case', scanner.span);
          open = undefined;
          scanner.finish();
        } else if (paragraph.keyword === 'include') await this.include(paragraph, place);
        else if (paragraph.keyword === 'title')
          this.title = outer.trail.length === 1 ? scanner.rest() : this.title;
        else if (paragraph.keyword !== 'source')
          this.add(readDraft(scanner, paragraph.keyword), place, comment);
      } catch (error) {
        this.problems.record(error);
      }
    }
    if (open) this.problems.record(new InputError('this case is never closed: add "end"', open.span));
  }

  private async include(paragraph: Paragraph, place: Place): Promise<void> {
    const [path, span] = this.pathIn(paragraph);
    // Through a link to its own folder, a file includes itself under ever longer names.
    if (place.trail.includes(path) || place.trail.length > 30)
      throw new InputError(
        `this include is circular: ${[...place.trail.slice(0, 6), path].join(' includes ')}`,
        span,
      );
    const key = (name: string | undefined) => JSON.stringify([path, name]);
    const cases = place.cases.filter(
      (name) => !this.included.has(key(name)) && !this.included.has(key(undefined)),
    );
    if (cases.length === 0) return;
    for (const name of cases) this.included.add(key(name));
    await this.readSource(await this.load(path, span), { ...place, cases, trail: [...place.trail, path] });
  }

  private add(typed: Draft, place: Place, comment: Comment | undefined): void {
    let draft = typed;
    const lacksMath = 'math' in draft && !draft.math && draft.kind !== 'erratum';
    if ('math' in draft && lacksMath && draft.label === undefined) {
      if (!comment)
        throw new InputError(
          `this ${draft.kind} needs a formula, or the label of one in the source document`,
          draft.span,
        );
      const display = comment.nextDisplay();
      draft = { ...draft, math: fragmentOf(display, draft.span), label: display.label };
    }
    for (const name of place.cases) {
      if (lacksMath && draft === typed)
        this.citations.push({ at: this.drafts.length, documents: place.documents });
      this.drafts.push({ ...draft, case: name });
    }
  }

  private cite(draft: Draft, near: readonly Document[]): Draft {
    const { label = '', span } = draft;
    if (!('math' in draft)) return draft;
    const documents = near.length > 0 ? near : [...this.documents.values()];
    const [holder, rival] = documents.filter((document) => document.has(label));
    const start = span.source.text.indexOf('@', span.start);
    const at = { ...span, start, end: Math.min(start + label.length + 1, span.end) };
    const document = holder ?? documents[0];
    if (rival && rival !== holder)
      throw new InputError(
        `both ${holder?.files[0]} and ${rival.files[0]} have @${label}: cite each from a sheet of its own`,
        at,
      );
    if (document)
      return { ...draft, math: fragmentOf(document.equation(label, at, draft.modifiers.line), span) };
    // The reason is known already if a source could not be read.
    if (this.problems.errors.length > 0) return draft;
    throw new InputError(
      `@${label} has no formula: add one, or name the document that has it with "source"`,
      at,
    );
  }
}

function fragmentOf({ pieces: [first, ...rest], macros }: Equation, at: Span): Fragment {
  if (!first) throw new InputError('the display that this statement takes is empty', at);
  return { pieces: [first, ...rest], syntax: 'latex', macros };
}
