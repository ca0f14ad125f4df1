import { createHash } from 'node:crypto';
import { basename, dirname, resolve } from 'node:path';
import { decode } from '../read/decode.js';
import { readSheet } from '../read/sheet.js';
import type { Saved, Served, TextFile } from '../workbench/project.js';
import { Files, statOf, writeAtomically } from './files.js';
import { inSavedForm } from './saved-form.js';

function versionOf(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}

/** The one file that the workbench may read and write, with the text of what it includes or cites. */
export class ServedFile {
  readonly path: string;
  /** The files that the sheet has named on disk. A text from the page adds none, or it could ask for any. */
  private readonly companions = new Set<string>();
  private readonly savedFromPage = new Set<string>();

  constructor(private readonly named: string) {
    this.path = resolve(named);
  }

  async read(): Promise<Served> {
    const files = new Files();
    const bytes = await files.readFile(this.named);
    const [name, version] = [basename(this.path), versionOf(bytes)];
    const { text } = decode(name, bytes);
    const others = new Map<string, TextFile>();
    const readFile = async (path: string) => {
      if (!this.savedFromPage.has(version)) this.companions.add(path);
      if (!this.companions.has(path)) throw new Error('the sheet did not name it when it was opened');
      const content = decode(path, await files.readFile(resolve(dirname(this.path), path))).text;
      if (path !== name) others.set(path, { name: path, text: content });
      return content;
    };
    // The page shows what is wrong with a sheet. Here it only matters which files it reads.
    await readSheet(name, text, { readFile }).catch(() => undefined);
    return { path: this.path, version, project: [{ name, text }, ...others.values()] };
  }

  /** Undefined, with nothing written, where the file is no longer at `version`. */
  save(version: string, text: string): Saved | undefined {
    const original = statOf(this.path) ? new Files().readNamed(this.path) : undefined;
    if (original && versionOf(original) !== version) return undefined;
    const { bytes, kept } = inSavedForm(text, original ?? new Uint8Array());
    writeAtomically(this.path, bytes);
    this.savedFromPage.add(versionOf(bytes));
    const note = `Saved ${this.path} as UTF-8 with LF line endings, since its earlier form could not be kept.`;
    return { version: versionOf(bytes), note: kept ? null : note };
  }
}
