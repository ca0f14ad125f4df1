import { Imprecise, logSum, reach } from '../arithmetic/arithmetic.js';
import { Divergent } from './quadrature.js';
import type { Setting } from './setting.js';

const MAX_TERMS = 2 ** 15;

/** Σ term(k) for k from `from` upwards, in blocks of doubling length until a block is negligible. */
export function sumToInfinity<T>({ A, goal, spend }: Setting<T>, term: (k: number) => T, from: number): T {
  let [sum, mass, before] = [A.zero, -Infinity, Infinity];
  for (let done = 0, length = 16; ; done += length, length = done) {
    let block = -Infinity;
    for (let k = done; k < done + length; k++) {
      spend(2);
      const value = term(from + k);
      sum = A.add(sum, value);
      block = logSum(block, reach(A, value));
    }
    mass = logSum(mass, block);
    if (block < mass - goal && block < before - 1) return A.widen(sum, block);
    if (done + length >= MAX_TERMS) {
      if (mass === -Infinity) return sum;
      if (Math.abs(block - before) < 0.01 || block > before + 100)
        throw new Divergent('the sum is not finite');
      if (block > before - 0.5) throw new Imprecise(`the sum has not converged after ${MAX_TERMS} terms`);
      return A.widen(sum, block + 3);
    }
    before = block;
  }
}
