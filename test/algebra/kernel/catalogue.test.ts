import { expect, test } from 'vitest';
import { MAX_TERMS } from '../../../src/algebra/budget.js';
import { Catalogue } from '../../../src/algebra/kernel/catalogue.js';
import { prepend, toPowers } from '../../../src/algebra/monomial.js';

test('the limit on terms counts all the monomials so far, and small work goes on after it', () => {
  const catalogue = new Catalogue();
  const fill = () => {
    for (let i = 1; i <= 1500; i++) {
      const rest = prepend(1, i);
      for (let j = 1; j <= MAX_TERMS / 1400; j++) catalogue.idOf(prepend(0, j, rest));
    }
  };
  expect(fill).toThrow('the limit of 2,000,000 terms was reached');
  const x = catalogue.idOf(prepend(5, 1));
  expect(toPowers(catalogue.at(catalogue.product(x, x)))).toEqual([[5, 2]]);
});
