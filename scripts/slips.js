/**
 * Puts seeded slips into the true claims of the bundled derivations, and counts how many are caught and mended.
 * After `npm run build`:  node scripts/slips.js [--count 500] [--seed 1] [--dist dist] [SHEET...]
 */
import { readdir, readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { seeded } from './slips/slip.js';
import { trial, trueClaims } from './slips/trial.js';

const WANTED_SHARE = 0.95;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    count: { type: 'string', default: '500' },
    seed: { type: 'string', default: '1' },
    dist: { type: 'string', default: 'dist' },
  },
});
const { check } = await import(pathToFileURL(resolve(values.dist, 'index.js')).href);
const bundled = (await readdir('derivations', { recursive: true }))
  .filter((name) => name.endsWith('.stj'))
  .sort();
const random = seeded(Number(values.seed) * 7919);

const groups = [];
for (const file of positionals.length > 0 ? positionals : bundled.map((name) => `derivations/${name}`)) {
  const [sheet, options] = [await readFile(file, 'utf8'), { file, readFile }];
  const claims = await trueClaims(check, sheet, options);
  for (const name of new Set(claims.map((claim) => claim.case)))
    groups.push({ sheet, options, claims: claims.filter((claim) => claim.case === name) });
}

const count = Number(values.count);
const share = Math.min(1, count / groups.flatMap(({ claims }) => claims).length);
const outcomes = [];
while (outcomes.length < count && groups.length > 0) {
  for (const { sheet, options, claims } of groups) {
    const chosen = claims.filter(() => random() < share).slice(0, count - outcomes.length);
    for (const outcome of chosen.length > 0 ? await trial(check, sheet, options, chosen, random) : []) {
      const { place, kind, summary, verdict, repairs, restored, allHold } = outcome;
      outcomes.push(outcome);
      const remark =
        verdict !== 'fails'
          ? verdict
          : !allHold
            ? 'A REPAIR DOES NOT HOLD'
            : repairs.length === 0
              ? 'no repair'
              : !restored && `mended otherwise: ${repairs[0].description}`;
      if (remark) console.log(`${place}  ${kind}  ${summary}  ${remark}`);
    }
    console.error(`${outcomes.length} of ${count}, after ${options.file} ${claims[0].case ?? ''}`);
  }
}

const tally = (test) => outcomes.filter(test).length;
const [held, mended, unsound] = [
  tally(({ verdict }) => verdict === 'holds'),
  tally(({ repairs }) => repairs.length > 0),
  tally(({ allHold }) => !allHold),
];
console.log(`
${outcomes.length} slips
${held} hold, and ${tally(({ verdict }) => verdict === 'undecided')} are undecided
${mended} have a repair, and for ${tally(({ restored }) => restored)} one restores the original
${unsound} have a repair that does not hold when it is checked afresh`);
process.exitCode = held === 0 && unsound === 0 && mended >= WANTED_SHARE * outcomes.length ? 0 : 1;
