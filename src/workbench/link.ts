/**
 * A link carries a project in its fragment, which a browser sends to no server. Links are kept and
 * mailed, so version 1 is read for ever: `#v1=` and the unpadded base64url of the zlib stream of the
 * JSON `[{"name", "text"}, …]`.
 */
import { MAX_FILE_BYTES } from '../read/decode.js';
import { isProject, mapProject, type Project } from './project.js';

const LINK = /^#v(\d+)=(.*)$/s;

async function pass(bytes: BlobPart, through: GenericTransformStream): Promise<Blob> {
  const reader = new Blob([bytes]).stream().pipeThrough<Uint8Array<ArrayBuffer>>(through).getReader();
  const parts: BlobPart[] = [];
  let size = 0;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    size += part.value.length;
    if (size > MAX_FILE_BYTES) throw new RangeError('A link can carry at most 20 MB.');
    parts.push(part.value);
  }
  return new Blob(parts);
}

export async function fragmentOf(project: Project): Promise<string> {
  const packed = await pass(JSON.stringify(project), new CompressionStream('deflate'));
  const binary = Array.from(new Uint8Array(await packed.arrayBuffer()), (byte) => String.fromCharCode(byte));
  return `#v1=${btoa(binary.join('')).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

/** Undefined where the fragment is no such link. Throws where it is one that cannot be read. */
export async function projectOf(fragment: string): Promise<Project | undefined> {
  const [, version, data = ''] = LINK.exec(fragment) ?? [];
  if (version === undefined) return undefined;
  if (version !== '1') throw new Error('This link was made by a newer version of Stieltjes.');
  const damaged = 'This link is damaged: it may have been cut short.';
  let project: unknown;
  try {
    const binary = atob(data.replaceAll('-', '+').replaceAll('_', '/'));
    const packed = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    project = JSON.parse(await (await pass(packed, new DecompressionStream('deflate'))).text());
  } catch (cause) {
    throw cause instanceof RangeError ? cause : new Error(damaged, { cause });
  }
  if (!isProject(project)) throw new Error(damaged);
  return mapProject(project, ({ name, text }) => ({ name, text: text.replace(/\r\n?/g, '\n') }));
}
