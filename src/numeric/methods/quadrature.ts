import { DivisionByZero } from '../../algebra/errors.js';
import { InputError } from '../../expr/errors.js';
import {
  type Arithmetic,
  accuracy,
  compare,
  distance,
  ifDefined,
  Imprecise,
  logSum,
  midpoint,
  reach,
} from '../arithmetic/arithmetic.js';
import { type End, isFiniteEnd, type Setting } from './setting.js';

/** An integral or a sum is not finite. */
export class Divergent extends InputError {
  override readonly name = 'Divergent';
}

/** A node of the double-exponential rule: its distance from an end of a range of length 1, and its weight. */
interface Node<T> {
  readonly offset: T;
  readonly weight: T;
}

/** The nodes from the middle of a range towards one end. */
interface Wing<T> {
  readonly shape: 'finite' | 'near' | 'far';
  readonly origin: T;
  /** Signed: the node is at origin + stretch·offset. */
  readonly stretch: T;
  /** Beyond this value of the rule's variable, the terms are negligible or cannot be had. */
  limit: number;
  /** log₂ of what is left out there. */
  rest: number;
  /** log₂ of the distance within which rounding cannot tell a node from the end, or from the other side of it. */
  readonly nearest: number;
  edge?: Edge<T>;
}

/** The value that stands for the integrand next to an end, and log₂ of the error of that in the integral. */
interface Edge<T> {
  readonly value: T;
  readonly error: number;
}

function edgeOf<T>(A: Arithmetic<T>, f: (x: T) => T, { origin, stretch, nearest }: Wing<T>): Edge<T> {
  const at = (size: number): T => f(A.add(origin, A.shift(stretch, Math.ceil(size - A.size(stretch)))));
  const [value, farther] = [at(nearest), at(nearest + 8)];
  // f is like a power −α of the distance, whose integral up to d is d·f(d)/(1 − α).
  const clear = !A.isZero(farther) && !A.isZero(value) && accuracy(A, farther) > 2 && accuracy(A, value) > 1;
  const alpha = clear ? Math.max(0, A.size(value) - A.size(farther)) / 8 : 0.5;
  if (alpha > 0.98) throw new Divergent('the integral is not finite');
  return { value, error: reach(A, value) + nearest + 1 - Math.log2(1 - alpha) };
}

/** Nodes go as near an end as e^(−π·sinh 6), about 10⁻²⁷⁵. */
const FARTHEST = 6;
const MAX_PIECES = 400;

const nodeTables = new WeakMap<object, Map<string, unknown>>();

/** x = 1/(1 + e^(π sinh u)) on a finite range, and x = e^(±(π/2) sinh u) on an infinite one. */
function nodeAt<T>(A: Arithmetic<T>, shape: Wing<T>['shape'], u: number): Node<T> {
  let tables = nodeTables.get(A);
  if (!tables) nodeTables.set(A, (tables = new Map()));
  let table = tables.get(shape) as Map<number, Node<T>> | undefined;
  if (!table) tables.set(shape, (table = new Map()));
  let node = table.get(u);
  if (node) return node;
  const [up, down] = [A.exp(A.of(u)), A.exp(A.of(-u))];
  const factor = A.shift(A.pi, shape === 'finite' ? -1 : -2);
  const [exponent, slope] = [A.mul(factor, A.sub(up, down)), A.mul(factor, A.add(up, down))];
  const grown = A.exp(shape === 'far' ? exponent : A.neg(exponent));
  const offset = shape === 'finite' ? A.div(grown, A.add(A.one, grown)) : grown;
  const weight = A.mul(A.mul(slope, offset), shape === 'finite' ? A.sub(A.one, offset) : A.one);
  // An error in the exponent moves the node and its weight together, along the rule's own curve.
  node = { offset: A.centre(offset), weight: A.widen(A.centre(weight), A.size(weight) + 4 - A.bits) };
  table.set(u, node);
  return node;
}

