import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DivisionByZero, LimitError } from '../../src/algebra/errors.js';
import { factorial } from '../../src/algebra/rational.js';
import { Pole } from '../../src/series/errors.js';
import { coefficients, q, seeded, setUp } from './support.js';

describe.each([1, 2, 3])('identities in %i variables', (dimension) => {
  const holds = (sides) =>
    fc.assert(
      fc.property(coefficients, coefficients, coefficients, (...lists) => {
        const tools = setUp(dimension);
        const [a, b, c] = lists.map((list) => tools.polynomial(list, dimension === 3 ? 2 : 3));
        const [left, right] = sides(tools, a, b, c);
        expect(tools.terms(left, 4)).toEqual(tools.terms(right, 4));
      }),
      seeded,
    );
  /** Never zero, and with no constant term. */
  const vanishing = ({ ring, sum, variables }, a) =>
    sum(ring.withoutConstant(a), ring.power(variables[0], 4));
  const unit = ({ ring, sum }, a) => sum(ring.one, ring.withoutConstant(a));

  it('a(b + c) = ab + ac', () =>
    holds(({ sum, times }, a, b, c) => [times(a, sum(b, c)), sum(times(a, b), times(c, a))]));

  it('a³ = a·a·a', () =>
    holds(({ ring, times }, a) => [
      ring.power(a, 3),
      times(
        a,
        ring.map(a, (c) => c),
        a,
      ),
    ]));

  it('(ab)/b = a, where b vanishes at the origin', () =>
    holds((t, a, b) => [t.ring.div(t.times(a, vanishing(t, b)), vanishing(t, b)), a]));

  it('(a/b)·b = a, where a/b has a pole', () =>
    holds((t, a, b) => [t.times(t.ring.div(a, vanishing(t, b)), vanishing(t, b)), a]));

  it('a/b + (cb − a)/b = c', () =>
    holds((t, a, b, c) => {
      const rest = t.ring.sub(t.times(c, vanishing(t, b)), a);
      return [t.sum(t.ring.div(a, vanishing(t, b)), t.ring.div(rest, vanishing(t, b))), c];
    }));

  it('1/(1/b) = b', () =>
    holds((t, _, b) => [t.ring.power(t.ring.power(vanishing(t, b), -1), -1), vanishing(t, b)]));

  it('(a/b)′ b² = a′b − ab′', () =>
    holds((t, a, any) => {
      const b = vanishing(t, any);
      const d = (f) => t.ring.derivative(f, dimension - 1);
      return [t.times(d(t.ring.div(a, b)), b, b), t.ring.sub(t.times(d(a), b), t.times(a, d(b)))];
    }));

  it('the derivative undoes the integral', () =>
    holds(({ ring }, a) => [ring.derivative(ring.integral(a, 0), 0), a]));

  it('exp(log a + log b) = ab', () =>
    holds((t, a, b) => [
      t.ring.exp(t.sum(t.ring.log(unit(t, a)), t.ring.log(unit(t, b)))),
      t.times(unit(t, a), unit(t, b)),
    ]));

  it('(a^(2/3))³ = a²', () =>
    holds((t, a) => [t.ring.power(t.ring.unitPower(unit(t, a), q(2, 3)), 3), t.ring.power(unit(t, a), 2)]));

  it('composition is substitution', () =>
    holds((t, a, b) => {
      const outer = setUp(2, t.unknowns);
      const f = ({ ring, sum, times }, x, y) => ring.div(ring.exp(times(x, y, y)), sum(ring.one, x, y, y));
      const args = [a, b].map((arg) => t.ring.withoutConstant(arg));
      return [t.ring.compose(f(outer, ...outer.variables), args), f(t, ...args)];
    }));
});

describe('known expansions', () => {
  it('gives the Bell numbers from exp(eˣ − 1)', () => {
    const { ring, variables } = setUp(1);
    const bell = ring.exp(ring.sub(ring.exp(variables[0]), ring.one));
    expect(String(ring.coefficient(bell, [15]).mul(factorial(15)))).toBe('1382958545');
  });

  it('composes to order 200', () => {
    const { ring, at, variables } = setUp(1);
    const geometric = ring.fromCoefficients(() => q(1));
    const inner = ring.add([variables[0], ring.power(variables[0], 2)]);
    const fibonacci201 = '453973694165307953197296969697410619233826';
    expect(at(ring.compose(geometric, [inner]), 200)).toBe(fibonacci201);
  });

  it('gives multinomial coefficients in ten variables', () => {
    const { ring, at, variables } = setUp(10);
    const series = ring.div(ring.one, ring.sub(ring.one, ring.add(variables)));
    expect(at(series, 1, 0, 0, 2, 0, 0, 0, 0, 0, 1)).toBe('12');
  });

  it('has only constants in no variables', () => {
    const { ring, c } = setUp(0);
    expect(String(ring.div(ring.add([c(1), c(2)]), ring.power(c(2), -2)).constant)).toBe('12');
  });
});

