import { typeset } from '../expr/name.js';
import type { Chain, Expr, ExprOf, Limit, Name, Relation } from '../expr/tree.js';
import { substitute } from '../expr/substitute.js';
import { Binding, decimalText, isNumber, namesIn, withoutSign } from './shape.js';

interface Piece {
  readonly text: string;
  readonly binding: Binding;
  /** It holds a fraction or a large operator, so brackets round it must grow. */
  readonly tall: boolean;
  /** It ends in the body of a ∑ or the like, which would swallow a factor after it. */
  readonly open?: boolean | undefined;
  /** The symbol that it ends in. */
  readonly last?: Name | undefined;
}

export const LATEX_RELATIONS: Readonly<Record<Relation, string>> = {
  '=': '=',
  '<': '<',
  '<=': '\\le',
  '>': '>',
  '>=': '\\ge',
  '!=': '\\ne',
};

/** Names that are read as functions before a bracket even where no sheet defines them. */
const ALWAYS_FUNCTIONS = /^(?:E|P|Pr|Var|var|Cov|cov|cv|Gamma)$|star|tilde/;

const atom = (text: string, tall = false): Piece => ({ text, binding: Binding.atom, tall });
const isTall = (piece: Piece): boolean => piece.tall;
const script = (text: string): string => (/^[A-Za-z0-9*+-]$/.test(text) ? text : `{${text}}`);

function enclose(left: string, { text, tall }: Piece, right: string): Piece {
  return atom(tall ? `\\left${left}${text}\\right${right}` : left + text + right, tall);
}

const bracket = (piece: Piece): Piece => enclose('(', piece, ')');

