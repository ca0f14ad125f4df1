import { rationalField } from '../../algebra/rational-field.js';
import { Rational } from '../../algebra/rational.js';
import { NoSolution } from '../../series/errors.js';
import { Unknowns } from '../../series/unknowns.js';
import type { Random } from './random.js';

/** A distribution with rational arguments, as a sheet would state it. */
export interface SampleLaw {
  readonly family: string;
  readonly args: Readonly<Record<string, Rational | readonly Rational[]>>;
}

const PLAIN_ATTEMPTS = 8;
const FIT_ATTEMPTS = 300;

export function lawText({ family, args }: SampleLaw): string {
  const shown = Object.entries(args).map(
    ([name, value]) => `${name}=${value instanceof Rational ? value : `[${value.join(', ')}]`}`,
  );
  return `${family}(${shown.join(', ')})`;
}

function discrete(values: readonly Rational[], probs: readonly Rational[]): SampleLaw {
  return { family: 'discrete', args: { values, probs } };
}

/** Nearly constant, but once in `far`² times about `far` times as large, so that high moments dwarf low ones. */
function withRareGiant(mean: Rational, counts: boolean, far: number): SampleLaw {
  const rare = Rational.of(1, far * far);
  const common = Rational.ONE.sub(rare);
  if (!counts) {
    const giant = mean.mul(Rational.of(far));
    return discrete([mean.sub(rare.mul(giant)).div(common), giant], [common, rare]);
  }
  const low = Math.ceil(mean.toNumber()) - 1;
  const excess = mean.sub(Rational.of(low));
  const [near, giant] = [excess.mul(Rational.ONE.sub(rare.mul(Rational.of(far)))), excess.mul(rare)];
  const values = [low, low + 1, low + far].map((value) => Rational.of(value));
  return discrete(values, [Rational.ONE.sub(near).sub(giant), near, giant]);
}

/** Skewed to the left, as no named family of times is. */
function withRareDwarf(mean: Rational, far: number): SampleLaw {
  const rare = Rational.of(1, far);
  const common = Rational.ONE.sub(rare);
  const dwarf = mean.mul(rare);
  return discrete([dwarf, mean.sub(rare.mul(dwarf)).div(common)], [rare, common]);
}

/**
 * A distribution with this mean, but for a constant count, which has the next whole number. The first attempts have
 * rational transforms, so that values stay exact; later ones include the extremes.
 */
export function lawWithMean(mean: Rational, counts: boolean, random: Random, attempt: number): SampleLaw {
  const of = Rational.of;
  if (attempt >= PLAIN_ATTEMPTS && attempt % 7 === 3)
    return withRareGiant(mean, counts, random.pick([30, 200]));
  if (!counts && attempt >= PLAIN_ATTEMPTS && attempt % 7 === 5)
    return withRareDwarf(mean, random.pick([4, 30]));
  if (counts && attempt >= PLAIN_ATTEMPTS && attempt % 7 === 5)
    return { family: 'deterministic', args: { value: of(Math.ceil(mean.toNumber())) } };
  if (counts && attempt >= PLAIN_ATTEMPTS && attempt % 7 === 6) {
    // The least spread that a count can have: Bernoulli, where the mean is below 1.
    const low = of(Math.floor(mean.toNumber()));
    return discrete([low, low.add(Rational.ONE)], [Rational.ONE.sub(mean.sub(low)), mean.sub(low)]);
  }
  if (counts) {
    const least = mean.compare(Rational.ONE) > 0 ? 1 : 0;
    const excess = mean.sub(of(least));
    const span = Math.ceil(excess.toNumber()) * 2 + random.pick([1, 2, 3]);
    const near = (excess.compare(Rational.ONE) < 0 ? excess : Rational.ONE).mul(
      random.pick([of(1, 3), of(1, 4)]),
    );
    const far = excess.sub(near).div(of(span));
    return discrete(
      [least, least + 1, least + span].map((value) => of(value)),
      [Rational.ONE.sub(near).sub(far), near, far],
    );
  }
  const kind =
    attempt < 2
      ? 'erlang'
      : random.pick([
          'erlang',
          'hyperexponential',
          'hyperexponential',
          'exponential',
          attempt < PLAIN_ATTEMPTS ? 'erlang' : 'deterministic',
        ]);
  if (kind === 'deterministic') return { family: kind, args: { value: mean } };
  if (kind === 'exponential') return { family: kind, args: { mean } };
  if (kind === 'erlang')
    return { family: kind, args: { k: of(random.pick([2, 3, attempt < 2 ? 4 : 9])), mean } };
  const rare = random.pick([of(1, 3), of(1, 5), of(1, 20), of(1, attempt < PLAIN_ATTEMPTS ? 4 : 1000)]);
  const common = Rational.ONE.sub(rare);
  return {
    family: kind,
    args: { probs: [rare, common], means: [rare, common].map((weight) => mean.div(weight.mul(of(2)))) },
  };
}

/**
 * A distribution on a few points that has the given moments, by order (factorial ones for `counts`).
 * Undefined where none is found.
 */
export function lawWithMoments(
  moments: ReadonlyMap<number, Rational>,
  counts: boolean,
  random: Random,
  attempt: number,
): SampleLaw | undefined {
  const [mean, second] = [moments.get(1), moments.get(2)];
  if (mean && moments.size === 1)
    return mean.sign > 0 ? lawWithMean(mean, counts, random, attempt) : undefined;
  if (mean && second && moments.size === 2 && !counts) {
    const variance = second.sub(mean.mul(mean));
    if (variance.isZero()) return { family: 'deterministic', args: { value: mean } };
    const shape = mean.mul(mean).div(variance);
    return variance.sign > 0 && mean.sign > 0 ? { family: 'gamma', args: { shape, mean } } : undefined;
  }
  const reach = Math.max(...[...moments].map(([order, value]) => Math.abs(value.toNumber()) ** (1 / order)));
  const step = counts ? Rational.ONE : (Rational.parse((reach / 4).toPrecision(1)) ?? Rational.ONE);
  const width = Math.ceil((3 * reach) / step.toNumber()) + moments.size + 2;
  for (let tries = 0; tries < FIT_ATTEMPTS && step.sign > 0; tries++) {
    const places = new Set(Array.from({ length: moments.size + 1 }, () => Math.floor(random.next() * width)));
    const values = [...places].sort((a, b) => a - b).map((place) => step.mul(Rational.of(place)));
    const probs = weightsFor(values, moments, counts);
    if (probs?.every(({ sign }) => sign >= 0)) return discrete(values, probs);
  }
  return undefined;
}

function weightsFor(
  values: readonly Rational[],
  moments: ReadonlyMap<number, Rational>,
  counts: boolean,
): Rational[] | undefined {
  const unknowns = new Unknowns(rationalField);
  const weights = values.map(() => unknowns.fresh());
  const moment = (value: Rational, order: number): Rational =>
    Array.from({ length: order }, (_, step) => value.sub(Rational.of(counts ? step : 0))).reduce(
      (a, b) => a.mul(b),
      Rational.ONE,
    );
  try {
    for (const [order, wanted] of [[0, Rational.ONE] as const, ...moments]) {
      unknowns.require(
        unknowns.sub(
          unknowns.dot(
            weights,
            values.map((value) => moment(value, order)),
          ),
          wanted,
        ),
      );
    }
  } catch (error) {
    if (error instanceof NoSolution) return undefined;
    throw error;
  }
  const solved = weights.flatMap((weight) => unknowns.known(weight) ?? []);
  return solved.length === weights.length ? solved : undefined;
}
