import { factor } from '../../algebra/factor.js';
import type { Quotient } from '../../algebra/fraction.js';
import { Polynomial, type Powers } from '../../algebra/polynomial.js';
import type { Rational } from '../../algebra/rational.js';
import { rationalField } from '../../algebra/rational-field.js';
import type { Atoms } from './atoms.js';
import { abbreviate, abbreviateInOnePass, Basis, type Relation } from './search.js';
import {
  atomsOf,
  contentOf,
  divided,
  exponentOf,
  multiplicity,
  ofAtom,
  PowersMap,
  product,
  type Sum,
  type Summand,
  UNIT,
} from './summands.js';

/** An abbreviation whose value is one quotient, times `powers` of higher moments. */
export interface Named {
  readonly atom: number;
  readonly powers: Powers;
  readonly coefficient: Quotient;
}

/** `ratio` is the abbreviation over its value, which is 1; `pattern` is the numerator of that value. */
interface MonomialRule {
  readonly atom: number;
  readonly ratio: Summand;
  readonly pattern: Powers;
}

const MOST_TERMS_SEARCHED = 80;
const MOST_TERMS_FACTORED = 60;
const MOST_TERMS_REFOLDED = 600;
const MOST_TERMS_WEIGHED_IN_FACTORS = 24;

const signOf = ({ coefficient }: Summand): number => coefficient.sign;

/** Writes polynomials and monomials in the author's abbreviations. Each polynomial is worked on once. */
export class Folding {
  private readonly basis: Basis<Rational>;
  /** The abbreviations that can be brought in term by term, and the atoms of the others. */
  private readonly products: Basis<Rational>;
  private readonly summed: ReadonlySet<number>;
  private readonly monomialRules: readonly MonomialRule[];
  private readonly divisorsOfLoads: ReadonlySet<number>;
  /** The abbreviations that are sums. */
  private readonly totals: ReadonlySet<number>;
  private readonly ruled: ReadonlySet<number>;
  private readonly changes = new PowersMap<Summand | undefined>();
  private readonly byIdentity = new WeakMap<Polynomial, Summand>();
  private readonly byValue = new Map<string, Summand>();

  constructor(
    private readonly atoms: Atoms,
    named: readonly Named[],
  ) {
    const relations = named.filter(({ powers }) => powers.length === 0).flatMap(relationOf);
    this.basis = new Basis(
      rationalField,
      () => relations,
      (relation) => this.withoutDivisors(relation),
    );
    this.products = new Basis(rationalField, () => relations.filter(isTermwise));
    this.summed = new Set(
      relations.flatMap((relation) => (isTermwise(relation) ? [] : atomsOf(relation.zero))),
    );
    this.totals = new Set(
      named.filter(({ coefficient }) => coefficient.numerator.size > 1).map(({ atom }) => atom),
    );
    this.divisorsOfLoads = new Set(
      named
        .filter(({ atom }) => atoms.get(atom).isLoad)
        .flatMap(({ coefficient }) => coefficient.denominator.filter(({ factor }) => factor.size > 1))
        .flatMap(({ factor }) => atoms.factored(factor.terms()).powers.map(([id]) => id))
        .filter((id) => !atoms.get(id).isLoad),
    );
    this.monomialRules = named.flatMap(({ atom, powers, coefficient }) => {
      if (coefficient.numerator.size > MOST_TERMS_FACTORED) return [];
      const folded = this.quotient(coefficient, false);
      const value = product(folded, { ...UNIT, powers });
      const pattern = value.powers.filter(([, exponent]) => exponent > 0);
      if (exponentOf(value.powers, atom) !== 0 || pattern.length === 0) return [];
      return [{ atom, ratio: product(ofAtom(atom), value, -1), pattern }];
    });
    this.ruled = new Set(atomsOf(this.monomialRules.map(({ ratio }) => ratio)));
  }

  /** `quotient` as a product of symbols, abbreviations and brackets. */
  quotient({ numerator, denominator }: Quotient, thorough: boolean): Summand {
    return this.over(this.polynomial(numerator, thorough), denominator);
  }

  over(summand: Summand, denominator: Quotient['denominator']): Summand {
    for (const { factor, power } of denominator) summand = product(summand, this.divisor(factor), -power);
    return summand;
  }

  /** `sum` abbreviated, with each term in its place and with its coefficient. Undefined if a name for a sum might fit. */
  termByTerm(sum: Sum): Sum | undefined {
    if (atomsOf(sum).some((id) => this.summed.has(id))) return undefined;
    return abbreviateInOnePass(sum, this.products, (form) => this.cost(form));
  }

