/** Integrals with a power of a linear function whose exponent is not whole: √x, xⁿe^{-cx}, (1 + x)^{-α}. */
import { power } from '../../algebra/field.js';
import type { Fraction } from '../../algebra/fraction.js';
import { binomial, Rational } from '../../algebra/rational.js';
import { isFinitePlace, type End, type Kernel, type Line } from './line.js';

/** (`constant` + `slope`·x)^`exponent` */
interface PowerLaw {
  readonly constant: Fraction;
  readonly slope: Fraction;
  readonly exponent: Fraction;
}

/** The base and the exponent of an atom that is a root or a power. */
function raisedIn(line: Line, atom: number): readonly [Fraction, Fraction] | undefined {
  const { kind, head, parts } = line.domain.atoms.at(atom);
  const [base, exponent = kind === 'root' ? Rational.of(1, Number(head)) : undefined] = parts;
  const isPower = kind === 'root' || head === 'power';
  return isPower && base && exponent && line.boundIn(exponent).length === 0 ? [base, exponent] : undefined;
}

/** `value` as a constant `factor` times a power law, if its roots and powers all have one linear base. */
function asPowerLaw(line: Line, value: Fraction): (PowerLaw & { readonly factor: Fraction }) | undefined {
  const { atoms, field } = line.domain;
  const { numerator, denominator } = atoms.field.quotient(value);
  const degree = (atom: number): number =>
    denominator.reduce((sum, part) => sum - part.power * part.factor.degree(atom), numerator.degree(atom));
  let [base, exponent, rest]: [Fraction | undefined, Fraction, Fraction] = [undefined, field.zero, value];
  for (const atom of line.boundIn(value).filter((each) => each !== line.id)) {
    const raised = raisedIn(line, atom);
    if (!raised || (base && !field.isZero(field.sub(base, raised[0])))) return undefined;
    base = raised[0];
    exponent = field.add(exponent, field.scale(raised[1], Rational.of(degree(atom))));
    rest = field.mul(rest, power(field, atoms.field.variable(atom), -degree(atom)));
  }
  const [constant, slope, higher] = (base && line.polynomial(base)) ?? [];
  if (!base || !constant || !slope || higher) return undefined;
  const whole = degree(line.id);
  const factor = field.mul(rest, power(field, base, -whole));
  return line.boundIn(factor).length > 0
    ? undefined
    : { factor, constant, slope, exponent: field.add(exponent, Rational.of(whole)) };
}

/** The integral of the shape of such a kernel. Undefined where it has another form, or is not shown to be finite. */
export function powerLawIntegral(line: Line, kernel: Kernel, from: End, to: End): Fraction | undefined {
  const { domain } = line;
  const { field } = domain;
  const law = field.isZero(kernel.quadratic) ? asPowerLaw(line, kernel.other) : undefined;
  if (!law) return undefined;
  const value = field.isZero(kernel.linear)
    ? timesPolynomial(line, law, kernel.power, [from, to])
    : to === 'infinity' && isFinitePlace(from) && field.isZero(from)
      ? timesExponential(line, law, kernel)
      : undefined;
  return value && field.mul(law.factor, value);
}

/** ∫₀^∞ xᵃ e^{-cx} dx = Γ(a+1)/c^{a+1} */
function timesExponential(
  line: Line,
  { constant, slope, exponent }: PowerLaw,
  kernel: Kernel,
): Fraction | undefined {
  const { domain } = line;
  const { field } = domain;
  const [shape, rate] = [field.add(exponent, Rational.of(kernel.power + 1)), field.neg(kernel.linear)];
  if (
    !field.isZero(constant) ||
    [slope, shape].some((each) => domain.sign(each) !== 1) ||
    line.sign(rate) !== 1
  )
    return undefined;
  const gamma = field.mul(domain.power(slope, exponent), domain.builtin('gamma', [shape]));
  return field.div(gamma, domain.power(rate, shape));
}

/** With u for the base, xᵏ is a polynomial in u, and each power of u is integrated. */
function timesPolynomial(
  line: Line,
  { constant, slope, exponent }: PowerLaw,
  k: number,
  ends: readonly [End, End],
): Fraction | undefined {
  const { domain } = line;
  const { field } = domain;
  const primitive = (end: End, raised: Fraction): Fraction | undefined => {
    const sign = domain.sign(raised);
    if (!isFinitePlace(end))
      return sign === -1 && domain.sign(slope) === (end === 'infinity' ? 1 : -1) ? field.zero : undefined;
    const u = field.add(constant, field.mul(slope, end));
    if (field.isZero(u)) return sign === 1 ? field.zero : undefined;
    const isDefined = domain.sign(u) === 1 ? sign !== 0 : sign === 1 && line.compare(u, field.zero) === 1;
    return isDefined ? field.div(domain.power(u, raised), raised) : undefined;
  };
  let sum = field.zero;
  for (let j = 0; j <= k; j++) {
    const weight = field.scale(power(field, field.neg(constant), k - j), binomial(k, j));
    if (field.isZero(weight)) continue;
    const [low, high] = ends.map((end) => primitive(end, field.add(exponent, Rational.of(j + 1))));
    if (low === undefined || high === undefined) return undefined;
    sum = field.add(sum, field.mul(weight, field.sub(high, low)));
  }
  return field.div(sum, power(field, slope, k + 1));
}
