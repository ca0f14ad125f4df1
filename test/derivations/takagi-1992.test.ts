import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { check, derive } from '../../src/api/index.js';
import reference from '../reference/takagi-1992.json';

const sheet = readFileSync('derivations/takagi-1992.stj', 'utf8');

function distribution(description) {
  const [family, mean] = description.split(':');
  return {
    exp: `exponential(mean=${mean})`,
    det: `deterministic(value=${mean})`,
    erlang2: `erlang(k=2, mean=${mean})`,
  }[family];
}

function parameters({ lambda, service, setup = [], switchover = [] }) {
  const family = (name, members) => members.map((member, i) => `${name}_${i + 1} ~ ${distribution(member)}`);
  return [
    `P = ${lambda.length}`,
    ...lambda.map((rate, i) => `lambda_${i + 1} = ${rate}`),
    ...family('B', service),
    ...family('S', setup),
    ...family('R', switchover),
  ];
}

const inSheet = (quantity) =>
  quantity.replace('_fcfs', '_{\\text{FCFS}}').replace('_priority', '_{\\text{nonpreemptive priority}}');

const scenarios = reference.scenarios.flatMap((scenario) =>
  Object.entries(scenario.values).map(([model, values]) => ({
    name: scenario.name,
    model: model.replace('_', '-'),
    given: parameters(scenario),
    moments: Object.entries(values).filter(([quantity]) => quantity.startsWith('E[')),
  })),
);

describe('Takagi, Takine and Boxma (1992)', () => {
  it('has errata at (41) and (15), and all else holds', async () => {
    const { claims } = await check(sheet);
    const others = claims.filter(({ verdict }) => verdict !== 'holds');
    expect(others.map(({ label, verdict }) => `${label} ${verdict}`).sort()).toEqual([
      '15 erratum',
      '41 erratum',
    ]);
    const scopes = claims.filter(({ label }) => label === '11' || label === '26').map(({ scope }) => scope);
    expect(scopes).toEqual([expect.stringMatching(/(all|every) P/), expect.stringMatching(/(all|every) P/)]);
  });

  it.each(scenarios)('gives the moments of $name, $model', async ({ model, given, moments }) => {
    const quantities = moments.map(([quantity]) => inSheet(quantity));
    const { results } = await derive(sheet, quantities, { cases: [model], given });
    expect(results.map(({ exact }) => exact)).toEqual(moments.map(([, exact]) => exact));
  });

  it('allows a switchover time of 0', async () => {
    // By (12), with ρ_p = 1/5, 3/10, 1/6, R = 3/2 and R⁽²⁾ = 7/2.
    const given = ['R_2 ~ deterministic(value=0)'];
    const { results } = await derive(sheet, ['E[Y]'], { cases: ['exhaustive', 'tails'], given });
    expect(results[0].value).toBeCloseTo(7 / 9 + (9 / 4) * (4 / 9 - 1 / 25 - 9 / 100 - 1 / 36), 12);
  });

  it.each(scenarios.filter(({ name, model }) => name === 'P2' && model !== 'setup'))(
    'derives a formula for E[Y²] that gives the reference value, $model',
    async ({ model, given, moments }) => {
      const general = await derive(sheet, ['E[Y^2]'], { cases: [model], given: ['P = 2'] });
      const { results } = await derive(sheet, [general.results[0].text], { cases: [model], given });
      expect(results[0].exact).toBe(Object.fromEntries(moments)['E[Y^2]']);
    },
  );
});
