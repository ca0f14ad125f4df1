import type { Expr, Name } from '../../expr/tree.js';
import { childrenOf, nodesOf } from '../../expr/walk.js';
import type { Statement, TransformType } from '../../read/statement.js';
import { variableOfMoment } from './heads.js';
import { expressionsOf, mentionsOf, stemsOf, type Binder } from './mentions.js';
import { nameOf, type Rule } from './rule.js';
import type { Rules } from './rules.js';

/** A definition makes `stem` depend on `on`, except through the index letters that it binds itself. */
interface Edge {
  readonly on: ReadonlySet<string>;
  readonly uses: readonly { readonly stem: string; readonly binders: readonly Binder[] }[];
  readonly binds: ReadonlySet<string>;
  /** Those of a function, which hide the sheet's names in all that it uses. */
  readonly parameters: ReadonlySet<string>;
}

const variablesCache = new WeakMap<Expr, readonly Name[]>();

/** The names that `expr` treats as random variables. */
function variablesIn(expr: Expr): readonly Name[] {
  let names = variablesCache.get(expr);
  if (!names) {
    names = nodesOf(expr).flatMap((node) => {
      if (node.kind === 'integral') return node.measure ?? [];
      if (node.kind === 'statistic')
        return node.args.slice(0, node.fn === 'Cov' ? 2 : 1).flatMap((arg) => nameOf(arg) ?? []);
      if (node.kind !== 'expectation') return [];
      const name = variableOfMoment(node);
      const isArgument =
        name && /^[a-z]/.test(name.stem) && node.body.kind === 'pow' && node.body.exponent.kind === 'symbol';
      return name && !isArgument ? name : [];
    });
    variablesCache.set(expr, names);
  }
  return names;
}

const ordersCache = new WeakMap<Expr, readonly Expr[]>();

/** The orders of the moments and derivatives in `expr`. */
function ordersIn(expr: Expr): readonly Expr[] {
  let orders = ordersCache.get(expr);
  if (!orders) {
    orders = nodesOf(expr).flatMap((node) => {
      if (node.kind === 'call' || node.kind === 'derivative') return node.order ?? [];
      const isPower = node.kind === 'expectation' && node.body.kind === 'pow' && variablesIn(node).length > 0;
      return isPower && node.body.kind === 'pow' ? node.body.exponent : [];
    });
    ordersCache.set(expr, orders);
  }
  return orders;
}

/** What the statements of a model tell of its names by the way that they use them. All by stem. */
export class Usage {
  /** Undefined whole numbers, such as P, each with its least value. */
  readonly sizes = new Map<string, { readonly name: Name; readonly least: number }>();
  /** The variables of transforms, each with the type of the first that has it. */
  readonly transformVariables = new Map<string, TransformType>();
  /** The order in which names first appear. */
  readonly rank = new Map<string, number>();
  /** The constants declared `unknown`. They have no definitions, so `reach` stops at them. */
  readonly unknowns: readonly string[];
  private readonly random = new Set<string>();
  private parameters: ReadonlySet<string> | undefined;
  private readonly bound = new Set<string>();
  private readonly cyclic = new Map<string, Map<number, string>>();
  private readonly edges = new Map<string, Edge[]>();
  private readonly freeLetters = new Map<string, Set<string>>();

  constructor(
    private readonly rules: Rules,
    asked: readonly Expr[],
  ) {
    this.unknowns = rules.constants
      .all()
      .flatMap(({ pattern, meaning }) => (meaning.kind === 'unknown' ? [pattern.stem] : []));
    const statements = rules.ranked.map(({ statement }) => statement);
    const exprs = [...statements.flatMap(expressionsOf), ...asked];
    for (const expr of exprs) {
      for (const name of variablesIn(expr)) if (!rules.constants.has(name)) this.random.add(name.stem);
      for (const { name, binders } of mentionsOf(expr)) {
        if (!this.rank.has(name.stem)) this.rank.set(name.stem, this.rank.size);
        for (const { index } of binders) this.bound.add(index.stem);
      }
    }
    for (const { head, type } of rules.declarations.all()) {
      for (const { stem } of head.args.flatMap((arg) => nameOf(arg) ?? [])) {
        if (!this.transformVariables.has(stem)) this.transformVariables.set(stem, type);
      }
    }
    this.findSizes(statements, exprs);
    if ([...rules.indices.values()].some(({ cyclic }) => cyclic)) this.findCyclic(exprs);
    this.link();
  }

