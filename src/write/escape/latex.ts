import { oneLine } from './markup.js';

const SPECIAL: Readonly<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  // In braces, so that `\\` or `\item` before them finds no optional argument.
  '[': '{[}',
  ']': '{]}',
  '*': '{*}',
};

/** Each character is followed by the mathematics that stands for it. */
const SYMBOLS = new Map(
  String.raw`α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota
    κ\kappa λ\lambda μ\mu µ\mu ν\nu ξ\xi οo π\pi ϖ\varpi ρ\rho ϱ\varrho σ\sigma ς\varsigma τ\tau υ\upsilon
    φ\varphi ϕ\phi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi
    Ψ\Psi Ω\Omega −- ±\pm ∓\mp ×\times ÷\div ·\cdot ⋅\cdot ∗\ast ≤\le ≥\ge ≠\ne ≈\approx ≡\equiv ∼\sim
    ∝\propto ∞\infty ∂\partial ∇\nabla ∑\sum ∏\prod ∫\int √\surd ∈\in ∉\notin ⊂\subset ∪\cup ∩\cap ∅\emptyset
    ∀\forall ∃\exists ¬\neg →\to ←\leftarrow ↔\leftrightarrow ⇒\Rightarrow ⇔\Leftrightarrow ↦\mapsto ℓ\ell
    …\ldots ⋯\cdots •\bullet °{}^\circ ′{}' ″{}'' ⁰{}^0 ¹{}^1 ²{}^2 ³{}^3 ⁴{}^4 ⁵{}^5 ⁶{}^6 ⁷{}^7 ⁸{}^8 ⁹{}^9
    ⁺{}^+ ⁻{}^- ₀{}_0 ₁{}_1 ₂{}_2 ₃{}_3 ₄{}_4 ₅{}_5 ₆{}_6 ₇{}_7 ₈{}_8 ₉{}_9`
    .split(/\s+/)
    .map((entry) => [entry.charAt(0), entry.slice(1)]),
);

/** What LaTeX sets in any font encoding: Latin-1 and Latin Extended-A, less the letters that need T1. */
const NATIVE = /[¡£§©®¶¿À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿ-ăĆ-ďĒ-ėĚ-ĥĨ-ĭİıĴ-ķĹ-ľŁ-ňŌ-ťŨ-űŴ-žȘ-ț–—‘’“”]/;

/** Letters that only T1 has, which the kernel can always switch to. */
const NEEDS_T1 = /[«»ÐÞðþĄąĐđĘęĮįŊŋŲų„‚]/;

function portable(character: string, inText: (latex: string) => string): string {
  const symbol = SYMBOLS.get(character);
  if (symbol) return `\\ensuremath{${symbol}}`;
  if (/\p{Zs}/u.test(character)) return ' ';
  if (NATIVE.test(character)) return inText(character);
  if (NEEDS_T1.test(character)) return inText(`{\\fontencoding{T1}\\selectfont ${character}}`);
  // pdfLaTeX would stop at it, so there it shows as its code. XeLaTeX and LuaLaTeX get the character.
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  return inText(`{\\ifdefined\\Umathcode ${character}\\else[U+${code}]\\fi}`);
}

/** Text as the argument of `\text`, for KaTeX or `portableMath`. */
export function escapeInMath(text: string): string {
  return oneLine(text).replace(
    /[\\~^<>|[\]*{}$&#%_]/g,
    (character) => SPECIAL[character] ?? `\\${character}`,
  );
}

/** Text as LaTeX that prints it, under pdfLaTeX too. */
export function escapeLatex(text: string): string {
  return escapeInMath(text.normalize('NFC'))
    .replace(/-(?=-)|[!?](?=`)|'(?=')|`(?=`)/g, '$&{}')
    .replaceAll('"', '\\texttt{\\char34}')
    .replace(/[^ -~]/gu, (character) => portable(character, (latex) => latex));
}

/** Mathematics with its characters beyond ASCII in a form that pdfLaTeX takes. */
export function portableMath(latex: string): string {
  return latex
    .normalize('NFC')
    .replace(/[^\n -~]/gu, (character) => portable(character, (text) => `\\text{${text}}`));
}

/** Text as the key of a `\label`, or as part of an HTML `id`. */
export function keyOf(text: string): string {
  return text.replace(/[^A-Za-z0-9.:]+/g, '-').replace(/^-|-$/g, '');
}
