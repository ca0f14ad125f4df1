import type { Fraction } from '../../algebra/fraction.js';
import type { Expr } from '../../expr/tree.js';
import { nodesOf } from '../../expr/walk.js';
import type { Index } from '../index-form.js';
import { EMPTY_SCOPE, type Scope } from '../lower/scope.js';
import type { Model } from '../model.js';
import type { Abbreviation, Appearance, Notation } from '../notation.js';
import { mentionsOf } from '../rules/mentions.js';
import type { Term } from '../term.js';
import { tidy } from '../tidy/tidy.js';
import { weightOf } from '../tidy/weight.js';
import { attempt } from './exact.js';
import { isBoundLetter, Names } from './names.js';
import { withRootKept } from './under-root.js';

/** Writes a model's exact values in its author's notation. */
export class Writer {
  private readonly names: Names;
  private readonly notations = new Map<string, Notation>();

  constructor(private readonly model: Model) {
    this.names = new Names(model);
  }

  /** `subject` is the term whose value this is, which must not be explained by itself. */
  write(value: Fraction, subject?: Term, scope: Scope = EMPTY_SCOPE, lower?: readonly Abbreviation[]): Expr {
    const tidied = (part: Fraction): Expr => tidy(part, this.notation(part, subject, scope), lower);
    const plain = tidied(value);
    if (subject?.kind !== 'div' || plain.kind === 'number') return plain;
    const forms = attempt(() => withRootKept(this.model.exact, subject, value, tidied)) ?? [];
    const [shortest] = forms.sort((a, b) => weightOf(a) - weightOf(b));
    const hasAbs = nodesOf(plain).some((node) => node.kind === 'builtin' && node.fn === 'abs');
    return shortest && (hasAbs || weightOf(shortest) < 1.5 * weightOf(plain)) ? shortest : plain;
  }

  private notation(value: Fraction, subject: Term | undefined, scope: Scope): Notation {
    const { atoms } = this.model.exact.domain;
    const ids = atoms.within(value);
    const order = ids.reduce((highest, id) => Math.max(highest, atoms.at(id).order), 0);
    const names = ids.length === 0 ? [] : this.names.for(subject, order, this.indicesFor(ids, scope));
    const key = `${[...scope.indices.values()].flatMap(({ letters }) => letters.map(({ key }) => key)).join()} ${names.map(({ term }) => term.id).join()}`;
    return this.withAbbreviations(key, names, scope);
  }

  private withAbbreviations(key: string, candidates: readonly Abbreviation[], scope: Scope): Notation {
    const known = this.notations.get(key);
    if (known) return known;
    const { atoms } = this.model.exact.domain;
    // A name for one atom, as `b = E[B]` gives, is simply how that atom is written.
    const aliases = new Map(candidates.toReversed().map(({ value, expr }) => [atoms.single(value), expr]));
    const appearances = new Map<number, Appearance>();
    const letters = [...scope.indices.values()].flatMap((index) => index.letters);
    const notation: Notation = {
      field: atoms.field,
      signOf: (value) => this.model.exact.domain.signs.of(value)?.sign,
      abbreviations: candidates.filter(({ value }) => atoms.single(value) === undefined),
      sizes: new Map(letters.flatMap(({ name, to }) => (to ? [[name.stem, to.toExpr()] as const] : []))),
      appearance: (id) => {
        let appearance = appearances.get(id);
        if (!appearance) {
          const atom = atoms.at(id);
          const expr =
            (atom.kind === 'parameter' ? undefined : aliases.get(id)) ??
            atom.show(atom, (part) => {
              const inside = tidy(part, notation);
              return atom.kind === 'abs' && inside.kind === 'neg' ? inside.operand : inside;
            });
          const role =
            atom.kind === 'moment'
              ? 'moment'
              : atom.kind === 'parameter' || atom.kind === 'letter'
                ? 'parameter'
                : 'other';
          const [first] = mentionsOf(expr);
          appearances.set(
            id,
            (appearance = {
              expr,
              role,
              order: atom.order,
              rank: this.rankOf(first?.name.stem ?? ''),
            }),
          );
        }
        return appearance;
      },
    };
    this.notations.set(key, notation);
    return notation;
  }

  /** g⁽²⁾ stands where g does. */
  private rankOf(stem: string): number {
    const { rank } = this.model.usage;
    return rank.get(stem.replace(/__#$/, '')) ?? rank.get(stem) ?? Number.MAX_SAFE_INTEGER;
  }

  /** The indices at which families are worth naming, where their range has no numbers. */
  private indicesFor(ids: readonly number[], scope: Scope): Index[] {
    const { atoms } = this.model.exact.domain;
    if (this.model.usage.sizes.size === 0) return [];
    const inValue = ids.flatMap((id) => atoms.at(id).members.flatMap(({ indices }) => indices));
    const inScope = [...scope.indices.values()].flatMap((index) => [index, index.plus(-1)]);
    const all = [...inScope, ...inValue.filter((index) => index.value !== undefined || isBoundLetter(index))];
    return [...new Map(all.map((index) => [index.key, index])).values()].filter(
      (index) => index.is('<=') !== true,
    );
  }
}
