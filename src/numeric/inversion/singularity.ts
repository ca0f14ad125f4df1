import { DivisionByZero } from '../../algebra/errors.js';
import {
  accuracy,
  compare,
  distance,
  hull,
  Imprecise,
  isReal,
  logSum,
  midpoint,
  Overflow,
  reach,
  Unsolved,
} from '../arithmetic/arithmetic.js';
import { Divergent } from '../methods/quadrature.js';
import { basin, descend } from '../methods/real-roots.js';
import type { Transform } from './transform.js';

/** What one denominator or radicand did in one evaluation: the signs it took (as bits), and its least modulus. */
interface Guard<T> {
  signs: number;
  height: T;
}

/** E[e^{xX}] as the formula gives it at a real x > 0. */
interface Probe<T> {
  readonly x: T;
  readonly value: T | 'beyond' | 'complex' | 'unclear';
  readonly guards: ReadonlyMap<object, Guard<T>>;
}

type Regular<T> = Probe<T> & { readonly value: T };

const STRIDE = 1.5;

/**
 * Finds the rightmost singularity −x of a transform, which by Pringsheim's theorem is real. It walks along
 * the negative axis. A singularity shows as a value that is not real and positive, an iteration or integral
 * that diverges, or a zero of a denominator or radicand, of which each is followed so that a pole of even
 * order or of small residue is not passed. A zero at which the transform stays smooth is removable.
 */
export class Singularity<T> {
  /** In increasing order, since the last removable singularity. */
  private passed: Regular<T>[] = [];
  private signs = new Map<object, number>();
  private readonly examined = new Set<object>();
  private barrier: Probe<T> | undefined;
  private found: T | undefined;
  private lastRemovable: T | undefined;

  /** `scale` is about the mean. The walk starts near `start` over that. */
  constructor(
    private readonly transform: Transform<T>,
    private readonly scale: number,
    private readonly start = 2 ** (-0.7 * transform.setting.A.bits),
  ) {}

  private probe(x: T): Probe<T> {
    const { A } = this.transform.setting;
    const guards = new Map<object, Guard<T>>();
    const guard = (place: object, value: T): void => {
      if (A.im(value) !== 0 && !isReal(A, value)) return;
      const sign = A.sign(value);
      const [signs, height] = [sign === 0 ? 0 : sign > 0 ? 1 : 2, sign < 0 ? A.neg(value) : value];
      const seen = guards.get(place);
      if (!seen) guards.set(place, { signs, height });
      else
        [seen.signs, seen.height] = [
          seen.signs | signs,
          A.pivotCost(height) > A.pivotCost(seen.height) ? height : seen.height,
        ];
    };
    try {
      const value = this.transform.at(A.neg(x), { guard });
      return {
        x,
        guards,
        value: !isReal(A, value)
          ? 'complex'
          : A.sign(value) < 0
            ? 'beyond'
            : A.sign(value) === 0
              ? 'unclear'
              : value,
      };
    } catch (error) {
      if (error instanceof Unsolved || error instanceof Divergent) return { x, guards, value: 'beyond' };
      if (error instanceof Imprecise || error instanceof DivisionByZero)
        return { x, guards, value: 'unclear' };
      throw error;
    }
  }

  private hasValue(probe: Probe<T>): probe is Regular<T> {
    return typeof probe.value !== 'string';
  }

  private crosses({ guards }: Probe<T>): boolean {
    return [...guards].some(([place, { signs }]) => (signs & ~(this.signs.get(place) || 3)) !== 0);
  }

  private visit(x: T): void {
    const probe = this.probe(x);
    if (this.hasValue(probe) && !this.crosses(probe)) {
      this.passed.push(probe);
      for (const [place, { signs }] of probe.guards)
        this.signs.set(place, signs | (this.signs.get(place) ?? 0));
      this.examineDips(this.passed.slice(-3));
    } else {
      this.barrier = probe;
      this.examineDips([...this.passed.slice(-2), probe]);
    }
  }

