import { call, number } from '../expr/build.js';
import type { Expr } from '../expr/tree.js';
import type { Model } from '../model/model.js';
import { originOf } from '../model/origin.js';
import { mentionsOf } from '../model/rules/mentions.js';
import { overlap, type Rule } from '../model/rules/rule.js';
import { equationOf } from '../model/rules/rules.js';
import type { Term } from '../model/term.js';
import type { Formula, Statement } from '../read/statement.js';
import { bridgingDecimals } from './decimals.js';
import { assertionOf, type Assertion } from './outcome.js';

/** Something that a statement of a sheet makes true, or claims to be. */
export interface Obligation {
  readonly kind: 'claim' | 'chain' | 'normalisation';
  readonly statement: Statement;
  readonly formula: Formula;
  readonly assertion: Assertion;
  /** The inner members of a definition that are left unchecked. */
  readonly skipped?: readonly Expr[] | undefined;
}

/** What has to be checked of one statement in a model. */
export function obligationsOf(statement: Statement, model: Model): Obligation[] {
  if (statement.kind !== 'claim' && statement.kind !== 'given' && statement.kind !== 'solve') return [];
  const { rules } = model;
  const { conditions, span } = statement;
  const formula = rules.formulaOf(statement);
  const whole = assertionOf(formula, conditions, span);
  if (statement.kind === 'claim')
    return [{ kind: 'claim', statement, formula, assertion: bridgingDecimals(whole) }];
  if (isOverridden(statement, model)) return [];
  const defining = formula.members.indexOf(equationOf(formula, statement)[1]);
  if (rules.openSeries.has(statement)) {
    return [
      {
        kind: 'chain',
        statement,
        formula,
        assertion: { ...whole, links: [] },
        skipped: formula.members.slice(defining, defining + 1),
      },
    ];
  }
  const isRestated = statement.kind === 'given' && rules.restatements.has(statement);
  const others = Array.from({ length: defining }, (_, at) => at).slice(isRestated ? 0 : 1);
  const skipped = formula.members.filter(
    (member, at) => others.includes(at) && sumsOverStranger(member, model),
  );
  const links = others
    .filter((at) => !skipped.some((member) => member === formula.members[at]))
    .map((left) => ({ left, right: defining, relation: '=' }) as const);
  const obligations: Obligation[] = [];
  if (others.length > 0 || formula.unread.length > 0) {
    obligations.push({
      kind: 'chain',
      statement,
      formula,
      assertion: bridgingDecimals({ ...whole, links }),
      skipped,
    });
  }
  const atOrigin = valueAtOrigin(statement, model);
  if (atOrigin) {
    const assertion = assertionOf({ members: [atOrigin, number(1)], relations: ['='] }, conditions, span);
    obligations.push({
      kind: 'normalisation',
      statement,
      formula,
      assertion: { ...assertion, exempts: isOfNothing },
    });
  }
  return obligations;
}

/** Papers open a PGF with Σ pₙzⁿ, for probabilities pₙ that the model never mentions again. */
function sumsOverStranger(member: Expr, { usage, rules }: Model): boolean {
  return mentionsOf(member).some(
    ({ name, node, binders }) =>
      binders.some(({ to }) => to.kind === 'infinity') &&
      (node.kind === 'call'
        ? !rules.functions.has(name) && !rules.declarations.has(name)
        : !usage.isParameter(name) && !usage.isVariable(name)),
  );
}

/** A transform that is an empty sum, as that of the classes above the first, is of no variable at all. */
function isOfNothing(term: Term, { lowering }: Model): boolean {
  const definition = term.kind === 'apply' ? term.fn.definition : undefined;
  return definition?.kind === 'explicit' && definition.body === lowering.terms.empty;
}

/** `F(0)`, or `G(1, …, 1)`, for a statement that defines a transform. */
function valueAtOrigin(statement: Statement, { rules }: Model): Expr | undefined {
  const rule = rules.functions.all().find((each) => each.statement === statement);
  const declaration =
    rule && rules.declarations.of(rule.pattern).find(({ head }) => overlap(head.name, rule.pattern));
  if (!rule || !declaration) return undefined;
  const origin = number(originOf(declaration.type));
  const args = rule.meaning.parameters.map((parameter): Expr =>
    parameter.kind === 'spread' ? { ...parameter, body: origin } : origin,
  );
  return { ...call(rule.pattern, ...args), span: statement.span };
}

/** Whether another definition has taken the place of all that this one defines. */
function isOverridden(statement: Statement, { rules }: Model): boolean {
  const covers = (winner: Rule<unknown>, loser: Rule<unknown>): boolean =>
    winner.level > loser.level &&
    overlap(winner.pattern, { ...loser.pattern, stem: winner.pattern.stem }) &&
    winner.pattern.indices.every(
      (index, at) => index.kind !== 'number' || loser.pattern.indices[at]?.kind === 'number',
    );
  const constant = rules.constants.all().find((rule) => rule.statement === statement);
  if (constant) return rules.constants.of(constant.pattern).some((rule) => covers(rule, constant));
  const fn = rules.functions.all().find((rule) => rule.statement === statement);
  const variables = fn
    ? rules.declarations.of(fn.pattern).flatMap((declaration) => declaration.variables)
    : [];
  const named = variables.flatMap((variable) =>
    variable.kind === 'symbol' ? rules.distributions.of(variable.name) : [],
  );
  return fn !== undefined && [...rules.functions.of(fn.pattern), ...named].some((rule) => covers(rule, fn));
}
