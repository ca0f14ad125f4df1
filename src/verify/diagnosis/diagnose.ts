/** What can be said of why a claim fails. None of it bears on the verdict. */
import { spell } from '../../expr/name.js';
import { keyOf } from '../../expr/same.js';
import type { Expr } from '../../expr/tree.js';
import { nodesOf } from '../../expr/walk.js';
import { mentionsOf } from '../../model/rules/mentions.js';
import type { Instance } from '../outcome.js';
import type { Fault } from '../repair/screenings.js';
import { Screen, unlessUndefined } from '../repair/screen.js';
import { letterOf, namesOf } from '../repair/stock.js';
import { wrongDimensions } from './dimension.js';
import { type Comparison, exactValue, excerpt, listed, type Observation } from './observation.js';
import { specialIndices, specialValues } from './special-cases.js';
import { summandsOf, suspectsAmong } from './terms.js';

const SECONDS_FOR_EACH = 3;
/** A longer difference tells nothing, and is slow to tidy. */
const MAX_DIFFERENCE_TERMS = 300;
/** Beside a repair of more terms than this, the difference is long and adds nothing. */
const MAX_MENDED_TERMS = 2;
const MAX_DIFFERENCE_NODES = 150;
const MAX_FACTOR_NODES = 30;
const MAX_NAMED_TERMS = 4;

/** The member of a chain that agrees with no other, if all the others agree. */
function oddMember({ assertion: { members, links } }: Fault, instance: Instance): number | undefined {
  if (members.length < 3 || links.some(({ relation }) => relation !== '=')) return undefined;
  const screen = Screen.suiting(instance, members);
  const values = members.map((member) => screen.valueOf(member));
  const odd = values.findIndex((value, at) =>
    values.every((other, place) => place === at || other !== value),
  );
  const rest = new Set(values.filter((_, at) => at !== odd));
  return odd >= 0 && rest.size === 1 && !rest.has(undefined) ? odd : undefined;
}

function linkHint(
  { assertion: { members }, failure: { link } }: Fault,
  odd: number | undefined,
): Observation[] {
  if (members.length < 3 || !link) return [];
  const others = members.flatMap((_, at) => (at === odd ? [] : [at + 1]));
  const message =
    odd === undefined
      ? `the step from member ${link.left + 1} to member ${link.right + 1} of the chain is wrong`
      : `member ${odd + 1} of the chain is wrong: members ${listed(others)} agree`;
  return [{ kind: 'link', message, span: members[odd ?? link.right]?.span }];
}

function strangers({ assertion, model }: Fault): Observation[] {
  const known = [...namesOf(model).values()].map(({ name }) => name);
  const stems = new Set(known.map(({ stem }) => stem));
  const bound = new Set(
    assertion.members
      .flatMap(nodesOf)
      .flatMap((node) =>
        'variable' in node
          ? [node.variable.stem]
          : node.kind === 'at'
            ? node.bindings.map(({ variable }) => variable.stem)
            : [],
      ),
  );
  const inArguments = new Set(
    assertion.members
      .flatMap(nodesOf)
      .flatMap((node) =>
        (node.kind === 'call' ? node.args : node.kind === 'probability' ? node.event.members : []).map(keyOf),
      ),
  );
  const mentions = assertion.members
    .flatMap(mentionsOf)
    .filter(
      ({ name }) =>
        !bound.has(name.stem) && !inArguments.has(name.stem) && !model.rules.indices.has(name.stem),
    );
  // An identity that uses nothing of the model has no symbol out of place.
  if (!mentions.some(({ name }) => stems.has(name.stem))) return [];
  const firsts = new Map(
    mentions
      .toReversed()
      .filter(({ name }) => !stems.has(name.stem) && !model.usage.sizes.has(name.stem))
      .map((mention) => [excerpt(mention.node) || mention.name.stem, mention]),
  );
  return [...firsts.values()].reverse().map(({ name, node }) => {
    const kin = known.filter(
      (other) => letterOf(other) === letterOf(name) && other.indices.length === name.indices.length,
    );
    const shown = [
      ...new Set(
        kin.map((other) =>
          spell(
            other,
            name.indices.map((index) => excerpt(index).replace(/[{}]/g, '')),
          ),
        ),
      ),
    ];
    const advice = shown.length > 0 && shown.length <= 4 ? `, which has ${listed(shown)}` : '';
    return {
      kind: 'symbol',
      message: `${excerpt(node)} occurs nowhere in the model${advice}`,
      span: node.span,
    };
  });
}

