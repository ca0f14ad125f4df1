import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dist, folder, root } from './cli/command.js';

test('spoilt sheets and documents cause no crash and no hang', async () => {
  const args = [join(root, 'scripts/fuzz.js'), '--dist', dist, '--runs', '200'];
  expect(await folder().start(process.execPath, args).ended).toMatchObject({
    status: 0,
    stdout: '200 runs from seed 0: 0 faults\n',
  });
});
