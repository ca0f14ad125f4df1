import { isMathematics } from './typeset.js';

/** A string is the user's text or ours, and is never markup. */
export type Inline = string | { readonly math: string } | { readonly code: string };

/** English words with the punctuation and spaces round them. One letter alone is more likely a symbol. */
const PROSE = /((?:^|[,:;]?\s+)(?:(?:[a-z][a-z']+|a(?= [a-z]{2}))[,.:;?]?(?:\s+|$))+)/;

function quotation(source: string): Inline {
  if (!/[\\^_{[]/.test(source)) return source;
  const isPlain = /[a-zA-Z]{4}|(?<!\^\{?)\*|\^\(|__/.test(source.replace(/\\[a-zA-Z]+|_\{[^{}]*\}/g, ' '));
  return !isPlain && isMathematics(source) ? { math: source } : { code: source };
}

/** A hint or the description of a repair, with the pieces of formula that it quotes set apart from its words. */
export function withQuotations(message: string): Inline[] {
  return message
    .split(PROSE)
    .map((part, at) => (at % 2 === 0 ? quotation(part) : part))
    .filter((part) => part !== '');
}

/** A reason, in which a statement of the sheet may stand between backticks. */
export function withStatements(message: string): Inline[] {
  return message.split(/`([^`]+)`/).flatMap((part, at): Inline[] => {
    if (at % 2 === 0) return [part];
    const pieces = part.split(/\$([^$]+)\$/);
    if (pieces.length === 1 || pieces.some((piece, place) => place % 2 === 1 && !isMathematics(piece)))
      return [{ code: part }];
    return pieces
      .map((piece, place) => (place % 2 === 1 ? { math: piece } : piece))
      .filter((piece) => piece !== '');
  });
}
