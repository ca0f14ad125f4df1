import { factorial } from '../../algebra/rational.js';
import { OutOfReach } from '../../expr/errors.js';
import { Form, type Linear, type Unknown } from '../../series/form.js';
import { refuseAliasesIn } from '../aliases.js';
import { freeKeys, freeKeysOfFunction } from '../dependencies.js';
import type { Integral } from '../domain.js';
import { NeedsNumbers } from '../errors.js';
import { Continuity } from '../expansion/continuity.js';
import type { Expansion } from '../expansion/expansion.js';
import { sideOf } from '../expansion/near.js';
import type { Expanded, Frame, Ring, Value } from '../expansion/values.js';
import type { Cut, Law, Term, TermOf } from '../term.js';
import { smoothnessOf } from './pieces.js';

/**
 * The series of an integral: that between the limits' values at the origin, coefficient by coefficient, and
 * at each limit that moves, the integrand's own series there, integrated.
 */
export class Integrals<T> {
  constructor(private readonly expansion: Expansion<T>) {}

  integral(term: TermOf<'integral'>, frame: Frame<T>): Value<T> {
    const { expansion } = this;
    const { values, domain } = expansion;
    const { ring } = frame;
    refuseAliasesIn(term);
    this.refuseVarying(term.measure, frame, term);
    const limit = (at: Term): { place: Integral<T>['from']; moving?: Value<T> | undefined } => {
      if (at.kind === 'infinity') return { place: at.sign > 0 ? 'infinity' : '-infinity' };
      const value = expansion.evaluate(at, frame);
      return { place: values.origin(value), moving: values.varies(value) ? value : undefined };
    };
    const [from, to] = [limit(term.from.at), limit(term.to.at)];
    const sideAt = (moving: Value<T> | undefined) => term.measure && sideOf(values, moving, term.span);
    const [below, above] = [sideAt(from.moving), sideAt(to.moving)];
    const cut =
      below || above
        ? {
            ...term,
            from: { ...term.from, side: below ?? term.from.side },
            to: { ...term.to, side: above ?? term.to.side },
          }
        : term;
    const extras = values.varying(frame, freeKeys(term.body)).filter(([key]) => key !== term.variable.key);
    const [keys, point] = [extras.map(([key]) => key), extras.map(([, value]) => values.origin(value))];
    const increments = extras.map(([, value]) => values.increment(ring, value));
    const inner = values.about(frame, keys, point);
    const isEmpty =
      !term.measure &&
      typeof from.place !== 'string' &&
      typeof to.place !== 'string' &&
      domain.field.isZero(domain.field.sub(from.place, to.place));
    const smoothness = isEmpty ? [] : keys.map((key) => smoothnessOf(term.body, key));
    const fixed = inner.ring.fromCoefficients((orders) => {
      const moving = orders
        .filter((_, at) => (smoothness[at] ?? Infinity) < Infinity)
        .reduce((a, b) => a + b, 0);
      if (orders.some((order, at) => order > 0 && moving > (smoothness[at] ?? Infinity)))
        throw new NeedsNumbers(
          'this derivative moves a break of the integrand: split the range there',
          term.span,
        );
      const coefficient = (x: T): Linear<T> => {
        const at = values.bind(inner, [[term.variable.key, values.point(x)]]);
        return inner.ring.coefficient(values.in(inner.ring, expansion.evaluate(term.body, at)), orders);
      };
      const integrate = (integrand: (x: T) => T): T =>
        domain.integrate({ term: cut, from: from.place, to: to.place, integrand }, expansion.context(frame));
      return isEmpty ? domain.field.zero : this.linearly(coefficient, integrate);
    });
    const sweep = (moving: Value<T> | undefined): Expanded<T> => {
      if (!moving) return ring.zero;
      if (moving.ring === values.oriented && new Continuity(term.body, [term.variable.key]).crossesMass) {
        return ring.fromCoefficients(([order]) => {
          if (order === 0) return domain.field.zero;
          throw new OutOfReach('no one-sided series is taken of this integrand', term.span);
        });
      }
      const near = values.about(frame, [term.variable.key, ...keys], [values.origin(moving), ...point]);
      const body = values.in(near.ring, expansion.evaluate(term.body, near));
      const integrand = term.measure
        ? near.ring.mul(
            body,
            this.density(term.measure, values.origin(moving), near.ring, frame, sideAt(moving)),
          )
        : body;
      return ring.compose(near.ring.integral(integrand, 0), [values.increment(ring, moving), ...increments]);
    };
    const whole =
      extras.length > 0 ? ring.compose(fixed, increments) : ring.constant(inner.ring.atOrigin(fixed));
    return values.of(ring, ring.add([whole, sweep(to.moving), ring.neg(sweep(from.moving))]));
  }

