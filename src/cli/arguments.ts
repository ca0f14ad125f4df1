import { parseArgs } from 'node:util';
import { InputError } from '../expr/errors.js';

const OPTIONS = {
  given: { type: 'string', multiple: true },
  case: { type: 'string', multiple: true },
  format: { type: 'string' },
  output: { type: 'string', short: 'o' },
  figures: { type: 'string' },
  timeout: { type: 'string' },
  order: { type: 'string' },
  width: { type: 'string' },
  port: { type: 'string' },
  pgf: { type: 'boolean' },
  mgf: { type: 'boolean' },
  steps: { type: 'boolean' },
  recursive: { type: 'boolean' },
  fragment: { type: 'boolean' },
  watch: { type: 'boolean' },
  verbose: { type: 'boolean', short: 'v' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'V' },
} as const;

export type Option = keyof typeof OPTIONS;

const FORMULAS = [
  'text',
  'latex',
  'json',
  'csv',
  'mathjs',
  'sympy',
  'mathematica',
  'maple',
  'maxima',
] as const;
const FORMATS = [...FORMULAS, 'svg'] as const;

export type Format = (typeof FORMATS)[number];

interface Usage {
  readonly options: readonly Option[];
  readonly formats: readonly Format[];
  /** What the first operand is, if one is needed, and how many there may be. */
  readonly needs: string | undefined;
  readonly most: number;
}

const MODEL = ['given', 'case', 'timeout'] as const;
const FORMULA = ['format', 'steps', 'recursive', 'width', 'output'] as const;

export const COMMANDS = {
  check: {
    options: [...MODEL, 'format', 'verbose', 'output', 'watch'],
    formats: ['text', 'latex', 'json'],
    needs: 'a sheet or a folder',
    most: Infinity,
  },
  derive: {
    options: [...MODEL, ...FORMULA, 'figures', 'watch'],
    formats: FORMATS,
    needs: 'a sheet',
    most: Infinity,
  },
  moments: {
    options: ['order', 'pgf', 'mgf', 'given', 'timeout', ...FORMULA],
    formats: FORMULAS,
    needs: 'a transform',
    most: 1,
  },
  report: {
    options: ['output', 'fragment', ...MODEL, 'steps', 'recursive', 'watch'],
    formats: [],
    needs: 'a sheet',
    most: Infinity,
  },
  init: { options: ['output'], formats: [], needs: 'a .tex or .md document', most: 1 },
  serve: { options: ['port'], formats: [], needs: undefined, most: 1 },
} as const satisfies Record<string, Usage>;

export type Command = keyof typeof COMMANDS;

/** A command line that makes sense. */
export interface Request {
  readonly command: Command;
  readonly operands: readonly string[];
  readonly model: {
    readonly given: string[];
    readonly cases: string[];
    readonly timeout: number | undefined;
  };
  readonly format: Format;
  readonly output: string | undefined;
  readonly figures: string | undefined;
  readonly order: number | undefined;
  readonly width: number | undefined;
  readonly port: number | undefined;
  readonly flags: ReadonlySet<Option>;
}

export type Invocation =
  Request | { readonly command: 'help' | 'version'; readonly topic: Command | undefined };

const BY_EXTENSION: Readonly<Record<string, Format>> = { json: 'json', tex: 'latex', csv: 'csv', svg: 'svg' };

function isKey<Table extends object>(table: Table, key: string | undefined): key is string & keyof Table {
  return key !== undefined && Object.hasOwn(table, key);
}

/** The name that `word` is a small slip away from. */
function nearest(word: string, names: readonly string[]): string | undefined {
  const letters = (text: string) => [...text].sort().join('');
  const shortened = (text: string) => [
    text,
    ...Array.from(text, (_, at) => text.slice(0, at) + text.slice(at + 1)),
  ];
  return names.find(
    (name) =>
      name.startsWith(word) ||
      letters(name) === letters(word) ||
      shortened(name).some((form) => shortened(word).includes(form)),
  );
}

/** Whether errors are to be JSON. It is asked before the line is known to make sense. */
export function asksForJson(args: readonly string[]): boolean {
  return args.some((arg, at) => arg === '--format=json' || (arg === '--format' && args[at + 1] === 'json'));
}

