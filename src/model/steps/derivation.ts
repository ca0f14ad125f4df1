import { LimitError } from '../../algebra/errors.js';
import { keyOf } from '../../expr/same.js';
import type { Expr } from '../../expr/tree.js';
import { mapChildren } from '../../expr/walk.js';
import { attempt } from '../exact/exact.js';
import type { Scope } from '../lower/scope.js';
import type { Model } from '../model.js';
import { type Equation, Equations, instantiate, workedOut } from './equations.js';
import { MomentSteps } from './moments.js';
import { withLetters } from './variants.js';

/** Beyond these, the general formula is no help in following a numerical result. */
const SECONDS_FOR_LETTERS = 3;
const MOST_TERMS_WITH_LETTERS = 400;

function generalFormula(letters: Model, quantity: Expr, scope: Scope): Expr | undefined {
  try {
    return letters.budget.within(SECONDS_FOR_LETTERS, () =>
      attempt(() => {
        const value = letters.exact.valueOf(letters.lower(quantity, scope));
        const isShort = letters.exact.domain.atoms.field.termCount(value) <= MOST_TERMS_WITH_LETTERS;
        return isShort ? workedOut(letters, quantity, scope) : undefined;
      }),
    );
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}

/** `formula` with what `model` gives for its letters, and nothing worked out. */
function putIn(formula: Expr, letters: Model, model: Model, scope: Scope, equations: Equations): Expr {
  const values = new Map<string, Expr>();
  const valueOf = (leaf: Expr): Expr => {
    const value = attempt(() => workedOut(model, leaf, scope)) ?? leaf;
    const isAtom = attempt(() =>
      letters.exact.domain.atoms.single(letters.exact.valueOf(letters.lower(leaf, scope))),
    );
    // An abbreviation stays until it is a number.
    if (isAtom === undefined && value.kind !== 'number') return leaf;
    equations.add(isAtom === undefined ? 'With the values given' : 'From what is given', leaf, value);
    return value;
  };
  const visit = (expr: Expr): Expr => {
    if (/^(?:number|add|neg|mul|div|pow|builtin)$/.test(expr.kind)) return mapChildren(expr, visit);
    let value = values.get(keyOf(expr));
    if (!value) values.set(keyOf(expr), (value = valueOf(expr)));
    return value;
  };
  return visit(formula);
}

/** The equations by which a reader could reach the value of a quantity. There are none where it has no exact form. */
export function derivationOf(model: Model, asked: Expr, scope: Scope): readonly Equation[] {
  const quantity = instantiate(asked, scope);
  const result = attempt(() => workedOut(model, quantity, scope));
  if (!result) return [];
  const equations = new Equations(model);
  const letters = withLetters(model);
  const formula = letters === model ? undefined : generalFormula(letters, quantity, scope);
  new MomentSteps(formula ? letters : model, scope, equations).explain(quantity);
  if (formula) {
    equations.add('In general', quantity, formula);
    equations.add('The values put in', quantity, putIn(formula, letters, model, scope, equations));
  }
  equations.quote('The result', quantity, result);
  return equations.lines;
}