  /** Whether `monomial` could change any of these powers. */
  mentions(powers: Powers): boolean {
    return powers.some((entry) => this.ruled.has(entry[0]));
  }

  /** `summand` with ρ for λE[S] and the like, as often as makes it shortest. */
  monomial(summand: Summand): Summand {
    for (let weight: number | undefined; ;) {
      let best = summand;
      for (const rule of this.monomialRules) {
        for (const n of stepsOf(summand.powers, rule)) {
          const candidate = product(summand, rule.ratio, n);
          const cost = this.atoms.weight(candidate);
          if (cost < (weight ??= this.atoms.weight(summand)) && isSafe(summand, candidate, rule))
            [best, weight] = [candidate, cost];
        }
      }
      if (best === summand) return summand;
      summand = best;
    }
  }

  /**
   * The same, for a term of a long result. Only the atoms that some rule mentions are weighed, so the few
   * patterns that such terms have are each worked on once.
   */
  monomialQuickly({ coefficient, powers }: Summand): Summand {
    const pattern = powers.filter((entry) => this.ruled.has(entry[0]));
    const known = this.changes.entry(pattern, undefined);
    if (!known.value) {
      const before = { coefficient: UNIT.coefficient, powers: pattern };
      known.value = product(this.monomial(before), before, -1);
    }
    return product({ coefficient, powers }, known.value);
  }

  /** A polynomial in atoms as a product of brackets, where that is about as short as one bracket. */
  factored(sum: Sum): Summand {
    const whole = this.atoms.factored(sum);
    if (sum.length < 3 || sum.length > MOST_TERMS_FACTORED) return whole;
    const content = contentOf(sum);
    const ids = atomsOf(sum).sort((a, b) => a - b);
    const renamed = (terms: Sum, rename: (id: number) => number): Summand[] =>
      terms.map(({ coefficient, powers }) => ({
        coefficient,
        powers: powers.map(([id, exponent]) => [rename(id), exponent] as const),
      }));
    const primitive = divided(sum, content);
    if (isPlainlyPrime(primitive)) return whole;
    const { unit, factors } = factor(Polynomial.fromTerms(renamed(primitive, (id) => ids.indexOf(id))));
    const split = factors.reduce(
      (result, part) =>
        product(result, this.atoms.factored(renamed(part.factor.terms(), (i) => ids[i] ?? i)), part.power),
      product(content, { coefficient: unit, powers: [] }),
    );
    return this.atoms.weight(split) <= this.atoms.weight(whole) + 3 ? split : whole;
  }

  private divisor(polynomial: Polynomial): Summand {
    let folded = this.byIdentity.get(polynomial);
    if (!folded) this.byIdentity.set(polynomial, (folded = this.polynomial(polynomial, true)));
    return folded;
  }

  private polynomial(polynomial: Polynomial, thorough: boolean): Summand {
    const { powers, core } = polynomial.withoutContent();
    const content = { coefficient: polynomial.content, powers };
    if (core.size <= 1) return content;
    const key = `${thorough} ${core.key()}`;
    let folded = this.byValue.get(key);
    if (!folded) this.byValue.set(key, (folded = this.fold(core, thorough)));
    return product(content, folded);
  }

  private fold(polynomial: Polynomial, thorough: boolean): Summand {
    const terms = polynomial.terms();
    const isPositive = new Set(terms.map(signOf)).size === 1;
    const cost = (form: Sum): number => {
      // In a long sum, ρ − ρ₁ for ρ₂ saves a few tokens and loses the symmetry.
      const hasTotal = terms.length > 4 && form.length > 4 && atomsOf(form).some((id) => this.totals.has(id));
      const lostSign = isPositive && new Set(form.map(signOf)).size > 1;
      return this.costOfFactors(form) * (hasTotal ? 1.6 : 1) + (lostSign ? 4 * form.length : 0);
    };
    const short =
      thorough && terms.length <= MOST_TERMS_SEARCHED
        ? abbreviate(terms, this.basis, cost, {
            beam: terms.length > 12 ? 1 : 3,
            work: terms.length > 12 ? 1000 : 3000,
          })
        : abbreviateInOnePass(terms, this.basis, cost);
    if (!thorough) return this.atoms.factored(short);
    const folded = this.factored(short);
    const brackets = folded.powers.filter(
      ([id]) => this.atoms.isBracket(id) && !this.divisorsOfLoads.has(id),
    );
    if (this.totals.size === 0 || brackets.length < 2 || terms.length > MOST_TERMS_REFOLDED) return folded;
    // A name may fit one factor, and not the product.
    const { unit, factors } = factor(polynomial);
    if (factors.length < 2) return folded;
    return factors.reduce((result, part) => product(result, this.polynomial(part.factor, true), part.power), {
      ...UNIT,
      coefficient: unit,
    });
  }

