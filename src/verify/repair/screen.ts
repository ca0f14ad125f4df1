/** Formulas at one random point of the prime field, where a wrong edit is refuted in microseconds. */
import { DivisionByZero, LimitError } from '../../algebra/errors.js';
import { power } from '../../algebra/field.js';
import type { Fraction } from '../../algebra/fraction.js';
import { PrimeField } from '../../algebra/prime-field.js';
import { InputError, OutOfReach } from '../../expr/errors.js';
import { keyOf } from '../../expr/same.js';
import { number } from '../../expr/build.js';
import type { Expr, ExprOf, Name } from '../../expr/tree.js';
import { keyOfScope, type Scope, withIndicesOf } from '../../model/lower/scope.js';
import type { Instance, Link } from '../outcome.js';
import { Random } from '../witness/random.js';

export const field = new PrimeField();

/** Undefined where the formula has no value, or none within the time allowed. */
export type Residue = bigint | undefined;

/** What `task` gives, unless it makes no sense or is out of reach. */
export function unlessUndefined<T>(task: () => T): T | undefined {
  try {
    return task();
  } catch (error) {
    if ([InputError, OutOfReach, DivisionByZero, LimitError].some((kind) => error instanceof kind))
      return undefined;
    throw error;
  }
}

/** The value of a whole number as it is typed. */
export function wholeNumber(expr: Expr): number | undefined {
  if (expr.kind === 'neg') {
    const opposite = wholeNumber(expr.operand);
    return opposite === undefined ? undefined : -opposite;
  }
  const value = expr.kind === 'number' && expr.value.isInteger() ? expr.value.toNumber() : NaN;
  return Math.abs(value) < 1e9 ? value : undefined;
}

/** The time that the exact values of new quantities may take: an edit can ask for any moment of any variable. */
export interface Patience {
  readonly each: number;
  /** Shared by all that are slow. Once it is used up, only the quick are worked out. */
  spare: number;
  /** Some quantity was given up for lack of time. */
  exhausted?: boolean;
}

const QUICK_SECONDS = 0.02;
const MAX_POINTS = 40;
const TAYLOR_ORDERS = [0, 2];

interface Memo {
  readonly nodes: WeakMap<Expr, Residue>;
  readonly leaves: Map<string, Residue>;
  readonly steps: Map<string, readonly Scope[] | undefined>;
}

export class Screen {
  /** Without it, a quantity may take as long as the claim. */
  patience: Patience | undefined;
  private readonly random: Random;
  /** Every square root met so far has a value whose square is right. */
  private hasRoots = true;
  seesRoots = false;
  private readonly point = new Map<number, bigint>();
  private readonly inverses = new Map<bigint, bigint>();
  private readonly byKey = new Map<string, Memo>();
  private memos = new WeakMap<Scope, Memo>();
  private readonly givenUp: (() => void)[] = [];

  /** Whether the value of a product is the product of the values. */
  readonly isPointwise: boolean = true;

  constructor(
    readonly instance: Instance,
    seed = 1,
  ) {
    this.random = new Random(20_011 * seed);
  }

  /** A screen at which the square roots in `members` exist: each does at half of all points. */
  static suiting(instance: Instance, members: readonly Expr[]): Screen {
    for (let seed = 1; ; seed++) {
      const screen = new Screen(instance, seed);
      for (const member of members) screen.valueOf(member);
      if (screen.hasRoots || seed === MAX_POINTS) return screen;
    }
  }

  inverse(value: Residue): Residue {
    if (!value) return undefined;
    let inverse = this.inverses.get(value);
    if (inverse === undefined) this.inverses.set(value, (inverse = field.div(1n, value)));
    return inverse;
  }

  quotient(a: Residue, b: Residue): Residue {
    const inverse = this.inverse(b);
    return a === undefined || inverse === undefined ? undefined : field.mul(a, inverse);
  }

  satisfies(members: readonly Expr[], { left, right, relation }: Link): boolean {
    if (relation !== '=') return true;
    const [a, b] = [members[left], members[right]].map((member) => member && this.valueOf(member));
    return a !== undefined && a === b;
  }

  /** Forgets what was given up for lack of time. */
  retry(): void {
    for (const forget of this.givenUp.splice(0)) forget();
    for (const [key, memo] of this.byKey) this.byKey.set(key, { ...memo, nodes: new WeakMap() });
    this.memos = new WeakMap();
  }

  valueOf(expr: Expr, scope = this.instance.scope): Residue {
    const { nodes } = this.memoOf(scope);
    if (nodes.has(expr)) return nodes.get(expr);
    const value = this.compute(expr, scope);
    nodes.set(expr, value);
    return value;
  }

  private memoOf(scope: Scope): Memo {
    let memo = this.memos.get(scope);
    if (!memo) {
      const key = keyOfScope(scope);
      memo = this.byKey.get(key) ?? { nodes: new WeakMap(), leaves: new Map(), steps: new Map() };
      this.byKey.set(key, memo);
      this.memos.set(scope, memo);
    }
    return memo;
  }

