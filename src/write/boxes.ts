/** LaTeX mathematics as nested boxes, with about the widths that TeX gives them in Computer Modern. */

export type Box = {
  /** As it was typed, with its scripts. */
  readonly text: string;
  /** The scripts alone, as they were typed. */
  readonly scripts: string;
  readonly below: readonly Box[];
  readonly above: readonly Box[];
  /** White space was typed before it. */
  readonly spaced: boolean;
} & Nucleus;

type Nucleus =
  | { readonly kind: 'glyph' | 'digits' | 'sign' | 'times' | 'relation'; readonly token: string }
  | { readonly kind: 'fraction'; readonly token: string; readonly over: Box[]; readonly under: Box[] }
  | {
      readonly kind: 'bracket';
      readonly left: string;
      readonly right: string;
      readonly sized: boolean;
      readonly inside: Box[];
    }
  /** `command{inside}`, where the command may be empty or have an argument of its own. */
  | { readonly kind: 'group'; readonly command: string; readonly inside: Box[] }
  | { readonly kind: 'table'; readonly rows: Box[][] };

const NO_BOXES: readonly Box[] = [];
const TOKEN = /\\(?:begin|end|textcolor|color)\s*\{[^{}]*\}|\\[A-Za-z]+|\\[^]|\d+(?:\.\d+)?|\S/gu;
const RELATION = /^(?:[=<>]|\\(?:[lg]eq?|neq?|equiv|approx|sim|to|[lg]eqslant|[lg]t|triangleq|coloneqq))$/;
const WITH_ARGUMENT =
  /^\\(?:text.*|math[a-z]+|operatorname|mbox|sqrt|(?:wide)?(?:hat|tilde)|bar|overline|underline|boxed|boldsymbol|vec|dot)/;
const SIZE = /^\\[bB]igg?[lrm]?$/;
const CLOSING: Readonly<Record<string, string>> = { '(': ')', '[': ']', '\\{': '\\}' };
const DEEPEST = 400;

class Parser {
  private readonly tokens: RegExpExecArray[];
  private at = 0;
  private depth = 0;
  isTooDeep = false;
  /** Where the last token taken ends. */
  private end = 0;
  /** How many digits of the next token a script or fraction has taken, as in `\frac12`. */
  private taken = 0;

  constructor(private readonly latex: string) {
    this.tokens = [...latex.matchAll(TOKEN)];
  }

  private peek(ahead = 0): string | undefined {
    return this.tokens[this.at + ahead]?.[0].slice(ahead === 0 ? this.taken : 0);
  }

  private take(single = false): string {
    const token = this.peek() ?? '';
    const start = (this.tokens[this.at]?.index ?? this.end) + this.taken;
    const text = single && /^\d./.test(token) ? token.charAt(0) : token;
    this.taken = text === token ? 0 : this.taken + 1;
    if (text === token) this.at++;
    this.end = start + text.length;
    return text;
  }

  /** Boxes up to the end of the enclosing group, or up to `closing`. */
  row(closing?: string): Box[] {
    const boxes: Box[] = [];
    this.depth++;
    this.isTooDeep ||= this.depth > DEEPEST;
    if (!this.isTooDeep) {
      for (let token = this.peek(); token !== undefined && !this.isTooDeep; token = this.peek()) {
        const ends = token === '}' || token === '\\right' || /^\\end\b/.test(token);
        if (token === closing || (ends && this.depth > 1)) break;
        if (SIZE.test(token) && this.peek(1) === closing) break;
        boxes.push(this.box());
      }
    }
    this.depth--;
    return boxes;
  }

  private argument(): Box[] {
    if (this.peek() !== '{') {
      const token = this.take(true);
      return [{ kind: 'glyph', token, text: token, scripts: '', below: [], above: [], spaced: false }];
    }
    this.take();
    return this.until('}');
  }

  private until(closing: string): Box[] {
    const inside = this.row();
    if (this.peek()?.startsWith(closing)) this.take();
    return inside;
  }

  private box(): Box {
    const start = (this.tokens[this.at]?.index ?? 0) + this.taken;
    const spaced = start > this.end;
    const nucleus = this.nucleus();
    const scriptsStart = this.end;
    let below = NO_BOXES;
    let above = NO_BOXES;
    for (let token = this.peek(); token === '_' || token === '^' || token === "'"; token = this.peek()) {
      if (token !== "'") this.take();
      if (token === '_') below = below.concat(this.argument());
      else above = above.concat(this.argument());
    }
    const text = this.latex.slice(start, this.end);
    const scripts = this.latex.slice(scriptsStart, this.end);
    return Object.assign(nucleus, { text, scripts, below, above, spaced });
  }

  private nucleus(): Nucleus {
    const token = this.take();
    if (OTHER.has(token) && !CLOSING[token]) return { kind: 'glyph', token };
    if (token === '{') return { kind: 'group', command: '', inside: this.until('}') };
    if (/^\\(?:[dtc]?frac|[dt]?binom)$/.test(token))
      return { kind: 'fraction', token, over: this.argument(), under: this.argument() };
    if (token === '\\left') {
      const left = this.take();
      const inside = this.until('\\right');
      return { kind: 'bracket', left, inside, right: this.take(), sized: true };
    }
    const left = SIZE.test(token) && CLOSING[this.peek() ?? ''] ? this.take() : token;
    const closing = CLOSING[left];
    if (closing) {
      const inside = this.row(closing);
      if (SIZE.test(this.peek() ?? '')) this.take();
      const right = this.peek() === closing ? this.take() : '';
      return { kind: 'bracket', left, inside, right, sized: left !== token };
    }
    if (token.startsWith('\\begin')) {
      const rows: Box[][] = [[]];
      for (const box of this.until('\\end')) {
        if (box.text === '\\\\') rows.push([]);
        else rows.at(-1)?.push(box);
      }
      return { kind: 'table', rows };
    }
    if (WITH_ARGUMENT.test(token) && !/^\\(?:textstyle|dots)/.test(token) && this.peek() !== '[')
      return { kind: 'group', command: token, inside: this.argument() };
    if (/^(?:[+-]|\\pm|\\mp)$/.test(token)) return { kind: 'sign', token };
    if (token === '\\times' || token === '\\cdot') return { kind: 'times', token };
    return { kind: RELATION.test(token) ? 'relation' : /^\d/.test(token) ? 'digits' : 'glyph', token };
  }
}

