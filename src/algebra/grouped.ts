import type { Budget } from './budget.js';
import { Divisors } from './divisor.js';
import { lcm } from './integer.js';
import { checkTerms } from './limits.js';
import { type Monomial, raise, restrict, times, UNIT } from './monomial.js';
import { type Ratio, Ratios } from './ratio.js';
import { Rational } from './rational.js';
import { TermTable } from './term-table.js';
import * as Z from './terms.js';

/** A monomial in the outer symbols, times a ratio in the others. */
export interface Group extends Ratio {
  readonly outer: Monomial;
}

/**
 * A rational function that is not constant: `scale` times the sum of its groups, whose outer monomials differ
 * and whose coefficients have no common divisor. Distinct outer monomials cannot cancel, so each group is
 * reduced alone, and the sum is zero only if it has no groups.
 */
export interface Grouped {
  readonly scale: Rational;
  readonly groups: readonly Group[];
  /** The outer symbols that occur in its divisors, in increasing order. In this value they count as inner. */
  readonly demoted: readonly number[];
}

export type Fraction = Rational | Grouped;

const NONE: readonly number[] = [];
const CONSTANT: readonly Group[] = [{ outer: UNIT, numerator: Z.ONE, denominator: UNIT }];

export function asGrouped(f: Fraction): Grouped {
  return f instanceof Rational ? { scale: f, groups: CONSTANT, demoted: NONE } : f;
}

export function termCount(groups: readonly Group[]): number {
  let count = 0;
  for (let i = 0; i < groups.length; i++) count += (groups[i] as Group).numerator.length;
  return count;
}

function union(a: readonly number[], b: readonly number[]): readonly number[] {
  return b.length === 0 ? a : [...new Set([...a, ...b])].sort((x, y) => x - y);
}

/** The arithmetic of grouped rational functions. */
export class Grouping {
  readonly divisors: Divisors;
  private readonly ratios: Ratios;

  constructor(
    readonly isOuter: (symbol: number) => boolean,
    private readonly budget: Budget,
  ) {
    this.divisors = new Divisors(budget);
    this.ratios = new Ratios(this.divisors, budget);
  }

  /** scale · numerator / denominator, where these have no common factor. */
  fromRatio(scale: Rational, numerator: Z.Terms, denominator: Monomial): Fraction {
    const whole = [{ outer: UNIT, numerator, denominator }];
    const demoted = this.outerSymbolsOfDivisors(whole);
    return this.normalise(scale, this.regroupBesides(whole, demoted), demoted);
  }

  /** Σ aᵢbᵢ, for factors that are not zero. All the products of one outer monomial are cancelled together. */
  sumOfProducts(products: readonly (readonly [Grouped, Grouped])[]): Fraction {
    let demoted = NONE;
    let denominator = 1n;
    for (const product of products) {
      demoted = union(union(demoted, product[0].demoted), product[1].demoted);
      denominator = lcm(denominator, product[0].scale.denominator * product[1].scale.denominator);
    }
    const factors = new TermTable<Ratio[]>();
    for (const product of products) {
      const { scale: x } = product[0];
      const { scale: y } = product[1];
      const multiplier = x.numerator * y.numerator * (denominator / (x.denominator * y.denominator));
      const a = this.groupsBesides(product[0], demoted);
      const b = this.groupsBesides(product[1], demoted);
      this.budget.spend(Z.workOf(multiplier));
      if (a.length < b.length) this.pair(factors, scaleGroups(a, multiplier), b);
      else this.pair(factors, scaleGroups(b, multiplier), a);
    }
    const groups: Group[] = [];
    for (const entry of factors.entries) {
      this.budget.spend(entry.coefficient.length);
      const { numerator, denominator } = this.ratios.sumOfProducts(entry.coefficient);
      if (numerator.length > 0) groups.push({ outer: entry.monomial, numerator, denominator });
    }
    const remaining = demoted.length === 0 ? NONE : this.outerSymbolsOfDivisors(groups);
    const settled = remaining.length === demoted.length ? groups : this.regroupBesides(groups, remaining);
    return this.normalise(Rational.of(1n, denominator), settled, remaining);
  }

