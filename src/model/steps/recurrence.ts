import type { Fraction } from '../../algebra/fraction.js';
import { expectation, pow, sub } from '../../expr/build.js';
import type { Expr } from '../../expr/tree.js';
import { attempt } from '../exact/exact.js';
import type { Scope } from '../lower/scope.js';
import type { Model } from '../model.js';
import { weightOf } from '../tidy/weight.js';
import { Equations } from './equations.js';
import { MomentSteps } from './moments.js';

/** The equation for the moment's own coefficient, solved for it: Takács's recurrence, in the case of M/G/1. */
function fromEquation(model: Model, moment: Expr, lower: readonly Expr[], scope: Scope): Expr | undefined {
  const equations = new Equations(model);
  const steps = new MomentSteps(model, scope, equations);
  const { general } = steps;
  const [left, right] = steps.equationFor(moment) ?? [];
  if (!left || !right) return undefined;
  const { atoms } = general.exact.domain;
  const { field } = atoms;
  const valueOf = (expr: Expr): Fraction => general.exact.valueOf(general.lower(expr, scope));
  const [residual, unknown] = [valueOf(sub(left, right)), atoms.single(valueOf(moment))];
  const present = new Set(field.symbolsOf(residual));
  if (unknown === undefined || !lower.some((each) => present.has(atoms.single(valueOf(each)) ?? -1)))
    return undefined;
  const at = (value: Fraction): Fraction => atoms.substitute(residual, new Map([[unknown, value]]));
  const slope = field.sub(at(field.zero), at(field.one));
  if (field.isZero(slope)) return undefined;
  const solved = general.writer.write(field.div(at(field.zero), slope), general.lower(moment, scope), scope);
  equations.add('', moment, solved);
  return equations.lines[0]?.right;
}

/** E[Xⁿ] in terms of the lower moments of X. Any other quantity has no such form. */
export function inLowerMoments(model: Model, quantity: Expr, scope: Scope): Expr | undefined {
  const body = quantity.kind === 'expectation' ? quantity.body : undefined;
  if (body?.kind !== 'pow' || body.exponent.kind !== 'number' || !body.exponent.value.isInteger())
    return undefined;
  const lower = Array.from({ length: body.exponent.value.toNumber() - 1 }, (_, at) =>
    expectation(pow(body.base, at + 1)),
  );
  const term = model.lower(quantity, scope);
  const values = lower.map((expr) => ({ expr, value: model.exact.valueOf(model.lower(expr, scope)) }));
  const substituted = model.writer.write(model.exact.valueOf(term), term, scope, values);
  const recurrence = attempt(() => fromEquation(model, quantity, lower, scope));
  return recurrence && weightOf(recurrence) <= 1.3 * weightOf(substituted) ? recurrence : substituted;
}
