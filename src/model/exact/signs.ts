import type { Budget } from '../../algebra/budget.js';
import { factor } from '../../algebra/factor.js';
import type { Fraction } from '../../algebra/fraction.js';
import { Polynomial, type PolynomialTerm, type Powers } from '../../algebra/polynomial.js';
import type { Atom, Atoms } from './atoms.js';

/** A value is `sign` times something positive or, unless `strict`, zero. */
export interface Sign {
  readonly sign: -1 | 0 | 1;
  readonly strict: boolean;
}

interface Fact {
  readonly polynomial: Polynomial;
  readonly strict: boolean;
}

const MAX_STEPS = 200;
const MAX_TERMS = 400;

function dividePowers(powers: Powers, by: Powers): Powers | undefined {
  const left = new Map(powers);
  for (const [id, exponent] of by) left.set(id, (left.get(id) ?? 0) - exponent);
  return [...left.values()].some((exponent) => exponent < 0)
    ? undefined
    : [...left].filter(([, exponent]) => exponent > 0);
}

/**
 * Proves signs. A polynomial is not negative if it is a sum of monomials in positive atoms and of such
 * monomials times what is assumed. That is sound, and enough for loads, rates and variances.
 */
export class Signs {
  private readonly facts: Fact[] = [];
  private readonly complex = new Set<number>();
  private readonly loosened = new Map<number, Atom['sign']>();

  constructor(
    private readonly atoms: Atoms,
    private readonly budget: Budget,
  ) {}

  /** Records that `value` is positive or, unless `strict`, zero. */
  assume(value: Fraction, strict: boolean): void {
    const { numerator, denominator } = this.atoms.field.quotient(value);
    const signs = denominator.map((part) =>
      part.power % 2 === 0 ? 1 : this.ofPolynomial(part.factor)?.sign,
    );
    if (signs.includes(undefined)) return;
    const polynomial = signs.filter((sign) => sign === -1).length % 2 === 0 ? numerator : numerator.neg();
    this.facts.push({ polynomial, strict });
  }

  /** Replaces what is presumed of an atom's sign. */
  loosen(id: number, sign: Atom['sign']): void {
    this.loosened.set(id, sign);
  }

  /** No sign is found for anything that holds this atom, since not even its square need be real. */
  allowComplex(id: number): void {
    this.complex.add(id);
  }

  signOfAtom(id: number): 'positive' | 'nonnegative' | undefined {
    return this.loosened.has(id) ? this.loosened.get(id) : this.atoms.at(id).sign;
  }

  of(value: Fraction): Sign | undefined {
    const rational = this.atoms.field.asRational(value);
    if (rational) return { sign: rational.sign, strict: true };
    if (this.atoms.field.termCount(value) > MAX_TERMS) return undefined;
    if (this.complex.size > 0 && this.atoms.within(value).some((id) => this.complex.has(id)))
      return undefined;
    const { numerator, denominator } = this.atoms.field.quotient(value);
    const top = this.ofPolynomial(numerator) ?? this.byFactors(numerator);
    const bottom = this.ofProduct(denominator);
    return top && bottom && { sign: top.sign === bottom.sign ? 1 : -1, strict: top.strict };
  }

  ofPolynomial(polynomial: Polynomial): Sign | undefined {
    const facts = [
      ...this.facts.flatMap((fact) => this.instancesOf(fact, polynomial)),
      ...this.variances(polynomial),
    ];
    // Short proofs first: one fact that can be used again and again would take all the steps.
    for (const depth of [1, 3, MAX_STEPS]) {
      for (const sign of [1, -1] as const) {
        const strict = this.prove(
          sign > 0 ? polynomial : polynomial.neg(),
          facts,
          { steps: MAX_STEPS },
          depth,
        );
        if (strict !== undefined) return { sign, strict };
      }
    }
    return undefined;
  }

