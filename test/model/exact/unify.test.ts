import { describe, expect, it } from 'vitest';
import { verdicts } from '../integrals/support.js';

const tex = String.raw;
const POSITIVE = 'assume $0 < a < b$';

describe('exponentials, powers and roots that are related', () => {
  it.each([
    tex`\frac{1 - e^{-a}}{1 - e^{-a/2}} = 1 + e^{-a/2}`,
    tex`e^{a/2} e^{a/3} = e^{5a/6}`,
    tex`(b^{a/2})^2 = b^a`,
    tex`\sqrt{a} \sqrt{b} = \sqrt{ab}`,
    tex`\int_0^\infty e^{-ax^2} dx = \frac{1}{2} \sqrt{\pi/a}`,
  ])('proves %s', async (claim) => {
    expect(await verdicts(POSITIVE, claim)).toEqual(['holds exact']);
  });

  it('proves nothing that is false, or that needs a sign which is not assumed', async () => {
    const [halved, split] = await verdicts(POSITIVE, 'e^{-a/2} = e^{-a}', tex`\sqrt{c} \sqrt{d} = \sqrt{cd}`);
    expect(halved).toBe('fails');
    expect(split).not.toMatch(/holds/);
  });
});