  /** A guard that dips between three points may touch zero, or cross it twice, between them. */
  private examineDips([before, here, after]: readonly Probe<T>[]): void {
    const { setting } = this.transform;
    const { A } = setting;
    if (!before || !here || !after) return;
    for (const [place, { height, signs }] of here.guards) {
      const sides = [before, after].map(({ guards }) => guards.get(place));
      const dips = sides.every((side) => side?.signs === signs && compare(A, side.height, height) > 0);
      if (!dips || this.examined.has(here)) continue;
      let steps = 0;
      const heightAt = (x: T): T => {
        const guard = this.probe(x).guards.get(place);
        return !guard ? A.zero : guard.signs & ~signs ? A.neg(guard.height) : guard.height;
      };
      const stop = (y: T): boolean =>
        A.sign(y) < 0 || (++steps % 12 === 0 && A.size(y) > A.size(height) - steps / 4 + 2);
      const lowest = descend(setting, heightAt, before.x, { x: here.x, y: height }, after.x, stop);
      if (A.sign(lowest.y) > 0) continue;
      const touch = A.sign(lowest.y) === 0 ? basin(A, heightAt, before.x, lowest, after.x) : undefined;
      if (touch !== undefined && this.isRemovable(touch)) continue;
      this.examined.add(here);
      this.passed = this.passed.filter(({ x }) => compare(A, x, lowest.x) < 0);
      [this.found, this.barrier] = [touch, this.probe(lowest.x)];
      return;
    }
  }

  /** Whether the values on both sides of `x` settle on one limit as fast as a smooth function's do. */
  private isRemovable(x: T): boolean {
    const { A } = this.transform.setting;
    let earlier: { values: T[]; allowed: number } | undefined;
    let slope: number | undefined;
    for (let step = Math.floor(A.size(x)) - 14; step > A.blur(x) + 3; step -= 6) {
      const probes = [A.sub, A.add].map((move) =>
        this.probe(A.centre(move.call(A, x, A.shift(A.one, step)))),
      );
      if (probes.some(({ value }) => value === 'beyond' || value === 'complex')) return false;
      if (!probes.every((probe) => this.hasValue(probe))) break;
      const values = probes.map(({ value }) => value);
      const jumps = (value: T, side: number): boolean => {
        const change = A.sub(value, earlier?.values[side] ?? value);
        return earlier !== undefined && A.size(change) > logSum(earlier.allowed, A.blur(change) + 1);
      };
      if (values.some(jumps)) return false;
      slope ??=
        reach(
          A,
          values.reduce((a, b) => A.sub(a, b)),
        ) - step;
      earlier = { values, allowed: slope + step + 2 };
    }
    return slope !== undefined;
  }

  /** Walks on until it is past `limit`, or has the singularity between two points within 2^`width` of each other. */
  private advance(limit: number, width: (x: T) => number): void {
    const { A } = this.transform.setting;
    for (;;) {
      const [last, { barrier }] = [this.passed.at(-1), this];
      if (this.found !== undefined || (last && A.re(last.x) >= limit)) return;
      if (!barrier) {
        // A rare slow component puts a pole far nearer to 0 than the mean suggests.
        const reached = last ? A.re(last.x) * this.scale : this.start;
        this.visit(A.of((reached * (reached < 2 ** -9 ? 16 : reached < 2 ** -4 ? 3 : STRIDE)) / this.scale));
      } else if (!last) {
        const lostInRounding = barrier.value === 'unclear' && A.re(barrier.x) * this.scale < 2 ** -12;
        if (lostInRounding) {
          this.barrier = undefined;
          this.visit(A.shift(barrier.x, 4));
        } else if (barrier.value === 'unclear' && this.lastRemovable === undefined) {
          throw new Imprecise(
            `the transform of ${this.transform.name} cannot be evaluated left of its origin`,
          );
        } else this.found = this.lastRemovable ?? A.widen(A.zero, A.size(barrier.x));
      } else {
        const gap = distance(A, last.x, barrier.x);
        // Where only a guard has changed sign, and the value has not fallen, it may be removable.
        const doubtful = this.hasValue(barrier) && compare(A, barrier.value, last.value) >= 0;
        if (gap > Math.min(doubtful ? this.finest(last.x) : Infinity, width(last.x)))
          this.visit(midpoint(A, last.x, barrier.x));
        else if (gap > this.finest(last.x)) return;
        else this.settle(last, barrier);
      }
    }
  }

