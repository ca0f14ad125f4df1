import { DivisionByZero } from '../../algebra/errors.js';
import { OutOfReach } from '../../expr/errors.js';
import { closureOf, freeKeysOfFunction, keyOfImplicit } from '../../model/dependencies.js';
import type { Func } from '../../model/term.js';
import { accuracy, Imprecise, Overflow, reach, Unsolved } from '../arithmetic/arithmetic.js';
import type { Machine } from './machine.js';

/** A call too deep for the stack, to be worked out first. */
class Deferred extends Error {
  constructor(
    readonly key: string,
    readonly resume: () => unknown,
  ) {
    super('deferred');
  }
}

const MAX_DEPTH = 250;
const MAX_DEFERRALS = 2_000;

/** The keys of the symbols that `fn` depends on, without those that stand for implicit functions. */
export function parameterKeysOf(fn: Func): string[] {
  const implicit = closureOf(fn.definition.kind === 'implicit' ? [fn.definition.residual] : []).functions.map(
    keyOfImplicit,
  );
  return [...freeKeysOfFunction(fn)].filter((key) => !implicit.includes(key));
}

/** One call of a transform that is defined by a functional equation. */
export interface Link<T> {
  readonly fn: Func;
  readonly args: readonly T[];
  /** The arguments less the origin. */
  readonly offsets: readonly T[];
  /** The arguments of the call of the same function that this one is part of. */
  readonly outer: readonly T[] | undefined;
  /** Evaluates the equation, and so makes the next calls. */
  readonly solve: () => T;
  /** Present where the equation refers to the function at constant points: the values being tried there. */
  readonly supposed?: () => readonly T[];
}

/**
 * An equation such as C(s) = C(λ − λB(s))R(s) ties a transform to points ever nearer its origin. The chain of
 * calls is cut where the tangent plane at the origin is accurate enough. How fast the transform leaves that
 * plane is learnt on the way back, and the chain is followed again if it was cut too soon.
 */
export class Chains<T> {
  private readonly settled = new Map<string, T>();
  private readonly gradients = new Map<Func, () => readonly T[] | 'none'>();
  private depth = 0;
  /** log₂ of the largest K seen in |F(x) − tangent| = (K|x|)^order. */
  private bend = -Infinity;
  private assumed = 0;
  /** log₂|x| and the order at the cut that loses most. */
  private cut: { size: number; order: number } | undefined;

  constructor(private readonly machine: Machine<T>) {}

  value(link: Link<T>): T {
    if (this.depth > 0) return this.next(link);
    const { A, goal } = this.machine;
    const size = this.sizeOf(link);
    if (link.offsets.every((offset) => A.isZero(offset)))
      return A.widen(A.one, size + Math.max(this.bend, 8));
    for (;;) {
      this.assumed = this.bend === -Infinity ? Math.max(0, -size) : this.bend;
      const [value, cut] = [this.unwound(() => this.solved(link, size)), this.takeCut()];
      if (!cut) return value;
      if (this.bend > this.assumed + 1) continue;
      const lost = cut.order * (cut.size + Math.max(this.bend, this.assumed)) + 3;
      if (lost > -10)
        throw new Imprecise(
          'the iteration of a functional equation does not tend to the origin; is the queue stable?',
          link.fn.span,
        );
      return A.widen(value, lost + Math.max(A.size(value), -goal));
    }
  }

  private takeCut(): Chains<T>['cut'] {
    const { cut } = this;
    this.cut = undefined;
    return cut;
  }

  private sizeOf({ offsets }: Link<T>): number {
    const { A } = this.machine;
    return offsets.reduce(
      (largest, offset) => Math.max(largest, A.isZero(offset) ? reach(A, offset) : A.size(offset)),
      -Infinity,
    );
  }

  /** The derivatives at the origin, unless a mean is infinite. */
  private gradientOf({ fn, args, offsets }: Link<T>): readonly T[] | 'none' {
    const { machine } = this;
    let gradient = this.gradients.get(fn);
    if (!gradient) {
      const origin = args.map((arg, i) =>
        machine.A.of(Math.round(machine.A.re(machine.A.sub(arg, offsets[i] ?? arg)))),
      );

      let busy = false;
      gradient = machine.remembered(parameterKeysOf(fn), () => {
        // The series may itself ask for a value of the function.
        if (busy) return 'none';
        busy = true;
        try {
          return origin.map((_, i) =>
            machine.expand(
              fn,
              origin,
              origin.map((_, k) => (k === i ? 1 : 0)),
            ),
          );
        } catch (error) {
          if (error instanceof DivisionByZero || error instanceof OutOfReach) return 'none';
          throw error;
        } finally {
          busy = false;
        }
      });
      this.gradients.set(fn, gradient);
    }
    return gradient();
  }

  private tangent(link: Link<T>): { value: T; order: number } {
    const { A } = this.machine;
    const gradient = link.supposed ? 'none' : this.gradientOf(link);
    return gradient === 'none'
      ? { value: A.one, order: 1 }
      : { value: A.add(A.one, A.dot(gradient, link.offsets)), order: 2 };
  }

  private next(link: Link<T>): T {
    const { A, scope, goal } = this.machine;
    const { fn, args, outer } = link;
    const size = this.sizeOf(link);
    if (size === -Infinity) return A.one;
    if (!outer) return this.solved(link, size);
    const stalled = outer.every((arg, i) => A.isZero(A.sub(arg, args[i] ?? arg)));
    if (stalled || 2 * (size + this.assumed) < -goal - 8) {
      const { value, order } = this.tangent(link);
      if (stalled || order * (size + this.assumed) < -goal - 8) {
        if (!this.cut || order * (size + this.assumed) > this.cut.order * (this.cut.size + this.assumed))
          this.cut = { size, order };
        return value;
      }
    }
    if (this.depth < MAX_DEPTH) return this.solved(link, size);
    const slots = [...freeKeysOfFunction(fn)].map((key) => scope.slot(key));
    const values = slots.map(({ value }) => value);
    const key = `${fn.id} ${[...args, ...values, ...(link.supposed?.() ?? [])].map((each) => each && A.key(each)).join(' ')}`;
    const known = this.settled.get(key);
    if (known !== undefined) return known;
    throw new Deferred(key, () => scope.bind(slots, values, () => this.solved(link, size)));
  }

  private solved(link: Link<T>, size: number): T {
    const { A } = this.machine;
    this.depth++;
    try {
      const value = link.solve();
      if (link.outer && size + this.bend < 0) {
        const { value: tangent, order } = this.tangent(link);
        const rest = A.sub(value, tangent);
        if (accuracy(A, rest) > 4) this.bend = Math.max(this.bend, Math.min(A.size(rest), 0) / order - size);
      }
      return value;
    } finally {
      this.depth--;
    }
  }

  /** Runs `task`, first working out on their own the calls that lie too deep in it. */
  private unwound(task: () => T): T {
    const pending: Deferred[] = [];
    this.cut = undefined;
    try {
      for (let count = 0; count < MAX_DEFERRALS; count++) {
        const next = pending.at(-1);
        try {
          if (!next) return task();
          this.settled.set(next.key, next.resume() as T);
          pending.pop();
        } catch (error) {
          if (error instanceof Overflow && pending.length + this.gradients.size > 0)
            throw new Unsolved('the iteration of a functional equation diverges');
          if (!(error instanceof Deferred)) throw error;
          pending.push(error);
        }
      }
      throw new Imprecise(
        `a functional equation has not converged after ${(MAX_DEPTH * MAX_DEFERRALS) / 2} steps`,
      );
    } finally {
      if (this.settled.size > 0) this.settled.clear();
    }
  }
}
