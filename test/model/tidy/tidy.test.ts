import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { power } from '../../../src/algebra/field.js';
import { Rational } from '../../../src/algebra/rational.js';
import { nodesOf } from '../../../src/expr/walk.js';
import { tidy } from '../../../src/model/tidy/tidy.js';
import { toLatex } from '../../../src/write/latex.js';
import { toText } from '../../../src/write/text.js';
import { author } from './support.js';

const r = String.raw;
const moments = (letter, count) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, i) => [`${letter}_${i + 1}`, [`${letter}_{${i + 1}}`, i + 1]]),
  );

const mg1 = () => author({ lambda: r`\lambda`, ...moments('b', 5) }, { rho: [r`\rho`, 'lambda*b_1'] });
const mm1 = () => author({ lambda: r`\lambda`, mu: r`\mu`, v: 'v' }, { rho: [r`\rho`, 'lambda/mu'] });
const unnamed = () =>
  author({ mu: r`\mu`, lambda: r`\lambda`, alpha: r`\alpha`, x: 'x', y: 'y', a: 'a', b: 'b' });
const batches = () =>
  author(
    { lambda: r`\lambda`, b: ['b', 1], b_2: ['b_2', 2], g: ['g', 1], g__2: ['g^{(2)}', 2] },
    { rho: [r`\rho`, 'lambda*g*b'], b_g: ['b_g^{(2)}', 'g__2*b^2 + g*b_2'] },
  );
const feedback = () =>
  author({ lambda: r`\lambda`, alpha: r`\alpha` }, { rho: [r`\rho`, 'lambda/(1 - alpha)'] });
const twoFeedbacks = () =>
  author(
    { lambda_1: r`\lambda_1`, lambda_2: r`\lambda_2`, a: 'a', b: 'b' },
    { rho_1: [r`\rho_1`, 'lambda_1/(1 - a)'], rho: [r`\rho`, 'rho_1 + lambda_2/(1 - b)'] },
  );
const classes = () =>
  author(
    {
      ...{ lambda_1: r`\lambda_1`, lambda_2: r`\lambda_2`, lambda_3: r`\lambda_3` },
      ...{ mu_1: r`\mu_1`, mu_2: r`\mu_2`, mu_3: r`\mu_3`, c_1: ['c_1', 2], c_2: ['c_2', 2] },
    },
    {
      lambda: [r`\lambda`, 'lambda_1 + lambda_2 + lambda_3'],
      rho_1: [r`\rho_1`, 'lambda_1/mu_1'],
      rho_2: [r`\rho_2`, 'lambda_2/mu_2'],
      rho_3: [r`\rho_3`, 'lambda_3/mu_3'],
      rho: [r`\rho`, 'rho_1 + rho_2 + rho_3'],
      sigma: [r`\rho_2^+`, 'rho_1 + rho_2'],
      c: ['c', '(lambda_1*c_1 + lambda_2*c_2)/lambda'],
    },
  );

function tidied(sheet, formula, lower?) {
  const value = sheet.read(formula);
  const expr = tidy(value, sheet.notation, lower);
  expect(sheet.field.isZero(sheet.field.sub(sheet.valueOf(expr), value)), formula).toBe(true);
  return expr;
}