function compare(
  { assertion: { members }, failure: { link } }: Fault,
  instance: Instance,
  odd: number | undefined,
): Comparison | undefined {
  if (link?.relation !== '=') return undefined;
  const [left, right] = [members[link.left], members[link.right]];
  if (!left || !right) return undefined;
  const isReversed =
    odd === undefined
      ? nodesOf(left).length > 4 * nodesOf(right).length && right.kind !== 'number'
      : odd === link.left && odd > 0;
  const [trusted, printed] = isReversed ? [right, left] : [left, right];
  const [truth, value] = [exactValue(trusted, instance), exactValue(printed, instance)];
  if (truth === undefined || value === undefined) return undefined;
  const { field } = instance.model.exact.domain;
  return { instance, trusted, printed, truth, excess: field.reduce(field.sub(value, truth)) };
}

function difference(
  { instance: { model, scope }, trusted, excess, truth }: Comparison,
  fault: Fault,
): Observation[] {
  const { field } = model.exact.domain.atoms;
  if (field.termCount(excess) > MAX_DIFFERENCE_TERMS) return [];
  const ratio =
    field.isZero(truth) || field.termCount(truth) > MAX_DIFFERENCE_TERMS
      ? undefined
      : field.add(field.one, field.div(excess, truth));
  const write = (value: typeof excess) => model.writer.write(value, model.lower(trusted, scope), scope);
  const size = (expr: Expr) => nodesOf(expr).length;
  const [more, less] = [write(excess), write(field.neg(excess))];
  const choices: [string, Expr][] = [
    [`exceeds ${excerpt(trusted)} by`, more],
    [`falls short of ${excerpt(trusted)} by`, less],
  ];
  if (
    ratio !== undefined &&
    !field.asRational(truth) &&
    field.termCount(ratio) < field.termCount(excess) + 3
  ) {
    const factor = write(ratio);
    if (size(factor) <= MAX_FACTOR_NODES) choices.push([`is ${excerpt(trusted)} times`, factor]);
  }
  const [wording, formula] = choices.reduce((best, choice) =>
    size(choice[1]) < size(best[1]) ? choice : best,
  );
  const isParticular =
    !fault.failure.general &&
    (scope.indices.size > 0 || fault.model.openSizes(fault.assertion.members).length > 0);
  return size(formula) > MAX_DIFFERENCE_NODES
    ? []
    : [
        {
          kind: 'difference',
          message: `${isParticular ? "at the witness's indices, " : ''}the printed formula ${wording}`,
          formula,
        },
      ];
}

function termHints(terms: readonly Expr[], verdict: string): Observation[] {
  return terms.length > MAX_NAMED_TERMS
    ? []
    : terms.map((term) => ({
        kind: 'term',
        message: `the term ${excerpt(term)} ${verdict}`,
        span: term.span,
      }));
}

/** `mendedTerms` are those that the best repair changes, if there is one. */
export function diagnose(fault: Fault, mendedTerms: readonly Expr[] | undefined): Observation[] {
  const { model, failure, assertion } = fault;
  const optional = <T>(task: () => T): T | undefined =>
    unlessUndefined(() => model.budget.within(SECONDS_FOR_EACH, task));
  const instance = failure.general ?? failure.instance;
  const odd = instance && optional(() => oddMember(fault, instance));
  const comparison = instance && optional(() => compare(fault, instance, odd));
  const summands = (comparison && optional(() => summandsOf(comparison))) ?? [];
  const ofComparison = (task: (comparison: Comparison) => Observation[]) =>
    (comparison && optional(() => task(comparison))) ?? [];
  const indices = failure.instance ? optional(() => specialIndices(fault)) : undefined;
  const isOnlyFault = assertion.links.length === 1 || odd !== undefined;
  const values = (comparison && isOnlyFault && optional(() => specialValues(comparison))) || [];
  return [
    ...linkHint(fault, odd),
    ...strangers(fault),
    ...(mendedTerms
      ? termHints(
          mendedTerms.filter((term) => !assertion.members.includes(term)),
          'is wrong',
        )
      : ofComparison((it) =>
          termHints(suspectsAmong(summands, it), 'may be at fault: it has the moments of the difference'),
        )),
    ...ofComparison((it) => wrongDimensions(summands, it).slice(0, MAX_NAMED_TERMS)),
    ...ofComparison((it) => ((mendedTerms?.length ?? 0) > MAX_MENDED_TERMS ? [] : difference(it, fault))),
    ...[...(indices ? [`for ${indices}`] : []), ...values.map((value) => `where ${value}`)].map(
      (where): Observation => ({ kind: 'special-case', message: `the formula is still right ${where}` }),
    ),
  ];
}
