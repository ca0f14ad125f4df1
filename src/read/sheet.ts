import { decode } from './decode.js';
import { assemble, outsideDrafts } from './sheet/assemble.js';
import { Gatherer, type ReadFile } from './sheet/gather.js';
import type { Sheet } from './statement.js';

export { readTransform } from './sheet/transform.js';

export interface ReadOptions {
  /** Opens what the sheet includes and cites. */
  readonly readFile?: ReadFile | undefined;
  /** As after `--given`. */
  readonly given?: readonly string[] | undefined;
  readonly quantities?: readonly string[] | undefined;
}

/**
 * Reads a sheet, or a document with statements in its comments.
 * Throws `InputError`, or an `AggregateError` of several.
 */
export async function readSheet(
  file: string,
  content: string | Uint8Array,
  options: ReadOptions = {},
): Promise<Sheet> {
  const gatherer = new Gatherer(options.readFile);
  await gatherer.gather(decode(file, content));
  const overrides = outsideDrafts(gatherer, 'given', '--given', options.given);
  return assemble(
    file,
    gatherer,
    overrides,
    outsideDrafts(gatherer, 'derive', 'quantity', options.quantities),
  );
}
