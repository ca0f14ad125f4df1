/** Distributions whose point masses and density are known in closed form. */
import { power } from '../../algebra/field.js';
import type { Fraction } from '../../algebra/fraction.js';
import { factorial, Rational } from '../../algebra/rational.js';
import { closureOf } from '../dependencies.js';
import type { Context } from '../domain.js';
import type { Law, Term } from '../term.js';
import { isFinitePlace, type End, type Line, type Place } from './line.js';
import { partialFractions } from './rational.js';

/** The most point masses of a count that are added exactly. */
const MAX_COUNT = 200;
/** The largest transform, in terms, that is tried for an inverse in closed form. */
const MAX_CLOSURE = 120;

export interface Measure {
  readonly masses: readonly { readonly at: Fraction; mass(): Fraction }[];
  readonly density?: { readonly value: Fraction; readonly from: End; readonly to: End } | undefined;
}

/** The distribution of `law` from `from` to `to` at least, with its density as a function on `line`. */
export function measureOf(
  line: Line,
  law: Law,
  [from, to]: readonly [Place, Place],
  context: Context<Fraction>,
): Measure | undefined {
  const { atoms, density } = law.distribution ?? {};
  if (atoms)
    return {
      masses: atoms.map(({ at, mass }) => ({ at: context.valueOf(at), mass: () => context.valueOf(mass) })),
    };
  if (density) {
    const end = (term: Term): End => (term.kind === 'infinity' ? 'infinity' : context.valueOf(term));
    const value = context.valueOf(density.value, new Map([[density.variable.key, line.x]]));
    return { masses: [], density: { value, from: end(density.from), to: end(density.to) } };
  }
  if (law.type === 'pgf') return firstCounts(line, law, [from.at, to.at], context);
  return law.type === 'lst' ? inverseOf(line, law, context) : undefined;
}

/** The probabilities of a count are the Taylor coefficients of its PGF at 0. */
function firstCounts(
  line: Line,
  law: Law,
  ends: readonly End[],
  context: Context<Fraction>,
): Measure | undefined {
  const { field, lowering } = line.domain;
  const { terms } = lowering;
  const last = Math.max(
    ...ends.map((end) =>
      isFinitePlace(end)
        ? (line.domain.asRational(end)?.toNumber() ?? Infinity)
        : end === 'infinity'
          ? Infinity
          : 0,
    ),
  );
  if (last > MAX_COUNT) return undefined;
  const masses = Array.from({ length: Math.floor(last) + 1 }, (_, k) => ({
    at: Rational.of(k),
    mass: () =>
      field.scale(context.valueOf(terms.apply(law.transform, [terms.zero], [k])), factorial(k).inverse()),
  }));
  return { masses };
}

/** A rational LST with real poles: a constant is a mass at 0, and 1/(s − p)ⁿ is the density xⁿ⁻¹e^{px}/(n−1)!. */
function inverseOf(line: Line, law: Law, context: Context<Fraction>): Measure | undefined {
  const { domain } = line;
  const { field, lowering, powers } = domain;
  const [parameter] = law.transform.parameters;
  if (!parameter) return undefined;
  const term = lowering.terms.apply(law.transform, [parameter]);
  const { terms, functions } = closureOf([term]);
  if (terms.length > MAX_CLOSURE || functions.some(({ definition }) => definition.kind === 'implicit'))
    return undefined;
  const expanded = partialFractions(
    line,
    field.reduce(context.valueOf(term, new Map([[parameter.key, line.x]]))),
  );
  if (!expanded || line.boundIn(expanded.polynomial).length > 0) return undefined;
  if (expanded.fractions.some(({ pole }) => domain.sign(pole) !== -1)) return undefined;
  const value = line.sum(
    expanded.fractions.map(({ coefficient, pole, order }) =>
      field.mul(
        field.scale(coefficient, factorial(order - 1).inverse()),
        field.mul(power(field, line.x, order - 1), powers.exp(field.mul(pole, line.x))),
      ),
    ),
  );
  return {
    masses: [{ at: field.zero, mass: () => expanded.polynomial }],
    density: { value, from: field.zero, to: 'infinity' },
  };
}

/** The sum of `body` over the point masses between two cuts. None of them is below 0. */
export function overMasses(
  line: Line,
  masses: Measure['masses'],
  body: (x: Fraction) => Fraction,
  ...cuts: readonly [from: Place, to: Place]
): Fraction {
  const { field } = line.domain;
  const isBottom = ({ at, side }: Place): boolean =>
    isFinitePlace(at) && side === 'before' && field.isZero(at);
  const terms = masses.map(({ at, mass }) => {
    const [low, high] = cuts.map((cut) => !isBottom(cut) && isBelow(line, at, cut));
    const weight = low === high ? field.zero : field.scale(mass(), Rational.of(high ? 1 : -1));
    return field.isZero(weight) ? weight : field.mul(weight, body(at));
  });
  return line.sum(terms);
}

function isBelow(line: Line, point: Fraction, { at, side }: Place): boolean {
  if (!isFinitePlace(at)) return at === 'infinity';
  const { field, signs } = line.domain;
  const known = signs.of(field.reduce(field.sub(at, point)));
  if (known?.sign === 0) return side === 'after';
  if (known && (known.strict || known.sign > 0 === (side === 'after'))) return known.sign > 0;
  throw line.needsNumbers(
    'whether a point mass lies in this range depends on the parameters: `assume` where its limits lie',
  );
}

/** The point from `from` to `to` that is nearest to `end`. */
export function clamp(line: Line, end: End, { from, to }: { readonly from: End; readonly to: End }): End {
  const [above, below] = [line.compare(end, from), line.compare(to, end)];
  if (above !== undefined && above <= 0) return from;
  if (below !== undefined && below <= 0) return to;
  if (above === undefined || below === undefined)
    throw line.needsNumbers(
      'whether the density is positive at this limit depends on the parameters: `assume` where it lies',
    );
  return end;
}
