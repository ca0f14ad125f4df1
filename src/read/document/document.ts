import { InputError } from '../../expr/errors.js';
import { type Note, positionOf, type Source, type Span } from '../../expr/span.js';
import type { Display } from './display.js';
import type { Target } from './equations.js';
import { type Load, Manuscript, type Mention } from './files.js';
import type { Macros } from './macro.js';
import { tagName } from './number.js';

/** One or more formulas of a document. Between two pieces there is a line break. */
export interface Equation {
  readonly pieces: readonly Span[];
  readonly label?: string | undefined;
  /** Those in force where it stands. */
  readonly macros: Macros;
}

/** A statement in a comment of the document. */
export interface Comment {
  readonly statement: Span;
  readonly macros: Macros;
  nextDisplay(): Equation;
}

/** An equation as a list of the document's contents gives it. */
export interface Listed extends Equation {
  readonly inline: boolean;
  /** The line that tells it from another with the same label. */
  readonly line?: number | undefined;
}

/** Reads a LaTeX or Markdown manuscript, and the files that it takes in. Nothing in it is run. */
export async function readDocument(source: Source, load: Load): Promise<Document> {
  const manuscript = new Manuscript(source, load);
  await manuscript.read();
  return new Document(source.file, manuscript);
}

function faultOf({ closed, environment }: Display): string | undefined {
  if (!closed) return 'this display is never closed';
  return environment.includes('numcases')
    ? 'numcases cannot be read: type this formula in the sheet'
    : undefined;
}

/** A label is cited as one word, with a hyphen for each space. */
function citable(name: string): string {
  return name.replace(/\s+/g, '-');
}

export class Document {
  readonly files: readonly string[];
  /** Those in force at the end. */
  readonly macros: Macros;
  readonly comments: readonly Comment[];
  readonly notes: readonly Note[];
  private readonly targets = new Map<string, Target[]>();

  constructor(
    private readonly file: string,
    private readonly manuscript: Manuscript,
  ) {
    const { macros } = manuscript;
    this.files = [...manuscript.files];
    this.macros = macros.at(macros.version);
    this.notes = manuscript.notes;
    this.comments = manuscript.statements.map((comment) => ({
      statement: comment.span,
      // Statements at the top of a file use the macros that its preamble goes on to define.
      get macros() {
        return { ...macros.at(macros.version), ...macros.at(comment.macros) };
      },
      nextDisplay: () => this.displayAfter(comment),
    }));
    for (const target of manuscript.equations.targets) {
      const others = this.targets.get(citable(target.label.name));
      if (!others) this.targets.set(citable(target.label.name), [target]);
      // A \label, a \tag and a typed number may all give one equation the same name.
      else if (others.at(-1)?.first !== target.first) others.push(target);
    }
  }

  has(label: string): boolean {
    return this.named(label).length > 0;
  }

  /** The equation with this label. `line`, any line that it stands on, picks one of several. */
  equation(label: string, at: Span, line?: number): Equation {
    const all = this.named(label);
    if (all.length === 0)
      throw new InputError(`${this.file} has no equation @${label}${this.suggest(label)}`, at);
    const [target, other] = line === undefined ? all : all.filter((it) => this.covers(it, line));
    if (target && !other) return { ...this.cite(target), label };
    const places = all
      .slice(0, 10)
      .map(({ label: { span } }) => ({ file: span.source.file, ...positionOf(span) }));
    const list = places.map(
      (place) => `${place.file === this.file ? 'line ' : `${place.file}:`}${place.line}`,
    );
    const pick = `@${label} line ${places[0]?.line}`;
    throw new InputError(
      target
        ? `${this.file} has @${label} ${all.length === 2 ? 'twice' : `${all.length} times`}, at ${list.join(' and ')}: pick one, as in "${pick}"`
        : `@${label} is not at line ${line} of ${this.file}, but at ${list.join(' and ')}`,
      at,
    );
  }

  /** Every formula, displayed or inline, in the document's order. */
  contents(): Listed[] {
    const { equations, inline, macros } = this.manuscript;
    const starts = new Map<number, Target>();
    const rank = ({ label }: Target) => ['label', 'tag', 'number'].indexOf(label.kind);
    for (const target of equations.targets.filter(({ doubtful }) => !doubtful)) {
      const rival = starts.get(target.first);
      if (!rival || (rival.last - target.last || rank(rival) - rank(target)) > 0)
        starts.set(target.first, target);
    }
    const listed: (Listed & { at: number })[] = [];
    const covered = new Set<number>();
    const add = (first: number, last: number, rest: Partial<Listed>) => {
      const extent = equations.extent(first, last);
      if (covered.has(extent.first) && covered.has(extent.last)) return;
      for (let at = extent.first; at <= extent.last; at++) covered.add(at);
      const display = equations.lines[extent.last]?.display;
      if (display && !faultOf(display))
        listed.push({ ...this.between(first, last), inline: false, at: first, ...rest });
    };
    for (const { first, last, label } of starts.values()) {
      const line = this.named(citable(label.name)).length > 1 ? positionOf(label.span).line : undefined;
      add(first, last, { label: citable(label.name), line });
    }
    equations.lines.forEach((_, at) => covered.has(at) || add(at, at, {}));
    for (const mention of inline)
      listed.push({
        pieces: [mention.span],
        macros: macros.at(mention.macros),
        inline: true,
        at: mention.line - 0.5,
      });
    return listed.sort((a, b) => a.at - b.at);
  }

