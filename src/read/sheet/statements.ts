/** The second pass: drafts become statements. */
import { InputError } from '../../expr/errors.js';
import type { Note } from '../../expr/span.js';
import { freeSymbols } from '../../expr/substitute.js';
import type { Chain, Expr, ExprOf, Name, Relation } from '../../expr/tree.js';
import { InputLimit } from '../limits.js';
import { readExpression, readList, relationOf } from '../meaning/expression.js';
import { readName } from '../meaning/names.js';
import type { Findings, Scope, Vocabulary } from '../meaning/scope.js';
import type { Axis, Body, Formula, SolveTarget, Statement } from '../statement.js';
import { isRelation, isSign, type Run } from '../syntax/atom.js';
import { clip, type Fragment, spanOf, type Typesetter } from '../syntax/fragment.js';
import { readConditions, sideConditions } from './conditions.js';
import type { AxisDraft, Draft, DraftOf, TargetDraft, Value } from './draft.js';
import { type Equation, membersOf, type Typed } from './equations.js';
import type { Use } from './implied.js';
import { itemsOf, ORDER_LETTER, ownLetters } from './vocabulary.js';

/** What all the statements of a sheet are read with, and what reading them finds. */
export interface Context {
  readonly vocabulary: Vocabulary;
  readonly typesetter: Typesetter;
  readonly equations: ReadonlyMap<Draft, readonly Equation[]>;
  readonly notes: Note[];
  readonly uses: Use[];
  /** The statement that each formula was read for. */
  readonly origins: WeakMap<Formula, Draft>;
}

export class StatementReader {
  private readonly bound: readonly string[];
  private readonly findings: Findings;

  constructor(
    private readonly context: Context,
    private readonly draft: Draft,
  ) {
    this.bound = ownLetters(draft, context.typesetter);
    this.findings = {
      note: (message, span) => void context.notes.push({ message, span }),
      transform: (name, variable, span) => void context.uses.push({ name, variable, span }),
    };
  }

  statements(): Statement[] {
    const { span, label, case: name } = this.draft;
    const conditions = this.draft.conditions.flatMap((it) =>
      readConditions(this.context.typesetter.run(it), this.scope(it)),
    );
    return this.bodies().map((body) => ({ conditions, ...body, span, label, case: name }));
  }

  formula(typed: Typed): Formula {
    const { draft } = this;
    const bareCalls = draft.kind === 'solve' && draft.target?.kind === 'function' ? 'declared' : undefined;
    const scope = { ...this.scope(typed.fragment), bareCalls } as const;
    const all = membersOf(typed);
    const between = typed.formula.items.filter(isRelation).map(relationOf);
    // A sign such as ≈ has a better message than that a relation is missing.
    if (all.length < 2) readExpression(typed.formula, scope);
    if (all.length < 2)
      throw new InputError(
        `this ${draft.kind} needs a relation, such as "="${draft.kind === 'claim' ? '; to work a quantity out, write "derive"' : ''}`,
        typed.formula.span,
      );
    const chosen = ('modifiers' in draft ? draft.modifiers.members : undefined) ?? all.map((_, at) => at + 1);
    if (chosen.length < 2 || chosen.some((place, at) => place > all.length || place <= (chosen[at - 1] ?? 0)))
      throw new InputError(`choose two or more of the members 1 to ${all.length}, in order`, draft.span);
    const [members, relations, unread]: [Expr[], Relation[], InputError[]] = [[], [], []];
    let previous = 0;
    chosen.forEach((place, at) => {
      const mayFail =
        draft.kind === 'given' &&
        at > 0 &&
        at < chosen.length - 1 &&
        between.slice(place - 1).every((it) => it === '=');
      const { notes, uses } = this.context;
      const before = [notes.length, uses.length] as const;
      try {
        members.push(readExpression(all[place - 1] ?? typed.formula, scope));
      } catch (error) {
        if (!mayFail || !(error instanceof InputError) || error instanceof InputLimit) throw error;
        [notes.length, uses.length] = before;
        return void unread.push(error);
      }
      if (at > 0) relations.push(joinRelations(between.slice(previous - 1, place - 1), typed.formula));
      previous = place;
    });
    const formula = { members, relations, unread, ...typed.fragment };
    this.context.origins.set(formula, draft);
    return formula;
  }