describe('the form', () => {
  test.each([
    [mg1, '-lambda*b_2/(2*lambda*b_1 - 2)', r`\frac{\lambda b_2}{2(1-\rho)}`],
    [mg1, '(2*b_1*(1 - rho) + lambda*b_2)/(2 - 2*rho)', r`b_1 + \frac{\lambda b_2}{2(1-\rho)}`],
    [mg1, '-b_1^2 + b_2', 'b_2 - b_1^2'],
    [mg1, 'lambda^3*b_1^2', r`\lambda \rho^2`],
    [mg1, '-(1 - rho)*b_2', r`-(1-\rho)b_2`],
    [mm1, 'lambda/(mu^2 - lambda*mu)', r`\frac{\rho}{\mu(1-\rho)}`],
    [mm1, '2*lambda/(mu*(lambda - mu)^2)', r`\frac{2\rho}{\mu^2(1-\rho)^2}`],
    [mm1, '(v*mu^2 - v*mu*lambda + lambda)/(mu^2 - mu*lambda)', r`v + \frac{\rho}{\mu(1-\rho)}`],
    [mm1, '(1 + 2*rho + rho^2)/(1 - rho)', r`\frac{(1+\rho)^2}{1-\rho}`],
    [mm1, 'lambda', r`\lambda`],
    [feedback, '1/(1 - alpha - lambda)', r`\frac{1}{(1-\rho)(1-\alpha)}`],
    [feedback, 'lambda/(1 - alpha - lambda)', r`\frac{\rho}{1-\rho}`],
    [unnamed, 'alpha/((1 - alpha)^2*(alpha - 2))', r`\frac{\alpha}{(\alpha-1)^2(\alpha-2)}`],
    [twoFeedbacks, '1/((1 - a)*(1 - b)*(1 - rho))', r`\frac{1}{(1-\rho)(1-a)(1-b)}`],
    [unnamed, '1/(lambda - mu)^2', r`\frac{1}{(\mu-\lambda)^2}`],
    [unnamed, '-alpha/(1 - alpha)', r`\frac{\alpha}{\alpha-1}`],
    [unnamed, 'a*x + a*y + b*x + b*y', '(a+b)(x+y)'],
    [unnamed, '-6/4', r`-\frac{3}{2}`],
    [batches, '(b_2 + lambda*g__2*b^3)/(1 - rho)^3', r`\frac{b_2 + \lambda b^3 g^{(2)}}{(1-\rho)^3}`],
    [batches, 'lambda*(g__2*b^2 + g*b_2)/(2 - 2*rho)', r`\frac{\lambda b_g^{(2)}}{2(1-\rho)}`],
    [classes, 'c/((1 - rho_1)*(1 - rho_1 - rho_2))', r`\frac{c}{(1-\rho_1)(1-\rho_2^+)}`],
    [classes, '(lambda_1*c_1 + lambda_2*c_2)/(rho - 1)^2', r`\frac{\lambda c}{(1-\rho)^2}`],
    [classes, '1/(2 - 2*rho_1 - rho_2)', r`\frac{1}{2-\rho_1-\rho_2^+}`],
  ])('example %#', (sheet, formula, latex) => expect(toLatex(tidied(sheet(), formula))).toBe(latex));

  test('the fourth Pollaczek-Khinchine moment has a term for each product of moments', () => {
    const formula =
      '(12*lambda*b_5*(1-rho)^3 + 20*lambda^2*(3*b_2*b_4 + 2*b_3^2)*(1-rho)^2 + 180*lambda^3*b_2^2*b_3*(1-rho)' +
      ' + 90*lambda^4*b_2^4)/(60*(1-rho)^4)';
    expect(toLatex(tidied(mg1(), formula))).toBe(
      r`\frac{\lambda b_5}{5(1-\rho)} + \frac{\lambda^2 b_2 b_4}{(1-\rho)^2} + \frac{2\lambda^2 b_3^2}{3(1-\rho)^2}` +
        r` + \frac{3\lambda^3 b_2^2 b_3}{(1-\rho)^3} + \frac{3\lambda^4 b_2^4}{2(1-\rho)^4}`,
    );
  });

  test('a moment in terms of a lower one, as Takács has it', () => {
    const sheet = mg1();
    const lower = [sheet.abbreviate('w', 'w', 'lambda*b_2/(2*(1 - rho))')];
    const formula = 'lambda*b_3/(3*(1 - rho)) + lambda^2*b_2^2/(2*(1 - rho)^2)';
    expect(toText(tidied(sheet, formula, lower))).toBe('lambda*b_3/(3*(1 - rho)) + 2*w^2');
  });

  test('no abbreviation brings in a divisor that the value lacks', () => {
    expect(toText(tidied(classes(), 'c_1'))).toBe('c_1');
    expect(nodesOf(tidied(mg1(), 'b_1^7*b_2')).some((node) => node.kind === 'div')).toBe(false);
  });

  test('a long result keeps its value, and its terms share their denominators', () => {
    const expr = tidied(mg1(), '(b_2 + b_3 + b_4 + b_5 + lambda)^9/(1 - rho)^2');
    expect(expr.terms).toHaveLength(715);
    expect(new Set(expr.terms.map((term) => term.denominator)).size).toBe(1);
  });

  test.each(['2 - rho', '1 - 2*rho'])('in a long result %s keeps its coefficients in place', (numerator) => {
    const sheet = mm1();
    for (const name of ['a', 'b', 'c', 'd']) sheet.newMoment(name);
    expect(toText(tidied(sheet, `(${numerator})*(a + b + c + d)^12/(1 - rho)`))).toContain(`(${numerator})`);
  });

  test('a numerator of a long result does not cancel with a denominator of the same pattern', () => {
    const text = toText(tidied(mg1(), '(1 - 2*rho)*(b_2 + b_3 + b_4 + b_5)^12/(1 - rho)'));
    expect(text.match(/\(1 - 2\*rho\)/g)).toHaveLength(455);
  });
});

