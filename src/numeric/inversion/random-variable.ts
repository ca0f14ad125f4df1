import { InputError, OutOfReach } from '../../expr/errors.js';
import type { Span } from '../../expr/span.js';
import type { Relation } from '../../expr/tree.js';

import { Inadmissible } from '../../model/errors.js';
import { mention } from '../../model/member.js';
import type { Law } from '../../model/term.js';
import {
  accuracy,
  asInteger,
  compare,
  distance,
  hull,
  ifDefined,
  Imprecise,
  isReal,
  Overflow,
  reach,
} from '../arithmetic/arithmetic.js';
import { growthOf } from '../evaluation/growth.js';
import { integrateAgainst, type Range } from '../evaluation/integrals.js';
import type { Machine } from '../evaluation/machine.js';
import { isFiniteEnd } from '../methods/setting.js';
import { invert } from './continuous.js';
import { Delays } from './delays.js';
import { latticeProbability } from './lattice.js';
import { hasBranches, hasEquation, hasInfiniteRange, steadyMeans } from './parts.js';
import { quantileOf } from './quantile.js';
import { Singularity } from './singularity.js';
import { Contours, type Side } from './tilt.js';
import type { Transform } from './transform.js';

const DEFECTIVE = 'its transform does not tend to 1 at the origin';

/** What inversion has found out about a transform. */
interface Survey<T> {
  /** About the mean; 0 for a variable that is 0. */
  readonly scale: number;
  /** The work of one evaluation. */
  readonly cost: number;
  readonly singularity: Singularity<T>;
  readonly contours: Contours<T>;
  readonly delays: Delays<T>;
  /** Present where the variable takes only multiples of it. */
  readonly span: T | undefined;
}

/** The distribution of a variable under the bindings of the moment: by its name where it has one, else by inversion. */
export class RandomVariable<T> {
  private readonly transform: Transform<T>;
  private surveyed: Survey<T> | undefined;
  private abscissa: T | undefined;

  constructor(
    private readonly machine: Machine<T>,
    private readonly law: Law,
  ) {
    const { A } = machine;
    const argumentOf = (s: T): T =>
      law.type === 'lst' ? s : law.type === 'mgf' ? A.neg(s) : A.exp(A.neg(s));
    this.transform = {
      setting: machine,
      name: mention(law),
      branches: hasBranches(law),
      at: (s, watcher) => machine.watching(watcher, () => machine.call(law.transform, [argumentOf(s)])),
    };
  }

  private get survey(): Survey<T> {
    if (this.surveyed) return this.surveyed;
    const { machine, transform, law } = this;
    const { A } = machine;
    const scale = this.checkedScale();
    const before = machine.work;
    transform.at(A.of(0.3 / (scale || 1), 1 / (scale || 1)));
    const cost = machine.work - before;
    const [singularity, delays] = [
      new Singularity(transform, scale || 1),
      new Delays(transform, scale || 1, steadyMeans(machine, law)),
    ];
    const span = law.type === 'pgf' || scale === 0 ? A.one : delays.isLattice() ? delays.span : undefined;
    return (this.surveyed = {
      scale,
      cost,
      singularity,
      contours: new Contours(transform, singularity),
      delays,
      span,
    });
  }

