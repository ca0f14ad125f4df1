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
  ])('%s: %s', async (claim, verdict) => {
    expect(await verdicts(OMEGA, claim)).toEqual([verdict]);
  });
});
