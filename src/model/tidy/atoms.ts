import type { Powers } from '../../algebra/polynomial.js';
import type { Rational } from '../../algebra/rational.js';
import { keyOf } from '../../expr/same.js';
import type { Expr } from '../../expr/tree.js';
import type { Appearance } from '../notation.js';
import {
  contentOf,
  divided,
  negated,
  ofAtom,
  PowersMap,
  product,
  type Sum,
  type Summand,
  UNIT,
} from './summands.js';
import { BRACKETS, digitsOf, FRACTION, needsBrackets, weightOf } from './weight.js';

/** A symbol of the algebra, an abbreviation, or a sum in brackets. */
export type Atom = {
  /** Without brackets. */
  readonly weight: number;
  /** The order of the highest moment in it. */
  readonly order: number;
  /** Its identity, which does not depend on the order in which symbols were made. */
  readonly key: string;
  /** It stands for a rate of arrivals or a load, which is small beside what it is subtracted from. */
  readonly isLoad: boolean;
} & (
  | ({ readonly kind: 'leaf'; readonly bracketsUnderPower: boolean } & Appearance)
  | { readonly kind: 'bracket'; readonly sum: Sum; readonly tall: boolean; readonly depth: number }
);

/** The algebra's own symbols keep their numbers, which are below this. */
const FIRST_OWN = 2 ** 29;

/** The atoms of which tidy forms are made, and what each costs to print. */
export class Atoms {
  private readonly symbols = new Map<number, Atom>();
  private readonly own: Atom[] = [];
  private readonly keys = new PowersMap<string | undefined>();
  private readonly brackets = new Map<string, number>();

  constructor(private readonly appearanceOf: (symbol: number) => Appearance) {}

  get(id: number): Atom {
    let atom = id >= FIRST_OWN ? this.own[id - FIRST_OWN] : this.symbols.get(id);
    if (!atom) this.symbols.set(id, (atom = leaf(this.appearanceOf(id))));
    return atom;
  }

  isBracket(id: number): boolean {
    return id >= FIRST_OWN && this.get(id).kind === 'bracket';
  }

  /** A new atom, which counts as `weight` tokens. */
  name(appearance: Appearance, weight: number, holdsLoad: boolean): number {
    const atom = leaf(appearance);
    return FIRST_OWN + this.own.push({ ...atom, weight, isLoad: atom.isLoad || holdsLoad }) - 1;
  }

  /** `sum` as one summand: its content times a bracket. */
  factored(sum: Sum): Summand {
    const [only] = sum;
    if (only && sum.length === 1) return only;
    const content = contentOf(sum);
    return product(content, this.oriented(divided(sum, content)));
  }

  /** `sum` as plus or minus a bracket that reads 1 − ρ, μ − λ and n − 1, and not the other way round. */
  oriented(sum: Sum): Summand {
    const standing = ({ powers }: Summand): [number, number, string] => [
      powers.reduce(
        (load, [id, n]) => load + (this.get(id).isLoad ? n : isCount(this.get(id)) ? -n / 1000 : 0),
        0,
      ),
      powers.reduce((degree, [, n]) => degree + n, 0),
      this.keyOf(powers),
    ];
    let lead: { summand: Summand; at: [number, number, string] } | undefined;
    if (sum.some(({ coefficient }) => coefficient.sign < 0)) {
      for (const summand of sum) {
        const at = standing(summand);
        if (!lead || (at[0] - lead.at[0] || at[1] - lead.at[1] || (at[2] < lead.at[2] ? -1 : 1)) < 0)
          lead = { summand, at };
      }
    }
    return lead && lead.summand.coefficient.sign < 0
      ? product(negated(UNIT), ofAtom(this.bracket(sum.map(negated))))
      : ofAtom(this.bracket(sum));
  }

  /** Equal sums are one atom, so that they cancel and can be taken out as a factor. */
  bracket(sum: Sum): number {
    const key = this.keyOfSum(sum);
    let id = this.brackets.get(key);
    if (id === undefined) this.brackets.set(key, (id = this.newBracket(sum, key)));
    return id;
  }

