import { DivisionByZero } from '../../algebra/errors.js';
import { factorial, Rational } from '../../algebra/rational.js';
import { OutOfReach } from '../../expr/errors.js';
import { Pole } from '../../series/errors.js';
import type { Linear } from '../../series/unknowns.js';
import { refuseAliasesIn } from '../aliases.js';
import { freeKeysOfFunction, keyOfImplicit } from '../dependencies.js';
import { NeedsNumbers, Singular } from '../errors.js';
import { mention } from '../member.js';
import { originOf } from '../origin.js';
import type { Approach, Definition, Func, Term, TermOf } from '../term.js';
import { Continuity } from './continuity.js';
import { MAX_RAMIFICATION, Ramified } from './elementary.js';
import type { Expansion } from './expansion.js';
import { Limits, notFound, unlessSetback } from './limits.js';
import type { Expanded, Frame, Ring, Value } from './values.js';

/** The product of the factorials of `orders`, by which a derivative exceeds a Taylor coefficient. */
function factorials(orders: readonly number[]): Rational {
  return orders.reduce((product, order) => product.mul(factorial(order)), Rational.ONE);
}

/** One variable of a Taylor series, and what is put for it. */
interface Slot<T> {
  readonly key: string;
  readonly value: Value<T>;
  readonly order: number;
}

/** Values and derivatives of functions. */
export class Applications<T> {
  private readonly general = new Map<string, Expanded<T>>();

  private readonly limits: Limits<T>;

  constructor(private readonly expansion: Expansion<T>) {
    this.limits = new Limits(expansion);
  }

  apply(term: TermOf<'apply'>, frame: Frame<T>): Value<T> {
    const { expansion } = this;
    const { fn, orders } = term;
    refuseAliasesIn(term);
    const slots = term.args.map((arg, at) => ({
      key: fn.parameters[at]?.key ?? '',
      value: expansion.evaluate(arg, frame),
      order: orders[at] ?? 0,
    }));
    const trial = frame.trials.get(keyOfImplicit(fn));
    const extras = (
      trial
        ? [...frame.symbols].filter(([key]) => trial.extras.includes(key))
        : expansion.values.varying(frame, freeKeysOfFunction(fn))
    )
      .map(([key, value]) => ({ key, value, order: 0 }))
      .sort((a, b) => (a.key < b.key ? -1 : 1));
    try {
      const { definition } = fn;
      if (definition.kind === 'explicit' && fn.approach)
        return this.approached(fn, fn.approach, definition.body, slots, extras, frame);
      if (definition.kind === 'explicit' && fn.isLimit)
        return this.limit(fn, definition.body, slots, extras, frame);
      if (definition.kind === 'explicit') return this.explicit(fn, definition.body, slots, extras, frame);
      const all = [...slots, ...extras];
      this.keepSides(fn, { ...term, args: [] }, all);
      const point = all.map(({ value }) => expansion.values.argument(value, term.span));
      const keys = extras.map(({ key }) => key);
      const series =
        trial?.about(point) ??
        (definition.kind === 'general'
          ? this.generalSeries(fn, definition, point, keys, frame)
          : expansion.implicit.about(fn, point, keys, frame));
      return this.substitute(series, all, frame);
    } catch (error) {
      if (error instanceof DivisionByZero)
        throw new Singular(`${describe(fn)} divides by zero`, fn.span ?? term.span);
      if (!(error instanceof Pole)) throw error;
      const [only] = slots;
      const at =
        only && slots.length === 1 && !expansion.values.varies(only.value)
          ? expansion.domain.asRational(expansion.values.origin(only.value))
          : undefined;
      throw new Singular(
        `${describe(fn)} has ${error.order === 1 ? 'a pole' : error.message} at ${at ?? 'the point where it is needed'}`,
        fn.span ?? term.span,
      );
    }
  }

  /** The derivative of a Taylor series, with the values of the slots put in. */
  private substitute(series: Expanded<T>, slots: readonly Slot<T>[], frame: Frame<T>): Value<T> {
    const { values } = this.expansion;
    const own = values.ring(slots.length);
    const orders = slots.map(({ order }) => order);
    if (!slots.some(({ value }) => values.varies(value))) {
      return values.constant(values.field.scale(own.coefficient(series, orders), factorials(orders)));
    }
    const { ring } = frame;
    const derived = differentiate(
      own,
      series,
      orders.map((order, index) => [index, order]),
    );
    // Once composed, a 0/0 that does not cancel would pass for a power series, and a factor 0 would hide it.
    if (series.recipe.ratio) own.atOrigin(derived);
    return values.of(
      ring,
      ring.compose(
        derived,
        slots.map(({ value }) => values.increment(ring, value)),
      ),
    );
  }

