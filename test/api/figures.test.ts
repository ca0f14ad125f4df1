import { beforeAll, describe, expect, it } from 'vitest';
import { figuresOf } from '../../src/api/figures.js';
import { Session } from '../../src/api/session.js';
import { bundled } from '../numeric/support.js';

const QUEUE = String.raw`
  given B ~ exponential(mean=1)
  given $\rho = \lambda E[B]$
  given $W^*(s) = \frac{(1-\rho)s}{s-\lambda+\lambda B^*(s)}$
`;

async function figure(text, labels = [], options = {}) {
  const { figures, errors } = figuresOf(await Session.open(text, options), labels);
  if (errors.length > 0) throw errors[0];
  return figures[0];
}

const texts = ({ cells }) => cells.map((cell) => cell.text ?? cell.gap);
const values = ({ cells }) => cells.map(({ value }) => value);

describe('tables and plots', () => {
  it('lets --given win over its own definitions, but not over those that follow an axis', async () => {
    const table = `${QUEUE} table E[W] over x in 0.5, 0.75 with lambda = x; B ~ erlang(k=2, mean=1)`;
    const given = ['B ~ deterministic(value=1)', 'lambda = 1/10'];
    // ρ/(2(1 − ρ)) for M/D/1.
    expect(values((await figure(table, [], { given })).series[0])).toEqual([0.5, 1.5]);
  });

  it('marks unstable points by the assumption that they break', async () => {
    const { x, series } = await figure(
      `${QUEUE} assume $\\rho < 1$\ntable E[W] over lambda in 0.4..1.2 step 0.2`,
    );
    const gap = 'unstable or excluded: rho < 1 does not hold';
    expect(x.values).toEqual([0.4, 0.6, 0.8, 1, 1.2]);
    expect(texts(series[0])).toEqual(['0.666667', '1.50000', '4.00000', gap, gap]);
  });

  it('gives no number for an unstable queue without an assumption either', async () => {
    const { series } = await figure(`${QUEUE} table E[W], E[W^2], P[W > 1] over lambda in 0.5, 1, 1.5`);
    for (const column of series)
      expect(texts(column).map((text) => text.includes('unstable'))).toEqual([false, true, true]);
  });

  it('runs over an abbreviation that `with` makes a parameter', async () => {
    const { series } = await figure(
      `${QUEUE} table E[W] over rho in 0.5, 0.75 each m in 1, 2 with lambda = rho/m; B ~ deterministic(value=m)`,
    );
    expect(series.map(({ text }) => text)).toEqual(['m = 1', 'm = 2']);
    expect(series.map(texts)).toEqual([
      ['0.500000', '1.50000'],
      ['1.00000', '3.00000'],
    ]);
  });

  it('does not let an abbreviation contradict its definition', async () => {
    const { series } = await figure(`${QUEUE} given lambda = 1/2\ntable E[W] over rho in 0.5, 0.7`);
    expect(texts(series[0])).toEqual(['1.00000', expect.stringContaining('not 1 at its origin')]);
  });

  it('runs over whole numbers where those are needed', async () => {
    const stages = await figure(
      `${QUEUE} given lambda = 1/2\nplot E[W] over k in 1..4 with B ~ erlang(k=k, mean=1)`,
    );
    expect(texts(stages.series[0])).toEqual(['1.000', '0.7500', '0.6667', '0.6250']);
    const constant = await figure('pgf $G(z)$ of $V$\nplot E[V^2] over V in 11..12');
    expect(texts(constant.series[0])).toEqual(['121.0', '144.0']);
    const counts = await figure('given N ~ geometric(mean=2)\ntable P[N = k] over k in 1..3');
    expect(texts(counts.series[0])).toEqual(['0.500000', '0.250000', '0.125000']);
  });

  it('runs over a class, and over the number of classes', async () => {
    const classes = 'index p in 1..P\ngiven a_p = p^2\ngiven $S = \\sum_{p=1}^P a_p$\n';
    expect(values((await figure(`${classes}given P = 3\ntable a_p over p in 1..P`)).series[0])).toEqual([
      1, 4, 9,
    ]);
    expect(values((await figure(`${classes}table S over P in 1..3`)).series[0])).toEqual([1, 5, 14]);
  });

  it('spreads a logarithmic axis evenly', async () => {
    const { x } = await figure('plot 1/x over x in 0.01..1000 log x');
    expect([x.values[0], x.values[6], x.values[12], x.values.at(-1)]).toEqual([0.01, 0.1, 1, 1000]);
  });

  it.each([
    [`${QUEUE} table P[W > t] over t in 0..2`, 'lambda has no value'],
    [
      `${QUEUE} assume rho < 1\ngiven lambda = 2\ntable P[W > t] over t in 0..2`,
      'no point with a value: unstable or excluded: rho < 1',
    ],
    [`${QUEUE} table E[W] over lambda in 0.9..0.1`, 'is empty'],
    [`${QUEUE} plot E[W] over lambda in 0..0.9 log x`, 'needs values above 0'],
    [`${QUEUE} table E[W] over lambda in 0..1 step 1e-9`, 'over the limit'],
    [`${QUEUE} given lambda = 1/2\ntable E[W] over lamda in 0..0.9`, 'depends on lamda'],
  ])('refuses bad input (%#)', async (text, message) => {
    await expect(figure(text)).rejects.toThrow(message);
  });

  it('lists the labels that there are', async () => {
    await expect(figure('table @a x over x in 1, 2', ['b'])).rejects.toThrow(
      'no table or plot @b; it has @a',
    );
  });
});

