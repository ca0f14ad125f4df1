import { LimitError } from '../../algebra/errors.js';
import { InputError } from '../../expr/errors.js';
import type { Note, Source, Span } from '../../expr/span.js';
import { MAX_FILE_BYTES } from '../decode.js';
import type { Display } from './display.js';
import { type Block, Equations } from './equations.js';
import { isMarkdown } from './kind.js';
import { MacroTable } from './macro.js';
import { beside } from './path.js';
import { rowsOf } from './rows.js';
import { type Found, Scanner } from './scan.js';

/** Reads the file at `path`, which is relative to the working folder. `from` is where it was asked for. */
export type Load = (path: string, from: Span) => Promise<Source>;

/** A statement or an inline formula, with the number of displayed lines in the displays that end before it. */
export interface Mention {
  readonly span: Span;
  readonly macros: number;
  line: number;
}

const MAX_INPUTS = 10_000;
const MAX_CHARACTERS = 5 * MAX_FILE_BYTES;

/** Files that come with TeX or that a program draws. They hold no equations to cite. */
const NOT_MATHEMATICS =
  /^(glyphtounicode|xy|xypic|epsf|psfig|amssym|(pre|post)?pictex)(\.\w+)?$|\.(pdf_tex|eps_tex|pdf_t|pstex_t|pgf|tikz|bbl|ind|def)$/;

/** A manuscript with the files that it takes in, read in TeX's order. */
export class Manuscript {
  readonly macros = new MacroTable();
  readonly equations = new Equations();
  readonly files = new Set<string>();
  readonly statements: Mention[] = [];
  readonly inline: Mention[] = [];
  readonly notes: Note[] = [];
  private readonly environments = new Map<string, string>();
  private readonly packages = new Set<string>();
  private inputs = 0;
  private characters = 0;

  constructor(
    private readonly main: Source,
    private readonly load: Load,
  ) {}

  async read(source = this.main, within: readonly string[] = []): Promise<void> {
    this.files.add(source.file);
    const blocks: Block[] = [];
    let lines = this.equations.lines.length;
    for (const found of new Scanner(source, this.macros, this.environments).scan()) {
      if (found.kind === 'display') {
        const block = this.block(found.display);
        blocks.push(block);
        lines += block.rows.filter((row) => row.text !== '').length;
      } else if (found.kind === 'file') {
        const input = await this.open(found, source, [...within, source.file]);
        if (!input) continue;
        this.equations.add(blocks.splice(0));
        await this.read(input, [...within, source.file]);
        lines = this.equations.lines.length;
      } else (found.kind === 'inline' ? this.inline : this.statements).push({ ...found, line: lines });
    }
    this.equations.add(blocks);
  }

  private block(display: Display): Block {
    return { display, rows: rowsOf(display, (name) => this.macros.get(name)) };
  }

  private async open(
    { role, path, span }: Found & { kind: 'file' },
    from: Source,
    within: readonly string[],
  ): Promise<Source | undefined> {
    const name = path.replace(
      /\\[a-zA-Z]+ ?/g,
      (command) => this.macros.get(command.trim())?.body ?? command,
    );
    if (role === 'package' ? this.packages.has(name) : NOT_MATHEMATICS.test(name)) return undefined;
    if (role === 'package') this.packages.add(name);
    const names =
      role === 'package' ? [`${name}.sty`] : /\.(tex|sty)$/.test(name) ? [name] : [`${name}.tex`, name];
    // TeX looks beside the main file; a chapter that is also compiled alone looks beside itself.
    const paths = new Set([this.main, from].flatMap(({ file }) => names.map((it) => beside(file, it))));
    let failure: unknown;
    for (const candidate of paths) {
      if (within.includes(candidate) && role === 'package') return undefined;
      if (within.includes(candidate) || within.length > 200)
        throw new InputError(
          `the \\input is circular: ${[...within.slice(-5), candidate].join(' → ')}`,
          span,
        );
      const source = await this.load(candidate, span).catch((error: unknown) => {
        if (error instanceof LimitError) throw error;
        failure ??= error;
      });
      if (source) return this.count(source);
    }
    if (role === 'package') return undefined;
    if (role === 'input' && !isMarkdown(from.file) && !/[\\#]/.test(name)) throw failure;
    this.notes.push({ message: `${name} could not be read, and is left out`, span });
    return undefined;
  }

  private count(source: Source): Source {
    this.characters += source.text.length;
    if (++this.inputs > MAX_INPUTS || this.characters > MAX_CHARACTERS)
      throw new LimitError(`${this.main.file} takes in more than the limit of 10,000 files or 100 MB`);
    return source;
  }
}
