import { positionOf, textOf } from '../../src/expr/span.js';
import { readSheet } from '../../src/read/sheet.js';
import { chainToText, toText } from '../../src/write/text.js';

export const tex = String.raw;

const DECLARATIONS = tex`pgf $G(z)$ of $X$
lst $W(s)$ of $W$
lst $\bar S_1(s)$ of $S_1$
lst $\beta(s)$ of $B$
index $p$ in 1..P
`;

export function sheetOf(text, files = {}, options = {}) {
  const readFile = async (path) => {
    if (path in files) return files[path];
    throw Object.assign(new Error(), { code: 'ENOENT' });
  };
  return readSheet('main.stj', text, { readFile, ...options });
}

/** A quantity, typed as in a sheet that has a few transforms and an index. */
export async function quantity(typed, more = '') {
  const sheet = await sheetOf(`${DECLARATIONS}${more}\nderive ${typed}`);
  return { sheet, expr: sheet.statements.findLast(({ kind }) => kind === 'derive').quantity };
}

export async function latexAsText(latex, more) {
  return toText((await quantity(`$${latex}$`, more)).expr);
}

/** The formulas of a sheet in plain text, each with its correction and its conditions. */
export function formulasOf(sheet) {
  return sheet.statements
    .filter(({ formula }) => formula)
    .map(({ formula, correction, conditions }) =>
      [
        chainToText(formula),
        ...(correction ? [`mended ${chainToText(correction)}`] : []),
        ...conditions.map((condition) => `for ${chainToText(condition)}`),
      ].join('; '),
    );
}

/** The mistakes that a reading reports. */
export async function errorsOf(reading) {
  const failure = await reading.then(
    () => ({ errors: [] }),
    (error) => error,
  );
  return (failure.errors ?? [failure]).map(({ message, span, name }) => ({
    name,
    message,
    file: span.source.file,
    marked: textOf(span),
    ...positionOf(span),
  }));
}
