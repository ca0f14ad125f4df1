/** The conditions of a claim that restrict parameters, as in `for $t \ge 0$`. Each is an `assume` for that claim alone. */
import type { Chain } from '../expr/tree.js';
import { withIndicesOf, type Scope } from '../model/lower/scope.js';
import { type Model, untypedFormula } from '../model/model.js';
import { mentionsOf } from '../model/rules/mentions.js';
import type { Statement } from '../read/statement.js';
import { meets } from './admit.js';
import type { Assertion } from './outcome.js';

/** Those with free indices if `scope` is given, with the indices put in, and else the others. */
function provisosOf({ conditions }: Assertion, { rules, usage }: Model, scope?: Scope): Chain[] {
  const restrictsParameter = ({ members }: Chain): boolean =>
    members
      .flatMap(mentionsOf)
      .some(({ name }) => !rules.indices.has(name.stem) && !usage.sizes.has(name.stem));
  return conditions
    .filter(
      (chain) =>
        restrictsParameter(chain) && usage.lettersIn(chain.members).length > 0 === (scope !== undefined),
    )
    .map((chain) =>
      scope ? { ...chain, members: chain.members.map((member) => withIndicesOf(member, scope)) } : chain,
    );
}

/** `model` with those conditions assumed, or undefined if its numbers break one. */
export function underProvisos(assertion: Assertion, model: Model, scope?: Scope): Model | undefined {
  const provisos = provisosOf(assertion, model, scope);
  if (provisos.length === 0) return model;
  const { span } = assertion;
  const assumptions = provisos.map((chain): Statement => ({
    kind: 'assume',
    formula: untypedFormula(chain),
    span,
    conditions: [],
  }));
  const restricted = model.with(assumptions);
  return restricted.requirements().some((each) => meets(restricted, each) === false) ? undefined : restricted;
}
