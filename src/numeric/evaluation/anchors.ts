import { closureOf, freeKeys } from '../../model/dependencies.js';
import type { Func, Term, TermOf } from '../../model/term.js';
import { parameterKeysOf } from './chains.js';
import type { Machine } from './machine.js';

/**
 * The calls that an equation makes of its own function at constant points, as in Q(0) for an empty queue.
 * The series at the origin may fix such a value; otherwise it is an outer unknown of the equation.
 */
export class Anchors<T> {
  private readonly values: () => Map<Term, T | undefined>;

  private constructor(
    private readonly machine: Machine<T>,
    fn: Func,
    private readonly calls: readonly TermOf<'apply'>[],
  ) {
    this.values = machine.remembered(parameterKeysOf(fn), () => new Map());
  }

  static of<T>(machine: Machine<T>, fn: Func, residual: Term): Anchors<T> | undefined {
    const { terms, functions } = closureOf([residual]);
    const variables = functions.flatMap(({ parameters }) => parameters.map(({ key }) => key));
    const isConstant = (arg: Term): boolean => !variables.some((key) => freeKeys(arg).has(key));
    const calls = terms.flatMap((term) =>
      term.kind === 'apply' &&
      term.fn === fn &&
      term.args.every(isConstant) &&
      term.orders.every((order) => order === 0)
        ? [term]
        : [],
    );
    return calls.length > 0 ? new Anchors(machine, fn, calls) : undefined;
  }

  private callAt(args: readonly T[]): TermOf<'apply'> | undefined {
    return this.calls.find((call) => call.args.every((arg, i) => this.machine.compile(arg)() === args[i]));
  }

  has(args: readonly T[]): boolean {
    return this.callAt(args) !== undefined;
  }

  /** The value at `args`, if they are an anchor's and it is known. */
  valueAt(args: readonly T[]): T | undefined {
    const [call, values] = [this.callAt(args), this.values()];
    if (call && !values.has(call)) values.set(call, this.machine.boundaryValue(call));
    return call && values.get(call);
  }

  record(args: readonly T[], value: T): void {
    const call = this.callAt(args);
    if (call) this.values().set(call, value);
  }
}