  private scope({ syntax }: Fragment, ...letters: string[]): Scope {
    return {
      vocabulary: this.context.vocabulary,
      findings: this.findings,
      syntax,
      bound: new Set([...this.bound, ...letters]),
      depth: 0,
    };
  }

  private items(fragments: readonly Fragment[]): [Run, Scope][] {
    return itemsOf(fragments, this.context.typesetter).map(([run, fragment]) => [run, this.scope(fragment)]);
  }

  private expressions(fragments: readonly Fragment[]): Expr[] {
    return this.items(fragments).map((item) => readExpression(...item));
  }

  private expression(fragment: Fragment): Expr {
    return readExpression(this.context.typesetter.run(fragment), this.scope(fragment));
  }

  /** A name, which may be one that goes on in brackets. */
  private name(run: Run, scope: Scope, what?: string): Name {
    const expr = run.items.at(-1)?.kind === 'bracket' ? readExpression(run, scope) : undefined;
    return expr?.kind === 'symbol' ? expr.name : readName(run, scope, what);
  }

  private nameIn(fragment: Fragment, what?: string): Name {
    return this.name(this.context.typesetter.run(fragment), this.scope(fragment), what);
  }

  private value(value: Value): Expr {
    return 'items' in value
      ? { kind: 'list', items: value.items.map((item) => this.value(item)), span: value.span }
      : this.expression(value);
  }

  private axis(axis: AxisDraft): Axis {
    const name = this.nameIn(axis.name, 'the name of a parameter');
    if ('values' in axis) return { name, values: this.expressions(axis.values) };
    return {
      name,
      from: this.expression(axis.range[0]),
      to: this.expression(axis.range[1]),
      step: axis.step && this.expression(axis.step),
    };
  }

  private target(target: TargetDraft): SolveTarget {
    if (target.kind === 'function')
      return { kind: 'function', head: this.expression(target.head), point: this.expressions(target.point) };
    const name = this.nameIn(target.head, 'the name of a constant');
    if (target.kind === 'disk') return { kind: 'disk', name };
    return {
      kind: 'root',
      name,
      from: this.expression(target.range[0]),
      to: this.expression(target.range[1]),
    };
  }

  private transform(draft: DraftOf<'transform'>): Body {
    const head = this.expression(draft.head);
    if (
      head.kind !== 'call' ||
      head.order ||
      head.args.some(({ kind }) => kind !== 'symbol' && kind !== 'spread')
    )
      throw new InputError('expected a function of its variables here, such as B^*(s)', spanOf(draft.head));
    const items = this.items(draft.variables);
    const [, scope = this.scope(draft.head)] = items.find(([run]) => !isSign(run.items[0], 'dots')) ?? [];
    const variables = items.some(([run]) => isSign(run.items[0], 'dots'))
      ? readList(
          items.map(([run]) => run),
          scope,
        )
      : this.expressions(draft.variables);
    const odd = variables.find(({ kind }) => kind !== 'symbol' && kind !== 'spread');
    if (odd) throw new InputError('expected the name of a random variable here', odd.span);
    if (
      ![...variables, ...head.args].some(({ kind }) => kind === 'spread') &&
      variables.length !== head.args.length
    )
      throw new InputError(
        `this transform has ${head.args.length} argument(s), so it needs as many random variables`,
        draft.span,
      );
    return {
      kind: 'transform',
      type: draft.type,
      head,
      variables,
      implied: false,
      ...this.momentNames(draft, head),
    };
  }