  /** Zero times anything counts as zero, as it does for an empty sum. The proof is stricter. */
  private compute(expr: Expr, scope: Scope): Residue {
    const inner = (part: Expr) => this.valueOf(part, scope);
    switch (expr.kind) {
      case 'number':
        return unlessUndefined(() => field.fromRational(expr.value));
      case 'add':
        return total(expr.terms.map(inner));
      case 'neg':
        return product([field.neg(1n), inner(expr.operand)]);
      case 'mul':
        return product(expr.factors.map(inner));
      case 'div':
        return product([inner(expr.numerator), this.inverse(inner(expr.denominator))]);
      case 'pow': {
        const exponent = wholeNumber(expr.exponent);
        if (exponent === undefined) return this.leaf(expr, scope);
        const base = exponent < 0 ? this.inverse(inner(expr.base)) : inner(expr.base);
        return base === undefined ? undefined : power(field, base, Math.abs(exponent));
      }
      case 'sum':
      case 'product': {
        const values = this.stepsOf(expr, scope)?.map((step) => this.valueOf(expr.body, step));
        return !values ? this.leaf(expr, scope) : expr.kind === 'sum' ? total(values) : product(values);
      }
      default:
        return this.leaf(expr, scope);
    }
  }

  private stepsOf(expr: ExprOf<'sum' | 'product' | 'spread'>, scope: Scope): readonly Scope[] | undefined {
    const { steps } = this.memoOf(scope);
    const key = [expr.index.stem, keyOf(expr.from), keyOf(expr.to)].join();
    if (!steps.has(key))
      steps.set(
        key,
        unlessUndefined(() => this.instance.model.lowering.indices.steps(expr, scope)),
      );
    return steps.get(key);
  }

  protected leaf(expr: Expr, scope: Scope): Residue {
    const { leaves } = this.memoOf(scope);
    const key = keyOf(expr);
    if (leaves.has(key)) return leaves.get(key);
    const {
      patience,
      instance: { model },
    } = this;
    const seconds = patience ? Math.max(QUICK_SECONDS, Math.min(patience.each, patience.spare)) : Infinity;
    const started = Date.now();
    const value = unlessUndefined(() =>
      model.budget.within(seconds, () => this.residueOf(model.exact.valueOf(model.lower(expr, scope)))),
    );
    const taken = (Date.now() - started) / 1000;
    if (patience && taken > QUICK_SECONDS) patience.spare -= taken;
    if (patience && value === undefined && taken >= seconds) {
      patience.exhausted = true;
      this.givenUp.push(() => leaves.delete(key));
    }
    leaves.set(key, value);
    return value;
  }

  private residueOf(value: Fraction): bigint {
    const { atoms } = this.instance.model.exact.domain;
    return atoms.field.evaluate(value, field, (id) => {
      const {
        kind,
        head,
        parts: [square],
      } = atoms.at(id);
      if (kind !== 'root' || head !== '2' || square === undefined) return this.coordinate(id);
      // For the prime 2^61 - 1, a square a has the root a^(2^59).
      const radicand = this.residueOf(square);
      let root = radicand;
      for (let step = 0; step < 59; step++) root = field.mul(root, root);
      this.seesRoots = true;
      this.hasRoots &&= field.mul(root, root) === radicand;
      return root;
    });
  }

  protected coordinate(id: number): bigint {
    let value = this.point.get(id);
    if (value === undefined) {
      const half = () => BigInt(Math.floor(this.random.next() * 2 ** 30));
      this.point.set(id, (value = (half() << 30n) + half()));
    }
    return value;
  }
}

/** Knows nothing of the model: what passes here is an identity of algebra. */
export class FormalScreen extends Screen {
  private readonly ids = new Map<string, number>();

  protected override leaf(expr: Expr, scope: Scope): Residue {
    const key = keyOf(withIndicesOf(expr, scope));
    if (!this.ids.has(key)) this.ids.set(key, this.ids.size);
    return this.coordinate(this.ids.get(key) ?? 0);
  }
}

/** For transforms that agree only by their equations: the first Taylor coefficients stand for the value. */
export class TaylorScreen extends Screen {
  override readonly isPointwise = false;

  constructor(
    instance: Instance,
    private readonly variable: Name,
    private readonly origin: number,
  ) {
    super(instance);
  }

  override valueOf(body: Expr): Residue {
    const { variable } = this;
    const bindings = [{ variable, value: number(this.origin) }];
    const coefficient = (order: number) =>
      super.valueOf({
        kind: 'at',
        body: { kind: 'derivative', body, variable, order: number(order) },
        bindings,
      });
    return total(TAYLOR_ORDERS.map((order) => product([BigInt(1 + 1_000_003 * order), coefficient(order)])));
  }
}

export function total(values: readonly Residue[]): Residue {
  return values.reduce((a, b) => (a === undefined || b === undefined ? undefined : field.add(a, b)), 0n);
}

export function product(values: readonly Residue[]): Residue {
  if (values.includes(0n)) return 0n;
  return values.reduce((a, b) => (a === undefined || b === undefined ? undefined : field.mul(a, b)), 1n);
}