describe.each([
  ['one class', mg1, ['lambda', 'b_1', 'b_2', 'b_3', 'rho', '(1 - rho)', '(2 - rho)']],
  ['rates', mm1, ['lambda', 'mu', 'v', 'rho', '(1 - rho)', '(lambda + mu)']],
  ['feedback', feedback, ['lambda', 'alpha', 'rho', '(1 - rho)', '(1 - alpha)']],
  ['batches', batches, ['lambda', 'g', 'b', 'b_2', 'g__2', 'b_g', '(1 - rho)', '(1 + rho)']],
  [
    'classes',
    classes,
    ['lambda', 'lambda_1', 'mu_2', 'rho_1', 'c', 'c_1', 'c_2', '(1 - sigma)', '(1 - rho_1)'],
  ],
])('%s', (_, sheetOf, atoms) => {
  const product = fc
    .array(fc.constantFrom(...atoms), { maxLength: 3 })
    .map((factors) => ['1', ...factors].join('*'));
  const term = fc
    .tuple(fc.integer({ min: -4, max: 6 }), product, fc.integer({ min: 1, max: 3 }), product)
    .map(([above, a, below, b]) => `(${above})*${a}/(${below}*${b})`);
  const terms = fc.array(term, { minLength: 1, maxLength: 4 });

  test('the tidy form has exactly the value', () => {
    const sheet = sheetOf();
    fc.assert(
      fc.property(terms, (parts) => void tidied(sheet, parts.join(' + '))),
      { seed: 8, numRuns: 80 },
    );
  });

  test('so has that of a long result, whose numerators repeat with other coefficients', () => {
    const sheet = sheetOf();
    const outer = Array.from({ length: 21 }, (_, n) => n);
    const [x, y] = [sheet.newMoment('x_2'), sheet.newMoment('y_2')];
    const sizes = fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 13, maxLength: 13 });
    const { field } = sheet;
    const powers = outer.flatMap((i) => outer.map((j) => field.mul(power(field, x, i), power(field, y, j))));
    fc.assert(
      fc.property(terms, sizes, (parts, numbers) => {
        const [values, rest] = [parts.map(sheet.read), sheet.read('1/(1 - rho)')];
        const coefficientAt = (at) =>
          field.dot(
            [rest, ...values],
            [field.one, ...values.map((_, k) => Rational.of(numbers[(at + k * k) % 13]))],
          );
        const value = field.dot(
          powers,
          powers.map((_, at) => coefficientAt(at)),
        );
        expect(field.isZero(field.sub(sheet.valueOf(tidy(value, sheet.notation)), value))).toBe(true);
      }),
      { seed: 10, numRuns: 6 },
    );
  });

  test('the form does not depend on how the value was reached', () => {
    fc.assert(
      fc.property(terms, (parts) => {
        const print = (order) => toText(tidied(sheetOf(), order.join(' + ')));
        expect(print(parts.toReversed())).toBe(print(parts));
      }),
      { seed: 9, numRuns: 15 },
    );
  });
});
