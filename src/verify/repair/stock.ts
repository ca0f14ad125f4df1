/** The names and factors that a mended formula may use: the formula's own first, then the sheet's. */
import { expectation, number, plainName, pow, sub, symbol } from '../../expr/build.js';
import { keyOf } from '../../expr/same.js';
import { freeSymbols } from '../../expr/substitute.js';
import type { Expr, Name } from '../../expr/tree.js';
import { nodesOf } from '../../expr/walk.js';
import type { Model } from '../../model/model.js';
import { expressionsOf, mentionsOf } from '../../model/rules/mentions.js';
import { isArithmetic, rootsOf, type Site, sitesIn } from './sites.js';

export interface Known {
  readonly name: Name;
  readonly kind: 'function' | 'variable' | 'constant';
}

const MAX_FACTOR_NODES = 16;
const MAX_BORROWED = 150;

/** `b` for b_g, and `S` for Ŝ*. */
export function letterOf({ stem }: Pick<Name, 'stem'>): string {
  return stem.replace(/_.*/, '').replace(/(?<=.)(hat|tilde|bar)+$/, '');
}

function distinct(exprs: readonly Expr[]): Expr[] {
  return [...new Map(exprs.toReversed().map((expr) => [keyOf(expr), expr])).values()].reverse();
}

function isFactor({ node, parent, role, binders }: Site): boolean {
  if (role !== 'value' || node.kind === 'number' || !parent) return false;
  for (let above: Site | undefined = parent; above; above = above.parent)
    if (!isArithmetic(above.node)) return false;
  const isBracket = node.kind === 'add' && ['mul', 'pow', 'div'].includes(parent.node.kind);
  const isWhole = !isArithmetic(node) || isBracket || (node.kind === 'sum' && binders.length === 0);
  return isWhole && nodesOf(node).length <= MAX_FACTOR_NODES;
}

/** The names that the definitions of a model use. */
export function namesOf(model: Model): Map<string, Known> {
  const names = new Map<string, Known>();
  const enter = (name: Name, isCall: boolean): void => {
    const kind = isCall ? 'function' : model.usage.isVariable(name) ? 'variable' : 'constant';
    if (!names.has(`${kind} ${name.stem}`)) names.set(`${kind} ${name.stem}`, { name, kind });
  };
  for (const statement of model.statements) {
    if (['claim', 'derive', 'table', 'plot'].includes(statement.kind)) continue;
    for (const { name, node } of expressionsOf(statement).flatMap(mentionsOf))
      enter(name, node.kind === 'call');
    if (statement.kind === 'transform' && statement.moment) enter(statement.moment, false);
  }
  return names;
}

export class Stock {
  readonly names: readonly Known[];
  /** The stems that the formula itself uses. */
  readonly own: ReadonlySet<string>;
  private readonly factors: readonly Site[];
  private readonly free: readonly Expr[];

  constructor(
    readonly model: Model,
    private readonly members: readonly Expr[],
    sites: readonly Site[],
  ) {
    const { rules, usage } = model;
    const isIndex = ({ name }: Known) => rules.indices.has(name.stem) || usage.sizes.has(name.stem);
    this.names = [...namesOf(model).values()].filter((known) => !isIndex(known));
    this.own = new Set(members.flatMap(mentionsOf).map(({ name }) => name.stem));
    this.factors = sites.filter(isFactor);
    this.free = usage
      .lettersIn(members)
      .map((stem) => symbol(rules.indices.get(stem)?.name ?? plainName(stem)));
  }

  /** The index letters that have a value at a site, innermost first. */
  lettersAt({ binders }: Pick<Site, 'binders'>): Expr[] {
    const bound = binders.flatMap(({ node }) => ('index' in node ? [symbol(node.index)] : []));
    return distinct([...bound.reverse(), ...this.free]);
  }

