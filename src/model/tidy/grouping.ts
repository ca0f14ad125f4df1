import type { Powers } from '../../algebra/polynomial.js';
import { gcd } from '../../algebra/integer.js';
import { Rational } from '../../algebra/rational.js';
import { type Atoms, powerWeight } from './atoms.js';
import type { Folding } from './folding.js';
import { contentOf, divided, exponentOf, merge, product, type Sum, type Summand, UNIT } from './summands.js';
import { FRACTION } from './weight.js';

/** What a bracket must save to be worth a reader's while, in tokens. */
const BRACKET_TOLL = 4;
const DEEPEST = 2;
const CANDIDATES = 4;

/** Takes common factors out of the terms of a sum. */
export class Grouping {
  constructor(
    private readonly atoms: Atoms,
    private readonly folding: Folding,
  ) {}

  /** Terms whose denominators differ by no more than a number, over one fraction bar. */
  overSharedDenominators(sum: Sum): Sum {
    const classes = new Map<string, Summand[]>();
    for (const summand of sum) {
      const key = summand.powers.filter(([, exponent]) => exponent < 0).join(';');
      classes.set(key, [...(classes.get(key) ?? []), summand]);
    }
    return [...classes].flatMap(([key, members]) => {
      if (key === '' || members.length < 2) return members;
      const joined = this.join(members, contentOf(members), DEEPEST);
      return this.atoms.weight(joined) < this.atoms.sumWeight(members) ? [joined] : members;
    });
  }

  /** Greedily, the group that saves most becomes one term, and is treated in the same way inside. */
  nested(sum: Sum, depth = 0): Sum {
    if (depth >= DEEPEST) return sum;
    let rest = sum;
    const done: Summand[] = [];
    for (;;) {
      let best: { members: Sum; common: Summand; gain: number } | undefined;
      for (const members of this.candidates(rest)) {
        const before = this.atoms.sumWeight(members);
        const common = sharedFactor(members);
        const gain = common.powers.length > 0 ? before - this.estimate(members, common) : 0;
        if (gain > (best?.gain ?? 0)) best = { members, common, gain };
      }
      if (!best) break;
      const members = new Set(best.members);
      rest = rest.filter((summand) => !members.has(summand));
      done.push(this.join(best.members, best.common, depth + 1));
    }
    return this.productsOfSums([...rest, ...done]);
  }

  /** a(x + y) + b(x + y) is (a + b)(x + y). */
  private productsOfSums(sum: Sum): Sum {
    for (const [id, holders] of holdersOf(sum)) {
      if (id < 0 || holders.length < 2 || !this.atoms.isBracket(id - 1)) continue;
      const joined = this.join(holders, sharedFactor(holders), DEEPEST);
      if (this.atoms.weight(joined) + BRACKET_TOLL < this.atoms.sumWeight(holders))
        return this.productsOfSums([...sum.filter((summand) => !holders.includes(summand)), joined]);
    }
    return sum;
  }

  /** The subsets with most in common, each narrowed one atom at a time for as long as that pays. */
  private candidates(sum: Sum): Sum[] {
    const saving = (members: Sum): number =>
      (members.length - 1) *
      sharedFactor(members).powers.reduce(
        (total, [id, n]) => total + powerWeight(this.atoms.get(id), Math.abs(n)) + (n < 0 ? FRACTION / 2 : 0),
        0,
      );
    const ranked = (members: Sum): { members: Sum; saving: number }[] =>
      [...holdersOf(members, true).values()]
        .filter((holders) => holders.length > 1 && holders.length < members.length)
        .map((holders) => ({ members: holders, saving: saving(holders) }))
        .sort((a, b) => b.saving - a.saving)
        .filter((entry, i, all) => entry.saving !== all[i - 1]?.saving);
    if (sum.length < 2) return [];
    const found: Sum[] = [sum];
    for (let entry of ranked(sum).slice(0, CANDIDATES)) {
      for (;;) {
        found.push(entry.members);
        const [narrower] = ranked(entry.members);
        if (!narrower || narrower.saving <= entry.saving) break;
        entry = narrower;
      }
    }
    return found;
  }

  private estimate(members: Sum, common: Summand): number {
    const inside = divided(members, common);
    const tall = inside.some(
      ({ coefficient, powers }) => !coefficient.isInteger() || powers.some(([, n]) => n < 0),
    );
    const overBar = !tall && common.coefficient.numerator === 1n && common.powers.every(([, n]) => n < 0);
    const brackets = overBar ? -1 : BRACKET_TOLL + (tall ? 4 + BRACKET_TOLL : 2);
    return this.atoms.weight(common) + this.atoms.sumWeight(inside) + brackets;
  }

  private join(members: Sum, common: Summand, depth: number): Summand {
    const inside = divided(members, common).flatMap((summand) => this.opened(this.folding.monomial(summand)));
    const sum = this.nested(inside, depth);
    const [only] = sum;
    if (only && sum.length === 1) return product(common, only);
    const isPolynomial = sum.every(
      ({ coefficient, powers }) => coefficient.isInteger() && powers.every(([, exponent]) => exponent > 0),
    );
    return product(common, isPolynomial ? this.folding.factored(sum) : this.atoms.oriented(sum));
  }

  /** A term that is no more than a bracket, as the terms of that bracket. */
  private opened(summand: Summand): Sum {
    const [only, ...others] = summand.powers;
    const atom = only?.[1] === 1 && others.length === 0 ? this.atoms.get(only[0]) : undefined;
    if (atom?.kind !== 'bracket' || !summand.coefficient.isOne()) return [summand];
    return atom.sum;
  }
}

/**
 * The terms in which each atom stands above (id + 1) or below (−id − 1) the bar. With `byPower`, also those
 * in which it stands to at least the second power.
 */
function holdersOf(sum: Sum, byPower = false): Map<number, Summand[]> {
  const holders = new Map<number, Summand[]>();
  const note = (key: number, summand: Summand): void => {
    const list = holders.get(key);
    if (list) list.push(summand);
    else holders.set(key, [summand]);
  };
  for (const summand of sum) {
    for (const [id, exponent] of summand.powers) {
      note(Math.sign(exponent) * (id + 1), summand);
      if (byPower && Math.abs(exponent) > 1) note(Math.sign(exponent) * (id + 1.5), summand);
    }
  }
  return holders;
}

/**
 * What stands in every term, on the same side of the bar. Terms are not brought to a common denominator, which
 * can be shorter but tears up parts with a meaning, such as E[V²]/E[V].
 */
function sharedFactor(sum: Sum): Summand {
  const nearer = (x: number, y: number): number => (x * y <= 0 ? 0 : x > 0 ? Math.min(x, y) : Math.max(x, y));
  let powers: Powers = (sum[0] ?? UNIT).powers;
  let [above, below] = [0n, 0n];
  for (const summand of sum) {
    powers = merge(powers, summand.powers, nearer);
    above = gcd(above, summand.coefficient.numerator);
    below = gcd(below, summand.coefficient.denominator);
  }
  const content = contentOf(sum);
  const leavesFractions = content.powers.some(([id, exponent]) => exponent < exponentOf(powers, id));
  return leavesFractions ? { coefficient: Rational.of(above, below), powers } : content;
}
