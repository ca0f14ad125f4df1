/**
 * Runs the examples of the manual. A fenced block with `title=FILE` is written to a scratch folder, which also
 * holds the bundled derivations. In a `console` block, each line that starts with `$ ` is run there, and must
 * print the lines that follow it. A line of `...` stands for any lines.
 */
import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, dist, folder, root } from './cli/command.js';

const pages = [
  'README.md',
  ...fs.readdirSync(join(root, 'docs'), { recursive: true }).map((name) => `docs/${name}`),
].filter((name) => name.endsWith('.md') && fs.existsSync(join(root, name)));

function blocksOf(page) {
  const text = fs.readFileSync(join(root, page), 'utf8');
  return Array.from(text.matchAll(/^(`{3,})(.*)\n([^]*?)^\1$/gm), ([, , info, body]) => ({
    title: /title=(\S+)/.exec(info)?.[1],
    isSession: info.trim() === 'console',
    body,
  }));
}

/** `actual`, with what a `...` of `expected` stands for left out, so that a mismatch shows as a plain difference. */
function abridge(actual, expected) {
  const tidy = (text) => text.replace(/[ \t]+$/gm, '').replace(/\n+$/, '');
  const pattern = tidy(expected)
    .split('\n')
    .map((line) =>
      line.trim() === '...' ? '(?:.*\\n)*?' : `${line.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}\\n`,
    );
  return new RegExp(`^${pattern.join('')}$`).test(`${tidy(actual)}\n`) ? expected : actual;
}

const quote = (text) => `'${text.replaceAll("'", "'\\''")}'`;
const SHELL = `exec 2>&1; node() { ${quote(process.execPath)} "$@"; }
stieltjes() { node ${quote(cli)} "$@"; }; npx() { "$@"; }`;

test.each(pages.filter((page) => blocksOf(page).some((block) => block.isSession)))('%s', async (page) => {
  const { cwd, write, start } = folder({
    'node_modules/stieltjes/package.json': '{ "type": "module", "exports": "./dist/index.js" }',
  });
  fs.symlinkSync(dist, join(cwd, 'node_modules/stieltjes/dist'));
  fs.cpSync(join(root, 'derivations'), join(cwd, 'derivations'), { recursive: true });
  for (const { title, isSession, body } of blocksOf(page)) {
    if (title) write(title, body);
    for (const example of isSession ? body.split(/^\$ /m).slice(1) : []) {
      const [, command, expected] = /^((?:.*\\\n)*.*)\n([^]*)$/.exec(example);
      const { stdout } = await start('sh', ['-c', `${SHELL}\n${command}`]).ended;
      expect.soft(abridge(stdout, expected), command).toBe(expected);
    }
  }
});

test.each(pages)('the links of %s lead somewhere', (page) => {
  const prose = fs
    .readFileSync(join(root, page), 'utf8')
    .replace(/^(`{3,})[^]*?^\1$|`[^`\n]*`|\$[^$\n]*\$/gm, '');
  const targets = Array.from(prose.matchAll(/\]\((?!\w+:)([^\s)#]+\.\w+)/g), ([, path]) => path);
  expect(targets.filter((path) => !fs.existsSync(join(root, page, '..', path)))).toEqual([]);
});
