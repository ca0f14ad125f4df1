import { nodesOf } from '../../expr/walk.js';
import type { Statement } from '../../read/statement.js';
import { Model } from '../model.js';

/** `model` without some statements, or itself if there are none such. */
function without(model: Model, dropped: ReadonlySet<Statement>): Model {
  if (dropped.size === 0) return model;
  const { sheet } = model;
  const kept = (statements: readonly Statement[]): Statement[] =>
    statements.filter((each) => !dropped.has(each));
  const own = new Set([...sheet.statements, ...sheet.overrides]);
  const smaller = { ...sheet, statements: kept(sheet.statements), overrides: kept(sheet.overrides) };
  const added = kept(model.statements.filter((statement) => !own.has(statement)));
  const base = Model.of(smaller, model.cases, model.budget);
  return added.length > 0 ? base.with(added) : base;
}

/** The model before numbers and named distributions are put in. Sizes keep their values. */
export function withLetters(model: Model): Model {
  const { rules, usage } = model;
  const numbers = [...rules.constants.all(), ...rules.moments.all()].filter(
    ({ pattern, meaning }) =>
      'body' in meaning &&
      !usage.sizes.has(pattern.stem) &&
      nodesOf(meaning.body).every(({ kind }) => kind !== 'symbol' && kind !== 'call'),
  );
  return without(
    model,
    new Set([...numbers, ...rules.distributions.all()].map(({ statement }) => statement)),
  );
}

/** The model in which every transform is a general one, so that its moments are symbols. */
export function withGeneralTransforms(model: Model): Model {
  const { functions, declarations } = model.rules;
  const defining = functions.all().filter(({ pattern, statement }) =>
    // `E[e^{-sW}] = …` is the declaration too.
    declarations.of(pattern).some((declaration) => declaration.statement !== statement),
  );
  return without(model, new Set(defining.map(({ statement }) => statement)));
}
