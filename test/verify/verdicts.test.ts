import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { check } from '../../src/index.js';
import { claimsOf, exactValues, MG1, verdictsOf } from '../support.js';

const r = String.raw;
const only = async (sheet, options) => (await claimsOf(sheet, options)).at(-1);

describe('equations', () => {
  test.each([
    [r`\frac{\rho^{60}}{1-\rho} = \frac{\rho^{61}}{1-\rho}`, 'fails'],
    ['e^{-200} = 0', 'fails'],
    [r`\sqrt{x^2} = x`, 'fails'],
    ['e^a e^b = e^{a+b}', 'holds'],
    ['4^n = (2^n)^2', 'holds'],
    [r`(1+\sqrt{2})^2 = 3+2\sqrt{2}`, 'holds'],
    ['0.1 + 0.2 = 0.3', 'holds'],
    [r`\sin(x)^2+\cos(x)^2 = 1`, 'undecided'],
    ['1/3 = 0.333', 'holds'],
    ['1/3 = 0.334', 'fails'],
    ['2/3 = 0.666', 'fails'],
    ['0.34 = 0.3', 'fails'],
  ])('%s %s', async (claim, verdict) => {
    expect(await verdictsOf(`claim $${claim}$`)).toEqual([verdict]);
  });

  test('a verdict that rests on numbers says so', async () => {
    expect(await only(r`claim $\sin(1)^2+\cos(1)^2 = 1$`)).toMatchObject({
      verdict: 'holds',
      method: 'numeric',
    });
    expect(await only(r`claim $\pi = 3.1416$`)).toMatchObject({
      method: 'numeric',
      scope: 'to the 4 decimals printed',
    });
  });

  test('a witness can be given back, and is admissible', async () => {
    const claim = r`\frac{\lambda E[B]^2}{2(1-\rho)}`;
    const { witness } = await only(`${MG1}claim $E[W] = ${claim}$`);
    const given = Object.entries(witness.values).map(
      ([name, value]) => `${name} ${value.includes('(') ? '~' : '='} ${value}`,
    );
    expect(await exactValues(MG1, ['E[W]', claim], { given })).toEqual([witness.left, witness.right]);
    expect(witness.left).not.toBe(witness.right);
  });

  test('a witness respects narrow assumptions and equations among the parameters', async () => {
    const { witness } = await only('assume 0.99 < x < 1\nassume p + q = 1\nassume 0 < p < 1\nclaim x*p = q');
    const [x, p, q] = ['x', 'p', 'q'].map((name) =>
      witness.values[name]
        .split('/')
        .map(Number)
        .reduce((a, b) => a / b),
    );
    expect(x > 0.99 && x < 1).toBe(true);
    expect(p + q).toBeCloseTo(1, 12);
  });

  test('the failing link of a chain is named', async () => {
    expect((await only('claim 2*x = x + x = x^2')).reason).toContain('members 2 and 3');
  });

  test('a claim that makes no sense fails, and one that needs independence is undecided', async () => {
    expect(
      await verdictsOf(r`${MG1}claim $E[W] = \lambda W$
      claim $E[W] = E[Q]$
      claim $E[WB] = E[W]E[B]$`),
    ).toEqual(['fails', 'fails', 'undecided']);
  });

  test('a general joint transform has a witness in which its variables depend on each other', async () => {
    const sheet = 'lst $F(s,t)$ of $X$, $Y$\ngiven $Z^*(s) = F(s,s)$\nclaim $Var[Z] = Var[X] + Var[Y]$';
    expect(await verdictsOf(sheet)).toEqual(['fails']);
  });

  test('the formal series of a busy period that is not stable proves nothing', async () => {
    const sheet = r`given $T^*(s) = B^*(s+\lambda-\lambda T^*(s))$
      claim $E[T] = -1$`;
    const claim = await only(sheet, { given: ['lambda = 2', 'B ~ exponential(mean=1)'] });
    expect(claim).toMatchObject({ verdict: 'undecided', reason: expect.stringContaining('not stable') });
  });

  test('an identity with no proof is checked to the order that the verdict states', async () => {
    const sheet = r`${MG1}given $R^*(s) = \frac{1-B^*(s)}{sE[B]}$
      claim $W^*(s) = (1-\rho)\sum_{n=0}^\infty \rho^n R^*(s)^n$`;
    expect(await only(sheet)).toMatchObject({ verdict: 'holds', scope: 'as series in s, to order 6' });
    expect(await only(sheet.replace('R^*(s)^n', 'B^*(s)^n'))).toMatchObject({ verdict: 'fails' });
  });

  test('a definition that makes no sense is bad input, and no verdict on the claim', async () => {
    await expect(claimsOf(`${MG1}given $c = 2W$\nclaim $c = 1$`)).rejects.toThrow(
      /:5:13: W is a random variable/,
    );
  });

  test('the sum that opens the definition of a PGF is left out, with a note', async () => {
    const { claims, notes } = await check(r`pgf $R(z)$ of $N$
      given $R(z) = \sum_{n=1}^{\infty} r_n z^n = \frac{z}{2-z}$
      claim $E[N] = 2$`);
    expect(claims).toMatchObject([{ line: 3, verdict: 'holds' }]);
    expect(notes).toMatchObject([{ message: expect.stringContaining('not checked'), place: { line: 2 } }]);
  });

  test('a transform that is not 1 at its origin fails under its label', async () => {
    expect(await claimsOf(r`given @1 $W^*(s) = \frac{2}{1+s}$`)).toMatchObject([
      { label: '1', verdict: 'fails', witness: { left: '2', right: '1' } },
    ]);
  });

  test('a true claim with one value-changing edit never holds', async () => {
    const formula = r`\frac{1\lambda^1 E[B^3]^1}{3(1-\rho)^1} + \frac{1\lambda^2 E[B^2]^2}{2(1-\rho)^2}`;
    expect(await verdictsOf(`${MG1}claim $E[W^2] = ${formula}$`)).toEqual(['holds']);
    const digits = [...formula.matchAll(/\d/g)];
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...digits),
        fc.integer({ min: 1, max: 5 }),
        async ({ index, 0: digit }, step) => {
          const edited = formula.slice(0, index) + (Number(digit) + step) + formula.slice(index + 1);
          expect(await verdictsOf(`${MG1}claim $E[W^2] = ${edited}$`)).toEqual(['fails']);
        },
      ),
      { seed: 1987, numRuns: 15 },
    );
  });
});

