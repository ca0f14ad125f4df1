import type { Part, Quotient } from '../../algebra/fraction.js';
import { abs } from '../../algebra/integer.js';
import { lower, toPowers } from '../../algebra/monomial.js';
import { Rational } from '../../algebra/rational.js';
import type * as Z from '../../algebra/terms.js';
import type { Atoms } from './atoms.js';
import type { Folding } from './folding.js';
import { ByPattern, type Pattern } from './patterns.js';
import { contentOf, divided, negated, ofAtom, product, type Summand, times, UNIT } from './summands.js';
import type { Vocabulary } from './vocabulary.js';

/** A summand that may hold a blank bracket, with the sizes of the coefficients that go into it. */
export interface Filled extends Summand {
  readonly filling?: { readonly blank: number; readonly sizes: readonly bigint[] } | undefined;
}

/** A tidy form for all polynomials of one pattern. A single term needs no blank. */
interface Form {
  readonly summand: Summand;
  readonly blank: number | undefined;
}

const sizeOf = ({ coefficient }: Z.Term): bigint => abs(coefficient);

/**
 * Writes the groups of a long result. Their thousands of coefficients differ in little but their numbers, so each
 * pattern is abbreviated once, with blanks for those. Patterns whose best form depends on them have no `Form`.
 */
export class LongResult {
  private readonly atoms: Atoms;
  private readonly folding: Folding;
  private readonly brackets = new ByPattern((pattern) => this.bracket(pattern));
  private readonly quotients = new WeakMap<Quotient['denominator'], ByPattern<Form | undefined>>();

  constructor(private readonly vocabulary: Vocabulary) {
    this.atoms = vocabulary.atoms;
    this.folding = vocabulary.folding;
  }

  term(group: Part): Filled {
    const { numerator, denominator } = group.coefficient;
    const form = this.formsOver(denominator).get(numerator.primitive);
    if (!form) return this.vocabulary.summand(group, false);
    const { summand, blank } = form;
    const whole = {
      coefficient: numerator.content.mul(summand.coefficient),
      powers: times(summand.powers, group.powers),
    };
    const { coefficient, powers } = this.folding.mentions(group.powers)
      ? this.folding.monomialQuickly(whole)
      : whole;
    return {
      coefficient,
      powers,
      filling: blank === undefined ? blank : { blank, sizes: numerator.primitive.map(sizeOf) },
    };
  }

  private formsOver(denominator: Quotient['denominator']): ByPattern<Form | undefined> {
    let forms = this.quotients.get(denominator);
    if (!forms) {
      const below = this.folding.over(UNIT, denominator);
      this.quotients.set(denominator, (forms = new ByPattern((pattern) => this.quotient(pattern, below))));
    }
    return forms;
  }

  private quotient({ monomials, arePositive }: Pattern, below: Summand): Form | undefined {
    const common = monomials.reduce(lower);
    const terms = monomials.map((monomial, i) => ({ monomial, coefficient: arePositive[i] ? 1n : -1n }));
    const above = this.brackets.get(terms, common);
    if (!above) return undefined;
    const summand = product(product(below, { ...UNIT, powers: toPowers(common) }), above.summand);
    return { summand: this.folding.monomialQuickly(summand), blank: above.blank };
  }

  /** The terms keep their places, so that each can be given its own coefficient. */
  private bracket({ monomials, arePositive }: Pattern): Form | undefined {
    const units = monomials.map((monomial, i) => ({
      coefficient: Rational.of(arePositive[i] ? 1 : -1),
      powers: toPowers(monomial),
    }));
    const [only] = units;
    if (only && units.length === 1) return { summand: only, blank: undefined };
    const short = this.folding.termByTerm(units);
    if (!short) return undefined;
    const content = contentOf(short);
    const inside = divided(short, content);
    const isTurned = this.atoms.oriented(inside).coefficient.sign < 0;
    const blank = this.atoms.blank(isTurned ? inside.map(negated) : inside);
    return { summand: product(isTurned ? negated(content) : content, ofAtom(blank)), blank };
  }
}
