import type { Row } from './rows.js';

/** How a row stands to the one above: it starts a `formula`, adds a `link` to a chain, or adds `terms`. */
export type Join = 'formula' | 'link' | 'terms';

const RELATION = String.raw`:?=|[<>≤≥≠≈≜≡]|\\(?:leq?|geq?|leqslant|geqslant|neq?|lt|gt|approx|simeq|equiv|triangleq|coloneqq?|doteq|stackrel|overset)(?![a-zA-Z])`;
const OPERATOR = String.raw`[-+−–×·/]|\\(?:times|cdot|pm|mp)(?![a-zA-Z])`;
const LAYOUT = String.raw`[\s&~]|\{\}|\\[ ;:,!]|\\(?:q?quad|displaystyle|textstyle|hspace\*?\{[^{}]*\}|[hv]?phantom\{(?:[^{}]|\{[^{}]*\})*\}|(?:left|right) ?\.)`;

const START = new RegExp(
  String.raw`^(?<layout>(?:${LAYOUT})*)\{?(?:(?<relation>${RELATION})|(?<operator>${OPERATOR}))?`,
);
const ENDS_OPEN = new RegExp(String.raw`(?<![_^])(?:${RELATION}|${OPERATOR})(?:${LAYOUT})*$`);
/** `\text{for } n > 0`, `k = 1, \dots, P` or `|z| \le 1`. */
const CONDITION =
  /^\(?(?:\\(?:text\w*|mbox)\{\s*(?:for|if|when)\b|\\(?:forall|Re)\b|[i-r]\s*=[^=,]{1,12},\s*[\d\\.]|(?:[i-tz]|\|z\|)\s*(?:[<>]|\\(?:[gl]eq?|in)\b))/;
const PART = new RegExp(String.raw`(?<relation>${RELATION})|\\[a-zA-Z]+|\\[{}]|\\.|[()[\]{}]`, 'g');

/** The relations of a row that stand in no bracket, and how many brackets it leaves open. */
export function outline(
  text: string,
  depth = 0,
): { relations: { sign: string; at: number }[]; open: number } {
  const relations = [];
  for (const match of text.matchAll(PART)) {
    const [token] = match;
    if (match.groups?.relation) {
      if (depth === 0) relations.push({ sign: token, at: match.index });
    } else if (/^(\\?\{|[([]|\\begin)$/.test(token)) depth++;
    else if (/^(\\?\}|[)\]]|\\end)$/.test(token)) depth = Math.max(0, depth - 1);
  }
  return { relations, open: depth };
}

/** Follows the rows of displays that come one after another with no prose between. */
export class Joiner {
  private open = 0;
  private related = false;
  private previous: string | undefined;

  join(row: Row, sameDisplay: boolean): Join {
    const join = this.decide(row.text, sameDisplay);
    const { relations, open } = outline(row.text, join === 'terms' ? this.open : 0);
    this.related = relations.length > 0 || (join !== 'formula' && this.related);
    [this.open, this.previous] = [open, row.text];
    return join;
  }

  private decide(text: string, sameDisplay: boolean): Join {
    if (this.previous === undefined) return 'formula';
    const { layout = '', relation, operator } = START.exec(text.slice(0, 400))?.groups ?? {};
    const unfinished = ENDS_OPEN.test(this.previous.slice(-60));
    if (relation) return this.related && !unfinished ? 'link' : 'terms';
    if (unfinished) return 'terms';
    const first = outline(text).relations[0];
    // A formula may start with a minus sign: -W'(0) = …
    const negative = /[-−–]/.test(operator ?? '') && first && this.related && this.open === 0;
    if (operator)
      return negative && !(layout.includes('&') && !/[.,]$/.test(this.previous)) ? 'formula' : 'terms';
    const isCondition = layout !== '' && CONDITION.test(text.slice(layout.length, layout.length + 40));
    if (sameDisplay) return !first || !this.related || isCondition ? 'terms' : 'formula';
    return !first && this.open > 0 ? 'terms' : 'formula';
  }
}
