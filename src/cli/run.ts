import type { Problem } from '../write/results.js';
import type { Request } from './arguments.js';
import type { Files } from './files.js';
import type { Terminal } from './terminal.js';

/** What one run of a command works with. */
export interface Run {
  readonly request: Request;
  readonly files: Files;
  readonly terminal: Terminal;
}

/** Sends a command's result to the file of `-o`, or else to standard output. */
export function deliver({ request, files, terminal }: Run, text: string, path = request.output): void {
  if (path === undefined || path === '-') return terminal.print(text);
  files.write(path, text);
  terminal.say(`Wrote ${path}`);
}

/** The one object of `--format json`. It has `errors` only if there are any. */
export function toJson(fields: object, errors: readonly Problem[]): string {
  return `${JSON.stringify({ format: 1, ...fields, ...(errors.length > 0 ? { errors } : {}) }, null, 2)}\n`;
}

/** The name by which messages call a path from the command line. */
export function nameOf(path: string): string {
  return path === '-' ? 'stdin' : path;
}