  probability(term: TermOf<'probability'>, frame: Frame<T>): Value<T> {
    const { expansion } = this;
    const { values, domain } = expansion;
    this.refuseVarying(term.law, frame, term);
    const at = term.at.kind === 'infinity' ? undefined : expansion.evaluate(term.at, frame);
    const side = sideOf(values, at, term.span);
    const start = values.constant(
      at && side
        ? this.beside(term, values.origin(at), side, frame)
        : domain.query(term, expansion.context(frame)),
    );
    if (!at || !values.varies(at) || term.relation === '=') return start;
    const line = values.ring(1);
    const { ring } = at;
    const swept = ring.compose(
      line.integral(this.density(term.law, values.origin(at), line, frame, side), 0),
      [values.increment(ring, at)],
    );
    return values.of(
      ring,
      ring.add([values.in(ring, start), term.relation.startsWith('<') ? swept : ring.neg(swept)]),
    );
  }

  /** The limit of a probability as its point comes to `at` from one side. */
  private beside(term: TermOf<'probability'>, at: T, side: Cut['side'], frame: Frame<T>): T {
    const { expansion } = this;
    const { values, domain } = expansion;
    const [point] = term.law.transform.parameters;
    if (term.relation === '=' || !point) return domain.field.zero;
    const [less, more] = side === 'before' ? (['<', '>='] as const) : (['<=', '>'] as const);
    return domain.query(
      { ...term, at: point, relation: term.relation.startsWith('<') ? less : more },
      expansion.context(values.bind(frame, [[point.key, values.point(at)]], values.top.ring)),
    );
  }

  /** An integrand that is linear in unknowns, as while an equation is being solved, is integrated part by part. */
  private linearly(integrand: (x: T) => Linear<T>, integrate: (part: (x: T) => T) => T): Linear<T> {
    const { field } = this.expansion.values;
    const met = new Set<Unknown<T>>();
    const partOf = (unknown?: Unknown<T>): T =>
      integrate((x) => {
        const value = field.current(integrand(x));
        if (!(value instanceof Form)) return unknown ? field.zero : value;
        for (const each of value.terms.keys()) met.add(each);
        return unknown ? (value.terms.get(unknown) ?? field.zero) : value.constant;
      });
    const constant = partOf();
    const parts = new Map<Unknown<T>, T>();
    for (const unknown of met) parts.set(unknown, partOf(unknown));
    if ([...met].some(({ value }) => value)) return this.linearly(integrand, integrate);
    return field.current(new Form(constant, new Map([...parts].filter(([, part]) => !field.isZero(part)))));
  }

  private refuseVarying(law: Law | undefined, frame: Frame<T>, term: Term): void {
    if (law && this.expansion.values.varying(frame, freeKeysOfFunction(law.transform)).length > 0) {
      throw new NeedsNumbers('derivatives by a parameter of the distribution are not taken here', term.span);
    }
  }

  /** The density of `law` about `at`, in the first variable of `ring`. With a `side`, that just beside `at`. */
  private density(law: Law, at: T, ring: Ring<T>, frame: Frame<T>, side?: Cut['side']): Expanded<T> {
    const { expansion } = this;
    const { values, domain } = expansion;
    const known = law.distribution?.density;
    const isBelowZero = side === 'before' && law.type === 'lst' && domain.field.isZero(at);
    if (side && (law.distribution?.atoms || law.type === 'pgf' || isBelowZero)) return ring.zero;
    const context = expansion.context(frame);
    if (!known) {
      return ring.fromCoefficients(([order = 0, ...others]) =>
        others.some((each) => each > 0)
          ? domain.field.zero
          : domain.field.scale(domain.density(law, at, order, context), factorial(order).inverse()),
      );
    }
    const [above, below] = [known.from, known.to].map((end) =>
      end.kind === 'infinity' ? -end.sign : domain.sign(domain.field.sub(at, context.valueOf(end))),
    );
    if (above === undefined || below === undefined)
      throw new NeedsNumbers(
        'whether this limit lies where the density is positive is not known',
        law.transform.span,
      );
    if (side === 'before' ? above <= 0 || below > 0 : above < 0 || below >= 0) return ring.zero;
    const line = values.about(frame, [known.variable.key], [at]);
    return ring.compose(values.in(line.ring, expansion.evaluate(known.value, line)), [ring.variable(0)]);
  }
}
