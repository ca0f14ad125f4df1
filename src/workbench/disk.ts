/** Files: the one that the server was given, the examples, and the user's own. */
import { decode } from '../read/decode.js';
import { element } from './dom.js';
import {
  baseName,
  type Example,
  isProject,
  isRecord,
  type OnDisk,
  type Saved,
  type Served,
  type TextFile,
} from './project.js';

async function request(path: string, init?: RequestInit): Promise<Response> {
  try {
    return await fetch(path, { cache: 'no-store', ...init });
  } catch (cause) {
    throw new Error('The server does not answer.', { cause });
  }
}

async function jsonOf(response: Response): Promise<unknown> {
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/** Null where the page is served without a file. */
export async function fetchServed(): Promise<Served | null> {
  const served = await jsonOf(await request('file.json'));
  if (!isRecord(served) || !isProject(served.project)) return null;
  return { path: String(served.path), version: String(served.version), project: served.project };
}

export async function fetchExamples(): Promise<Example[]> {
  const examples = await jsonOf(await request('examples.json'));
  const isExample = (value: unknown): value is Example => isRecord(value) && isProject(value.project);
  return Array.isArray(examples) ? examples.filter(isExample) : [];
}

/** Writes the served file, unless it is no longer at that version. */
export async function saveServed({ path, version }: OnDisk, text: string): Promise<Saved | 'changed'> {
  const headers = { 'Content-Type': 'application/json' };
  const response = await request('file.json', {
    method: 'PUT',
    headers,
    body: JSON.stringify({ path, version, text }),
  });
  if (response.status === 409) return 'changed';
  const saved = await jsonOf(response);
  if (!isRecord(saved) || typeof saved.version !== 'string') throw new Error('This server saves no files.');
  return { version: saved.version, note: typeof saved.note === 'string' ? saved.note : null };
}

const DOWNLOAD_MILLISECONDS = 60_000;

export function download({ name, text }: TextFile): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  element('a', { href, download: baseName(name) }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MILLISECONDS);
}

/** The files that the user picks, with the one that is likeliest to be the sheet first. */
export async function pickFiles(picker: HTMLInputElement): Promise<TextFile[]> {
  picker.value = '';
  await new Promise((resolve) => {
    picker.onchange = picker.oncancel = resolve;
    picker.click();
  });
  const files = await Promise.all(
    Array.from(picker.files ?? [], async (file) => ({
      name: file.name,
      text: decode(file.name, new Uint8Array(await file.arrayBuffer())).text,
    })),
  );
  const isUsed = ({ name }: TextFile) => {
    const stem = name.replace(/\.\w+$/, '');
    const uses = (file: TextFile) => file.text.match(/(?:include|source|input|usepackage)\b.*/g) ?? [];
    return files.some((other) => other.name !== name && uses(other).some((line) => line.includes(stem)));
  };
  const rank = (file: TextFile) => (isUsed(file) ? 2 : 0) + (file.name.endsWith('.stj') ? 0 : 1);
  return files.toSorted((a, b) => rank(a) - rank(b));
}