describe('Laurent series', () => {
  it('cancels poles', () => {
    const { ring, sum, terms, variables } = setUp(1);
    const [inverse, square] = [-1, -2].map((n) => ring.power(variables[0], n));
    expect(terms(ring.div(square, sum(inverse, square)), 3)).toEqual(['1', '-1', '1', '-1']);
  });

  it('shows a pole without throwing', () => {
    const { ring, variables } = setUp(1);
    const series = ring.shift(ring.exp(ring.add([variables[0], variables[0]])), -2);
    expect(ring.leading(series)).toEqual({ order: -2, coefficient: q(1) });
    expect(ring.principalPart(series)).toEqual([q(1), q(2)]);
    expect(ring.laurentCoefficient(series, 1)).toEqual(q(4, 3));
  });
});

describe('laziness', () => {
  const watched = (ring) => {
    const asked = [];
    const series = ring.fromCoefficients(([order]) => (asked.push(order), q(1)));
    return { asked, series };
  };

  it('asks for no coefficient that a zero would multiply', () => {
    const { ring, at, times, variables } = setUp(1);
    const { asked, series } = watched(ring);
    const small = ring.sub(ring.exp(variables[0]), ring.one);
    expect(at(ring.div(times(series, small, small), times(small, small)), 2)).toBe('1');
    expect(asked).toEqual([0, 1, 2]);
  });

  it('does not force a numerator', () => {
    const { ring, variables } = setUp(1);
    const { asked, series } = watched(ring);
    ring.div(series, variables[0]);
    expect(asked).toEqual([]);
  });

  it('asks an outer series only as far as the argument reaches', () => {
    const { ring, at, variables } = setUp(1);
    const { asked, series } = watched(ring);
    expect(at(ring.compose(series, [ring.power(variables[0], 3)]), 8)).toBe('0');
    expect(asked).toEqual([0, 1, 2]);
  });

  it('goes on correctly after an error', () => {
    const { ring, at } = setUp(1);
    let fails = true;
    const ones = ring.fromCoefficients(([order]) => {
      if (order === 3 && fails) throw new LimitError('interrupted');
      return q(1);
    });
    const square = ring.div(ring.power(ones, 3), ones);
    expect(() => at(square, 5)).toThrow('interrupted');
    fails = false;
    expect(at(square, 5)).toBe('6');
  });
});

describe('refusals', () => {
  it('does not divide by zero', () => {
    const { ring, times, variables } = setUp(1);
    const e = ring.exp(variables[0]);
    expect(ring.sub(e, e).constant).toEqual(q(0));
    expect(() => ring.div(e, ring.sub(e, e))).toThrow(DivisionByZero);
    const disguised = ring.sub(times(e, ring.exp(ring.neg(variables[0]))), ring.one);
    expect(() => ring.div(e, disguised)).toThrow(DivisionByZero);
  });

  it('reads nothing of a pole, or of a function of one', () => {
    const { ring, at, variables } = setUp(1);
    const [x] = variables;
    const pole = ring.div(ring.exp(x), ring.power(x, 2));
    const functions = [
      ring.exp(pole),
      ring.log(pole),
      ring.integral(pole, 0),
      ring.compose(pole, [ring.neg(x)]),
    ];
    for (const series of [pole, ...functions, ring.compose(ring.exp(x), [pole])])
      expect(() => at(series, 1)).toThrow(new Pole(2));
  });

  it('reads nothing of a quotient that has no limit', () => {
    const { ring, at, sum, times, variables } = setUp(2);
    const [x, y] = variables;
    const share = ring.div(x, sum(x, y));
    for (const series of [share, sum(share, share, y), ring.exp(share), ring.derivative(share, 0)])
      expect(() => at(series, 0, 0)).toThrow(Pole);
    expect(() => at(times(share, y), 0, 1)).toThrow(Pole);
  });

  it('refuses a huge power before expanding it', () => {
    const { ring, c, at, sum, variables } = setUp(1);
    expect(() => ring.power(sum(c(2), ...variables), 1e9)).toThrow(LimitError);
    expect(at(ring.power(sum(c(1), ...variables), 1e9), 1)).toBe('1000000000');
  });

  it('refuses an order that its monomials cannot hold', () => {
    const { ring, at, variables } = setUp(20);
    expect(() => at(ring.exp(variables[0]), 7)).toThrow(LimitError);
  });
});
