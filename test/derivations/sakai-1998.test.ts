import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { check, derive } from '../../src/api/index.js';
import reference from '../reference/sakai-1998.json';

const sheet = readFileSync('derivations/sakai-1998.stj', 'utf8');
const moments = ['E[W_H]', 'E[W_H^2]', 'E[W_N]', 'E[W_N^2]'];

const discrete = (masses) => `discrete(values=[${Object.keys(masses)}], probs=[${Object.values(masses)}])`;

const parameters = ({ AH, AN, aH, aN, C, V }) => [
  `a_H ~ ${discrete(AH)}`,
  `a_N ~ ${discrete(AN)}`,
  `alpha_H = ${aH}`,
  `alpha_N = ${aN}`,
  `C ~ ${discrete(C)}`,
  `V ~ ${discrete(V)}`,
];

const expected = ({ values: { H, N } }) => [H['E[W]'], H['E[W^2]'], N['E[W]'], N['E[W^2]']];

describe('Sakai, Takahashi and Hasegawa (1998)', () => {
  it('has errata at (3.10) and (4.24), and all else holds', async () => {
    const { claims } = await check(sheet);
    const others = claims.filter(({ verdict }) => verdict !== 'holds');
    expect([...new Set(others.map(({ label, verdict }) => `${label} ${verdict}`))].sort()).toEqual([
      '3.10 erratum',
      '4.24 erratum',
    ]);
  });

  it.each(reference.scenarios)('gives the moments of $name', async (scenario) => {
    const { results } = await derive(sheet, moments, { given: parameters(scenario) });
    expect(results.map(({ exact }) => exact)).toEqual(expected(scenario));
  });

  it('derives general formulas that give the reference values', async () => {
    const scenario = reference.scenarios.find(({ name }) => name === 'light');
    const formulas = (await derive(sheet, moments)).results.map(({ text }) => text);
    const { results } = await derive(sheet, formulas, { given: parameters(scenario) });
    expect(results.map(({ exact }) => exact)).toEqual(expected(scenario));
  });

  it('draws Figures 6 to 9 as section 5 describes them', async () => {
    const { figures } = await derive(sheet, ['@figure-6', '@figure-7', '@figure-8', '@figure-9']);
    const [six, seven, eight, nine] = figures.map(({ series }) =>
      series.map(({ cells }) => cells.map(({ value }) => value)),
    );
    const column = (curves, i) => curves.map((curve) => curve.at(i));
    const falling = (values) => values.toSorted((a, b) => b - a);

    for (const [[flat, ...others], withoutVacations] of [
      [six, 86 / 27],
      [seven, 520 / 27],
    ]) {
      for (const value of [...flat, ...column(others, -1)]) expect(value).toBeCloseTo(withoutVacations, 8);
      for (const curve of others) expect(curve.slice(0, 10)).toEqual(falling(curve.slice(0, 10)));
    }
    expect(column(eight, -1)).toEqual(falling(column(eight, -1)));
    expect(column(eight, 0)).toEqual(falling(column(eight, 0)).reverse());
    expect(column(nine, 3)).toEqual(falling(column(nine, 3)));
  });
});
