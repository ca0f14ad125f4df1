import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** The licences and notices of the packages that went into the bundles that these esbuild metafiles describe. */
export function collectLicences(root, metafiles) {
  const folders = metafiles
    .flatMap((metafile) => Object.values(metafile.outputs))
    .flatMap((output) => Object.keys(output.inputs))
    .flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? [])
    .map((folder) => resolve(root, folder));
  const sections = [...new Set(folders)].map(describe).sort();
  return ['Stieltjes includes these packages.', ...sections].join(`\n\n${'='.repeat(80)}\n\n`) + '\n';
}

function describe(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|notice|copying)/i.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), 'utf8').trim());
  const by = author === undefined ? '' : `, by ${author.name ?? author}`;
  return [`${name} ${version} (${license ?? 'see below'})${by}`, ...texts].join('\n\n');
}