  /** What is assumed for every value of an index holds at those of the indices in `polynomial` that are in range. */
  private instancesOf(fact: Fact, polynomial: Polynomial): Fact[] {
    const { atoms } = this;
    const letters = fact.polynomial.symbols().flatMap((id) => [...atoms.lettersOf(id).values()]);
    const letter = letters.find(({ to }) => to);
    if (!letter?.from || !letter.to) return [fact];
    const { from, to } = letter;
    const indices = polynomial.symbols().flatMap((id) => {
      const atom = atoms.at(id);
      return [
        ...atom.members.flatMap((each) => each.indices),
        ...atom.indices.flatMap((end) => [end, end.plus(1)]),
      ];
    });
    return [...new Map(indices.map((index) => [index.key, index])).values()]
      .filter((index) => index.minus(from).is('>=') && index.minus(to).is('<='))
      .map((index) =>
        atoms.field.quotient(atoms.reindex(atoms.field.fromPolynomial(fact.polynomial), letter, index)),
      )
      .flatMap(({ numerator, denominator }) =>
        denominator.length === 0 ? [{ ...fact, polynomial: numerator }] : [],
      );
  }

  private byFactors(polynomial: Polynomial): Sign | undefined {
    const { unit, factors } = factor(polynomial, this.budget);
    const product = this.ofProduct(factors);
    return product && { ...product, sign: product.sign === unit.sign ? 1 : -1 };
  }

  private ofProduct(
    factors: readonly { readonly factor: Polynomial; readonly power: number }[],
  ): Sign | undefined {
    let product: Sign = { sign: 1, strict: true };
    for (const part of factors) {
      const own = this.ofPolynomial(part.factor);
      if (!own && part.power % 2 === 1) return undefined;
      const flips = own?.sign === -1 && part.power % 2 === 1;
      product = {
        sign: (product.sign === 1) !== flips ? 1 : -1,
        strict: product.strict && own?.strict === true,
      };
    }
    return product;
  }

  /** E[X²] ≥ E[X]², or for factorial moments E[X(X−1)] + E[X] ≥ E[X]². */
  private variances(polynomial: Polynomial): Fact[] {
    return polynomial.symbols().flatMap((id) => {
      const atom = this.atoms.at(id);
      if (atom.kind !== 'moment' || atom.members.length !== 1 || atom.order !== 2) return [];
      const first = polynomial.symbols().find((other) => {
        const { kind, order, members } = this.atoms.at(other);
        return (
          kind === 'moment' && order === 1 && members.length === 1 && members[0]?.key === atom.members[0]?.key
        );
      });
      if (first === undefined) return [];
      const mean = Polynomial.variable(first);
      const second = Polynomial.variable(id).add(atom.head.startsWith('pgf') ? mean : Polynomial.ZERO);
      return [{ polynomial: second.sub(mean.pow(2)), strict: false }];
    });
  }

  private signOfMonomial(powers: Powers): 'positive' | 'nonnegative' | undefined {
    const signs = powers.map(
      ([id, exponent]) => this.signOfAtom(id) ?? (exponent % 2 === 0 ? 'nonnegative' : undefined),
    );
    return signs.includes(undefined) ? undefined : signs.includes('nonnegative') ? 'nonnegative' : 'positive';
  }

  /** True if it is positive, false if it is only not negative, undefined if neither is found. */
  private prove(
    polynomial: Polynomial,
    facts: readonly Fact[],
    allowance: { steps: number },
    depth: number,
  ): boolean | undefined {
    this.budget.spend(polynomial.size);
    const terms = polynomial.terms();
    const isGood = ({ coefficient, powers }: PolynomialTerm): boolean =>
      coefficient.sign > 0 && this.signOfMonomial(powers) !== undefined;
    const bad = terms.findLast((term) => !isGood(term));
    if (!bad) return terms.some(({ powers }) => this.signOfMonomial(powers) === 'positive');
    if (depth === 0) return undefined;
    for (const fact of facts) {
      for (const term of fact.polynomial.terms()) {
        const powers =
          !isGood(term) && term.coefficient.sign === bad.coefficient.sign
            ? dividePowers(bad.powers, term.powers)
            : undefined;
        const sign = powers && this.signOfMonomial(powers);
        if (!powers || !sign || allowance.steps-- <= 0) continue;
        const multiplier = Polynomial.fromTerms([
          { coefficient: bad.coefficient.div(term.coefficient), powers },
        ]);
        const rest = this.prove(polynomial.sub(multiplier.mul(fact.polynomial)), facts, allowance, depth - 1);
        if (rest !== undefined) return rest || (fact.strict && sign === 'positive');
      }
    }
    return undefined;
  }
}
