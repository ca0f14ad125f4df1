/** The ways in which an equation's number is typed: 12, 28b, 3.10, A1, A.3, II.4, 7'. */
const NUMBER = String.raw`(?:[A-Z]{1,4}[.-]?)?\d{1,4}(?:[.\-–]\d{1,4}){0,3}(?:\.?[a-z])?['′*]?|\*{1,3}`;
const UPRIGHT = String.raw`(?:\\(?:text|textrm|textup|textbf|mathrm|mbox|hbox|rm) ?)?`;
const WIDE = String.raw`\\(?:q?quad|hfill|l?eqno|dotfill|hspace\*?\{[^{}]*\})`;
const THIN = String.raw`\\[ ;:,]|~`;

/** `(12)`, `(\text{A1})`, `\text{(3)}` or `\left(3\right)`. */
const BRACKETED = String.raw`${UPRIGHT}\{?(?:\\rm)? ?(?:\\left)?\( ?${UPRIGHT}\{?(?<name>${NUMBER})\}? ?(?:\\right)?\)`;

/** A number and the characters that it takes up at one end of a text. */
export interface TypedNumber {
  readonly name: string;
  readonly length: number;
}

const LEADING = new RegExp(
  String.raw`^(?<number>${BRACKETED} ?\}?)(?<gap>(?:\s*(?:${WIDE}|${THIN}|&\s*&))*)`,
);

/** The number that starts a row. Below the first row it must be set off, or it could be a factor. */
export function leadingNumber(row: string, first: boolean): TypedNumber | undefined {
  const match = LEADING.exec(row.slice(0, 120));
  const { name, number = '', gap } = match?.groups ?? {};
  if (!match || !name || !isBalanced(number)) return undefined;
  const rest = row.slice(match[0].length, match[0].length + 40);
  const setOff = gap || rest === '' || (first && /^\s+(&|[a-zA-Z]|\\(?!cdot|times|le|ge|approx))/.test(rest));
  return setOff ? { name, length: match[0].length } : undefined;
}

/** Dots that lead the eye to the number, as opposed to those that end a list or a sum. */
const LEADER = String.raw`(?<![-+,]\s*)(?:\\[cl]?dots\s?)+(?=\()`;
const TRAILING = new RegExp(
  String.raw`(?<gap>(?:[\s&]|${THIN}|${WIDE}|${LEADER})*)(?<number>${BRACKETED} ?\}?)[.,;]?$`,
);
const SETS_OFF = new RegExp(String.raw`${WIDE}|&|dots|(?:(?:${THIN})\s*){2}`);

/**
 * The number that ends a row. After a mere space it is `doubtful`, since it may be a factor, and after a
 * name it is more likely an `argument`.
 */
export function trailingNumber(
  row: string,
): (TypedNumber & { readonly doubt: 'none' | 'factor' | 'argument' }) | undefined {
  if (!/\) ?\}?[.,;]?$/.test(row.slice(-4))) return undefined;
  const tail = row.slice(-100).replace(/\s+/g, (space) => ' '.repeat(space.length));
  const match = TRAILING.exec(tail);
  const { name, number = '', gap = '' } = match?.groups ?? {};
  if (!match || !name || !isBalanced(number)) return undefined;
  const before = tail.slice(0, tail.length - match[0].length);
  if (/(?<![_^])(?:[-+=/^_<>]|\\(?:cdot|times))$/.test(before)) return undefined;
  const length = match[0].length;
  if (before === '' || SETS_OFF.test(gap) || /[.,;]$/.test(before) || /^\\(?!left)/.test(number))
    return { name, length, doubt: 'none' };
  if (!gap) return undefined;
  const afterName = /([a-zA-Z'*]|[_^]\w|[_^]\{[^{}]*\}|\\(?:tilde|hat|bar|text|mathrm)\{[^{}]*\})$/.test(
    before,
  );
  return { name, length, doubt: afterName ? 'argument' : 'factor' };
}

const IN_PROSE = String.raw`(?:\\hfill|\\noindent|[\s*$])*${BRACKETED}[}*$]*[.,;]?`;
const ALONE = new RegExp(String.raw`^${IN_PROSE}\s*$`);
const AFTER = new RegExp(String.raw`^[ \t]*[.,;]?${IN_PROSE}(?=\s|$)`);

/** The number on a line of prose that holds nothing else. */
export function numberAlone(line: string): string | undefined {
  return line.length > 200 ? undefined : ALONE.exec(line)?.groups?.name;
}

/** The number with which the rest of a display's last line starts. */
export function numberAfter(line: string): TypedNumber | undefined {
  const match = AFTER.exec(line.slice(0, 200));
  return match?.groups?.name ? { name: match.groups.name, length: match[0].length } : undefined;
}

/** The name in a `\tag`, without the brackets and fonts round it. */
export function tagName(contents: string): string {
  return contents
    .replace(/\\(?:text|textrm|textup|textbf|mathrm|rm)\b|[{}$\s]/g, '')
    .replace(/\^?\\prime/g, "'")
    .replace(/^\((.*)\)$/, '$1');
}

function isBalanced(text: string): boolean {
  return text.split('{').length === text.split('}').length;
}
