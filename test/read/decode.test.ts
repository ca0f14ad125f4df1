import { describe, expect, test } from 'vitest';
import { LimitError } from '../../src/algebra/errors.js';
import { decode } from '../../src/read/decode.js';

const TEXT = 'title Erlang’s café\ngiven $λ = µ − 1$\n';
const text = (...parts) => decode('a.stj', Buffer.concat(parts.map((part) => Buffer.from(part)))).text;
const utf16 = Buffer.from(TEXT, 'utf16le');

describe('a file gives the same text', () => {
  test.each([
    ['UTF-8', [TEXT]],
    ['UTF-8 with a byte-order mark', [[0xef, 0xbb, 0xbf], TEXT]],
    ['UTF-16, little end first', [[0xff, 0xfe], utf16]],
    ['UTF-16, big end first', [[0xfe, 0xff], Buffer.from(utf16).swap16()]],
    ['UTF-16 with no mark', [utf16]],
    ['UTF-16 with no mark, big end first', [Buffer.from(utf16).swap16()]],
    ['CRLF', [TEXT.replaceAll('\n', '\r\n')]],
    ['CR', [TEXT.replaceAll('\n', '\r')]],
  ])('in %s', (_, parts) => expect(text(...parts)).toBe(TEXT));

  test('as a string with a byte-order mark', () => expect(decode('a', '\uFEFFx\r\n').text).toBe('x\n'));
});

test('Windows-1252 has its own characters from 0x80 to 0x9F', () => {
  expect(text([0x93, 0xb5, 0x20, 0x96, 0x20, 0x78, 0xb2, 0x94, 0x80])).toBe('“µ – x²”€');
});

test('a stray Windows-1252 byte does not spoil the UTF-8 round it', () => {
  expect(text('# caf', [0xe9], '\nλ = ρ')).toBe('# café\nλ = ρ');
});

test('files that are not text are refused by name', () => {
  expect(() => text('%PDF-1.7\n')).toThrow('a.stj is not a text file');
  expect(() => text([0x50, 0x4b, 3, 4, 0, 0, 8, 0, 0, 9, 9, 9])).toThrow('a.stj is not a text file');
});

test('a stray NUL is marked', () => {
  expect(() => text('title A\0')).toThrow(
    expect.objectContaining({ span: expect.objectContaining({ start: 7 }) }),
  );
});

test('the limit is 20 MB', () => {
  expect(decode('a', new Uint8Array(20_000_000).fill(32)).text).toHaveLength(20_000_000);
  expect(() => decode('a', new Uint8Array(21_000_000))).toThrow(LimitError);
});
