/** From gathered drafts to a sheet. */
import { InputError } from '../../expr/errors.js';
import type { Note, Span } from '../../expr/span.js';
import type { Formula, Sheet, Statement } from '../statement.js';
import { Typesetter } from '../syntax/fragment.js';
import { loadPlainParser } from '../syntax/plain.js';
import { type Draft, readDraft } from './draft.js';
import { applyErratum, type Equation, equationsOf } from './equations.js';
import type { Gatherer } from './gather.js';
import { impliedTransforms } from './implied.js';
import { wholeOf } from './lines.js';
import { type Context, StatementReader } from './statements.js';
import { vocabularyOf } from './vocabulary.js';

/** Statements that come from outside the sheet, each as it would stand after its keyword. */
export function outsideDrafts(
  gatherer: Gatherer,
  keyword: 'given' | 'derive',
  file: string,
  texts: readonly string[] = [],
): Draft[] {
  return texts.flatMap((text) => {
    const scanner = gatherer.scanner(
      [wholeOf({ file, text: text.replace(/[\r\n]/g, ' ') })],
      gatherer.macros,
      true,
    );
    scanner.take(new RegExp(`${keyword}\\s+(?![=~])`, 'y'));
    const draft = gatherer.problems.attempt(() => {
      const read = readDraft(scanner, keyword);
      if ('math' in read && !read.math)
        throw new InputError('expected a definition, such as lambda = 1/7', read.span);
      return read;
    });
    return draft ? [draft] : [];
  });
}

function distinct(notes: readonly Note[]): Note[] {
  return [...new Map(notes.toReversed().map((note) => [note.message, note])).values()].reverse();
}

function reread(context: Context, text: string, formula: Formula): Formula {
  const [first] = formula.pieces;
  const span: Span = wholeOf({ file: first?.source.file ?? '', text });
  const fragment = { pieces: [span] as const, syntax: formula.syntax, macros: formula.macros };
  const draft = context.origins.get(formula) ?? {
    kind: 'claim',
    math: fragment,
    modifiers: { replacements: [] },
    span,
    conditions: [],
  };
  const [clause, other] = context.typesetter.clauses(fragment);
  if (other) throw new InputError('expected one formula here', other.formula.span);
  return new StatementReader({ ...context, notes: [], uses: [] }, draft).formula({ ...clause, fragment });
}

export async function assemble(
  file: string,
  gatherer: Gatherer,
  overrides: readonly Draft[],
  quantities: readonly Draft[],
): Promise<Sheet> {
  const { problems } = gatherer;
  const typesetter = new Typesetter(gatherer.usesPlain ? await loadPlainParser() : undefined);
  const drafts = [...gatherer.drafts, ...overrides, ...quantities].flatMap((draft) => [
    draft,
    ...('givens' in draft ? draft.givens : []),
  ]);
  const equations = new Map<Draft, Equation[]>();
  const labelled = new Map<string | undefined, Equation[]>();
  for (const draft of drafts) {
    if (draft.kind !== 'given' && draft.kind !== 'claim' && draft.kind !== 'solve') continue;
    const own =
      problems.attempt(() => equationsOf({ ...draft, kind: draft.kind as 'given' }, typesetter)) ?? [];
    equations.set(draft, own);
    if (draft.label !== undefined) labelled.set(draft.label, [...(labelled.get(draft.label) ?? []), ...own]);
  }
  const isWhole = problems.errors.length === 0;
  for (const draft of drafts) {
    const targets = labelled.get(draft.label) ?? [];
    // Its statement may be one that could not be read.
    if (draft.kind === 'erratum' && (isWhole || targets.length > 0))
      problems.attempt(() => applyErratum({ ...draft, kind: 'erratum' }, targets, typesetter));
  }
  const vocabulary = vocabularyOf(drafts, [...equations.values()].flat(), typesetter, problems);
  const context: Context = { vocabulary, typesetter, equations, notes: [], uses: [], origins: new WeakMap() };
  const read = (some: readonly Draft[]): Statement[] =>
    some.flatMap((draft) => problems.attempt(() => new StatementReader(context, draft).statements()) ?? []);
  const [statements, given, asked] = [read(gatherer.drafts), read(overrides), read(quantities)];
  for (const statement of statements) {
    const stranger =
      'cases' in statement ? statement.cases.find((name) => !gatherer.cases.has(name)) : undefined;
    if (stranger) problems.record(new InputError(`the sheet has no case ${stranger}`, statement.span));
  }
  problems.throwAny();
  const implied = impliedTransforms(context.uses, statements, vocabulary);
  return {
    file,
    title: gatherer.title,
    statements: [...statements, ...implied.statements],
    overrides: given,
    quantities: asked.flatMap((statement) => (statement.kind === 'derive' ? [statement.quantity] : [])),
    cases: [...gatherer.cases],
    notes: distinct([...gatherer.notes, ...implied.notes, ...context.notes]),
    files: [...gatherer.files],
    reread: (text, formula) => reread(context, text, formula),
  };
}
