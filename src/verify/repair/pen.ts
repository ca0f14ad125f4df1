/**
 * Edits as changes to the author's text. Each method gives ways of writing one, the neatest first: the caller
 * keeps the first that reads back as the edit that was meant.
 */
import { type Span, textOf } from '../../expr/span.js';
import type { Expr } from '../../expr/tree.js';
import { nodesOf } from '../../expr/walk.js';
import type { Formula } from '../../read/statement.js';
import type { Change } from '../../read/syntax/rewrite.js';
import type { Site } from './sites.js';

export type Ways = readonly (readonly Change[])[];

const BRACKETED =
  /^(?:\\left|\\[bB]igg?l?)?\s*(?:[([]|\\\{)(.*?)(?:\\right|\\[bB]igg?r?)?\s*(?:[)\]]|\\\})$/s;

export function oneLine(text: string): string {
  return text
    .replace(/(?<!\\)%.*/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}

function between(span: Span, start: number, end: number): Span {
  return { source: span.source, start, end };
}

function before(span: Span, text: string): Change {
  return { span: between(span, span.start, span.start), text };
}

function after(span: Span, text: string): Change {
  return { span: between(span, span.end, span.end), text };
}

function neighbour(site: Site, offset: number): Expr | undefined {
  const siblings = site.parent?.children ?? [];
  return siblings[siblings.indexOf(site) + offset]?.node;
}

export class Pen {
  private readonly isLatex: boolean;
  private readonly own: ReadonlySet<Expr>;

  constructor(
    formula: Formula,
    private readonly print: (expr: Expr) => string,
  ) {
    this.isLatex = formula.syntax === 'latex';
    this.own = new Set(formula.members.flatMap(nodesOf));
  }

  /** As the author typed it, if it is theirs. */
  text(expr: Expr): string {
    const typed = this.own.has(expr) && expr.span && expr.kind !== 'number' ? oneLine(textOf(expr.span)) : '';
    const isClean =
      typed &&
      !/&|\\\\|\$/.test(typed) &&
      !(expr.kind === 'symbol' && /[_^]/.test(this.print(expr)) && !/[_^₀-₉]/.test(typed));
    return isClean ? typed : this.print(expr);
  }

  factorText(expr: Expr): string {
    const text = this.text(expr);
    const isClosed =
      BRACKETED.test(text) &&
      expr.kind === 'add' &&
      expr.span &&
      expr.terms[0]?.span?.start !== expr.span.start &&
      this.own.has(expr);
    return (expr.kind === 'add' && !isClosed) || expr.kind === 'sum' ? `(${text})` : text;
  }

  replace({ node: { span } }: Site, by: Expr): Ways {
    if (!span) return [];
    const text = this.text(by);
    const braced = this.isLatex ? [`{${text}}`] : [];
    const forms = textOf(span).startsWith('{') ? [...braced, text] : [text, ...braced];
    return [...forms, `(${text})`].map((form) => [{ span, text: form }]);
  }

  /** Makes the exponent of a site, which need not have one yet, the given one. */
  power({ node }: Site, exponent: number): Ways {
    const { span } = node;
    if (!span) return [];
    const digits = /^\d$/.test(`${exponent}`)
      ? `${exponent}`
      : this.isLatex
        ? `{${exponent}}`
        : `(${exponent})`;
    const old = node.kind === 'pow' ? node.exponent.span : undefined;
    if (!old) {
      const bracketed = (open: string, close: string) => [
        before(span, open),
        after(span, `${close}^${digits}`),
      ];
      return [[after(span, `^${digits}`)], bracketed('(', ')')];
    }
    const typed = textOf(old);
    const caret = /(\^|\*\*)\s*$/.exec(span.source.text.slice(span.start, old.start));
    if (exponent === 1)
      return [[{ span: caret ? between(old, span.start + caret.index, old.end) : old, text: '' }]];
    const text = typed.startsWith('{') ? `{${exponent}}` : digits;
    return [[{ span: old, text }], [{ span: old, text: `^${digits}` }]];
  }

  /** Changes the sign of a term. One that is repeated after a line break changes twice. */
  flip(site: Site): Ways {
    const { node, parent } = site;
    const operand = (node.kind === 'neg' ? node.operand : node).span;
    const previous = parent?.node.kind === 'add' ? neighbour(site, -1)?.span : undefined;
    if (!operand || !node.span) return [];
    if (!previous && node.kind !== 'neg')
      return [[before(operand, '-')], [before(operand, '(-'), after(operand, ')')]];
    const start = previous?.end ?? node.span.start;
    const signs = [...operand.source.text.slice(start, operand.start).matchAll(/[-+−–]/g)];
    const text = node.kind !== 'neg' ? '-' : previous ? '+' : '';
    return [signs.map(({ index }) => ({ span: between(operand, start + index, start + index + 1), text }))];
  }

  insert({ node }: Site, factor: Expr): Ways {
    const { span } = node;
    if (!span) return [];
    const text = this.factorText(factor);
    if (node.kind === 'number' && node.value.isOne())
      return [[{ span, text }], [{ span, text: `{${text}}` }], [{ span, text: `(${text})` }]];
    const [gap, times] = this.isLatex ? [' ', ' \\cdot '] : ['*', '*'];
    const factors = node.kind === 'mul' ? node.factors : [node];
    const first = factors.find(({ kind }) => kind !== 'number')?.span;
    const leads =
      factor.kind === 'number'
        ? span
        : factor.kind === 'symbol' && factor.name.indices.length === 0
          ? first
          : undefined;
    const join = factor.kind === 'number' && this.isLatex ? '' : gap;
    return [
      ...(leads ? [[before(leads, text + join)]] : []),
      [after(span, gap + text)],
      [before(span, text + times)],
      ...(this.isLatex && node.kind !== 'add' ? [[before(span, `{${text}${gap}`), after(span, '}')]] : []),
      [before(span, `${text}${join}(`), after(span, ')')],
      [before(span, `(${text}${gap}`), after(span, ')')],
    ];
  }

  divide({ node: { span } }: Site, divisor: Expr): Ways {
    if (!span) return [];
    const text = this.factorText(divisor);
    if (this.isLatex) return [[before(span, '\\frac{'), after(span, `}{${text}}`)]];
    return [[after(span, `/${text}`)], [before(span, '('), after(span, `)/${text}`)]];
  }

  append({ node }: Site, sign: '+' | '-', term: Expr): Ways {
    const last = (node.kind === 'add' ? node.terms.at(-1) : node)?.span;
    if (!last || !node.span) return [];
    const text = ` ${sign} ${this.factorText(term)}`;
    return [[after(last, text)], [before(node.span, '('), after(node.span, `${text})`)]];
  }

  /** Takes out a factor or a term, with the operator that goes with it. */
  drop(site: Site): Ways {
    const { span } = site.node;
    const [previous, next] = [neighbour(site, -1), neighbour(site, 1)];
    if (!span) return [];
    const cut = (start: number, end: number): Change => ({ span: between(span, start, end), text: '' });
    const ways = [
      ...(previous?.span ? [[cut(previous.span.end, span.end)]] : []),
      ...(next?.span ? [[cut(span.start, next.span.start)]] : []),
    ];
    const isBroken = (way: readonly Change[]) =>
      way.some((change) => /&|\\\\|\$|\\\]|\n/.test(textOf(change.span)));
    const rest = site.parent?.children.length === 2 ? (previous ?? next) : undefined;
    const whole = site.parent?.node.span;
    const inner = rest?.kind === 'add' && rest.span && BRACKETED.exec(textOf(rest.span))?.[1];
    const isFractionSide =
      this.isLatex && whole?.source.text[whole.start - 1] === '{' && whole.source.text[whole.end] === '}';
    const bare = inner && whole && isFractionSide ? [[{ span: whole, text: inner.trim() }]] : [];
    return [
      ...bare,
      ...ways.filter((way) => !isBroken(way)),
      [cut(span.start, span.end)],
      ...ways.filter(isBroken),
    ];
  }
}