/** A formula nested more deeply than any that a sheet can hold is one box. */
export function boxesOf(latex: string): Box[] {
  const parser = new Parser(latex);
  const row = parser.row();
  if (!parser.isTooDeep) return row;
  return [{ kind: 'glyph', token: latex, text: latex, scripts: '', below: [], above: [], spaced: false }];
}

/** Hundredths of an em, from the metrics of cmmi10. */
const LOWER = [
  53, 43, 44, 53, 47, 60, 52, 58, 35, 47, 56, 32, 88, 61, 49, 51, 49, 48, 47, 37, 58, 53, 75, 58, 53, 51,
];
const UPPER = [
  75, 81, 79, 86, 80, 79, 79, 92, 52, 66, 93, 69, 108, 92, 80, 79, 80, 77, 68, 73, 80, 81, 109, 91, 81, 76,
];
const OTHER: ReadonlyMap<string, number> = new Map(
  Object.entries({
    [String.raw`\rho \theta \delta \epsilon \xi \zeta * /`]: 0.52,
    [String.raw`\lambda \mu \beta \gamma \eta \kappa \nu \pi \sigma \tau \phi \partial`]: 0.61,
    ', ;': 0.45,
    [String.raw`. ! | ' \, \; \:`]: 0.28,
    '( ) [ ]': 0.39,
    [String.raw`\! \displaystyle \textstyle \limits \nolimits \nonumber \notag`]: 0,
    [String.raw`\exp \log \ln \sin \cos \min \max \lim \Pr \sinh \cosh \qquad`]: 2.1,
    [String.raw`\dots \ldots \cdots \quad \infty \int &`]: 1.35,
  }).flatMap(([tokens, width]) => tokens.split(' ').map((token) => [token, width] as const)),
);

function glyphWidth(token: string): number {
  const code = token.length === 1 ? token.charCodeAt(0) : 0;
  const letter = code >= 97 ? LOWER[code - 97] : code >= 65 ? UPPER[code - 65] : undefined;
  if (letter) return letter / 100;
  if (code >= 48 && code <= 57) return 0.5;
  return OTHER.get(token) ?? 0.78;
}

/** TeX's styles. The fonts of scripts are 70% as high, but wider for their height. */
const Style = { display: 0, text: 1, script: 2 } as const;
const SCRIPT_SCALE = 0.82;

function nucleusWidth(box: Box, style: number): number {
  const scale = style >= Style.script ? SCRIPT_SCALE : 1;
  const space = style >= Style.script ? 0 : 1;
  switch (box.kind) {
    case 'glyph':
      return scale * glyphWidth(box.token);
    case 'digits':
      return scale * 0.5 * box.token.length;
    case 'sign':
    case 'times':
      return scale * (box.token === '\\cdot' ? 0.28 : 0.78) + 0.45 * space;
    case 'relation':
      return scale * 0.78 + 0.56 * space;
    case 'fraction': {
      const inner = /^\\[dc]/.test(box.token) ? Style.text : style + 1;
      const edges = box.token.endsWith('binom') ? 1.5 : 0.24;
      return edges + Math.max(rowWidth(box.over, inner), rowWidth(box.under, inner));
    }
    case 'bracket':
      return (
        rowWidth(box.inside, style) +
        (box.sized ? 1.95 : scale * (box.left === '[' ? 0.56 : box.left === '(' ? 0.78 : 1))
      );
    case 'group':
      return (
        rowWidth(box.inside, style) +
        (/sqrt|boxed/.test(box.command) ? 1 : /^\\(?:text$|mbox|op)/.test(box.command) ? 0.4 : 0)
      );
    case 'table':
      return 1.4 + box.rows.reduce((widest, row) => Math.max(widest, rowWidth(row, style)), 0) * 1.15;
  }
}

const displayed = new WeakMap<Box, number>();

/** In ems. */
export function boxWidth(box: Box, style: number = Style.display): number {
  if (style !== Style.display || !('over' in box || 'inside' in box)) return measured(box, style);
  let width = displayed.get(box);
  if (width === undefined) displayed.set(box, (width = measured(box, style)));
  return width;
}

function measured(box: Box, style: number): number {
  const scripts = Math.max(rowWidth(box.below, Style.script), rowWidth(box.above, Style.script));
  if (box.kind === 'glyph' && (box.token === '\\sum' || box.token === '\\prod'))
    return 0.34 + (style === Style.display ? Math.max(1.45, scripts) : 1.1 + scripts);
  return nucleusWidth(box, style) + (scripts > 0 ? scripts + 0.05 : 0);
}

export function rowWidth(row: readonly Box[], style: number = Style.display): number {
  let width = 0;
  for (const box of row) width += boxWidth(box, style);
  return width;
}
