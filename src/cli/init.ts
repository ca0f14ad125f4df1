import { dirname, relative, resolve } from 'node:path';
import { check } from '../api/check.js';
import { InputError } from '../expr/errors.js';
import { decode } from '../read/decode.js';
import { isDocument } from '../read/document/kind.js';
import { writeStarter } from '../write/starter/starter.js';
import { explain, Status } from './failure.js';
import { statOf, writeNew } from './files.js';
import type { Run } from './run.js';

/** The sheet is tried for mistakes only, so no verdict is waited for. */
const TRIAL_SECONDS = 0.1;

export async function runInit({ request, files, terminal }: Run): Promise<Status> {
  const [path = ''] = request.operands;
  if (!isDocument(path)) throw new InputError(`init reads a .tex or .md document, and ${path} is neither`);
  const source = decode(path, files.readNamed(path));
  const output = request.output ?? path.replace(/\.\w+$/, '.stj');
  if (output !== '-' && statOf(output))
    throw new InputError(
      `${output} already exists, and init never overwrites a file: choose another name with -o`,
    );
  const cited = relative(dirname(resolve(output)), resolve(path)).replaceAll('\\', '/');
  const { readFile } = files;
  const options = { file: output, readFile, timeout: TRIAL_SECONDS };
  const problemsIn = (sheet: string) => check(sheet, options).then(() => [], explain);
  const { text, givens, claims, others } = await writeStarter(source, { path: cited, readFile, problemsIn });
  if (output === '-') terminal.print(text);
  else {
    writeNew(output, text);
    terminal.say(`Wrote ${output}: ${givens} given, ${claims} claimed, ${others} left as comments.`);
    terminal.say(`Read it through, then run: stieltjes check ${output}`);
  }
  return Status.success;
}
