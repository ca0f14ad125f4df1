import { build } from 'esbuild';
import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join, posix, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inlineKatexStyle } from './inline-katex-style.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const derivations = join(root, 'derivations');

/** The workbench opens with this one. */
const FIRST_EXAMPLE = 'mg1.stj';

/** A sheet, followed by all that it includes or cites. */
async function projectOf(sheet) {
  const project = [];
  const names = new Set([sheet]);
  for (const name of names) {
    const text = (await readFile(join(derivations, name), 'utf8')).replaceAll('\r\n', '\n');
    project.push({ name, text });
    for (const [, path] of text.matchAll(/^\s*(?:include|source)\s+(\S+)/gm))
      names.add(posix.join(posix.dirname(name), path));
  }
  return project;
}

async function examples() {
  const depth = (name) => (name === FIRST_EXAMPLE ? 0 : name.split('/').length);
  const sheets = (await readdir(derivations, { recursive: true }))
    .filter((name) => name.endsWith('.stj'))
    .map((name) => name.replaceAll(sep, '/'))
    .sort((a, b) => depth(a) - depth(b) || a.localeCompare(b, 'en'));
  const projects = await Promise.all(sheets.map(projectOf));
  // A sheet without a title is there to be included.
  return projects.flatMap((project) => {
    const title = /^\s*title\s+(.+)/m.exec(project[0].text)?.[1];
    return title ? [{ title, project }] : [];
  });
}

/** Writes the static files of the workbench to the folder `workbench` in `outDir`, and returns esbuild's metafile. */
export default async function buildWorkbench(outDir) {
  const outdir = join(outDir, 'workbench');
  await rm(outdir, { recursive: true, force: true });
  await mkdir(outdir, { recursive: true });
  const { metafile } = await build({
    metafile: true,
    absWorkingDir: root,
    entryPoints: ['main.ts', 'worker.ts', 'style.css', 'index.html'].map((name) => `src/workbench/${name}`),
    outdir,
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    loader: { '.html': 'copy' },
    define: { 'process.env.NODE_ENV': '"production"' },
    plugins: [inlineKatexStyle],
    logLevel: 'warning',
  });
  await writeFile(join(outdir, 'examples.json'), JSON.stringify(await examples()));
  // `stieltjes serve FILE` answers with the file instead.
  await writeFile(join(outdir, 'file.json'), 'null');
  return metafile;
}
