import { describe, expect, it } from 'vitest';
import { ManySolutions, Nonlinear, NoSolution } from '../../src/series/errors.js';
import { solveSeries } from '../../src/series/solve.js';
import { q, setUp } from './support.js';

/** The one function for which `residual` is zero. */
function solve({ ring, unknowns, budget }, start, residual) {
  const residuals = ([f], fresh) => [residual(f, fresh)].flat().map((series) => ({ series }));
  return solveSeries(unknowns, budget, { functions: [{ ring, start }], residuals })[0];
}

describe('one function of one variable', () => {
  it('gives the Catalan numbers', () => {
    const t = setUp(1);
    const f = solve(t, undefined, (f) => t.ring.sub(f, t.sum(t.c(1), t.times(t.variables[0], f, f))));
    expect(t.terms(f, 6)).toEqual(['1', '1', '2', '5', '14', '42', '132']);
    expect(t.at(f, 30)).toBe('3814986502092304');
  });

  it('gives the M/M/1 busy period, as its closed form does', () => {
    const t = setUp(1);
    const { ring, c, sum, times } = t;
    const [s] = t.variables;
    const service = ring.div(c(2), sum(c(2), s));
    const busy = solve(t, q(1), (f) => ring.sub(f, ring.compose(service, [sum(s, c(1), ring.neg(f))])));
    const root = ring.unitPower(sum(c(1), times(c(6), s), times(s, s)), q(1, 2));
    expect(t.terms(busy, 12)).toEqual(t.terms(ring.div(sum(c(3), s, ring.neg(root)), c(2)), 12));
  });

  it('solves C(s) = C(s/2) exp(−s)', () => {
    const t = setUp(1);
    const { ring, c, times } = t;
    const [s] = t.variables;
    const f = solve(t, q(1), (f) =>
      ring.sub(f, times(ring.compose(f, [times(c(1, 2), s)]), ring.exp(ring.neg(s)))),
    );
    expect(t.terms(f, 3)).toEqual(['1', '-2', '2', '-4/3']);
  });

  it('solves P′ = 3P/(1 + x)', () => {
    const t = setUp(1);
    const { ring, c, sum, times } = t;
    const f = solve(t, q(1), (f) =>
      ring.sub(ring.derivative(f, 0), ring.div(times(c(3), f), sum(c(1), ...t.variables))),
    );
    expect(t.terms(f, 4)).toEqual(['1', '3', '3', '1', '0']);
  });

  it('finds a boundary value inside the equation', () => {
    // Π(z) = A(z)((Π(z) − π₀)/z + π₀) with A(z) = 1/(1 + ρ − ρz) has π₀ = 1 − ρ and Π(z) = (1 − ρ)/(1 − ρz).
    const t = setUp(1);
    const { ring, c, sum, times } = t;
    const [x] = t.variables;
    let empty;
    const f = solve(t, q(1), (f, fresh) => {
      const p = ring.constant((empty = fresh()));
      const served = sum(ring.div(ring.sub(f, p), sum(c(1), x)), p);
      return ring.sub(f, ring.div(served, sum(c(1), times(c(-1, 3), x))));
    });
    expect(t.terms(f, 3)).toEqual(['1', '1/2', '1/4', '1/8']);
    expect(t.unknowns.known(empty)).toEqual(q(2, 3));
  });

  it('leaves an unknown from outside pending', () => {
    const t = setUp(1);
    const outside = t.unknowns.fresh();
    const f = solve(t, undefined, (f) =>
      t.ring.sub(t.times(t.c(4), f), t.sum(t.ring.constant(outside), t.times(t.variables[0], f))),
    );
    const [first, second] = [0, 1].map((n) => t.ring.coefficient(f, [n]));
    expect(t.unknowns.known(second)).toBeUndefined();
    t.unknowns.require(t.unknowns.sub(first, q(1)));
    expect([outside, second].map((value) => t.unknowns.known(value))).toEqual([q(4), q(1, 4)]);
  });

  it('uses the solution of another equation', () => {
    const t = setUp(1);
    const { ring } = t;
    const exp = solve(t, q(1), (f) => ring.sub(ring.derivative(f, 0), f));
    const log = solve(t, q(0), (f) => ring.sub(ring.compose(exp, [f]), t.sum(t.c(1), ...t.variables)));
    expect(t.terms(log, 4)).toEqual(['0', '1', '-1/2', '1/3', '-1/4']);
  });
});

