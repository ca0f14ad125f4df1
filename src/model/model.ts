import type { Budget } from '../algebra/budget.js';
import { Rational } from '../algebra/rational.js';
import { number, symbol } from '../expr/build.js';
import { textOf, type Span } from '../expr/span.js';
import type { Chain, Expr, Name } from '../expr/tree.js';
import { nodesOf } from '../expr/walk.js';
import type { Formula, Sheet, Statement } from '../read/statement.js';
import { NeedsSizes } from './errors.js';
import { attempt, Exact } from './exact/exact.js';
import { Writer } from './exact/notation.js';
import type { Requirement } from './lower/distributions.js';
import { instancesOf, type Ends } from './lower/instances.js';
import { Lowering } from './lower/lowering.js';
import { EMPTY_SCOPE, type Scope } from './lower/scope.js';
import { expressionsOf, stemsOf } from './rules/mentions.js';
import { Level, type Ranked } from './rules/rule.js';
import { Rules } from './rules/rules.js';
import { Usage } from './rules/usage.js';
import type { Func, Term } from './term.js';

export interface ModelRequirement extends Requirement {
  /** From an `assume`, and not from the arguments of a distribution. */
  readonly isAssumption: boolean;
  /** What is compared, for a message. */
  readonly subject?: { readonly expr: Expr; readonly term: Term } | undefined;
  readonly scope: Scope;
}

const rootsCache = new WeakMap<Statement, boolean>();

function hasRoot(statement: Statement): boolean {
  let found = rootsCache.get(statement);
  if (found === undefined) {
    const isRoot = (node: Expr): boolean =>
      (node.kind === 'builtin' && (node.fn === 'sqrt' || node.fn === 'abs')) ||
      (node.kind === 'pow' &&
        nodesOf(node.exponent).some(
          (part) => part.kind === 'div' || (part.kind === 'number' && !part.value.isInteger()),
        ));
    found = statement.kind === 'given' && expressionsOf(statement).flatMap(nodesOf).some(isRoot);
    rootsCache.set(statement, found);
  }
  return found;
}

/** Whether all but the first of its expressions are plain numbers. */
function namesNothing(statement: Statement): boolean {
  return expressionsOf(statement)
    .slice(1)
    .flatMap(nodesOf)
    .every(({ kind }) => kind !== 'symbol' && kind !== 'call');
}

/** A formula that nobody typed. */
export function untypedFormula({ members, relations }: Chain): Formula {
  return { members, relations, syntax: 'plain', pieces: [], macros: {}, unread: [] };
}

/** The statement `given left = right`, for a model to be varied with. */
export function givenFormula(left: Expr, right: Expr, span: Span): Statement {
  return {
    kind: 'given',
    formula: untypedFormula({ members: [left, right], relations: ['='] }),
    span,
    conditions: [],
  };
}

export function givenValue(name: Name, value: Expr | Rational | number, span: Span): Statement {
  return givenFormula(
    symbol(name),
    value instanceof Rational || typeof value === 'number' ? number(value) : value,
    span,
  );
}

/** What a sheet means, in some of its cases. */
export class Model {
  readonly rules: Rules;
  readonly usage: Usage;
  readonly lowering: Lowering;
  private exactValues: Exact | undefined;
  private generalised: Model | null | undefined;
  private ownWriter: Writer | undefined;
  private required: ModelRequirement[] | undefined;
  private readonly bySizes = new Map<string, Model>();

  private constructor(
    readonly sheet: Sheet,
    readonly cases: readonly string[],
    readonly budget: Budget,
    private readonly ranked: readonly Ranked[],
    private readonly printed: Statement | undefined,
    usage?: Usage,
  ) {
    this.rules = new Rules(ranked, sheet.quantities, printed);
    this.usage = usage ?? new Usage(this.rules, sheet.quantities);
    this.lowering = new Lowering(this.rules, this.usage, budget);
  }

  /** `asPrinted` is a `given` or `solve` to be taken without its erratum. */
  static of(sheet: Sheet, cases: readonly string[], budget: Budget, asPrinted?: Statement): Model {
    const active = sheet.statements.filter(
      (statement) => statement.case === undefined || cases.includes(statement.case),
    );
    const ranked = [
      ...active.map((statement) => ({
        statement,
        level: statement.case === undefined ? Level.sheet : Level.case,
      })),
      ...sheet.overrides.map((statement) => ({ statement, level: Level.override })),
    ];
    return new Model(sheet, cases, budget, ranked, asPrinted);
  }

  /** This model with more statements, which win over its own. Later ones win over earlier ones. */
  with(statements: readonly Statement[]): Model {
    const level = Math.max(Level.override, ...this.ranked.map((entry) => entry.level)) + 1;
    const ranked = [...this.ranked, ...statements.map((statement) => ({ statement, level }))];

    return new Model(
      this.sheet,
      this.cases,
      this.budget,
      ranked,
      this.printed,
      statements.every(namesNothing) ? this.usage : undefined,
    );
  }

  /** This model with values for sizes, by stem. The same sizes give the same model. */
  withSizes(sizes: ReadonlyMap<string, number>, span: Span): Model {
    if (sizes.size === 0) return this;
    const key = [...sizes].join();
    let model = this.bySizes.get(key);
    if (!model) {
      const givens = [...sizes].map(([stem, value]) =>
        givenValue(this.usage.sizes.get(stem)?.name ?? { stem, latex: stem, indices: [] }, value, span),
      );
      this.bySizes.set(key, (model = this.with(givens)));
    }
    return model;
  }