describe('inequalities', () => {
  test.each([
    [r`E[W] \ge \frac{\rho E[B]}{2(1-\rho)}`, 'holds exact'],
    [r`E[W^2] \ge 2E[W]^2`, 'holds exact'],
    [r`W^*(s) \le 1`, 'holds numeric'],
    [r`E[W] \le \frac{20\rho E[B]}{1-\rho}`, 'fails exact'],
    [r`E[W] \ge \frac{0.51\rho E[B]}{1-\rho}`, 'fails exact'],
    [r`\rho < 0.9999`, 'fails exact'],
  ])('%s %s', async (claim, expected) => {
    const { verdict, method } = await only(`${MG1}claim $${claim}$`);
    expect(`${verdict} ${method}`).toBe(expected);
  });
});

describe('sizes', () => {
  const index = 'index $p$ in 1..P\n';
  const cyclic = 'index $p$ in 1..P cyclic\nclaim $\\sum_{k=1}^P a_{k} a_p = a_p \\sum_{j=p}^{p+P-1} a_j$\n';

  test.each([
    r`\sum_{k=1}^P k^2 = P(P+1)(2P+1)/6`,
    r`\sum_{k=1}^P a_k = \sum_{k=1}^{p-1} a_k + a_p + \sum_{k=p+1}^P a_k`,
    r`\sum_{k=1}^P \sum_{j=1}^P a_k b_j = (\sum_{k=1}^P a_k)(\sum_{k=1}^P b_k)`,
    r`\sum_{k=0}^P x^k = \frac{1-x^{P+1}}{1-x}`,
  ])('%s holds for all P', async (claim) => {
    expect(await only(`${index}claim $${claim}$`)).toMatchObject({ verdict: 'holds', scope: 'all P' });
  });

  test.each([
    r`(P-1)(P-2)(P-3)(P-4)(P-5)\sum_{k=1}^P a_k = 0`,
    r`\sum_{k=6}^P a_k = 0`,
    '(p-1)(p-2)(p-3)(p-4)(p-5)a_p = 0',
  ])('%s, which is true up to 5, fails at 6', async (claim) => {
    expect(await only(`${index}claim $${claim}$`)).toMatchObject({
      verdict: 'fails',
      witness: { values: { P: '6' } },
    });
  });

  test('a claim that is false only for the first class fails', async () => {
    expect(await only(`${index}given $c_1 = 0$\ngiven $c_p = 1$\nclaim $c_p = 1$`)).toMatchObject({
      verdict: 'fails',
      witness: { values: { p: '1' } },
    });
  });

  test('without a proof, only a sweep makes agreement at some sizes a verdict', async () => {
    expect(await only(cyclic)).toMatchObject({ verdict: 'undecided' });
    expect(await only(`${cyclic}sweep $P$ in 2..3`)).toMatchObject({ verdict: 'holds', scope: 'P = 2, 3' });
  });
});

describe('errata', () => {
  test.each([
    ['x + x = 3*x', 'x + x = 2*x', 'erratum'],
    ['x + x = 2*x', 'x + x = x*2', 'fails'],
    ['x + x = 3*x', 'x + x = 4*x', 'fails'],
  ])('%s corrected to %s: %s', async (printed, correction, verdict) => {
    expect(await verdictsOf(`claim @1 ${printed}\nerratum @1 ${correction}`)).toEqual([verdict]);
  });

  test('one for a definition is confirmed by normalisation or by a claim, and else fails', async () => {
    const sheet = (printed) => `given @1 $T^*(s) = ${printed}$\nerratum @1 $T^*(s) = 1/(1+2s)$\n`;
    expect(await verdictsOf(sheet('2/(1+2s)'))).toEqual(['erratum']);
    expect(await verdictsOf(`${sheet('1/(1+s)')}claim $E[T] = 2$`)).toEqual(['erratum', 'holds']);
    expect(await verdictsOf(sheet('1/(1+s)'))).toEqual(['fails']);
  });
});
