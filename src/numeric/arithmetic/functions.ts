import { DivisionByZero } from '../../algebra/errors.js';
import { power } from '../../algebra/field.js';
import { binomial, factorial, Rational } from '../../algebra/rational.js';
import { InputError } from '../../expr/errors.js';
import type { Span } from '../../expr/span.js';
import type { Builtin } from '../../expr/tree.js';
import {
  type Arithmetic,
  asInteger,
  compare,
  distance,
  hull,
  Imprecise,
  isReal,
  reach,
} from './arithmetic.js';

/** The principal value of base^exponent. */
export function raise<T>(A: Arithmetic<T>, base: T, exponent: T): T {
  const whole = asInteger(A, exponent);
  if (whole !== undefined) return power(A, base, whole);
  if (!A.isZero(base)) return A.exp(A.mul(exponent, A.log(base)));
  if (A.sign(exponent) <= 0) throw new DivisionByZero();
  return A.widen(A.zero, reach(A, base) * A.re(exponent) + 1);
}

export function squareRoot<T>(A: Arithmetic<T>, a: T): T {
  return raise(A, a, A.of(0.5));
}

/** B₂, B₄, … from the tangent numbers, which need only whole numbers. */
function evenBernoulliNumbers(count: number): Rational[] {
  const tangent = Array.from({ length: count }, (_, k) => factorial(k).numerator);
  for (let k = 1; k < count; k++) {
    for (let j = k; j < count; j++) {
      tangent[j] = BigInt(j - k) * (tangent[j - 1] ?? 0n) + BigInt(j - k + 2) * (tangent[j] ?? 0n);
    }
  }
  return tangent.map((number, k) => {
    const four = 4n ** BigInt(k + 1);
    return Rational.of(BigInt(k % 2 === 0 ? 2 * k + 2 : -2 * k - 2) * number, four * (four - 1n));
  });
}

const stirlingCoefficients = new WeakMap<object, readonly Rational[]>();

/** Γ(z), by Stirling's series at z + n and the recurrence back. */
export function gamma<T>(A: Arithmetic<T>, z: T): T {
  const whole = asInteger(A, z);
  if (whole !== undefined && whole <= 0) throw new DivisionByZero();
  if (whole !== undefined && whole <= 1000) return A.fromRational(factorial(whole - 1));
  if (A.re(z) < 0) return A.div(A.pi, A.mul(sine(A, A.mul(A.pi, z)), gamma(A, A.sub(A.one, z))));
  let coefficients = stirlingCoefficients.get(A);
  if (!coefficients) {
    const numbers = evenBernoulliNumbers(Math.ceil(A.bits / 5));
    coefficients = numbers.map((number, k) => number.div(Rational.of((2 * k + 2) * (2 * k + 1))));
    stirlingCoefficients.set(A, coefficients);
  }
  let [far, product] = [z, A.one];
  for (; A.re(far) < A.bits / 4; far = A.add(far, A.one)) product = A.mul(product, far);
  const leading = A.sub(A.mul(A.sub(far, A.of(0.5)), A.log(far)), far);
  let [sum, inverse, term] = [A.shift(A.log(A.shift(A.pi, 1)), -1), A.div(A.one, far), A.zero];
  const square = A.mul(inverse, inverse);
  for (const coefficient of coefficients) {
    term = A.scale(inverse, coefficient);
    sum = A.add(sum, term);
    inverse = A.mul(inverse, square);
  }
  return A.div(A.exp(A.widen(A.add(leading, sum), reach(A, term))), product);
}

/** The same series and continued fraction on a plain double: inside a quadrature, balls cost ten times as much. */
function normalCdfOfDouble<T>(A: Arithmetic<T>, ball: T): T {
  const x = A.re(ball);
  const densityAt = (y: number): number => Math.exp((-y * y) / 2) / Math.sqrt(2 * Math.PI);
  const radius = 2 ** A.blur(ball);
  const inherited = radius * densityAt(Math.max(0, Math.abs(x) - radius));
  const within = (value: number, roundings: number): T =>
    A.widen(A.of(value), Math.log2(inherited + roundings * 2 ** -53 + 1e-290));
  if (Math.abs(x) > 2) {
    let fraction = Math.abs(x);
    for (let k = Math.ceil(450 / (x * x) + 12); k > 0; k--) fraction = Math.abs(x) + k / fraction;
    const tail = densityAt(x) / fraction;
    return x > 0 ? within(1 - tail, 2) : within(tail, tail && tail * (10 + x * x));
  }
  let sum = 1;
  for (let n = 55; n > 1; n -= 2) sum = 1 + (sum * x * x) / n;
  return within(0.5 + densityAt(x) * x * sum, 12);
}

