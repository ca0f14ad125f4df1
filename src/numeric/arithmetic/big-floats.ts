import { DivisionByZero } from '../../algebra/errors.js';
import { Rational } from '../../algebra/rational.js';
import { type Arithmetic, Overflow, logSum } from './arithmetic.js';

/** The ball with centre (re + i·im)·2^exponent, of modulus 2^size, and radius 2^blur. */
export interface BigBall {
  readonly re: bigint;
  readonly im: bigint;
  readonly exponent: number;
  readonly size: number;
  readonly blur: number;
}

/** Exponents stay far enough inside the whole numbers of a double to be added exactly. */
const MAX_EXPONENT = 2 ** 40;
const GUARD_BITS = 40;

function log2Modulus(re: bigint, im: bigint): number {
  const x = Math.abs(Number(re));
  const y = im === 0n ? 0 : Math.abs(Number(im));
  if (x < Infinity && y < Infinity) {
    const large = Math.max(x, y);
    return x === 0 || y === 0
      ? Math.log2(large)
      : Math.log2(large) + Math.log2(1 + (Math.min(x, y) / large) ** 2) / 2;
  }
  const excess = 4 * Math.max(re.toString(16).length, im.toString(16).length) - 500;
  return excess + log2Modulus(re >> BigInt(excess), im >> BigInt(excess));
}

function toDouble(mantissa: bigint, exponent: number): number {
  const excess = Math.max(0, Math.ceil(log2Modulus(mantissa, 0n)) - 80);
  const half = Math.trunc((exponent + excess) / 2);
  if (mantissa === 0n) return 0;
  return Number(mantissa >> BigInt(excess)) * 2 ** half * 2 ** (exponent + excess - half);
}

/** Binary floating point of any precision, on BigInt, with a running bound on the error. */
export class BigFloats implements Arithmetic<BigBall> {
  readonly zero: BigBall = { re: 0n, im: 0n, exponent: 0, size: -Infinity, blur: -Infinity };
  readonly one: BigBall = { re: 1n, im: 0n, exponent: 0, size: 0, blur: -Infinity };
  private halfTurn: BigBall | undefined;
  private guarded: BigFloats | undefined;

  constructor(readonly bits: number) {}

  get pi(): BigBall {
    return (this.halfTurn ??= this.imaginary(this.log(this.of(-1))));
  }

  /** Cuts the mantissas to the working precision. */
  private ball(re: bigint, im: bigint, exponent: number, blur: number): BigBall {
    const length = log2Modulus(re, im);
    const size = length + exponent;
    if (size > MAX_EXPONENT || !(blur < MAX_EXPONENT)) throw new Overflow();
    if (size < -MAX_EXPONENT)
      return this.around(length === -Infinity ? blur : Math.max(blur + 1, -MAX_EXPONENT));
    const excess = Math.ceil(length) - this.bits;
    if (excess <= 0) return { re, im, exponent, size, blur };
    const cut = BigInt(excess);
    return {
      re: re >> cut,
      im: im >> cut,
      exponent: exponent + excess,
      size,
      blur: logSum(blur, exponent + excess + 0.6),
    };
  }

  private around(blur: number): BigBall {
    return { re: 0n, im: 0n, exponent: 0, size: -Infinity, blur };
  }

  private rounded(a: BigBall): BigBall {
    return this.ball(a.re, a.im, a.exponent, a.blur);
  }

  of(re: number, im = 0): BigBall {
    if (!Number.isFinite(re + im)) throw new Overflow();
    const part = (x: number): BigBall => {
      let [scaled, exponent] = [x, 0];
      for (; !Number.isInteger(scaled); exponent -= 16) scaled *= 65536;
      return this.ball(BigInt(scaled), 0n, exponent, -Infinity);
    };
    if (im === 0) return part(re);
    const upright = part(im);
    return this.add(part(re), {
      re: 0n,
      im: upright.re,
      exponent: upright.exponent,
      size: upright.size,
      blur: upright.blur,
    });
  }

