import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { serve } from '../../src/cli/serve.js';

async function start(content: string | Uint8Array = 'include parts/common.stj\n') {
  const folder = mkdtempSync(join(tmpdir(), 'stieltjes-serve-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const name of ['bundle', 'parts']) mkdirSync(join(folder, name));
  const files = {
    'bundle/index.html': 'the page',
    'sheet.stj': content,
    'parts/common.stj': 'given a = 1\n',
    'private.stj': 'given secret = 1\n',
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const [path, bundle] = [join(folder, 'sheet.stj'), pathToFileURL(join(folder, 'bundle/'))];
  const { url, close } = await serve(path, { port: 0, bundle });
  onTestFinished(close);

  // `fetch` would tidy the path and refuse to set the host.
  const send = (
    target: string,
    { body = '', ...options } = {} as Record<string, unknown> & { body?: string },
  ) =>
    new Promise<{ status?: number; text: string }>((resolve, reject) => {
      request(url, { path: target, ...options }, async (response) =>
        resolve({ status: response.statusCode, text: Buffer.concat(await response.toArray()).toString() }),
      )
        .on('error', reject)
        .end(body);
    });
  const read = async () => JSON.parse((await send('/file.json')).text);
  const save = (opened: object, text: string, headers = {}) =>
    send('/file.json', { method: 'PUT', headers, body: JSON.stringify({ ...opened, text }) });
  return { url, path, bundle, send, read, save };
}

test('serves the bundle on loopback, and the sheet with what it includes', async () => {
  const { url, send, read } = await start();
  expect(new URL(url).hostname).toBe('127.0.0.1');
  expect(await send('/')).toEqual({ status: 200, text: 'the page' });
  expect((await read()).project).toEqual([
    { name: 'sheet.stj', text: 'include parts/common.stj\n' },
    { name: 'parts/common.stj', text: 'given a = 1\n' },
  ]);
});

test('serves nothing else', async () => {
  const { send } = await start();
  for (const target of ['/private.stj', '/../private.stj', '/%2e%2e/private.stj', '/parts/common.stj', '/%'])
    expect((await send(target)).status).toBe(404);
  expect((await send('/index.html', { method: 'PUT' })).status).toBe(405);
});

test('a saved text cannot ask for more files, but one written on disk can', async () => {
  const { path, read, save } = await start();
  await save(await read(), 'include private.stj\n');
  expect(JSON.stringify(await read())).not.toContain('secret');
  writeFileSync(path, 'include private.stj # by the user\n');
  expect(JSON.stringify(await read())).toContain('secret');
});

test('refuses another host name, and a save from another origin or of another file', async () => {
  const { path, send, read, save } = await start('title Old\n');
  expect((await send('/file.json', { headers: { host: 'localhost.example' } })).status).toBe(403);
  expect((await save(await read(), 'x', { origin: 'http://other.example' })).status).toBe(403);
  expect((await save({ ...(await read()), path: `${path}x` }, 'x')).status).toBe(403);
  expect((await send('/file.json', { method: 'PUT', body: '{' })).status).toBe(400);
  expect(readFileSync(path, 'utf8')).toBe('title Old\n');
});

test('does not save over a change on disk', async () => {
  const { path, read, save } = await start();
  const opened = await read();
  writeFileSync(path, 'title From another editor\n');
  expect((await save(opened, 'title Mine\n')).status).toBe(409);
  expect(readFileSync(path, 'utf8')).toBe('title From another editor\n');
});

test.each([
  ['UTF-8', (text: string) => Buffer.from(text)],
  ['a byte-order mark and CRLF', (text: string) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['Windows-1252', (text: string) => Buffer.from(text, 'latin1')],
])('a file in %s stays so', async (_, encode) => {
  const { path, read, save } = await start(encode('title Café\n'));
  expect(JSON.parse((await save(await read(), 'title Thé\n# à\n')).text).note).toBeNull();
  expect(readFileSync(path)).toEqual(encode('title Thé\n# à\n'));
});

test('a text that the old encoding cannot hold is saved as UTF-8, with a note', async () => {
  const { path, read, save } = await start(Buffer.from('title Café\n', 'latin1'));
  expect((await save(await read(), 'title Café λ\n')).text).toContain('as UTF-8');
  expect(readFileSync(path, 'utf8')).toBe('title Café λ\n');
});

test('says why it cannot start', async () => {
  const { url, path, bundle } = await start();
  await expect(serve(`${path}x`, { port: 0, bundle })).rejects.toThrow('there is no such file');
  await expect(serve(path, { port: Number(new URL(url).port), bundle })).rejects.toThrow('it is in use');
});
