import { dirname, relative, resolve } from 'node:path';
import { starterFor } from '../api/starter.js';
import { InputError } from '../expr/errors.js';
import { isDocument } from '../read/document/kind.js';
import { Status } from './failure.js';
import { statOf, writeNew } from './files.js';
import type { Run } from './run.js';

export async function runInit({ request, files, terminal }: Run): Promise<Status> {
  const [file = ''] = request.operands;
  const document = files.readNamed(file);
  const output = request.output ?? file.replace(/\.\w+$/, '.stj');
  if (isDocument(file) && output !== '-' && statOf(output))
    throw new InputError(
      `${output} already exists, and init never overwrites a file: choose another name with -o`,
    );
  const path = relative(dirname(resolve(output)), resolve(file)).replaceAll('\\', '/');
  const { text, givens, claims, others } = await starterFor(
    document,
    { file, readFile: files.readFile },
    path,
  );
  if (output === '-') terminal.print(text);
  else {
    writeNew(output, text);
    terminal.say(`Wrote ${output}: ${givens} given, ${claims} claimed, ${others} left as comments.`);
    terminal.say(`Read it through, then run: stieltjes check ${output}`);
  }
  return Status.success;
}
