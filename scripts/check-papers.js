// Checks the papers themselves, and compares the verdicts with those of the bundled sheets. Each bundled sheet is
// turned into one that cites the paper's equations by number in place of its own copies of them.
// Usage: node scripts/check-papers.js FOLDER [--only NAME] [--keep FOLDER] [--dist dist]
// FOLDER holds the papers as Markdown, named as the sheets are. They are not part of this project.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';

const r = String.raw;
const root = fileURLToPath(new URL('..', import.meta.url));

/** These stay as typed: a transform that the sheet puts in another form, and a remark that has no number. */
const RESTATED = Symbol('restated');
const UNNUMBERED = Symbol('unnumbered');

/**
 * What a citation needs besides its number. A list has one entry for each statement with that keyword and number,
 * in the order of the sheet.
 */
const PAPERS = {
  'baba-1987': {
    'given 17': 'members 1, 3',
    'given 18': 'members 1, 4',
    'claim 18': RESTATED,
    'given 25': 'members 1, 4, 5',
  },
  'kawasaki-1999': {
    'given 3': 'members 1, 6',
    'given 17a': 'members 1, 2, 4',
    'given 13': 'part 1',
    'claim 13': 'part 2',
    'given 15': r`part 1 replace $I$ with $I_p$`,
    'claim 15': r`part 2 replace $I$ with $I_p$`,
    'claim 17b': 'members 2, 3',
    'claim 17c': 'members 2, 3',
    'claim 19': 'members 2, 3',
    'given 20a': r`members 1, 4 replace $(z|x)$ with $(z)$ and $(x)$ with $ $`,
    'claim 20b': r`members 2, 3 replace $(x)$ with $ $`,
    'claim 20c': r`members 2, 3 replace $(x)$ with $ $`,
    'given 27a': r`replace $gb$ with $b_g$`,
    'given 27b': r`replace $gb$ with $b_g$`,
    'given 42': ['part 1', 'part 2'],
    'claim after-27b': UNNUMBERED,
    'claim 5.2': UNNUMBERED,
    'claim section-7': UNNUMBERED,
  },
  'takagi-1992': {
    'given 4': ['part 1', 'part 2', 'part 3'],
    'given 6': ['part 1', 'part 2'],
    'given 14': ['part 1', 'part 2'],
    'claim 5': [
      r`replace $E[W_p]$ with $E[W_p]_{\text{FCFS}}$`,
      r`replace $E[W_p]$ with $E[W_p]_{\text{nonpreemptive priority}}$`,
    ],
    'claim 7': [
      r`replace $E[W_p]$ with $E[W_p]_{\text{FCFS}}$`,
      r`replace $E[W_p]$ with $E[W_p]_{\text{nonpreemptive priority}}$`,
    ],
    'claim 20': ['part 1', 'part 2'],
    'given 23': 'from $N_p(z)$',
    'claim 24': 'from $B_p^*(s) N_p(B^*(s))$',
    'given 27': 'from $Z_k^*(s)$',
    'given 28': RESTATED,
    'claim 38': 'replace $g_{p,k}$ with $g_{P,k}$',
    'given 39': ['part 1', 'part 2'],
    'claim 40': 'replace $g_{p,k}$ with $g_{P,k}$',
    'claim 43': RESTATED,
    'claim A3': 'replace $k-p$ with $k-P$',
    'claim A4': 'replace $k-p$ with $k-P$',
  },
};

function citingSheet(bundled, paper, needs) {
  const seen = {};
  const counts = { cited: 0, restated: new Set() };
  const text = bundled.replace(
    /^( *(given|claim) +@(\S+))\s+\$[^$]*\$/gm,
    (statement, start, keyword, label) => {
      const key = `${keyword} ${label}`;
      seen[key] = (seen[key] ?? 0) + 1;
      const need = Array.isArray(needs[key]) ? needs[key][seen[key] - 1] : needs[key];
      if (typeof need === 'symbol') return counts.restated.add(key) && statement;
      counts.cited++;
      return need ? `${start} ${need}` : start;
    },
  );
  return { text: `source "${paper}"\n${text}`, ...counts };
}

async function verdictsOf(check, sheet, file) {
  const { claims } = await check(sheet, { file, readFile });
  return claims.map(
    ({ label, case: name, verdict, method }) => `(${label}) ${name ?? ''} ${verdict} ${method}`,
  );
}

/** The entries of one list that the other lacks, counted as often as they occur. */
function without(entries, others) {
  const left = [...others];
  return entries.filter((entry) => !left.includes(entry) || !left.splice(left.indexOf(entry), 1));
}

const options = {
  only: { type: 'string' },
  keep: { type: 'string' },
  dist: { type: 'string', default: join(root, 'dist') },
};
const { values, positionals } = parseArgs({ options, allowPositionals: true });
if (positionals.length !== 1) {
  console.error('Usage: node scripts/check-papers.js FOLDER, where FOLDER holds baba-1987.md and the others');
  process.exit(2);
}
const { check } = await import(pathToFileURL(resolve(values.dist, 'index.js')).href);
for (const [name, needs] of Object.entries(PAPERS).filter(([name]) => name === (values.only ?? name))) {
  const file = join(root, 'derivations', `${name}.stj`);
  const bundled = readFileSync(file, 'utf8');
  const { text, cited, restated } = citingSheet(bundled, resolve(positionals[0], `${name}.md`), needs);
  if (values.keep) {
    mkdirSync(values.keep, { recursive: true });
    writeFileSync(join(values.keep, `${name}.stj`), text);
  }
  try {
    const found = await verdictsOf(check, text, `${name}.stj`);
    const expected = await verdictsOf(check, bundled, file);
    const differences = [
      ...without(expected, found).map((entry) => `  only the bundled sheet has ${entry}`),
      ...without(found, expected).map((entry) => `  only the paper has ${entry}`),
    ];
    console.log(`${name}: ${cited} citations, ${found.length} verdicts, ${differences.length} differences`);
    if (restated.size > 0) console.log(`  not cited: ${[...restated].join(', ')}`);
    for (const difference of differences) console.log(difference);
    if (differences.length > 0) process.exitCode = 1;
  } catch (error) {
    const problems = error.problems?.map(({ file, line, message }) => `  ${file}:${line}: ${message}`);
    console.log([`${name}: not checked`, ...(problems ?? [`  ${error.message}`])].join('\n'));
    process.exitCode = 2;
  }
}
