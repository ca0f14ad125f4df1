import { execFileSync, spawnSync } from 'node:child_process';
import { evaluate as mathjs } from 'mathjs';
import { describe, expect, test } from 'vitest';
import { Rational } from '../../src/algebra/rational.js';
import { add, builtin, call, div, expectation, mul, neg, number, pow, sub } from '../../src/expr/build.js';
import { exportFormula } from '../../src/write/export.js';
import {
  evaluate,
  isInstalled,
  lambda,
  LEAVES,
  named,
  randomFormulas,
  rho,
  valueOfLeaf,
} from './formulas.js';

const SYSTEMS = ['mathjs', 'sympy', 'mathematica', 'maple', 'maxima'];
const [k, x] = [named('k'), named('x')];
const mean = div(mul(lambda, expectation(pow(named('S'), 2))), mul(number(2), sub(number(1), rho)));
const over = (kind, body, to) => ({ kind, index: k.name, from: number(1), to: number(to), body });
const choice = {
  kind: 'cases',
  branches: [
    { value: number(1), when: { members: [number(2), number(3)], relations: ['='] } },
    { value: number(7), when: { members: [number(1), number(2), number(2)], relations: ['<', '<='] } },
    { value: number(9) },
  ],
};

/** Formulas with values worked out by hand. */
const FIXED = [
  [over('sum', pow(k, 2), 3), 14],
  [over('sum', k, 0), 0],
  [over('product', add(k, number(1)), 3), 24],
  [choice, 7],
  [builtin('binomial', number(5), number(2)), 10],
  [mul(builtin('factorial', number(4)), builtin('gamma', number(3))), 48],
  [builtin('normalCdf', number(1)), 0.8413447460685429],
  [builtin('max', number(1), builtin('pi')), Math.PI],
  [add(...Array.from({ length: 1500 }, (_, i) => (i % 2 ? neg(number(i)) : number(i)))), -750],
];
const CALCULUS = [
  [
    {
      kind: 'integral',
      variable: x.name,
      from: { value: number(0) },
      to: { value: number(3) },
      body: pow(x, 2),
    },
    9,
  ],
  [
    {
      kind: 'at',
      body: { kind: 'derivative', body: pow(x, 4), variable: x.name, order: number(2) },
      bindings: [{ variable: x.name, value: number(2) }],
    },
    48,
  ],
];
const RANDOM = randomFormulas(120, 5).map((expr) => [expr, evaluate(expr)]);

const settings = (system) => LEAVES.map((leaf) => [exportFormula(leaf, system), `${valueOfLeaf(leaf)}`]);

function expectValues(cases, values) {
  expect(values).toHaveLength(cases.length);
  cases.forEach(([, expected], i) =>
    expect(Math.abs(values[i] - expected)).toBeLessThanOrEqual(1e-8 * Math.abs(expected)),
  );
}

