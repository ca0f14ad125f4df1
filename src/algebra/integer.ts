const SAFE = BigInt(Number.MAX_SAFE_INTEGER);
/** Quotients of integers of this many bits are rounded down correctly in floating point. */
const LEADING_BITS = 52;

export function abs(n: bigint): bigint {
  return n < 0n ? -n : n;
}

/** The number of bits of |n|, or up to three more. */
export function bitLength(n: bigint): number {
  const size = Math.abs(Number(n));
  return size < Infinity ? Math.ceil(Math.log2(size + 1)) : abs(n).toString(16).length * 4;
}

/** The non-negative greatest common divisor. */
export function gcd(first: bigint, second: bigint): bigint {
  if (first === 1n || second === 1n) return 1n;
  let a = abs(second);
  if (a === 0n) return abs(first);
  let b = abs(first) % a;
  if (b > SAFE) [a, b] = lehmer(a, b);
  if (b === 0n) return a;
  let x = Number(b);
  let y = Number(a % b);
  while (y !== 0) {
    const remainder = x % y;
    x = y;
    y = remainder;
  }
  return BigInt(x);
}

/**
 * Euclid's algorithm on a > b until b fits a double, by Lehmer's method (Knuth, Algorithm 4.5.2L): the
 * leading bits decide some fifteen steps at a time, which are applied as one matrix.
 */
function lehmer(a: bigint, b: bigint): [bigint, bigint] {
  let shift = bitLength(a) - LEADING_BITS;
  while (b > SAFE) {
    const spare = LEADING_BITS - Math.ceil(Math.log2(Number(a >> BigInt(shift)) + 1));
    shift -= spare;
    if (spare === LEADING_BITS) continue;
    let x = Number(a >> BigInt(shift));
    let y = Number(b >> BigInt(shift));
    let p = 1;
    let q = 0;
    let r = 0;
    let s = 1;
    while (y + r > 0 && y + s > 0) {
      const quotient = Math.floor((x + p) / (y + r));
      if (quotient !== Math.floor((x + q) / (y + s))) break;
      const nextR = p - quotient * r;
      const nextS = q - quotient * s;
      const nextY = x - quotient * y;
      p = r;
      q = s;
      x = y;
      r = nextR;
      s = nextS;
      y = nextY;
    }
    const next = q === 0 ? a % b : BigInt(r) * a + BigInt(s) * b;
    a = q === 0 ? b : BigInt(p) * a + BigInt(q) * b;
    b = next;
  }
  return [a, b];
}

/** The least common multiple of two positive integers. */
export function lcm(a: bigint, b: bigint): bigint {
  return a === b || b === 1n ? a : a * (b / gcd(a, b));
}

/** The residue of n in 0..modulus − 1. */
export function mod(n: bigint, modulus: bigint): bigint {
  const remainder = n % modulus;
  return remainder < 0n ? remainder + modulus : remainder;
}

/** The residue of n that is nearest to zero. */
export function symmetricMod(n: bigint, modulus: bigint): bigint {
  const residue = mod(n, modulus);
  return 2n * residue > modulus ? residue - modulus : residue;
}

/** baseᵉ modulo `modulus`, for e ≥ 0. */
export function powerMod(base: bigint, exponent: number, modulus: bigint): bigint {
  if (exponent < 2) return exponent === 0 ? 1n : mod(base, modulus);
  const half = powerMod(base, Math.floor(exponent / 2), modulus);
  return mod(exponent % 2 === 0 ? half * half : half * half * base, modulus);
}

/** The inverse of n, which must be coprime to the modulus. */
export function inverseMod(n: bigint, modulus: bigint): bigint {
  let [a, b, x, y] = [modulus, mod(n, modulus), 0n, 1n];
  while (b > 1n) {
    const quotient = a / b;
    [a, b, x, y] = [b, a - quotient * b, y, x - quotient * y];
  }
  return mod(y, modulus);
}