  /** Puts the arguments in where that works, and takes a limit where it gives 0/0. */
  private explicit(
    fn: Func,
    body: Term,
    slots: readonly Slot<T>[],
    extras: readonly Slot<T>[],
    frame: Frame<T>,
  ): Value<T> {
    const { expansion } = this;
    const { values } = expansion;
    const bound = values.bind(
      frame,
      slots.map(({ key, value }) => [key, value] as const),
    );
    const active = slots.filter(({ order, value }) => order > 0 || values.varies(value));
    const variables = [...active, ...extras].map(({ value }) => value.variable);
    const areVariables = !variables.includes(undefined) && new Set(variables).size === variables.length;
    const isDirect = areVariables || slots.every(({ order }) => order === 0);
    try {
      if (!isDirect) return this.byTaylor(fn, body, [...active, ...extras], bound);
      const value = expansion.evaluate(body, bound);
      const by = active
        .filter(({ order }) => order > 0)
        .map(({ value: { variable = 0 }, order }) => [variable, order] as const);
      return by.length === 0 ? value : values.of(value.ring, differentiate(value.ring, value.series, by));
    } catch (error) {
      const isLimit =
        error instanceof Singular && (active.length < slots.length || (isDirect && !areVariables));
      if (!isLimit || slots.length === 0) throw error;
      return this.byTaylor(fn, body, [...slots, ...extras], bound);
    }
  }

  /** A limit as it is typed. Where it is in several variables, or is itself being expanded, it must need no side. */
  private approached(
    fn: Func,
    approach: Approach,
    body: Term,
    slots: readonly Slot<T>[],
    extras: readonly Slot<T>[],
    frame: Frame<T>,
  ): Value<T> {
    const { values } = this.expansion;
    const [[variable], [slot]] = [fn.parameters, slots];
    const isAlone = slots.length === 1 && extras.length === 0 && frame.trials.size === 0;
    if (variable && slot && isAlone && slot.order === 0 && !values.varies(slot.value)) {
      const [point, still] = [values.origin(slot.value), values.bind(frame, [], values.top.ring)];
      return values.constant(this.limits.of({ fn, approach, body, variable, point, frame: still }));
    }
    const continuity = new Continuity(
      body,
      slots.map(({ key }) => key),
    );
    if (continuity.crossesMass || continuity.isImproper)
      throw new OutOfReach('this limit is not taken while another variable moves', fn.span);
    try {
      if (continuity.isContinuous) return this.explicit(fn, body, slots, extras, frame);
      return this.limit(fn, body, slots, extras, frame);
    } catch (error) {
      throw notFound(error, fn);
    }
  }

  /** A series in new variables forgets the side that a point comes from, which matters at a point mass. */
  private keepSides(fn: Func, body: Term, slots: readonly Slot<T>[]): void {
    const keys = slots.flatMap(({ key, value }) =>
      value.ring === this.expansion.values.oriented ? key : [],
    );
    if (keys.length > 0 && new Continuity(body, keys).crossesMass)
      throw new OutOfReach('no one-sided limit is taken of this use of a distribution function', fn.span);
  }

  /** The moments are taken first and the limit after, so the point is never simply put in. */
  private limit(
    fn: Func,
    body: Term,
    slots: readonly Slot<T>[],
    extras: readonly Slot<T>[],
    frame: Frame<T>,
  ): Value<T> {
    const { expansion } = this;
    const { values, domain } = expansion;
    const all = [...slots, ...extras];
    const bind = (point: readonly Value<T>[]) =>
      values.bind(
        frame,
        point.map((value, at) => [slots[at]?.key ?? '', value] as const),
      );
    if (domain.limits && !all.some(({ value }) => values.varies(value))) {
      const point = slots.map(({ value }) => values.origin(value));
      try {
        const value = domain.limits.at(fn.parameters, point, undefined, (near) =>
          values.origin(expansion.evaluate(body, bind(near.map((at) => values.point(at))))),
        );
        if (value !== undefined) return values.constant(value);
      } catch (error) {
        // What has no formula near the point, such as a root found by search, has only its value there.
        if (!(error instanceof NeedsNumbers)) throw error;
        if (!fn.approach) return this.explicit(fn, body, slots, extras, frame);
      }
    }
    try {
      return this.byTaylor(fn, body, all, bind(slots.map(({ value }) => value)));
    } catch (error) {
      if (error instanceof Singular || error instanceof Pole)
        throw new OutOfReach('this limit is not that of a power series', fn.span);
      throw error;
    }
  }

  private byTaylor(fn: Func, body: Term, slots: readonly Slot<T>[], frame: Frame<T>): Value<T> {
    const { expansion } = this;
    const { values } = expansion;
    this.keepSides(fn, body, slots);
    const point = slots.map(({ value }) => values.origin(value));
    const inner = values.about(
      frame,
      slots.map(({ key }) => key),
      point,
    );
    try {
      return this.substitute(values.in(inner.ring, expansion.evaluate(body, inner)), slots, frame);
    } catch (error) {
      const [slot] = slots;
      if (!(error instanceof Ramified) || !slot || slots.length > 1 || values.varies(slot.value)) throw error;
      if (fn.approach) throw error;
      return values.constant(this.atBranch(fn, body, slot, frame, error.degree));
    }
  }