/** Φ(x), with full relative accuracy in the lower tail. */
export function normalCdf<T>(A: Arithmetic<T>, x: T): T {
  if (A.bits === 53 && A.im(x) === 0) return normalCdfOfDouble(A, x);
  const square = A.mul(x, x);
  const density = A.div(A.exp(A.neg(A.shift(square, -1))), squareRoot(A, A.shift(A.pi, 1)));
  const re = A.re(x);
  if (re * re > A.bits / 12) {
    // Laplace's continued fraction: 1 − Φ(y) = φ(y)/(y + 1/(y + 2/(y + …)))
    const y = A.centre(re > 0 ? x : A.neg(x));
    const fraction = (depth: number): T => {
      let value = y;
      for (let k = depth; k > 0; k--) value = A.add(y, A.div(A.of(k), value));
      return value;
    };
    const depth = Math.ceil(((0.4 * A.bits) / re) ** 2 + A.bits / 2);
    const deep = fraction(depth + 1);
    const tail = A.div(
      density,
      A.widen(A.widen(deep, distance(A, deep, fraction(depth)) + 1), A.blur(x) + 1),
    );
    return re > 0 ? A.sub(A.one, tail) : tail;
  }
  // Φ(x) = 1/2 + φ(x)(x + x³/3 + x⁵/(3·5) + …)
  const peak = 2 ** (A.size(square) + 1);
  if (peak > 1e5)
    throw new Imprecise('the normal distribution function is needed too far from the real axis');
  let [sum, term] = [A.zero, x];
  for (let n = 3; n < peak || A.size(term) > A.size(sum) - A.bits; n += 2) {
    sum = A.add(sum, term);
    term = A.div(A.mul(term, square), A.of(n));
  }
  return A.add(A.of(0.5), A.mul(density, A.widen(sum, reach(A, term) + 1)));
}

function sine<T>(A: Arithmetic<T>, z: T): T {
  const turn = A.exp(A.mul(A.of(0, 1), z));
  return A.im(z) === 0 ? A.imaginary(turn) : A.mul(A.of(0, -0.5), A.sub(turn, A.div(A.one, turn)));
}

function cosine<T>(A: Arithmetic<T>, z: T): T {
  const turn = A.exp(A.mul(A.of(0, 1), z));
  return A.im(z) === 0 ? A.real(turn) : A.shift(A.add(turn, A.div(A.one, turn)), -1);
}

function choose<T>(A: Arithmetic<T>, top: T, bottom: T): T {
  const [n, k] = [asInteger(A, top), asInteger(A, bottom)];
  if (k !== undefined && (k < 0 || (n !== undefined && n >= 0 && k > n))) return A.zero;
  if (n !== undefined && k !== undefined && n >= 0 && n <= 200) return A.fromRational(binomial(n, k));
  if (k === undefined || k > 10_000) {
    const factorialOf = (z: T): T => gamma(A, A.add(z, A.one));
    return A.div(factorialOf(top), A.mul(factorialOf(bottom), factorialOf(A.sub(top, bottom))));
  }
  let product = A.one;
  for (let j = 0; j < k; j++) product = A.div(A.mul(product, A.sub(top, A.of(j))), A.of(j + 1));
  return product;
}

export function applyBuiltin<T>(A: Arithmetic<T>, fn: Builtin, args: readonly T[], span?: Span): T {
  const [x = A.zero, y = A.zero] = args;
  switch (fn) {
    case 'exp':
      return A.exp(x);
    case 'log':
      return A.log(x);
    case 'sqrt':
      return squareRoot(A, x);
    case 'sin':
      return sine(A, x);
    case 'cos':
      return cosine(A, x);
    case 'sinh':
      return A.shift(A.sub(A.exp(x), A.exp(A.neg(x))), -1);
    case 'cosh':
      return A.shift(A.add(A.exp(x), A.exp(A.neg(x))), -1);
    case 'abs':
      if (A.im(x) === 0) return A.re(x) < 0 || A.sign(x) < 0 ? A.neg(x) : x;
      return squareRoot(A, A.add(power(A, A.real(x), 2), power(A, A.imaginary(x), 2)));
    case 'min':
    case 'max':
      if (!args.every((each) => isReal(A, each))) throw new InputError(`${fn} needs real numbers`, span);
      return args.reduce((a, b) => {
        const order = compare(A, a, b);
        return order === 0 ? hull(A, a, b) : order < 0 === (fn === 'min') ? a : b;
      });
    case 'factorial':
      return gamma(A, A.add(x, A.one));
    case 'binomial':
      return choose(A, x, y);
    case 'gamma':
      return gamma(A, x);
    case 'normalCdf':
      return normalCdf(A, x);
    case 'pi':
      return A.pi;
  }
}
