import { type Arithmetic, distance, ifDefined, Imprecise, isReal, reach } from '../arithmetic/arithmetic.js';
import type { Setting } from './setting.js';

const STARTING_RADII = [0.6, 0.9, 0.2, 0.99];
const GOLDEN_ANGLE = 2.399963;
/** A search that still takes long steps after this many is lost, at any precision. */
const PATIENCE = 60;

function angleOf<T>(A: Arithmetic<T>, z: T): number {
  return A.im(A.log(A.centre(z)));
}

/** How often f(z) goes round 0 as z goes round a circle: arcs are halved until f is nearly straight on each. */
function windingNumber<T>(
  { A, spend }: Setting<T>,
  f: (z: T) => T,
  centre: T,
  radius: T,
  arcs: number,
): number {
  const at = (turn: T): T => {
    spend(20);
    const value = f(A.centre(A.add(centre, A.mul(radius, A.exp(A.mul(A.mul(A.pi, A.of(0, 2)), turn))))));
    if (A.blur(value) > A.size(value) - 4)
      throw new Imprecise('a root is too near the unit circle to place it');
    return value;
  };
  const swept = (start: T, level: number, first: T, last: T): number => {
    const turn = A.centre(A.add(start, A.shift(A.one, -level - 1)));
    const middle = at(turn);
    const least = Math.min(A.size(first), A.size(middle), A.size(last));
    if (
      distance(A, middle, A.shift(A.add(first, last), -1)) < least - 2 &&
      distance(A, first, last) < least + 1
    ) {
      return angleOf(A, A.div(middle, first)) + angleOf(A, A.div(last, middle));
    }
    if (level > A.bits - 4) throw new Imprecise('the equation is not continuous on the unit circle');
    return swept(start, level + 1, first, middle) + swept(turn, level + 1, middle, last);
  };
  let [total, value] = [0, at(A.zero)];
  for (let k = 0; k < arcs; k++) {
    const next = at(A.of((k + 1) / arcs));
    total += swept(A.of(k / arcs), Math.log2(arcs), value, next);
    value = next;
  }
  return Math.round(total / (2 * Math.PI));
}

/** A zero of `g` by the secant method from `start`, with steps kept short and near the disk. */
function secant<T>({ A, spend }: Setting<T>, g: (z: T) => T, start: T): T | undefined {
  let [a, b] = [start, A.centre(A.mul(start, A.of(0.999, 0.001)))];
  let [ga, gb] = [g(a), g(b)];
  for (let count = 0; count < 12 * A.bits; count++) {
    spend(20);
    if (A.isZero(gb) || distance(A, a, b) < 3 - A.bits) return b;
    let step = A.centre(A.mul(A.sub(a, b), A.div(A.centre(gb), A.centre(A.sub(gb, ga)))));
    step = A.shift(step, Math.min(0, -1 - Math.ceil(A.size(step))));
    if (count > 4 * PATIENCE && A.size(step) > -16) return undefined;
    let next = A.centre(A.add(b, step));
    if (A.size(next) > 0) {
      if (count > PATIENCE) return undefined;
      next = A.centre(A.mul(next, A.of(2 ** -A.size(next))));
    }
    [a, ga, b, gb] = [b, gb, next, g(next)];
  }
  return undefined;
}

/** A small ball about `z`, and the number of zeros in it. */
function enclose<T>(setting: Setting<T>, f: (z: T) => T, z: T): { root: T; count: number } {
  const { A } = setting;
  for (let radius = 8 - A.bits; radius < -4; radius += 3) {
    const count = ifDefined(() => windingNumber(setting, f, z, A.shift(A.one, radius), 4)) ?? 0;
    if (count > 0) return { root: A.widen(z, radius), count };
  }
  return { root: z, count: 0 };
}

/**
 * The zeros strictly inside the unit circle of a function that is analytic there, repeated by multiplicity,
 * in order of their argument from 0 to 2π and then of their modulus. The argument principle counts them on a
 * circle just inside, which leaves out zeros on the unit circle itself, such as z = 1.
 */
export function diskRoots<T>(setting: Setting<T>, f: (z: T) => T): T[] {
  const { A } = setting;
  const margin = -Math.floor(A.bits / 2.5);
  const radius = A.centre(A.sub(A.one, A.shift(A.one, margin)));
  const wanted = windingNumber(setting, f, A.zero, radius, 512);
  if (wanted < 0) throw new Imprecise('the equation has poles inside the unit circle: multiply them out');
  const inside: T[] = [];
  const removed: T[] = [];
  const deflated = (z: T): T =>
    A.div(
      f(z),
      removed.reduce((product, root) => A.mul(product, A.sub(z, root)), A.one),
    );
  const record = (z: T): void => {
    const { root, count } = enclose(setting, f, z);
    if (removed.some((other) => distance(A, other, z) <= A.blur(root))) return;
    const within = A.size(z) < -1e-3 || A.sign(A.sub(A.mul(radius, radius), squaredModulus(A, z))) > 0;
    const tidy = A.isZero(root)
      ? A.widen(A.zero, reach(A, root))
      : isReal(A, root)
        ? A.widen(A.real(root), A.blur(root))
        : root;
    for (let k = 0; k < count; k++) {
      removed.push(z);
      if (within) inside.push(tidy);
    }
  };
  const attempt = (find: () => T | undefined): void => {
    const z = ifDefined(find);
    if (z !== undefined) record(z);
  };
  for (const z of [A.zero, A.one]) attempt(() => (A.isZero(f(z)) ? z : undefined));
  // Roots tend to lie in mirrored pairs and along curves, so each one found suggests where to look next.
  let followed = 0;
  const follow = (): void => {
    for (let root; inside.length < wanted && (root = inside[followed]) !== undefined; followed++) {
      const z = A.of(A.re(root), A.im(root));
      const nearest = removed
        .filter((other) => distance(A, other, z) > -20)
        .toSorted((a, b) => distance(A, a, z) - distance(A, b, z))[0];
      const onward = nearest === undefined ? [] : [A.centre(A.sub(A.shift(z, 1), nearest))];
      for (const start of [A.of(A.re(z), -A.im(z)), ...onward]) {
        const isNew = removed.every((other) => distance(A, other, start) > -20);
        if (isNew && A.size(start) < 0 && inside.length < wanted)
          attempt(() => secant(setting, deflated, start));
      }
    }
  };
  for (let k = 0; inside.length < wanted && k < 40 + 8 * wanted; k++) {
    const modulus = STARTING_RADII[k % STARTING_RADII.length] ?? 0;
    const start = A.of(modulus * Math.cos(k * GOLDEN_ANGLE), modulus * Math.sin(k * GOLDEN_ANGLE));
    attempt(() => secant(setting, deflated, start));
    follow();
  }
  if (inside.length !== wanted) {
    throw new Imprecise(
      `the unit circle holds ${wanted} more roots than poles, but ${inside.length} roots were found`,
    );
  }
  const angle = (z: T): number => (A.isZero(z) ? -1 : (angleOf(A, z) + 2 * Math.PI) % (2 * Math.PI));
  return inside.sort((a, b) =>
    Math.abs(angle(a) - angle(b)) > 1e-7 ? angle(a) - angle(b) : A.size(a) - A.size(b) || 0,
  );
}

function squaredModulus<T>(A: Arithmetic<T>, z: T): T {
  const [x, y] = [A.real(z), A.imaginary(z)];
  return A.add(A.mul(x, x), A.mul(y, y));
}
