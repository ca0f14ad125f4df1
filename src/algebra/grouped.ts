import type { Budget } from './budget.js';
import { Divisors } from './divisor.js';
import { gcd, lcm } from './integer.js';
import { type Group, Kernel, type Packed } from './kernel/kernel.js';
import { raise, restrict, times, UNIT } from './monomial.js';
import { Rational } from './rational.js';
import { TermTable } from './term-table.js';
import * as Z from './terms.js';

/**
 * A rational function that is not constant: `scale` times a sum of groups, whose outer monomials differ and
 * whose coefficients have no common divisor. Distinct outer monomials cannot cancel, so each group is reduced
 * alone, and the sum is zero only if it has no groups.
 */
export interface Grouped {
  readonly scale: Rational;
  readonly sum: Packed;
  /** The outer symbols that occur in its divisors, in increasing order. In this value they count as inner. */
  readonly demoted: readonly number[];
}

export type Fraction = Rational | Grouped;

const NONE: readonly number[] = [];

function union(a: readonly number[], b: readonly number[]): readonly number[] {
  return b.length === 0 ? a : [...new Set([...a, ...b])].sort((x, y) => x - y);
}

/** The arithmetic of grouped rational functions. */
export class Grouping {
  readonly divisors: Divisors;
  private readonly kernel: Kernel;

  constructor(
    private readonly isOuter: (symbol: number) => boolean,
    private readonly budget: Budget,
  ) {
    this.divisors = new Divisors(budget);
    this.kernel = new Kernel(this.divisors, budget);
  }

  /** A constant too, as a factor for `sumOfProducts`. */
  asGrouped(f: Fraction): Grouped {
    return f instanceof Rational ? { scale: f, sum: this.kernel.one, demoted: NONE } : f;
  }

  /** scale times the sum of groups in any form. */
  fromGroups(scale: Rational, groups: readonly Group[]): Fraction {
    const demoted = this.outerSymbolsOfDivisors(groups);
    return this.normalise(scale, this.regroup(groups, demoted), demoted);
  }

  groupsOf(f: Grouped): Group[] {
    return this.kernel.unpack(f.sum);
  }

  /** Uses each of its groups in turn, where an outer symbol with a negative exponent counts as inner. */
  mapGroups<R>(f: Grouped, use: (group: Group) => R): R[] {
    const demoted = union(f.demoted, this.kernel.invertedOuters(f.sum));
    return this.kernel.mapGroups(this.sumBesides(f, demoted), use);
  }

  /** The symbols that occur in it. Unless its divisors are irreducible, some may yet cancel. */
  symbolsOf(f: Grouped): { symbols: Set<number>; areCertain: boolean } {
    const { symbols, divisors } = this.kernel.ingredients(f.sum);
    for (const id of divisors) for (const symbol of this.divisors.at(id).symbols) symbols.add(symbol);
    return { symbols, areCertain: [...divisors].every((id) => this.divisors.at(id).irreducible) };
  }

  /** Σ aᵢbᵢ, for factors that are not zero. The scales are brought to whole multiples of one number. */
  sumOfProducts(a: readonly Grouped[], b: readonly Grouped[]): Fraction {
    let demoted = NONE;
    let denominator = 1n;
    for (let i = 0; i < a.length; i++) {
      const [x, y] = [a[i] as Grouped, b[i] as Grouped];
      demoted = union(union(demoted, x.demoted), y.demoted);
      denominator = lcm(denominator, x.scale.denominator * y.scale.denominator);
      this.budget.spend(Z.workOf(denominator));
    }
    const multipliers = a.map(({ scale: x }, i) => {
      const { scale: y } = b[i] as Grouped;
      return x.numerator * y.numerator * (denominator / (x.denominator * y.denominator));
    });
    const common = multipliers.reduce((divisor, multiplier) => gcd(multiplier, divisor));
    const shorter: Packed[] = [];
    const longer: Packed[] = [];
    multipliers.forEach((multiplier, i) => {
      const x = this.sumBesides(a[i] as Grouped, demoted);
      const y = this.sumBesides(b[i] as Grouped, demoted);
      const { layout, terms } = x.terms.size < y.terms.size ? x : y;
      shorter.push({ layout, terms: terms.times(multiplier / common) });
      longer.push(x.terms.size < y.terms.size ? y : x);
    });
    const scale = Rational.of(common, denominator);
    const sum = this.kernel.sumOfProducts(shorter, longer);
    return demoted.length === 0
      ? this.normalise(scale, sum, NONE)
      : this.fromGroups(scale, this.kernel.unpack(sum));
  }

  inverse(f: Grouped): Fraction {
    const { numerator, denominator } = this.asOneGroup(f);
    const monomial = raise(Z.monomialContent(numerator), -1);
    const content = Z.signedContent(numerator);
    const inverse = {
      outer: monomial,
      numerator: this.divisors.multiply(Z.ONE, denominator),
      denominator: this.divisors.factor(Z.scale(Z.shrink(numerator, content), 1n, monomial)),
    };
    return this.fromGroups(f.scale.mul(Rational.of(content)).inverse(), [inverse]);
  }

  /** The sum of its groups over one denominator, with every symbol in the numerator. */
  asOneGroup(f: Grouped): Group {
    const groups = this.groupsOf(f).map(({ outer, numerator, denominator }) => ({
      outer: UNIT,
      numerator: Z.scale(numerator, 1n, outer),
      denominator,
    }));
    return (groups.length === 1 ? groups : this.kernel.unpack(this.add(groups)))[0] as Group;
  }

  /** `demoted` includes those of f. */
  private sumBesides(f: Grouped, demoted: readonly number[]): Packed {
    return f.demoted.length === demoted.length ? f.sum : this.regroup(this.kernel.unpack(f.sum), demoted);
  }

  private regroup(groups: readonly Group[], demoted: readonly number[]): Packed {
    const staysOuter = (symbol: number): boolean => this.isOuter(symbol) && !demoted.includes(symbol);
    const isInner = (symbol: number): boolean => !staysOuter(symbol);
    return this.add(
      groups.flatMap(({ outer, numerator, denominator }) => {
        const parts = new TermTable<Z.Term[]>();
        for (const { monomial, coefficient } of numerator) {
          const whole = times(outer, monomial);
          const own = restrict(whole, staysOuter);
          const part = parts.find(UNIT, own) ?? parts.insert(own, []);
          part.coefficient.push({ monomial: restrict(whole, isInner), coefficient });
        }
        return parts.entries.map((part) => ({
          outer: part.monomial,
          numerator: part.coefficient,
          denominator,
        }));
      }),
    );
  }

  private add(groups: readonly Group[]): Packed {
    return this.kernel.sumOfProducts([this.kernel.one], [this.kernel.pack(groups)]);
  }

  private outerSymbolsOfDivisors(groups: readonly Group[]): readonly number[] {
    const ids = new Set<number>();
    for (const group of groups) for (let m = group.denominator; m !== UNIT; m = m.rest) ids.add(m.symbol);
    return union(
      NONE,
      [...ids].flatMap((id) => this.divisors.at(id).symbols.filter(this.isOuter)),
    );
  }

  /** Moves the integer content of a new sum into the scale, and recognises a constant. */
  private normalise(scale: Rational, sum: Packed, demoted: readonly number[]): Fraction {
    if (sum.terms.size === 0) return Rational.ZERO;
    if (this.kernel.isConstant(sum)) return scale.mul(Rational.of(sum.terms.coefficient(0)));
    return { scale: scale.mul(Rational.of(sum.terms.removeContent())), sum, demoted };
  }
}