  /**
   * This model without the numbers and distributions that only fill in what would else be general, if it has
   * any. An identity that holds there holds here.
   */
  get general(): Model | undefined {
    if (this.generalised === undefined) {
      const { rules } = this;
      const fillsIn = ({ statement }: Ranked): boolean => {
        if (statement.kind === 'distribution') {
          return (
            !rules.moments.has(statement.variable) &&
            rules.lawsOf(statement.variable).every((law) => law.statement.kind === 'distribution')
          );
        }
        const isNumber = (each: Statement): boolean => each.kind === 'given' && namesNothing(each);
        const [head] = isNumber(statement) ? expressionsOf(statement) : [];
        return (
          head?.kind === 'symbol' &&
          !this.usage.sizes.has(head.name.stem) &&
          rules.constants.of(head.name).every((rule) => isNumber(rule.statement))
        );
      };
      const kept = this.ranked.filter((entry) => !fillsIn(entry));
      this.generalised =
        kept.length < this.ranked.length
          ? new Model(this.sheet, this.cases, this.budget, kept, this.printed)
          : null;
    }
    return this.generalised ?? undefined;
  }

  get statements(): Statement[] {
    return this.ranked.map(({ statement }) => statement);
  }

  get writer(): Writer {
    return (this.ownWriter ??= new Writer(this));
  }

  get exact(): Exact {
    return (this.exactValues ??= new Exact(this));
  }

  /** Whether a definition takes a root, whose branch may depend on signs. */
  get hasRoots(): boolean {
    return this.ranked.some(({ statement }) => hasRoot(statement));
  }

  lower(expr: Expr, scope: Scope = EMPTY_SCOPE): Term {
    return this.lowering.lower(expr, scope);
  }

  instances(exprs: readonly Expr[], conditions: readonly Chain[] = [], ends?: Ends): Scope[] {
    return instancesOf(this.lowering, exprs, conditions, ends);
  }

  /** The stems of the sizes that `exprs` can depend on and that have no value. */
  openSizes(exprs: readonly Expr[]): string[] {
    const reached = this.usage.reach(exprs);
    const isFree = (stem: string): boolean =>
      stemsOf(exprs).has(stem) || this.usage.reachesFreely(exprs, stem) !== undefined;
    return [...this.usage.sizes.keys()].filter(
      (stem) => reached.has(stem) && !this.rules.constants.has({ stem }) && isFree(stem),
    );
  }

  /** The transforms that rules define, as far as they can be told without sizes. */
  definedTransforms(): Func[] {
    const { functions, indices } = this.lowering;
    const heads = this.rules.functions.all().filter(({ pattern }) => this.rules.declarations.has(pattern));
    return heads.flatMap(({ pattern: name, statement }) =>
      this.instances([{ kind: 'call', name, args: [] }], statement.conditions).flatMap(
        (scope) => attempt(() => functions.of(indices.memberOf(name, scope), scope)) ?? [],
      ),
    );
  }

  /** What the assumptions and the arguments of distributions ask of the parameters. */
  requirements(): readonly ModelRequirement[] {
    return (this.required ??= this.ranked.flatMap(({ statement }) => {
      const chain = assumptionOf(statement, this.rules);
      if (!chain && statement.kind !== 'distribution') return [];
      const exprs = chain?.members ?? expressionsOf(statement);
      return this.instances(exprs, statement.conditions).flatMap((scope) => {
        try {
          if (this.lowering.indices.decide(statement.conditions, scope) !== true) return [];
          return chain ? this.assumed(chain, statement, scope) : this.ofDistribution(statement, scope);
        } catch (error) {
          if (error instanceof NeedsSizes) return [];
          throw error;
        }
      });
    }));
  }

  private assumed(chain: Chain, statement: Statement, scope: Scope): ModelRequirement[] {
    const typed =
      statement.kind === 'assume' || statement.kind === 'given'
        ? statement.formula.pieces.map(textOf).join(' ')
        : '';
    return this.lowering.compare(chain, scope).map((comparison, link) => {
      const expr = chain.members.slice(link, link + 2).find(({ kind }) => kind !== 'number');
      const subject = expr && { expr, term: this.lower(expr, scope) };
      return {
        ...comparison,
        description: typed.trim(),
        span: expr?.span ?? statement.span,
        isAssumption: true,
        subject,
        scope,
      };
    });
  }

  private ofDistribution(statement: Statement, scope: Scope): ModelRequirement[] {
    if (statement.kind !== 'distribution') return [];
    const { laws, indices, terms } = this.lowering;
    const named = laws.distributionOf(laws.of(indices.memberOf(statement.variable, scope), scope));
    if (named?.rule.statement !== statement) return [];
    const fractions = named.whole.flatMap(({ term, span }) =>
      term.kind === 'number' && !term.value.isInteger()
        ? [
            {
              difference: terms.one,
              relation: '=',
              description: `a whole number is needed here, and this is ${term.value}`,
              span,
            } as const,
          ]
        : [],
    );
    return [...named.requirements, ...fractions].map((requirement) => ({
      ...requirement,
      isAssumption: false,
      scope,
    }));
  }
}

/** An `assume`, or the inequality that ends a `given`, as in ρ = λb < 1. */
function assumptionOf(statement: Statement, rules: Rules): Chain | undefined {
  if (statement.kind === 'assume') return statement.formula;
  if (statement.kind !== 'given') return undefined;
  const { members, relations } = rules.formulaOf(statement);
  const from = relations.findIndex((relation) => relation !== '=');
  return from < 1
    ? undefined
    : { members: [...members.slice(0, 1), ...members.slice(from + 1)], relations: relations.slice(from) };
}
