import type { Expr } from '../expr/tree.js';
import type { Scope } from '../model/lower/scope.js';
import type { Model } from '../model/model.js';
import { derivationOf } from '../model/steps/derivation.js';
import { chainToLatex } from '../write/latex.js';
import type { Step } from '../write/results.js';
import { chainToText } from '../write/text.js';

/** The derivation of a quantity, as equations that each hold as a claim of the sheet. */
export function stepsOf(model: Model, quantity: Expr, scope: Scope): Step[] {
  const functions = [...model.rules.functions.all(), ...model.rules.declarations.all()].map(
    (each) => ('head' in each ? each.head.name : each.pattern).stem,
  );
  return derivationOf(model, quantity, scope).map(({ description, left, right }) => {
    const chain = { members: [left, right], relations: ['='] } as const;
    return { description, latex: chainToLatex(chain, functions), text: chainToText(chain) };
  });
}
