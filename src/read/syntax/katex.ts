/**
 * KaTeX's parser, made to say where each node stands. This is the only file that knows its private interface,
 * which is why its version is pinned.
 */
import katex from 'katex';
import { InputError } from '../../expr/errors.js';
import type { Span } from '../../expr/span.js';
import type { Macro, Macros } from '../document/macro.js';
import { InputLimit, MAX_EXPANSIONS, MAX_NESTING, tooDeep } from '../limits.js';
import { DEFAULT_MACROS, environmentMark, MARKS } from './commands.js';
import type { FormulaText } from './unicode.js';

/** The fields of KaTeX's many kinds of node that the reader looks at. */
export interface TexNode {
  readonly type: string;
  readonly text?: string;
  readonly name?: string;
  readonly label?: string;
  readonly font?: string;
  readonly body?: TexNode | readonly TexNode[];
  readonly mathml?: readonly TexNode[];
  readonly base?: TexNode | null;
  readonly sub?: TexNode;
  readonly sup?: TexNode;
  readonly numer?: TexNode;
  readonly denom?: TexNode;
  readonly index?: TexNode | null;
  readonly hasBarLine?: boolean;
  readonly leftDelim?: string | null;
  readonly left?: string;
  readonly right?: string;
  readonly delim?: string;
  readonly dimension?: { readonly number: number; readonly unit: string };
  readonly loc?: Location | null;
}

export interface TexTree {
  readonly nodes: readonly TexNode[];
  /** What a macro produced stands where the macro was used. Some nodes that KaTeX makes up have no span. */
  spanOf(node: TexNode): Span | undefined;
}

interface Extent {
  start: number;
  end: number;
}

interface Location extends Extent {
  readonly lexer: Lexer;
}

interface Token {
  readonly text: string;
  loc?: Location | null | undefined;
}

interface Lexer {
  readonly constructor: new (input: string, settings: unknown) => Lexer;
  lex(): Token;
}

interface Expander {
  readonly lexer: Lexer;
  readonly settings: unknown;
  readonly stack: Token[];
  future(): Token;
  popToken(): Token;
  pushTokens(tokens: readonly Token[]): void;
  consumeSpaces(): void;
  /** Tokens are in reverse order. */
  consumeArg(delimiters?: readonly string[]): { tokens: Token[] };
  expandOnce(expandableOnly?: boolean): number | false;
}

type Step = (...args: unknown[]) => TexNode | null;

interface Parser {
  readonly gullet: Expander;
  readonly settings: { readonly macros: object };
  readonly nextToken: Token | null;
  consume(): void;
  parseAtom: Step;
  parseGroup: Step;
  parseArgumentGroup: Step;
}

type Definition = string | ((expander: Expander) => string | { tokens: Token[]; numArgs: 0 });

const internals = katex as unknown as {
  __parse(input: string, settings: object): TexNode[];
  __defineFunction(spec: object): void;
};

/** KaTeX shows its parser only to the handler of a command, so each formula starts with this one. */
const START = '\\stieltjes@start ';
const observers = new WeakMap<object, (parser: Parser) => void>();

internals.__defineFunction({
  type: 'internal',
  names: [START.trim()],
  numArgs: 0,
  handler({ parser }: { parser: Parser }) {
    observers.get(parser.settings.macros)?.(parser);
    return { type: 'internal', mode: 'math' };
  },
});

/** Few expansions can still double an argument again and again. */
const MAX_EXPANDED_TOKENS = 20 * MAX_EXPANSIONS;
const MAX_TOKENS_AT_ONCE = MAX_EXPANSIONS / 2;

function lex(expander: Expander, text: string): Token[] {
  const lexer = new expander.lexer.constructor(text, expander.settings);
  const tokens: Token[] = [];
  for (let token = lexer.lex(); token.text !== 'EOF'; token = lexer.lex()) tokens.push(token);
  return tokens;
}

function take(expander: Expander, text: string): boolean {
  expander.consumeSpaces();
  return expander.future().text === text && Boolean(expander.popToken());
}

