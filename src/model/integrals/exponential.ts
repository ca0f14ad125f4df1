/** Integrals of xᵏ e^{bx}, alone, times a Gaussian or times the normal distribution function. */
import { power } from '../../algebra/field.js';
import type { Fraction } from '../../algebra/fraction.js';
import { Rational } from '../../algebra/rational.js';
import { fromPowers, separate } from '../exact/separate.js';
import { isFinitePlace, type End, type Kernel, type Line } from './line.js';

const HALF = Rational.of(1, 2);

/** An antiderivative of xᵏ e^{bx}, by parts: Iₖ = (xᵏ e^{bx} − k Iₖ₋₁)/b. */
export function exponentialPrimitive(line: Line, { power: k, linear: b }: Kernel): Fraction {
  const { field, powers } = line.domain;
  if (field.isZero(b)) return field.scale(power(field, line.x, k + 1), Rational.of(1, k + 1));
  let polynomial = field.zero;
  for (let j = 0; j <= k; j++)
    polynomial = field.div(field.sub(power(field, line.x, j), field.scale(polynomial, Rational.of(j))), b);
  return field.mul(polynomial, powers.exp(field.mul(b, line.x)));
}

function rootOfTwoPi({ domain }: Line): Fraction {
  return domain.power(domain.field.scale(domain.builtin('pi', []), Rational.of(2)), HALF);
}

/** With g = exp(bx − w²x²/2): Iₖ = ((k−1) Iₖ₋₂ + b Iₖ₋₁ − xᵏ⁻¹ g)/w², from I₀ = √(2π) e^{b²/2w²} Φ(wx − b/w)/w. */
function gaussianPrimitive(line: Line, { power: k, linear: b, quadratic }: Kernel): Fraction {
  const { domain, x } = line;
  const { field, powers } = domain;
  const precision = field.scale(quadratic, Rational.of(-2));
  const w = domain.power(precision, HALF);
  const shift = field.div(b, w);
  const height = powers.exp(field.scale(field.div(field.mul(b, b), precision), HALF));
  const bell = powers.exp(field.mul(x, field.add(b, field.mul(quadratic, x))));
  const area = domain.builtin('normalCdf', [field.sub(field.mul(w, x), shift)]);
  let [before, last] = [field.zero, field.mul(field.div(field.mul(rootOfTwoPi(line), height), w), area)];
  for (let j = 1; j <= k; j++) {
    const next = field.dot([Rational.of(j - 1), b, field.neg(bell)], [before, last, power(field, x, j - 1)]);
    [before, last] = [last, field.div(next, precision)];
  }
  return last;
}

/** The argument of an atom Φ(αx + β), and its α, if the sign of that is known. */
function normalOf(line: Line, atom: number | undefined): { argument: Fraction; slope: Fraction } | undefined {
  const { head, parts } = atom === undefined ? { head: '', parts: [] } : line.domain.atoms.at(atom);
  const [argument] = head === 'normalCdf' ? parts : [];
  const [, slope, higher] = (argument && line.polynomial(argument)) ?? [];
  return argument && slope && !higher && line.domain.sign(slope) ? { argument, slope } : undefined;
}

/** An antiderivative of the shape of a kernel, if it is of one of these kinds. */
export function primitiveOf(line: Line, kernel: Kernel): Fraction | undefined {
  const { domain } = line;
  const { field, atoms, powers } = domain;
  if (line.isExponential(kernel)) return exponentialPrimitive(line, kernel);
  if (domain.asRational(kernel.other)?.isOne())
    return domain.sign(kernel.quadratic) === -1 ? gaussianPrimitive(line, kernel) : undefined;
  const normal = field.isZero(kernel.quadratic) ? normalOf(line, atoms.single(kernel.other)) : undefined;
  if (!normal) return undefined;
  const outer = exponentialPrimitive(line, kernel);
  const bell = powers.exp(field.scale(field.mul(normal.argument, normal.argument), HALF.neg()));
  const rest = line.kernels(field.div(field.mul(field.mul(outer, normal.slope), bell), rootOfTwoPi(line)));
  return field.sub(
    field.mul(outer, kernel.other),
    line.sum(rest.map((each) => field.mul(each.coefficient, gaussianPrimitive(line, each)))),
  );
}

/** The value or the limit of a sum of such antiderivatives. */
export function primitiveAt(line: Line, primitive: Fraction, end: End): Fraction {
  const { domain } = line;
  const { field, atoms } = domain;
  if (isFinitePlace(end)) return line.at(primitive, end);
  const direction = end === 'infinity' ? 1 : -1;
  // Φ nears its limit faster than any e^{bx} grows.
  const limits = line.boundIn(primitive).flatMap((atom) => {
    const normal = normalOf(line, atom);
    return normal ? [[atom, domain.sign(normal.slope) === direction ? field.one : field.zero] as const] : [];
  });
  const kernels = line
    .kernels(atoms.substitute(primitive, new Map(limits)))
    .filter(({ quadratic }) => field.isZero(quadratic));
  const isConstant = ({ power: k, linear }: Kernel): boolean => k === 0 && field.isZero(linear);
  const decays = kernels
    .filter((kernel) => !isConstant(kernel))
    .map(({ linear }) => line.sign(field.scale(linear, Rational.of(-direction))));
  if (decays.includes(undefined)) throw line.mayDiverge();
  if (decays.some((sign) => sign !== 1)) throw line.diverges();
  return line.sum(kernels.filter(isConstant).map(({ coefficient }) => coefficient));
}

/** Writes each product of exponentials as the exponential of a sum, since e^{-a} and e^{-a/2} are unrelated atoms. */
export function mergeExponentials(line: Line, value: Fraction): Fraction {
  const { atoms, field, powers } = line.domain;
  const isExponential = (atom: number): boolean => atoms.at(atom).kind === 'exp';
  if (atoms.field.symbolsOf(value).filter(isExponential).length < 2) return value;
  const merged = separate(atoms.field, value, isExponential).map(({ coefficient, monomial, divisor }) => {
    const [below, more] = atoms.field.quotient(divisor).numerator.terms();
    if (!below || more) return field.div(field.mul(coefficient, fromPowers(atoms.field, monomial)), divisor);
    const exponents = [...monomial, ...below.powers.map(([atom, count]) => [atom, -count] as const)].map(
      ([atom, count]) => field.scale(atoms.at(atom).parts[0] ?? field.zero, Rational.of(count)),
    );
    return field.mul(field.scale(coefficient, below.coefficient.inverse()), powers.exp(line.sum(exponents)));
  });
  return line.sum(merged);
}
