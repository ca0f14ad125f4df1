import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { fragmentOf, projectOf } from '../../src/workbench/link.js';

const linkTo = (json: string) => `#v1=${deflateSync(json).toString('base64url')}`;

test('a link carries every file, in characters that mail leaves alone', async () => {
  const project = [
    { name: 'a.stj', text: 'title λ 😀\ninclude b.stj\n' },
    { name: 'b.stj', text: '' },
  ] as const;
  const fragment = await fragmentOf(project);
  expect(fragment).toMatch(/^#v1=[\w-]+$/);
  expect(await projectOf(fragment)).toEqual(project);
});

test('version 1 is read as it is documented', async () => {
  expect(await projectOf(linkTo('[{"name":"a.stj","text":"x\\r\\ny"}]'))).toEqual([
    { name: 'a.stj', text: 'x\ny' },
  ]);
});

test.each([
  ['of a later version', '#v2=abc', 'newer version'],
  ['cut short', linkTo('[{"name":"a.stj","text":"title A queue"}]').slice(0, -8), 'damaged'],
  ['of something else', linkTo('[{"name":1}]'), 'damaged'],
  ['that unpacks to too much', linkTo(' '.repeat(21e6)), 'at most 20 MB'],
])('a link %s is refused', async (_, fragment, message) => {
  await expect(projectOf(fragment)).rejects.toThrow(message);
});

test('another fragment is no link', async () => {
  expect(await projectOf('#top')).toBeUndefined();
});
