/** Plain text as atoms. mathjs decides the grammar; its nodes have no places, so they are matched with tokens. */
import type { MathNode } from 'mathjs/number';
import { InputError } from '../../expr/errors.js';
import type { Span } from '../../expr/span.js';
import { MAX_NESTING, tooDeep } from '../limits.js';
import { type Atom, atom, type Atoms, cover, isSign, runOf, sign } from './atom.js';
import { IDENTIFIER, identifierAtom } from './identifier.js';
import type { FormulaText } from './unicode.js';

export type PlainParser = (text: string) => MathNode;

export async function loadPlainParser(): Promise<PlainParser> {
  return (await import('./mathjs.js')).parse;
}

interface Token {
  readonly kind: 'name' | 'number' | 'sign' | 'tag';
  readonly text: string;
  readonly start: number;
}

const TOKEN = new RegExp(
  `(?<tag>(?<=\\])_\\w+)|(?<name>${IDENTIFIER})|(?<number>(\\d+(\\.\\d+|\\.(?!\\.))?|\\.\\d+)([eE][+-]?\\d+)?)|[<>=!:]=|\\*\\*|\\S`,
  'gu',
);

const SIGNS = new Map([
  ['==', '='],
  [':=', '='],
  ['*', 'times'],
  ['**', '^'],
]);

export function plainAtoms(formula: FormulaText, parse: PlainParser): Atoms {
  return new PlainReader(formula, parse, 0, formula.text.length).list();
}

class PlainReader {
  private readonly tokens: Token[];
  private at = 0;

  constructor(
    private readonly formula: FormulaText,
    private readonly parse: PlainParser,
    start: number,
    end: number,
  ) {
    this.tokens = Array.from(
      formula.text.slice(start, end).matchAll(TOKEN),
      ({ 0: text, groups = {}, index }) => ({
        kind: (['tag', 'name', 'number'] as const).find((kind) => groups[kind]) ?? 'sign',
        text,
        start: start + index,
      }),
    );
  }

  /** Expressions with commas between them. */
  list(): Atoms {
    const items: Atom[] = [];
    for (const end of this.checkBrackets()) {
      if (end > this.at) this.emit(this.tree(this.tokens.slice(this.at, end)), items, 0);
      if (this.at !== end) throw this.unexpected(this.tokens[this.at]);
      if (end < this.tokens.length) items.push(this.sign());
    }
    return items;
  }

  private spanOf(token: Token | undefined): Span {
    const { start, text } = token ?? this.tokens.at(-1) ?? { start: 0, text: '' };
    return this.formula.span(start, start + text.length);
  }

  private unexpected(token: Token | undefined): InputError {
    const span = this.spanOf(token);
    if (!token) return new InputError('the formula stops short after this', span);
    const isLatex =
      /[\\{}]/.test(token.text) || (token.text === '*' && this.formula.text[token.start - 1] === '^');
    const advice = isLatex ? ': put LaTeX between dollars' : '';
    return new InputError(`"${token.text}" cannot be read here${advice}`, span);
  }

  /** Returns where the top-level expressions end. */
  private checkBrackets(): number[] {
    const open: Token[] = [];
    const ends: number[] = [];
    this.tokens.forEach((token, at) => {
      const { kind, text } = token;
      if (kind !== 'sign') return;
      if (!/^([-+*/^()[\],|<>=!]|[<>=!:]=|\*\*)$/.test(text)) throw this.unexpected(token);
      if (text === ',' && open.length === 0) ends.push(at);
      if ('(['.includes(text) && open.push(token) > MAX_NESTING) throw tooDeep(this.spanOf(token));
      if (!')]'.includes(text)) return;
      const pair = open.pop();
      if (!pair) throw new InputError('this bracket closes nothing', this.spanOf(token));
      if ((pair.text === '(') !== (text === ')'))
        throw new InputError(`this bracket is closed by ${text}, which does not match it`, this.spanOf(pair));
    });
    if (open.length > 0) throw new InputError('this bracket is never closed', this.spanOf(open.at(-1)));
    return [...ends, this.tokens.length];
  }

  /** mathjs sees only the shape, so that no name is one of its keywords and no decimal is rounded. */
  private tree(tokens: readonly Token[]): MathNode {
    const shapes = tokens.map(({ kind, text }) => {
      if (kind !== 'sign') return { name: 'x', number: '1', tag: ' ' }[kind];
      return text === '**' ? '^' : text.endsWith('=') ? '<' : text;
    });
    try {
      return this.parse(shapes.join(' '));
    } catch (error) {
      if (error instanceof RangeError) throw tooDeep(this.spanOf(tokens[0]));
      const place = error instanceof Error && 'char' in error ? Number(error.char) : 1;
      const token = tokens[Math.floor(place / 2)];
      if (token) throw this.unexpected(token);
      throw new InputError('the formula stops short after this', this.spanOf(tokens.at(-1)));
    }
  }

