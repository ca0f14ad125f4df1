import { call } from '../../expr/build.js';
import { OutOfReach } from '../../expr/errors.js';
import type { Span } from '../../expr/span.js';
import type { Expr, ExprOf, Name } from '../../expr/tree.js';
import { mention } from '../member.js';
import { stemsOf } from '../rules/mentions.js';
import type { Approach, SymbolTerm, Term } from '../term.js';
import type { Lowering } from './lowering.js';
import { requireNoUnknown } from './parameters.js';
import { withIndices, type Scope } from './scope.js';

/** Derivatives and limits of formulas, which are functions of the symbols that they vary. */
export class Calculus {
  constructor(private readonly lowering: Lowering) {}

  derivative({ body, variable: name, order, span }: ExprOf<'derivative'>, outer: Scope): Term {
    const { lowering } = this;
    const { terms } = lowering;
    const { variable, scope } = this.vary(name, body, outer, span);
    const at = lowering.lower({ kind: 'symbol', name, span }, outer);
    return terms.apply(
      terms.lambda([variable], lowering.lower(body, scope), span),
      [at],
      [lowering.order(order, outer)],
      span,
    );
  }

  at({ body, bindings, isLimit, span }: ExprOf<'at'>, outer: Scope): Term {
    const { lowering } = this;
    const { terms, rules, usage, indices } = lowering;
    let scope = outer;
    const [variables, values]: [SymbolTerm[], Term[]] = [[], []];
    for (const { variable, value } of bindings) {
      if (rules.indices.has(variable.stem)) {
        scope = withIndices(scope, [[variable.stem, indices.of(value, outer)]]);
        continue;
      }
      if (usage.sizes.has(variable.stem))
        throw new OutOfReach('a size cannot be set inside a formula; use a case', span);
      const held = this.vary(variable, body, scope, span);
      scope = held.scope;
      variables.push(held.variable);
      values.push(lowering.lower(value, outer));
    }
    const inner = lowering.lower(body, scope);
    if (values.length === 0) return inner;
    const isOfParameter = variables.some(({ name }) => this.entersTransform(name, body));
    const [end] = values;
    if (values.length > 1 || end?.kind !== 'infinity') {
      const side = bindings.find(({ variable }) => !rules.indices.has(variable.stem))?.side;
      const approach: Approach = {
        side: side && (side === '-' ? 'before' : 'after'),
        transform: usage.transformVariables.get(variables[0]?.name.stem ?? ''),
      };
      const fn = terms.lambda(variables, inner, span, isOfParameter, isLimit ? approach : undefined);
      return terms.apply(fn, values, undefined, span);
    }
    const inverse = terms.privateVariable('t');
    const far = terms.apply(terms.lambda(variables, inner, span), [
      terms.div(terms.number(end.sign), inverse),
    ]);
    return terms.apply(
      terms.lambda([inverse], far, span, true, { side: 'after' }),
      [terms.zero],
      undefined,
      span,
    );
  }

  /** Binds `name` as a variable of `body`, if it can change by itself. */
  vary(name: Name, body: Expr, outer: Scope, span: Span | undefined): { variable: SymbolTerm; scope: Scope } {
    const { moments, constants } = this.lowering;
    const held = this.lowering.hold(name, outer);
    const { variable } = held;
    requireNoUnknown(this.lowering, variable, body, span);
    if (moments.isNamed(variable, outer))
      throw new OutOfReach(`${mention(variable)} is a moment, which cannot be varied inside a formula`, span);
    const meaning = constants.ruleFor(variable, outer)?.rule.meaning;
    if (meaning?.kind === 'value' && stemsOf([meaning.body]).size > 0 && this.entersTransform(name, body)) {
      throw new OutOfReach(
        `${mention(variable)} is defined by other parameters, so it cannot change alone: vary one of those`,
        span,
      );
    }
    return held;
  }

  /** Whether `name` is a parameter of a transform that `body` rests on. */
  private entersTransform({ stem }: Name, body: Expr): boolean {
    const { usage, rules } = this.lowering;
    if (usage.transformVariables.has(stem)) return false;
    const reached = usage.reach([body]);
    return rules.declarations
      .all()
      .some(({ head }) => reached.has(head.name.stem) && usage.reach([call(head.name)]).has(stem));
  }
}
