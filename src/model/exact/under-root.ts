import type { Fraction } from '../../algebra/fraction.js';
import { builtin, div, mul, number, pow } from '../../expr/build.js';
import type { Expr } from '../../expr/tree.js';
import type { Term, TermOf } from '../term.js';
import type { Exact } from './exact.js';

function asRoot(term: Term): { base: Term; exponent: Expr; isSquare: boolean } | undefined {
  if (term.kind !== 'pow' || term.exponent.kind !== 'number' || term.exponent.value.denominator !== 2n)
    return undefined;
  const { value } = term.exponent;
  return { base: term.base, exponent: number(value), isSquare: value.numerator === 1n };
}

/**
 * Other ways to write a quotient with a root in it, such as √Var/E or κ₃/Var^{3/2}. The exact value has the
 * radicand over one denominator, which hides the variance that a reader would know.
 */
export function withRootKept(
  exact: Exact,
  quotient: TermOf<'div'>,
  value: Fraction,
  write: (value: Fraction) => Expr,
): Expr[] {
  const { field, signs } = exact.domain;
  const [above, below] = [asRoot(quotient.numerator), asRoot(quotient.denominator)];
  const root = above ?? below;
  if (!root || !field.isZero(field.sub(value, exact.valueOf(quotient)))) return [];
  const radicand = exact.valueOf(root.base);
  const other = exact.valueOf(above ? quotient.denominator : quotient.numerator);
  const written = root.isSquare ? builtin('sqrt', write(radicand)) : pow(write(radicand), root.exponent);
  if (!above) return [div(write(other), written)];
  const divisor = write(other);
  const apart =
    divisor.kind === 'div' ? mul(write(field.div(field.one, other)), written) : div(written, divisor);
  if (!root.isSquare || signs.of(other)?.sign !== 1) return [apart];
  return [builtin('sqrt', write(field.div(radicand, field.mul(other, other)))), apart];
}
