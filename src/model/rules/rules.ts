import { sub, symbol } from '../../expr/build.js';
import { InputError } from '../../expr/errors.js';
import { keyOf } from '../../expr/same.js';
import type { Chain, Expr, ExprOf, Name } from '../../expr/tree.js';
import { nodesOf } from '../../expr/walk.js';
import type { Formula, Statement, StatementOf } from '../../read/statement.js';
import { declaredByExpectation, variableOfMoment } from './heads.js';
import { expressionsOf, mentionsOf, stemsOf, variedIn } from './mentions.js';
import { ByStem, nameOf, overlap } from './rule.js';
import type {
  ConstantMeaning,
  Declaration,
  DistributionMeaning,
  FunctionMeaning,
  MomentMeaning,
  Ranked,
  Rule,
} from './rule.js';

/** The definitions among some statements, sorted by what they define. */
export class Rules {
  readonly constants = new ByStem<Rule<ConstantMeaning>>();
  readonly functions = new ByStem<Rule<FunctionMeaning>>();
  readonly distributions = new ByStem<Rule<DistributionMeaning>>();
  readonly moments = new ByStem<Rule<MomentMeaning>>();
  /** Declarations by their function, by each of their variables, and by each name of their moments. */
  readonly declarations = new ByStem<Declaration>();
  readonly byVariable = new ByStem<Declaration>();
  readonly byMomentName = new ByStem<Declaration>();
  readonly indices = new Map<string, StatementOf<'index'>>();
  /** `given`s of a moment or a transform that is already fixed. They define nothing, and so have to be true. */
  readonly restatements = new Set<StatementOf<'given' | 'claim'>>();

  /** `given`s of a PGF as the series of probabilities that nothing defines. */
  readonly openSeries = new Set<Statement>();

  /** `asked` are quantities from outside the sheet; `asPrinted` is a statement to be taken without its erratum. */
  constructor(
    readonly ranked: readonly Ranked[],
    private readonly asked: readonly Expr[],
    private readonly asPrinted?: Statement,
  ) {
    for (const { statement } of ranked)
      if (statement.kind === 'transform') this.declare({ ...statement, statement });
    const momentGivens: Rule<MomentMeaning>[] = [];
    for (const entry of ranked) this.classify(entry, momentGivens);
    for (const rule of this.functions.all()) this.reviewFunction(rule);
    for (const rule of momentGivens) this.addMoment(rule);
    for (const rule of this.constants.all()) this.reviewConstant(rule);
  }

  formulaOf(statement: StatementOf<'given' | 'claim' | 'solve'>): Formula {
    return statement === this.asPrinted ? statement.formula : (statement.correction ?? statement.formula);
  }

  /** The rules that give `variable` a distribution, by name or by a transform. */
  lawsOf(variable: Name): Rule<unknown>[] {
    const transforms = this.byVariable.of(variable).flatMap(({ head, variables }) => {
      const rules = this.functions.of(head.name);
      const parallel = variables.length === 1 && head.name.indices.length === variable.indices.length;
      return parallel
        ? rules.filter(({ pattern }) => overlap(pattern, { ...variable, stem: pattern.stem }))
        : rules;
    });
    return [
      ...transforms,
      ...this.distributions.of(variable).filter(({ pattern }) => overlap(pattern, variable)),
    ];
  }

  private declare(declaration: Declaration): void {
    this.declarations.add(declaration.head.name, declaration);
    const variables = new Map<string, Name>();
    for (const variable of declaration.variables) {
      const name = nameOf(variable);
      if (!name) throw new InputError('a transform is of a random variable, which is a name', variable.span);
      variables.set(name.stem, name);
    }
    for (const name of variables.values()) this.byVariable.add(name, declaration);
    for (const name of [declaration.mean, declaration.moment])
      if (name) this.byMomentName.add(name, declaration);
  }