  fromRational({ numerator, denominator }: Rational): BigBall {
    const top = this.ball(numerator, 0n, 0, -Infinity);
    return denominator === 1n ? top : this.div(top, this.ball(denominator, 0n, 0, -Infinity));
  }

  add(a: BigBall, b: BigBall): BigBall {
    if (b.size < a.size - this.bits - 2 || b.size === -Infinity) return this.widen(a, logSum(b.size, b.blur));
    if (a.size < b.size - this.bits - 2) return this.widen(b, logSum(a.size, a.blur));
    const blur = logSum(a.blur, b.blur);
    if (a.exponent < b.exponent) [a, b] = [b, a];
    const gap = BigInt(a.exponent - b.exponent);
    return this.ball((a.re << gap) + b.re, (a.im << gap) + b.im, b.exponent, blur);
  }

  sub(a: BigBall, b: BigBall): BigBall {
    return this.add(a, this.neg(b));
  }

  neg(a: BigBall): BigBall {
    return { re: -a.re, im: -a.im, exponent: a.exponent, size: a.size, blur: a.blur };
  }

  mul(a: BigBall, b: BigBall): BigBall {
    const blur = logSum(a.blur + b.size, b.blur + logSum(a.size, a.blur));
    const exponent = a.exponent + b.exponent;
    if (a.im === 0n && b.im === 0n) return this.ball(a.re * b.re, 0n, exponent, blur);
    return this.ball(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re, exponent, blur);
  }

  /** log₂ of the least modulus in the ball. */
  private clearance(a: BigBall): number {
    if (this.isZero(a)) throw new DivisionByZero();
    return a.blur < a.size - 40 ? a.size : a.size + Math.log2(1 - 2 ** (a.blur - a.size));
  }

  div(a: BigBall, b: BigBall): BigBall {
    const inherited = logSum(a.blur, a.size - b.size + b.blur) - this.clearance(b);
    if (a.size === -Infinity) return this.around(inherited);
    const lift = Math.ceil(this.bits - (a.size - a.exponent) + (b.size - b.exponent)) - 1;
    const [re, im, divisor] =
      b.im === 0n
        ? [a.re, a.im, b.re]
        : [a.re * b.re + a.im * b.im, a.im * b.re - a.re * b.im, b.re * b.re + b.im * b.im];
    const by = BigInt(Math.max(0, lift));
    const exponent = a.exponent - b.exponent - Number(by);
    return this.ball((re << by) / divisor, (im << by) / divisor, exponent, logSum(inherited, exponent + 0.6));
  }

  scale(a: BigBall, factor: Rational): BigBall {
    return this.mul(a, this.fromRational(factor));
  }

  dot(a: readonly BigBall[], b: readonly BigBall[]): BigBall {
    return a.reduce((sum, each, i) => this.add(sum, this.mul(each, b[i] ?? this.zero)), this.zero);
  }

  isZero(a: BigBall): boolean {
    // The logarithms are rounded, hence the margin.
    return a.size <= a.blur + 0.01;
  }

  pivotCost(a: BigBall): number {
    return -a.size;
  }

  re(a: BigBall): number {
    return toDouble(a.re, a.exponent);
  }

  im(a: BigBall): number {
    return toDouble(a.im, a.exponent);
  }

  toRational(a: BigBall): Rational {
    return Rational.of(a.re).mul(Rational.of(2).pow(a.exponent));
  }

  size(a: BigBall): number {
    return a.size;
  }

  blur(a: BigBall): number {
    return a.blur;
  }

  centre(a: BigBall): BigBall {
    return { re: a.re, im: a.im, exponent: a.exponent, size: a.size, blur: -Infinity };
  }

  widen(a: BigBall, blur: number): BigBall {
    return { re: a.re, im: a.im, exponent: a.exponent, size: a.size, blur: logSum(a.blur, blur) };
  }