  private named(label: string): Target[] {
    const all = this.targets.get(label) ?? this.targets.get(tagName(label)) ?? [];
    const certain = all.filter(({ doubtful }) => !doubtful);
    return certain.length > 0 ? certain : all;
  }

  private suggest(label: string): string {
    const plain = (name: string) => name.toLowerCase().replace(/^eqn?[:.-]|[^\p{L}\d]/gu, '');
    const names = [...this.targets.keys()];
    const wanted = plain(label);
    const near = names.filter((name) => [plain(name), plain(name).replace(/[a-z]$/, '')].includes(wanted));
    const list = (some: string[]) => some.map((name) => `@${name}`).join(', ');
    if (near.length > 0) return `: did you mean ${list(near.slice(0, 8))}?`;
    const advice = /^[\d.]+[a-z]?$/.test(label)
      ? '. A number counts only where it is typed, or in a \\tag'
      : '';
    if (names.length === 0) return `: none of its equations has a \\label, a \\tag or a typed number`;
    return `. It has ${list(names.slice(0, 8))}${names.length > 8 ? ` and ${names.length - 8} more` : ''}${advice}`;
  }

  private covers({ first, last, label }: Target, line: number): boolean {
    const { equations } = this.manuscript;
    const extent = equations.extent(first, last);
    const [top, bottom] = [equations.lines[extent.first], equations.lines[extent.last]];
    if (!top || !bottom || positionOf(label.span).line === line) return true;
    const lineAt = (start: number) => positionOf({ ...top.span, start }).line;
    const start =
      equations.lines[extent.first - 1]?.display === top.display ? top.span.start : top.display.start;
    const end =
      equations.lines[extent.last + 1]?.display === bottom.display ? bottom.span.end : bottom.display.end;
    return lineAt(start) <= line && line <= lineAt(end);
  }

  private cite({ first, last, label }: Target): Equation {
    const equation = this.between(first, last);
    const { span, doubtful } = this.manuscript.equations.lines[last] ?? {};
    if (doubtful?.label !== label) return equation;
    const pieces = equation.pieces.map((piece) => (piece === span ? { ...piece, end: doubtful.end } : piece));
    return { ...equation, pieces };
  }

  private between(first: number, last: number): Equation {
    const { equations, macros } = this.manuscript;
    const extent = equations.extent(first, last);
    const display = equations.lines[extent.last]?.display;
    const fault = display && faultOf(display);
    if (fault)
      throw new InputError(fault, { source: display.source, start: display.start, end: display.body.start });
    return { pieces: equations.pieces(extent.first, extent.last), macros: macros.at(display?.macros ?? 0) };
  }

  /** The whole of the next display or, from a comment inside one, the next row's formula. */
  private displayAfter({ span, line }: Mention): Equation {
    const { equations } = this.manuscript;
    const { lines } = equations;
    const display = lines[line]?.display;
    if (!display)
      throw new InputError(
        'no display follows this statement: give it a formula between dollars, or a label',
        span,
      );
    let [first, last] = [line, line];
    while (lines[last + 1]?.display === display) last++;
    if (display.source === span.source && display.start < span.start) {
      while (first < last && (lines[first]?.span.end ?? 0) < span.start) first++;
      last = first;
    }
    const extent = equations.extent(first, last);
    const labels = new Set<string>();
    for (let at = extent.first; at <= extent.last; at++)
      labels.add(citable(equations.labelOf(at)?.name ?? ''));
    labels.delete('');
    const doubt = labels.size === 0 ? lines[extent.last]?.doubtful : undefined;
    if (doubt?.likely) {
      const { name } = doubt.label;
      const advice = `If it is the number, cite the equation as @${name}; if a factor, put \\cdot before it`;
      throw new InputError(`(${name}) may be the equation's number or a factor. ${advice}`, doubt.label.span);
    }
    return { ...this.between(first, last), label: labels.size === 1 ? [...labels][0] : undefined };
  }
}
