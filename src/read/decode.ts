import { LimitError } from '../algebra/errors.js';
import { InputError } from '../expr/errors.js';
import type { Source } from '../expr/span.js';

export const MAX_FILE_BYTES = 20_000_000;

/** The text of a file as people save it: UTF-8, UTF-16 or Windows-1252, with any line ending made `\n`. */
export function decode(file: string, content: string | Uint8Array): Source {
  if (content.length > MAX_FILE_BYTES) throw new LimitError(`${file} is over the limit of 20 MB for a file`);
  const text = (typeof content === 'string' ? content : decodeBytes(content))
    .replace(/^\uFEFF+/, '')
    .replace(/\r\r?\n|\r/g, '\n');
  const nul = text.indexOf('\0');
  if (text.startsWith('%PDF-') || nul >= 0) {
    // A stray NUL in what is otherwise text is shown; the bytes of a PDF or an archive are not.
    const stray = nul >= 0 && !text.startsWith('%PDF-') && !/(?![\0\s])\p{Cc}/u.test(text.slice(0, 2000));
    const at = stray ? nul : 0;
    throw new InputError(
      stray
        ? 'this NUL character has no place in text: remove it, or save the file as UTF-8'
        : `${file} is not a text file: give a sheet, or the paper's LaTeX or Markdown`,
      { source: { file, text: stray ? text : '' }, start: at, end: at + 1 },
    );
  }
  return { file, text };
}

function decodeBytes(bytes: Uint8Array): string {
  const wide = utf16Order(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return decodeLegacy(bytes);
  }
}

/** Without a byte-order mark, UTF-16 shows in the zero byte of every ASCII character. */
function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const sample = bytes.subarray(0, 2000);
  const zeros = (parity: number) => sample.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.abs(even - odd) <= sample.length / 4) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** The bytes 0x80 to 0x9F. Some versions of Node decode them as Latin-1, whatever `TextDecoder` is told. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

const NOT_ASCII = /[\xC2-\xDF][\x80-\xBF]|[\xE0-\xEF][\x80-\xBF]{2}|[\xF0-\xF4][\x80-\xBF]{3}|[\x80-\xFF]/g;

/** Windows-1252, or UTF-8 with a few such bytes in it, as a file has after two editors have saved it. */
function decodeLegacy(bytes: Uint8Array): string {
  let raw = '';
  for (let at = 0; at < bytes.length; at += 8192)
    raw += String.fromCharCode(...bytes.subarray(at, at + 8192));
  let lead = 0;
  for (const [found] of raw.matchAll(NOT_ASCII)) lead += found.length > 1 ? 1 : -1;
  const utf8 = new TextDecoder();
  return raw.replace(NOT_ASCII, (found) =>
    found.length > 1 && lead >= 0
      ? utf8.decode(Uint8Array.from(found, (byte) => byte.charCodeAt(0)))
      : Array.from(found, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80] ?? byte).join(''),
  );
}