function split(args: readonly string[]): { operands: string[]; values: Map<Option, string[]> } {
  // A formula may start with a minus sign. The space keeps it from being taken for options.
  const isFormula = (arg: string) => /^-(?![-o]|[a-zA-Z]+$|$)/.test(arg);
  const shielded = args.map((arg) => (isFormula(arg) ? ` ${arg}` : arg));
  const { tokens } = parseArgs({ args: shielded, options: OPTIONS, strict: false, tokens: true });
  const operands: string[] = [];
  const values = new Map<Option, string[]>();
  for (const token of tokens) {
    if (token.kind === 'positional') operands.push(args[token.index] ?? '');
    if (token.kind !== 'option') continue;
    const { name, rawName, value, inlineValue, index } = token;
    if (!isKey(OPTIONS, name)) {
      const guess = name.length > 1 && nearest(name, Object.keys(OPTIONS));
      throw new InputError(
        `unknown option ${rawName}${guess ? `: did you mean --${guess}?` : '. See stieltjes --help'}`,
      );
    }
    const wanted = OPTIONS[name].type === 'string';
    if (wanted && (!value || (!inlineValue && value.startsWith('--'))))
      throw new InputError(`${rawName} needs a value`);
    if (!wanted && value !== undefined) throw new InputError(`${rawName} takes no value`);
    values.set(name, [...(values.get(name) ?? []), (inlineValue === false ? args[index + 1] : value) ?? '']);
  }
  return { operands, values };
}

export function parseArguments(args: readonly string[]): Invocation {
  const { operands: words, values } = split(args);
  const [command, ...operands] = words;
  if (values.has('version')) return { command: 'version', topic: undefined };
  if (command === 'help' || values.has('help'))
    return { command: 'help', topic: words.find((word) => isKey(COMMANDS, word)) };
  if (!isKey(COMMANDS, command)) throw new InputError(unknownCommand(command));

  const usage: Usage = COMMANDS[command];
  const help = `See stieltjes ${command} --help`;
  for (const name of values.keys())
    if (!usage.options.includes(name))
      throw new InputError(`--${name} does not apply to ${command}. ${help}`);
  if (usage.needs && operands.length === 0) throw new InputError(`${command} needs ${usage.needs}. ${help}`);
  if (operands.length > usage.most) {
    const advice = command === 'moments' ? 'Put the formula in single quotes' : help;
    throw new InputError(`${command} takes one argument, but got ${operands.length}. ${advice}`);
  }
  if (values.has('pgf') && values.has('mgf')) throw new InputError('give either --pgf or --mgf, not both');

  const last = (name: Option) => values.get(name)?.at(-1);
  const number = (name: Option, expected: string, fits: (value: number) => boolean) => {
    const text = last(name);
    if (text !== undefined && !(text.trim() && fits(Number(text))))
      throw new InputError(`--${name} must be ${expected}, not "${text}"`);
    return text === undefined ? undefined : Number(text);
  };
  const whole = (least: number, most: number) => (it: number) =>
    Number.isInteger(it) && it >= least && it <= most;
  const output = last('output');
  const implied = usage.formats.find(
    (it) => it === BY_EXTENSION[output?.split('.').at(-1)?.toLowerCase() ?? ''],
  );
  const format = values.has('format')
    ? usage.formats.find((it) => it === last('format'))
    : (implied ?? 'text');
  if (!format)
    throw new InputError(
      `--format of ${command} must be one of ${usage.formats.join(', ')}, not "${last('format')}"`,
    );
  const timeout = number('timeout', 'a positive number of seconds', (it) => it > 0);
  return {
    command,
    operands,
    model: { given: values.get('given') ?? [], cases: values.get('case') ?? [], timeout },
    format,
    output,
    figures: last('figures'),
    order: number('order', 'a whole number from 1', whole(1, Infinity)),
    width: number('width', 'a number of ems, at least 10', (it) => it >= 10),
    port: number('port', 'a whole number from 0 to 65535', whole(0, 65535)),
    flags: new Set(values.keys()),
  };
}

function unknownCommand(word: string | undefined): string {
  const names = Object.keys(COMMANDS);
  const all = `The commands are ${names.join(', ')}. See stieltjes --help`;
  if (!word) return `no command was given. ${all}`;
  const guess = /[./]/.test(word) ? `check ${word}` : nearest(word, names);
  return `unknown command "${word}"${guess ? `: did you mean stieltjes ${guess}?` : `. ${all}`}`;
}
