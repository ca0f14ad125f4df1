import { OutOfReach } from '../../expr/errors.js';
import { closureOf, freeKeys, operandsOf } from '../../model/dependencies.js';
import { satisfies } from '../../model/expansion/expansion.js';
import type { Law, Term, TermOf } from '../../model/term.js';
import { accuracy, compare, ifDefined, Imprecise, reach } from '../arithmetic/arithmetic.js';
import { Divergent } from '../methods/quadrature.js';
import { type End, isFiniteEnd } from '../methods/setting.js';
import type { Machine } from './machine.js';

/** A term is looked at where its variable is 2 to these powers. */
const FAR = [2 ** 24, 2 ** 32];
/** Where a periodic factor is looked at instead, since no precision tells its phase so far out. */
const SOME_PHASE = 1000.37;
const METHODS: readonly Term['kind'][] = ['sum', 'integral', 'probability', 'quantile', 'decay', 'unknown'];

/** A value that may be beyond any floating point, by the logarithm of its modulus. Sign 0 stands for either. */
type Magnitude<T> = { readonly log: T; readonly sign: number } | 'zero';

/** An integrand or a summand, with the key of its variable. */
interface Body {
  readonly term: Term;
  readonly key: string;
}

/** Evaluates logarithms of terms, with the symbols of the keys `moving` bound to something huge. */
class FarOut<T> {
  constructor(
    private readonly machine: Machine<T>,
    private readonly moving: readonly string[],
  ) {}

  private moves(term: Term): boolean {
    const free = freeKeys(term);
    return this.moving.some((key) => free.has(key));
  }

  private unknown(term: Term): OutOfReach {
    return new OutOfReach('how fast this falls at infinity cannot be told', term.span);
  }

  /** The plain value, unless it overflows or takes a numerical method. */
  private plain(term: Term): T | undefined {
    const isFormula = (each: Term): boolean =>
      each.kind === 'apply'
        ? each.fn.definition.kind === 'explicit' &&
          closureOf([each.fn.definition.body]).terms.every(({ kind }) => !METHODS.includes(kind))
        : !METHODS.includes(each.kind);
    const isDirect = (each: Term): boolean =>
      !this.moves(each) || (isFormula(each) && operandsOf(each).every(isDirect));
    return isDirect(term) ? ifDefined(this.machine.compile(term)) : undefined;
  }

  private value(term: Term): T {
    const value = this.plain(term);
    if (value === undefined) throw this.unknown(term);
    return value;
  }

  private measured(term: Term, value = this.value(term)): Magnitude<T> {
    const { A } = this.machine;
    if (reach(A, value) === -Infinity) return 'zero';
    if (accuracy(A, value) < 2) throw this.unknown(term);
    return { log: A.real(A.log(value)), sign: A.sign(value) };
  }

  magnitude(term: Term): Magnitude<T> {
    const { machine } = this;
    const { A } = machine;
    if (!this.moves(term)) return this.measured(term);
    if (this.isPeriodic(term) && this.plain(term) === undefined) {
      const phase = new Map(this.moving.map((key) => [key, A.of(SOME_PHASE)]));
      const typical = machine.given(phase, () => this.measured(term));
      if (typical === 'zero') throw this.unknown(term);
      return { log: typical.log, sign: 0 };
    }
    switch (term.kind) {
      case 'add':
        return this.ofSum(term, term.operands);
      case 'mul':
        return term.operands.map((each) => this.magnitude(each)).reduce((a, b) => this.times(a, b));
      case 'div':
        return this.times(this.magnitude(term.numerator), this.ofPower(term.denominator, A.of(-1)));
      case 'pow':
        return this.ofPower(term.base, this.value(term.exponent));
      case 'builtin':
        return this.ofBuiltin(term);
      case 'apply': {
        const { definition, parameters } = term.fn;
        if (definition.kind !== 'explicit' || term.orders.some((order) => order > 0))
          throw this.unknown(term);
        const slots = parameters.map(({ key }) => machine.scope.slot(key));
        const moved = parameters.filter((_, at) => this.moves(term.args[at] ?? term)).map(({ key }) => key);
        return machine.scope.bind(
          slots,
          term.args.map((arg) => this.value(arg)),
          () => new FarOut(machine, [...this.moving, ...moved]).magnitude(definition.body),
        );
      }
      case 'cases': {
        const chosen = term.branches.find(({ when }) =>
          when.every(({ difference, relation }) => satisfies(A.sign(this.value(difference)), relation)),
        );
        if (!chosen) throw this.unknown(term);
        return this.magnitude(chosen.value);
      }
      case 'probability': {
        const at = this.value(term.at);
        if (A.sign(at) <= 0 || A.size(at) < A.bits) throw this.unknown(term);
        return term.relation.includes('<') ? { log: A.zero, sign: 1 } : this.ofTail(term.law, at);
      }
      default:
        return this.measured(term);
    }
  }

  /** The tail, the masses and the density of a variable all fall at its decay rate. */
  ofTail(law: Law, at: T): Magnitude<T> {
    const { machine } = this;
    const { A } = machine;
    const { atoms, density } = law.distribution ?? {};
    if (atoms ?? (density && density.to.kind !== 'infinity')) return 'zero';
    if (!density) return { log: A.neg(A.mul(machine.variable(law).decay(), at)), sign: 1 };
    const { key } = density.variable;
    return machine.given(new Map([[key, at]]), () => new FarOut(machine, [key]).magnitude(density.value));
  }

