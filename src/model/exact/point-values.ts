import type { Fraction } from '../../algebra/fraction.js';
import { Rational } from '../../algebra/rational.js';
import { number, symbol } from '../../expr/build.js';
import { InputError } from '../../expr/errors.js';
import type { Expr } from '../../expr/tree.js';
import { closureOf, freeKeysOfFunction } from '../dependencies.js';
import type { Context, Integral } from '../domain.js';
import { NeedsNumbers } from '../errors.js';
import { isPointwise } from '../expansion/implicit.js';
import { mention } from '../member.js';
import type { Definition, Func, Member, Term } from '../term.js';
import type { AtomSpec } from './atoms.js';
import type { ExactDomain } from './domain.js';
import { zerosOf } from './roots.js';

type Interval = Definition & { readonly kind: 'root' };
type Binding = readonly [key: string, value: Fraction];

/** An atom that is the one zero of `residual`, a value that holds the atom, between two ends. */
export interface Root {
  readonly fn: Func;
  readonly residual: Fraction;
  readonly ends: readonly Integral<Fraction>['from'][];
}

/** Atoms for what no series gives: values of general and implicit functions, and roots, each tied to its equation. */
export class PointValues {
  private readonly related = new Map<number, Fraction>();
  private readonly roots = new Map<number, Root>();

  constructor(private readonly domain: ExactDomain) {}

  rootOf(atom: number): Root | undefined {
    return this.roots.get(atom);
  }

  of(fn: Func, point: readonly Fraction[], orders: readonly number[], context: Context<Fraction>): Fraction {
    const { atoms, field, signs, lowering } = this.domain;
    const { definition } = fn;
    const parts = point.map((at) => field.reduce(at));
    const ambient = definition.kind === 'general' ? [] : this.ambient(fn, context);
    const at = new Map(fn.parameters.map(({ key }, place) => [key, parts[place] ?? field.zero]));
    const isValue = orders.every((order) => order === 0);
    const update =
      definition.kind === 'implicit' && isValue && !isPointwise(fn) ? definition.update : undefined;
    // A function whose definition takes indices from where it is used is not told apart by its name alone.
    const own =
      definition.kind === 'general' || lowering.usage.lettersOf(fn.name).size === 0 ? '' : ` ${fn.id}`;
    if (own && [...freeKeysOfFunction(fn)].some((key) => key.includes('<')))
      throw new NeedsNumbers(`${mention(fn)} needs numbers for its indices`, fn.span);
    // As formulas in many roots that are mere numbers, results would only swell.
    if (definition.kind === 'minimum' || (definition.kind === 'disk' && this.isNumber(fn, ambient)))
      throw new NeedsNumbers(`${mention(fn)} is only found as a number`, fn.span);
    const isPositive = fn.transform && isValue && parts.every((part) => (signs.of(part)?.sign ?? -1) >= 0);
    const spec: AtomSpec = {
      kind: 'value',
      head: [orders.join() + own, ...ambient.map(([key]) => key)].join(' '),
      members: [{ key: fn.key, name: fn.name, indices: fn.indices }],
      parts: [...parts, ...ambient.map(([, value]) => value)],
      sign: isPositive ? 'nonnegative' : undefined,
      show: ({ members: [named = fn], parts: all }, write) => {
        const written = all.map(write);
        const value = showValue(fn, named, orders, written.slice(0, point.length));
        return withBindings(fn, value, ambient, written.slice(point.length));
      },
      unfold: update && (() => context.valueOf(update, at)),
    };
    if (definition.kind === 'general' || !isValue || !isPointwise(fn)) return atoms.of(spec);
    const id = atoms.idOf(spec);
    let value = this.related.get(id);
    if (value === undefined) this.related.set(id, (value = this.relate(fn, id, at, context)));
    return value;
  }

  /** The parameters of the model that have other values where `fn` is used. */
  private ambient(fn: Func, { bindings }: Context<Fraction>): Binding[] {
    const { atoms, field } = this.domain;
    const free = freeKeysOfFunction(fn);
    const isItself = ([key, value]: Binding): boolean => {
      const id = atoms.single(value);
      return id !== undefined && atoms.at(id).kind === 'parameter' && atoms.at(id).members[0]?.key === key;
    };
    return [...bindings]
      .filter((binding) => free.has(binding[0]) && !isItself(binding))
      .map(([key, value]): Binding => [key, field.reduce(value)])
      .sort(([a], [b]) => (a < b ? -1 : 1));
  }

  private isNumber(fn: Func, ambient: readonly Binding[]): boolean {
    const { terms, functions } = closureOf([this.domain.lowering.terms.apply(fn, [])]);
    const free = freeKeysOfFunction(fn);
    const isFixed = (key: string): boolean =>
      ambient.some(([own, value]) => own === key && this.domain.asRational(value));
    return (
      functions.every(({ definition }) => definition.kind !== 'general') &&
      terms.every((term) => term.kind !== 'symbol' || !free.has(term.key) || isFixed(term.key))
    );
  }

