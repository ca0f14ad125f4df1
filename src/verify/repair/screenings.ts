import { freeSymbols } from '../../expr/substitute.js';
import type { Model } from '../../model/model.js';
import { originOf } from '../../model/origin.js';
import type { Formula } from '../../read/statement.js';
import { concreteInstances } from '../decide.js';
import type { Assertion, Fails, Instance } from '../outcome.js';
import { Screen, TaylorScreen, unlessUndefined } from './screen.js';

/** A claim that fails. */
export interface Fault {
  readonly formula: Formula;
  readonly assertion: Assertion;
  readonly model: Model;
  readonly failure: Fails;
}

export type Screens = readonly [Screen, ...Screen[]];

/** Screens for the instances, led by one on which the claim fails. */
function screensOf(
  { assertion: { members, links } }: Fault,
  instances: readonly Instance[],
  make = Screen.suiting,
): Screens | undefined {
  const passed: Screen[] = [];
  for (const instance of instances) {
    const lead = make(instance, members);
    if (links.every((link) => lead.satisfies(members, link))) passed.push(lead);
    else
      return [
        lead,
        ...passed,
        ...instances
          .slice(passed.length + 1)
          .map((other) => (lead.seesRoots ? make(other, members) : new Screen(other))),
      ];
  }
  return undefined;
}

/** The ways to screen edits, the cheapest first: for all sizes at once, for particular ones, and by series. */
export function screeningsOf(fault: Fault): (() => Screens | undefined)[] {
  const { assertion, model, failure } = fault;
  const { members, conditions } = assertion;
  const general = () =>
    model
      .instances(members, conditions, { first: 1, last: 0 })
      .toReversed()
      .map((scope) => ({ model, scope }));
  const particular = () => [
    ...(failure.instance ? [failure.instance] : []),
    ...concreteInstances(assertion, model),
  ];
  const { transformVariables } = model.usage;
  const [variable] = members.flatMap(freeSymbols).filter(({ name }) => transformVariables.has(name.stem));
  const origin = originOf(transformVariables.get(variable?.name.stem ?? '') ?? 'lst');
  const { instance } = failure;
  return [
    ...[...(failure.general ? [general] : []), particular].map(
      (source) => () => screensOf(fault, unlessUndefined(source) ?? []),
    ),
    ...(variable && instance
      ? [() => screensOf(fault, [instance], () => new TaylorScreen(instance, variable.name, origin))]
      : []),
  ];
}
