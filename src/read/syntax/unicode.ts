import type { Source, Span } from '../../expr/span.js';

const LOWER =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau upsilon phi chi psi omega';
const UPPER = 'A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P Sigma Sigma T Upsilon Phi X Psi Omega';

const GREEK = new Map([
  ...LOWER.split(' ').map((name, at) => [String.fromCharCode(0x3b1 + at), name] as const),
  ...UPPER.split(' ').map((name, at) => [String.fromCharCode(0x391 + at), name] as const),
  ...Object.entries({ ϵ: 'epsilon', ϕ: 'phi', ϑ: 'vartheta', ϱ: 'varrho', ϖ: 'varpi', ℓ: 'ell' }),
]);

/** `lambda` for λ. */
export function greekName(character: string): string | undefined {
  return GREEK.get(character);
}

/** What a character from a PDF or a word processor stands for: in LaTeX, and in plain text if that differs. */
const STAND_INS: readonly (readonly [characters: string, latex: string, plain?: string])[] = [
  ['−–—‐‑‒﹣－', '-'],
  ['×·⋅∙•', '\\cdot ', '*'],
  ['∗⁎﹡', '*'],
  ['÷∕⁄', '/'],
  ['′’ʹ´', "'"],
  ['″', "''"],
  ['‴', "'''"],
  ['≤⩽≦', '\\le ', '<='],
  ['≥⩾≧', '\\ge ', '>='],
  ['≠', '\\ne ', '!='],
  ['≔≜≝≡', '='],
  ['∞', '\\infty ', 'inf'],
  ['…⋯', '\\ldots ', '...'],
  ['∑', '\\sum ', 'sum'],
  ['∏', '\\prod ', 'product'],
  ['√', '\\sqrt ', 'sqrt'],
  ['∣', '|'],
  ['∆', 'Δ'],
  ['𝔼', '\\mathbb{E}', 'E'],
  ['ℙ', '\\mathbb{P}', 'P'],
  ['½', '\\frac12', '(1/2)'],
  ['¼', '\\frac14', '(1/4)'],
  ['¾', '\\frac34', '(3/4)'],
];

const SPECIAL =
  /(?<sup>[⁰¹²³⁴-⁾ⁱⁿᵏᵐᵖᵗˣʲᵇ]+)|(?<sub>[₀-₎ₐ-ₜᵢⱼᵣᵤᵥ]+)|(?<=[\p{L}\d}₀-₉])(?<star>∗)(?=\()|[^\0-~]/gu;

const variantCache = new WeakMap<Source, ReadonlySet<string>>();

/** A PDF has one φ and one ε. They are \varphi and \varepsilon in a file that has only those forms. */
function variantsIn(source: Source): ReadonlySet<string> {
  let variants = variantCache.get(source);
  if (!variants) {
    const uses = (command: string) => new RegExp(`\\\\${command}(?![a-zA-Z])`).test(source.text);
    variants = new Set(['phi', 'epsilon'].filter((name) => uses(`var${name}`) && !uses(name)));
    variantCache.set(source, variants);
  }
  return variants;
}

function standIn(match: RegExpExecArray, latex: boolean, source: Source): string {
  const [found] = match;
  const name = GREEK.get(found) ?? '';
  if (/[φε]/.test(found) && variantsIn(source).has(name)) return latex ? `\\var${name} ` : `var${name}`;
  const ordinary = found.normalize('NFKC').replaceAll('−', '-');
  if (match.groups?.sup) {
    if (latex) return `^{${ordinary}}`;
    if (/^\(\w+\)$/.test(ordinary)) return `__${ordinary.slice(1, -1)}`;
    return ordinary === '+' ? '__plus' : ordinary === '-' ? '__minus' : `^(${ordinary})`;
  }
  if (match.groups?.sub)
    return latex ? `_{${ordinary}}` : /^\w+$/.test(ordinary) ? `_${ordinary}` : `_(${ordinary})`;
  if (match.groups?.star && latex) return '^*';
  const entry = STAND_INS.find(([characters]) => characters.includes(found));
  if (entry) return latex ? entry[1] : (entry[2] ?? entry[1]);
  if (/\p{Cf}/u.test(found)) return '';
  if (/\s/.test(found)) return ' ';
  // Mathematical italics, the micro sign and ligatures are ordinary letters.
  return GREEK.has(found) || /\p{M}/u.test(ordinary) ? found : ordinary;
}

/** The text of a formula with its special characters spelt out, and the way back to where each was typed. */
export class FormulaText {
  readonly text: string;
  private readonly origins: { readonly at: number; readonly span: Span; readonly verbatim: boolean }[] = [];

  constructor(
    readonly pieces: readonly [Span, ...Span[]],
    syntax: 'latex' | 'plain',
  ) {
    let text = '';
    const append = (addition: string, span: Span, verbatim: boolean): void => {
      if (addition) this.origins.push({ at: text.length, span, verbatim });
      text += addition;
    };
    pieces.forEach((piece, at) => {
      const typed = piece.source.text.slice(piece.start, piece.end);
      const part = (from: number, to: number): Span => ({
        ...piece,
        start: piece.start + from,
        end: piece.start + to,
      });
      if (at > 0) append(syntax === 'latex' ? ' \n\\\\ \\relax ' : ' ', part(0, 0), false);
      let done = 0;
      for (const match of typed.matchAll(SPECIAL)) {
        append(typed.slice(done, match.index), part(done, match.index), true);
        done = match.index + match[0].length;
        append(standIn(match, syntax === 'latex', piece.source), part(match.index, done), false);
      }
      append(typed.slice(done), part(done, typed.length), true);
    });
    this.text = text;
  }

  /** Where the characters `start` to `end` of `text` were typed. */
  span(start: number, end: number): Span {
    // KaTeX counts the spaces after a command as part of it.
    while (end > start + 1 && /\s/.test(this.text.charAt(end - 1))) end--;
    const first = this.character(start);
    const last = end > start ? this.character(end - 1) : { ...first, end: first.start };
    return last.source === first.source && last.end >= first.start ? { ...first, end: last.end } : first;
  }

  private character(offset: number): Span {
    let [low, high] = [0, this.origins.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((this.origins[middle]?.at ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    const origin = this.origins[low];
    if (!origin) return this.pieces[0];
    if (!origin.verbatim) return origin.span;
    const start = Math.min(origin.span.start + Math.max(offset - origin.at, 0), origin.span.end);
    return { ...origin.span, start, end: Math.min(start + 1, origin.span.end) };
  }
}
