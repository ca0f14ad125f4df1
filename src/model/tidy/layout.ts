import type { Powers } from '../../algebra/polynomial.js';
import { Rational } from '../../algebra/rational.js';
import { shortSort } from '../../algebra/short-sort.js';
import { add, div, mul, neg, number, pow } from '../../expr/build.js';
import { keyOf } from '../../expr/same.js';
import type { Expr } from '../../expr/tree.js';
import { nodesOf } from '../../expr/walk.js';
import { type Atom, type Atoms, isCount } from './atoms.js';
import { type Blank, filled } from './blank.js';
import { exponential, powerOf, scaled } from './exponents.js';
import type { Filled } from './long.js';
import { atomsOf, type Sum, type Summand } from './summands.js';

/** The kinds of factor, in the order in which they are written: 2λg(1+ρ)E[S²]V*(λ)(…)∑…. */
const Seat = { greek: 0, parameter: 1, mean: 2, bracket: 3, moment: 4, other: 5, group: 6, open: 7 } as const;

function seatOf(atom: Atom): number {
  if (atom.kind === 'bracket') return atom.order > 1 || atom.tall ? Seat.group : Seat.bracket;
  const { expr } = atom;
  if (expr.kind === 'sum' || expr.kind === 'integral') return Seat.open;
  if (expr.kind === 'expectation') return Seat.moment;
  if (expr.kind !== 'symbol') return Seat.other;
  if (atom.role === 'moment') return Seat.mean;
  return atom.isLoad ? Seat.greek : Seat.parameter;
}

/** The letter that the moments of one variable share. */
function familyOf(atom: Atom): string {
  if (atom.kind === 'bracket' || atom.role !== 'moment') return atom.key;
  const first = nodesOf(atom.expr).find((node) => node.kind === 'symbol');
  if (first?.kind !== 'symbol') return atom.key;
  return atom.expr.kind === 'symbol' ? first.name.stem.replace(/__.*/, '') : `E ${first.name.stem}`;
}

function exponentOf(atom: Atom): Expr | undefined {
  return atom.kind === 'leaf' && atom.expr.kind === 'builtin' && atom.expr.fn === 'exp'
    ? atom.expr.args[0]
    : undefined;
}

function compareLists(a: readonly number[], b: readonly number[]): number {
  for (let i = 0; i < a.length && i < b.length; i++) if (a[i] !== b[i]) return (a[i] ?? 0) - (b[i] ?? 0);
  return a.length - b.length;
}

interface Place {
  readonly id: number;
  readonly atom: Atom;
  readonly seat: number;
  readonly position: number;
  /** What it is the exponential of. */
  readonly exponent: Expr | undefined;
  /** The trees of its powers, which all terms share. */
  readonly raised: Expr[];
  /** Its powers as factors, shared likewise: those above the bar, and those below. */
  readonly above: Factor[];
  readonly below: Factor[];
}

/** A term of a sum, with its place in the sum as it was given. */
interface Laid {
  readonly index: number;
  readonly factors: readonly Factor[];
  readonly key: readonly number[];
  readonly expr: Expr;
}

/** Turns a sum into a tree, with its terms and factors in a stable order. */
export class Layout {
  private readonly hasSymbolicPowers: boolean;
  private readonly places = new Map<number, Place>();
  private readonly blanks = new Map<Sum, Blank>();

  constructor(
    private readonly atoms: Atoms,
    whole: Sum,
  ) {
    const ids = new Set(atomsOf(whole));
    for (const id of ids) {
      const atom = atoms.get(id);
      if (atom.kind === 'bracket') for (const inner of atomsOf(atom.sum)) ids.add(inner);
    }
    const entries = [...ids].map((id) => {
      const atom = atoms.get(id);
      return { id, atom, seat: seatOf(atom), family: familyOf(atom) };
    });
    this.hasSymbolicPowers = entries.some(({ atom }) => atom.kind === 'leaf' && atom.expr.kind === 'pow');
    const ranks = new Map<string, number>();
    for (const { atom, family } of entries) {
      const rank = atom.kind === 'leaf' ? atom.rank : atom.weight;
      ranks.set(family, Math.min(rank, ranks.get(family) ?? Infinity));
    }
    const text = (a: string, b: string): number => a.length - b.length || (a < b ? -1 : a > b ? 1 : 0);
    entries
      .sort(
        (a, b) =>
          a.seat - b.seat ||
          (ranks.get(a.family) ?? 0) - (ranks.get(b.family) ?? 0) ||
          text(a.family, b.family) ||
          a.atom.order - b.atom.order ||
          text(a.atom.key, b.atom.key),
      )
      .forEach(({ id, atom, seat }, position) =>
        this.places.set(id, {
          id,
          atom,
          seat,
          position,
          exponent: exponentOf(atom),
          raised: [],
          above: [],
          below: [],
        }),
      );
  }

  sum(sum: readonly Filled[]): Expr {
    const terms = this.laid(sum).map(({ expr }) => expr);
    return terms.length > 1 ? { kind: 'add', terms } : add(...terms);
  }

  private laid(sum: readonly Filled[]): Laid[] {
    return sum
      .map((summand, index) => {
        const factors = this.factorsOf(summand.powers);
        return { index, factors, key: sortKey(summand, factors), expr: this.term(summand, factors) };
      })
      .sort((a, b) => compareLists(a.key, b.key) || compareLists(tieBreak(a), tieBreak(b)));
  }