  /**
   * A bracket whose coefficients are yet to be put in, so its terms keep the order of `sum`. It is equal to no
   * other bracket, and cancels with none.
   */
  blank(sum: Sum): number {
    return this.newBracket(sum, `${this.keyOfSum(sum)}?`);
  }

  private newBracket(sum: Sum, key: string): number {
    let [order, depth, isLoad, tall] = [0, 1, false, false];
    for (const summand of sum) {
      tall ||= !summand.coefficient.isInteger();
      for (const [inner, exponent] of summand.powers) {
        const atom = this.get(inner);
        order = Math.max(order, atom.order);
        isLoad ||= atom.isLoad;
        tall ||= exponent < 0 || (atom.kind === 'bracket' && atom.tall);
        if (atom.kind === 'bracket' && exponent > 0) depth = Math.max(depth, atom.depth + 1);
      }
    }
    const atom: Atom = { kind: 'bracket', sum, tall, depth, order, isLoad, key, weight: this.sumWeight(sum) };
    return FIRST_OWN + this.own.push(atom) - 1;
  }

  private keyOfSum(sum: Sum): string {
    const keys = sum.map(({ coefficient, powers }) => `${this.keyOf(powers)}:${coefficient}`);
    return `(${keys.sort().join()})`;
  }

  keyOf(powers: Powers): string {
    return (this.keys.entry(powers, undefined).value ??= powers
      .map(([id, exponent]) => `${this.get(id).key}^${exponent}`)
      .sort()
      .join('*'));
  }

  sumWeight(sum: Sum): number {
    return sum.reduce((total, summand) => total + 1 + this.weight(summand), -1);
  }

  weight({ coefficient, powers }: { coefficient: Rational; powers: Powers }): number {
    const isUnit = coefficient.numerator === 1n || coefficient.numerator === -1n;
    const above = { weight: isUnit ? 0 : digitsOf(coefficient.numerator), bare: -1 };
    const below = { weight: coefficient.isInteger() ? 0 : digitsOf(coefficient.denominator), bare: -1 };
    let beside = 0;
    for (const entry of powers) {
      const atom = this.get(entry[0]);
      const weight = powerWeight(atom, Math.abs(entry[1]));
      if (atom.kind === 'bracket' && atom.tall && entry[1] > 0) beside += weight;
      else {
        const side = entry[1] > 0 ? above : below;
        side.weight += weight;
        if (atom.kind === 'bracket' && Math.abs(entry[1]) === 1) side.bare = weight;
      }
    }
    if (below.weight === 0) return above.weight + beside || 1;
    // A bracket that is a whole numerator or denominator is not printed.
    const saved = (above.bare === above.weight ? BRACKETS : 0) + (below.bare === below.weight ? BRACKETS : 0);
    return FRACTION + (above.weight || 1) + below.weight + beside - saved;
  }
}

export function powerWeight(atom: Atom, exponent: number): number {
  const script = exponent === 1 ? 0 : exponent < 10 ? 2 : 5;
  if (atom.kind === 'bracket') return atom.weight + script + (atom.tall ? 2 * BRACKETS : BRACKETS);
  return atom.weight + script + (script > 0 && atom.bracketsUnderPower ? BRACKETS : 0);
}

function isLoad(expr: Expr): boolean {
  if (expr.kind === 'symbol') return /^(?:lambda|Lambda|rho|varrho)(?:_|$)/.test(expr.name.stem);
  if (expr.kind === 'pow') return isLoad(expr.base);
  return expr.kind === 'sum' ? isLoad(expr.body) : expr.kind === 'mul' && expr.factors.some(isLoad);
}

/** The letters that are, by custom, whole numbers. */
export function isCount({ key }: Atom): boolean {
  return key.length === 1 && 'knKMNP'.includes(key);
}

function leaf(appearance: Appearance): Atom {
  const { expr, role, order, rank } = appearance;
  return {
    kind: 'leaf',
    expr,
    role,
    order,
    rank,
    weight: weightOf(expr),
    key: keyOf(expr),
    isLoad: isLoad(expr),
    bracketsUnderPower: needsBrackets(expr),
  };
}
