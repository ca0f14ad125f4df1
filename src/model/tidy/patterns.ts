import { isProduct, type Monomial, over, UNIT } from '../../algebra/monomial.js';
import type * as Z from '../../algebra/terms.js';

/** The monomials of a polynomial with their signs: all that 1 + ρ, 3 + 2ρ and 5 + 7ρ have in common. */
export interface Pattern {
  readonly monomials: readonly Monomial[];
  readonly arePositive: readonly boolean[];
}

/** Something worked out once for each pattern. */
export class ByPattern<V> {
  private readonly known = new Map<number, (Pattern & { readonly value: V })[]>();

  constructor(private readonly make: (pattern: Pattern) => V) {}

  /** For the pattern of `terms` over `common`. */
  get(terms: Z.Terms, common = UNIT): V {
    let hash = 0;
    for (let i = 0; i < terms.length; i++) {
      const { monomial, coefficient } = terms[i] as Z.Term;
      hash = Math.imul(hash + monomial.weight - common.weight + (coefficient > 0n ? 1 : 0), 0x9e3779b1) >> 2;
    }
    for (const pattern of this.known.get(hash) ?? []) if (fits(pattern, terms, common)) return pattern.value;
    return this.add(hash, terms, common);
  }

  private add(hash: number, terms: Z.Terms, common: Monomial): V {
    const monomials = terms.map(({ monomial }) => (common === UNIT ? monomial : over(monomial, common)));
    const arePositive = terms.map(({ coefficient }) => coefficient > 0n);
    const value = this.make({ monomials, arePositive });
    this.known.set(hash, [...(this.known.get(hash) ?? []), { monomials, arePositive, value }]);
    return value;
  }
}

function fits({ monomials, arePositive }: Pattern, terms: Z.Terms, common: Monomial): boolean {
  if (monomials.length !== terms.length) return false;
  for (let i = 0; i < terms.length; i++) {
    const { monomial, coefficient } = terms[i] as Z.Term;
    if (coefficient > 0n !== arePositive[i] || !isProduct(monomial, common, monomials[i] as Monomial))
      return false;
  }
  return true;
}
