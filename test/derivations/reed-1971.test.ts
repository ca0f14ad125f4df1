import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { check, derive } from '../../src/api/index.js';
import reference from '../reference/reed-1971.json';

const tex = String.raw;
const chapter = (number) => readFileSync(`derivations/reed-1971/chapter-${number}.stj`, 'utf8');
const law = ({ law: family, k, mean }) =>
  family === 'det' ? `deterministic(value=${mean})` : `erlang(k=${k}, mean=${mean})`;

async function expectValues(number, options, pairs, tolerance = 1e-8) {
  const { results } = await derive(
    chapter(number),
    pairs.map(([quantity]) => `$${quantity}$`),
    options,
  );
  expect(results).toHaveLength(pairs.length);
  for (const [at, [quantity, value]] of pairs.entries())
    expect(Math.abs(results[at].value - value), quantity).toBeLessThan(
      tolerance * Math.max(1, Math.abs(value)),
    );
}

it('writes the moments under shortest-first with the ranges of their denominators', async () => {
  const { results } = await derive(chapter(1), ['E[W_y^2]'], { cases: ['shortest-first'] });
  expect(results[0].text).toContain('integral(x^2, x, 0, y, S)');
});

describe('the claims of Reed (1971)', () => {
  it.each([
    [1, ['1.9', '1.12', 'before-1.15', '1.17', '1.19', '1.20', 'table-2-cell']],
    [2, ['2.4', '2.11', '2.29', '2.30', '2.30b']],
    [3, ['3.26', 'before-3.29', '3.25', '3.29', 'after-3.29']],
    [4, []],
    [5, ['5.3', 'last-bound-b', 'last-bound-alpha']],
  ])('hold in chapter %i, but for its errata', async (number, errata) => {
    const { claims } = await check(chapter(number));
    const others = claims.filter(({ verdict }) => verdict !== 'holds');
    expect(others.map(({ label, verdict }) => `${label} ${verdict}`)).toEqual(
      errata.map((label) => `${label} erratum`),
    );
    for (const { label, reason, scope, method } of claims) {
      if (['1.9', '2.4', '2.11'].includes(label)) expect(reason).toMatch(/not 1 at its origin/);
      if (label === '1.13') expect([method, scope]).toEqual(['exact', 'all k']);
    }
  });
});

const QUANTITIES = {
  'E[exp(-s W_1)]': tex`\bar{W}_1(1)`,
  'E[exp(-s W_2)]': tex`\bar{W}_2(1)`,
  'E[exp(-s C)]': tex`\bar{C}(1)`,
  'F = mean number in system': 'F',
  'E[W] pooled FCFS': 'E[W]',
  'Gamma(y,1)': tex`\Gamma_1(1/2)`,
  'pi(y,1)': tex`\pi_1(1/2)`,
};

/** The chapter, the case and the values that a reference scenario is. */
function settingOf({ model, interarrival, S1, S2, q1, z, z1, z2, sigma, b, phase_rate: rate }) {
  const services = [`S_1 ~ ${law(S1)}`, `S_2 ~ ${law(S2)}`];
  const poisson = [`lambda_1 = ${q1}`, `lambda_2 = ${1 - q1}`, ...services];
  return {
    'M/G/1 non-preemptive': [1, 'two-classes', poisson],
    'M/G/1 discretionary window': [2, 'window', [...poisson, `z_1 = ${z1}`, `z_2 = ${z2}`]],
    'M/G/1 discretionary early': [2, 'early', [...poisson, `z = ${z1}`]],
    'M/G/1 discretionary late': [2, 'late', [...poisson, `z = ${z2}`]],
    'M/G/1 discretionary remaining-time': [2, 'remaining', [...poisson, `z = ${z}`]],
    'M/G/1 discretionary estimated remaining time': [
      2,
      'estimated',
      [...poisson.slice(0, -1), `m_1 = ${S1.mean}`, `m_2 = ${S2.mean}`, `z = ${z}`, `sigma = ${sigma}`],
    ],
    'E_b/G/1 non-preemptive': [3, undefined, [`b = ${b}`, `lambda = ${rate}`, `q_1 = ${q1}`, ...services]],
    'GI/M/1 non-preemptive': [4, undefined, [`A ~ ${law(interarrival)}`, `mu = 1/${S1.mean}`, `q_1 = ${q1}`]],
  }[model];
}