  /** Files every pair of a group of `a` and one of `b` under the product of their outer monomials. */
  private pair(factors: TermTable<Ratio[]>, a: readonly Group[], b: readonly Group[]): void {
    for (let i = 0; i < a.length; i++) {
      const left = a[i] as Group;
      this.budget.spend(b.length);
      for (let j = 0; j < b.length; j++) {
        const right = b[j] as Group;
        const entry = factors.find(left.outer, right.outer);
        if (entry === undefined) factors.insert(times(left.outer, right.outer), [left, right]);
        else entry.coefficient.push(left, right);
      }
    }
  }

  inverse(f: Grouped): Fraction {
    const { numerator, denominator } = this.asOneRatio(f);
    const monomial = raise(Z.monomialContent(numerator), -1);
    const content = Z.signedContent(numerator);
    return this.fromRatio(
      f.scale.mul(Rational.of(content)).inverse(),
      this.divisors.multiply([{ monomial, coefficient: 1n }], denominator),
      this.divisors.factor(Z.scale(Z.shrink(numerator, content), 1n, monomial)),
    );
  }

  /** The sum of the groups over one denominator. */
  asOneRatio(f: Grouped): Ratio {
    return this.ratios.sum(
      f.groups.map(({ outer, numerator, denominator }) => ({
        numerator: Z.scale(numerator, 1n, outer),
        denominator,
      })),
    );
  }

  /** The groups of f where `demoted`, which includes its own, count as inner. */
  groupsBesides(f: Grouped, demoted: readonly number[]): readonly Group[] {
    return f.demoted.length === demoted.length ? f.groups : this.regroupBesides(f.groups, demoted);
  }

  private regroupBesides(groups: readonly Group[], demoted: readonly number[]): Group[] {
    const staysOuter = (symbol: number): boolean => this.isOuter(symbol) && !demoted.includes(symbol);
    const isInner = (symbol: number): boolean => !staysOuter(symbol);
    const parts = new TermTable<Ratio[]>();
    for (const { outer, numerator, denominator } of groups) {
      this.budget.spend(numerator.length);
      // Dividing terms by one monomial keeps their order.
      const own = new TermTable<Z.Term[]>();
      for (const { monomial, coefficient } of Z.scale(numerator, 1n, outer))
        file(own, restrict(monomial, staysOuter), { monomial: restrict(monomial, isInner), coefficient });
      for (const entry of own.entries)
        file(parts, entry.monomial, { numerator: entry.coefficient, denominator });
    }
    return parts.entries.map((entry) => {
      const { numerator, denominator } = this.ratios.sum(entry.coefficient);
      return { outer: entry.monomial, numerator, denominator };
    });
  }

  private outerSymbolsOfDivisors(groups: readonly Group[]): readonly number[] {
    let symbols = NONE;
    for (const group of groups)
      for (let m = group.denominator; m !== UNIT; m = m.rest)
        symbols = union(symbols, this.divisors.at(m.symbol).symbols.filter(this.isOuter));
    return symbols;
  }

  /** Moves the integer content into the scale, and recognises a constant. */
  private normalise(scale: Rational, groups: readonly Group[], demoted: readonly number[]): Fraction {
    const first = groups[0];
    if (first === undefined) return Rational.ZERO;
    const count = termCount(groups);
    checkTerms(count);
    const term = first.numerator[0];
    if (count === 1 && term?.monomial === UNIT && first.outer === UNIT && first.denominator === UNIT)
      return scale.mul(Rational.of(term.coefficient));
    let content = 0n;
    for (let i = 0; i < groups.length && content !== 1n; i++)
      content = Z.integerContent((groups[i] as Group).numerator, content);
    if (content === 1n) return { scale, groups, demoted };
    return {
      scale: scale.mul(Rational.of(content)),
      groups: groups.map(({ outer, numerator, denominator }) => ({
        outer,
        numerator: Z.shrink(numerator, content),
        denominator,
      })),
      demoted,
    };
  }
}

function scaleGroups(groups: readonly Group[], factor: bigint): readonly Group[] {
  if (factor === 1n) return groups;
  return groups.map(({ outer, numerator, denominator }) => ({
    outer,
    numerator: Z.scale(numerator, factor),
    denominator,
  }));
}

function file<T>(table: TermTable<T[]>, monomial: Monomial, item: T): void {
  (table.find(UNIT, monomial) ?? table.insert(monomial, [])).coefficient.push(item);
}