describe('several variables', () => {
  it('takes analyticity for the boundary condition of a singular equation', () => {
    // I + (x − s) ∂I/∂x = x² has the polynomial solution (x² + xs + s²)/3.
    const t = setUp(2);
    const { ring } = t;
    const [s, x] = t.variables;
    const f = solve(t, undefined, (f) =>
      t.sum(f, t.times(ring.sub(x, s), ring.derivative(f, 1)), ring.neg(t.times(x, x))),
    );
    expect([t.at(f, 0, 2), t.at(f, 1, 1), t.at(f, 2, 0), t.at(f, 1, 0), t.at(f, 2, 1)]).toEqual([
      '1/3',
      '1/3',
      '1/3',
      '0',
      '0',
    ]);
  });

  it('clears a denominator that cancels only for the solution', () => {
    // F = (eˣ − G(y))/(x − y) is analytic only for G(y) = eʸ.
    const t = setUp(2);
    const line = setUp(1, t.unknowns);
    const { ring } = t;
    const [x, y] = t.variables;
    const [f, g] = solveSeries(t.unknowns, t.budget, {
      functions: [ring, line.ring].map((ring) => ({ ring, start: undefined })),
      residuals: ([f, g]) => [
        { series: ring.sub(f, ring.div(ring.sub(ring.exp(x), ring.compose(g, [y])), ring.sub(x, y))) },
      ],
    });
    expect(t.at(f, 1, 1)).toBe('1/6');
    expect(line.terms(g, 3)).toEqual(['1', '1', '1/2', '1/6']);
  });

  it('solves a cycle of functions', () => {
    // F_k(s₁..s₅) = exp(k s₅) F_{k−1}(s₅/2, s₁, .., s₄): the halving makes each exponent a geometric series.
    const t = setUp(5);
    const { ring, c, times, variables } = t;
    const rotated = [times(c(1, 2), variables[4]), ...variables.slice(0, 4)];
    const solution = solveSeries(t.unknowns, t.budget, {
      functions: variables.map(() => ({ ring, start: q(1) })),
      residuals: (fs) =>
        fs.map((f, k) => ({
          series: ring.sub(
            f,
            times(ring.exp(times(c(k + 1), variables[4])), ring.compose(fs.at(k - 1), rotated)),
          ),
        })),
    });
    const expected = ring.exp(ring.add(variables.map((s, i) => times(c(2 * (i + 1)), s))));
    expect(t.terms(solution[4], 3)).toEqual(t.terms(expected, 3));
  });
});

describe('refusals', () => {
  const attempt = (start, residual, order) => () => {
    const t = setUp(1);
    return t.at(
      solve(t, start, (f) => residual(t, f, t.variables[0])),
      order,
    );
  };

  it('finds no solution where the value at the origin is wrong', () => {
    expect(attempt(q(1), ({ ring, c }, f) => ring.sub(f, c(2)), 0)).toThrow(NoSolution);
    const hidden = ({ ring, c, times }, f, x) => times(ring.sub(ring.exp(x), c(1)), ring.sub(f, c(2)));
    expect(attempt(q(1), hidden, 0)).toThrow(NoSolution);
  });

  it('finds no solution where it would have a pole or a logarithm', () => {
    expect(attempt(undefined, ({ ring, c }, f, x) => ring.sub(f, ring.div(c(1), x)), 0)).toThrow(NoSolution);
    const resonant = ({ ring, sum, times }, f, x) => sum(times(x, ring.derivative(f, 0)), ring.neg(f), x);
    expect(attempt(undefined, resonant, 1)).toThrow(NoSolution);
  });

  it('does not return a coefficient that a second equation contradicts', () => {
    const both = ({ ring }, f, x) => [ring.sub(ring.derivative(f, 0), ring.one), ring.add([f, x])];
    expect(attempt(q(0), both, 1)).toThrow(NoSolution);
  });

  it('finds many solutions', () => {
    expect(attempt(undefined, ({ ring }, f) => ring.sub(ring.derivative(f, 0), f), 0)).toThrow(ManySolutions);
    const even = ({ ring }, f, x) => ring.sub(f, ring.compose(f, [ring.neg(x)]));
    expect(attempt(q(1), even, 1)()).toBe('0');
    expect(attempt(q(1), even, 2)).toThrow(new ManySolutions(2));
    expect(attempt(q(1), ({ ring }, f) => ring.sub(f, f), 1)).toThrow(ManySolutions);
  });

  it('does not choose between the roots of a nonlinear equation', () => {
    expect(attempt(undefined, ({ ring, c }, f) => ring.sub(ring.mul(f, f), c(4)), 0)).toThrow(Nonlinear);
  });

  it('gives the same refusal when asked again', () => {
    const t = setUp(1);
    const f = solve(t, q(1), (f) => t.ring.sub(f, t.c(2)));
    expect(() => t.at(f, 1)).toThrow(NoSolution);
    expect(() => t.at(f, 1)).toThrow(NoSolution);
  });
});
