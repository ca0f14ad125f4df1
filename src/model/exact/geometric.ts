import { power } from '../../algebra/field.js';
import type { Fraction } from '../../algebra/fraction.js';
import { Rational } from '../../algebra/rational.js';
import { Index, type Letter } from '../index-form.js';
import { stirlingRow } from '../lower/moments.js';
import type { Atoms } from './atoms.js';
import type { Powers } from './powers.js';
import type { Signs } from './signs.js';

/** The summand kⁿ·term(k). */
export interface Weighted {
  readonly exponent: number;
  readonly term: Fraction;
  readonly letter: Letter;
}

/** Closed forms of the sums of kⁿrᵏ and kⁿrᵏ/k!, which the PGFs of counts are often typed as. */
export class GeometricSums {
  constructor(
    private readonly atoms: Atoms,
    private readonly signs: Signs,
    private readonly powers: Powers,
  ) {}

  /** The sum from `first` to infinity. Undefined unless it is of one of these kinds and known to converge. */
  from(first: Index, summand: Weighted): Fraction | undefined {
    const { field } = this.atoms;
    const ratio = this.ratioOf(summand);
    if (this.isFree(ratio, summand.letter)) {
      const margin = this.signs.of(field.sub(field.one, field.mul(ratio, ratio)));
      return margin?.sign === 1 && margin.strict ? this.geometricTail(first, summand, ratio) : undefined;
    }
    const rate = field.mul(ratio, this.atoms.fromIndex(Index.of(summand.letter).plus(1)));
    if (!this.isFree(rate, summand.letter) || first.value === undefined || first.value < 0) return undefined;
    // Σ kⁿrᵏ/k! = eʳ Σⱼ S(n,j) rʲ
    const row = stirlingRow(summand.exponent);
    const touchard = field.dot(
      row,
      row.map((_, j) => power(field, rate, j)),
    );
    const whole = field.mul(field.mul(this.termAt(Index.of(0), summand), this.powers.exp(rate)), touchard);
    const skipped = Array.from({ length: first.value }, (_, k) => k);
    return field.sub(
      whole,
      field.dot(
        skipped.map((k) => Rational.of(k).pow(summand.exponent)),
        skipped.map((k) => this.termAt(Index.of(k), summand)),
      ),
    );
  }

  /** The sum from 1 to `last`, where the ratio of the terms is a constant other than 1. */
  upTo(last: Index, summand: Weighted): Fraction | undefined {
    const { field } = this.atoms;
    const ratio = this.ratioOf(summand);
    if (!this.isFree(ratio, summand.letter) || field.isZero(field.sub(ratio, field.one))) return undefined;
    return field.sub(
      this.geometricTail(Index.of(1), summand, ratio),
      this.geometricTail(last.plus(1), summand, ratio),
    );
  }

  /** Σₘ (a+m)ⁿ rᵐ term(a), by the Newton series of the power: Σₘ C(m,j) rᵐ = rʲ/(1−r)ʲ⁺¹. */
  private geometricTail(first: Index, summand: Weighted, ratio: Fraction): Fraction {
    const { field } = this.atoms;
    const inverse = field.div(field.one, field.sub(field.one, ratio));
    let differences = Array.from({ length: summand.exponent + 1 }, (_, m) =>
      power(field, this.atoms.fromIndex(first.plus(m)), summand.exponent),
    );
    let [total, weight] = [field.zero, inverse];
    for (let [lowest] = differences; lowest !== undefined; [lowest] = differences) {
      total = field.add(total, field.mul(lowest, weight));
      weight = field.mul(weight, field.mul(ratio, inverse));
      const before = differences;
      differences = before.slice(1).map((each, m) => field.sub(each, before[m] ?? field.zero));
    }
    return field.mul(total, this.termAt(first, summand));
  }

  private termAt(index: Index, { term, letter }: Weighted): Fraction {
    return this.atoms.reindex(term, letter, index);
  }

  private ratioOf(summand: Weighted): Fraction {
    return this.atoms.field.div(this.termAt(Index.of(summand.letter).plus(1), summand), summand.term);
  }

  private isFree(value: Fraction, { key }: Letter): boolean {
    return this.atoms.field.symbolsOf(value).every((id) => !this.atoms.lettersOf(id).has(key));
  }
}
