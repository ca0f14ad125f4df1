import type { Source, Span } from '../../expr/span.js';

export interface Range {
  readonly start: number;
  readonly end: number;
}

/** A name by which an equation can be cited, and where it is typed. */
export interface Label {
  readonly name: string;
  readonly span: Span;
  readonly kind: 'label' | 'tag' | 'number';
}

/** Displayed mathematics. `start` and `end` take in its delimiters. */
export interface Display extends Range {
  readonly source: Source;
  /** The text of the source, with comments hidden. */
  readonly masked: string;
  /** `$$`, `\[` or the name of the environment. */
  readonly environment: string;
  readonly body: Range;
  /** The definitions in the body, which are no part of any formula. */
  readonly definitions: readonly Range[];
  /** Given by the macro that opens it. */
  readonly labels: readonly Label[];
  /** The label of the `subequations` round it. */
  readonly group: Label | undefined;
  readonly closed: boolean;
  /** The version of the macros in force. */
  readonly macros: number;
}

const ROW_BY_ROW = /^(align|alignat|flalign|xalignat|xxalignat|gather|eqnarray|IEEEeqnarray)\*?$/;

/** Whether each row of the environment has a number of its own. */
export function numbersEachRow(environment: string): boolean {
  return ROW_BY_ROW.test(environment);
}

export function isDisplayEnvironment(environment: string): boolean {
  return (
    numbersEachRow(environment) ||
    /^(equation|multline|displaymath|dmath|empheq|(sub)?numcases)\*?$/.test(environment)
  );
}