  private momentNames(draft: DraftOf<'transform'>, head: ExprOf<'call'>): { mean?: Name; moment?: Name } {
    const items = itemsOf(draft.moments, this.context.typesetter);
    const names = items.map(([run, fragment]) => this.name(run, this.scope(fragment, ORDER_LETTER)));
    const orders = ({ indices }: Name) =>
      indices.flatMap(freeSymbols).filter(({ name }) => name.stem === ORDER_LETTER).length;
    const moments = names.filter((name) => orders(name) > orders(head.name));
    const means = names.filter((name) => !moments.includes(name));
    if (moments.length > 1 || means.length > 1)
      throw new InputError(
        '"moments" takes a name for the mean, and one with k for the order, as in: moments $b$, $b^{(k)}$',
        items.at(-1)?.[0].span,
      );
    return { mean: means[0], moment: moments[0] };
  }

  private bodies(): (Body & { conditions?: Chain[] })[] {
    const { draft, context } = this;
    switch (draft.kind) {
      case 'transform':
        return [this.transform(draft)];
      case 'given':
      case 'claim':
      case 'solve':
        return (context.equations.get(draft) ?? []).map(({ printed, corrected }) => {
          const own = {
            formula: this.formula(printed),
            correction: corrected && this.formula(corrected),
            ...sideConditions(draft, printed, corrected, this.scope(printed.fragment)),
          };
          return draft.target
            ? { kind: 'solve', target: this.target(draft.target), ...own }
            : { kind: draft.kind === 'claim' ? 'claim' : 'given', ...own };
        });
      case 'erratum':
        return [];
      case 'distribution': {
        const args = new Map([...draft.args].map(([name, value]) => [name, this.value(value)]));
        return [
          {
            kind: 'distribution',
            variable: this.nameIn(draft.variable, 'a random variable'),
            family: draft.family,
            args,
          },
        ];
      }
      case 'minimize': {
        const [from, to] = [this.expression(draft.range[0]), this.expression(draft.range[1])];
        return [
          {
            kind: 'minimize',
            objective: this.expression(draft.objective),
            variable: this.nameIn(draft.variable),
            from,
            to,
            name: this.nameIn(draft.name),
          },
        ];
      }
      case 'unknown':
        return this.items(draft.items).map((item) => ({ kind: 'unknown', name: this.name(...item) }));
      case 'assume':
        return draft.items.flatMap((whole) =>
          context.typesetter.clauses(whole).flatMap(({ formula, asides }) =>
            [formula, ...asides].map((run) => ({
              kind: 'assume',
              formula: this.formula({ formula: run, asides: [], fragment: clip(whole, run.span) }),
            })),
          ),
        );
      case 'derive':
        return this.expressions(draft.items).map((quantity) => ({ kind: 'derive', quantity }));
      case 'index': {
        const [from, to] = [this.expression(draft.range[0]), this.expression(draft.range[1])];
        return this.letters(draft.names).map((name) => ({
          kind: 'index',
          name,
          from,
          to,
          cyclic: draft.cyclic,
        }));
      }
      case 'sweep':
        return this.letters(draft.names).map((name) => ({
          kind: 'sweep',
          name,
          from: draft.from,
          to: draft.to,
        }));
      case 'table':
      case 'plot': {
        const { kind, title, cases, logX, logY } = draft;
        const givens = draft.givens.flatMap((given) => new StatementReader(context, given).statements());
        const [over, each] = [this.axis(draft.over), draft.each.map((axis) => this.axis(axis))];
        return [
          {
            kind,
            title,
            quantities: this.expressions(draft.quantities),
            over,
            each,
            cases,
            givens,
            logX,
            logY,
          },
        ];
      }
    }
  }

  private letters(fragments: readonly Fragment[]): Name[] {
    return this.items(fragments).map(([run, scope]) => {
      const name = readName(run, scope, 'a letter');
      if (!scope.vocabulary.indices.has(name.stem))
        throw new InputError('an index or a size is one letter, without scripts', run.span);
      return name;
    });
  }
}

/** The relation between two members of a chain when those between them are left out. */
function joinRelations(relations: readonly Relation[], { span }: Run): Relation {
  const [first = '=', ...others] = relations.filter((relation) => relation !== '=');
  if (others.some((other) => other[0] !== first[0] || other === '!='))
    throw new InputError('the chosen members are not related by the chain', span);
  return others.find((other) => other.length === 1) ?? first;
}