  /** About the mean, after a check that on the positive axis the transform falls from 1 towards 0, as it must. */
  private checkedScale(): number {
    const { transform, law } = this;
    const { A } = this.machine;
    const shown = (x: T | number): number => Number((typeof x === 'number' ? x : A.re(x)).toPrecision(4));
    const refuse = (what: string): Inadmissible =>
      new Inadmissible(
        `${transform.name} has no distribution at these parameters (is the queue unstable?): ${what}`,
        law.transform.span,
      );
    const fallAt = (s: number): T => {
      const value = transform.at(A.of(s));
      const fall = A.sub(A.one, value);
      if (isReal(A, value) && A.sign(value) >= 0 && A.sign(fall) >= 0) return fall;
      if (law.type === 'mgf' && A.sign(fall) < 0) {
        throw new OutOfReach(
          `${transform.name} can be negative, and only the transform of a variable that cannot is inverted`,
          law.transform.span,
        );
      }
      const point = law.type === 'pgf' ? Math.exp(-s) : law.type === 'mgf' ? -s : s;
      throw refuse(
        `its transform is ${isReal(A, value) ? shown(value) : 'not real'} at ${shown(point)}, outside 0..1`,
      );
    };
    const origin = transform.at(A.zero);
    if (!A.isZero(A.sub(origin, A.one)))
      throw refuse(`its transform is ${shown(origin)} at the origin, not 1`);
    let s = 0.987;
    for (let step = 0; ; step++) {
      const fall = fallAt(s);
      if (accuracy(A, fall) < 4 && s > 2 ** 100) return 0;
      if (step > 24) throw refuse(DEFECTIVE);
      if (accuracy(A, fall) < 4) s *= 2 ** 14;
      else if (A.size(fall) > -3) s *= 2 ** -5;
      else if (compare(A, A.mul(fallAt(s / 8), A.of(2)), fall) > 0 && step < 20) s *= 2 ** -5;
      else {
        const scale = A.re(fall) / s;
        const [near, nearer] = [2 ** -16, 2 ** -26].map(
          (factor) => ifDefined(() => fallAt(s * factor)) ?? A.zero,
        );
        if (
          near !== undefined &&
          nearer !== undefined &&
          compare(A, A.shift(nearer, 1), near) > 0 &&
          accuracy(A, near) > 4
        )
          throw refuse(DEFECTIVE);
        for (const multiple of [0.11, 1.1, 11, 110]) ifDefined(() => fallAt(multiple / scale));
        return scale;
      }
    }
  }

  probability(relation: Exclude<Relation, '!='>, at: T, span?: Span): T {
    const { machine, law } = this;
    const { A } = machine;
    if (!isReal(A, at)) throw new InputError('a probability is asked for at a number that is not real', span);
    const t = A.real(at);
    if (law.distribution?.atoms ?? law.distribution?.density) {
      const closed = relation.includes('=');
      const range: Range<T> = {
        from: relation.includes('<') ? '-infinity' : t,
        to: relation.includes('>') ? 'infinity' : t,
        closed: [closed, closed],
      };
      return integrateAgainst(machine, law, { f: () => A.one, parts: [] }, range);
    }
    return machine.watching(undefined, () => {
      if (relation === '=') return this.mass(t);
      return this.tail(
        relation.includes('<') ? 'lower' : 'upper',
        t,
        relation === '<' || relation === '>=' ? 'left' : 'right',
      );
    });
  }

  /** The number of spans in t, and whether that is all of it. */
  private stepsIn(t: T, span: T): { steps: number; exact: boolean } {
    const { A } = this.machine;
    const ratio = A.div(t, span);
    const whole = asInteger(A, ratio);
    if (whole !== undefined) return { steps: whole, exact: true };
    const nearest = Math.round(A.re(ratio));
    const side = compare(A, ratio, A.of(nearest));
    if (side === 0)
      throw new Imprecise('a probability is asked for at a point that is not known accurately enough');
    return { steps: side > 0 ? nearest : nearest - 1, exact: false };
  }

  private mass(t: T): T {
    const { machine } = this;
    const { A } = machine;
    const { span, scale, contours, delays } = this.survey;
    if (A.sign(t) < 0) return A.zero;
    if (span === undefined) {
      if (A.isZero(t)) return this.massAtZero();
      const side = A.re(t) > scale ? 'upper' : 'lower';
      if (delays.each.length === 0) return A.zero;
      const jump = A.sub(this.tail(side, t, 'left'), this.tail(side, t, 'right'));
      return side === 'upper' ? jump : A.neg(jump);
    }
    const { steps, exact } = this.stepsIn(t, span);
    return exact
      ? latticeProbability(machine, contours, span, A.re(t) > scale ? 'upper' : 'lower', steps, true)
      : A.zero;
  }

  /** The limit of the transform at infinity, from three points ever farther out. */
  private massAtZero(): T {
    const { A } = this.machine;
    const start = -Math.round(Math.log2(this.survey.scale));
    const [near = A.zero, middle = A.zero, far = A.zero] = [0.6, 0.9, 1.2].map((share) =>
      this.transform.at(A.shift(A.one, start + Math.round(share * A.bits))),
    );
    const [first, last] = [distance(A, near, middle), distance(A, middle, far)];
    if (A.isZero(A.sub(middle, far))) return hull(A, middle, far);
    if (last > first - 1)
      throw new Imprecise(`the transform of ${this.transform.name} does not settle at infinity`);
    return A.widen(A.real(far), last + 1);
  }

