import { oneLine } from '../escape/markup.js';

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, magenta: 35, cyan: 36 } as const;

export type Colour = keyof typeof CODES;

/** How a stream shows text. */
export interface Style {
  readonly colour: boolean;
  /** The columns that an excerpt or a list may take. */
  readonly width: number;
}

/** `text` in a colour, and with nothing of its own that a terminal would obey. */
export function paint(style: Style, colour: Colour, text: string): string {
  return style.colour && text !== '' ? `\x1b[${CODES[colour]}m${oneLine(text)}\x1b[0m` : oneLine(text);
}

/** The items after `head`, in lines no wider than the stream where that can be had. */
export function fill(style: Style, head: string, items: readonly string[], indent: string): string[] {
  const lines: string[] = [];
  let line = head;
  items.forEach((item, index) => {
    const word = oneLine(item) + (index < items.length - 1 ? ',' : '');
    if (index > 0 && line.length + 1 + word.length > style.width) {
      lines.push(line);
      line = indent + word;
    } else line += ` ${word}`;
  });
  return [...lines, line];
}

export function count(number: number, one: string, many = `${one}s`): string {
  return `${number} ${number === 1 ? one : many}`;
}

export function toLines(lines: readonly string[]): string {
  return lines.map((line) => `${line}\n`).join('');
}

/** Rounded up to one digit, so that it is still a bound. */
export function bound(error: number): string {
  if (!(error > 0)) return '0';
  const unit = 10 ** Math.floor(Math.log10(error));
  return (Math.ceil(error / unit - 1e-9) * unit).toExponential(0);
}
