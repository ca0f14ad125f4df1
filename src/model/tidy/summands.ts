import { type Field, power } from '../../algebra/field.js';
import type { Powers } from '../../algebra/polynomial.js';
import { gcd } from '../../algebra/integer.js';
import { Rational } from '../../algebra/rational.js';

/** A coefficient times whole powers of atoms, which may be negative. */
export interface Summand<C = Rational> {
  readonly coefficient: C;
  readonly powers: Powers;
}

type Power = Powers[number];

export type Sum<C = Rational> = readonly Summand<C>[];

export const UNIT: Summand = { coefficient: Rational.ONE, powers: [] };

/** Combines the exponents of each atom. A missing one counts as 0. */
export function merge(a: Powers, b: Powers, combine: (x: number, y: number) => number): Powers {
  const merged: (readonly [number, number])[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const left = a[i];
    const right = b[j];
    const atom = Math.min(left?.[0] ?? Infinity, right?.[0] ?? Infinity);
    const x = left?.[0] === atom ? (i++, left[1]) : 0;
    const y = right?.[0] === atom ? (j++, right[1]) : 0;
    const exponent = combine(x, y);
    if (exponent !== 0) merged.push([atom, exponent]);
  }
  return merged;
}

/** a·bⁿ. The entries of `a` that stay as they are are shared, since this is the commonest operation. */
export function times(a: Powers, b: Powers, n = 1): Powers {
  if (b.length === 0 || n === 0) return a;
  const result: Power[] = [];
  let i = 0;
  for (let j = 0; j < b.length; j++) {
    const right = b[j] as Power;
    while (i < a.length && (a[i] as Power)[0] < right[0]) result.push(a[i++] as Power);
    const own = i < a.length && (a[i] as Power)[0] === right[0] ? (a[i++] as Power)[1] : 0;
    const exponent = own + n * right[1];
    if (exponent !== 0) result.push(exponent === right[1] ? right : [right[0], exponent]);
  }
  while (i < a.length) result.push(a[i++] as Power);
  return result;
}

/** a·bⁿ */
export function product(a: Summand, b: Summand, n = 1): Summand {
  return {
    coefficient: b.coefficient.isOne() ? a.coefficient : a.coefficient.mul(b.coefficient.pow(n)),
    powers: times(a.powers, b.powers, n),
  };
}

export function ofAtom(atom: number): Summand {
  return { coefficient: Rational.ONE, powers: [[atom, 1]] };
}

export function negated({ coefficient, powers }: Summand): Summand {
  return { coefficient: coefficient.neg(), powers };
}

export function exponentOf(powers: Powers, atom: number): number {
  for (const entry of powers) if (entry[0] === atom) return entry[1];
  return 0;
}

/** How often `divisor`, whose exponents are positive, goes into the numerator of `powers`. */
export function multiplicity(powers: Powers, divisor: Powers): number {
  let count = Infinity;
  for (const entry of divisor) {
    count = Math.min(count, Math.floor(exponentOf(powers, entry[0]) / entry[1]));
    if (count <= 0) return 0;
  }
  return divisor.length > 0 ? count : 0;
}

export function atomsOf<C>(sum: Sum<C>): number[] {
  const atoms = new Set<number>();
  for (const { powers } of sum) for (const entry of powers) atoms.add(entry[0]);
  return [...atoms];
}

/** The monomial that leaves a polynomial with no common atom. */
export function lowestPowers<C>(sum: Sum<C>): Powers {
  return sum.reduce((lowest, { powers }) => merge(lowest, powers, Math.min), sum[0]?.powers ?? []);
}

/** What leaves a polynomial with coprime whole coefficients and no common atom. */
export function contentOf(sum: Sum): Summand {
  let [above, below] = [0n, 1n];
  for (const { coefficient } of sum) {
    if (above !== 1n) above = gcd(above, coefficient.numerator);
    if (!coefficient.isInteger()) below *= coefficient.denominator / gcd(below, coefficient.denominator);
  }
  return { coefficient: Rational.of(above, below), powers: lowestPowers(sum) };
}

export function divided(sum: Sum, divisor: Summand): Sum {
  if (divisor.powers.length === 0 && divisor.coefficient.isOne()) return sum;
  return sum.map((summand) => product(summand, divisor, -1));
}