  /** Ties an atom to its equation, unless that gives it a closed form. */
  private relate(
    fn: Func,
    id: number,
    at: ReadonlyMap<string, Fraction>,
    context: Context<Fraction>,
  ): Fraction {
    const { atoms, field, signs } = this.domain;
    const { definition } = fn;
    const value = atoms.field.variable(id);
    if (definition.kind === 'implicit') {
      this.tie(id, context.supposing(fn, value).valueOf(definition.residual, at));
      return value;
    }
    if (definition.kind !== 'root' && definition.kind !== 'disk') return value;
    if (definition.kind === 'disk') signs.allowComplex(id);
    else this.bound(id, definition, context);
    const residual = field.reduce(
      context.valueOf(definition.residual, new Map([[definition.variable.key, value]])),
    );
    if (definition.kind === 'root') return this.inInterval(fn, definition, id, residual, context);
    // A zero on the circle, as z = 1 is of most such equations, is not this one.
    const { known, rest } = zerosOf(atoms, residual, id, this.domain.budget);
    const inside = known.filter(
      (zero) => (signs.of(field.sub(field.one, field.mul(zero, zero)))?.sign ?? 1) > 0,
    );
    if (rest.length + inside.length === 0)
      throw new InputError(`the equation for ${mention(fn)} has no root inside the unit circle`, fn.span);
    this.tie(id, this.withZeros(rest, value, inside));
    return value;
  }

  private bound(id: number, { from, to }: Interval, context: Context<Fraction>): void {
    const { atoms, field, signs } = this.domain;
    const value = atoms.field.variable(id);
    const [low, high] = [from, to].map((end) => (end.kind === 'infinity' ? undefined : context.valueOf(end)));
    if (low !== undefined && (signs.of(low)?.sign ?? -1) >= 0) signs.loosen(id, 'positive');
    if (low !== undefined && !field.isZero(low)) signs.assume(field.sub(value, low), true);
    if (high !== undefined) signs.assume(field.sub(high, value), true);
  }

  private inInterval(
    fn: Func,
    { from, to }: Interval,
    id: number,
    residual: Fraction,
    context: Context<Fraction>,
  ): Fraction {
    const { domain } = this;
    const { atoms, field } = domain;
    const value = atoms.field.variable(id);
    const { known, rest } = zerosOf(atoms, residual, id, domain.budget);
    const side = (zero: Fraction, end: Term, sign: 1 | -1) =>
      end.kind === 'infinity'
        ? 1
        : domain.sign(field.scale(field.sub(context.valueOf(end), zero), Rational.of(sign)));
    const places = known.map((zero) => [side(zero, from, -1), side(zero, to, 1)]);
    const possible = known.filter((_, at) => places[at]?.every((sign) => sign === 1 || sign === undefined));
    const certain = known.filter((_, at) => places[at]?.every((sign) => sign === 1));
    if (certain.length > 1 || rest.length + possible.length === 0) {
      throw new InputError(
        `the equation for ${mention(fn)} has ${certain.length === 0 ? 'no root' : `${certain.length} roots`} strictly inside this interval`,
        fn.span,
      );
    }
    // That the interval holds a root is what the statement asserts.
    const [only] = possible;
    if (only !== undefined && rest.length === 0 && possible.length === 1) return only;
    const ends = [from, to].map((end) =>
      end.kind !== 'infinity' ? context.valueOf(end) : end.sign > 0 ? 'infinity' : '-infinity',
    );
    this.roots.set(id, { fn, residual, ends });
    this.tie(id, this.withZeros(rest, value, possible));
    return value;
  }

  private withZeros(factors: readonly Fraction[], variable: Fraction, zeros: readonly Fraction[]): Fraction {
    const { field } = this.domain;
    return [...factors, ...zeros.map((zero) => field.sub(variable, zero))].reduce(
      (a, b) => field.mul(a, b),
      field.one,
    );
  }

  /** The equation removes an atom that holds the root, as A*(μ − μδ) does δ, or else the root's high powers. */
  private tie(id: number, residual: Fraction): void {
    const { atoms, field } = this.domain;
    const dependants = atoms.field
      .symbolsOf(residual)
      .filter((other) => other !== id && atoms.within(atoms.field.variable(other)).includes(id));
    field.relate(residual, dependants.length > 0 ? dependants.toReversed() : [id]);
  }
}

/** `value` at the given values of the parameters that `ambient` names. */
function withBindings(fn: Func, value: Expr, ambient: readonly Binding[], values: readonly Expr[]): Expr {
  const { definition } = fn;
  if (ambient.length === 0 || !('residual' in definition)) return value;
  const { terms } = closureOf([
    definition.residual,
    ...(definition.kind === 'root' ? [definition.from, definition.to] : []),
  ]);
  const bindings = ambient.flatMap(([key], at) => {
    const bound = terms.find((term) => term.kind === 'symbol' && term.key === key);
    return bound?.kind === 'symbol' ? [{ variable: bound.name, value: values[at] ?? number(0) }] : [];
  });
  return { kind: 'at', body: value, bindings };
}

function showValue(fn: Func, { name }: Member, orders: readonly number[], args: readonly Expr[]): Expr {
  const [order = 0] = orders;
  if (args.length === 0) return symbol(name);
  if (orders.every((each) => each === 0)) return { kind: 'call', name, args };
  if (args.length === 1) return { kind: 'call', name, args, order: number(order) };
  const variables = args.map((_, at) => ({ stem: 'x_#', latex: 'x_{#}', indices: [number(at + 1)] }));
  const body = variables.reduce<Expr>(
    (inner, variable, at) =>
      orders[at] ? { kind: 'derivative', body: inner, variable, order: number(orders[at]) } : inner,
    { kind: 'call', name, args: variables.map(symbol), span: fn.span },
  );
  return {
    kind: 'at',
    body,
    bindings: variables.map((variable, at) => ({ variable, value: args[at] ?? number(0) })),
  };
}
