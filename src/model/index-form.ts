import { add, mul, neg, number, symbol } from '../expr/build.js';
import type { Expr, Name, Relation } from '../expr/tree.js';

/** A whole number that has no value: a size such as P, a free index, or the index of a sum. */
export interface Letter {
  /** Tells apart letters of one name with different ranges. */
  readonly key: string;
  readonly name: Name;
  readonly from?: Index | undefined;
  readonly to?: Index | undefined;
  /** A letter's range mentions only letters of smaller depth. Sizes have depth 0. */
  readonly depth: number;
}

/** A size has no upper end and is known by its name alone; the index of a sum to infinity is `bound`. */
export function letter(name: Name, from?: Index, to?: Index, bound?: 'bound'): Letter {
  if (to === undefined && !bound) return { key: name.stem, name, from, depth: 0 };
  const below = [...(from?.letters ?? []), ...(to?.letters ?? [])].map(({ depth }) => depth);
  const key = `${name.stem}<${from?.key ?? ''}..${to?.key ?? ''}>`;
  return { key, name, from, to, depth: Math.max(0, ...below) + 1 };
}

type Multiple = readonly [letter: Letter, count: number];

/** An index: a whole number plus whole multiples of letters, such as p − 1 or k − P + 2. */
export class Index {
  readonly key: string;

  private constructor(
    readonly offset: number,
    readonly multiples: readonly Multiple[],
  ) {
    this.key = multiples.map(([{ key }, count]) => `${count}*${key}+`).join('') + offset;
  }

  static of(value: number | Letter): Index {
    return typeof value === 'number' ? new Index(value, []) : new Index(0, [[value, 1]]);
  }

  /** The number that it is, if it has no letters. */
  get value(): number | undefined {
    return this.multiples.length === 0 ? this.offset : undefined;
  }

  get letters(): Letter[] {
    return this.multiples.map(([each]) => each);
  }

  countOf(wanted: Letter): number {
    return this.multiples.find(([{ key }]) => key === wanted.key)?.[1] ?? 0;
  }

  plus(other: Index | number): Index {
    if (typeof other === 'number') return new Index(this.offset + other, this.multiples);
    const letters = new Map([...this.letters, ...other.letters].map((each) => [each.key, each]));
    const multiples = [...letters.values()]
      .map((each): Multiple => [each, this.countOf(each) + other.countOf(each)])
      .filter(([, count]) => count !== 0)
      .sort(([a], [b]) => b.depth - a.depth || (a.key < b.key ? -1 : 1));
    return new Index(this.offset + other.offset, multiples);
  }

  minus(other: Index): Index {
    return this.plus(other.times(-1));
  }

  times(factor: number): Index {
    if (factor === 0) return Index.of(0);
    return new Index(
      this.offset * factor + 0,
      this.multiples.map(([each, count]) => [each, count * factor]),
    );
  }

  replace(old: Letter, value: Index): Index {
    const count = this.countOf(old);
    return count === 0 ? this : this.plus(value.minus(Index.of(old)).times(count));
  }

  /** A bound from below over the ranges of the letters, which are removed from the innermost outwards. */
  private get least(): number {
    const [first] = this.multiples;
    if (!first) return this.offset;
    const end = first[1] > 0 ? first[0].from : first[0].to;
    return end ? this.replace(first[0], end).least : -Infinity;
  }

  /** Whether it stands in `relation` to 0 for all values of its letters, for none, or (undefined) for some. */
  is(relation: Relation): boolean | undefined {
    const [least, most] = [this.least, -this.times(-1).least];
    const answer = (always: boolean, never: boolean): boolean | undefined =>
      always ? true : never ? false : undefined;
    switch (relation) {
      case '=':
        return answer(least === 0 && most === 0, least > 0 || most < 0);
      case '!=':
        return answer(least > 0 || most < 0, least === 0 && most === 0);
      case '<':
        return answer(most < 0, least >= 0);
      case '<=':
        return answer(most <= 0, least > 0);
      case '>':
        return answer(least > 0, most <= 0);
      case '>=':
        return answer(least >= 0, most < 0);
    }
  }

  toExpr(): Expr {
    const signed = (count: number, size: Expr): Expr => (count < 0 ? neg(size) : size);
    const terms = [...this.multiples]
      .sort(([, a], [, b]) => Math.sign(b) - Math.sign(a))
      .map(([{ name }, count]) =>
        signed(count, Math.abs(count) === 1 ? symbol(name) : mul(number(Math.abs(count)), symbol(name))),
      );
    if (terms.length === 0) return number(this.offset);
    return this.offset === 0
      ? add(...terms)
      : add(...terms, signed(this.offset, number(Math.abs(this.offset))));
  }

  toString(): string {
    const sign = (count: number): string => (count < 0 ? '-' : '+');
    const letters = this.multiples.map(
      ([{ name }, count]) =>
        `${sign(count)}${Math.abs(count) === 1 ? '' : `${Math.abs(count)}*`}${name.stem}`,
    );
    const offset =
      this.offset === 0 && letters.length > 0 ? '' : `${sign(this.offset)}${Math.abs(this.offset)}`;
    return (letters.join('') + offset).replace(/^\+/, '');
  }
}
