import type { Fraction } from '../../algebra/fraction.js';
import { symbol } from '../../expr/build.js';
import type { Expr, Name } from '../../expr/tree.js';
import { closureOf } from '../dependencies.js';
import { Index } from '../index-form.js';
import { EMPTY_SCOPE, withIndices, type Scope } from '../lower/scope.js';
import type { Model } from '../model.js';
import type { Abbreviation, Appearance, Notation } from '../notation.js';
import { mentionsOf } from '../rules/mentions.js';
import { nameOf } from '../rules/rule.js';
import type { Func, Term } from '../term.js';
import { tidy } from '../tidy/tidy.js';
import { attempt } from './exact.js';

const NAMED_ORDERS = 4;
/** A name for anything larger is a result of the model, and no abbreviation. */
const MAX_CLOSURE = 400;

interface Candidate extends Abbreviation {
  readonly term: Term;
  readonly terms: ReadonlySet<Term>;
  readonly functions: ReadonlySet<Func>;
}

/** Writes a model's exact values in its author's notation. */
export class Writer {
  private readonly candidates = new Map<string, Candidate[]>();
  private readonly notations = new Map<string, Notation>();

  constructor(private readonly model: Model) {}

  /** `subject` is the term whose value this is, which must not be explained by itself. */
  write(value: Fraction, subject?: Term, scope: Scope = EMPTY_SCOPE, lower?: readonly Abbreviation[]): Expr {
    return tidy(value, this.notation(value, subject, scope), lower);
  }

  notation(value: Fraction, subject: Term | undefined, scope: Scope): Notation {
    const { atoms } = this.model.exact.domain;
    if (atoms.field.asRational(value)) return this.withAbbreviations('', [], scope);
    const indices = this.indicesFor(value, scope);
    const key = indices.map((index) => index.key).join();
    let candidates = this.candidates.get(key);
    if (!candidates) this.candidates.set(key, (candidates = this.findCandidates(indices)));
    const asked = subject ? outermost(subject) : [];
    const usable = candidates.filter(
      ({ terms, functions }) =>
        !(subject && subject.kind !== 'symbol' && terms.has(subject)) &&
        !asked.some((fn) => fn.definition.kind !== 'general' && functions.has(fn)),
    );
    return this.withAbbreviations(`${key} ${usable.map(({ term }) => term.id).join()}`, usable, scope);
  }

  private withAbbreviations(key: string, candidates: readonly Candidate[], scope: Scope): Notation {
    const known = this.notations.get(key);
    if (known) return known;
    const { atoms } = this.model.exact.domain;
    // A name for one atom, as `b = E[B]` gives, is simply how that atom is written.
    const aliases = new Map(candidates.toReversed().map(({ value, expr }) => [atoms.single(value), expr]));
    const appearances = new Map<number, Appearance>();
    const letters = [...scope.indices.values()].flatMap((index) => index.letters);
    const notation: Notation = {
      field: atoms.field,
      abbreviations: candidates.filter(({ value }) => atoms.single(value) === undefined),
      sizes: new Map(letters.flatMap(({ name, to }) => (to ? [[name.stem, to.toExpr()] as const] : []))),
      appearance: (id) => {
        let appearance = appearances.get(id);
        if (!appearance) {
          const atom = atoms.at(id);
          const expr =
            (atom.kind === 'parameter' ? undefined : aliases.get(id)) ??
            atom.show(atom, (part) => tidy(part, notation));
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
              rank: this.model.usage.rank.get(first?.name.stem ?? '') ?? Number.MAX_SAFE_INTEGER,
            }),
          );
        }
        return appearance;
      },
    };
    this.notations.set(key, notation);
    return notation;
  }

  /** The indices at which families are worth naming, where their range has no numbers. */
  private indicesFor(value: Fraction, scope: Scope): Index[] {
    const { atoms } = this.model.exact.domain;
    if (this.model.usage.sizes.size === 0) return [];
    const inValue = atoms
      .within(value)
      .flatMap((id) => atoms.at(id).members.flatMap(({ indices }) => indices));
    const inScope = [...scope.indices.values()].flatMap((index) => [index, index.plus(-1)]);
    const all = [...inScope, ...inValue.filter((index) => index.value !== undefined)];
    return [...new Map(all.map((index) => [index.key, index])).values()].filter(
      (index) => index.is('<=') !== true,
    );
  }

  private findCandidates(indices: readonly Index[]): Candidate[] {
    const { rules, usage, lowering } = this.model;
    const constants = rules.constants
      .all()
      .filter(({ meaning }) => meaning.kind === 'value')
      .map(({ pattern }) => pattern);
    const moments = rules.declarations.all().flatMap(({ head, mean, moment }) => {
      if (!rules.functions.has(head.name)) return [];
      const atOrder = (name: Name, order: number): Name => {
        const hole = name.indices.findLastIndex((index) => nameOf(index)?.stem === 'k');
        return {
          ...name,
          indices: name.indices.map((index, at) => (at === hole ? Index.of(order).toExpr() : index)),
        };
      };
      const orders = Array.from({ length: NAMED_ORDERS }, (_, at) => at + 1).slice(mean ? 1 : 0);
      return [...(mean ? [mean] : []), ...(moment ? orders.map((order) => atOrder(moment, order)) : [])];
    });
    const names = [...constants, ...moments].sort(
      (a, b) => (usage.rank.get(a.stem) ?? Infinity) - (usage.rank.get(b.stem) ?? Infinity) || 0,
    );
    const found = new Map<string, Candidate>();
    for (const name of names) {
      if (usage.lettersOf(name).size > 0) continue;
      for (const scope of this.scopesOf(name, indices)) {
        const named = attempt(() => lowering.indices.memberOf(name, scope));
        const candidate =
          named &&
          !found.has(named.key) &&
          attempt(() => this.candidate(symbol(named.name), lowering.lower(symbol(name), scope)));
        if (candidate) found.set(named.key, candidate);
      }
    }
    return [...found.values()];
  }

  private scopesOf(name: Name, indices: readonly Index[]): Scope[] {
    return this.model.instances([symbol(name)]).flatMap((scope) => {
      const [open, other] = [...scope.indices].filter(([, index]) => index.value === undefined);
      return !open ? [scope] : other ? [] : indices.map((index) => withIndices(scope, [[open[0], index]]));
    });
  }

  private candidate(expr: Expr, term: Term): Candidate | undefined {
    const { usage, exact } = this.model;
    if (term.kind === 'number' || term.kind === 'symbol') return undefined;
    const { terms, functions } = closureOf([term]);
    if (
      terms.length > MAX_CLOSURE ||
      functions.some(({ definition }) => definition.kind === 'implicit' && definition.point.length > 1)
    )
      return undefined;
    const value = exact.valueOf(term);
    const { atoms } = exact.domain;
    const isMacro = atoms
      .within(value)
      .some(
        (id) =>
          atoms.at(id).kind === 'parameter' &&
          usage.transformVariables.has(atoms.at(id).members[0]?.name.stem ?? ''),
      );
    return isMacro || atoms.field.asRational(value)
      ? undefined
      : { expr, value, term, terms: new Set(terms), functions: new Set(functions) };
  }
}

/** The functions that `term` applies, other than inside the arguments or definitions of others. */
function outermost(term: Term): Func[] {
  if (term.kind === 'apply') return term.fn.transform ? [term.fn] : [];
  if (term.kind === 'add' || term.kind === 'mul') return [...new Set(term.operands.flatMap(outermost))];
  if (term.kind === 'div') return [term.numerator, term.denominator].flatMap(outermost);
  return term.kind === 'pow' ? outermost(term.base) : [];
}
