import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { check, derive } from '../src/index.js';

export const pathOf = (relative) => fileURLToPath(new URL(`../${relative}`, import.meta.url));

export const referenceOf = (name) => JSON.parse(readFileSync(pathOf(`test/reference/${name}.json`), 'utf8'));

/** The text of a bundled sheet, and the options that let it read its includes. */
export function bundled(name) {
  const file = pathOf(`derivations/${name}.stj`);
  return { text: readFileSync(file, 'utf8'), options: { file, readFile } };
}

export const claimsOf = async (sheet, options = {}) => (await check(sheet, options)).claims;

export const verdictsOf = async (sheet, options = {}) =>
  (await claimsOf(sheet, options)).map(({ verdict }) => verdict);

export const exactValues = async (sheet, quantities, options = {}) =>
  (await derive(sheet, quantities, options)).results.map(({ exact }) => exact);

export const MG1 = String.raw`
given $\rho = \lambda E[B]$
assume $\rho < 1$
given $W^*(s) = \frac{(1-\rho)s}{s-\lambda+\lambda B^*(s)}$
`;
