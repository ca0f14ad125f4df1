import { type Arithmetic, rootOfUnity } from '../arithmetic/arithmetic.js';
import type { Watcher } from '../evaluation/machine.js';
import type { Transform } from './transform.js';

/** The transform at the points s = abscissa + 2πi·n/period. Many values of t can share them. */
export class Line<T> {
  private readonly samples = new Map<number, { readonly s: T; readonly value: T }>();
  private readonly spacing: T;
  /** The imaginary parts of the logarithms at the last of the samples that were taken in turn from the real axis. */
  private angles = new Map<object, number[]>();
  private reached = 0;

  constructor(
    private readonly transform: Transform<T>,
    readonly abscissa: T,
    readonly period: T,
  ) {
    const { A } = transform.setting;
    this.spacing = A.div(A.mul(A.pi, A.of(0, 2)), period);
  }

  sample(n: number): { readonly s: T; readonly value: T } {
    let sample = this.samples.get(n);
    if (!sample) {
      const { A } = this.transform.setting;
      const s = A.add(this.abscissa, A.mul(this.spacing, A.of(n)));
      const { branches } = this.transform;
      sample = {
        s,
        value: this.transform.at(s, branches && n === this.reached ? this.continuation() : undefined),
      };
      if (n === this.reached) this.reached++;
      if (n < this.reached || !branches) this.samples.set(n, sample);
    }
    return sample;
  }

  /** Continues each logarithm from the sample before, since its principal value may jump where the transform does not. */
  private continuation(): Watcher<T> {
    const { A } = this.transform.setting;
    const before = this.angles;
    const angles = (this.angles = new Map<object, number[]>());
    return {
      logarithm: (place, principal) => {
        const seen = angles.get(place) ?? [];
        const turns = Math.round(
          ((before.get(place)?.[seen.length] ?? A.im(principal)) - A.im(principal)) / (2 * Math.PI),
        );
        seen.push(A.im(principal) + 2 * Math.PI * turns);
        angles.set(place, seen);
        return turns === 0 ? principal : A.add(principal, A.mul(A.pi, A.of(0, 2 * turns)));
      },
    };
  }
}

const BLOCK = 32;

/**
 * n ↦ e^(2πi·n·fraction), with an error that does not grow with n: whole turns are dropped exactly from the
 * fraction's leading bits, and each value is one product of two that are worked out directly.
 */
export function phasesOf<T>(A: Arithmetic<T>, fraction: T): (n: number) => T {
  const leading = Math.round(A.re(fraction) * 2 ** 26) / 2 ** 26;
  const rest = A.sub(A.centre(fraction), A.of(leading));
  const turn = A.mul(A.pi, A.of(0, 2));
  const known = new Map<number, T>();
  const direct = (n: number): T => {
    let phase = known.get(n);
    if (phase === undefined) {
      const turns = A.add(A.of(n * leading - Math.round(n * leading)), A.mul(rest, A.of(n)));
      known.set(n, (phase = A.exp(A.mul(turn, turns))));
    }
    return phase;
  };
  return (n) => A.mul(direct(n - (n % BLOCK)), direct(n % BLOCK));
}

const windows = new WeakMap<object, Map<string, readonly unknown[]>>();

/**
 * `count` values of the bump e^{β(√(1−u²)−1)} on −1 < u < 1, whose Fourier transform falls to e^{−β} about as
 * soon as that of any function on that range can.
 */
export function bump<T>(A: Arithmetic<T>, count: number, beta: number): readonly T[] {
  let made = windows.get(A);
  if (!made) windows.set(A, (made = new Map()));
  const key = `${count} ${beta}`;
  const known = made.get(key);
  if (known) return known as readonly T[];
  const half = Array.from({ length: Math.ceil(count / 2) }, (_, n) => {
    const square = A.of((2 * n + 1) * (2 * count - 2 * n - 1));
    let root = A.of(Math.sqrt(A.re(square)));
    for (let bits = 53; bits < A.bits; bits *= 2)
      root = A.centre(A.shift(A.add(root, A.div(square, root)), -1));
    return A.centre(A.exp(A.mul(A.of(beta), A.div(A.sub(root, A.of(count)), A.of(count)))));
  });
  const all = [...half, ...half.slice(0, Math.floor(count / 2)).reverse()];
  if (count < 5_000) made.set(key, all);
  return all;
}

/** The Chebyshev points of 0..1, from 0 upwards. */
export function chebyshevPoints<T>(A: Arithmetic<T>, count: number): T[] {
  return Array.from({ length: count }, (_, k) =>
    A.centre(A.shift(A.sub(A.one, A.real(rootOfUnity(A, k, 2 * count - 2))), -1)),
  );
}
