import type { Budget } from '../algebra/budget.js';
import { InputError } from '../expr/errors.js';
import type { Expr } from '../expr/tree.js';
import type { Sheet, Statement, StatementOf } from '../read/statement.js';
import { attempt } from './exact/exact.js';
import { EMPTY_SCOPE } from './lower/scope.js';
import { Model } from './model.js';
import { expressionsOf, mentionsOf, stemsOf } from './rules/mentions.js';
import type { Rule } from './rules/rule.js';

function rulesOf({ rules }: Model): Rule<unknown>[] {
  return [rules.constants, rules.functions, rules.distributions, rules.moments].flatMap(
    (table): Rule<unknown>[] => table.all(),
  );
}

/** The models of a sheet's cases, and which of them a formula is meant for. */
export class Cases {
  private readonly models = new Map<string, Model>();
  private readonly leftOpen = new Map<Model, ReadonlySet<string>>();
  /** The model of the cases that were asked for together; else the sheet's own, then one for each case. */
  readonly selected: readonly (readonly string[])[];

  constructor(
    readonly sheet: Sheet,
    names: readonly string[],
    private readonly budget: Budget,
  ) {
    const unknown = names.find((name) => !sheet.cases.includes(name));
    if (unknown !== undefined) {
      throw new InputError(
        `${sheet.file} has no case "${unknown}"${sheet.cases.length > 0 ? `; it has ${sheet.cases.join(', ')}` : ''}`,
      );
    }
    this.selected = names.length > 0 ? [[...new Set(names)]] : [[], ...sheet.cases.map((name) => [name])];
  }

  model(names: readonly string[]): Model {
    const key = names.join('\n');
    let model = this.models.get(key);
    if (!model) this.models.set(key, (model = Model.of(this.sheet, names, this.budget)));
    return model;
  }

  /**
   * The selected models in which a statement applies. One from outside the cases is left out of those that
   * lack a definition which it needs and which another case supplies.
   */
  modelsFor(home: string | undefined, exprs: readonly Expr[]): Model[] {
    const models = this.selected
      .filter((names) => home === undefined || names.includes(home))
      .map((names) => this.model(names));
    if (home !== undefined || this.sheet.cases.length === 0) return models;
    return models.filter((model) => !this.lacks(model, exprs));
  }

  /** Whether the cases of `model` define or assume anything that bears on `exprs`. */
  bearsOn(model: Model, exprs: readonly Expr[]): boolean {
    const reached = model.usage.reach(exprs);
    const ranges = model.statements.filter(
      (each) =>
        each.case !== undefined &&
        each.kind === 'index' &&
        reached.has(each.name.stem) &&
        !this.narrows(each, model),
    );
    const defines = ({ statement, pattern }: Rule<unknown>): boolean =>
      statement.case !== undefined && reached.has(pattern.stem);
    const declares = (each: Statement): boolean =>
      each.case !== undefined && each.kind === 'transform' && reached.has(each.head.name.stem);
    return ranges.length > 0 || rulesOf(model).some(defines) || model.statements.some(declares);
  }

  /** Whether a case's `index` only takes fewer of the values that the sheet's own does. */
  private narrows({ name, from, to, cyclic }: StatementOf<'index'>, model: Model): boolean {
    const own = this.model([]).rules.indices.get(name.stem);
    const isOrdered = (low: Expr, high: Expr): boolean =>
      attempt(() =>
        model.lowering.indices.decide([{ members: [low, high], relations: ['<='] }], EMPTY_SCOPE),
      ) === true;
    return own !== undefined && !own.cyclic && !cyclic && isOrdered(own.from, from) && isOrdered(to, own.to);
  }

  lacks(model: Model, exprs: readonly Expr[]): boolean {
    const open = this.openIn(model);
    return open.size > 0 && [...model.usage.reach(exprs)].some((stem) => open.has(stem));
  }

  /**
   * The names that other cases define and that `model` cannot do without: a function that is built on others,
   * and anything that no definition of the model uses. What else they define is an input that may stay general.
   */
  private openIn(model: Model): ReadonlySet<string> {
    const known = this.leftOpen.get(model);
    if (known) return known;
    const own = rulesOf(model);
    const used = model.usage.reach(own.flatMap(({ statement }) => expressionsOf(statement)));
    const open = new Set<string>();
    for (const name of this.sheet.cases.filter((each) => !model.cases.includes(each))) {
      const other = this.model([name]);
      for (const rule of [...other.rules.constants.all(), ...other.rules.functions.all()]) {
        const { pattern, statement } = rule;
        if (statement.case !== name || own.some((each) => each.pattern.stem === pattern.stem)) continue;
        const variables = other.rules.declarations
          .of(pattern)
          .flatMap((declaration) => declaration.variables);
        if ([...stemsOf(variables)].some((stem) => model.rules.distributions.has({ stem }))) continue;
        const calls = expressionsOf(statement)
          .slice(1)
          .flatMap(mentionsOf)
          .some(({ node }) => node.kind === 'call');
        const isBuilt = other.rules.functions.has(pattern) && (calls || statement.kind === 'solve');
        const isInput =
          used.has(pattern.stem) ||
          model.usage.sizes.has(pattern.stem) ||
          (model.rules.byMomentName.has(pattern) && !isBuilt);
        if (isBuilt || !isInput)
          for (const stem of [pattern.stem, ...stemsOf(variables).values()].filter(
            (each) => !other.rules.indices.has(each) && !other.usage.sizes.has(each),
          ))
            open.add(stem);
      }
    }
    this.leftOpen.set(model, open);
    return open;
  }
}
