import { decode } from '../read/decode.js';

type Encoder = (text: string) => Buffer;

const utf8: Encoder = (text) => Buffer.from(text, 'utf8');

function windows1252(text: string): Buffer {
  const bytes = Array.from({ length: 128 }, (_, at) => at + 128);
  const byteOf = new Map(bytes.map((byte) => [decode('', Uint8Array.of(byte)).text, byte]));
  const ascii = (character: string) => (character < '\x80' ? character : '?').charCodeAt(0);
  return Buffer.from(Array.from(text, (character) => byteOf.get(character) ?? ascii(character)));
}

const ENCODERS: readonly Encoder[] = [
  utf8,
  (text) => Buffer.from(text, 'utf16le'),
  (text) => Buffer.from(text, 'utf16le').swap16(),
  windows1252,
];

/**
 * A text in the encoding and with the line endings of the file that it replaces. Where that file mixes
 * several, or its encoding cannot hold the text, it is plain UTF-8, and `kept` is false.
 */
export function inSavedForm(text: string, original: Uint8Array): { bytes: Uint8Array; kept: boolean } {
  const old = decode('', original).text;
  for (const encode of ENCODERS)
    for (const mark of ['', '\uFEFF'])
      for (const newline of ['\n', '\r\n', '\r']) {
        const form = (content: string) => encode(mark + content.replaceAll('\n', newline));
        if (!form(old).equals(original)) continue;
        const bytes = form(text);
        if (decode('', bytes).text === text) return { bytes, kept: true };
      }
  return { bytes: utf8(text), kept: false };
}
