import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { LimitError } from '../algebra/errors.js';
import { InputError } from '../expr/errors.js';
import { MAX_FILE_BYTES } from '../read/decode.js';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'part of that path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EEXIST: 'a file is in the way',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
  ELOOP: 'its symbolic links go round in a circle',
  ENAMETOOLONG: 'the name is too long',
};

function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

function refusal(action: string, path: string, error: unknown): InputError {
  const reason = REASONS[codeOf(error)] ?? (error instanceof Error ? error.message : String(error));
  return new InputError(`cannot ${action} ${path}: ${reason}`);
}

export function statOf(path: string | URL): fs.Stats | undefined {
  try {
    return fs.statSync(path);
  } catch {
    return undefined;
  }
}

/** Changes whenever the file does, also when an editor puts a new one in its place. */
function stampOf(path: string): string {
  const stats = statOf(path);
  return stats ? [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join() : '';
}

/** Reads no further than the limit: a pipe or a device does not tell its size. */
function readBounded(descriptor: number, path: string): Uint8Array {
  const chunks: Uint8Array[] = [];
  for (let size = 0; size <= MAX_FILE_BYTES;) {
    const chunk = Buffer.allocUnsafe(65_536);
    let length: number;
    try {
      length = fs.readSync(descriptor, chunk);
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
      continue;
    }
    if (length === 0) return Buffer.concat(chunks);
    chunks.push(chunk.subarray(0, length));
    size += length;
  }
  throw new LimitError(`${path} is over the limit of 20 MB for a file`);
}

/** The files of one run. It remembers what was read, so as to watch it and never to write over it. */
export class Files {
  private readonly stamps = new Map<string, string>();
  private readonly inputs = new Set<string>();

  /** A path from the command line, which may also be a pipe, or `-` for standard input. */
  readNamed(path: string): Uint8Array {
    if (path === '-') return readBounded(0, 'standard input');
    this.note(path);
    let descriptor: number | undefined;
    try {
      descriptor = fs.openSync(path, 'r');
      return readBounded(descriptor, path);
    } catch (error) {
      throw error instanceof LimitError ? error : refusal('read', path, error);
    } finally {
      if (descriptor !== undefined) fs.closeSync(descriptor);
    }
  }

  /** A path that a sheet or a document gives. A pipe or a device there could block for ever. */
  readonly readFile = async (path: string): Promise<Uint8Array> => {
    const stats = statOf(path);
    if (stats && !stats.isFile() && !stats.isDirectory())
      throw new InputError(`cannot read ${path}: it is not an ordinary file`);
    return this.readNamed(path === '-' ? './-' : path);
  };

  list(folder: string): fs.Dirent[] {
    if (!this.stamps.has(folder)) this.stamps.set(folder, stampOf(folder));
    try {
      return fs.readdirSync(folder, { withFileTypes: true });
    } catch (error) {
      throw refusal('search', folder, error);
    }
  }

  /** Records that the run depends on this file. */
  note(path: string): void {
    if (!this.stamps.has(path)) this.stamps.set(path, stampOf(path));
    this.inputs.add(path);
  }

  get paths(): string[] {
    return [...this.inputs];
  }

  hasChanged(): boolean {
    return [...this.stamps].some(([path, stamp]) => stampOf(path) !== stamp);
  }

  /** Writes a result, unless it would take the place of a sheet or of something that was read. */
  write(path: string, text: string): void {
    const target = statOf(path);
    const isTarget = (input: string) => {
      const stats = statOf(input);
      return target?.isFile() && stats?.ino === target.ino && stats.dev === target.dev;
    };
    if (this.paths.some(isTarget) || (target && path.endsWith('.stj')))
      throw new InputError(`${path} is an input, and is not overwritten: choose another name`);
    writeAtomically(path, text);
    // A watched folder changes by this very writing.
    for (const folder of this.stamps.keys())
      if (!this.inputs.has(folder)) this.stamps.set(folder, stampOf(folder));
  }
}

/** Afterwards the file holds either all of `content`, or what it held before. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  const existing = statOf(path);
  let temporary: string | undefined;
  try {
    if (existing && !existing.isFile()) return fs.writeFileSync(path, content);
    const target = existing ? fs.realpathSync(path) : path;
    if (existing) fs.accessSync(target, fs.constants.W_OK);
    else fs.mkdirSync(dirname(target), { recursive: true });
    temporary = join(dirname(target), `.${basename(target).slice(0, 100)}.${process.pid}.tmp`);
    fs.writeFileSync(temporary, content, { flush: true });
    if (existing) fs.chmodSync(temporary, existing.mode);
    fs.renameSync(temporary, target);
  } catch (error) {
    if (temporary && statOf(temporary)) fs.rmSync(temporary);
    throw refusal('write', path, error);
  }
}

/** Writes a file that does not exist yet. */
export function writeNew(path: string, text: string): void {
  try {
    fs.mkdirSync(dirname(path), { recursive: true });
    fs.writeFileSync(path, text, { flag: 'wx' });
  } catch (error) {
    throw refusal('write', path, error);
  }
}
