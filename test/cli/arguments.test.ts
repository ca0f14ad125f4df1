import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMANDS, parseArguments } from '../../src/cli/arguments.js';
import { helpText } from '../../src/cli/help.js';
import { folder, root } from './command.js';

test.each([
  ['chekc a', 'unknown command "chekc": did you mean stieltjes check?'],
  ['a.stj', 'did you mean stieltjes check a.stj?'],
  ['check', 'check needs a sheet or a folder'],
  ['check a --fromat json', 'unknown option --fromat: did you mean --format?'],
  ['check a --format sympy', '--format of check must be one of text, latex, json, not "sympy"'],
  ['check a --order 2', '--order does not apply to check'],
  ['check a --given', '--given needs a value'],
  ['check a --case --watch', '--case needs a value'],
  ['check a --watch=yes', '--watch takes no value'],
  ['check a --timeout -1', '--timeout must be a positive number of seconds, not "-1"'],
  ['moments 1 --order 2.5', '--order must be a whole number'],
  ['moments 1 --pgf --mgf', 'either --pgf or --mgf'],
  ['moments 1 / s', 'Put the formula in single quotes'],
])('%s is refused', (line, message) => expect(() => parseArguments(line.split(' '))).toThrow(message));

test('a formula may start with a minus sign, and options may stand anywhere', () => {
  expect(parseArguments(['--given=a=1', 'moments', '-1/(-1-s)', '--given', '-b = 2', '--pgf'])).toMatchObject(
    {
      command: 'moments',
      operands: ['-1/(-1-s)'],
      model: { given: ['a=1', '-b = 2'] },
    },
  );
});

test('the ending of the output file gives the format, unless one is asked for', () => {
  expect(parseArguments(['derive', 'a', '-o', 'b.SVG']).format).toBe('svg');
  expect(parseArguments(['derive', 'a', '-o', 'b.tex', '--format', 'json']).format).toBe('json');
});

test.each(Object.keys(COMMANDS))('the examples in the help of %s are good usage', (command) => {
  const examples = Array.from(helpText(command).matchAll(/^ {2}stieltjes (.*)/gm), ([, line]) =>
    Array.from(line.matchAll(/'([^']*)'|\S+/g), ([word, quoted]) => quoted ?? word),
  );
  expect(examples.length).toBeGreaterThan(1);
  for (const args of examples) expect(parseArguments(args).command).toBe(command);
});

test('the manual has every option', () => {
  const manual = readFileSync(join(root, 'docs/commands.md'), 'utf8');
  for (const { options } of Object.values(COMMANDS))
    for (const name of options) expect(manual).toContain(`--${name}`);
});

test('--version is that of the package', async () => {
  const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  expect(await folder().run('--version')).toEqual({ status: 0, stdout: `${version}\n`, stderr: '' });
});

test('help is a result when asked for, and an error when not', async () => {
  const { run } = folder();
  expect(await run('derive', '--help')).toEqual({ status: 0, stdout: helpText('derive'), stderr: '' });
  expect(await run()).toEqual({ status: 2, stdout: '', stderr: helpText(undefined) });
});

test('bad usage is JSON too', async () => {
  expect(await folder().json('check', '--nonsense')).toMatchObject({
    format: 1,
    status: 2,
    errors: [{ message: expect.stringContaining('--nonsense'), file: null, line: null, column: null }],
  });
});
