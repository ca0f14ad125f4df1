import { describe, expect, test } from 'vitest';
import { derive, moments, SheetError } from '../../src/index.js';
import { exactValues, MG1, verdictsOf } from '../support.js';

const r = String.raw;
const exact = async (transform, options) =>
  (await moments(transform, options)).results.map((result) => result.exact);

describe('moments of one transform', () => {
  test.each([
    ['a removable singularity', r`\frac{e^{-s}-e^{-3s}}{2s}`, ['2', '13/3']],
    ['poles that cancel', r`\frac{s^{-2}}{s^{-1}+s^{-2}}`, ['1', '2', '6']],
    ['a series under a root', r`\frac{3+s-\sqrt{(3+s)^2-8}}{2}`, ['1', '4', '36', '528']],
    // The time for Brownian motion to leave [-1, 1].
    ['roots of the variable that cancel', r`\frac{1}{\cosh\sqrt{2s}}`, ['1', '5/3', '61/15']],
    ['a finite mean before an infinite variance', r`e^{-s+s^{3/2}}`, ['1']],
    ['plain text', '1/(1+3*s)', ['3', '18']],
  ])('%s', async (_, transform, expected) => {
    expect(await exact(transform, { order: expected.length })).toEqual(expected);
  });

  test('a high order gives the Bell number', async () => {
    expect((await exact('e^{z-1}', { type: 'pgf', order: 15 })).at(-1)).toBe('1382958545');
  });

  test.each([
    [
      r`\exp(-\frac{\lambda}{\theta}\int_z^1\frac{\rho}{1-\rho u}du)`,
      'pgf',
      1,
      r`\frac{\lambda\rho}{\theta(1-\rho)}`,
    ],
    [r`\left(\frac{\mu}{\mu+s}\right)^k`, 'lst', 3, r`\frac{k(k+1)(k+2)}{\mu^3}`],
    [r`e^{\mu t+\sigma^2t^2/2}`, 'mgf', 4, r`\mu^4+6\mu^2\sigma^2+3\sigma^4`],
    [
      r`\frac{\lambda+\mu+s-\sqrt{(\lambda+\mu+s)^2-4\lambda\mu}}{2\lambda}`,
      'lst',
      2,
      r`\frac{2\mu}{(\mu-\lambda)^3}`,
    ],
  ])('%s has its textbook moment', async (transform, type, order, expected) => {
    const { latex } = (await moments(transform, { type, order })).results.at(-1);
    expect(await verdictsOf(`claim $${latex} = ${expected}$`)).toEqual(['holds']);
  });

  test('the branch of a root that had to be chosen is noted', async () => {
    const { notes } = await moments(r`\frac{\lambda+\mu+s-\sqrt{(\lambda+\mu+s)^2-4\lambda\mu}}{2\lambda}`);
    expect(notes.map(({ message }) => message).join()).toContain('mu - lambda > 0');
  });

  test.each([
    [r`e^{-\sqrt{s}}`, {}, /the mean of X is not finite/],
    [r`e^{-s+s^{3/2}}`, {}, /moment 2 of X is not finite/],
    [r`1-\sqrt{1-z}`, { type: 'pgf' }, /the mean of X is not finite/],
    [r`\frac{\lambda}{s(s+\lambda)}`, {}, /has a pole at 0/],
    [r`\frac{p}{q(1-qe^s)}`, { type: 'mgf', given: ['q = 1-p'] }, /its value at 0 is 1\/q, not 1/],
    ['1/(1+s)', { order: 201 }, /limit of 200/],
  ])('%s is refused', async (transform, options, message) => {
    const refusal = moments(transform, options);
    await expect(refusal).rejects.toThrow(SheetError);
    await expect(refusal).rejects.toThrow(message);
  });
});

describe('derive', () => {
  test.each([
    [r`\frac{\lambda(1-z)}{\mu(1-\rho)}`, ['lambda = 2', 'mu = 4', 'z = 1/2', 'rho = 1/2'], '1/2'],
    [r`\frac12\frac\rho{1-\rho}+{\lambda b\over 2}`, ['rho = 1/2', 'lambda = 3', 'b = 2'], '7/2'],
  ])('%s is read as a paper means it', async (formula, given, expected) => {
    expect(await exactValues(`derive $${formula}$`, [], { given })).toEqual([expected]);
  });

  test('statistics of the M/M/1 wait, which is exponential with probability 1/2', async () => {
    const given = ['lambda = 1', 'B ~ exponential(rate=2)'];
    const quantities = [
      'E[W]',
      'Var[W]',
      'cv[W]^2',
      'cumulant(W, 3)',
      'E[(W - E[W])^3]',
      'skewness[W]^2',
      'E[exp(-W)]',
    ];
    expect(await exactValues(MG1, quantities, { given })).toEqual([
      '1/2',
      '3/4',
      '3',
      '7/4',
      '7/4',
      '196/27',
      '3/4',
    ]);
  });

  test.each([
    [['lambda = 2', 'E[B] = 1'], /break the assumption \\rho < 1: rho is 2/],
    [['B ~ hyperexponential(probs=[1/2, 1/3], means=[1, 2])'], /must add to 1, and these add to 5\/6/],
    [['E[B] = 2', 'E[B^2] = 1', 'lambda = 1/4'], /its variance would be -3/],
    [['B ~ exponential(mean=2)', 'E[B] = 3'], /already fixed/],
    [['B ~ erlang(k=3/2, mean=1)'], /whole number/],
    [['B ~ exponential(mean=-1)'], /must be positive/],
    [['B ~ pareto(shape=2)'], /no distribution/],
  ])('%j is refused', async (given, message) => {
    await expect(derive(MG1, ['E[W]'], { given })).rejects.toThrow(message);
  });

  test('an unstable queue is refused even where nothing is assumed', async () => {
    const sheet = MG1.replace(/assume.*/, '');
    await expect(
      derive(sheet, ['E[W]'], { given: ['lambda = 2', 'B ~ exponential(mean=1)'] }),
    ).rejects.toThrow(/not stable/);
  });

  test('a variable that the sheet does not have is refused', async () => {
    await expect(derive(MG1, ['E[Q]'])).rejects.toThrow(/says nothing of Q/);
  });

  test('the place of a mistake is in its problem', async () => {
    const { problems } = await derive('given a = b + 1\ngiven b = 2*a\nderive a').catch((error) => error);
    expect(problems).toMatchObject([
      { kind: 'input', line: 1, column: 1, message: expect.stringContaining('a -> b -> a') },
    ]);
  });
});
