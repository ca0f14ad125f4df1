import type { Source } from '../expr/span.js';
import { decode } from '../read/decode.js';
import type { ClaimResult, Problem, Remark } from '../write/results.js';
import type { Request } from './arguments.js';
import { explain } from './failure.js';
import type { Files } from './files.js';
import { nameOf } from './run.js';

export interface Progress {
  readonly done: number;
  readonly total: number;
  readonly label: string;
}

/** Plain data, so that it can pass between threads. */
export interface Checked {
  readonly file: string;
  readonly claims: readonly ClaimResult[];
  readonly notes: readonly Remark[];
  readonly problems: readonly Problem[];
  /** The files that the repairs change, as they were read. */
  readonly sources: readonly Source[];
  readonly paths: readonly string[];
}

/** Never throws: what goes wrong with one sheet must not keep the others from being checked. */
export async function checkSheet(
  path: string,
  model: Request['model'],
  files: Files,
  onProgress: (progress: Progress) => void,
): Promise<Checked> {
  const file = nameOf(path);
  const contents = new Map<string, Uint8Array>();
  const keep = (name: string, content: Uint8Array) => (contents.set(name, content), content);
  try {
    const sheet = keep(file, files.readNamed(path));
    const readFile = async (name: string) => keep(name, await files.readFile(name));
    const { check } = await import('../api/check.js');
    const { claims, notes } = await check(sheet, { ...model, file, readFile, onProgress });
    const edited = new Set(
      claims.flatMap(({ repairs }) => repairs.flatMap(({ edits }) => edits.map((it) => it.file))),
    );
    const sources = [...contents]
      .filter(([name]) => edited.has(name))
      .map(([name, bytes]) => decode(name, bytes));
    return { file, claims, notes, problems: [], sources, paths: [...contents.keys()] };
  } catch (error) {
    return {
      file,
      claims: [],
      notes: [],
      problems: explain(error, file),
      sources: [],
      paths: [...contents.keys()],
    };
  }
}
