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
  const wing = (shape: Wing<T>['shape'], origin: T, stretch: T): Wing<T> => ({
    shape,
    origin,
    stretch,
    limit: FARTHEST,
    rest: -Infinity,
  });
  const wings =
    to === 'infinity'
      ? [wing('near', from, width), wing('far', from, width)]
      : [wing('finite', from, width), wing('finite', to, A.neg(width))];
  const termAt = ({ shape, origin, stretch }: Wing<T>, u: number): T | undefined => {
    spend(4);
    const { offset, weight } = nodeAt(A, shape, u);
    const x = A.add(origin, A.mul(stretch, offset));
    // Near an end, rounding may hide a singularity that can be integrated, and far out values overflow.
    return u > 1 ? ifDefined(() => A.mul(weight, f(x))) : A.mul(weight, f(x));
  };
  let [sum, mass] = [A.zero, -Infinity];
  const include = (term: T): void => {
    sum = A.add(sum, term);
    mass = logSum(mass, A.size(term));
  };
  for (const each of wings) {
    let [last, before] = [-Infinity, -Infinity];
    for (let u = 0; u <= FARTHEST; u += 0.25) {
      const term = termAt(each, u);
      if (term === undefined || (u > 2 && accuracy(A, term) < 2 && A.blur(term) > last)) break;
      include(u === 0 ? A.shift(term, -1) : term);
      [before, last, each.limit] = [last, reach(A, term), u];
      if (u > 1.5 && Math.max(last, before) < mass - goal - 6) break;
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
    const rest = wings.reduce((all, each) => logSum(all, each.rest), -Infinity) + A.size(width);
    value = A.widen(value, rest);
    // While every sample is zero, a narrow peak may lie between them.
    const blank = total === -Infinity && floor === -Infinity && level < deepest;
    if (!blank && error <= Math.max(Math.max(total, floor) - goal, A.blur(value) + 1)) break;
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
    const settled = error <= Math.max(mass - goal + 2, A.blur(value) + 2);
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