describe("what Kawasaki's section 6 says of its figures", () => {
  let curves;
  beforeAll(async () => {
    const extra = ['E', 'cv'].map(
      (of) =>
        `table @PR-${of} $${of}[W_p]$ over $\\rho$ in 0.1, 0.8 each case PRNV, PRSV, PRMV each $p$ in 1, 4 with $\\lambda_p = \\rho/4$`,
    );
    const session = await Session.open(
      `${bundled('kawasaki-1999')}\ncase section-6\n${extra.join('\n')}\nend`,
      {},
    );
    const { figures, errors } = figuresOf(session, [
      'figure-6',
      'figure-7',
      'figure-8',
      'figure-10',
      'PR-E',
      'PR-cv',
    ]);
    expect(errors).toEqual([]);
    curves = Object.fromEntries(
      figures.map(({ label, series }) => [
        label,
        Object.fromEntries(series.map((each) => [each.text, values(each)])),
      ]),
    );
  });
  const below = (a, b) => a.every((value, k) => value < b[k]);

  it.each([
    ['NP', 'figure-6', 'figure-7'],
    ['PR', 'PR-E', 'PR-cv'],
  ])('orders the %s models one way by mean, and the other by variation', (discipline, means, variations) => {
    for (const p of [1, 4]) {
      const of = (label) =>
        ['NV', 'SV', 'MV'].map((vacations) => curves[label][`${discipline}${vacations}, p = ${p}`]);
      const [mean, variation] = [of(means), of(variations)];
      expect([below(mean[0], mean[1]), below(mean[1], mean[2])]).toEqual([true, true]);
      expect([below(variation[1], variation[0]), below(variation[2], variation[1])]).toEqual([true, true]);
    }
  });

  it('lets a higher class wait longer at a low load', () => {
    const [first, last] = [curves['figure-8']['p = 1'], curves['figure-8']['p = 4']];
    expect([first[0] > last[0], first.at(-1) < last.at(-1)]).toEqual([true, true]);
  });

  it('lets class 2 wait longer than the lower ones once its batches are large', () => {
    const at = (n) => [2, 3, 4].map((p) => curves['figure-10'][`p = ${p}`][n - 1]);
    expect(Math.min(...at(1))).toBe(at(1)[0]);
    expect(Math.max(...at(10))).toBe(at(10)[0]);
  });
});