  private next(): Token {
    const token = this.tokens[this.at++];
    if (!token) throw this.unexpected(token);
    return token;
  }

  private sign(): Atom {
    const token = this.next();
    if (token.kind !== 'sign') throw this.unexpected(token);
    return sign(SIGNS.get(token.text) ?? token.text, this.spanOf(token));
  }

  private bracket(nodes: readonly MathNode[], depth: number): Atom {
    const open = this.next();
    const items: Atom[] = [];
    nodes.forEach((node, at) => {
      if (at > 0) items.push(this.sign());
      this.emit(node, items, depth);
    });
    const close = this.next();
    if (!')]'.includes(close.text)) throw this.unexpected(close);
    const made = atom(
      { kind: 'bracket', open: open.text, items },
      cover(this.spanOf(open), this.spanOf(close)),
    );
    if (this.tokens[this.at]?.kind !== 'tag') return made;
    const tag = this.next();
    const { sub } = this.identifier({ ...tag, text: `E${tag.text}` });
    return { ...made, sub, span: cover(made.span, this.spanOf(tag)) };
  }

  private identifier(token: Token): Atom {
    const inner = (start: number, end: number) =>
      new PlainReader(this.formula, this.parse, token.start + start, token.start + end).list();
    return identifierAtom(token.text, this.spanOf(token), inner);
  }

  private emit(root: MathNode, items: Atom[], depth: number): void {
    if (depth > 3 * MAX_NESTING) throw tooDeep(this.spanOf(this.tokens[this.at]));
    // A long sum is a tree that leans left, and must not be walked by recursion.
    const spine: Shape[] = [];
    let node: Shape = root;
    for (; node.type === 'OperatorNode' && node.args?.length === 2 && node.args[0]; node = node.args[0])
      spine.push(node);
    let start = items.length;
    this.emitOperand(node, items, depth + 1);
    for (const { op, implicit, args: [, right] = [] } of spine.reverse()) {
      const operator = implicit ? undefined : this.sign();
      const operand: Atom[] = [];
      if (right) this.emit(right, operand, depth + 1);
      const run = runOf(operand, this.spanOf(this.tokens[this.at - 1]));
      if (op === '^') {
        const base = items.pop() ?? sign('^', run.span);
        items.push({
          ...base,
          span: cover(base.span, run.span),
          sups: [...base.sups, { ...run, power: true }],
        });
        continue;
      }
      if (operator) items.push(operator);
      else if (isSign(items.at(-1), '!') || items.slice(start).some((item) => isSign(item, '/')))
        items.push(sign('times', { ...run.span, end: run.span.start }));
      // What mathjs has bound to a slash stays together, and no more than that.
      if (op === '/' && operand.length > 1)
        items.push(atom({ kind: 'bracket', open: '', items: operand }, run.span));
      else for (const item of operand) items.push(item);
      if (op !== '/') start = items.length;
    }
  }

  private emitOperand(node: Shape, items: Atom[], depth: number): void {
    const inner = (child: MathNode | undefined) => child && this.emit(child, items, depth);
    switch (node.type) {
      case 'SymbolNode':
        return void items.push(this.identifier(this.next()));
      case 'ConstantNode': {
        const token = this.next();
        return void items.push(atom({ kind: 'digits', text: token.text }, this.spanOf(token)));
      }
      case 'ParenthesisNode':
        return void items.push(this.bracket(node.content ? [node.content] : [], depth));
      case 'ArrayNode':
        return void items.push(this.bracket(node.items ?? [], depth));
      case 'FunctionNode':
        inner(typeof node.fn === 'object' ? node.fn : undefined);
        return void items.push(this.bracket(node.args ?? [], depth));
      case 'AccessorNode':
        inner(node.object);
        return void items.push(this.bracket(node.index?.dimensions ?? [], depth));
      case 'RelationalNode':
        return node.params?.forEach((member, at) => {
          if (at > 0) items.push(this.sign());
          inner(member);
        });
      case 'OperatorNode':
        if (node.op !== '!') items.push(this.sign());
        inner(node.args?.[0]);
        if (node.op === '!') items.push(this.sign());
        return;
      default:
        throw this.unexpected(this.tokens[this.at]);
    }
  }
}

/** The fields of mathjs's kinds of node that are looked at. */
interface Shape {
  readonly type: string;
  readonly op?: string;
  readonly implicit?: boolean;
  readonly args?: readonly MathNode[];
  readonly content?: MathNode;
  readonly items?: readonly MathNode[];
  readonly fn?: string | MathNode;
  readonly object?: MathNode;
  readonly index?: { readonly dimensions: readonly MathNode[] };
  readonly params?: readonly MathNode[];
}
