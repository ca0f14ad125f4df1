import { escapeCsv, oneLine } from '../escape/markup.js';
import type { QuantityResult, Step } from '../results.js';
import { bound, paint, type Style, toLines } from './style.js';

export type Syntax = 'text' | 'latex' | 'mathjs' | 'sympy' | 'mathematica' | 'maple' | 'maxima';

/** Nothing in `text` can end the comment. */
function comment(syntax: Exclude<Syntax, 'text'>, text: string): string {
  const line = oneLine(text);
  switch (syntax) {
    case 'latex':
      return `% ${line}`;
    case 'mathematica':
      return `(* ${line.replace(/\*\)|\(\*/g, (pair) => [...pair].join(' '))} *)`;
    case 'maxima':
      return `/* ${line.replace(/\*\/|\/\*/g, (pair) => [...pair].join(' '))} */`;
    case 'mathjs':
    case 'sympy':
    case 'maple':
      return `# ${line.replace(/\\$/, '\\ ')}`;
  }
}

function textLine({ quantity, text, exact, value, error }: QuantityResult): string {
  const equation = oneLine(`${quantity} = ${text}`);
  const isDecimal = /^-?[\d.]+(e[-+]?\d+)?$/.test(text);
  if (value === null || !Number.isFinite(value)) return equation;
  if (isDecimal) {
    // The bound is on the digits shown, which are rounded.
    const rounding = Math.abs(value - Number(text));
    return exact === null && error ? `${equation}  (error at most ${bound(error + rounding)})` : equation;
  }
  const sure = error ? Math.floor(Math.log10(Math.abs(value) / error)) : 12;
  if (!(sure >= 1)) return equation;
  const decimal = Number(value.toPrecision(Math.min(12, sure)));
  if (exact === null && error)
    return `${equation} ≈ ${decimal}  (error at most ${bound(error + Math.abs(value - decimal))})`;
  return `${equation} ${exact !== null && isExactly(exact, String(decimal)) ? '=' : '≈'} ${decimal}`;
}

function isExactly(fraction: string, decimal: string): boolean {
  const [numerator = '', denominator = '1'] = fraction.split('/');
  const [whole = '', digits = ''] = decimal.split('.');
  return (
    !decimal.includes('e') &&
    BigInt(whole + digits) * BigInt(denominator) === BigInt(numerator) * 10n ** BigInt(digits.length)
  );
}

function resultLines(style: Style, result: QuantityResult, syntax: 'text' | 'latex'): string[] {
  const { quantityLatex, text, formatted, steps = [] } = result;
  // Where the last step is the result itself, it is not printed twice.
  const isResult = (step: Step) => step === steps.at(-1) && step.text.endsWith(` = ${text}`);
  const derivation = steps.flatMap((step) => [
    syntax === 'text' ? paint(style, 'dim', step.description) : comment(syntax, step.description),
    ...(isResult(step) ? [] : [syntax === 'text' ? `    ${oneLine(step.text)}` : oneLine(step.latex)]),
  ]);
  const equation =
    syntax === 'text'
      ? [textLine(result)]
      : (formatted ?? `${quantityLatex} = ${result.latex}`).split('\n').map(oneLine);
  return [...derivation, ...equation, ...(steps.length > 0 ? [''] : [])];
}

/** One expression a line, so that a script can take them. Among several, a comment after each names it. */
function exportLines(
  results: readonly QuantityResult[],
  syntax: Exclude<Syntax, 'text' | 'latex'>,
): string[] {
  return results.flatMap(({ quantity, case: name, formatted = '', steps = [] }) => {
    const title = comment(syntax, name === null ? quantity : `${quantity} in case ${name}`);
    return [
      ...steps.map(({ description, text }) => comment(syntax, `${description}: ${text}`)),
      oneLine(formatted) + (results.length > 1 ? `  ${title}` : ''),
    ];
  });
}

/** Derived quantities in the order asked, under the name of each case. */
export function resultsToText(style: Style, results: readonly QuantityResult[], syntax: Syntax): string {
  if (syntax !== 'text' && syntax !== 'latex') return toLines(exportLines(results, syntax));
  return toLines(
    results.flatMap((result, at) => {
      const changed = result.case !== (at === 0 ? null : results[at - 1]?.case);
      const name = result.case === null ? 'in general' : `case ${result.case}`;
      const title = syntax === 'text' ? paint(style, 'bold', name) : comment(syntax, name);
      return [...(changed ? [...(at > 0 ? [''] : []), title] : []), ...resultLines(style, result, syntax)];
    }),
  );
}

export function resultsToCsv(results: readonly QuantityResult[]): string {
  const rows = results.map(({ quantity, case: name, text, value, error }) =>
    [escapeCsv(quantity), escapeCsv(name ?? ''), value ?? '', error ?? '', escapeCsv(text)].join(','),
  );
  return toLines(['quantity,case,value,error,formula', ...rows]);
}
