import { describe, expect, it } from 'vitest';
import { verdicts } from '../model/integrals/support.js';

// The omega constant is 0.5671432904097838…
const OMEGA = 'solve $x$ in 0..1 from $x e^x = 1$';

describe('a claim about a printed decimal', () => {
  it.each([
    ['x = 0.57', 'holds numeric'],
    ['0.567 = x', 'holds numeric'],
    ['-x = -0.5671', 'holds numeric'],
    ['x = 0.567143290410', 'holds numeric'],
    ['x = 0.56', 'fails'],
    ['x = 0.5670', 'fails'],
    ['x = 0.567143290409', 'fails'],
    ['x < 0.567', 'fails'],
    ['x < 0.5671432905', 'holds numeric'],
    ['2/3 = 0.667', 'holds numeric'],
    ['2/3 = 0.666', 'fails'],
    ['1/8 = 0.125', 'holds exact'],
    ['x = 5.67\\times10^{-1}', 'holds numeric'],
    ['-2/3000 = -6.67\\cdot10^{-4}', 'holds numeric'],
    ['2/3000 = 6.66\\times10^{-4}', 'fails'],
    ['2/3000 = 6.670\\times10^{-4}', 'fails'],
    ['2000/3 = 6.67\\times10^2', 'holds numeric'],
    ['20000/3 = 6.67\\times10^3', 'holds numeric'],
    ['6664 = 6.67\\times10^3', 'fails'],
    ['667.4 = 6.67\\times10^2', 'fails'],
    ['2/3 = 7\\times10^{-1}', 'fails'],
    ['2/3 = 0.7 = 3/4', 'fails'],
    ['2/3 = 0.7 = 0.70 = 7/10', 'fails'],
    ['17/25 < 0.7 = 2/3', 'fails'],
    ['2/3 = 0.7 > 17/25', 'fails'],
    ['2/3 = 0.667 < 1', 'holds numeric'],
    ['2/3 = 0.667 = 4/6', 'holds numeric'],
    ['4/6 = 2/3 = 0.667', 'holds numeric'],
  ])('%s: %s', async (claim, verdict) => {
    expect(await verdicts(OMEGA, claim)).toEqual([verdict]);
  });

  it('does not join the members of a definition', async () => {
    expect(await verdicts('given $y = 2/3 = 5/7 = 0.7$')).toEqual(['fails']);
  });

  it('does not hide the fault of a chain that has an erratum', async () => {
    expect(await verdicts('claim @1 $2/3 = 0.7 = 3/4$\nerratum @1 $2/3 = 0.7 = 4/6$')).toEqual(['erratum']);
  });

  it('may have an exponent in plain text', async () => {
    const claims = ['2/3 = 6.67e-1', '20000/3 = 6.67e3', '2/3 = 6.66e-1'].map((claim) => `claim ${claim}`);
    expect(await verdicts(claims.join('\n'))).toEqual(['holds numeric', 'holds numeric', 'fails']);
  });
});