  /** A transform has its side. Any other formula must not have another value on the other, as √(x²)/x has. */
  private atBranch(fn: Func, body: Term, slot: Slot<T>, frame: Frame<T>, degree: number): Linear<T> {
    const { values, domain } = this.expansion;
    const falling = fn.transform !== undefined && fn.transform.type !== 'lst';
    const value = this.oneSided(fn, body, slot, frame, degree, falling);
    const variable = fn.parameters.find(({ key }) => key === slot.key);
    if (fn.transform || degree > 1 || !variable) return value;
    if (domain.limits?.sideOf(variable, values.origin(slot.value)) === 'after') return value;
    const other = unlessSetback(() => this.oneSided(fn, body, slot, frame, degree, true));
    if (other === undefined || values.field.isZero(values.field.sub(value, other))) return value;
    throw new OutOfReach(
      'this has one value from below and another from above: name a side, as in 1^-',
      fn.span,
    );
  }

  /** A derivative at a branch point, from one side: x = x₀ ± t^degree. */
  private oneSided(
    fn: Func,
    body: Term,
    slot: Slot<T>,
    frame: Frame<T>,
    degree: number,
    falling: boolean,
  ): Linear<T> {
    const { values } = this.expansion;
    const { oriented: ring, field } = values;
    const step = ring.power(ring.variable(0), degree);
    const x = values.of(ring, ring.add([values.in(ring, slot.value), falling ? ring.neg(step) : step]));
    try {
      const series = values.in(
        ring,
        this.expansion.evaluate(
          body,
          values.bind(values.bind(frame, [], values.top.ring), [[slot.key, x]], ring),
        ),
      );
      for (let power = 0; power < slot.order * degree; power++) {
        if (power % degree === 0 || field.isZero(ring.coefficient(series, [power]))) continue;
        throw new Singular(notFinite(fn, Math.ceil(power / degree), Rational.of(power, degree)), fn.span);
      }
      const scale = factorial(slot.order).mul(Rational.of(falling && slot.order % 2 === 1 ? -1 : 1));
      return field.scale(ring.coefficient(series, [slot.order * degree]), scale);
    } catch (error) {
      if (!(error instanceof Ramified) || error.degree === 1 || degree * error.degree > MAX_RAMIFICATION)
        throw error;
      return this.oneSided(fn, body, slot, frame, degree * error.degree, falling);
    }
  }

  /** At its origin a general transform is the series of its moments; elsewhere its derivatives are constants. */
  private generalSeries(
    fn: Func,
    definition: Definition & { kind: 'general' },
    point: readonly T[],
    extras: readonly string[],
    frame: Frame<T>,
  ): Expanded<T> {
    const { expansion } = this;
    const { values, domain } = expansion;
    const key = `${fn.id} ${values.keyOf(point)} ${extras.join()}${values.keyIn(values.bind(frame, [], values.top.ring), freeKeysOfFunction(fn))}`;
    const known = this.general.get(key);
    if (known) return known;
    const count = fn.parameters.length;
    const type = fn.transform?.type ?? 'lst';
    const origin = domain.field.fromRational(Rational.of(originOf(type)));
    const isOrigin = point.slice(0, count).every((at) => domain.field.isZero(domain.field.sub(at, origin)));
    if (!isOrigin && extras.length > 0) {
      throw new OutOfReach(
        `how ${mention(fn)} varies with the parameters of its moments is not known`,
        fn.span,
      );
    }
    const inner = values.about(frame, extras, point.slice(count));
    const series = values.ring(point.length).fromCoefficients((all) => {
      const [orders, rest] = [all.slice(0, count), all.slice(count)];
      const scale = factorials(orders).inverse();
      if (!isOrigin)
        return domain.field.scale(domain.pointValue(fn, point, orders, expansion.context(inner)), scale);
      const total = orders.reduce((a, b) => a + b, 0);
      const given = total > 0 ? definition.givenMoment(orders) : undefined;
      const moment = given
        ? inner.ring.coefficient(values.in(inner.ring, expansion.evaluate(given, inner)), rest)
        : rest.some((order) => order > 0)
          ? domain.field.zero
          : total === 0
            ? domain.field.one
            : domain.moment(fn, orders);
      return values.field.scale(moment, type === 'lst' && total % 2 === 1 ? scale.neg() : scale);
    });
    this.general.set(key, series);
    return series;
  }
}

function differentiate<T>(
  ring: Ring<T>,
  series: Expanded<T>,
  by: readonly (readonly [variable: number, order: number])[],
): Expanded<T> {
  let result = series;
  for (const [variable, order] of by)
    for (let count = 0; count < order; count++) result = ring.derivative(result, variable);
  return result;
}

function describe(fn: Func): string {
  return fn.transform ? mention(fn) : 'this formula';
}

function notFinite(fn: Func, order: number, power: Rational): string {
  const [variable] = fn.transform?.variables ?? [];
  const what = variable
    ? `${order === 1 ? 'the mean' : `moment ${order}`} of ${mention(variable)}`
    : `derivative ${order}`;
  return `${what} is not finite: the expansion of ${describe(fn)} has a term of order ${power}`;
}
