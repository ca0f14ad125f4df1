import type { Budget } from './budget.js';
import { abs, gcd, symmetricMod } from './integer.js';
import { type Dense, leadingOf, ModularRing } from './modular.js';

/** Small ones are the cheapest. The large ones are for a discriminant that all the small ones divide. */
const PRIMES = [3n, 5n, 7n, 11n, 13n, 17n, 19n, 23n, 29n, 31n, 101n, 103n, 1009n, 10007n, 1000003n];
const PRIMES_COMPARED = 5;
const MAX_DEGREE = 64;
const MAX_SUBSETS = 5000;

/**
 * The irreducible factors over the integers of a square-free polynomial, up to constants, by Zassenhaus's
 * method. Undefined if it has a repeated factor, or if the search would be long.
 */
export function factorUnivariate(f: Dense, budget: Budget): Dense[] | undefined {
  if (f.length - 1 > MAX_DEGREE) return undefined;
  if (f.length <= 4 && PRIMES.slice(0, 6).some((prime) => hasNoRoot(f, prime))) return [f];
  const derivative = f.slice(1).map((coefficient, k) => coefficient * BigInt(k + 1));
  let best: { ring: ModularRing; parts: EqualDegree[]; count: number } | undefined;
  // Bit d is set while a factor of degree d is possible modulo every prime so far.
  let possible = -1n;
  let compared = 0;
  for (const prime of PRIMES) {
    const ring = new ModularRing(prime, budget);
    const image = ring.reduce(f);
    if (image.length < f.length || ring.gcd(image, ring.reduce(derivative)).length > 1) continue;
    const parts = byDegree(ring, ring.monic(image));
    const degrees = parts.flatMap(({ product, degree }) =>
      Array<number>((product.length - 1) / degree).fill(degree),
    );
    possible &= degrees.reduce((sums, degree) => sums | (sums << BigInt(degree)), 1n);
    if (possible === 1n + (1n << BigInt(f.length - 1))) return [f];
    if (best === undefined || degrees.length < best.count) best = { ring, parts, count: degrees.length };
    if (++compared === Math.min(PRIMES_COMPARED, f.length - 1)) break;
  }
  if (best === undefined) return undefined;
  const { ring, parts } = best;
  // Mignotte: no coefficient of a factor, scaled to the leading coefficient of f, is above 2ⁿ‖f‖.
  const bound = f.reduce((norm, coefficient) => norm + abs(coefficient), 0n) << BigInt(f.length);
  let modulus = ring.modulus;
  while (modulus <= bound) modulus *= modulus;
  const lifted = parts
    .flatMap(({ product, degree }) => splitEqualDegree(ring, product, degree, 1n))
    .map((g) => lift(f, g, ring, modulus, budget));
  return recombine(f, lifted, new ModularRing(modulus, budget));
}

/** Up to degree 3, that proves a polynomial irreducible. */
function hasNoRoot(f: Dense, prime: bigint): boolean {
  const residues = f.map((coefficient) => Number(coefficient % prime));
  const modulus = Number(prime);
  for (let x = 0; x < modulus; x++)
    if (residues.reduceRight((value, residue) => value * x + residue, 0) % modulus === 0) return false;
  return residues.at(-1) !== 0;
}

/** A product of irreducible polynomials of one degree. */
interface EqualDegree {
  readonly product: Dense;
  readonly degree: number;
}

/** The irreducible factors of degree d are those shared with x^(pᵈ) − x. */
function byDegree(ring: ModularRing, f: Dense): EqualDegree[] {
  const parts: EqualDegree[] = [];
  const x = [0n, 1n];
  let frobenius: Dense = x;
  for (let degree = 1; 2 * degree < f.length; degree++) {
    frobenius = ring.powerMod(frobenius, ring.modulus, f);
    const product = ring.gcd(f, ring.sub(frobenius, x));
    if (product.length === 1) continue;
    parts.push({ product, degree });
    f = ring.divide(f, product).quotient;
  }
  return f.length > 1 ? [...parts, { product: f, degree: f.length - 1 }] : parts;
}

/** Cantor and Zassenhaus: a trial polynomial is a square modulo about half of the factors. */
function splitEqualDegree(ring: ModularRing, f: Dense, degree: number, seed: bigint): Dense[] {
  if (f.length - 1 === degree) return [f];
  for (;;) {
    const trial = ring.reduce(f.slice(1).map(() => (seed = (seed * 48271n) % 2147483647n)));
    const character = ring.powerMod(trial, (ring.modulus ** BigInt(degree) - 1n) / 2n, f);
    const part = ring.gcd(f, ring.sub(character, [1n]));
    if (part.length > 1 && part.length < f.length)
      return [part, ring.divide(f, part).quotient].flatMap((g) => splitEqualDegree(ring, g, degree, seed));
  }
}

/** Hensel: if f = gh + r, then g + (r/h mod g) divides f modulo the square of the modulus. */
function lift(f: Dense, g: Dense, ring: ModularRing, target: bigint, budget: Budget): Dense {
  let inverse = ring.inverse(ring.divide(f, g).quotient, g);
  while (ring.modulus < target) {
    ring = new ModularRing(ring.modulus ** 2n, budget);
    const { quotient, remainder } = ring.divide(f, g);
    inverse = ring.mulMod(inverse, ring.sub([2n], ring.mulMod(inverse, quotient, g)), g);
    g = ring.add(g, ring.mulMod(remainder, inverse, g));
  }
  return g;
}

/** Each true factor is a product of modular ones: the smallest sets are tried first. */
function recombine(f: Dense, modular: readonly Dense[], ring: ModularRing): Dense[] | undefined {
  let tried = 0;
  for (let size = 1; 2 * size <= modular.length; size++)
    for (const chosen of subsets(modular, size)) {
      if (++tried > MAX_SUBSETS) return undefined;
      const product = chosen.reduce((a, b) => ring.mul(a, b), [leadingOf(f)]);
      const candidate = primitivePart(product.map((coefficient) => symmetricMod(coefficient, ring.modulus)));
      const quotient = divideOverIntegers(f, candidate);
      if (quotient === undefined) continue;
      const others = recombine(
        quotient,
        modular.filter((g) => !chosen.includes(g)),
        ring,
      );
      return others && [candidate, ...others];
    }
  return [f];
}

function* subsets<T>(items: readonly T[], size: number): Generator<T[]> {
  if (size === 0) yield [];
  else
    for (const [i, item] of items.entries())
      for (const rest of subsets(items.slice(i + 1), size - 1)) yield [item, ...rest];
}

function primitivePart(a: Dense): Dense {
  const content = a.reduce((common, coefficient) => gcd(coefficient, common), 0n);
  return a.map((coefficient) => coefficient / content);
}

function divideOverIntegers(a: Dense, b: Dense): Dense | undefined {
  const remainder = [...a];
  const quotient: bigint[] = [];
  for (let shift = a.length - b.length; shift >= 0; shift--) {
    const digit = leadingOf(remainder) / leadingOf(b);
    b.forEach((c, k) => (remainder[shift + k] = (remainder[shift + k] ?? 0n) - digit * c));
    if (remainder.pop() !== 0n) return undefined;
    quotient.push(digit);
  }
  return remainder.every((coefficient) => coefficient === 0n) ? quotient.reverse() : undefined;
}
