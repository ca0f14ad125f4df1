/** The special cases in which a wrong formula is still right, and so may have passed its author's checks. */
import type { Fraction } from '../../algebra/fraction.js';
import { factorial, Rational } from '../../algebra/rational.js';
import { spell } from '../../expr/name.js';
import type { Atom } from '../../model/exact/atoms.js';
import { keyOfScope } from '../../model/lower/scope.js';
import { concreteInstances } from '../decide.js';
import type { Assertion, Instance } from '../outcome.js';
import { LinkCheck } from '../links.js';
import type { Fault } from '../repair/screenings.js';
import { unlessUndefined } from '../repair/screen.js';
import { type Comparison, listed } from './observation.js';

const SECONDS_FOR_SIZES = 0.7;

interface Special {
  readonly description: string;
  /** Undefined for an atom that it leaves alone. */
  valueOf(atom: Atom): Fraction | undefined;
}

/** For each variable or parameter of the difference, a family counting as one. */
function specialsOf({ instance: { model }, excess }: Comparison): Special[] {
  const { atoms, field } = model.exact.domain;
  const inside = atoms.within(excess).map((id) => atoms.at(id));
  const stemOf = ({ members }: Atom) => (members.length === 1 ? members[0]?.name.stem : undefined);
  const subjects = new Map(
    inside
      .filter(({ kind }) => kind === 'moment' || kind === 'parameter')
      .map((atom) => [stemOf(atom), atom]),
  );
  return [...subjects].flatMap(
    ([
      stem,
      {
        kind,
        members: [member],
      },
    ]): Special[] => {
      // The value of a transform away from its origin would change too.
      if (
        !stem ||
        !member ||
        (kind === 'moment' &&
          inside.some(
            (atom) =>
              atom.kind === 'value' &&
              model.rules.byVariable.of(member.name).some(({ head }) => head.name.stem === stemOf(atom)),
          ))
      )
        return [];
      const family = member.indices.length > 0;
      const name = family
        ? `every ${spell(
            member.name,
            member.indices.map(() => 'k'),
          )}`
        : stem;
      const special = (description: string, value: (atom: Atom) => Fraction): Special => ({
        description,
        valueOf: (atom) => (atom.kind === kind && stemOf(atom) === stem ? value(atom) : undefined),
      });
      // That nothing can go wrong without arrivals is no news.
      if (kind === 'parameter')
        return (stem.startsWith('lambda') ? [1] : [0, 1]).map((value) =>
          special(`${name} = ${value}`, () => Rational.of(value)),
        );
      if (model.rules.byVariable.of(member.name).some(({ type }) => type === 'pgf'))
        return [
          special(`${name} is always 1 (as for single arrivals)`, ({ order }) =>
            Rational.of(order === 1 ? 1 : 0),
          ),
        ];
      const meanPower = (atom: Atom): Fraction => {
        const mean = atoms.of({ ...atom, head: 'raw 1', order: 1 });
        return Array.from({ length: atom.order }, () => mean).reduce((a, b) => field.mul(a, b));
      };
      return [
        special(`${name} is constant`, meanPower),
        special(`${name} is exponential`, (atom) => field.scale(meanPower(atom), factorial(atom.order))),
      ];
    },
  );
}

export function specialValues(comparison: Comparison): string[] {
  const { atoms, field } = comparison.instance.model.exact.domain;
  return specialsOf(comparison).flatMap(({ description, valueOf }) => {
    const under = (value: Fraction) => {
      const entries = atoms.within(value).map((id) => [id, valueOf(atoms.at(id))] as const);
      const replacements = new Map(
        entries.flatMap(([id, by]) => (by === undefined ? [] : [[id, by] as const])),
      );
      return unlessUndefined(() => field.isZero(field.reduce(atoms.substitute(value, replacements))));
    };
    // Where everything vanishes, agreement says nothing.
    return under(comparison.excess) && under(comparison.truth) === false ? [description] : [];
  });
}

/** The sizes and the indices of an instance, by stem. */
function placeOf({ model, scope }: Instance, sizes: readonly string[]): Map<string, number | undefined> {
  const size = (stem: string) => {
    const name = model.usage.sizes.get(stem)?.name;
    return name && model.lowering.indices.of({ kind: 'symbol', name }, scope).value;
  };
  return new Map([
    ...[...scope.indices].map(([stem, index]) => [stem, index.value] as const),
    ...sizes.map((stem) => [stem, size(stem)] as const),
  ]);
}

function holdsAt(assertion: Assertion, instance: Instance): boolean {
  return assertion.links.every((link) => new LinkCheck(assertion, link, instance).isProved());
}

/** Such as `p <= 2`, if that tells the instances that hold from those that do not. */
export function specialIndices({ assertion, model, failure }: Fault): string | undefined {
  const sizes = model.openSizes(assertion.members);
  const [smallest] = concreteInstances(assertion, model);
  // What is wrong at the smallest size is seldom right at a larger one, and the search is slow.
  if (
    sizes.length > 0 &&
    smallest &&
    smallest.model === failure.instance?.model &&
    keyOfScope(smallest.scope) === keyOfScope(failure.instance.scope)
  )
    return undefined;
  const tried: { place: Map<string, number | undefined>; holds: boolean }[] = [];
  const isComplete = unlessUndefined(() =>
    model.budget.within(SECONDS_FOR_SIZES, () => {
      for (const instance of concreteInstances(assertion, model)) {
        const place = placeOf(instance, sizes);
        // One size beyond the first failure shows the pattern, and larger ones are slow.
        const failed = tried.find(({ holds }) => !holds)?.place;
        if (failed && sizes.some((stem) => (place.get(stem) ?? 0) > Math.max(3, failed.get(stem) ?? 0)))
          break;
        tried.push({ place, holds: holdsAt(assertion, instance) });
      }
      return true;
    }),
  );
  const good = tried.filter(({ holds }) => holds).map(({ place }) => place);
  const [first] = good;
  if (!first || good.length === tried.length) return undefined;
  const stems = [...first.keys()];
  const rules = stems.flatMap((stem) => {
    const values = good.map((place) => place.get(stem) ?? NaN);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const ranges =
      least === most
        ? [[`${stem} = ${most}`, least, most] as const]
        : [
            [`${stem} <= ${most}`, -Infinity, most] as const,
            [`${stem} >= ${least}`, least, Infinity] as const,
          ];
    return [
      ...ranges.map(([text, from, to]) => ({
        text,
        fits: (place: typeof first) => from <= (place.get(stem) ?? NaN) && (place.get(stem) ?? NaN) <= to,
      })),
      ...sizes
        .filter((size) => size !== stem)
        .map((size) => ({
          text: `${stem} = ${size}`,
          fits: (place: typeof first) => place.get(stem) === place.get(size),
        })),
    ];
  });
  const rule = isComplete
    ? rules.find(({ fits }) => tried.every(({ place, holds }) => fits(place) === holds))
    : undefined;
  const inFull = (place: typeof first) => [...place].map(([stem, value]) => `${stem} = ${value}`).join(', ');
  if (!rule)
    return listed(good.slice(0, 4).map((place) => (place.size > 1 ? `(${inFull(place)})` : inFull(place))));
  const reach = sizes.map(
    (stem) => `${stem} = ${Math.max(...tried.map(({ place }) => place.get(stem) ?? 0))}`,
  );
  return rule.text + (reach.length > 0 ? ` (checked up to ${listed(reach)})` : '');
}
