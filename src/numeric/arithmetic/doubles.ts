import { DivisionByZero } from '../../algebra/errors.js';
import type { Rational } from '../../algebra/rational.js';
import { type Arithmetic, Overflow, rationalOfDouble } from './arithmetic.js';

/** A complex double with a bound on its error. */
export interface DoubleBall {
  readonly re: number;
  readonly im: number;
  readonly modulus: number;
  readonly radius: number;
}

const EPSILON = 2 ** -53;
/** Results below this may have lost digits to underflow. */
const TINY = 1e-290;

/** `roundings` is the error of this operation, in units of the last place of the result. */
function ball(re: number, im: number, inherited: number, roundings: number): DoubleBall {
  let modulus = Math.abs(re);
  if (im !== 0) {
    const square = re * re + im * im;
    modulus = square > TINY && square < Infinity ? Math.sqrt(square) : Math.hypot(re, im);
  }
  const radius = inherited + roundings * EPSILON * modulus;
  if (!(radius < Infinity)) throw new Overflow();
  return { re, im, modulus, radius };
}

const isExactZero = (a: DoubleBall): boolean => a.modulus === 0 && a.radius === 0;

/** Machine arithmetic with a running bound on the error. */
class Doubles implements Arithmetic<DoubleBall> {
  readonly bits = 53;
  readonly zero = ball(0, 0, 0, 0);
  readonly one = ball(1, 0, 0, 0);
  readonly pi = ball(Math.PI, 0, 0, 1);

  of(re: number, im = 0): DoubleBall {
    return ball(re, im, 0, 0);
  }

  fromRational(value: Rational): DoubleBall {
    const { numerator, denominator } = value;
    const [n, d] = [Number(numerator), Number(denominator)];
    if (Number.isSafeInteger(n) && d < 2 ** 31) return ball(n / d, 0, 0, (d & (d - 1)) === 0 ? 0 : 1);
    const x = value.toNumber();
    return ball(x, 0, Math.abs(x) < TINY ? TINY : 0, 2);
  }

  add(a: DoubleBall, b: DoubleBall): DoubleBall {
    return ball(a.re + b.re, a.im + b.im, a.radius + b.radius, 1);
  }

  sub(a: DoubleBall, b: DoubleBall): DoubleBall {
    return ball(a.re - b.re, a.im - b.im, a.radius + b.radius, 1);
  }

  neg(a: DoubleBall): DoubleBall {
    return { re: -a.re, im: -a.im, modulus: a.modulus, radius: a.radius };
  }

  mul(a: DoubleBall, b: DoubleBall): DoubleBall {
    let inherited = a.radius * b.modulus + b.radius * (a.modulus + a.radius);
    if (a.modulus * b.modulus < TINY && !isExactZero(a) && !isExactZero(b)) inherited += TINY;
    const roundings = a.im === 0 || b.im === 0 ? 1 : 2.25;
    return ball(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re, inherited, roundings);
  }

  div(a: DoubleBall, b: DoubleBall): DoubleBall {
    if (b.modulus <= b.radius) throw new DivisionByZero();
    const modulus = a.modulus / b.modulus;
    let inherited = (a.radius + modulus * b.radius) / (b.modulus - b.radius);
    if (modulus < TINY && !isExactZero(a)) inherited += TINY;
    if (b.im === 0) return ball(a.re / b.re, a.im / b.re, inherited, 1);
    const cos = b.re / b.modulus;
    const sin = b.im / b.modulus;
    return ball((a.re * cos + a.im * sin) / b.modulus, (a.im * cos - a.re * sin) / b.modulus, inherited, 6);
  }

  scale(a: DoubleBall, factor: Rational): DoubleBall {
    return this.mul(a, this.fromRational(factor));
  }

  dot(a: readonly DoubleBall[], b: readonly DoubleBall[]): DoubleBall {
    return a.reduce((sum, each, i) => this.add(sum, this.mul(each, b[i] ?? this.zero)), this.zero);
  }

  isZero(a: DoubleBall): boolean {
    return a.modulus <= a.radius;
  }

  pivotCost(a: DoubleBall): number {
    return -this.size(a);
  }

  re(a: DoubleBall): number {
    return a.re;
  }

  im(a: DoubleBall): number {
    return a.im;
  }

  toRational(a: DoubleBall): Rational {
    return rationalOfDouble(a.re);
  }

  size(a: DoubleBall): number {
    return Math.log2(a.modulus);
  }

  blur(a: DoubleBall): number {
    return Math.log2(a.radius);
  }

  centre(a: DoubleBall): DoubleBall {
    return { re: a.re, im: a.im, modulus: a.modulus, radius: 0 };
  }

  widen(a: DoubleBall, blur: number): DoubleBall {
    return blur === -Infinity ? a : ball(a.re, a.im, a.radius + Math.max(2 ** blur, TINY), 0);
  }

  real(a: DoubleBall): DoubleBall {
    return ball(a.re, 0, a.radius, 0);
  }

  imaginary(a: DoubleBall): DoubleBall {
    return ball(a.im, 0, a.radius, 0);
  }

  shift(a: DoubleBall, exponent: number): DoubleBall {
    const factor = 2 ** exponent;
    const lost = a.modulus * factor < TINY && !isExactZero(a) ? TINY : 0;
    return ball(a.re * factor, a.im * factor, a.radius * factor + lost, 0);
  }

  sign(a: DoubleBall): -1 | 0 | 1 {
    return a.re > a.radius ? 1 : a.re < -a.radius ? -1 : 0;
  }

  exp(a: DoubleBall): DoubleBall {
    if (isExactZero(a)) return this.one;
    const modulus = Math.exp(a.re);
    if (modulus < TINY) return ball(0, 0, Math.exp(a.re + a.radius) + TINY, 0);
    const inherited = modulus * Math.expm1(a.radius);
    if (a.im === 0) return ball(modulus, 0, inherited, 2);
    return ball(modulus * Math.cos(a.im), modulus * Math.sin(a.im), inherited, 5);
  }

  log(a: DoubleBall): DoubleBall {
    if (this.isZero(a)) throw new DivisionByZero();
    const inherited = a.radius / (a.modulus - a.radius) + (a.im === 0 ? 0 : 2 * EPSILON);
    // Adding 0 turns −0 into 0, so that the negative axis belongs to the upper side of the cut.
    return ball(Math.log(a.modulus), Math.atan2(a.im + 0, a.re), inherited, 2);
  }

  key(a: DoubleBall): string {
    return `${a.re},${a.im}`;
  }
}

export const doubles: Arithmetic<DoubleBall> = new Doubles();
