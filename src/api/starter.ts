import { InputError } from '../expr/errors.js';
import { decode } from '../read/decode.js';
import { check } from './check.js';
import { problemsOf, reporting } from './errors.js';
import type { Options } from './session.js';

/** The sheet is tried for mistakes only, so no verdict is waited for. */
const TRIAL_SECONDS = 0.1;

export interface StarterOptions extends Pick<Options, 'readFile'> {
  /** The document's name, which ends in `.tex` or `.md`. */
  readonly file: string;
}

/** A first sheet, to be saved beside a document, that cites its equations. Throws `SheetError` for bad input. */
export function starterSheet(
  document: string | Uint8Array,
  { file, readFile }: StarterOptions,
): Promise<string> {
  return reporting(async () => {
    const read = async (path: string): Promise<string | Uint8Array> => {
      if (path === file) return document;
      if (readFile) return readFile(path);
      throw new InputError(`cannot read ${path}: no readFile was given`);
    };
    const trial = { file: `${file}.stj`, readFile: read, timeout: TRIAL_SECONDS };
    const { writeStarter } = await import('../write/starter/starter.js');
    const starter = await writeStarter(decode(file, document), {
      path: file.replace(/^.*[\\/]/, ''),
      readFile: read,
      problemsIn: (sheet) => check(sheet, trial).then(() => [], problemsOf),
    });
    return starter.text;
  });
}
