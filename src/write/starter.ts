import type { Source } from '../expr/span.js';
import { decode } from '../read/decode.js';
import { readDocument } from '../read/document/document.js';
import { oneLine } from './escape/markup.js';

/** A first sheet for a document, which the sheet finds at `path`. */
export async function writeStarter(
  source: Source,
  path: string,
  readFile: (path: string) => Promise<Uint8Array>,
) {
  const document = await readDocument(source, async (file) => decode(file, await readFile(file)));
  const lines = document.contents().flatMap(({ label }) => (label ? [`# claim @${oneLine(label)}\n`] : []));
  return { text: `source ${path}\n\n${lines.join('')}`, givens: 0, claims: 0, others: lines.length };
}