  real(a: BigBall): BigBall {
    return a.im === 0n ? a : this.ball(a.re, 0n, a.exponent, a.blur);
  }

  imaginary(a: BigBall): BigBall {
    return this.ball(a.im, 0n, a.exponent, a.blur);
  }

  shift(a: BigBall, by: number): BigBall {
    return { re: a.re, im: a.im, exponent: a.exponent + by, size: a.size + by, blur: a.blur + by };
  }

  sign(a: BigBall): -1 | 0 | 1 {
    return this.isZero(this.real(a)) ? 0 : a.re > 0n ? 1 : -1;
  }

  /** e^a = (e^(a/2^k))^(2^k), with Taylor's series in fixed point for the small argument. */
  exp(a: BigBall): BigBall {
    if (a.size === -Infinity && a.blur === -Infinity) return this.one;
    const largest = (this.re(a) + 2 ** a.blur) * Math.LOG2E;
    if (Number.isNaN(largest)) {
      // Both the centre and the radius are beyond the range of a double.
      if (this.sign(a) < 0) return this.around(-MAX_EXPONENT);
      throw new Overflow();
    }
    if (largest < -MAX_EXPONENT) return this.around(-MAX_EXPONENT);
    if (a.blur > 0) return this.around(largest);
    if (a.size > this.bits + 60) throw new Overflow();
    const halvings = Math.max(0, Math.ceil(a.size + Math.sqrt(this.bits) / 2));
    const places = this.bits + halvings + 16;
    const [point, lift] = [BigInt(places), BigInt(Math.max(a.exponent - halvings + places, -2 * places))];
    const [x, y] = [a.re << lift, a.im << lift];
    let [re, im, termRe, termIm] = [1n << point, 0n, 1n << point, 0n];
    for (let n = 1n; termRe !== 0n || termIm !== 0n; n++) {
      const next = ((termRe * x - termIm * y) >> point) / n;
      termIm = y === 0n ? 0n : ((termRe * y + termIm * x) >> point) / n;
      termRe = next;
      re += termRe;
      im += termIm;
    }
    const wide = new BigFloats(places);
    let value = wide.ball(re, im, -places, 10 - places);
    for (let k = 0; k < halvings; k++) value = wide.mul(value, value);
    // e^r − 1 ≤ r(1 + r) for r ≤ 1
    return this.widen(this.rounded(value), value.size + a.blur + logSum(0, a.blur));
  }

  /** log a = y + 2·atanh((a − e^y)/(a + e^y)), where y is the logarithm in doubles. */
  log(a: BigBall): BigBall {
    const inherited = a.blur - this.clearance(a);
    const wide = (this.guarded ??= new BigFloats(this.bits + GUARD_BITS));
    const centre = this.centre(a);
    const unit = this.shift(centre, -Math.round(a.size));
    const rough = wide.of(a.size * Math.LN2, Math.atan2(this.im(unit), this.re(unit)));
    const power = wide.exp(rough);
    const ratio = wide.div(wide.sub(centre, power), wide.add(centre, power));
    const square = wide.mul(ratio, ratio);
    let [sum, term] = [rough, wide.shift(ratio, 1)];
    for (let n = 1; term.size > Math.max(sum.size, ratio.size) - wide.bits; n += 2) {
      sum = wide.add(sum, wide.div(term, wide.of(n)));
      term = wide.mul(term, square);
    }
    return this.widen(this.rounded(sum), logSum(inherited, logSum(term.size, term.blur) + 1));
  }

  key(a: BigBall): string {
    if (a.size === -Infinity) return '0';
    const both = a.re | a.im;
    const zeros = (both & -both).toString(2).length - 1;
    return `${(a.re >> BigInt(zeros)).toString(32)},${(a.im >> BigInt(zeros)).toString(32)},${a.exponent + zeros}`;
  }
}