function expand(macro: Macro, expander: Expander): Token[] {
  const argument = (until?: readonly string[]) => expander.consumeArg(until).tokens.reverse();
  const delimiter = (at: number) => lex(expander, macro.delimiters?.[at] ?? '').map(({ text }) => text);
  if (macro.starred) take(expander, '*');
  for (const text of delimiter(0)) take(expander, text);
  const args = Array.from({ length: macro.parameters }, (_, at) => {
    if (at > 0 || macro.optional === undefined) return argument(delimiter(at + 1));
    return take(expander, '[') ? argument([']']) : lex(expander, macro.optional);
  });
  const body = lex(expander, macro.body);
  return body.flatMap((token, at) => {
    if (body[at - 1]?.text === '#') return args[Number(token.text) - 1] ?? token;
    return token.text === '#' ? [] : token;
  });
}

function environment(closing: boolean): Definition {
  return (expander) => {
    const { tokens } = expander.consumeArg();
    const name = tokens.map(({ text }) => text).reverse();
    const known = environmentMark(name.join(''), closing);
    if (!known)
      throw new katex.ParseError(
        `the environment ${name.join('')} cannot be read in a formula`,
        tokens.at(-1),
      );
    if (known.options && take(expander, '[')) expander.consumeArg([']']);
    if (known.columns) expander.consumeArg();
    return known.mark;
  };
}

function lineBreak(expander: Expander): string {
  if (expander.future().text === '*') expander.popToken();
  if (expander.future().text !== '[') return MARKS.row;
  const open = expander.popToken();
  const isLength = /[\d.-]|\\(jot|.*skip.*)/.test(expander.future().text);
  expander.pushTokens([open]);
  if (isLength && take(expander, '[')) expander.consumeArg([']']);
  return MARKS.row;
}

const tables = new WeakMap<Macros, Record<string, Definition>>();

function tableOf(macros: Macros): Record<string, Definition> {
  let table = tables.get(macros);
  if (!table) {
    table = { '\\begin': environment(false), '\\end': environment(true), '\\\\': lineBreak };
    for (const [name, macro] of Object.entries({ ...DEFAULT_MACROS, ...macros }))
      table[name] = (expander) => ({ tokens: expand(macro, expander).reverse(), numArgs: 0 });
    tables.set(macros, table);
  }
  return table;
}

/** Gives the tokens that a macro produces the place of its use, and counts them against the limit. */
function watchExpansions(gullet: Expander, spanAt: (extent: Extent) => Span): void {
  const { lexer, stack } = gullet;
  const [popToken, expandOnce] = [gullet.popToken.bind(gullet), gullet.expandOnce.bind(gullet)];
  let [end, expansions, produced] = [0, 0, 0];
  // KaTeX spreads the tokens as arguments, which overflows the stack on a long formula.
  gullet.pushTokens = (tokens) => tokens.forEach((token) => stack.push(token));
  gullet.popToken = () => {
    const token = popToken();
    if (token.loc?.lexer === lexer) end = Math.max(end, token.loc.end);
    return token;
  };
  gullet.expandOnce = (expandableOnly) => {
    const start = gullet.future().loc?.start ?? end;
    end = start;
    const count = expandOnce(expandableOnly);
    if (count === false) return count;
    const loc = { lexer, start, end };
    produced += count;
    if (++expansions > MAX_EXPANSIONS || produced > MAX_EXPANDED_TOKENS || count > MAX_TOKENS_AT_ONCE)
      throw new InputLimit(
        'this formula is beyond the limit of 100,000 macro expansions: does a macro call itself?',
        spanAt(loc),
      );
    for (const token of stack.slice(stack.length - count)) if (token.loc?.lexer !== lexer) token.loc = loc;
    return count;
  };
}

