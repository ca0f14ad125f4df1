import { oneLine } from '../write/escape/markup.js';
import type { Problem, Remark } from '../write/results.js';
import { noteToText, problemToText } from '../write/terminal/excerpt.js';
import type { Style } from '../write/terminal/style.js';

export const PLAIN: Style = { colour: false, width: 120 };

const MOST_PROBLEMS = 20;

function styleOf(stream: NodeJS.WriteStream): Style {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const colour = !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY === true && TERM !== 'dumb');
  return { colour, width: (stream.isTTY && stream.columns) || PLAIN.width };
}

/** Standard output, for results, and standard error, for notes, problems and progress. */
export class Terminal {
  readonly style = styleOf(process.stdout);
  private readonly told = new Set<string>();
  private progressShown = false;

  print(text: string): void {
    this.clearProgress();
    process.stdout.write(text);
  }

  say(text: string): void {
    this.clearProgress();
    process.stderr.write(`${oneLine(text)}\n`);
  }

  /** Says nothing twice, though two sheets that share a file may both meet it. */
  tell(notes: readonly Remark[], problems: readonly Problem[]): void {
    if (notes.length + problems.length === 0) return;
    const style = styleOf(process.stderr);
    const texts = [
      ...notes.map((note) => noteToText(style, note)),
      ...problems.slice(0, MOST_PROBLEMS).map((problem) => problemToText(style, problem)),
    ];
    this.clearProgress();
    process.stderr.write(texts.filter((text) => !this.told.has(text) && this.told.add(text)).join(''));
    if (problems.length > MOST_PROBLEMS) this.say(`… and ${problems.length - MOST_PROBLEMS} more`);
  }

  progress(file: string, { done, total, label }: { done: number; total: number; label: string }): void {
    if (!process.stderr.isTTY || process.env.TERM === 'dumb') return;
    const line = oneLine(`[${done}/${total}] ${file} ${label}`);
    process.stderr.write(`\r${line.slice(0, styleOf(process.stderr).width - 1)}\x1b[K`);
    this.progressShown = true;
  }

  clearProgress(): void {
    if (this.progressShown) process.stderr.write('\r\x1b[K');
    this.progressShown = false;
  }
}