  private tail(side: Side, t: T, from: 'left' | 'right'): T {
    const { machine } = this;
    const { A, goal } = machine;
    const { span, contours, delays, cost } = this.survey;
    const ofLower = (lower: T): T => (side === 'lower' ? lower : A.sub(A.one, lower));
    if (A.sign(t) < 0 || (A.isZero(t) && from === 'left')) return ofLower(A.zero);
    if (span !== undefined) {
      const { steps, exact } = this.stepsIn(t, span);
      return latticeProbability(
        machine,
        contours,
        span,
        side,
        exact && from === 'left' ? steps - 1 : steps,
        false,
      );
    }
    if (A.isZero(t)) return ofLower(this.massAtZero());
    const at = (point: T): T => invert(machine, contours, delays, cost, { side, t: point, from, order: 0 });
    if (accuracy(A, t) > goal + 8) return at(t);
    const radius = A.shift(A.one, Math.ceil(A.blur(t)));
    return hull(A, at(A.centre(A.sub(t, radius))), at(A.centre(A.add(t, radius))));
  }

  /** A derivative of the density at x > 0. */
  density(x: T, order: number): T {
    const { machine } = this;
    const { A } = machine;
    const { contours, delays, cost, span } = this.survey;
    if (span !== undefined || delays.each.length > 0) {
      throw new OutOfReach(
        `the density of ${this.transform.name} is needed, and its transform has delays: give its distribution by name`,
        this.law.transform.span,
      );
    }
    if (A.sign(x) <= 0) return A.zero;
    return A.neg(
      machine.watching(undefined, () =>
        invert(machine, contours, delays, cost, { side: 'upper', t: x, from: 'right', order: order + 1 }),
      ),
    );
  }

  /** `rest` is 1 − `level`, which may be known better than that difference. */
  quantile(level: T, rest: T, span?: Span): T {
    const { machine } = this;
    const { A } = machine;
    if (!isReal(A, level) || A.sign(level) <= 0 || A.sign(rest) <= 0) {
      throw new InputError(
        `the level of a quantile must be strictly between 0 and 1, and this is ${A.re(level)}`,
        span,
      );
    }
    const { scale, span: step, delays } = this.survey;
    if (scale === 0) return A.zero;
    const upper = A.re(level) > 0.5;
    const excess = (t: T, closed: boolean): T =>
      upper
        ? A.sub(rest, this.probability(closed ? '>' : '>=', t))
        : A.sub(this.probability(closed ? '<=' : '<', t), level);
    return quantileOf(machine, excess, scale, step, delays);
  }

  /** The η of P[X > t] ≈ e^{−ηt}, up to factors that are not exponential. */
  decay(span?: Span): T {
    const { law, transform } = this;
    const { atoms, density } = law.distribution ?? {};
    if (atoms ?? (density && density.to.kind !== 'infinity')) {
      throw new InputError(`${transform.name} is bounded, so its tail has no decay rate`, span);
    }
    if (!hasInfiniteRange(law)) return this.survey.singularity.locate(2 ** 30);
    return (this.abscissa ??= this.abscissaOfConvergence());
  }

  /** The decay rate where a sum or an integral to infinity may be what sets it. */
  private abscissaOfConvergence(): T {
    const { law, transform } = this;
    const { A, goal } = this.machine;
    // Whether those converge is decided far beyond the range of doubles.
    if (A.bits === 53) throw new Overflow();
    const density = law.distribution?.density;
    if (density) {
      const body = { term: density.value, key: density.variable.key };
      const growth = this.machine.watching(undefined, () => growthOf(this.machine, body, 1));
      if (!isFiniteEnd(growth))
        throw new OutOfReach(`the tail of ${transform.name} falls faster than any exponential`);
      return A.neg(growth);
    }
    const scale = this.checkedScale() || 1;
    const careful: Transform<T> = {
      ...transform,
      at: (s, watcher) => transform.at(s, { ...watcher, decidesConvergence: true }),
    };
    const isSolved = hasEquation(law);
    const rate = new Singularity(careful, scale, isSolved ? 2 ** (-0.6 * goal) : undefined).locate(2 ** 6);
    // So near its origin an equation is solved by its tangent, whether or not its integrals converge.
    if (isSolved && A.size(rate) + Math.log2(scale) < 4 - goal / 2) return A.widen(A.zero, reach(A, rate));
    return A.widen(rate, A.size(rate) - 22);
  }
}
