import { readSheet } from '../../src/read/sheet.js';

/** The tree of some mathematics, as a sheet that starts with `preamble` reads it. */
export async function readBack(mathematics, preamble = '') {
  const sheet = await readSheet('back.stj', `${preamble}\nderive ${mathematics}`, {});
  return sheet.statements.findLast((statement) => statement.kind === 'derive').quantity;
}
