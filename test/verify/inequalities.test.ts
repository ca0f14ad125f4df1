import { describe, expect, it } from 'vitest';
import { verdicts } from '../model/integrals/support.js';

const tex = String.raw;
const GENERAL = tex`lst $B^*(s)$ of $B$
  pgf $G(z)$ of $K$`;

describe('an inequality that is false only for unusual distributions', () => {
  it.each([tex`Var[K] > 0`, tex`E[B^3]E[B] \le 5E[B^2]^2`, tex`E[K^3]E[K] \le 9E[K^2]^2`])(
    '%s fails',
    async (claim) => {
      expect(await verdicts(GENERAL, claim)).toEqual(['fails']);
    },
  );

  it('never holds for ≠ on the strength of samples', async () => {
    expect(await verdicts(GENERAL, tex`E[B] \ne 1.2345`, tex`E[B] \ne -1`)).toEqual([
      'undecided',
      'holds exact',
    ]);
  });

  it('still holds where it is true for every distribution', async () => {
    expect(await verdicts(GENERAL, tex`E[B^3]E[B] \ge E[B^2]^2`)).toEqual([expect.stringMatching(/holds/)]);
  });
});