  isVariable(name: Name): boolean {
    return (
      this.random.has(name.stem) || this.rules.byVariable.has(name) || this.rules.distributions.has(name)
    );
  }

  /** Whether a definition uses it, or it is the variable of a transform. Only such symbols are presumed positive. */
  isParameter({ stem }: Name): boolean {
    this.parameters ??= new Set([...this.edges.values()].flat().flatMap(({ on }) => [...on]));
    return this.parameters.has(stem);
  }

  /** Whether a sum in a result may run over this letter: the sheet's own sums do, or it means nothing else. */
  mayBind(stem: string): boolean {
    // The index that is declared first is the one that results are asked for.
    const [main] = this.rules.indices.keys();
    if (stem === main) return false;
    return (
      !this.sizes.has(stem) &&
      (this.bound.has(stem) || !(this.rank.has(stem) || this.rules.indices.has(stem)))
    );
  }

  /** Whether `expr` has a random variable that is not under an expectation. */
  isRandom(expr: Expr, through: readonly string[] = []): boolean {
    if (expr.kind === 'expectation' || expr.kind === 'statistic' || expr.kind === 'probability') return false;
    if (expr.kind !== 'symbol') return childrenOf(expr).some((child) => this.isRandom(child, through));
    const { name } = expr;
    if (this.isVariable(name)) return true;
    if (through.includes(name.stem)) return false;
    return this.rules.constants
      .of(name)
      .some(
        ({ meaning }) => meaning.kind === 'value' && this.isRandom(meaning.body, [...through, name.stem]),
      );
  }

  /** The cyclic index letter that the hole of this name counts with. */
  cyclicLetter(name: Name, hole: number): string | undefined {
    return this.cyclic.get(name.stem)?.get(hole);
  }

  /** The declared index letters that a name's definition leaves free: it takes them from where it is used. */
  lettersOf({ stem }: Pick<Name, 'stem'>): ReadonlySet<string> {
    return this.freeLetters.get(stem) ?? new Set();
  }

  /** The declared index letters that are free in `exprs`, in the order of their declarations. */
  lettersIn(exprs: readonly Expr[]): string[] {
    if (this.rules.indices.size === 0) return [];
    const free = new Set<string>();
    for (const { name, binders } of exprs.flatMap(mentionsOf)) this.collect(name.stem, binders, free);
    for (const [stem, { from, to }] of [...this.rules.indices].toReversed()) {
      if (free.has(stem)) for (const limit of stemsOf([from, to])) free.add(limit);
    }
    return [...this.rules.indices.keys()].filter((stem) => free.has(stem));
  }

  /** The stems that the values of `exprs` can depend on. */
  reach(exprs: readonly Expr[]): Set<string> {
    const stems = stemsOf(exprs);
    for (const stem of stems)
      for (const edge of this.edges.get(stem) ?? []) for (const next of edge.on) stems.add(next);
    return stems;
  }

  /** Whether the definitions that `exprs` use have `stem` free, and whether that is by way of an `unknown`. */
  reachesFreely(exprs: readonly Expr[], stem: string): 'plainly' | 'by an unknown' | undefined {
    const { rules } = this;
    const walk = (start: readonly Expr[]): { found: boolean; stems: Set<string> } => {
      const stems = stemsOf(start);
      let found = false;
      stems.delete(stem);
      for (const from of stems) {
        for (const { on, binds, parameters } of this.edges.get(from) ?? []) {
          if (binds.has(stem) || parameters.has(stem)) continue;
          found ||= on.has(stem);
          for (const next of on) if (next !== stem) stems.add(next);
        }
      }
      return { found, stems };
    };
    const { found, stems } = walk(exprs);
    const hasUnknown = !this.transformVariables.has(stem) && this.unknowns.some((each) => stems.has(each));
    if (hasUnknown && walk(rules.declarations.all().map(({ head }) => ({ ...head, args: [] }))).found)
      return 'by an unknown';
    return found ? 'plainly' : undefined;
  }

  private collect(stem: string, binders: readonly Binder[], into: Set<string>): void {
    const letters = this.rules.indices.has(stem) ? [stem] : this.lettersOf({ stem });
    for (const letter of letters) if (!binders.some(({ index }) => index.stem === letter)) into.add(letter);
  }