interface Piece<T> {
  readonly from: T;
  readonly to: T | 'infinity';
  readonly value: T;
  /** log₂ of the error that finer steps would remove, and of ∫|f|. */
  readonly error: number;
  readonly mass: number;
}

/** The double-exponential rule on one piece, halving the step until two successive sums agree. */
function rule<T>(
  { A, goal, spend }: Setting<T>,
  f: (x: T) => T,
  from: T,
  to: T | 'infinity',
  floor: number,
): Piece<T> {
  const width =
    to === 'infinity' ? A.shift(A.one, Math.max(0, Math.round(A.size(from)))) : A.centre(A.sub(to, from));
  const wing = (shape: Wing<T>['shape'], origin: T, stretch: T): Wing<T> => {
    const nearest = Math.ceil(logSum(A.blur(origin), A.size(origin) - A.bits)) + 4;
    return {
      shape,
      origin,
      stretch,
      nearest: Math.min(nearest, A.size(stretch) - 12),
      limit: FARTHEST,
      rest: -Infinity,
    };
  };
  const wings =
    to === 'infinity'
      ? [wing('near', from, width), wing('far', from, width)]
      : [wing('finite', from, width), wing('finite', to, A.neg(width))];
  const termAt = (each: Wing<T>, u: number): T | undefined => {
    spend(4);
    const { offset, weight } = nodeAt(A, each.shape, u);
    const step = A.mul(each.stretch, offset);
    if (u <= 1) return A.mul(weight, f(A.add(each.origin, step)));
    // Far out values overflow, and near an end they may be 0/0.
    return ifDefined(() =>
      A.mul(
        weight,
        A.size(step) < each.nearest ? (each.edge ??= edgeOf(A, f, each)).value : f(A.add(each.origin, step)),
      ),
    );
  };
  let [sum, mass] = [A.zero, -Infinity];
  const include = (term: T): void => {
    sum = A.add(sum, term);
    mass = logSum(mass, A.size(term));
  };
  // A complex integral is a transform on its way to inversion, which loses some bits.
  const aim = (): number => (A.im(sum) === 0 ? goal : goal + 10);
  const risesAgain = (each: Wing<T>, from: number): boolean => {
    for (let u = from + 0.25; u <= FARTHEST && A.bits > 53; u += 0.25) {
      const term = termAt(each, u);
      if (term === undefined) return false;
      if (accuracy(A, term) > 2 && A.size(term) > mass - goal) return true;
    }
    return false;
  };
  for (const each of wings) {
    let [last, before] = [-Infinity, -Infinity];
    for (let u = 0; u <= FARTHEST; u += 0.25) {
      const term = termAt(each, u);
      if (term === undefined || (u > 2 && accuracy(A, term) < 2 && A.blur(term) > last)) break;
      include(u === 0 ? A.shift(term, -1) : term);
      [before, last, each.limit] = [last, reach(A, term), u];
      // Far out, a slowly growing exponential may overtake a power after a long valley.
      if (
        u > 1.5 &&
        Math.max(last, before) < mass - aim() - 6 &&
        !(each.shape === 'far' && risesAgain(each, u))
      )
        break;
    }
    if (last >= before && last > mass - 8 && last > -900) throw new Divergent('the integral is not finite');
    each.rest = last + Math.max(0, 1 - Math.log2(Math.max(before - last || 0, 2 ** -20)));
  }
  const scaled = (level: number): T => A.shift(A.mul(sum, width), -level);
  let [value, error] = [scaled(2), Infinity];
  const deepest = Math.ceil(Math.log2(goal)) + (to === 'infinity' ? 2 : 0);
  let total = mass;
  for (let level = 3; level <= deepest; level++) {
    for (const each of wings) {
      for (let u = 2 ** -level; u < each.limit; u += 2 ** (1 - level)) {
        const term = termAt(each, u);
        if (term === undefined)
          throw new Imprecise('an integrand cannot be evaluated near an end of its range');
        include(term);
      }
    }
    const next = scaled(level);
    [value, error, total] = [next, distance(A, next, value), mass + A.size(width) - level];
    const rest = wings.reduce(
      (all, each) => logSum(all, logSum(each.rest + A.size(width), each.edge?.error ?? -Infinity)),
      -Infinity,
    );
    value = A.widen(value, rest);
    // While every sample has underflowed, a narrow peak may lie between them.
    const blank = total === -Infinity && A.blur(value) > -Infinity && floor === -Infinity && level < deepest;
    if (!blank && error <= Math.max(Math.max(total, floor) - aim(), A.blur(value) + 1)) break;
  }
  return { from, to, value, error, mass: total };
}

