// Builds the package into dist/, or with `--out DIR` all but the type declarations into DIR.
import { build } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { buildCommand } from './build-command.js';
import buildWorkbench from './build-workbench.js';
import { inlineKatexStyle } from './inline-katex-style.js';
import { collectLicences } from './licences.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const { out } = parseArgs({ options: { out: { type: 'string' } } }).values;
const outDir = out === undefined ? join(root, 'dist') : resolve(out);

const shared = {
  absWorkingDir: root,
  outdir: outDir,
  bundle: true,
  platform: 'node',
  mainFields: ['module', 'main'],
  target: 'node20',
  minifySyntax: true,
  legalComments: 'none',
  metafile: true,
  plugins: [inlineKatexStyle],
  logLevel: 'warning',
};

/** What the library imports on demand becomes a file of its own. */
async function buildLibrary() {
  const options = {
    entryPoints: ['src/index.ts'],
    format: 'esm',
    splitting: true,
    chunkNames: 'chunks/[name]-[hash]',
  };
  return (await build({ ...shared, ...options })).metafile;
}

function writeDeclarations() {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const options = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', join(outDir, 'types')];
  execFileSync(process.execPath, [tsc, '--project', root, ...options], { stdio: 'inherit' });
}

if (out === undefined) rmSync(outDir, { recursive: true, force: true });
mkdirSync(outDir, { recursive: true });
const manifest = join(outDir, 'package.json');
if (out !== undefined && !existsSync(manifest)) writeFileSync(manifest, '{ "type": "module" }\n');
const metafiles = await Promise.all([
  buildLibrary(),
  buildWorkbench(outDir),
  buildCommand(root, outDir, shared),
]);
writeFileSync(join(outDir, 'THIRD-PARTY-LICENSES.txt'), collectLicences(root, metafiles.flat()));
if (out === undefined) writeDeclarations();
