import { describe, expect, test } from 'vitest';
import { bundled, claimsOf, exactValues, referenceOf, verdictsOf } from '../support.js';

const { text, options } = bundled('baba-1987');
const withoutErrata = text.replace(/^erratum.*$/gm, '');

describe('Baba (1987)', () => {
  test('four equations are errata, and the others hold', async () => {
    const claims = await claimsOf(text, options);
    const others = claims.filter(({ verdict }) => verdict !== 'holds');
    expect(others.map(({ label, verdict }) => `${label} ${verdict}`)).toEqual([
      '14 erratum',
      '15 erratum',
      '20 erratum',
      '30 erratum',
    ]);
  });

  test('without the errata those four fail, and the formulas shown are right', async () => {
    const failing = (await claimsOf(withoutErrata, options)).filter(({ verdict }) => verdict === 'fails');
    expect(failing.map(({ label }) => label)).toEqual(['14', '15', '20', '30']);
    const definitions = withoutErrata.replace(/^claim.*\n(?: .*\n)*/gm, '');
    const shown = failing.map(({ derived }) => `claim $${derived.quantity.latex} = ${derived.latex}$`);
    const second = String.raw`claim $${failing[0].derived.latex} = \frac{E(S^2) + \lambda g^{(2)} E(S)^3}{(1-\rho)^3}$`;
    const claims = await claimsOf([definitions, ...shown, second].join('\n'), options);
    expect(claims.filter(({ label }) => !label).map(({ verdict }) => verdict)).toEqual(
      Array(5).fill('holds'),
    );
  });

  const given = [
    'lambda = 1/4',
    'X ~ discrete(values=[1, 2, 5], probs=[1/2, 1/4, 1/4])',
    'S ~ erlang(k=2, mean=6/5)',
    'V ~ uniform(min=0, max=3)',
  ];

  test('moments 1 to 4 equal the reference exactly', async () => {
    const { values } = referenceOf('baba-1987');
    expect(await exactValues(text, Object.keys(values), { ...options, given })).toEqual(
      Object.values(values),
    );
  });

  test('an erratum stands where the values given would hide the slip', async () => {
    const verdicts = await verdictsOf(text, { ...options, given: ['X ~ deterministic(value=1)'] });
    expect(verdicts.filter((verdict) => verdict !== 'holds')).toEqual(Array(4).fill('erratum'));
  });
});