  /** Once ρ₁ = λ₁/(1 − α) is in, the relation of ρ = ρ₁ + ρ₂ has the factor 1 − α, which hides its pivots. */
  private withoutDivisors(relation: Relation<Rational>): Relation<Rational> {
    if (this.divisorsOfLoads.size === 0) return relation;
    for (const [id] of this.factored(relation.zero).powers) {
      const atom = this.atoms.get(id);
      if (atom.kind === 'bracket' && atomsOf(atom.sum).includes(relation.atom))
        return { ...relation, zero: atom.sum };
    }
    return relation;
  }

  /** With ρ = λ/(1 − α), the factor 1 − α of (1 − α)(1 − ρ) counts as little as μ does in μ(1 − ρ). */
  private costOfFactors(sum: Sum): number {
    if (this.divisorsOfLoads.size === 0 || sum.length > MOST_TERMS_WEIGHED_IN_FACTORS) return this.cost(sum);
    const { powers } = this.factored(sum);
    if (!powers.some(([id]) => this.divisorsOfLoads.has(id))) return this.cost(sum);
    return powers.reduce((total, [id]) => {
      const atom = this.atoms.get(id);
      return (
        total +
        (atom.kind === 'leaf' || this.divisorsOfLoads.has(id) ? 0.1 * atom.weight : this.cost(atom.sum))
      );
    }, 0);
  }

  /**
   * What can be taken out of the bracket hardly counts, so that μ − λ becomes μ(1 − ρ). Multiples and mixed
   * signs count extra, so that 2 − ρ₁⁺ − ρ₂⁺ wins over 2 + ρ₂ − 2ρ₂⁺.
   */
  private cost(sum: Sum): number {
    const content = contentOf(sum);
    const rest = divided(sum, content);
    const variable = rest.filter(({ powers }) => powers.length > 0);
    const multiples = variable.filter(({ coefficient }) => !coefficient.abs().isOne()).length;
    const signs = new Set(variable.map(signOf)).size;
    return this.atoms.sumWeight(rest) + 0.1 * this.atoms.weight(content) + 2 * multiples + 6 * signs;
  }
}

/** N − aD, for the abbreviation a = N/D. */
function relationOf({ atom, coefficient: { numerator, denominator } }: Named): Relation<Rational>[] {
  const size = denominator.reduce((total, part) => total * part.factor.size ** part.power, numerator.size);
  if (size > 200) return [];
  const below = denominator.reduce(
    (total, part) => total.mul(part.factor.pow(part.power)),
    Polynomial.constant(UNIT.coefficient.neg()),
  );
  return [
    { atom, zero: [...numerator.terms(), ...below.terms().map((term) => product(term, ofAtom(atom)))] },
  ];
}

/** A name for a product, as ρ is for λb, turns each term into one term with the same coefficient. */
function isTermwise({ zero: [first, second, third] }: Relation<Rational>): boolean {
  return !third && first !== undefined && second?.coefficient.equals(first.coefficient.neg()) === true;
}

/** The powers of a rule's ratio that make some atom vanish. */
function stepsOf(powers: Powers, { atom, ratio, pattern }: MonomialRule): number[] {
  const above = multiplicity(powers, pattern);
  const present = exponentOf(powers, atom);
  const inverse = pattern.every((entry) => exponentOf(powers, entry[0]) <= -entry[1]);
  if (above === 0 && present === 0 && !inverse) return [];
  const steps = ratio.powers.map(([id, exponent]) => -Math.trunc(exponentOf(powers, id) / exponent));
  return [...new Set(steps)].filter((n) => n !== 0);
}

/** Nothing comes into a denominator that could be zero where the old one is not. */
function isSafe(before: Summand, after: Summand, { atom, pattern }: MonomialRule): boolean {
  const divides = (id: number): boolean => exponentOf(before.powers, id) < 0;
  return after.powers.every(
    ([id, exponent]) =>
      exponent > 0 || divides(id) || (id === atom && pattern.every(([part]) => divides(part))),
  );
}

/** A polynomial without content cannot split if some atom stands in one term only, to the first power. */
function isPlainlyPrime(sum: Sum): boolean {
  const degrees = new Map<number, number>();
  for (const { powers } of sum) for (const [id, n] of powers) degrees.set(id, (degrees.get(id) ?? 0) + n);
  return [...degrees.values()].includes(1);
}
