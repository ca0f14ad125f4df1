// Builds the package into dist/, or with `--out DIR` the bundles alone into DIR.
import { build } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { inlineKatexStyle } from './inline-katex-style.js';
import { collectLicences } from './licences.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const { out } = parseArgs({ options: { out: { type: 'string' } } }).values;
const outDir = out === undefined ? join(root, 'dist') : resolve(out);

/** What is imported on demand becomes a file of its own, so that a command loads only what it needs. */
async function bundle(entryPoints) {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: Object.fromEntries(Object.entries(entryPoints).filter(([, f]) => existsSync(join(root, f)))),
    outdir: outDir,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    mainFields: ['module', 'main'],
    target: 'node20',
    minifyWhitespace: true,
    minifySyntax: true,
    legalComments: 'none',
    metafile: true,
    plugins: [inlineKatexStyle],
    logLevel: 'warning',
  });
  return metafile;
}

function writeDeclarations() {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const options = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', join(outDir, 'types')];
  execFileSync(process.execPath, [tsc, '--project', root, ...options], { stdio: 'inherit' });
}

if (out === undefined) rmSync(outDir, { recursive: true, force: true });
mkdirSync(outDir, { recursive: true });
const metafiles = [await bundle({ main: 'src/cli/main.ts', index: 'src/index.ts' })];
writeFileSync(join(outDir, 'cli.js'), "#!/usr/bin/env node\nimport './main.js';\n");
chmodSync(join(outDir, 'cli.js'), 0o755);
if (out !== undefined && !existsSync(join(outDir, 'package.json')))
  writeFileSync(join(outDir, 'package.json'), '{ "type": "module" }\n');
if (existsSync(join(root, 'scripts/build-workbench.js')))
  metafiles.push(await (await import('./build-workbench.js')).default(outDir));
writeFileSync(join(outDir, 'THIRD-PARTY-LICENSES.txt'), collectLicences(root, metafiles.filter(Boolean)));
if (out === undefined) writeDeclarations();