function hasSuperscript(latex: string): boolean {
  let depth = 0;
  for (const token of latex.match(/\\.|[{}^']/g) ?? []) {
    if (token === '{') depth++;
    else if (token === '}') depth--;
    else if (depth === 0 && (token === '^' || token === "'")) return true;
  }
  return false;
}

/** Prints the parts of some formulas. A symbol or power that occurs many times is printed once. */
export class LatexPrinter {
  private readonly printed = new Map<Expr, Piece>();
  private stems: { symbols: Set<string>; functions: Set<string> } | undefined;

  /** `functions` are the stems of the sheet's functions, beyond those that `roots` call. */
  constructor(
    private readonly roots: readonly Expr[],
    private readonly functions: Iterable<string> = [],
  ) {}

  print(expr: Expr): string {
    return this.piece(expr).text;
  }

  /** `expr` as one of several terms, without the sign between them. */
  term(expr: Expr): string {
    return this.atLeast(Binding.product, expr).text;
  }

  chain({ members, relations }: Chain): string {
    return members
      .map((member, i) => {
        const relation = relations[i - 1];
        return (relation ? ` ${LATEX_RELATIONS[relation]} ` : '') + this.print(member);
      })
      .join('');
  }

  private piece(expr: Expr): Piece {
    if (expr.kind === 'add') return this.sum(expr.terms, false);
    if (expr.kind === 'mul') return this.product(expr.factors);
    if (expr.kind === 'div' || expr.kind === 'number') return this.build(expr);
    let piece = this.printed.get(expr);
    if (!piece) this.printed.set(expr, (piece = this.build(expr)));
    return piece;
  }

  private atLeast(binding: Binding, expr: Expr): Piece {
    if (expr.kind === 'add' && expr.terms.length > 1) return bracket(this.sum(expr.terms, true));
    const piece = this.piece(expr);
    return piece.binding < binding ? bracket(piece) : piece;
  }

  /** For scripts and arguments, where a short sum is typed without spaces. */
  private tight(expr: Expr): Piece {
    return expr.kind === 'add' ? this.sum(expr.terms, true) : this.piece(expr);
  }

  private used(): { symbols: Set<string>; functions: Set<string> } {
    if (!this.stems) {
      const { symbols, functions } = namesIn(this.roots);
      this.stems = {
        symbols: new Set(symbols.map((name) => name.stem)),
        functions: new Set([...functions.map((name) => name.stem), ...this.functions]),
      };
    }
    return this.stems;
  }

  private name(name: Name): string {
    return typeset(
      name,
      name.indices.map((index) => this.tight(index).text),
    );
  }

  private sum(terms: readonly Expr[], tight: boolean): Piece {
    const [only] = terms;
    if (terms.length < 2) return only ? this.piece(only) : atom('0');
    const short = tight && terms.every((term) => !/^(?:mul|div)$/.test((withoutSign(term) ?? term).kind));
    const [plus, minus] = short ? ['+', '-'] : [' + ', ' - '];
    let [text, tall] = ['', false];
    terms.forEach((term, i) => {
      const positive = withoutSign(term);
      const piece = this.atLeast(i > 0 || positive ? Binding.product : Binding.signed, positive ?? term);
      text += (positive ? (i > 0 ? minus : '-') : i > 0 ? plus : '') + piece.text;
      tall ||= piece.tall;
    });
    return { text, binding: Binding.sum, tall };
  }

  private product(factors: readonly Expr[]): Piece {
    const [only] = factors;
    if (factors.length < 2) return only ? this.piece(only) : atom('1');
    let [text, tall] = ['', false];
    let previous: Piece | undefined;
    for (const [i, factor] of factors.entries()) {
      let piece = this.atLeast(Binding.product, factor);
      if (piece.open && i < factors.length - 1) piece = bracket(piece);
      text += previous ? this.joint(previous, piece.text) + piece.text : piece.text;
      tall ||= piece.tall;
      previous = piece;
    }
    return { text, binding: Binding.product, tall, open: previous?.open, last: previous?.last };
  }

  /** What must stand between two factors for them to read as a product. */
  private joint(left: Piece, right: string): string {
    const first = right.charAt(0);
    const afterNumber = !left.last && /^[\d.]+$/.test(left.text);
    if (first >= '0' && first <= '9') return afterNumber ? '\\cdot ' : ' \\cdot ';
    if (first === '(' || first === '[' || right.startsWith('\\left')) {
      const stem = left.last?.stem;
      return stem !== undefined && this.mayBeFunction(stem) ? ' \\cdot ' : '';
    }
    // 2\frac{1}{2} is a mixed number.
    if (right.startsWith('\\frac') && !left.last && /\d$/.test(left.text)) return '\\cdot ';
    return afterNumber || (!left.last && left.text.endsWith(')')) ? '' : ' ';
  }

  private mayBeFunction(stem: string): boolean {
    if (ALWAYS_FUNCTIONS.test(stem)) return true;
    // g^{(2)} before a bracket is a derivative where g is a function.
    const { functions } = this.used();
    return functions.has(stem) || functions.has(stem.replace(/__(?:#|prime).*$/, ''));
  }

  private build(expr: Exclude<Expr, { kind: 'add' | 'mul' }>): Piece {
    switch (expr.kind) {
      case 'number': {
        const { value } = expr;
        const plain = value.isInteger() && !expr.decimals ? `${value}` : decimalText(value, expr.decimals);
        const fraction = (): string =>
          `${value.sign < 0 ? '-' : ''}\\frac{${value.abs().numerator}}{${value.denominator}}`;
        const binding = value.sign < 0 ? Binding.signed : plain ? Binding.atom : Binding.quotient;
        return { text: plain ?? fraction(), binding, tall: plain === undefined };
      }
      case 'infinity':
        return atom('\\infty');
      case 'symbol': {
        const text = this.name(expr.name);
        const binding = hasSuperscript(text) ? Binding.power : Binding.atom;
        return { text, binding, tall: false, last: expr.name };
      }
      case 'neg': {
        const piece = this.atLeast(Binding.product, expr.operand);
        return { ...piece, text: `-${piece.text}`, binding: Binding.signed };
      }
      case 'div': {
        let above = this.tight(expr.numerator).text;
        const below = this.tight(expr.denominator).text;
        // \frac{d}{d x} is a derivative.
        if (expr.numerator.kind !== 'number' && /^d\b/.test(above) && /^d\b./.test(below))
          above = `(${above})`;
        return { text: `\\frac{${above}}{${below}}`, binding: Binding.quotient, tall: true };
      }
      case 'pow':
        return this.raised(this.atLeast(Binding.atom, expr.base), expr.exponent);
      case 'builtin':
        return this.builtin(expr);
      case 'call':
        return this.applied(this.derived(this.name(expr.name), expr.order), expr.args);
      case 'derivative': {
        const order = isNumber(expr.order, 1) ? '' : `^${script(this.tight(expr.order).text)}`;
        const variable = this.name(expr.variable);
        const below = order && hasSuperscript(variable) ? `{${variable}}` : variable;
        const body = expr.body.kind === 'call' ? this.piece(expr.body) : bracket(this.piece(expr.body));
        const text = `\\frac{d${order}}{d${below}${order}} ${body.text}`;
        return { text, binding: Binding.product, tall: true, open: true };
      }
      case 'at': {
        const where = expr.bindings
          .map(({ variable, value, side }) => {
            const arrow = side === '-' ? ' \\uparrow ' : side ? ' \\downarrow ' : ' \\to ';
            return this.name(variable) + (expr.isLimit ? arrow : '=') + this.tight(value).text;
          })
          .join(', ');
        const body = this.atLeast(Binding.product, expr.body);
        const text = expr.isLimit
          ? `\\lim_{${where}} ${body.text}`
          : `\\left.${body.text}\\right|_{${where}}`;
        return { text, binding: Binding.product, tall: body.tall, open: true };
      }
      case 'expectation':
        return this.applied('E', [expr.body], '[', ']');
      case 'statistic':
        return /^(?:cumulant|quantile|decay)$/.test(expr.fn)
          ? this.applied(`\\operatorname{${expr.fn}}`, expr.args)
          : this.applied(`\\operatorname{${expr.fn}}`, expr.args, '[', ']');
      case 'probability':
        return atom(`P[${this.chain(expr.event)}]`);
      case 'sum':
      case 'product': {
        const range = `_{${this.name(expr.index)}=${this.tight(expr.from).text}}`;
        const body = this.atLeast(Binding.product, expr.body).text;
        const text = `\\${expr.kind === 'sum' ? 'sum' : 'prod'}${range}^${script(this.tight(expr.to).text)} ${body}`;
        return { text, binding: Binding.product, tall: true, open: true };
      }
      case 'spread': {
        const item = (value: Expr): string => this.print(substitute(expr.body, expr.index, value));
        return { text: `${item(expr.from)}, \\dots, ${item(expr.to)}`, binding: Binding.sum, tall: false };
      }
      case 'integral': {
        const variable = this.name(expr.variable);
        const measure = expr.measure ? `${this.name(expr.measure)}(${variable})` : variable;
        const body = isNumber(expr.body, 1) ? undefined : this.atLeast(Binding.product, expr.body);
        const inside = body ? `${(body.open ? bracket(body) : body).text}\\,` : '';
        const text = `\\int_${this.limit(expr.from)}^${this.limit(expr.to)} ${inside}d${measure}`;
        return { text, binding: Binding.product, tall: true, open: true };
      }
      case 'cases': {
        const rows = expr.branches.map(
          ({ value, when }) => `${this.print(value)} & ${when ? this.chain(when) : '\\text{otherwise}'}`,
        );
        const text = `\\begin{cases} ${rows.join(' \\\\ ')} \\end{cases}`;
        return { text, binding: Binding.product, tall: true, open: true };
      }
      case 'list':
        return this.applied('', expr.items, '[', ']');
    }
  }

  private raised(base: Piece, exponent: Expr): Piece {
    const above =
      exponent.kind === 'number' && !exponent.decimals ? `${exponent.value}` : this.tight(exponent).text;
    const text = `${base.text}^${/^[*+-]$/.test(above) ? `{${above}}` : script(above)}`;
    return { text, binding: Binding.power, tall: base.tall, last: base.last };
  }

  private applied(head: string, args: readonly Expr[], left = '(', right = ')'): Piece {
    const pieces = args.map((arg) => this.tight(arg));
    const inside = atom(pieces.map((piece) => piece.text).join(', '), pieces.some(isTall));
    return atom(head + enclose(left, inside, right).text, inside.tall);
  }

  private derived(name: string, order: Expr | undefined): string {
    if (!order) return name;
    const base = hasSuperscript(name) ? `{${name}}` : name;
    if (isNumber(order, 1) || isNumber(order, 2)) return base + (isNumber(order, 1) ? "'" : "''");
    return `${base}^{(${this.tight(order).text})}`;
  }

  private limit({ value, side }: Limit): string {
    return script(this.tight(value).text + (side ? `${side}0` : ''));
  }

  private builtin({ fn, args }: ExprOf<'builtin'>): Piece {
    const [first, second] = args;
    if (!first) return fn === 'pi' ? atom('\\pi') : this.applied(`\\operatorname{${fn}}`, args);
    switch (fn) {
      case 'exp':
        return this.piece(first).tall || this.used().symbols.has('e')
          ? this.applied('\\exp', args)
          : this.raised(atom('e'), first);
      case 'sqrt': {
        const { text, tall } = this.tight(first);
        return { text: `\\sqrt{${text}}`, binding: Binding.power, tall };
      }
      case 'abs':
        return atom(`\\left|${this.tight(first).text}\\right|`, this.piece(first).tall);
      case 'factorial': {
        const { text, tall } = this.atLeast(Binding.atom, first);
        return { text: `${text}!`, binding: Binding.power, tall };
      }
      case 'binomial':
        return atom(`\\binom{${this.tight(first).text}}{${second ? this.tight(second).text : ''}}`, true);
      case 'gamma':
        return this.applied('\\Gamma', args);
      case 'normalCdf':
      case 'pi':
        return this.applied(`\\operatorname{${fn}}`, args);
      case 'log':
      case 'sin':
      case 'cos':
      case 'sinh':
      case 'cosh':
      case 'min':
      case 'max':
        return { ...this.applied(`\\${fn}`, args), binding: Binding.power };
    }
  }
}

/** `functions` are the stems of the sheet's functions: a symbol of that name gets a dot before a bracket. */
export function toLatex(expr: Expr, functions?: Iterable<string>): string {
  return new LatexPrinter([expr], functions).print(expr);
}

export function chainToLatex(chain: Chain, functions?: Iterable<string>): string {
  return new LatexPrinter(chain.members, functions).chain(chain);
}
