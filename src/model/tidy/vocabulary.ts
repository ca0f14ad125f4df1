import { power } from '../../algebra/field.js';
import type { Fraction, FractionField, Part } from '../../algebra/fraction.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import type { Abbreviation, Notation } from '../notation.js';
import { Atoms } from './atoms.js';
import { Folding, type Named } from './folding.js';
import { joinedRanges } from './ranges.js';
import { abbreviate, abbreviateInOnePass, Basis, type Relation } from './search.js';
import { atomsOf, type Sum, type Summand, times, UNIT } from './summands.js';
import { weightOf } from './weight.js';

/** One product of higher moments, with its coefficient. */
export type Group = Part;

interface Cost {
  readonly above: number;
  readonly below: number;
  readonly denominator: string;
}

const LONGEST_ABBREVIATION = 400;
const MOST_GROUPS_WEIGHED = 30;
const MOST_TERMS_SIGNED = 4;
/** A denominator that comes again costs little, since the terms can share it. */
const REPEATED_DENOMINATOR = 0.15;
/** The cost of each higher moment that a formula in terms of lower moments still has. */
const MOMENT_LEFT = 30;

/** A new divisor could be zero where the value is defined. */
function hasOnly(divisors: ReadonlySet<Polynomial>, { coefficient }: Group): boolean {
  return coefficient.denominator.every(({ factor }) => divisors.has(factor));
}

/** The author's abbreviations, made ready for use on many values. */
export class Vocabulary {
  readonly atoms: Atoms;
  readonly folding: Folding;
  private readonly field: FractionField;
  private readonly isRecursive: boolean;
  private readonly abbreviations = new Map<number, Fraction>();
  /** The abbreviations that hold higher moments. Their coefficients are fractions in the other symbols. */
  private readonly basis: Basis<Fraction>;
  private readonly inverses = new WeakMap<Polynomial, Fraction>();

  /** `symbols` are those whose sums may be put together. `preferred` names are used wherever they can be. */
  constructor(
    private readonly notation: Notation,
    symbols: readonly number[],
    preferred: readonly Abbreviation[],
  ) {
    const { field } = notation;
    this.field = field;
    this.isRecursive = preferred.length > 0;
    const usable = ({ value }: Abbreviation): boolean =>
      !field.asRational(value) && field.termCount(value) <= LONGEST_ABBREVIATION;
    const own = notation.abbreviations.filter(usable);
    this.atoms = new Atoms((id) => notation.appearance(id));

    const all = [...new Set([...symbols, ...own.flatMap(({ value }) => field.symbolsOf(value))])];
    const named: Named[] = [];
    const higher: { atom: number; groups: readonly Group[] }[] = [];
    [...own, ...joinedRanges(notation, all), ...preferred.filter(usable)].forEach((abbreviation, i) => {
      const { expr } = abbreviation;
      const parts = field.symbolsOf(abbreviation.value).map((id) => notation.appearance(id));
      const order = parts.reduce((highest, part) => Math.max(highest, part.order), 0);
      const rank = parts.reduce((first, part) => Math.min(first, part.rank), Infinity) + 0.5;
      // On a tie a name wins over what it stands for, and an earlier name over a later one.
      const weight = preferred.includes(abbreviation) ? 0.1 : weightOf(expr) - 0.3 + i * 1e-4;
      const groups = field.groups(abbreviation.value);
      const isLoad = (term: Summand): boolean => term.powers.some(([id]) => this.atoms.get(id).isLoad);
      const holdsLoad =
        order < 2 && groups.every(({ coefficient }) => coefficient.numerator.terms().every(isLoad));
      const atom = this.atoms.name(
        { expr, role: order > 1 ? 'moment' : 'parameter', order, rank },
        weight,
        holdsLoad,
      );
      this.abbreviations.set(atom, abbreviation.value);
      if (groups.length === 1) named.push(...groups.map((group) => ({ atom, ...group })));
      if (groups.some(({ powers }) => powers.length > 0)) higher.push({ atom, groups });
    });
    this.folding = new Folding(this.atoms, named);
    this.basis = new Basis(field, () =>
      higher.map(({ atom, groups }): Relation<Fraction> => {
        const name: Summand<Fraction> = { coefficient: field.neg(field.one), powers: [[atom, 1]] };
        return { atom, zero: [...this.asFractions(groups), name] };
      }),
    );
  }

  get hasHigherAbbreviations(): boolean {
    return this.basis.moves.length > 0;
  }

