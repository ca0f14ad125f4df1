import type { Cursor } from './cursor.js';

/** A command that the author has defined. */
export interface Macro {
  /** With `#1`, `#2`, … for the arguments. */
  readonly body: string;
  readonly parameters: number;
  /** The default of `#1`, which is then given in square brackets or not at all. */
  readonly optional?: string | undefined;
  /** What a `\def` requires before `#1`, after `#1`, after `#2`, and so on. */
  readonly delimiters?: readonly string[] | undefined;
  /** A star after the name is allowed, and changes only the look. */
  readonly starred?: boolean | undefined;
}

/** By name, with its backslash. */
export type Macros = Readonly<Record<string, Macro>>;

type Change = readonly [name: string, macro: Macro | undefined];

/** Styles redefine these for the look alone, in terms that only TeX can run. */
const KEPT = /^\\(begin|end|label|tag|nonumber|notag|left|right|frac|sqrt|sum|prod|int|text|[^a-zA-Z])$/;

/** The macros in force, with their history: a formula is read with those of its own place. */
export class MacroTable {
  private readonly current = new Map<string, Macro>();
  private readonly changes: Change[] = [];
  /** The macros that `\let` made from one of TeX's own commands. */
  private readonly saved = new WeakSet<Macro>();
  private readonly snapshots = new Map<number, Macros>();

  /** Identifies the present state for `at`. */
  get version(): number {
    return this.changes.length;
  }

  get(name: string): Macro | undefined {
    return this.current.get(name);
  }

  at(version: number): Macros {
    let macros = this.snapshots.get(version);
    if (!macros) {
      const latest = [...new Map(this.changes.slice(0, version))];
      macros = Object.fromEntries(latest.flatMap(([name, macro]) => (macro ? [[name, macro]] : [])));
      this.snapshots.set(version, macros);
    }
    return macros;
  }

  set(name: string, macro: Macro | undefined): void {
    this.changes.push([name, macro]);
    if (macro) this.current.set(name, macro);
    else this.current.delete(name);
  }

  /** Reads the definition that `command` starts, and returns the change that would undo it. */
  define(command: string, cursor: Cursor): Change | undefined {
    const read = READERS.get(command);
    if (!read && command !== '\\let') return undefined;
    const start = cursor.at;
    cursor.take(/\*/y);
    const name = cursor.argument()?.trim() ?? '';
    const macro = /^\\([a-zA-Z@]+|.)$/.test(name) && (read ? read(cursor) : this.copy(name, cursor));
    if (!macro) {
      cursor.at = start;
      return undefined;
    }
    const before = this.get(name);
    const ignored =
      KEPT.test(name) || (before && /^\\provide/i.test(command)) || (read && this.wraps(name, macro));
    // A body that needs LaTeX's internals cannot be expanded: its name is better reported as unknown.
    const usable = macro.body !== '\\relax' && !/\\[a-zA-Z]*@[a-zA-Z]|^\\undefined$/.test(macro.body);
    if (!ignored) this.set(name, usable && (read || macro.body !== name) ? macro : undefined);
    return [name, before];
  }

  private copy(name: string, cursor: Cursor): Macro | undefined {
    cursor.take(/\s*=/y);
    const original = cursor.argument();
    if (original === undefined) return undefined;
    const known = this.get(original);
    if (known && this.saved.has(known) && this.get(known.body)?.body === name) {
      // Two of TeX's symbols have changed places, as \phi and \varphi often do. Each stays one name.
      this.set(known.body, undefined);
      return { body: name, parameters: 0 };
    }
    const macro = known ?? { body: original, parameters: 0 };
    if (!known) this.saved.add(macro);
    return macro;
  }

  /** Whether `macro` restyles one of TeX's commands by calling a saved copy of it. */
  private wraps(name: string, macro: Macro): boolean {
    return (macro.body.match(/\\[a-zA-Z]+/g) ?? []).some((used) => {
      const copy = this.get(used);
      return copy?.body === name && this.saved.has(copy);
    });
  }
}

function readCommand(cursor: Cursor): Macro | undefined {
  const parameters = Number(cursor.take(/\s*\[\s*(\d)\s*\]/y)?.[1] ?? 0);
  const optional = parameters > 0 ? cursor.optional() : undefined;
  const body = cursor.argument();
  return body === undefined ? undefined : { body: tidy(body), parameters, optional };
}

function readDef(cursor: Cursor): Macro | undefined {
  const delimiters = (cursor.take(/[^{}]{0,200}(?=\{)/y)?.[0] ?? '').split(/#\d/).map((text) => text.trim());
  const body = cursor.group();
  if (body === undefined) return undefined;
  return {
    body: tidy(body),
    parameters: delimiters.length - 1,
    delimiters: delimiters.some(Boolean) ? delimiters : undefined,
  };
}

function readOperator(cursor: Cursor): Macro | undefined {
  const name = cursor.argument();
  return name === undefined ? undefined : { body: `\\operatorname{${tidy(name)}}`, parameters: 0 };
}

function readDelimiters(cursor: Cursor): Macro | undefined {
  const [left, right] = [cursor.argument(), cursor.argument()];
  if (left === undefined || right === undefined) return undefined;
  return { body: `\\left${left} #2 \\right${right}`, parameters: 2, optional: '', starred: true };
}

/** Only the signatures that `\newcommand` could have had. */
function readDocumentCommand(cursor: Cursor): Macro | undefined {
  const signature = /^(?:O\{([^{}]*)\})?(m*)$/.exec(cursor.group()?.replace(/\s/g, '') ?? '?');
  const body = cursor.group();
  if (!signature || body === undefined) return undefined;
  const [, optional, required = ''] = signature;
  return { body: tidy(body), parameters: required.length + (optional === undefined ? 0 : 1), optional };
}

/** A final `\ ` keeps its space. */
function tidy(body: string): string {
  return body.replace(/\s+/g, ' ').replace(/^ |(?<!\\) $/g, '');
}

const READERS: ReadonlyMap<string, (cursor: Cursor) => Macro | undefined> = new Map([
  ['\\newcommand', readCommand],
  ['\\renewcommand', readCommand],
  ['\\providecommand', readCommand],
  ['\\DeclareRobustCommand', readCommand],
  ['\\def', readDef],
  ['\\gdef', readDef],
  ['\\edef', readDef],
  ['\\xdef', readDef],
  ['\\DeclareMathOperator', readOperator],
  ['\\DeclarePairedDelimiter', readDelimiters],
  ['\\NewDocumentCommand', readDocumentCommand],
  ['\\RenewDocumentCommand', readDocumentCommand],
  ['\\ProvideDocumentCommand', readDocumentCommand],
  ['\\DeclareDocumentCommand', readDocumentCommand],
]);
