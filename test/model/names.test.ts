import { describe, expect, test } from 'vitest';
import { check, derive } from '../../src/index.js';
import { claimsOf, exactValues, MG1, verdictsOf } from '../support.js';

const r = String.raw;

describe('which definition applies', () => {
  const family = r`index $p$ in 1..3
    given $c_p = 10p$
    given $c_2 = 7$`;

  test('a member wins over its family, and an override over both', async () => {
    expect(await exactValues(family, ['c_p'])).toEqual(['10', '7', '30']);
    expect(await exactValues(family, ['c_p'], { given: ['c_p = p', 'c_3 = 0'] })).toEqual(['1', '2', '0']);
  });

  test('recursion on an index stops at the member defined apart', async () => {
    expect(await exactValues('index $n$ in 1..5\ngiven $f_0 = 1$\ngiven $f_n = n f_{n-1}$', ['f_5'])).toEqual(
      ['120'],
    );
  });

  test('a cyclic index wraps round', async () => {
    expect(
      await exactValues('index $k$ in 1..3 cyclic\ngiven $a_k = k$\ngiven $d_k = a_{k-1}$', ['d_k']),
    ).toEqual(['3', '1', '2']);
  });

  test('two definitions of one name are refused', async () => {
    await expect(derive('given a = 1\ngiven a = 2', ['a'])).rejects.toThrow(/already defined on line 1/);
  });

  test('a value for the name of a moment is the value of the moment', async () => {
    for (const naming of ['given $b = E[B]$', 'given $E[B] = b$', 'lst $B^*(s)$ of $B$ moments $b$']) {
      expect(await exactValues(`${MG1}${naming}`, ['rho'], { given: ['b = 1/2', 'lambda = 1'] })).toEqual([
        '1/2',
      ]);
    }
  });

  test('a parameter of a function hides a constant of that name in what its body uses, and nowhere else', async () => {
    const sheet = 'given c = a + 1\ngiven f(a) = a*c';
    expect(await exactValues(`given a = 2\n${sheet}`, ['f(5)', 'c'])).toEqual(['30', '3']);
    expect(await exactValues(sheet, ['f(5)', 'c'], { given: ['a = 2'] })).toEqual(['30', '3']);
  });

  test('a shorthand takes the variable of the function that uses it', async () => {
    expect(await exactValues('given u = 1 + s\ngiven f(s) = 1/u', ['f(3)'])).toEqual(['1/4']);
  });

  test('a derivative by a parameter reaches into definitions, though the parameter has a value', async () => {
    expect(await exactValues('given x = 3\ngiven y = x^2', ['diff(y, x)'])).toEqual(['6']);
  });

  test.each(['given $b = E[B]$', 'given $E[B] = b$'])(
    'after %s, varying b varies the moment',
    async (naming) => {
      const claims = r`
      given $v(b) = 1/E[B]$
      claim $v(2) = 1/2$
      claim $\frac{\partial}{\partial b} E[W] = \frac{\lambda E[W]}{1-\rho}$`;
      expect(await verdictsOf(MG1 + naming + claims)).toEqual(['holds', 'holds']);
    },
  );

  test.each([
    r`given $B^*(s) = E[e^{-sB}]$`,
    r`given $B^*(s) = \int_0^\infty e^{-sx} dB(x)$`,
    r`pgf $G(z)$ of $B$
      given $G(z) = \sum_{k=0}^\infty g_k z^k$`,
  ])('%s leaves the distribution general', async (definition) => {
    const verdicts = await verdictsOf(`${MG1}${definition}\nclaim $2(1-\\rho)E[W] = \\lambda E[B^2]$`);
    expect(new Set(verdicts)).toEqual(new Set(['holds']));
  });

  test('a constant overrides a distribution, and a name that nothing uses gets a note', async () => {
    const { results, notes } = await derive('given B ~ exponential(mean=1)', ['E[B^2]'], {
      given: ['B = 1', 'lamda = 2'],
    });
    expect(results[0].exact).toBe('1');
    expect(notes.map(({ message }) => message)).toEqual([expect.stringContaining('lamda occurs nowhere')]);
  });

  test('an implicit function may be the argument of a transform', async () => {
    const sheet = r`given $u(s) = s + \lambda(1-B^*(u(s)))$
      given $W^*(s) = B^*(u(s))$
      claim $E[W] = E[B]/(1-\lambda E[B])$`;
    expect(await verdictsOf(sheet)).toEqual(['holds']);
  });

  test('a conditional expectation that nothing defines is undecided', async () => {
    expect(await verdictsOf(r`${MG1}claim $E[W|W>0] = E[W]/\rho$`)).toEqual(['undecided']);
  });

  test('an empty sum is 0 whatever it is multiplied by, but 0 is not', async () => {
    expect(
      await verdictsOf(r`claim $\frac{1}{0}\sum_{k=1}^0 a_k = 0$
      claim $0 \cdot \frac{1}{0} = 0$`),
    ).toEqual(['holds', 'fails']);
  });
});

describe('cases', () => {
  const summary = async (sheet, options) =>
    (await claimsOf(sheet, options)).map((claim) => `${claim.case} ${claim.verdict}`);

  test('a claim that is true only for one distribution fails for the sheet itself', async () => {
    const sheet = r`${MG1}
      claim $E[W] = \frac{\rho E[B]}{1-\rho}$
      case exponential
        given $B$ ~ exponential(mean=1)
      end`;
    expect(await summary(sheet)).toEqual(['null fails', 'exponential holds']);
    expect(await summary(sheet, { cases: ['exponential'] })).toEqual(['exponential holds']);
  });

  const variants = r`claim $E[T] = 2$
    case one
      given $T^*(s) = e^{-2s}$
    end
    case other
      given $T^*(s) = e^{-3s}$
    end`;

  test('a claim about what only cases define is checked in those', async () => {
    expect(await summary(variants)).toEqual(['one holds', 'other fails']);
  });

  test('a quantity that needs numbers is derived in the case that gives them', async () => {
    const sheet = 'derive quantile(T, 1/2)\ncase unit\ngiven T ~ exponential(mean=1)\nend';
    expect((await derive(sheet)).results).toMatchObject([
      { case: 'unit', value: expect.closeTo(Math.LN2, 7) },
    ]);
  });

  test('cases that contradict each other, and one that does not exist, are refused', async () => {
    await expect(check(variants, { cases: ['one', 'other'] })).rejects.toThrow(/cannot be combined/);
    await expect(check(variants, { cases: ['third'] })).rejects.toThrow(/no case "third"; it has one, other/);
  });
});
