import katex from 'katex';
import { breakLines, latexWidth } from '../break.js';
import { escapeXml } from '../escape/markup.js';

/** Untrusted: no link, image, class or style can come in through a formula. */
const SETTINGS = { trust: false, strict: 'ignore', maxSize: 20, maxExpand: 100_000 } as const;

/** Beyond this many characters a formula fills pages that nobody reads, and a browser crawls. */
const LONGEST_TYPESET = 20_000;

function render(latex: string): string | undefined {
  try {
    return katex.renderToString(latex, SETTINGS);
  } catch (error) {
    if (error instanceof katex.ParseError) return undefined;
    throw error;
  }
}

/** Commands that KaTeX reads, but that in a LaTeX document would do more than print. */
const ACTIVE =
  /\\(?:[egx]?def|let|futurelet|global|(?:re)?newcommand|providecommand|href|url|includegraphics|verb)(?![a-zA-Z])|\^\^/;

/** Whether a formula is mathematics and nothing else, so that it can go into a document as it is. */
export function isMathematics(latex: string): boolean {
  return !ACTIVE.test(latex) && !/[%$#]/.test(latex.replace(/\\./g, '')) && render(latex) !== undefined;
}

/** Whether a formula can be broken to a column of `width` ems without turning a denominator into a power. */
export function fitsColumn(latex: string, width: number): boolean {
  const lines = breakLines(latex, width);
  const inverses = (source: string) => source.split('^{-1}').length;
  return lines.every((line) => latexWidth(line) <= width + 1) && inverses(lines.join('')) === inverses(latex);
}

/** What KaTeX cannot read is shown as it was typed. */
export function inlineHtml(latex: string): string {
  return render(latex) ?? `<code>${escapeXml(latex)}</code>`;
}

/** A displayed formula in lines of `width` ems. In a narrower window the browser breaks these again. */
export function displayHtml(latex: string, width: number): string {
  if (latex.length > LONGEST_TYPESET)
    return `<details class="long"><summary>A formula of ${latex.length} characters, too long to typeset</summary><pre>${escapeXml(latex)}</pre></details>`;
  const lines = breakLines(latex, width).map((line, at) =>
    render(`\\displaystyle ${at > 0 ? '{}' : ''}${line}`),
  );
  if (lines.includes(undefined)) return `<pre>${escapeXml(latex)}</pre>`;
  return `<div class="formula">${lines.map((line) => `<div>${line}</div>`).join('')}</div>`;
}
