// npm run bench -- [NAME...] [--runs N] [--no-peers] [--cli FILE] [--list]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { format } from 'prettier';
import { sideBySide } from './measure.js';
import { peers } from './peers.js';
import { duration, workloads } from './workloads.js';

const { values: options, positionals: wanted } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: 'string', default: '5' },
    'no-peers': { type: 'boolean' },
    cli: { type: 'string' },
    list: { type: 'boolean' },
  },
});
const runs = Number(options.runs);
const scratch = mkdtempSync(join(tmpdir(), 'stieltjes-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));

const peerJobs = new Map();
function peerJob(name) {
  if (!peerJobs.has(name)) peerJobs.set(name, (!options['no-peers'] && peers[name]()) || undefined);
  return peerJobs.get(name);
}

const all = workloads({ cli: options.cli ?? join(scratch, 'cli.cjs'), scratch, peerJob });
const names = Object.keys(all).filter(
  (name) => wanted.length === 0 || wanted.some((part) => name.includes(part)),
);
if (options.list || names.length === 0 || !(runs >= 1)) {
  console.log(
    `npm run bench -- [NAME...] [--runs N] [--no-peers] [--cli FILE]\n${Object.keys(all).join(' ')}`,
  );
  process.exit(options.list ? 0 : 2);
}
if (options.cli === undefined)
  execFileSync(process.execPath, [
    fileURLToPath(new URL('../scripts/build.js', import.meta.url)),
    '--out',
    scratch,
  ]);

const table = [['Workload', 'Stieltjes', 'Memory', 'Beside', 'Result', 'Goal'], Array(6).fill('---')];
for (const name of names) {
  console.error(name);
  try {
    const { jobs, rows } = all[name]();
    for (const { what, ours, beside = '', figure = '', goal, met } of rows(await sideBySide(jobs, runs))) {
      const verdict = goal === undefined ? '' : `${goal}: ${met && !ours.stopped ? 'met' : '**missed**'}`;
      const memory = ours.stopped ? '' : `${Math.round(ours.megabytes)} MB`;
      table.push([what, duration(ours), memory, beside, ours.stopped ? '' : figure, verdict]);
    }
  } catch (error) {
    console.error(`${name} failed, so its time does not count: ${error.message}`);
    process.exitCode = 1;
  }
}

console.log(await format(table.map((row) => `| ${row.join(' | ')} |`).join('\n'), { parser: 'markdown' }));
console.log(`Wall seconds (CPU seconds), medians of up to ${runs} run${runs === 1 ? '' : 's'}.`);
console.log(`${cpus()[0]?.model.trim()}, ${availableParallelism()} cores, Node ${process.versions.node}.`);
const skipped = [...peerJobs].filter(([, job]) => job === undefined).map(([name]) => name);
if (skipped.length > 0) console.log(`Skipped: ${skipped.join(', ')}.`);
