import type { Field } from '../../algebra/field.js';
import { Rational } from '../../algebra/rational.js';
import { OutOfReach } from '../../expr/errors.js';
import { freeKeys, keyOfUnknown } from '../../model/dependencies.js';
import type { Domain } from '../../model/domain.js';
import { Singular } from '../../model/errors.js';
import type { Func } from '../../model/term.js';
import { accuracy, type Arithmetic, asInteger, isReal } from '../arithmetic/arithmetic.js';
import { applyBuiltin, raise } from '../arithmetic/functions.js';
import { derivativeAt } from '../methods/derivative.js';
import { diskRoots } from '../methods/disk-roots.js';
import { halfPlaneRoots } from '../methods/half-plane-roots.js';
import { Divergent } from '../methods/quadrature.js';
import { functionOf, integralOf } from './integrals.js';
import type { Machine } from './machine.js';
import { missingDistribution, missingParameter } from './missing.js';

const MAX_DENOMINATOR = 24;

/** The small fraction that a narrow ball holds: exponents such as 1/2 decide what kind of series there is. */
function asSmallFraction<T>(A: Arithmetic<T>, value: T): Rational | undefined {
  const x = A.re(value);
  for (let denominator = 1; denominator <= MAX_DENOMINATOR; denominator++) {
    if (Math.abs(x * denominator - Math.round(x * denominator)) > 1e-6) continue;
    const numerator = asInteger(A, A.mul(value, A.of(denominator)));
    return numerator === undefined ? undefined : Rational.of(numerator, denominator);
  }
  return undefined;
}

/** Balls as the constants of the model's power series. */
export function numericDomain<T>(machine: Machine<T>, field: Field<T>): Domain<T> {
  const { A } = machine;
  const derivative = (fn: Func, point: readonly T[], orders: readonly number[]): T => {
    const along = orders.findIndex((order) => order > 0);
    if (along < 0) return machine.call(fn, point);
    const f = (x: T): T => derivative(fn, point.with(along, x), orders.with(along, 0));
    return derivativeAt(machine, f, point[along] ?? A.zero, orders[along] ?? 0);
  };
  return {
    field,
    // A wide ball must not be taken for a narrow one with the same centre.
    key: (value) =>
      accuracy(A, value) > A.bits - 8 ? A.key(value) : `${A.key(value)}±${Math.ceil(A.blur(value))}`,
    asRational: (value) => asSmallFraction(A, value),
    sign: (value) => (isReal(A, value) ? A.sign(value) : undefined),
    parameter: (symbol) => {
      throw missingParameter(symbol);
    },
    builtin: (fn, args, span) => applyBuiltin(A, fn, args, span),
    power: (base, exponent) => raise(A, base, exponent),
    moment: (fn) => {
      throw missingDistribution(fn);
    },
    pointValue: (fn, point, orders, { bindings }) => {
      if (fn.definition.kind === 'general') throw missingDistribution(fn);
      return machine.given(bindings, () => derivative(fn, point.slice(0, fn.parameters.length), orders));
    },
    zeros: (term, variable, region, { bindings }) =>
      machine.given(bindings, () =>
        (region === 'disk' ? diskRoots : halfPlaneRoots)(machine, functionOf(machine, term, variable)),
      ),
    integrate: ({ term, from, to, integrand }, { bindings }) => {
      try {
        return machine.given(bindings, () => integralOf(machine, term, integrand, from, to));
      } catch (error) {
        if (!(error instanceof Divergent)) throw error;
        throw new Singular(
          `a moment or derivative that is needed does not exist: ${error.message}`,
          error.span,
        );
      }
    },
    density: (law, at, order, { bindings }) =>
      machine.given(bindings, () => machine.variable(law).density(at, order)),
    sum: (term) => {
      throw new OutOfReach('derivatives of a sum without a last term are not taken numerically', term.span);
    },
    query: (term, { bindings }) => machine.given(bindings, machine.compile(term)),
    shortcut: (term, context) => {
      if (term.kind !== 'integral' && term.kind !== 'sum' && term.kind !== 'probability') return undefined;
      if ([...freeKeys(term)].some((key) => key.startsWith(keyOfUnknown('')))) return undefined;
      return machine.given(context.bindings, machine.compile(term));
    },
  };
}
