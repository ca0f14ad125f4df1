// Installs the package outside the checkout, as a user would, and tries the command, the library and its types.
// It installs from `npm pack`, or with --git from the last commit by a local git URL.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';

const root = fileURLToPath(new URL('..', import.meta.url));
const { git } = parseArgs({ options: { git: { type: 'boolean' } } }).values;
const cwd = mkdtempSync(join(tmpdir(), 'stieltjes-user-'));
const write = (name, text) => writeFileSync(join(cwd, name), text);
const npm = (args, folder) =>
  execFileSync('npm', [...args, '--loglevel=error'], { cwd: folder, stdio: 'inherit' });

function run(program, args, expectedStatus = 0) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, encoding: 'utf8' });
  assert.equal(status, expectedStatus, `${args.join(' ')} ended with ${status}:\n${stdout}${stderr}`);
  return stdout;
}

function install() {
  write('package.json', '{ "name": "user", "private": true, "type": "module" }');
  if (!git) npm(['pack', '--pack-destination', cwd], root);
  const from = git
    ? `git+${pathToFileURL(root).href}`
    : `./${readdirSync(cwd).find((name) => name.endsWith('.tgz'))}`;
  npm(['install', '--no-audit', '--no-fund', from], cwd);
}

function tryCommand() {
  const stieltjes = (args, status) => run(join(cwd, 'node_modules/.bin/stieltjes'), args, status);
  const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  assert.equal(stieltjes(['--version']).trim(), version);
  const bundled = (name) => `node_modules/stieltjes/derivations/${name}.stj`;
  assert.match(stieltjes(['check', bundled('mg1'), bundled('baba-1987')]), /errata confirmed/);
  // The n-th moment of an exponential time of mean 1/2 is n!/2^n.
  const { results } = JSON.parse(stieltjes(['moments', '2/(2+s)', '--order', '3', '--format', 'json']));
  assert.deepEqual(
    results.map(({ exact }) => exact),
    ['1/2', '1/2', '3/4'],
  );
  write(
    'paper.tex',
    '%: given\n\\[ X^*(s) = \\frac{a}{a+s} \\]\n%: claim\n\\[ E[X^2] = \\frac{2}{a^3} \\]\n',
  );
  assert.match(stieltjes(['check', 'paper.tex'], 1), /paper\.tex:4:\d+: fails/);
  stieltjes(['report', bundled('mg1'), '-o', 'report.html']);
  assert.match(readFileSync(join(cwd, 'report.html'), 'utf8'), /class="katex/);
}

function tryLibrary() {
  const program = `import { check, moments } from 'stieltjes';
const { claims } = await check('given $X^*(s) = 1/(1+s)$\\nclaim $E[X^3] = 6$');
const { results } = await moments('1/(1+s)', { order: 4 });
console.log(claims[0]?.verdict, results.at(-1)?.exact);
`;
  write('use.js', program);
  assert.equal(run(process.execPath, ['use.js']), 'holds 24\n');
  // The last line fails to compile only if the types are really there.
  write('use.ts', `${program}// @ts-expect-error\nclaims[0]?.verdict satisfies number;\n`);
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  run(process.execPath, [
    tsc,
    '--noEmit',
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    'use.ts',
  ]);
}

try {
  install();
  tryCommand();
  tryLibrary();
  console.log(`Installed from ${git ? 'git' : 'npm pack'}, the command, the library and its types work.`);
} finally {
  rmSync(cwd, { recursive: true, force: true });
}
