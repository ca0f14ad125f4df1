import type { Budget } from '../../algebra/budget.js';
import { OutOfReach } from '../../expr/errors.js';
import type { Span } from '../../expr/span.js';
import { Nonlinear, Pole } from '../../series/errors.js';
import { SeriesRing } from '../../series/ring.js';
import type { Series } from '../../series/series.js';
import { Unknowns, type Linear } from '../../series/unknowns.js';
import type { Domain } from '../domain.js';

export type Ring<T> = SeriesRing<Linear<T>>;
export type Expanded<T> = Series<Linear<T>>;

/** A series and its ring. Constants are all of the ring with no variables. */
export interface Value<T> {
  readonly id: number;
  readonly ring: Ring<T>;
  readonly series: Expanded<T>;
  /** Present where it is a constant plus this variable of its ring. */
  readonly variable?: number | undefined;
}

/** An implicit function while its equation is being solved. */
export interface Trial<T> {
  readonly id: number;
  /** Its expansion about a point, in its parameters and then in `extras`. */
  about(point: readonly T[]): Expanded<T>;
  readonly extras: readonly string[];
}

/** What is bound where a term is evaluated. The symbols that vary are all series of `ring`. */
export interface Frame<T> {
  readonly ring: Ring<T>;
  readonly symbols: ReadonlyMap<string, Value<T>>;
  readonly trials: ReadonlyMap<string, Trial<T>>;
}

/** The rings of one expansion, and the values in them. */
export class Values<T> {
  readonly field: Unknowns<T>;
  /** A ring whose one variable is positive, so that it has roots. */
  readonly oriented: Ring<T>;
  readonly top: Frame<T>;
  private readonly rings: Ring<T>[] = [];
  private readonly shared = new Map<string, Value<T>>();
  private count = 0;

  constructor(
    readonly domain: Domain<T>,
    readonly budget: Budget,
  ) {
    this.field = new Unknowns(domain.field);
    this.oriented = new SeriesRing(this.field, 1, budget);
    this.top = { ring: this.ring(0), symbols: new Map(), trials: new Map() };
  }

  nextId(): number {
    return this.count++;
  }

  ring(dimension: number): Ring<T> {
    return (this.rings[dimension] ??= new SeriesRing(this.field, dimension, this.budget));
  }

  constant(value: Linear<T>): Value<T> {
    const ring = this.ring(0);
    return { id: this.nextId(), ring, series: ring.constant(value) };
  }

  of(ring: Ring<T>, series: Expanded<T>): Value<T> {
    if (series.constant === undefined && ring.dimension > 0) return { id: this.nextId(), ring, series };
    return this.constant(ring.atOrigin(series));
  }

  /** The same object each time, so that what has been worked out from it is found again. */
  variable(ring: Ring<T>, index: number, at: T): Value<T> {
    const key = `${ring.dimension} ${index} ${this.domain.key(at)}`;
    let value = this.shared.get(key);
    if (!value) {
      value = {
        id: this.nextId(),
        ring,
        series: ring.add([ring.constant(at), ring.variable(index)]),
        variable: index,
      };
      this.shared.set(key, value);
    }
    return value;
  }

  /** A constant that is the same object for the same value. */
  point(at: T): Value<T> {
    const key = `= ${this.domain.key(at)}`;
    let value = this.shared.get(key);
    if (!value) this.shared.set(key, (value = this.constant(at)));
    return value;
  }

  varies(value: Value<T>): boolean {
    return value.ring.dimension > 0;
  }

  in(ring: Ring<T>, value: Value<T>): Expanded<T> {
    return value.ring === ring ? value.series : ring.constant(value.ring.atOrigin(value.series));
  }

  /** As an argument of a composition, which does not read the constant term. */
  increment(ring: Ring<T>, value: Value<T>): Expanded<T> {
    return value.variable === undefined ? this.in(ring, value) : ring.variable(value.variable);
  }

  known(value: Linear<T>): T {
    const known = this.field.known(value);
    if (known === undefined) throw new Nonlinear();
    return known;
  }

  /** The value where the variables of its ring are zero. */
  origin({ ring, series }: Value<T>): T {
    return this.known(ring.atOrigin(series));
  }

  /** The same for the argument of a function, of which no limit is taken at infinity. */
  argument(value: Value<T>, span: Span | undefined): T {
    try {
      return this.origin(value);
    } catch (error) {
      throw error instanceof Pole
        ? new OutOfReach('an argument of this function is infinite at the point where it is needed', span)
        : error;
    }
  }

  keyOf(point: readonly T[]): string {
    return point.map((each) => this.domain.key(each)).join(';');
  }

  /** Names the part of `frame` that something with these free keys can see. */
  keyIn(frame: Frame<T>, free: ReadonlySet<string>): string {
    let key = '';
    for (const [name, { id }] of frame.symbols) if (free.has(name)) key += ` ${name}=${id}`;
    for (const [name, { id }] of frame.trials) if (free.has(name)) key += ` ${id}`;
    return key;
  }

  /** Those of the free keys that are bound to something that varies. */
  varying(frame: Frame<T>, free: ReadonlySet<string>): [string, Value<T>][] {
    return [...frame.symbols].filter(([name, value]) => free.has(name) && this.varies(value));
  }

  bind(frame: Frame<T>, bindings: Iterable<readonly [string, Value<T>]>, ring = frame.ring): Frame<T> {
    const kept =
      ring === frame.ring ? frame.symbols : [...frame.symbols].filter(([, value]) => !this.varies(value));
    return { ring, symbols: new Map([...kept, ...bindings]), trials: frame.trials };
  }

  /** A frame in which each of `keys` is a variable about its coordinate of `point`, and nothing else varies. */
  about(frame: Frame<T>, keys: readonly string[], point: readonly T[]): Frame<T> {
    const ring = this.ring(keys.length);
    const bindings = point.map((at, index) => [keys[index] ?? '', this.variable(ring, index, at)] as const);
    return this.bind(this.bind(frame, [], this.ring(0)), bindings, ring);
  }
}