  private blank(sum: Sum): Blank {
    let blank = this.blanks.get(sum);
    if (!blank) this.blanks.set(sum, (blank = this.laid(sum)));
    return blank;
  }

  private factorsOf(powers: Powers): Factor[] {
    const factors = new Array<Factor>(powers.length);
    for (let i = 0; i < powers.length; i++) {
      const entry = powers[i] as Powers[number];
      const place = this.place(entry[0]);
      const exponent = entry[1];
      factors[i] = (exponent > 0 ? place.above : place.below)[Math.abs(exponent)] ??= { place, exponent };
    }
    return shortSort(factors, byPosition);
  }

  private place(id: number): Place {
    const place = this.places.get(id);
    if (!place) throw new RangeError(`atom ${id} is not part of the sum`);
    return place;
  }

  private raised(place: Place, exponent: number): Expr {
    const { atom, raised } = place;
    const base = (raised[1] ??= atom.kind === 'leaf' ? atom.expr : this.sum(atom.sum));
    return (raised[exponent] ??= powerOf(base, exponent));
  }

  private term({ coefficient, filling }: Filled, factors: readonly Factor[]): Expr {
    const size = coefficient.abs();
    if (factors.length === 0) return coefficient.sign < 0 ? neg(number(size)) : number(size);
    const above = size.numerator === 1n ? [] : [number(Rational.of(size.numerator))];
    const below = size.isInteger() ? [] : [number(Rational.of(size.denominator))];
    const beside: Expr[] = [];
    const exponents: Expr[] = [];
    let firstMean: number | undefined;
    const absorbed = this.hasSymbolicPowers ? absorbedPowers(factors) : undefined;
    for (const { place, exponent } of factors) {
      if (absorbed?.has(place.id)) {
        const merged = absorbed.get(place.id);
        if (merged) (exponent < 0 ? below : above).push(merged);
        continue;
      }
      if (place.exponent) {
        exponents.push(scaled(place.exponent, exponent));
        continue;
      }
      const factor =
        filling?.blank === place.id && place.atom.kind === 'bracket'
          ? filled(this.blank(place.atom.sum), filling.sizes)
          : this.raised(place, Math.abs(exponent));
      if (exponent < 0) below.push(factor);
      else if (place.atom.kind === 'bracket' && place.atom.tall) beside.push(factor);
      // A numerator has its small brackets before all its moments: (1+ρ)g⁽²⁾E[S²].
      else if (place.seat === Seat.bracket && firstMean !== undefined) above.splice(firstMean++, 0, factor);
      else {
        if (place.seat === Seat.mean) firstMean ??= above.length;
        above.push(factor);
      }
    }
    if (exponents.length > 0) {
      const open = above.findIndex(({ kind }) => kind === 'sum' || kind === 'integral');
      above.splice(open < 0 ? above.length : open, 0, exponential(exponents));
    }
    const whole = mul(...(below.length > 0 ? [div(mul(...above), mul(...below))] : above), ...beside);
    return coefficient.sign < 0 ? neg(whole) : whole;
  }
}

interface Factor {
  readonly place: Place;
  readonly exponent: number;
}

const byPosition = (a: Factor, b: Factor): number => a.place.position - b.place.position;
const highestOrderFirst = (a: Factor, b: Factor): number => b.place.atom.order - a.place.atom.order;

/** ρ·ρᴷ is ρᴷ⁺¹: by atom, the tree of each such power, and nothing for the factor that it takes in. */
function absorbedPowers(factors: readonly Factor[]): Map<number, Expr | undefined> {
  const absorbed = new Map<number, Expr | undefined>();
  for (const { place, exponent } of factors) {
    const expr = place.atom.kind === 'leaf' ? place.atom.expr : undefined;
    if (expr?.kind !== 'pow') continue;
    const base = factors.find(
      (other) => other.place.atom.key === keyOf(expr.base) && !absorbed.has(other.place.id),
    );
    if (!base) continue;
    const more = base.exponent * Math.sign(exponent);
    const total = add(
      scaled(expr.exponent, Math.abs(exponent)),
      more < 0 ? neg(number(-more)) : number(more),
    );
    absorbed.set(place.id, pow(expr.base, total)).set(base.place.id, undefined);
  }
  return absorbed;
}

/** Positive terms first; then those with fewer higher moments, and the higher ones first: b₅, b₂b₄, b₃², …. */
function sortKey({ coefficient }: Summand, factors: readonly Factor[]): number[] {
  const moments: Factor[] = [];
  let count = 0;
  let poles = 0;
  let degree = 0;
  for (const factor of factors) {
    const { atom } = factor.place;
    if (factor.exponent > 0) degree += isCount(atom) ? -factor.exponent : factor.exponent;
    else if (atom.kind === 'bracket') poles -= factor.exponent;
    if (factor.exponent < 0 || atom.order <= 1) continue;
    count += factor.exponent;
    moments.push(factor);
  }
  const key = [0 - coefficient.sign, count];
  for (const { place, exponent } of shortSort(moments, highestOrderFirst))
    key.push(-place.atom.order, place.position, -exponent);
  key.push(poles, degree);
  return key;
}

function tieBreak({ factors }: Laid): number[] {
  return factors.flatMap(({ place, exponent }) => [place.position, -exponent]);
}
