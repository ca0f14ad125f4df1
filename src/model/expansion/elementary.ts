import { power } from '../../algebra/field.js';
import { factorial, Rational } from '../../algebra/rational.js';
import { OutOfReach } from '../../expr/errors.js';
import type { Span } from '../../expr/span.js';
import type { Builtin } from '../../expr/tree.js';
import { NeedsNumbers, Singular } from '../errors.js';
import type { Expansion } from './expansion.js';
import { signNear } from './near.js';
import type { Expanded, Value } from './values.js';

/** A power has a branch point here: the series is one in the `degree`-th root of its variable. */
export class Ramified extends OutOfReach {
  constructor(
    readonly degree: number,
    span: Span | undefined,
  ) {
    super('this power has a branch point where the series is needed', span);
  }
}

export const MAX_RAMIFICATION = 24;

const LARGEST_POWER_BY_SQUARING = 16;

/** Powers and the built-in functions, of constants and of series. */
export class Elementary<T> {
  constructor(private readonly expansion: Expansion<T>) {}

  power(base: Value<T>, exponent: Value<T>, span: Span | undefined): Value<T> {
    const { values, domain } = this.expansion;
    if (values.varies(exponent)) {
      const { ring } = exponent;
      const logarithm = this.builtin('log', [base], span);
      if (ring.dimension === 1 && ring.principalPart(exponent.series).length > 0) {
        const product = ring.mul(exponent.series, values.in(ring, logarithm));
        return this.builtin('exp', [values.of(ring, product)], span);
      }
      const scale = this.constantPower(values.origin(base), values.origin(exponent), span);
      return values.of(
        ring,
        ring.scale(ring.exp(ring.mul(exponent.series, values.in(ring, logarithm))), scale),
      );
    }
    const { ring, series } = base;
    const by = values.origin(exponent);
    const rational = domain.asRational(by);
    if (!values.varies(base)) {
      return rational?.isOne() ? base : values.constant(this.constantPower(values.origin(base), by, span));
    }
    const whole = rational?.isInteger() ? rational.toNumber() : undefined;
    if (whole !== undefined && Math.abs(whole) <= LARGEST_POWER_BY_SQUARING)
      return values.of(ring, ring.power(series, whole));
    if (ring.dimension > 1) {
      const start = values.origin(base);
      if (!domain.field.isZero(start))
        return values.of(ring, this.scaledPower(base, series, start, by, span));
      if (whole === undefined)
        throw new OutOfReach('this power has a branch point where the series is needed', span);
      return values.of(ring, ring.power(series, whole));
    }
    const { order, coefficient } = ring.leading(series);
    const shift = order === 0 ? Rational.ZERO : rational?.mul(Rational.of(order));
    if (!shift)
      throw new NeedsNumbers(
        'the exponent needs a value, since its base is 0 where the series is needed',
        span,
      );
    if (order !== 0 && whole === undefined && (ring !== values.oriented || !shift.isInteger())) {
      throw new Ramified(Number(shift.denominator), span);
    }
    const unit = this.scaledPower(base, ring.shift(series, -order), values.known(coefficient), by, span);
    return values.of(ring, ring.shift(unit, shift.toNumber()));
  }

