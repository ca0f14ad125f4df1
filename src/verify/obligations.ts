import { call, number } from '../expr/build.js';
import type { Expr } from '../expr/tree.js';
import type { Model } from '../model/model.js';
import { originOf } from '../model/origin.js';
import { overlap, type Rule } from '../model/rules/rule.js';
import { equationOf } from '../model/rules/rules.js';
import type { Term } from '../model/term.js';
import type { Formula, Statement } from '../read/statement.js';
import { assertionOf, type Assertion } from './outcome.js';

/** Something that a statement of a sheet makes true, or claims to be. */
export interface Obligation {
  readonly kind: 'claim' | 'chain' | 'normalisation';
  readonly statement: Statement;
  readonly formula: Formula;
  readonly assertion: Assertion;
}

/** What has to be checked of one statement in a model. */
export function obligationsOf(statement: Statement, model: Model): Obligation[] {
  if (statement.kind !== 'claim' && statement.kind !== 'given' && statement.kind !== 'solve') return [];
  const { rules } = model;
  const { conditions, span } = statement;
  const formula = rules.formulaOf(statement);
  const whole = assertionOf(formula, conditions, span);
  if (statement.kind === 'claim') return [{ kind: 'claim', statement, formula, assertion: whole }];
  if (isOverridden(statement, model)) return [];
  const defining = formula.members.indexOf(equationOf(formula, statement)[1]);
  const isRestated = statement.kind === 'given' && rules.restatements.has(statement);
  const others = Array.from({ length: defining }, (_, at) => at).slice(isRestated ? 0 : 1);
  const links = others.map((left) => ({ left, right: defining, relation: '=' }) as const);
  const obligations: Obligation[] = [];
  if (links.length > 0 || formula.unread.length > 0)
    obligations.push({ kind: 'chain', statement, formula, assertion: { ...whole, links } });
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
