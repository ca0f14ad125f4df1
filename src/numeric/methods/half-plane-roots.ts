import { ifDefined, Imprecise } from '../arithmetic/arithmetic.js';
import { diskRoots } from './disk-roots.js';
import type { Setting } from './setting.js';

/** Half-planes are cut off at 2 to this power. */
const FARTHEST = 60;

/**
 * The zeros of `f` strictly right of the imaginary axis. They are sought in the disks |s − r| < r, which grow
 * to fill the half-plane, until `f` behaves on the real axis like a power and two disks hold equally many.
 */
export function halfPlaneRoots<T>(setting: Setting<T>, f: (s: T) => T): T[] {
  const { A } = setting;
  const sizeAt = (k: number): number => ifDefined(() => A.size(f(A.shift(A.of(1.1), k)))) ?? NaN;
  let last = FARTHEST;
  while (last > -FARTHEST && !(Math.abs(sizeAt(last + 1) - 2 * sizeAt(last) + sizeAt(last - 1)) > 0.05))
    last--;
  if (last === -FARTHEST) return [];
  let before: T[] | undefined;
  for (let k = Math.min(last, FARTHEST / 2); k < last + 12; k += 2) {
    const pointOf = (z: T): T => A.shift(A.sub(A.one, z), k);
    const roots = diskRoots(setting, (z) => f(pointOf(z))).map(pointOf);
    if (before?.length === roots.length) return before;
    before = roots;
  }
  throw new Imprecise('a denominator has ever more zeros in the right half-plane');
}
