import type { Budget } from '../../algebra/budget.js';
import { DivisionByZero } from '../../algebra/errors.js';
import { OutOfReach } from '../../expr/errors.js';
import { freeKeys, freeKeysOfFunction } from '../../model/dependencies.js';
import type { Domain } from '../../model/domain.js';
import { Singular } from '../../model/errors.js';
import { Expansion } from '../../model/expansion/expansion.js';
import type { Func, Law, Term, TermOf } from '../../model/term.js';
import { type Arithmetic, Exhausted } from '../arithmetic/arithmetic.js';
import { RandomVariable } from '../inversion/random-variable.js';
import { Cancelling } from './cancelling.js';
import { compileNode } from './compiler.js';
import { Constants } from './constants.js';
import { Derivatives } from './differentiate.js';
import { numericDomain } from './domain.js';
import { ImplicitFunctions } from './implicit.js';
import type { Machine, Watcher } from './machine.js';
import { NearOrigin } from './near-origin.js';
import { latestStamp, Scope, type Slot } from './scope.js';

/** An expansion remembers all that it has worked out, so it is dropped after this many uses. */
const USES_OF_AN_EXPANSION = 2_000;
const MAX_SYMBOLIC_ORDER = 2;

/** The work that was allowed for a better value is used up. */
export class TooDear extends Error {}

/** The model's power series on balls. */
interface Expander<T> {
  readonly expansion: Expansion<T>;
  readonly field: Cancelling<T>;
}

/**
 * Evaluates terms at complex points, at one precision. Each term is compiled to a procedure that remembers
 * its last value. Moments, limits and `unknown` constants are handed to the model's power series.
 */
export class Evaluator<T> implements Machine<T> {
  readonly scope = new Scope<T>();
  watcher: Watcher<T> | undefined;
  work = 0;
  workLimit = Infinity;
  /** Whether a series has taken for zero what may only be too small for this precision. */
  hasDropped = false;
  private watchedSince = 0;
  private readonly procedures = new Map<Term, () => T>();
  private readonly functions = new Map<Func, (args: readonly T[]) => T>();
  private readonly derivativeTerms = new Map<string, Term>();
  private readonly variables = new Map<Func, () => RandomVariable<T>>();
  private readonly derivatives = new Derivatives();
  private readonly implicit: ImplicitFunctions<T> = new ImplicitFunctions(this);
  private readonly constants: Constants<T> = new Constants(this);
  private expander: Expander<T> | undefined;
  private uses = 0;

  constructor(
    readonly A: Arithmetic<T>,
    readonly goal: number,
    private readonly budget: Budget,
  ) {}

  readonly spend = (work: number): void => {
    this.work += work;
    if (this.work > this.workLimit) throw new TooDear('more digits would take too long');
    this.budget.spend(work);
  };

  /** Runs `task` with symbols bound, by key. */
  given<R>(bindings: ReadonlyMap<string, T>, task: () => R): R {
    return this.scope.bind(
      [...bindings.keys()].map((key) => this.scope.slot(key)),
      [...bindings.values()],
      task,
    );
  }

  watching<R>(watcher: Watcher<T> | undefined, task: () => R): R {
    const [outer, since] = [this.watcher, this.watchedSince];
    this.watcher = watcher;
    this.watchedSince = this.scope.now;
    try {
      return task();
    } finally {
      this.watcher = outer;
      this.watchedSince = since;
    }
  }

  private slotsOf(keys: Iterable<string>): Slot<T>[] {
    return [...keys].map((key) => this.scope.slot(key));
  }

  remembered<R>(keys: Iterable<string>, compute: () => R): () => R {
    const slots = this.slotsOf(keys);
    let last: R | undefined;
    let lastStamp = -1;
    return () => {
      const stamp = latestStamp(slots);
      if (stamp !== lastStamp) {
        this.work++;
        last = this.watcher && stamp <= this.watchedSince ? this.watching(undefined, compute) : compute();
        lastStamp = stamp;
      }
      return last as R;
    };
  }

  compile(term: Term): () => T {
    let procedure = this.procedures.get(term);
    if (!procedure) {
      const compute =
        term.kind === 'apply'
          ? this.compileCall(term)
          : term.kind === 'unknown'
            ? () => this.bySeries(term)
            : compileNode(this, term);
      procedure =
        term.kind === 'number' || term.kind === 'symbol' ? compute : this.remembered(freeKeys(term), compute);
      this.procedures.set(term, procedure);
    }
    return procedure;
  }

