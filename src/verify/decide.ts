import { LimitError } from '../algebra/errors.js';
import { InputError, OutOfReach } from '../expr/errors.js';
import type { Expr } from '../expr/tree.js';
import { childrenOf, nodesOf } from '../expr/walk.js';
import { Senseless, Unsolvable } from '../model/errors.js';
import type { Model } from '../model/model.js';
import { LinkCheck } from './links.js';
import { both, type Assertion, type Fails, type Instance, type Outcome } from './outcome.js';
import { underProvisos } from './provisos.js';

/** Tried where a sheet has no `sweep`. */
const USUAL_SIZES = [1, 2, 3, 4];
/** Tried too, where the sides differ as formulas for all sizes, in search of one at which that shows. */
const LARGER_SIZES = [5, 6, 7, 8, 9, 10, 11, 12, 17, 26, 51];
const SECONDS_FOR_LARGER_SIZES = 10;

type Sizes = ReadonlyMap<string, number>;

/** What came of trying all sizes at once: a proof, an instance whose sides look different, or a reason. */
type General = { readonly proved: true } | { readonly suspect: Instance } | { readonly obstacle: string };

function expressionsOf({ members, conditions }: Assertion) {
  return [...members, ...conditions.flatMap((condition) => condition.members)];
}

function checksOf(assertion: Assertion, model: Model): LinkCheck[] {
  return model
    .instances(assertion.members, assertion.conditions)
    .filter((scope) => model.lowering.indices.decide(assertion.conditions, scope) ?? true)
    .flatMap((scope) => {
      const own = underProvisos(assertion, model, scope);
      return own ? assertion.links.map((link) => new LinkCheck(assertion, link, { model: own, scope })) : [];
    });
}

/** The values to try for sizes: those of the sweeps, else the usual ones. */
export function sizesToCheck(
  model: Model,
  stems: readonly string[],
): { sizes: Sizes[]; swept: string | undefined } {
  const sweeps = stems.map((stem) =>
    model.statements.findLast((each) => each.kind === 'sweep' && each.name.stem === stem),
  );
  const ranges = sweeps.map((sweep) =>
    sweep?.kind === 'sweep'
      ? Array.from({ length: sweep.to - sweep.from + 1 }, (_, step) => sweep.from + step)
      : undefined,
  );
  const sizes = stems.reduce<Sizes[]>(
    (partial, stem, at) =>
      partial.flatMap((each) => (ranges[at] ?? USUAL_SIZES).map((value) => new Map(each).set(stem, value))),
    [new Map()],
  );
  const swept = ranges.every((range) => range)
    ? stems.map((stem, at) => `${stem} = ${ranges[at]?.join(', ')}`).join(' and ')
    : undefined;
  return { sizes, swept };
}

/** The models, one for each size that is checked, and the indices for which an assertion is made in each. */
export function concreteInstances(assertion: Assertion, model: Model): Instance[] {
  return sizesToCheck(model, model.openSizes(expressionsOf(assertion))).sizes.flatMap((sizes) => {
    const sized = model.withSizes(sizes, assertion.span);
    return sized.instances(assertion.members, assertion.conditions).map((scope) => ({ model: sized, scope }));
  });
}

/** The verdict on an assertion. Only a mistake in the sheet's definitions is thrown. */
export function decide(assertion: Assertion, whole: Model, seconds: number): Outcome {
  try {
    const model = whole.budget.within(seconds, () => underProvisos(assertion, whole));
    if (!model) return { verdict: 'holds', scope: 'vacuously: the given values do not meet its condition' };
    // Link by link, since one may have a proof for all sizes where another has none.
    const outcome = model.budget.within(seconds, () =>
      assertion.links.reduce<Outcome>(
        (soFar, link) =>
          soFar.verdict === 'fails'
            ? soFar
            : both(soFar, forAllSizes({ ...assertion, links: [link] }, model, seconds)),
        { verdict: 'holds' },
      ),
    );
    const adopted = outcome.verdict === 'holds' && model.exact.adopted.length > 0;
    return adopted
      ? both(outcome, { verdict: 'holds', scope: 'where the transforms are 1 at their origins' })
      : outcome;
  } catch (error) {
    if (error instanceof Unsolvable) return { verdict: 'undecided', reason: error.message, cause: error };
    if (error instanceof Senseless) return { verdict: 'fails', reason: error.message, cause: error };
    if (error instanceof OutOfReach || error instanceof LimitError)
      return { verdict: 'undecided', reason: error.message };
    throw error;
  }
}

/** Whether exact algebra alone proves an assertion, for all sizes that have no value. */
export function isProvedIn(assertion: Assertion, model: Model, seconds: number): boolean {
  return 'proved' in generally(assertion, model, seconds);
}