  private findSizes(statements: readonly Statement[], exprs: readonly Expr[]): void {
    const note = (name: Name, least: number): void => {
      if (name.indices.length === 0 && !this.rules.indices.has(name.stem))
        this.sizes.set(name.stem, { name, least });
    };
    for (const { name, inLimit } of exprs.flatMap(mentionsOf)) if (inLimit) note(name, 0);
    const claimed = statements.filter(({ kind }) => kind === 'claim').flatMap(expressionsOf);
    for (const { name } of claimed.flatMap(ordersIn).flatMap(mentionsOf))
      if (!this.isVariable(name)) note(name, 1);
    for (const { from, to } of this.rules.indices.values())
      for (const { name } of [from, to].flatMap(mentionsOf)) note(name, 1);
    for (const statement of statements)
      if (statement.kind === 'sweep') note(statement.name, Math.min(1, statement.from));
  }

  private findCyclic(exprs: readonly Expr[]): void {
    const letterIn = (parts: readonly Expr[], binders: readonly Binder[]): string | undefined => {
      for (const stem of stemsOf(parts)) {
        const at = binders.findLastIndex(({ index }) => index.stem === stem);
        const binder = binders[at];
        const inherited = binder && letterIn([binder.from, binder.to], binders.slice(0, at));
        if (inherited) return inherited;
        if (this.rules.indices.get(stem)?.cyclic) return stem;
      }
      return undefined;
    };
    for (const { name, binders } of exprs.flatMap(mentionsOf)) {
      name.indices.forEach((index, hole) => {
        const letter = letterIn([index], binders);
        if (letter)
          this.cyclic.set(
            name.stem,
            (this.cyclic.get(name.stem) ?? new Map<number, string>()).set(hole, letter),
          );
      });
    }
  }

  private link(): void {
    const { rules } = this;
    const add = (
      stem: string,
      uses: Edge['uses'],
      binding: readonly Expr[],
      parameters: readonly Expr[] = [],
    ): void => {
      const edge = {
        uses,
        on: new Set(uses.map((use) => use.stem)),
        binds: stemsOf(binding),
        parameters: stemsOf(
          parameters
            .filter(({ kind }) => kind === 'symbol')
            .filter((each) => nameOf(each)?.indices.length === 0),
        ),
      };
      this.edges.set(stem, [...(this.edges.get(stem) ?? []), edge]);
    };
    const usesOf = (exprs: readonly Expr[]) =>
      exprs.flatMap(mentionsOf).map(({ name, binders }) => ({ stem: name.stem, binders }));
    const all: Rule<unknown>[] = [
      rules.constants,
      rules.functions,
      rules.distributions,
      rules.moments,
    ].flatMap((table): Rule<unknown>[] => table.all());
    for (const { pattern, statement } of all) {
      // The inner members of a chain are checked, and define nothing.
      const members = statement.kind === 'given' ? rules.formulaOf(statement).members.slice(1, -1) : [];
      add(
        pattern.stem,
        usesOf(expressionsOf(statement).filter((expr) => !members.includes(expr))),
        pattern.indices,
        rules.functions.of(pattern).find((rule) => rule.statement === statement)?.meaning.parameters,
      );
    }
    for (const { head, variables, mean, moment } of rules.declarations.all()) {
      const names = [head.name, ...variables.map(nameOf), mean, moment].flatMap((name) => name ?? []);
      const uses = [...names.map(({ stem }) => ({ stem, binders: [] })), ...usesOf(head.args)];
      for (const { stem } of names) add(stem, uses, head.name.indices);
    }
    for (const [stem, { from, to }] of rules.indices) add(stem, usesOf([from, to]), []);
    for (let grew = rules.indices.size > 0; grew;) {
      grew = false;
      for (const [stem, edges] of this.edges) {
        const letters = this.freeLetters.get(stem) ?? new Set<string>();
        const before = letters.size;
        for (const { uses, binds } of edges) {
          const found = new Set<string>();
          for (const use of uses) this.collect(use.stem, use.binders, found);
          for (const letter of found) if (!binds.has(letter)) letters.add(letter);
        }
        this.freeLetters.set(stem, letters);
        grew ||= letters.size > before;
      }
    }
  }
}