/** ∫ f from a finite `from` upwards. The piece with the largest error is split until all are small. */
function adaptive<T>(setting: Setting<T>, f: (x: T) => T, from: T, to: T | 'infinity'): T {
  const { A, goal } = setting;
  const split = (a: T, b: T | 'infinity', floor: number, depth: number): Piece<T>[] => {
    const middle =
      b === 'infinity'
        ? A.centre(A.add(a, A.shift(A.one, Math.max(0, Math.round(A.size(a))))))
        : midpoint(A, a, b);
    return [...attempt(a, middle, floor, depth), ...attempt(middle, b, floor, depth)];
  };
  const attempt = (a: T, b: T | 'infinity', floor: number, depth: number): Piece<T>[] => {
    try {
      return [rule(setting, f, a, b, floor)];
    } catch (error) {
      // The middle node may sit on a singularity, which is harmless at an end.
      if (error instanceof DivisionByZero && depth < 2) return split(a, b, floor, depth + 1);
      throw error;
    }
  };
  const pieces = attempt(from, to, -Infinity, 0);
  for (;;) {
    const mass = pieces.reduce((all, piece) => logSum(all, piece.mass), -Infinity);
    const error = pieces.reduce((all, piece) => logSum(all, piece.error), -Infinity);
    const value = pieces.reduce((all, piece) => A.add(all, piece.value), A.zero);
    const settled = error <= Math.max(mass - goal + (A.im(value) === 0 ? 2 : -6), A.blur(value) + 2);
    if (settled && pieces.length === 1) return A.widen(value, error);
    if (settled || pieces.length >= MAX_PIECES) {
      if (logSum(error, A.blur(value)) < mass - 16) return A.widen(value, error + (settled ? 3 : 6));
      throw new Imprecise('the quadrature does not converge: the integrand may have a pole in its range');
    }
    const worst = pieces.reduce((a, b) => (b.error > a.error ? b : a));
    pieces.splice(pieces.indexOf(worst), 1, ...split(worst.from, worst.to, mass - 4, 0));
  }
}

/** ∫ f(x) dx along the straight line between the ends, which may be singular or infinite. */
export function integrate<T>(setting: Setting<T>, f: (x: T) => T, from: End<T>, to: End<T>): T {
  const { A } = setting;
  const mirrored = (x: T): T => f(A.neg(x));
  if (from === to) return A.zero;
  if (from === 'infinity' || to === '-infinity') return A.neg(integrate(setting, f, to, from));
  if (!isFiniteEnd(from)) {
    if (isFiniteEnd(to)) return adaptive(setting, mirrored, A.neg(to), 'infinity');
    return A.add(adaptive(setting, mirrored, A.zero, 'infinity'), adaptive(setting, f, A.zero, 'infinity'));
  }
  if (isFiniteEnd(to) && A.isZero(A.sub(to, from))) return sliver(A, f, from, to);
  if (isFiniteEnd(to) && compare(A, to, from) < 0) return A.neg(adaptive(setting, f, to, from));
  return adaptive(setting, f, from, to);
}

/** The integral between ends that rounding cannot tell apart. */
function sliver<T>(A: Arithmetic<T>, f: (x: T) => T, from: T, to: T): T {
  const width = A.sub(to, from);
  try {
    return reach(A, width) === -Infinity ? A.zero : A.mul(width, f(from));
  } catch (error) {
    if (error instanceof DivisionByZero) return A.widen(A.zero, reach(A, width) / 2);
    throw error;
  }
}