  private classify(entry: Ranked, momentGivens: Rule<MomentMeaning>[]): void {
    const { statement } = entry;
    const constant = (pattern: Name, meaning: ConstantMeaning): void =>
      this.constants.add(pattern, { ...entry, pattern, meaning });
    switch (statement.kind) {
      case 'index':
        this.indices.set(statement.name.stem, statement);
        return;
      case 'distribution':
        return this.distributions.add(statement.variable, {
          ...entry,
          pattern: statement.variable,
          meaning: statement,
        });
      case 'unknown':
        return constant(statement.name, { kind: 'unknown' });
      case 'minimize':
        return constant(statement.name, { kind: 'minimum', statement });
      case 'solve': {
        const { target } = statement;
        const residual = sub(...equationOf(this.formulaOf(statement), statement));
        if (target.kind === 'root') return constant(target.name, { ...target, residual });
        if (target.kind === 'disk') return constant(target.name, { kind: 'disk', residual });
        const head = this.functionHead(target.head, statement);
        if (!head)
          throw new InputError('say where the root lies, as in `solve x in 0..1 from …`', target.head.span);
        const meaning = { kind: 'solution', parameters: head.args, residual, point: target.point } as const;
        return this.functions.add(head.name, { ...entry, pattern: head.name, meaning });
      }
      case 'given': {
        const [left, body] = equationOf(this.formulaOf(statement), statement);
        if (left.kind === 'symbol') return constant(left.name, { kind: 'value', body });
        const head = this.functionHead(left, statement);
        if (head) {
          const meaning = { kind: 'value', parameters: head.args, body } as const;
          return this.functions.add(head.name, { ...entry, pattern: head.name, meaning });
        }
        const pattern = variableOfMoment(left);
        if (pattern) return void momentGivens.push({ ...entry, pattern, meaning: { quantity: left, body } });
        throw new InputError(
          'the left side of a `given` must be a symbol, a function or a moment; for any other equation, use `solve`',
          left.span,
        );
      }
      default:
        return;
    }
  }

  private functionHead(left: Expr, statement: Statement): ExprOf<'call'> | undefined {
    if (left.kind === 'expectation') {
      const declaration = declaredByExpectation(left.body, statement);
      if (declaration) this.declare(declaration);
      return declaration?.head;
    }
    if (left.kind !== 'call') return undefined;
    const distinct = new Set(left.args.map(keyOf)).size === left.args.length;
    if (left.order || !distinct || !left.args.every(nameOf)) {
      throw new InputError(
        'a function is defined for a variable, as in `G(z) = …`; to name one of its values, put the name on the left',
        left.span,
      );
    }
    return left;
  }

  /** B*(s) = E[e^{-sB}], ∫ e^{-sx} dB(x) and G(z) = Σ gₖzᵏ say what a transform is, and leave it general. */
  private reviewFunction(rule: Rule<FunctionMeaning>): void {
    const { meaning, pattern, statement } = rule;
    if (meaning.kind !== 'value' || statement.kind !== 'given') return;
    const { body } = meaning;
    const own = new Set(
      this.declarations
        .of(pattern)
        .flatMap(({ variables }) => variables.flatMap((each) => nameOf(each) ?? []))
        .map(({ stem }) => stem),
    );
    const isOfItself =
      body.kind === 'integral'
        ? own.has(body.measure?.stem ?? '')
        : body.kind === 'expectation' &&
          mentionsOf(body).some(
            ({ name }) => this.byVariable.has(name) && own.has(name.stem) && !this.constants.has(name),
          );
    const isOpenSeries =
      body.kind === 'sum' &&
      body.to.kind === 'infinity' &&
      mentionsOf(body.body).some(
        ({ name, node }) =>
          own.has(name.stem) ||
          (node.kind === 'symbol' && stemsOf(name.indices).has(body.index.stem) && !this.constants.has(name)),
      );
    if (own.size === 0 || !(isOfItself || isOpenSeries)) return;
    this.functions.remove(pattern, rule);
    if (!isOpenSeries) this.restatements.add(statement);
    else this.openSeries.add(statement);
  }

  /** `E[B] = b`, with nothing else said of b, only names the moment. Any other `given` of a moment fixes it. */
  private addMoment(rule: Rule<MomentMeaning>): void {
    const { quantity, body } = rule.meaning;
    if (body.kind === 'symbol' && quantity.kind === 'expectation' && this.isSpare(body.name, rule)) {
      return this.constants.add(body.name, {
        ...rule,
        pattern: body.name,
        meaning: { kind: 'value', body: quantity },
      });
    }
    this.moments.add(rule.pattern, rule);
    this.noteIfFixed(rule, rule.pattern);
  }

