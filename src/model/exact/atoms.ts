import type { Fraction, FractionField } from '../../algebra/fraction.js';
import { Rational } from '../../algebra/rational.js';
import { symbol } from '../../expr/build.js';
import type { Expr } from '../../expr/tree.js';
import { Index, type Letter } from '../index-form.js';
import { member } from '../member.js';
import type { Appearance } from '../notation.js';
import type { Member } from '../term.js';

/** What tells one atom from others with the same `head`. */
export interface Operands {
  readonly members: readonly Member[];
  readonly indices: readonly Index[];
  readonly parts: readonly Fraction[];
}

/** A constant that the exact algebra treats as a symbol: a parameter, a moment, V*(λ), e^{-a}, a sum. */
export interface Atom extends Operands {
  readonly kind:
    'parameter' | 'letter' | 'moment' | 'value' | 'exp' | 'log' | 'abs' | 'root' | 'sum' | 'other';
  /** With the operands, its identity. */
  readonly head: string;
  /** As in `Appearance`. From 2 on, the atom is expected to stay out of denominators. */
  readonly order: Appearance['order'];
  readonly sign?: 'positive' | 'nonnegative' | undefined;
  /** A letter that `parts` use and that the atom binds. */
  readonly binds?: Letter | undefined;
  /** `write` gives the printed form of a value. */
  show(operands: Operands, write: (value: Fraction) => Expr): Expr;
  /** The value with other operands, where that may be more than the same atom with them. */
  rebuild?(operands: Operands): Fraction;
  /** What the equation of an implicit function makes of this value of it. */
  unfold?(): Fraction;
}

export type AtomSpec = Omit<Atom, keyof Operands | 'order'> & Partial<Operands> & { readonly order?: number };

/** The atoms of one field. */
export class Atoms {
  private readonly all = new Map<number, Atom>();
  private readonly ids = new Map<string, number>();
  private readonly letters = new Map<number, ReadonlyMap<string, Letter>>();

  constructor(readonly field: FractionField) {}

  at(id: number): Atom {
    const atom = this.all.get(id);
    if (!atom) throw new RangeError(`no atom ${id}`);
    return atom;
  }

  of(spec: AtomSpec): Fraction {
    return this.field.variable(this.idOf(spec));
  }

  idOf(spec: AtomSpec): number {
    const atom: Atom = { members: [], indices: [], parts: [], order: 0, ...spec };
    const operands = [...atom.members, ...atom.indices]
      .map(({ key }) => key)
      .concat(atom.parts.map((part) => this.field.key(part)));
    const key = `${atom.kind} ${atom.head} ${operands.join(' ')}`;
    let id = this.ids.get(key);
    if (id === undefined) {
      id = this.field.newSymbol(atom.order >= 2 ? 'outer' : 'inner');
      this.ids.set(key, id);
      this.all.set(id, atom);
    }
    return id;
  }

  /** The atom that `value` is, if it is just one. */
  single(value: Fraction): number | undefined {
    const [id, other] = this.field.termCount(value) === 1 ? this.field.symbolsOf(value) : [];
    return id !== undefined &&
      other === undefined &&
      this.field.isZero(this.field.sub(value, this.field.variable(id)))
      ? id
      : undefined;
  }

  /** The atoms of `value`, and those inside them. */
  within(value: Fraction): number[] {
    const ids = new Set(this.field.symbolsOf(value));
    for (const id of ids)
      for (const part of this.at(id).parts) for (const inner of this.field.symbolsOf(part)) ids.add(inner);
    return [...ids];
  }

  /** The letters that are free in an atom, by key. */
  lettersOf(id: number): ReadonlyMap<string, Letter> {
    let found = this.letters.get(id);
    if (!found) {
      const { members, indices, parts, binds } = this.at(id);
      const own = [...members.flatMap((each) => each.indices), ...indices].flatMap(({ letters }) => letters);
      const inner = parts
        .flatMap((part) => this.field.symbolsOf(part))
        .flatMap((each) => [...this.lettersOf(each).values()]);
      found = new Map(
        [...own, ...inner.filter(({ key }) => key !== binds?.key)].map((each) => [each.key, each]),
      );
      this.letters.set(id, found);
    }
    return found;
  }

  fromIndex(index: Index): Fraction {
    const letters = index.letters.map((letter) =>
      this.of({
        kind: 'letter',
        head: '',
        indices: [Index.of(letter)],
        sign: Index.of(letter).is('>') ? 'positive' : Index.of(letter).is('>=') ? 'nonnegative' : undefined,
        show: () => symbol(letter.name),
        rebuild: ({ indices: [other = index] }) => this.fromIndex(other),
      }),
    );
    const counts = index.multiples.map(([, count]) => Rational.of(count));
    return this.field.add(this.field.dot(counts, letters), Rational.of(index.offset));
  }

  /** `value` with `index` put for `letter` wherever it stands. */
  reindex(value: Fraction, letter: Letter, index: Index): Fraction {
    const move = (old: Index): Index => old.replace(letter, index);
    return this.field.evaluate(value, this.field, (id) => {
      if (!this.lettersOf(id).has(letter.key)) return this.field.variable(id);
      const atom = this.at(id);
      return this.withOperands(atom, {
        members: atom.members.map(({ name, indices }) => member(name, indices.map(move))),
        indices: atom.indices.map(move),
        parts:
          atom.binds?.key === letter.key
            ? atom.parts
            : atom.parts.map((part) => this.reindex(part, letter, index)),
      });
    });
  }

  /** `value` with other values put for some atoms, also inside atoms. */
  substitute(value: Fraction, replacements: ReadonlyMap<number, Fraction>): Fraction {
    const touches = (each: Fraction): boolean => this.within(each).some((id) => replacements.has(id));
    if (!touches(value)) return value;
    return this.field.evaluate(value, this.field, (id) => {
      const atom = this.at(id);
      const replacement = replacements.get(id);
      if (replacement !== undefined || !atom.parts.some(touches))
        return replacement ?? this.field.variable(id);
      return this.withOperands(atom, {
        ...atom,
        parts: atom.parts.map((part) => this.substitute(part, replacements)),
      });
    });
  }

  private withOperands(atom: Atom, { members, indices, parts }: Operands): Fraction {
    const operands = { members, indices, parts };
    return atom.rebuild ? atom.rebuild(operands) : this.of({ ...atom, ...operands, unfold: undefined });
  }
}