  times(a: Magnitude<T>, b: Magnitude<T>): Magnitude<T> {
    if (a === 'zero' || b === 'zero') return 'zero';
    return { log: this.machine.A.add(a.log, b.log), sign: a.sign * b.sign };
  }

  private isPeriodic(term: Term): boolean {
    if (!this.moves(term) || (term.kind === 'builtin' && ['sin', 'cos'].includes(term.fn))) return true;
    return (
      ['add', 'mul', 'div', 'pow', 'builtin'].includes(term.kind) &&
      operandsOf(term).every((each) => this.isPeriodic(each))
    );
  }

  private ofPower(base: Term, exponent: T): Magnitude<T> {
    const { A } = this.machine;
    const inner = this.magnitude(base);
    if (inner === 'zero' && A.sign(exponent) <= 0) throw this.unknown(base);
    return inner === 'zero'
      ? inner
      : { log: A.mul(A.real(exponent), inner.log), sign: inner.sign > 0 ? 1 : 0 };
  }

  /** A sum is as large as its largest terms, unless those may cancel. */
  private ofSum(whole: Term, operands: readonly Term[]): Magnitude<T> {
    const { A } = this.machine;
    const parts = operands.map((each) => this.magnitude(each)).filter((part) => part !== 'zero');
    if (parts.length === 0) return 'zero';
    const top = parts.reduce((a, b) => (compare(A, b.log, a.log) > 0 ? b : a));
    const margin = A.of(parts.length);
    const rivals = parts.filter((part) => part !== top && compare(A, A.add(part.log, margin), top.log) >= 0);
    if (rivals.some(({ sign }) => sign * top.sign <= 0)) return this.measured(whole);
    const log = rivals.reduce((all, part) => A.widen(all, A.blur(part.log) + 1), top.log);
    return { log: A.widen(log, A.size(margin)), sign: top.sign };
  }

  private ofBuiltin(term: TermOf<'builtin'>): Magnitude<T> {
    const { A } = this.machine;
    const [argument = term] = term.args;
    if (term.fn === 'abs') {
      const inner = this.magnitude(argument);
      return inner === 'zero' ? inner : { log: inner.log, sign: 1 };
    }
    if (term.fn === 'min' || term.fn === 'max') {
      const parts = term.args.map((each) => this.magnitude(each));
      const positive = parts.filter((part) => part !== 'zero').filter(({ sign }) => sign > 0);
      if (positive.length < parts.length) return this.measured(term);
      const wanted = term.fn === 'min' ? -1 : 1;
      return positive.reduce((a, b) => (compare(A, b.log, a.log) === wanted ? b : a));
    }
    const x = this.value(argument);
    if (term.fn === 'exp') return { log: A.real(x), sign: A.im(x) === 0 ? 1 : 0 };
    const far = A.size(x) > 16 ? A.sign(x) : 0;
    // These leave out a power of x, which is nothing beside an exponential.
    const roughly = (log: T): Magnitude<T> => ({ log: A.widen(log, Math.log2(A.size(x))), sign: 1 });
    if (term.fn === 'gamma' && far > 0) return roughly(A.mul(x, A.sub(A.log(x), A.one)));
    if (term.fn === 'normalCdf' && far < 0) return roughly(A.neg(A.shift(A.mul(x, x), -1)));
    return this.measured(term);
  }
}

/** The limit of log|f(t)|/|t| as t goes to infinity in a direction. */
export function growthOf<T>(
  machine: Machine<T>,
  { term, key }: Body,
  direction: 1 | -1,
  measure?: Law,
): End<T> {
  const { A } = machine;
  const far = new FarOut(machine, [key]);
  const [near, last] = FAR.map((size) => {
    const t = A.shift(A.of(direction), size);
    const weight = measure && (direction > 0 ? far.ofTail(measure, t) : 'zero');
    if (weight === 'zero') return undefined;
    const own = machine.given(new Map([[key, t]]), () => far.magnitude(term));
    const whole = weight ? far.times(own, weight) : own;
    return whole === 'zero' ? undefined : A.shift(whole.log, -size);
  });
  if (near === undefined || last === undefined) return '-infinity';
  const change = A.sub(last, near);
  if (A.sign(change) * A.sign(last) > 0 && A.size(last) > A.size(near) + 4)
    return A.sign(last) > 0 ? 'infinity' : '-infinity';
  // The margin allows for an approach as slow as that of 1/log log t.
  return A.widen(last, reach(A, change) + 3);
}

/**
 * Runs `compute`, a sum or an integral with infinite ends in the `directions`. No rule sees e^{xt} overtake a
 * heavy tail when x is small, so for a watcher that must know, convergence is decided from the formula first.
 */
export function ifConvergent<T>(
  machine: Machine<T>,
  body: Body,
  directions: readonly (1 | -1)[],
  measure: Law | undefined,
  compute: () => T,
): T {
  if (!machine.watcher?.decidesConvergence || directions.length === 0) return compute();
  const signs = machine.watching(undefined, () =>
    directions
      .map((direction) => growthOf(machine, body, direction, measure))
      .map((growth) => (isFiniteEnd(growth) ? machine.A.sign(growth) : growth === 'infinity' ? 1 : -1)),
  );
  if (signs.includes(1)) throw new Divergent('this is not finite', body.term.span);
  const unclear = new Imprecise('a sum or an integral is too near the border of its convergence');
  if (signs.includes(0)) throw unclear;
  try {
    return compute();
  } catch (error) {
    // The rule has not reached as far as where the terms begin to fall.
    throw error instanceof Divergent ? unclear : error;
  }
}
