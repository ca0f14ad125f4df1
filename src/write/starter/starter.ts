import { positionOf, type Source, textOf } from '../../expr/span.js';
import { decode } from '../../read/decode.js';
import { type Listed, readDocument } from '../../read/document/document.js';
import { oneLine } from '../escape/markup.js';
import type { Problem } from '../results.js';
import { type Choice, IN_PROSE, Plan } from './plan.js';
import { type Shape, shapesOf } from './shape.js';

export interface Starter {
  readonly text: string;
  readonly givens: number;
  readonly claims: number;
  readonly others: number;
}

interface Surroundings {
  readFile(path: string): Promise<string | Uint8Array>;
  /** The mistakes that `check` would report in a sheet. */
  problemsIn(sheet: string): Promise<readonly Problem[]>;
}

/** One formula of an equation. */
interface Entry {
  readonly equation: Listed;
  readonly shape: Shape;
  readonly part: number | undefined;
}

const UNREAD: Shape = {
  head: { kind: 'other' },
  inline: false,
  left: '',
  members: [],
  uses: new Set(),
  mentions: new Set(),
};
const MOST_TRIALS = 30;

const INTRODUCTION = `# A "given" is taken as true, and a "claim" is checked against the givens. They were told apart by
# their look alone, so read them through. Remove the # before any other line that you need.`;

/**
 * A first sheet for a document, with its first line left for the `source` statement. What `check` could not read is
 * left in it as a comment, with the reason.
 */
export async function writeStarter(source: Source, surroundings: Surroundings): Promise<Starter> {
  const { readFile, problemsIn } = surroundings;
  const document = await readDocument(source, async (file) => decode(file, await readFile(file)));
  const refused = new Map<Shape, string>();
  const entries = document.contents().flatMap((equation): Entry[] => {
    if (equation.inline && !equation.pieces.some((piece) => /=|eq|\((s|z|\\theta)\)$/.test(textOf(piece))))
      return [];
    const shapes = shapesOf(equation);
    if (typeof shapes !== 'string')
      return shapes.map((shape, at) => ({ equation, shape, part: shapes.length > 1 ? at + 1 : undefined }));
    const shape = { ...UNREAD };
    refused.set(shape, shapes);
    return [{ equation, shape, part: undefined }];
  });
  // A display comes before the prose as the definition of a name.
  const shapes = entries
    .toSorted((a, b) => Number(a.equation.inline) - Number(b.equation.inline))
    .map((it) => it.shape);
  const opening = ['', '', ...INTRODUCTION.split('\n')];

  for (let trial = 0; ; trial++) {
    const { choices, preamble } = new Plan(shapes, refused);
    const head = [...opening, ...preamble.map(oneLine)];
    const lines = entries.flatMap((entry) =>
      linesOf(entry, choices.get(entry.shape)).map((text) => ({ text, entry })),
    );
    const text = [...head, ...lines.map((line) => line.text), ''].join('\n');
    const inUse = entries.filter(
      ({ shape }) => choices.get(shape)?.active || choices.get(shape)?.declaration,
    );
    const problems = inUse.length > 0 ? await problemsIn(text) : [];
    if (problems.length === 0) {
      const count = (pattern: RegExp) => lines.filter((line) => pattern.test(line.text)).length;
      return { text, givens: count(/^given/), claims: count(/^claim/), others: count(/^# (given|claim)/) };
    }
    const before = refused.size;
    for (const problem of problems) {
      const cited = inUse.filter(({ equation }) => holds(equation, problem));
      const typed = document.files.includes(problem.file ?? '')
        ? undefined
        : lines[(problem.line ?? 0) - head.length - 1];
      for (const { shape } of typed ? [typed.entry] : cited) refused.set(shape, problem.message);
    }
    if (refused.size === before || trial >= MOST_TRIALS)
      for (const { shape } of inUse) if (!refused.has(shape)) refused.set(shape, problems[0]?.message ?? '');
  }
}

function holds({ pieces }: Listed, { file, line }: Problem): boolean {
  return pieces.some((piece) => {
    const [first, last] = [positionOf(piece).line, positionOf({ ...piece, start: piece.end }).line];
    return piece.source.file === file && line !== null && first <= line && line <= last;
  });
}

function linesOf({ equation, shape, part }: Entry, choice: Choice | undefined): string[] {
  if (!choice) return [];
  const { keyword, active, remark, declaration } = choice;
  const { label, line, inline, pieces } = equation;
  const typed = pieces.map((piece) => textOf(piece).replace(/(?<!\\)%.*/g, '')).join(' \\\\ ');
  const formula = typed.replace(/\s+/g, ' ').trim();
  const [first] = pieces;
  const citable = label !== undefined && /^[^\s#$]+$/.test(label);
  const declared = declaration ? [oneLine(declaration)] : [];
  if (inline && !active && remark !== IN_PROSE) return declared.length > 0 ? ['', ...declared] : [];

  const origin = first
    ? `${inline ? 'the prose' : 'a display with no label'} at line ${positionOf(first).line}`
    : '';
  const shown = part && shape.left ? `${shape.left.replace(/\s+/g, ' ')} = …` : formula;
  const about = citable ? (shown.length > 100 ? `${shown.slice(0, 99)}…` : shown) : `Copied from ${origin}`;
  const reference = citable ? `@${label}${line === undefined ? '' : ` line ${line}`}` : '';
  const statement = [keyword, reference, part && `part ${part}`, !citable && `$${formula}$`]
    .filter(Boolean)
    .join(' ');
  return [
    '',
    oneLine(`# ${about}`),
    ...declared,
    oneLine(`${active ? '' : '# '}${statement}${remark ? `   # ${remark}` : ''}`),
  ];
}