  private isSpare(name: Name, { pattern, meaning }: Rule<MomentMeaning>): boolean {
    if (
      this.isVaried(name) ||
      this.byMomentName.has(name) ||
      this.constants.of(name).some((other) => overlap(other.pattern, name))
    )
      return false;
    const letters = (expr: Expr): string[] => nodesOf(expr).flatMap((node) => nameOf(node)?.stem ?? []);
    const spelt = new Set([pattern.stem, ...name.indices.flatMap(letters)]);
    return letters(meaning.quantity).every((stem) => spelt.has(stem)) && !this.lawMentions(pattern, name);
  }

  /** A name that is differentiated by, or set, must be what the moment is made of, and not the other way round. */
  private isVaried({ stem }: Name): boolean {
    const statements = this.ranked.map(({ statement }) => statement);
    return (
      [...statements.flatMap(expressionsOf), ...this.asked].some((expr) => variedIn(expr).includes(stem)) ||
      statements.some((statement) => statement.kind === 'minimize' && statement.variable.stem === stem) ||
      this.functions
        .all()
        .some(({ meaning }) => meaning.parameters.some((parameter) => nameOf(parameter)?.stem === stem))
    );
  }

  private lawMentions(variable: Name, name: Name): boolean {
    return this.lawsOf(variable).some(({ statement }) => {
      const exprs =
        statement.kind === 'distribution'
          ? [...statement.args.values()]
          : statement.kind === 'given' || statement.kind === 'solve'
            ? this.formulaOf(statement).members
            : [];
      return exprs.flatMap(nodesOf).some((node) => nameOf(node)?.stem === name.stem);
    });
  }

  private reviewConstant(rule: Rule<ConstantMeaning>): void {
    if (rule.meaning.kind !== 'value') return;
    const { body } = rule.meaning;
    for (const declaration of this.byMomentName.of(rule.pattern)) {
      const variable = declaration.variables.map(nameOf)[0];
      const named = [declaration.mean, declaration.moment].some(
        (name) => name && overlap(name, rule.pattern),
      );
      if (!variable || !named) continue;
      const own = [variable.stem, declaration.head.name.stem];
      const isOwnMoment =
        ['expectation', 'call', 'at'].includes(body.kind) &&
        nodesOf(body).some(
          (node) => (node.kind === 'symbol' || node.kind === 'call') && own.includes(node.name.stem),
        );
      if (isOwnMoment && rule.statement.kind === 'given') {
        this.restatements.add(rule.statement);
        return this.constants.remove(rule.pattern, rule);
      }
      this.noteIfFixed(rule, {
        ...variable,
        indices: rule.pattern.indices.slice(0, variable.indices.length),
      });
    }
    // Where `b = E[B]` is overridden by a value for b, that value is the moment's.
    const pattern = body.kind === 'expectation' ? variableOfMoment(body) : undefined;
    const overridden = this.constants
      .of(rule.pattern)
      .some((by) => by.level > rule.level && overlap(by.pattern, rule.pattern));
    if (!pattern || this.lawsOf(pattern).length > 0) return;
    const reversed = { ...rule, pattern, meaning: { quantity: body, body: symbol(rule.pattern) } };
    if (this.isVaried(rule.pattern) && !this.moments.has(pattern)) {
      this.constants.remove(rule.pattern, rule);
      this.moments.add(pattern, reversed);
    } else if (overridden) this.moments.add(pattern, { ...reversed, onlyIfOverridden: rule });
  }

  private noteIfFixed({ statement, level }: Ranked, variable: Name): void {
    const levels = this.lawsOf(variable).map((law) => law.level);
    if (statement.kind === 'given' && levels.length > 0 && Math.max(...levels) <= level)
      this.restatements.add(statement);
  }
}

/** The first and last members of a chain of equalities. An inequality at its end, as in ρ = λb < 1, is left out. */
export function equationOf({ members, relations }: Chain, statement: Statement): [Expr, Expr] {
  const count = relations.findIndex((relation) => relation !== '=');
  const [left, right] = [members[0], members[count < 0 ? members.length - 1 : count]];
  if (left && right && left !== right) return [left, right];
  throw new InputError(
    `a \`${statement.kind}\` needs an equation; a restriction is an \`assume\``,
    statement.span,
  );
}
