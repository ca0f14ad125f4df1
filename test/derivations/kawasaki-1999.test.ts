import { describe, expect, test } from 'vitest';
import { derive } from '../../src/index.js';
import { bundled, claimsOf, exactValues, referenceOf } from '../support.js';

const { text, options } = bundled('kawasaki-1999');
const { values } = referenceOf('kawasaki-1999');

describe('Kawasaki et al. (1999)', () => {
  test('the errata are confirmed, and all else is proved for every number of classes', async () => {
    const claims = await claimsOf(text, options);
    const errata = claims.filter(({ verdict }) => verdict !== 'holds');
    expect(new Set(errata.map(({ label, verdict }) => `${label} ${verdict}`))).toEqual(
      new Set(['16d', 'after-27b', '28b', '28c', '35a', 'section-7'].map((label) => `${label} erratum`)),
    );
    const moments = claims.filter(({ label }) => /^(28|30|33|35|38|40)[bc]$|^41$/.test(label ?? ''));
    expect(moments.map(({ method, scope }) => `${method}, ${scope}`)).toEqual(Array(18).fill('exact, all P'));
    expect(claims.find(({ label }) => label === '28b').witness.values).toMatchObject({ P: '3', p: '3' });
  });

  test.each(Object.keys(values))('three moments of %s equal the reference exactly', async (model) => {
    const found = await exactValues(text, Object.keys(values[model]), {
      ...options,
      cases: [model, 'section-6'],
      given: ['lambda_p = 3/20'],
    });
    expect(found).toEqual(Object.values(values[model]));
  });

  test('the third moment is printed with its sums, and gives the reference when read back', async () => {
    const [{ latex }] = (await derive(text, ['E[W_p^3]'], { ...options, cases: ['NPNV'] })).results;
    expect(latex).toContain('\\sum');
    const found = await exactValues(`${text}\ngiven $u_p = ${latex}$`, ['u_p'], {
      ...options,
      cases: ['NPNV', 'section-6'],
      given: ['lambda_p = 3/20'],
    });
    expect(found).toEqual([1, 2, 3, 4].map((p) => values.NPNV[`E[W_${p}^3]`]));
  });
});