function samePowers(a: Powers, b: Powers): boolean {
  return a.length === b.length && a.every((entry, i) => entry[0] === b[i]?.[0] && entry[1] === b[i][1]);
}

/** A map from lists of powers. A key made of text would cost more than all else that is done with them. */
export class PowersMap<V> {
  private readonly slots = new Map<number, { readonly powers: Powers; value: V }>();

  /** The entry of these powers, which starts with `initial` if there is none. */
  entry(powers: Powers, initial: V): { value: V } {
    let hash = 0;
    for (let i = 0; i < powers.length; i++) {
      const entry = powers[i] as Power;
      hash = Math.imul(Math.imul(hash ^ entry[0], 0x9e3779b1) + entry[1], 0x85ebca6b) >> 2;
    }
    let slot = this.slots.get(hash);
    while (slot && !samePowers(slot.powers, powers)) slot = this.slots.get(++hash);
    if (!slot) this.slots.set(hash, (slot = { powers, value: initial }));
    return slot;
  }
}

/** Adds up the summands that have the same powers. */
export function collect<C>(field: Field<C>, sum: Sum<C>): Sum<C> {
  const places = new PowersMap<number>();
  const collected: Summand<C>[] = [];
  for (const summand of sum) {
    const place = places.entry(summand.powers, collected.length).value;
    const earlier = collected[place];
    collected[place] = earlier
      ? { coefficient: field.add(earlier.coefficient, summand.coefficient), powers: earlier.powers }
      : summand;
  }
  return collected.filter(({ coefficient }) => !field.isZero(coefficient));
}

/** A true equation `pivot` = `value`. */
export interface Rule<C = Rational> {
  readonly pivot: Powers;
  readonly value: Sum<C>;
}

/** The ways to solve `relation` = 0 for a monomial that holds an atom found in none of the others. */
export function rulesOf<C>(field: Field<C>, relation: Sum<C>): Rule<C>[] {
  const uses = new Map<number, number>();
  for (const { powers } of relation) for (const [atom] of powers) uses.set(atom, (uses.get(atom) ?? 0) + 1);
  return relation
    .filter(({ powers }) => powers.some(([atom]) => uses.get(atom) === 1))
    .map((pivot) => {
      let value: Sum<C> | undefined;
      return {
        pivot: pivot.powers,
        // Most rules are never applied.
        get value(): Sum<C> {
          return (value ??= relation
            .filter((other) => other !== pivot)
            .map(({ coefficient, powers }) => ({
              coefficient: field.neg(field.div(coefficient, pivot.coefficient)),
              powers,
            })));
        },
      };
    });
}

/** `sum` with the rule applied wherever its pivot divides: the same object if nowhere, none if it would swell. */
export function rewrite<C>(field: Field<C>, sum: Sum<C>, rule: Rule<C>): Sum<C> | undefined {
  if (!sum.some(({ powers }) => multiplicity(powers, rule.pivot) > 0)) return sum;
  const { pivot, value } = rule;
  const [only] = value;
  if (only && value.length === 1) {
    const ratio = times(only.powers, pivot, -1);
    const replaced = sum.map((summand) => {
      const n = multiplicity(summand.powers, pivot);
      if (n === 0) return summand;
      const coefficient = field.mul(summand.coefficient, power(field, only.coefficient, n));
      return { coefficient, powers: times(summand.powers, ratio, n) };
    });
    return collect(field, replaced);
  }
  // Highest powers first, so that what cancels is gone before it is multiplied out.
  let current = sum;
  for (;;) {
    const counts = current.map(({ powers }) => multiplicity(powers, pivot));
    const highest = counts.reduce((a, b) => Math.max(a, b), 0);
    if (highest === 0) return current;
    const replaced = current.flatMap((summand, i) => {
      if (counts[i] !== highest) return [summand];
      const rest = times(summand.powers, pivot, -1);
      return value.map(({ coefficient, powers }) => ({
        coefficient: field.mul(summand.coefficient, coefficient),
        powers: times(rest, powers),
      }));
    });
    current = collect(field, replaced);
    if (current.length > 2 * sum.length + 12) return undefined;
  }
}
