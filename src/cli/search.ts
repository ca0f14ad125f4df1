import { join, resolve } from 'node:path';
import { decode } from '../read/decode.js';
import { isDocument } from '../read/document/kind.js';
import { beside } from '../read/document/path.js';
import { KEYWORDS } from '../read/sheet/lines.js';
import { type Files, statOf } from './files.js';

const STATEMENT = new RegExp(String.raw`^\s*(${KEYWORDS.join('|')})\b`);
const IN_COMMENT = new RegExp(String.raw`(%|<!--):\s*(${KEYWORDS.join('|')})\b`);

/** The sheets that the paths name, each once. A folder stands for those in and below it. */
export async function findSheets(paths: readonly string[], files: Files): Promise<string[]> {
  const sheets = new Map<string, string>();
  for (const path of paths)
    for (const sheet of statOf(path)?.isDirectory() ? await sheetsIn(path, files) : [path])
      if (!sheets.has(resolve(sheet))) sheets.set(resolve(sheet), sheet);
  return [...sheets.values()];
}

function* filesIn(folder: string, files: Files, seen = new Set<string>()): Generator<string> {
  // Numbers in names go by their value: chapter-2 before chapter-10.
  const key = (name: string) => name.replace(/\d+/g, (digits) => digits.padStart(9, '0'));
  const names = files.list(folder).map(({ name }) => name);
  for (const name of names.sort((a, b) => (key(a) < key(b) ? -1 : 1))) {
    const path = join(folder, name);
    const stats = name.startsWith('.') || name === 'node_modules' ? undefined : statOf(path);
    if (!stats || seen.has(`${stats.dev}:${stats.ino}`)) continue;
    if (stats.ino !== 0) seen.add(`${stats.dev}:${stats.ino}`);
    if (stats.isDirectory()) yield* filesIn(path, files, seen);
    else if (stats.isFile()) yield path;
  }
}

async function sheetsIn(folder: string, files: Files): Promise<string[]> {
  const { dev, ino } = statOf(folder) ?? {};
  const texts = new Map<string, string>();
  for (const path of filesIn(folder, files, new Set([`${dev}:${ino}`]))) {
    if (!isDocument(path) && !/\.stj$/i.test(path)) continue;
    try {
      texts.set(path, decode(path, files.readNamed(path)).text);
    } catch {
      // A sheet that cannot be read is reported when it is checked.
      if (!isDocument(path)) texts.set(path, '');
    }
  }
  const documents = await documentsWithStatements(texts, files);
  const included = new Set(
    [...texts].flatMap(([file, text]) =>
      Array.from(text.matchAll(/^[ \t]*(?:%:|<!--:)?[ \t]*include[ \t]+"?([^\s#"]+)/gm), ([, path = '']) =>
        resolve(beside(file, path)),
      ),
    ),
  );
  // Claims that another sheet includes, and that have no model of their own, are checked there.
  const isFragment = (path: string, text: string) =>
    included.has(resolve(path)) && !/^[ \t]*(given|solve|include)\b/m.test(text);
  return [...texts]
    .filter(([path, text]) => (isDocument(path) ? documents.has(path) : !isFragment(path, text)))
    .map(([path]) => path);
}

/** Those that carry statements, themselves or in what they take in, and that no other takes in. */
async function documentsWithStatements(
  texts: ReadonlyMap<string, string>,
  files: Files,
): Promise<Set<string>> {
  const documents = [...texts].filter(([path]) => isDocument(path));
  const found = new Set<string>();
  if (!documents.some(([, text]) => IN_COMMENT.test(text))) return found;
  const { readDocument } = await import('../read/document/document.js');
  const load = async (path: string) => decode(path, await files.readFile(path));
  const parts = new Set<string>();
  for (const [file, text] of documents) {
    if (!IN_COMMENT.test(text) && !/\\(input|include|subfile|(sub)?import)\b/.test(text)) continue;
    const document = await readDocument({ file, text }, load).catch(() => undefined);
    const statements = document?.comments.map(({ statement: { source, start, end } }) =>
      source.text.slice(start, end),
    );
    if (statements ? statements.some((it) => STATEMENT.test(it)) : IN_COMMENT.test(text)) found.add(file);
    for (const part of document?.files.slice(1) ?? []) parts.add(resolve(part));
  }
  return new Set([...found].filter((file) => !parts.has(resolve(file))));
}