function forAllSizes(assertion: Assertion, model: Model, seconds: number): Outcome {
  const stems = model.openSizes(expressionsOf(assertion));
  if (stems.length === 0) return atSizes(assertion, model, new Map());
  const general = generally(assertion, model, seconds / 4);
  const { sizes, swept } = sizesToCheck(model, stems);
  const refuted = (candidates: readonly Sizes[]): Fails | undefined => {
    for (const each of candidates) {
      const failure = LinkCheck.refute(checksOf(assertion, model.withSizes(each, assertion.span)));
      if (failure) return withSizes(failure, each);
    }
    return undefined;
  };
  if ('proved' in general) {
    // The algebra cancels (N − 1)/(N − 1), which a sum that is empty for N = 1 does not.
    const failure = dividesByCount(assertion, model) ? unlessOutOfReach(() => refuted(sizes)) : undefined;
    return failure ?? { verdict: 'holds', scope: `all ${stems.join(', ')}` };
  }
  const suspect = 'suspect' in general ? general.suspect : undefined;
  const early = suspect && refuted(sizes);
  let outcome: Outcome = early ?? { verdict: 'holds' };
  for (const each of sizes)
    if (outcome.verdict !== 'fails') outcome = both(outcome, atSizes(assertion, model, each));
  if (outcome.verdict !== 'fails' && (suspect || !swept)) {
    const larger = LARGER_SIZES.filter((size) => size <= (!suspect ? 7 : swept ? 8 : Infinity)).map(
      (value) => new Map(stems.map((stem) => [stem, value])),
    );
    outcome =
      unlessOutOfReach(() => model.budget.within(SECONDS_FOR_LARGER_SIZES, () => refuted(larger))) ?? outcome;
  }
  if (outcome.verdict !== 'holds')
    return outcome.verdict === 'fails' ? { ...outcome, general: suspect } : outcome;
  if (swept) return both({ verdict: 'holds', scope: swept }, outcome);
  const obstacle = 'obstacle' in general ? ` (${general.obstacle})` : '';
  return {
    verdict: 'undecided',
    reason: `it holds for ${stems.join(', ')} = ${USUAL_SIZES.join(', ')}, but no proof for all sizes was found${obstacle}; a \`sweep\` says which sizes are enough`,
  };
}

/** Whether the assertion or a definition has a denominator such as N − 1 or P − p. */
function dividesByCount({ members }: Assertion, { rules, usage, statements }: Model): boolean {
  const isCount = (node: Expr): boolean =>
    node.kind === 'symbol'
      ? rules.indices.has(node.name.stem) || usage.sizes.has(node.name.stem)
      : /^(?:add|neg|mul|pow)$/.test(node.kind) && childrenOf(node).some(isCount);
  const definitions = statements.flatMap((each) =>
    each.kind === 'given' ? rules.formulaOf(each).members : [],
  );
  return [...members, ...definitions]
    .flatMap(nodesOf)
    .some((node) => node.kind === 'div' && isCount(node.denominator));
}

function unlessOutOfReach<T>(task: () => T): T | undefined {
  try {
    return task();
  } catch (error) {
    if (error instanceof OutOfReach || error instanceof LimitError) return undefined;
    throw error;
  }
}

/** The first value of each index is taken apart, since what lies below it is an empty sum. */
function generally(assertion: Assertion, model: Model, seconds: number): General {
  try {
    return model.budget.within(seconds, () => {
      for (const scope of model
        .instances(assertion.members, assertion.conditions, { first: 1, last: 0 })
        .toReversed()) {
        const instance = { model, scope };
        if (!assertion.links.every((link) => new LinkCheck(assertion, link, instance).isProved()))
          return { suspect: instance };
      }
      return { proved: true };
    });
  } catch (error) {
    if (error instanceof OutOfReach || error instanceof LimitError || error instanceof InputError)
      return { obstacle: error.message };
    throw error;
  }
}

function atSizes(assertion: Assertion, model: Model, sizes: Sizes): Outcome {
  let outcome: Outcome = { verdict: 'holds' };
  const checks = checksOf(assertion, model.withSizes(sizes, assertion.span));
  for (const check of checks) {
    outcome = both(outcome, check.decide(1 / checks.length));
    if (outcome.verdict === 'fails') return withSizes(outcome, sizes);
  }
  return outcome;
}

function withSizes(failure: Fails, sizes: Sizes): Fails {
  const { witness } = failure;
  const values = new Map([
    ...[...sizes].map(([stem, value]) => [stem, `${value}`] as const),
    ...(witness?.values ?? []),
  ]);
  return { ...failure, witness: witness && { ...witness, values } };
}