  /** The factors of the formula that mean something at a site. */
  factorsAt(site: Site): Expr[] {
    const letters = new Set(this.lettersAt(site).map(keyOf));
    const fits = ({ node, binders }: Site) =>
      binders.every(
        ({ node: binder }) =>
          !('index' in binder) ||
          letters.has(binder.index.stem) ||
          !freeSymbols(node).some(({ name }) => name.stem === binder.index.stem),
      );
    return distinct(this.factors.filter(fits).map(({ node }) => node));
  }

  /** The members of a family that are likely at a site. The last index may be the order of a moment. */
  membersAt({ stem, latex, indices }: Name, site: Pick<Site, 'binders'>): Expr[] {
    const letters = this.lettersAt(site);
    const places =
      letters.length > 0
        ? letters.flatMap((letter) => [letter, sub(letter, number(1))])
        : [1, 2, 3].map(number);
    const isOrder = /__.*#$/.test(stem);
    const choices = indices.map((_, at) =>
      isOrder && at === indices.length - 1 ? [2, 3, 4].map(number) : places,
    );
    const fillings = choices
      .slice(0, 3)
      .reduce<Expr[][]>(
        (sofar, next) => sofar.flatMap((some) => next.map((index) => [...some, index])),
        [[]],
      );
    return indices.length > 3 ? [] : fillings.map((filled) => symbol({ stem, latex, indices: filled }));
  }

  /** The parameters and moments that the formula's quantities depend on. */
  ingredientsAt(site: Pick<Site, 'binders'>): Expr[] {
    const { usage, rules } = this.model;
    const direct = usage.reach(this.members);
    // An unknown constant has no definition: it depends on all that the transforms do.
    const hasUnknown = usage.unknowns.some((stem) => direct.has(stem));
    const transforms = rules.declarations.all().map(({ head }) => head);
    const reached = hasUnknown ? usage.reach([...this.members, ...transforms]) : direct;
    const moments = new Set(
      rules.declarations
        .all()
        .flatMap(({ head, mean, moment }) => (reached.has(head.name.stem) ? [mean?.stem, moment?.stem] : [])),
    );
    return this.names.flatMap(({ name, kind }) => {
      const isAbbreviation =
        rules.constants.has(name) &&
        [...usage.reach([symbol(name)])].every(
          (stem) => stem === name.stem || reached.has(stem) || moments.has(stem) || rules.indices.has(stem),
        );
      if (kind === 'function' || !(reached.has(name.stem) || moments.has(name.stem) || isAbbreviation))
        return [];
      const members = this.membersAt(name, site);
      if (kind === 'constant')
        return usage.transformVariables.has(name.stem) && !this.own.has(name.stem) ? [] : members;
      return members.flatMap((variable) => [1, 2, 3].map((order) => expectation(pow(variable, order))));
    });
  }

  /** Everything that might stand outside the formula's sums, the likelier first. */
  wide(): Expr[] {
    const top = { binders: [] };
    const letters = new Set(this.free.map(keyOf));
    const isClosed = (expr: Expr) => this.model.usage.lettersIn([expr]).every((stem) => letters.has(stem));
    const borrowed = this.model.statements
      .filter(({ kind }) => kind === 'claim' || kind === 'given')
      .flatMap((statement) => rootsOf(expressionsOf(statement).slice(1)).flatMap(sitesIn))
      .filter(
        (site) => isFactor(site) && site.binders.length === 0 && ['add', 'call'].includes(site.node.kind),
      )
      .map(({ node }) => node)
      .filter((node) =>
        freeSymbols(node).every(
          ({ name }) => this.own.has(name.stem) || !this.model.usage.transformVariables.has(name.stem),
        ),
      );
    const own = this.factors.filter(({ binders }) => binders.length === 0).map(({ node }) => node);
    return distinct([
      ...own,
      ...this.free,
      ...this.ingredientsAt(top),
      ...distinct(borrowed).filter(isClosed).slice(0, MAX_BORROWED),
    ]);
  }
}
