import { symbol } from '../expr/build.js';
import { InputError, OutOfReach } from '../expr/errors.js';
import { spell } from '../expr/name.js';
import { keyOf } from '../expr/same.js';
import { closureOf } from '../model/dependencies.js';
import { attempt } from '../model/exact/exact.js';
import { mention } from '../model/member.js';
import { Inadmissible, Singular } from '../model/errors.js';
import { satisfies } from '../model/expansion/expansion.js';
import type { Model, ModelRequirement } from '../model/model.js';
import type { Func, Term } from '../model/term.js';
import { isOpen, readingOf, type Reading } from '../numeric/closed.js';
import { requireFinite } from './finite.js';

function tryReading(model: Model, term: Term): Reading | undefined {
  try {
    return readingOf(model, term);
  } catch (error) {
    if (error instanceof OutOfReach || error instanceof Singular) return undefined;
    throw error;
  }
}

/** Whether the model meets a requirement; undefined where that depends on a parameter without a value. */
export function meets(model: Model, { difference, relation }: ModelRequirement): boolean | undefined {
  if (difference.kind === 'number') return satisfies(difference.value.sign, relation);
  const reading = tryReading(model, difference);
  return reading && satisfies(reading.sign, relation);
}

function complaint(model: Model, { isAssumption, description, subject, scope }: ModelRequirement): string {
  if (!isAssumption) return description;
  const value = subject && tryReading(model, subject.term);
  const indices = [...scope.indices].map(([stem, index]) => ` for ${stem} = ${index}`).join('');
  const name =
    subject?.expr.kind === 'symbol' && subject.expr.name.indices.length === 0
      ? spell(subject.expr.name, [])
      : 'the side that varies';
  return `the given values break the assumption ${description}${indices}${value ? `: ${name} is ${value.text}` : ''}`;
}

/** Refuses numbers that break an assumption, or that a distribution cannot have. */
export function admit(model: Model): void {
  // A distribution that is wrong may make an assumption meaningless, so distributions come first.
  for (const requirement of model.requirements().toSorted((a, b) => +a.isAssumption - +b.isAssumption)) {
    if (meets(model, requirement) === false)
      throw new Inadmissible(complaint(model, requirement), requirement.span);
  }
  admitMoments(model);
}

/** Says why, if the numbers give a transform a negative mean. */
export function instabilityOf(model: Model, fn: Func): string | undefined {
  const { transform } = fn;
  const [variable, other] = transform?.variables ?? [];
  if (!transform || !variable || other || transform.type === 'mgf') return undefined;
  const term = model.lowering.moments.derivative(fn, transform.type, [1], undefined);
  const mean = isOpen(term) ? undefined : attempt(() => readingOf(model, term));
  if (mean?.sign !== -1) return undefined;
  return `with these values E[${mention(variable)}] would be ${mean.text}, so ${mention(fn)} is no transform of a distribution: if this is a queue, it is not stable`;
}

/** In a queue that is not stable, the series that solves a functional equation is not the transform meant. Throws where an expectation is infinite. */
export function instabilityIn(model: Model, terms: readonly Term[]): string | undefined {
  requireFinite(model, terms);
  const implicit = closureOf(terms).functions.filter(({ definition }) => definition.kind === 'implicit');
  return implicit.map((fn) => instabilityOf(model, fn)).find((reason) => reason);
}

/** Whether numbers that no assumption restricts give some transform of `terms` a negative mean. */
export function isUnguarded(model: Model, terms: readonly Term[]): boolean {
  if (model.requirements().some(({ isAssumption }) => isAssumption)) return false;
  return closureOf(terms).functions.some((fn) => instabilityOf(model, fn) !== undefined);
}

/** Given moments must be those of some distribution: at least, the variance is not negative. */
function admitMoments(model: Model): void {
  const { rules, lowering } = model;
  const byName = rules.declarations
    .all()
    .filter(({ mean, moment }) => [mean, moment].some((name) => name && rules.constants.has(name)))
    .flatMap(({ variables }) => variables.slice(0, 1));
  const direct = rules.moments.all().map(({ pattern }) => symbol(pattern));
  for (const variable of new Map([...direct, ...byName].map((each) => [keyOf(each), each])).values()) {
    if (variable.kind !== 'symbol') continue;
    for (const scope of model.instances([variable])) {
      const law = attempt(() => lowering.laws.of(lowering.indices.memberOf(variable.name, scope), scope));
      const definition = law && attempt(() => law.transform.definition);
      if (!law || definition?.kind !== 'general' || !definition.givenMoment([2])) continue;
      const variance = tryReading(
        model,
        model.lower({ kind: 'statistic', fn: 'Var', args: [variable] }, scope),
      );
      if (variance?.sign !== -1) continue;
      throw new InputError(
        `no distribution has the moments given for ${mention(law)}: its variance would be ${variance.text}`,
        rules.moments.of(variable.name).at(-1)?.statement.span ?? law.transform.span,
      );
    }
  }
}