  /** The sign that the assumptions give a short polynomial in symbols and abbreviations, if they do. */
  signOf(sum: Sum): number | undefined {
    const { field } = this;
    if (sum.length > MOST_TERMS_SIGNED) return undefined;
    const valueOf = ({ powers }: Summand): Fraction =>
      powers.reduce(
        (value, [id, n]) =>
          field.mul(value, power(field, this.abbreviations.get(id) ?? field.variable(id), n)),
        field.one,
      );
    return this.notation.signOf(
      field.dot(
        sum.map(({ coefficient }) => coefficient),
        sum.map(valueOf),
      ),
    );
  }

  isAbbreviation(atom: number): boolean {
    return this.abbreviations.has(atom);
  }

  summand({ powers, coefficient }: Group, thorough: boolean): Summand {
    const folded = this.folding.quotient(coefficient, thorough);
    const whole = { coefficient: folded.coefficient, powers: times(folded.powers, powers) };
    return thorough ? this.folding.monomial(whole) : this.folding.monomialQuickly(whole);
  }

  /** The same value, with abbreviations in place of higher moments where that is shorter. */
  withHigherAbbreviations(groups: readonly Group[]): readonly Group[] {
    if (!this.hasHigherAbbreviations) return groups;
    const divisors = new Set(
      groups.flatMap(({ coefficient }) => coefficient.denominator.map(({ factor }) => factor)),
    );
    const start = this.asFractions(groups);
    const hasSums = atomsOf(start).some((id) => this.notation.appearance(id).expr.kind === 'sum');
    if (groups.length > MOST_GROUPS_WEIGHED && !hasSums && !this.isRecursive) {
      // In a long result it is enough to count the terms.
      const fewer = abbreviateInOnePass(start, this.basis, (sum) => sum.length).map((summand) =>
        this.asGroup(summand),
      );
      return fewer.every((group) => hasOnly(divisors, group)) ? fewer : groups;
    }
    const effort = { beam: groups.length <= 2 * MOST_GROUPS_WEIGHED ? 4 : 1, work: 10_000 };
    const known = new WeakMap<Summand<Fraction>, Cost>();
    const cost = (sum: Sum<Fraction>): number => {
      const denominators = new Set<string>();
      let total = 0;
      for (const summand of sum) {
        let part = known.get(summand);
        if (!part) known.set(summand, (part = this.costOf(this.asGroup(summand), divisors)));
        total += part.above + part.below * (denominators.has(part.denominator) ? REPEATED_DENOMINATOR : 1);
        denominators.add(part.denominator);
      }
      return total;
    };
    const orders = [...new Set(this.basis.moves.map(({ relation }) => this.atoms.get(relation.atom).order))];
    const stages = orders
      .sort((a, b) => b - a)
      .map((order) => (atom: number) => this.atoms.get(atom).order === order);
    const best = abbreviate(start, this.basis, cost, effort, stages);
    return best === start ? groups : best.map((summand) => this.asGroup(summand));
  }

  private costOf(group: Group, divisors: ReadonlySet<Polynomial>): Cost {
    if (!hasOnly(divisors, group)) return { above: Infinity, below: 0, denominator: '' };
    const folded = this.summand(group, false);
    const powers = folded.powers.filter(([id, exponent]) => exponent < 0 && this.atoms.isBracket(id));
    const below = powers.length > 0 ? this.atoms.weight({ ...UNIT, powers }) : 0;
    const moments = this.isRecursive ? group.powers.filter(([id]) => !this.abbreviations.has(id)).length : 0;
    const above = 1 + this.atoms.weight(folded) - below + MOMENT_LEFT * moments;
    // A difference of two named sums hides that the moment is positive.
    return {
      above: folded.coefficient.sign < 0 && !this.isRecursive ? 2 * above + 20 : above,
      below,
      denominator: powers.join(';'),
    };
  }

  private asGroup({ powers, coefficient }: Summand<Fraction>): Group {
    return { powers, coefficient: this.field.quotient(coefficient) };
  }

  private asFractions(groups: readonly Group[]): Sum<Fraction> {
    const { field } = this;
    return groups.map(({ powers, coefficient: { numerator, denominator } }) => {
      let coefficient = field.fromPolynomial(numerator);
      for (const part of denominator) {
        let inverse = this.inverses.get(part.factor);
        if (!inverse)
          this.inverses.set(part.factor, (inverse = field.div(field.one, field.fromPolynomial(part.factor))));
        coefficient = field.mul(coefficient, power(field, inverse, part.power));
      }
      return { powers, coefficient };
    });
  }
}
