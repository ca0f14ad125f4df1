import { expect, test } from 'vitest';
import { plainName } from '../../src/expr/build.js';
import { spell, typeset } from '../../src/expr/name.js';
import { substitute } from '../../src/expr/substitute.js';
import { toText } from '../../src/write/text.js';
import { quantity } from '../read/support.js';

test.each([
  ['x + G(x^2)', 'x', 'a*b', 'a*b + G((a*b)^2)'],
  ['rho_p*p', 'p', '2', 'rho_2*2'],
  ['sum(k*x, k, 1, k)', 'k', 'n', 'sum(k*x, k, 1, n)'],
  ['sum(k*x, k, 1, n)', 'x', 'k', 'sum(k__prime*k, k__prime, 1, n)'],
  ['integral(u*x, u, 0, x)', 'x', 'u', 'integral(u__prime*u, u__prime, 0, u)'],
  ['diff(G(z), z)', 'z', '1', 'at(diff(G(z__prime), z__prime), z__prime, 1)'],
  ['diff(a*z, z)', 'a', 'z', 'at(diff(z*z__prime, z__prime), z__prime, z)'],
])('%s with %s = %s', async (typed, name, value, expected) => {
  const [expr, by] = [await quantity(typed), await quantity(value)];
  expect(toText(substitute(expr.expr, plainName(name), by.expr))).toBe(expected);
});

test('a name takes its indices', () => {
  const name = { stem: 'b_g_#__plus_#', latex: 'b_{g,#}^{+(#)}' };
  expect(spell(name, ['p - 1', '2'])).toBe('b_g_(p-1)__plus_2');
  expect(typeset(name, ['p-1', '2'])).toBe('b_{g,p-1}^{+(2)}');
  expect(typeset({ latex: 'p_{##}' }, ['1', '12'])).toBe('p_{1,12}');
});