  builtin(fn: Builtin, args: readonly Value<T>[], span: Span | undefined): Value<T> {
    const { values, domain } = this.expansion;
    const { field } = domain;
    if (fn === 'abs' || fn === 'min' || fn === 'max') {
      const chosen = this.choose(fn, args);
      if (chosen) return chosen;
    }
    const at = args.map((arg) => values.argument(arg, span));
    const [argument, start = field.zero] = [args.find((arg) => values.varies(arg)), at[0]];
    if (fn === 'log' && field.isZero(start)) {
      throw argument
        ? new OutOfReach('this logarithm is singular where the series is needed', span)
        : new Singular('this is the logarithm of 0', span);
    }
    const value = domain.builtin(fn, at, span);
    if (!argument) return values.constant(value);
    const { ring, series } = argument;
    const composed = (outer: Expanded<T>): Value<T> => values.of(ring, ring.compose(outer, [series]));
    const line = values.ring(1);
    switch (fn) {
      case 'exp':
        return values.of(ring, ring.scale(ring.exp(series), value));
      case 'log':
        return values.of(
          ring,
          ring.add([ring.constant(value), ring.log(ring.scale(series, field.div(field.one, start)))]),
        );
      case 'sin':
      case 'cos': {
        const [sine, cosine] = [domain.builtin('sin', at, span), domain.builtin('cos', at, span)];
        const cycle = [sine, cosine, field.neg(sine), field.neg(cosine)];
        const phase = fn === 'sin' ? 0 : 1;
        return composed(
          line.fromCoefficients(([n = 0]) =>
            field.scale(cycle[(n + phase) % 4] ?? field.zero, factorial(n).inverse()),
          ),
        );
      }
      case 'normalCdf': {
        const x = values.variable(line, 0, start).series;
        const exponent = values.of(line, line.scale(line.mul(x, x), field.fromRational(Rational.of(-1, 2))));
        const twoPi = field.scale(domain.builtin('pi', []), Rational.of(2));
        const height = this.constantPower(twoPi, field.fromRational(Rational.of(-1, 2)), span);
        const density = line.scale(values.in(line, this.builtin('exp', [exponent], span)), height);
        return composed(line.add([line.constant(value), line.integral(density, 0)]));
      }
      default:
        throw new NeedsNumbers(`no series of ${fn} is taken here`, span);
    }
  }

  /** start^exponent · (series/start)^exponent */
  private scaledPower(
    { ring }: Value<T>,
    series: Expanded<T>,
    start: T,
    exponent: T,
    span: Span | undefined,
  ): Expanded<T> {
    const { field } = this.expansion.domain;
    const scale = this.constantPower(start, exponent, span);
    return ring.scale(ring.unitPower(ring.scale(series, field.div(field.one, start)), exponent), scale);
  }

  private constantPower(base: T, exponent: T, span: Span | undefined): T {
    const { domain } = this.expansion;
    const { field } = domain;
    const rational = domain.asRational(exponent);
    if (domain.asRational(base)?.isOne()) return base;
    if (rational?.isInteger()) return power(field, base, rational.toNumber());
    if (!field.isZero(base)) return domain.power(base, exponent, span);
    const sign = domain.sign(exponent);
    if (sign === undefined)
      throw new NeedsNumbers('this power of 0 depends on the sign of its exponent', span);
    if (sign < 0) throw new Singular('this divides by zero', span);
    return sign > 0 ? field.zero : field.one;
  }

  /** The operand that an absolute value, minimum or maximum is, where the signs tell. */
  private choose(fn: 'abs' | 'min' | 'max', args: readonly Value<T>[]): Value<T> | undefined {
    const { values, domain } = this.expansion;
    const candidates =
      fn === 'abs' ? args.flatMap((arg) => [arg, values.of(arg.ring, arg.ring.neg(arg.series))]) : args;
    return candidates.reduce<Value<T> | undefined>((best, next, at) => {
      if (at === 0 || !best) return at === 0 ? next : undefined;
      const { oriented } = values;
      if (next.ring === oriented || best.ring === oriented) {
        const near = signNear(values, oriented.sub(values.in(oriented, next), values.in(oriented, best)));
        return near === undefined ? undefined : near === (fn === 'min' ? -1 : 1) ? next : best;
      }
      const sign = domain.sign(domain.field.sub(values.origin(next), values.origin(best)));
      if (sign === undefined || (sign === 0 && (values.varies(next) || values.varies(best))))
        return undefined;
      return sign === (fn === 'min' ? -1 : 1) ? next : best;
    }, undefined);
  }
}