describe('spelling', () => {
  test.each([
    ['mathjs', 'lambda*E_S_pow2/(2*(1 - rho))'],
    ['sympy', 'lamda*E_S_pow2/(2*(1 - rho))'],
    ['mathematica', 'lambda*E$S$pow2/(2*(1 - rho))'],
    ['maple', 'lambda*E_S_pow2/(2*(1 - rho))'],
    ['maxima', 'lambda_*E_S_pow2/(2*(1 - rho))'],
  ])('the mean wait in %s', (system, text) => expect(exportFormula(mean, system)).toBe(text));

  test.each([
    ['mathjs', 'E_*I*N*S*D*gamma_*beta'],
    ['sympy', 'E_*I_*N_*S_*D*gamma_*beta_'],
    ['mathematica', 'E$*I$*N$*S*D$*gamma*beta'],
    ['maple', 'E*I_*N*S*D_*gamma_*beta'],
    ['maxima', 'E*I*N*S*D*gamma_*beta_'],
  ])('names that %s has for itself', (system, text) => {
    const names = ['E', 'I', 'N', 'S', 'D', 'gamma', 'beta'].map((name) => named(name));
    expect(exportFormula(mul(...names), system)).toBe(text);
  });

  test.each(SYSTEMS)('distinct names stay distinct in %s', (system) => {
    const lookalikes = ['b2', 'lamda', 'lambda_', 'gamma_', 'E_S', 'E_S_2', 'x_'].map((name) => named(name));
    const names = exportFormula(mul(...LEAVES, ...lookalikes), system).split('*');
    expect(new Set(names).size).toBe(LEAVES.length + lookalikes.length);
  });

  test('a family is a function of its index, and a derivative is the system’s own', () => {
    const member = (index) => named('b_#__#', 'b_{#}^{(#)}', index, 2);
    const total = add({ ...over('sum', member(k), 1), to: named('P') }, member(sub(named('p'), number(1))));
    expect(exportFormula(total, 'mathematica')).toBe('Sum[b$i$$2[k], {k, 1, P}] + b$i$$2[p - 1]');
    expect(exportFormula(total, 'maple')).toBe('sum(b_i__2(k), k = 1 .. P) + b_i__2(p - 1)');
    const slope = { ...call(named('V__star').name, lambda), order: number(1) };
    expect(exportFormula(slope, 'mathematica')).toBe('Derivative[1][V$$star][lambda]');
    expect(exportFormula(slope, 'maple')).toBe('(D@@(1))(V__star)(lambda)');
  });

  test('what a system cannot say is refused', () => {
    expect(() => exportFormula(CALCULUS[0][0], 'mathjs')).toThrow('mathjs has no way to write an integral');
  });
});

test('mathjs gives our values', () => {
  const scope = Object.fromEntries(settings('mathjs').map(([name, value]) => [name, mathjs(value)]));
  const cases = [...FIXED, ...RANDOM];
  expectValues(
    cases,
    cases.map(([expr]) => mathjs(exportFormula(expr, 'mathjs'), { ...scope })),
  );
});

const python = ['python3', '/usr/bin/python3'].find(
  (path) => spawnSync(path, ['-c', 'import sympy']).status === 0,
);

test.skipIf(!python && !isInstalled('SymPy', 'python3', '-c', 'import sympy'))(
  'SymPy gives our values, and Python makes no float',
  () => {
    const third = [div(number(1), number(3)), number(Rational.of(1, 3)), pow(number(3), -1)];
    const cases = [...FIXED, ...CALCULUS, ...RANDOM, ...third.map((expr) => [expr, 1 / 3])];
    const program = `
import json, sys, sympy
settings, formulas = json.load(sys.stdin)
scope = {**vars(sympy), **{name: sympy.Symbol(name) for name in ['k', 'x'] + [name for name, _ in settings]}}
assert all(sympy.sympify(name).is_Symbol for name, _ in settings)
values = {scope[name]: sympy.Rational(value) for name, value in settings}
exact = [sympy.sympify(eval(formula, scope)) for formula in formulas]
assert not any(formula.has(sympy.Float) for formula in exact)
print(json.dumps([float(formula.doit().xreplace(values)) for formula in exact]))`;
    const input = JSON.stringify([settings('sympy'), cases.map(([expr]) => exportFormula(expr, 'sympy'))]);
    expectValues(cases, JSON.parse(execFileSync(python, ['-c', program], { input, encoding: 'utf8' })));
  },
  60_000,
);

test.skipIf(!isInstalled('Maxima', 'maxima', '--version'))(
  'Maxima gives our values',
  () => {
    const cases = [...FIXED, ...CALCULUS, ...RANDOM];
    const values = settings('maxima').map(([name, value]) => `${name} = ${value}`);
    const input = [
      'display2d: false$ radexpand: false$',
      `settings: [${values.join(', ')}]$`,
      ...cases.map(([expr]) => `print("value", float(subst(settings, ${exportFormula(expr, 'maxima')})))$`),
    ].join('\n');
    const output = execFileSync('maxima', ['--very-quiet'], { input, encoding: 'utf8' });
    expectValues(
      cases,
      [...output.matchAll(/value (.*)/g)].map(([, value]) => Number(value.replaceAll(' ', ''))),
    );
  },
  60_000,
);