  private compileCall(term: TermOf<'apply'>): () => T {
    const { fn, orders } = term;
    const operands = term.args.map((arg) => this.compile(arg));
    const order = orders.reduce((a, b) => a + b, 0);
    if (
      fn.approach ||
      order > MAX_SYMBOLIC_ORDER ||
      (order > 0 && term.args.every(({ kind }) => kind === 'number'))
    )
      return () => this.bySeries(term);
    let procedure: ((args: readonly T[]) => T) | undefined;
    if (order === 0) return () => (procedure ??= this.functionOf(fn))(operands.map((operand) => operand()));
    return () => {
      const args = operands.map((operand) => operand());
      const derived = this.derivatives.ofFunction(fn, orders);
      return derived
        ? this.call(derived, args)
        : (this.implicit.trialDerivative(fn, args, orders) ?? this.expand(fn, args, orders));
    };
  }

  call(fn: Func, args: readonly T[]): T {
    return this.functionOf(fn)(args);
  }

  private functionOf(fn: Func): (args: readonly T[]) => T {
    let procedure = this.functions.get(fn);
    if (!procedure) this.functions.set(fn, (procedure = this.compileFunction(fn)));
    return procedure;
  }

  private compileFunction(fn: Func): (args: readonly T[]) => T {
    const { definition } = fn;
    const none = fn.parameters.map(() => 0);
    switch (definition.kind) {
      case 'general':
        return (args) => this.expand(fn, args, none);
      case 'implicit':
        return (args) => this.implicit.value(fn, definition, args);
      case 'root':
      case 'disk':
      case 'minimum':
        return this.remembered(freeKeysOfFunction(fn), () => this.constants.valueOf(fn, definition));
      case 'explicit': {
        const [slots, body] = [
          this.slotsOf(fn.parameters.map(({ key }) => key)),
          this.compile(definition.body),
        ];
        const near = NearOrigin.of(this, fn);
        return (args) => {
          this.budget.spend();
          try {
            const value = this.scope.bind(slots, args, body);
            return near ? near.improved(args, value) : value;
          } catch (error) {
            if (!(error instanceof DivisionByZero)) throw error;
            return near?.at(args) ?? this.limit(fn, args, error);
          }
        };
      }
    }
  }

  /** Where putting the arguments in divides by zero. Without a series there, as for a logarithm, that stands. */
  private limit(fn: Func, args: readonly T[], division: DivisionByZero): T {
    try {
      return this.expand(
        fn,
        args,
        args.map(() => 0),
      );
    } catch (error) {
      throw error instanceof OutOfReach ? division : error;
    }
  }

  expand(fn: Func, args: readonly T[], orders: readonly number[]): T {
    const key = `${fn.id} ${orders.join()}`;
    const term =
      this.derivativeTerms.get(key) ??
      this.derivatives.forge({ kind: 'apply', fn, orders, args: fn.parameters });
    this.derivativeTerms.set(key, term);
    try {
      return this.scope.bind(this.slotsOf(fn.parameters.map(({ key }) => key)), args, () =>
        this.bySeries(term),
      );
    } catch (error) {
      throw error instanceof Singular ? Object.assign(new DivisionByZero(), { cause: error }) : error;
    }
  }

  /** The value from the model's power series, under the bindings of the moment. */
  bySeries(term: Term): T {
    if (!this.expander || ++this.uses % USES_OF_AN_EXPANSION === 0) {
      const field = new Cancelling(this.A);
      this.expander = { field, expansion: new Expansion(numericDomain(this, field), this.budget) };
    }
    try {
      return this.valueIn(this.expander, term);
    } catch (error) {
      // An elimination may be left half done.
      if (error instanceof Exhausted) this.expander = undefined;
      throw error;
    }
  }

  boundaryValue(call: TermOf<'apply'>): T | undefined {
    const field = new Cancelling(this.A);
    const domain = numericDomain(this, field);
    const open = new OutOfReach('the series leaves this value open');
    const pointValue: Domain<T>['pointValue'] = (fn, ...rest) => {
      if (fn === call.fn) throw open;
      return domain.pointValue(fn, ...rest);
    };
    try {
      return this.valueIn({ field, expansion: new Expansion({ ...domain, pointValue }, this.budget) }, call);
    } catch (error) {
      if (error instanceof OutOfReach && !(error instanceof Exhausted)) return undefined;
      throw error;
    }
  }

  private valueIn({ expansion, field }: Expander<T>, term: Term): T {
    const bindings = new Map<string, T>();
    for (const key of freeKeys(term)) {
      const { value } = this.scope.slot(key);
      if (value !== undefined) bindings.set(key, value);
    }
    this.spend(40);
    try {
      return field.charged(this.watching(undefined, () => expansion.valueOf(term, bindings)));
    } finally {
      this.hasDropped ||= field.hasDropped;
    }
  }

  variable(law: Law): RandomVariable<T> {
    let current = this.variables.get(law.transform);
    if (!current) {
      current = this.remembered(freeKeysOfFunction(law.transform), () => new RandomVariable(this, law));
      this.variables.set(law.transform, current);
    }
    return current();
  }
}
