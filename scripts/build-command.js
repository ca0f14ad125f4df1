import { build } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { chmodSync, copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Large imports that few runs need, and that share no class with the rest. Each becomes a file of its own. */
const APART = {
  './chart.js': { name: 'chart', source: "export * from './src/write/figure/chart.ts';" },
  'nerdamer/all.min.js': { name: 'nerdamer', source: "module.exports = require('nerdamer/all.min.js');" },
  '#katex-style': {
    name: 'katex-style',
    source: "import style from '#katex-style'; module.exports = style;",
  },
};

/** Typical runs. What they compile goes into the cache; nothing that they compute does. */
const REHEARSALS = [
  ['check', 'derivations/mg1.stj', '--given', 'lambda = 1/7'],
  ['derive', 'derivations/baba-1987.stj', 'E[W_L^3]', 'E[B^9]'],
  ['derive', 'derivations/mg1.stj', '--given', 'B ~ exponential(mean=2)'],
  ['moments', '1/(1+s)', '--format', 'json'],
];

const keepApart = {
  name: 'keep-apart',
  setup(bundler) {
    bundler.onResolve({ filter: /./ }, ({ path, kind }) =>
      kind === 'dynamic-import' && path in APART
        ? { path: `./${APART[path].name}.cjs`, external: true }
        : undefined,
    );
  },
};

/** Within one script esbuild keeps all of a library that is imported on demand, so this part is bundled first. */
const shakeMathjs = (shared) => ({
  name: 'shake-mathjs',
  setup(bundler) {
    bundler.onLoad({ filter: /read[/\\]syntax[/\\]mathjs\.ts$/ }, async ({ path }) => {
      const { outputFiles } = await build({ ...shared, entryPoints: [path], format: 'esm', write: false });
      return { contents: outputFiles[0].text };
    });
  },
});

/** Writes the command as one script with its compiled form, and gives the metafiles of its bundles. */
export async function buildCommand(root, outDir, shared) {
  const options = {
    ...shared,
    format: 'cjs',
    minify: true,
    outExtension: { '.js': '.cjs' },
    supported: { 'dynamic-import': false, 'template-literal': false },
  };
  const results = await Promise.all([
    build({
      ...options,
      entryPoints: { command: 'src/cli/main.ts' },
      plugins: [keepApart, shakeMathjs(shared)],
      banner: { js: '(function (require, commandUrl) { "use strict";' },
      footer: { js: '})' },
      define: { 'import.meta.url': 'commandUrl' },
    }),
    ...Object.values(APART).map(({ name, source }) =>
      build({
        ...options,
        outdir: undefined,
        outfile: join(outDir, `${name}.cjs`),
        stdin: { contents: source, resolveDir: root },
      }),
    ),
  ]);
  escapeToAscii(join(outDir, 'command.cjs'));
  const launcher = join(outDir, 'cli.cjs');
  copyFileSync(join(root, 'scripts/launcher.cjs'), launcher);
  writeFileSync(join(outDir, 'cli.js'), "#!/usr/bin/env node\nimport './cli.cjs';\n");
  for (const name of ['cli.cjs', 'cli.js']) chmodSync(join(outDir, name), 0o755);
  for (const name of ['check.cache', 'derive.cache']) rmSync(join(outDir, name), { force: true });
  writeCaches(root, launcher);
  return results.map(({ metafile }) => metafile);
}

/** ASCII is read without decoding. With templates lowered, only regular expressions have other characters. */
function escapeToAscii(file) {
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(file, readFileSync(file, 'utf8').replace(/[\u0080-\uffff]/g, escape));
}

/** Each rehearsal starts from the cache that its command has so far, and adds what it had to compile. */
function writeCaches(root, launcher) {
  for (const args of REHEARSALS) {
    const program = `
      process.argv = ${JSON.stringify([process.execPath, launcher, ...args])};
      const { script, cacheFile } = require(process.argv[1]);
      process.on('exit', () => require('node:fs').writeFileSync(cacheFile, script.createCachedData()));`;
    const { status } = spawnSync(process.execPath, ['-e', program], { cwd: root, stdio: 'ignore' });
    if (status !== 0) console.warn(`warning: stieltjes ${args.join(' ')} ended with status ${status}`);
  }
}