/** Records, for each node, the extent of the tokens that were consumed while it was parsed. */
function watchNodes(parser: Parser, extents: Map<TexNode, Extent>, spanAt: (extent: Extent) => Span): void {
  let current: Extent = { start: Infinity, end: -Infinity };
  let depth = 0;
  const widen = (by: Extent | null | undefined): void => {
    if (by) [current.start, current.end] = [Math.min(current.start, by.start), Math.max(current.end, by.end)];
  };
  const consume = parser.consume.bind(parser);
  parser.consume = () => {
    const token = parser.nextToken;
    if (token && token.text !== ' ' && token.text !== 'EOF') widen(token.loc);
    consume();
  };
  for (const name of ['parseAtom', 'parseGroup', 'parseArgumentGroup'] as const) {
    const step = parser[name].bind(parser);
    const levels = name === 'parseGroup' ? 1 : 0;
    parser[name] = (...args) => {
      const outer = current;
      if ((depth += levels) > MAX_NESTING + 2) throw tooDeep(spanAt(parser.nextToken?.loc ?? outer));
      const own = (current = { start: Infinity, end: -Infinity });
      const node = step(...args);
      if (name === 'parseArgumentGroup') widen(node?.loc);
      if (node && own.end >= own.start) extents.set(node, own);
      [current, depth] = [outer, depth - levels];
      widen(own);
      return node;
    };
  }
}

function explain(message: string): string {
  const command = /^Undefined control sequence: (.*)/.exec(message)?.[1];
  if (command)
    return `the command ${command} is not known: check its spelling, or define it with \\newcommand in the source document`;
  if (/^Expected '\\right'/.test(message)) return 'a \\left has no \\right';
  if (/^Expected '\}'|^Unexpected end of input/.test(message))
    return 'a closing brace or an argument is missing here';
  if (/^Expected 'EOF', got '\\right'/.test(message)) return 'this \\right has no \\left';
  if (/^Expected 'EOF', got '\}'|^Extra \}/.test(message)) return 'this closing brace has no opening one';
  if (/^Double (super|sub)script/.test(message))
    return `${message.toLowerCase()}: put braces round the first`;
  if (/got '#'/.test(message)) return 'a comment cannot stand between dollars; there, start one with %';
  if (/^Expected group after/.test(message)) return 'this script is empty';
  return `this is not valid LaTeX: ${message.replace(/^Expected 'EOF', got/, 'unexpected')}`;
}

/** Where the innermost brace that is never closed stands. */
function openBrace(text: string): number | undefined {
  const open: number[] = [];
  for (const { 0: found, index } of text.matchAll(/\\.|%.*|[{}]/g)) {
    if (found === '{') open.push(index);
    else if (found === '}') open.pop();
  }
  return open.at(-1);
}

export function parseTex(formula: FormulaText, macros: Macros): TexTree {
  const spanAt = ({ start, end }: Extent): Span => formula.span(start - START.length, end - START.length);
  const extents = new Map<TexNode, Extent>();
  // A copy, since a \def inside the formula writes to it.
  const table = { ...tableOf(macros) };
  observers.set(table, (parser) => {
    watchExpansions(parser.gullet, spanAt);
    watchNodes(parser, extents, spanAt);
  });
  try {
    const settings = { macros: table, displayMode: true, strict: false, maxExpand: 2 * MAX_EXPANSIONS };
    const nodes = internals.__parse(START + formula.text, settings);
    const spanOf = (node: TexNode): Span | undefined => {
      const extent = extents.get(node) ?? node.loc;
      return extent ? spanAt(extent) : undefined;
    };
    return { nodes, spanOf };
  } catch (error) {
    const whole = formula.span(0, formula.text.length);
    if (error instanceof InputError) throw error;
    if (error instanceof RangeError) throw tooDeep(whole);
    // KaTeX also throws plain errors on some malformed input.
    if (!(error instanceof katex.ParseError)) throw new InputError('this is not valid LaTeX', whole);
    const brace = /^Expected '\}'|^Unexpected end/.test(error.rawMessage)
      ? openBrace(formula.text)
      : undefined;
    if (brace !== undefined)
      throw new InputError('this brace is never closed', formula.span(brace, brace + 1));
    const { position: start, length } = error as { position?: number; length?: number };
    throw new InputError(
      explain(error.rawMessage),
      start === undefined ? whole : spanAt({ start, end: start + (length ?? 1) }),
    );
  }
}
