import { power } from '../../algebra/field.js';
import type { Fraction } from '../../algebra/fraction.js';
import { Rational } from '../../algebra/rational.js';
import { number, plainName } from '../../expr/build.js';
import { Index, type Letter } from '../index-form.js';
import { stirlingRow } from '../lower/moments.js';
import type { Usage } from '../rules/usage.js';
import type { Atoms } from './atoms.js';
import type { GeometricSums, Weighted } from './geometric.js';
import { fromPowers, separate } from './separate.js';
import type { Signs } from './signs.js';

const LETTERS = 'kjilmnqr';

/**
 * Sums with symbolic limits. Each is a difference of sums from 1, of one monomial, that end at a size (P) or
 * just before an index (p − 1); those are atoms. An identity in them holds for every size.
 */
export class Sums {
  constructor(
    private readonly atoms: Atoms,
    private readonly signs: Signs,
    private readonly geometric: GeometricSums,
    private readonly usage: Usage,
  ) {}

  /** The range must not be shorter than empty. */
  between(summand: Fraction, letter: Letter, from: Index, to: Index): Fraction {
    const { field } = this.atoms;
    return field.sub(this.upTo(summand, letter, to), this.upTo(summand, letter, from.plus(-1)));
  }

  /** Undefined unless it is known to converge, and to what. */
  toInfinity(summand: Fraction, letter: Letter, from: Index): Fraction | undefined {
    const parts = this.split(summand, letter);
    const sums = parts.map((part) => this.geometric.from(from, part));
    if (!sums.every((sum) => sum !== undefined)) return undefined;
    return this.atoms.field.dot(
      parts.map(({ coefficient }) => coefficient),
      sums,
    );
  }

  private upTo(summand: Fraction, letter: Letter, last: Index): Fraction {
    const { atoms } = this;
    const { field } = atoms;
    const parts = this.split(summand, letter);
    const sums = parts.map((part) => {
      if (field.asRational(part.term)) return this.ofPower(part.exponent, last);
      const hasPowers = field
        .symbolsOf(part.term)
        .every((id) => atoms.at(id).kind === 'exp' || atoms.at(id).head === 'power');
      const body = field.mul(part.term, power(field, atoms.fromIndex(Index.of(letter)), part.exponent));
      return (hasPowers ? this.geometric.upTo(last, part) : undefined) ?? this.ofMonomial(body, letter, last);
    });
    return field.dot(
      parts.map(({ coefficient }) => coefficient),
      sums,
    );
  }

  private split(summand: Fraction, letter: Letter): (Weighted & { readonly coefficient: Fraction })[] {
    const { atoms } = this;
    const { field } = atoms;
    return separate(field, summand, (id) => atoms.lettersOf(id).has(letter.key)).map(
      ({ coefficient, monomial, divisor }) => {
        const index = monomial.find(([id]) => atoms.at(id).kind === 'letter');
        const term = field.div(
          fromPowers(
            field,
            monomial.filter((each) => each !== index),
          ),
          divisor,
        );
        return { coefficient, exponent: index?.[1] ?? 0, term, letter };
      },
    );
  }

  /** Σₖ₌₁ᵐ kⁿ = Σⱼ S(n,j) (m+1)m…(m+1−j)/(j+1), for n ≥ 1. */
  private ofPower(exponent: number, last: Index): Fraction {
    const { field } = this.atoms;
    if (exponent === 0) return this.atoms.fromIndex(last);
    let [falling, total] = [field.one, field.zero];
    stirlingRow(exponent).forEach((weight, j) => {
      falling = field.mul(falling, this.atoms.fromIndex(last.plus(1 - j)));
      total = field.add(total, field.scale(falling, weight.div(Rational.of(j + 1))));
    });
    return total;
  }

  private ofMonomial(body: Fraction, letter: Letter, last: Index): Fraction {
    const { atoms } = this;
    const { field } = atoms;
    const anchor = last.plus((last.letters.some(({ depth }) => depth > 0) ? -1 : 0) - last.offset);
    let total = anchor.value === undefined ? this.atom(body, letter, anchor) : field.zero;
    for (let step = 1; step <= last.offset - anchor.offset; step++)
      total = field.add(total, atoms.reindex(body, letter, anchor.plus(step)));
    for (let step = 0; step > last.offset - anchor.offset; step--)
      total = field.sub(total, atoms.reindex(body, letter, anchor.plus(step)));
    return total;
  }

  private atom(body: Fraction, letter: Letter, last: Index): Fraction {
    const { atoms } = this;
    const { field } = atoms;
    const inside = atoms.within(body).map((id) => atoms.at(id));
    const level = Math.max(0, ...inside.map(({ binds }) => binds?.depth ?? 0)) + 1;
    const free = field
      .symbolsOf(body)
      .flatMap((id) => [...atoms.lettersOf(id).values()])
      .filter(({ key }) => key !== letter.key);
    const taken = new Set(
      [...free, ...inside.flatMap(({ binds }) => binds ?? [])].map(({ name }) => name.stem),
    );
    const name = plainName(
      [...LETTERS].find((stem) => !taken.has(stem) && this.usage.mayBind(stem)) ?? `k${level}`,
    );
    const binds: Letter = { key: `@${level}${name.stem}`, name, from: Index.of(1), depth: level };
    const summand = atoms.reindex(body, letter, Index.of(binds));
    return atoms.of({
      kind: 'sum',
      head: '',
      indices: [last],
      parts: [summand],
      binds,
      order: Math.max(0, ...inside.map(({ order }) => order)),
      sign:
        this.signs.of(summand)?.sign === 1
          ? last.is('>') && this.signs.of(summand)?.strict
            ? 'positive'
            : 'nonnegative'
          : undefined,
      show: ({ indices: [to = last], parts: [part = summand] }, write) => ({
        kind: 'sum',
        index: name,
        from: number(1),
        to: to.toExpr(),
        body: write(part),
      }),
      rebuild: ({ indices: [to = last], parts: [part = summand] }) => this.upTo(part, binds, to),
    });
  }
}
