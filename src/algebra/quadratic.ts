import type { Budget } from './budget.js';
import { cofactor, contentIn } from './gcd.js';
import { bitLength } from './integer.js';
import { divides, fromPowers, over, prepend, toPowers } from './monomial.js';
import * as Z from './terms.js';

/**
 * The irreducible factors of ax² + bx + c, where a, b and c have no common factor. It splits only if b² − 4ac
 * is a square. Unlike the general method, this works for any number of other symbols.
 */
export function factorQuadratic(p: Z.Terms, symbol: number, budget: Budget): Z.Terms[] {
  const coefficients = Z.coefficientsIn(p, symbol);
  const [c = [], b = [], a = []] = [0, 1, 2].map((exponent) => coefficients.get(exponent));
  const root = squareRoot(Z.add(Z.multiply(b, b, budget), Z.scale(Z.multiply(a, c, budget), -4n)), budget);
  if (root === undefined) return [p];
  const multiple = Z.add(Z.scale(a, 2n, prepend(symbol, 1)), Z.add(b, root));
  const first = Z.core(cofactor(multiple, contentIn(multiple, symbol, budget), budget));
  return [first, cofactor(p, first, budget)];
}

/** Term by term from the highest: if r is the root so far, the next is the leading term of (p − r²)/2r. */
function squareRoot(p: Z.Terms, budget: Budget): Z.Terms | undefined {
  const top = p.at(-1);
  if (top === undefined) return p;
  const halves = toPowers(top.monomial).map(([symbol, exponent]) => [symbol, exponent / 2] as const);
  if (top.coefficient < 0n || halves.some(([, exponent]) => !Number.isInteger(exponent))) return undefined;
  const leading = { monomial: fromPowers(halves), coefficient: integerRoot(top.coefficient) };
  if (leading.coefficient ** 2n !== top.coefficient) return undefined;
  let root: Z.Terms = [leading];
  let rest = p.slice(0, -1) as Z.Terms;
  for (let next = rest.at(-1); next !== undefined; next = rest.at(-1)) {
    const twice = 2n * leading.coefficient;
    if (!divides(leading.monomial, next.monomial) || next.coefficient % twice !== 0n) return undefined;
    const term = { monomial: over(next.monomial, leading.monomial), coefficient: next.coefficient / twice };
    rest = Z.add(rest, Z.scale([term, ...Z.scale(root, 2n)], -term.coefficient, term.monomial));
    root = [term, ...root];
    budget.spend(rest.length);
  }
  return root;
}

/** ⌊√n⌋ for n > 0, by Newton's method from above. */
function integerRoot(n: bigint): bigint {
  let root = 1n << BigInt((bitLength(n) >> 1) + 1);
  for (let next = (root + n / root) / 2n; next < root; next = (root + n / root) / 2n) root = next;
  return root;
}
