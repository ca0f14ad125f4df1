/** What LaTeX's commands mean to the reader. */
import type { Macro, Macros } from '../document/macro.js';

/** Layout passes through KaTeX as characters that no formula has, so that a formula stays one flat list. */
export const MARKS = {
  row: '\u2400',
  column: '\u2401',
  openCases: '\u2402',
  closeCases: '\u2403',
  array: '\u2404',
  unequal: '\u2405',
  not: '\u2406',
} as const;

const LAYOUT =
  /^(equation|displaymath|math|align|aligned|alignat|alignedat|flalign|gather|gathered|multline|multlined|split|eqnarray|array|subarray|dmath)\*?$/;

/** What stands in for `\begin{name}` or `\end{name}`, and which arguments follow. */
export function environmentMark(
  name: string,
  closing: boolean,
): { mark: string; options?: boolean; columns?: boolean } | undefined {
  if (/^d?cases\*?$/.test(name)) return { mark: closing ? MARKS.closeCases : MARKS.openCases };
  if (!LAYOUT.test(name)) return undefined;
  if (closing) return { mark: '' };
  return { mark: MARKS.array, options: name === 'array', columns: /^(sub)?array|at\*?$/.test(name) };
}

function define(names: string, body: string, parameters = 0, rest: Partial<Macro> = {}): [string, Macro][] {
  return names
    .split(' ')
    .map((name) => [name.length > 1 || /\w/.test(name) ? `\\${name}` : name, { body, parameters, ...rest }]);
}

/** Commands that only change the look, and common ones that KaTeX lacks. An author's own definition wins. */
export const DEFAULT_MACROS: Macros = Object.fromEntries([
  ...define('&', MARKS.column),
  ...define('cr newline', MARKS.row),
  ...define('nonumber notag qedhere qed xspace protect hfill strut mathstrut allowbreak nobreak', ''),
  ...define('limits nolimits displaylimits footnotemark theequation', ''),
  ...define('IEEEyesnumber IEEEnonumber IEEEyessubnumber IEEEeqnarraynumspace', ''),
  ...define('eqref ref cref Cref autoref stepcounter refstepcounter', '', 1, { starred: true }),
  ...define('cite footnote', '', 2, { optional: '' }),
  ...define('addtocounter setcounter', '', 2),
  ...define('resizebox', '\\text{#3}', 3, { starred: true }),
  ...define('scalebox', '\\text{#2}', 2),
  ...define('dd diff', '\\mathrm{d}'),
  ...define('dv', '\\frac{d^{#1}#2}{d#3^{#1}}', 3, { optional: '1' }),
  ...define('pdv', '\\frac{\\partial^{#1}#2}{\\partial #3^{#1}}', 3, { optional: '1' }),
  ...define('qty', ''),
  ...define('abs', '\\left|#1\\right|', 1, { starred: true }),
  ...define('displaybreak MoveEqLeft', '', 1, { optional: '' }),
  ...define('label tag vspace phantom hphantom vphantom color', '', 1, { starred: true }),
  ...define(
    'ensuremath lefteqn substack boxed smash mathclap mathllap mathrlap shoveleft shoveright mathop',
    '#1',
    1,
  ),
  ...define('textcolor', '{#3}', 3, { optional: '' }),
  ...define('mbox hbox', '\\text{#1}', 1),
  ...define('nicefrac sfrac', '\\frac{#1}{#2}', 2),
  ...define('mathds mathbbm', '\\mathbb{#1}', 1),
  ...define('dots dotsb dotsc dotsm dotso cdots', '\\ldots'),
  ...define('ne neq', MARKS.unequal),
  ...define('not', MARKS.not),
  ...define('coloneqq coloneq eqqcolon defeq eqdef', '='),
  ...define('colon', ':'),
  ...define('E', '\\mathbb{E}'),
  ...define('P', '\\mathbb{P}'),
  ...define('Prob', '\\Pr'),
  ...define('Var var', '\\operatorname{Var}'),
  ...define('Cov cov', '\\operatorname{Cov}'),
]);

function table(entries: Record<string, string>): ReadonlyMap<string, string> {
  return new Map(
    Object.entries(entries).flatMap(([meaning, forms]) =>
      forms.split(' ').map((form) => [form, meaning] as const),
    ),
  );
}

/** The signs of atoms, by the symbols that KaTeX reports. Any other symbol is its own sign. */
export const SIGNS = table({
  '=': '\\equiv \\triangleq',
  '<': '\\lt',
  '>': '\\gt',
  '<=': '\\le \\leq \\leqslant \\leqq',
  '>=': '\\ge \\geq \\geqslant \\geqq',
  '!=': MARKS.unequal,
  not: MARKS.not,
  times: '\\cdot \\times',
  '*': '\\ast \\star',
  '/': '\\div',
  '|': '\\mid \\vert \\lvert \\rvert',
  prime: '\\prime',
  dots: '\\ldots \\@cdots',
  infinity: '\\infty',
  partial: '\\partial ∂',
  to: '\\to \\rightarrow \\longrightarrow →',
  'up to': '\\uparrow \\nearrow ↑ ↗',
  'down to': '\\downarrow \\searrow ↓ ↘',
  sum: '\\sum',
  product: '\\prod',
  integral: '\\int ∫',
  '(': '\\lparen',
  ')': '\\rparen',
  '[': '\\lbrack',
  ']': '\\rbrack',
  '{': '\\{ \\lbrace',
  '}': '\\} \\rbrace',
  row: MARKS.row,
  '&': MARKS.column,
  cases: MARKS.openCases,
  'end of cases': MARKS.closeCases,
  array: MARKS.array,
  space: '\\square \\blacksquare \\bullet',
});

/** Accents and typefaces that make another name, by the suffix that spells them. */
export const ACCENTS = table({
  hat: '\\hat \\widehat',
  tilde: '\\tilde \\widetilde',
  bar: '\\bar \\overline',
  check: '\\check \\widecheck',
  breve: '\\breve',
  ddot: '\\ddot',
  dot: '\\dot',
  vec: '\\vec',
  under: '\\underline',
  cal: '\\mathcal',
  scr: '\\mathscr',
  frak: '\\mathfrak',
  bb: '\\mathbb',
  bm: '\\boldsymbol \\mathbf',
});

export function accentCommand(suffix: string): string {
  return [...ACCENTS].find(([, known]) => known === suffix)?.[0] ?? '';
}