  private finest(x: T): number {
    const { A, goal } = this.transform.setting;
    return A.size(x) - goal - 2;
  }

  /** Widens the last bracket until its far end is certainly past something, and sees whether that is removable. */
  private settle(last: Regular<T>, barrier: Probe<T>): void {
    const { A } = this.transform.setting;
    let far = barrier;
    while (far.value === 'unclear' && !this.crosses(far)) {
      if (distance(A, far.x, last.x) > A.size(last.x) - 4) throw this.unbounded(last.x);
      far = this.probe(A.centre(A.add(last.x, A.shift(A.sub(far.x, last.x), 2))));
    }
    const bracket = hull(A, last.x, far.x);
    const place = A.widen(bracket, A.blur(bracket));
    if (far.value === 'complex' && !this.crosses(far)) {
      // The imaginary part has only now grown out of the rounding, from a branch point that seemed harmless.
      this.found = this.lastRemovable ?? A.widen(A.zero, -0.6 * A.bits - Math.log2(this.scale));
      return;
    }
    if (far.value === 'beyond' || far.value === 'complex' || !this.isRemovable(place)) {
      // Where nothing vanishes or changes sign, it is only a method that has given out.
      const vanishes = [last, barrier].some(({ guards }) =>
        [...guards.values()].some(({ height }) => accuracy(A, height) < A.bits / 2),
      );
      if (this.hasValue(far) && !this.crosses(far) && !vanishes) throw this.unbounded(last.x);
      this.found = place;
      return;
    }
    // Beside a part that is so large, the pole of another would not show.
    if (A.size(last.value) > A.bits / 2)
      throw new Overflow(
        `whether the transform of ${this.transform.name} has a pole at s = -${A.re(place).toPrecision(6)} cannot be told`,
      );
    [this.passed, this.signs, this.barrier, this.lastRemovable] = [[], new Map(), undefined, place];
    this.visit(A.centre(A.add(place, A.shift(A.one, Math.floor(A.size(place)) - 14))));
  }

  private unbounded(x: T): Imprecise {
    const { name, setting } = this.transform;
    const reached = Number(setting.A.re(x).toPrecision(2));
    return new Imprecise(
      `the transform of ${name} has no singularity as far as s = -${reached}: its tail seems to fall faster than any exponential`,
    );
  }

  /** Whether E[e^{xX}] is finite, as far as a search to within `resolution` shows. */
  admits(x: number, resolution: number): boolean {
    const { A } = this.transform.setting;
    this.advance(x, () => Math.log2(resolution));
    if (this.found !== undefined) return compare(A, A.of(x), this.found) < 0;
    return x <= A.re(this.passed.at(-1)?.x ?? A.zero);
  }

  /** The supremum of the x at which E[e^{xX}] is finite, sought up to `farthest` over the mean. */
  locate(farthest: number): T {
    const { A } = this.transform.setting;
    this.advance(farthest / this.scale, (x) => this.finest(x));
    if (this.found === undefined) throw this.unbounded(this.passed.at(-1)?.x ?? A.zero);
    const rising = this.passed.every(
      ({ value }, k) => compare(A, value, this.passed[k - 1]?.value ?? A.one) >= 0,
    );
    if (!rising)
      throw new Imprecise(
        `the transform of ${this.transform.name} does not rise towards its singularity, as that of a distribution does`,
      );
    return this.found;
  }
}