describe('the numbers of Reed (1971)', () => {
  it.each(reference.scenarios)('agree with the reference for $model, %#', async (scenario) => {
    const [number, name, given] = settingOf(scenario);
    const pairs = Object.entries(scenario.values).map(([quantity, value]) => [
      QUANTITIES[quantity] ?? quantity,
      value,
    ]);
    await expectValues(number, { cases: name ? [name] : [], given }, pairs);
  });

  it('has the means of chapter 4 for ten phases in chapter 3', async () => {
    const given = ['lambda = 10', 'q_1 = 1/4', 'mu = 8/5'];
    const { results } = await derive(chapter(4), ['E[W_1]', 'E[W_2]'], {
      given: [...given.slice(1), 'A ~ erlang(k=10, mean=1)'],
    });
    const pairs = results.map(({ value }, at) => [`E[W_${at + 1}]`, value]);
    await expectValues(3, { cases: ['exponential'], given: [...given, 'b = 10'] }, pairs);
  });

  it('has in chapter 5 the means of chapter 3', async () => {
    const { values } = reference.scenarios.find(({ b, S2 }) => b === 2 && S2.law === 'erlang');
    const pairs = ['E[W_1]', 'E[W_2]', 'E[W] pooled FCFS'].map((name) => [
      QUANTITIES[name] ?? name,
      values[name],
    ]);
    await expectValues(5, { cases: ['E2G1'] }, pairs);
  });

  it('has the moments of an exponential wait in chapter 4', async () => {
    const claim = tex`claim @third $E[W_1^3] = \frac{6\delta}{\mu^3 (1-\gamma)^3}$`;
    const { claims } = await check(`${chapter(4)}\n${claim}`, { cases: ['MM1'] });
    expect(claims.find(({ label }) => label === 'third')).toMatchObject({
      verdict: 'holds',
      method: 'exact',
    });
  });
});

/** Each cell as the sheets call it, with its place. */
const cells = [
  ...['table1', 'table2'].flatMap((table) =>
    reference[table].map((cell) => {
      const name = table === 'table2' ? 'w_c' : { FCFS: 'w_0', cutoff: 'c_2', 'E[W]': 'w_2' }[cell.quantity];
      const place = cell.sigma ? '1 normal-error' : '1 exponential';
      return { ...cell, place, call: `${name}(${[cell.rho, cell.sigma].filter(Boolean).join(', ')})` };
    }),
  ),
  ...reference.table3.map((cell) => {
    const name =
      cell.quantity === 'V(NP)' ? 'v_N' : `${cell.quantity.toLowerCase()}_${cell.sigma ? 'E' : 'R'}`;
    const call = `${name}(${[cell.mean_S1, cell.mean_S2, cell.sigma].filter(Boolean).join(', ')})`;
    return { ...cell, place: '2 estimated', call };
  }),
];

describe('the three tables of Reed (1971)', () => {
  it('are claimed as printed, in all 195 cells', () => {
    const text = chapter(1) + chapter(2);
    expect(cells.filter(({ call, printed }) => text.includes(`${call} = ${printed}`))).toHaveLength(195);
  });

  it.each(['1 exponential', '1 normal-error', '2 estimated'])(
    'agree with the reference in chapter %s',
    async (place) => {
      const [number, name] = place.split(' ');
      const pairs = cells
        .filter((cell) => cell.place === place)
        .map(({ call, recomputed }) => [call, recomputed]);
      await expectValues(number, { cases: [name] }, pairs, 1e-6);
    },
  );
});
