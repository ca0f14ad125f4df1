import { InputError } from '../expr/errors.js';
import { decode } from '../read/decode.js';
import { isDocument } from '../read/document/kind.js';
import { beside } from '../read/document/path.js';
import type { Starter } from '../write/starter/starter.js';
import { check } from './check.js';
import { problemsOf, reporting } from './errors.js';
import type { Options } from './session.js';

/** The sheet is tried for mistakes only, so no verdict is waited for. */
const TRIAL_SECONDS = 0.1;

export interface StarterOptions extends Pick<Options, 'readFile'> {
  /** The document's name, which ends in `.tex` or `.md`. */
  readonly file: string;
}

/** The starter sheet with its counts. It cites the document as `path`, which is as seen from the sheet. */
export async function starterFor(
  document: string | Uint8Array,
  { file, readFile }: StarterOptions,
  path?: string,
): Promise<Starter> {
  if (!isDocument(file)) throw new InputError(`${file} is not a .tex or .md document`);
  const name = file.replace(/^.*[\\/]/, '');
  // As the trial sheet will spell it, so that its problems can be traced to the document.
  const source = decode(beside(file, name), document);
  const read = async (wanted: string): Promise<string | Uint8Array> => {
    if (wanted === source.file) return source.text;
    if (readFile) return readFile(wanted);
    throw new InputError(`cannot read ${wanted}: no readFile was given`);
  };
  const trial = { file: `${source.file}.stj`, readFile: read, timeout: TRIAL_SECONDS };
  const cite = (where: string, sheet: string) =>
    `source ${/#|^\s|\s$/.test(where) ? `"${where}"` : where}${sheet}`;
  const { writeStarter } = await import('../write/starter/starter.js');
  const starter = await writeStarter(source, {
    readFile: read,
    problemsIn: (sheet) => check(cite(name, sheet), trial).then(() => [], problemsOf),
  });
  return { ...starter, text: cite(path ?? name, starter.text) };
}

/** A first sheet, to be saved beside a document, that cites its equations. Throws `SheetError` for bad input. */
export function starterSheet(document: string | Uint8Array, options: StarterOptions): Promise<string> {
  return reporting(async () => (await starterFor(document, options)).text);
}
