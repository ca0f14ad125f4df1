import { OutOfReach } from '../../expr/errors.js';
import { ManySolutions, Nonlinear, NoSolution } from '../../series/errors.js';
import { solveSeries } from '../../series/solve.js';
import type { Linear } from '../../series/unknowns.js';
import { calleesOf, closureOf, freeKeysOfFunction, keyOfImplicit } from '../dependencies.js';
import { Unsolvable } from '../errors.js';
import { mention } from '../member.js';
import type { Func } from '../term.js';
import { Boundaries, taylorCoefficient, tiedElsewhere } from './boundaries.js';
import type { Expansion } from './expansion.js';
import { conditionsOn, originIn, transformsFrom } from './normalisation.js';
import type { Expanded, Frame, Trial } from './values.js';

/** One function of a system, with the point it is expanded about and its value there. */
interface Sought<T> {
  readonly fn: Func;
  readonly point: readonly T[];
  readonly start: T | undefined;
}

const systems = new WeakMap<Func, readonly Func[]>();

/** The implicit functions that have to be solved together with `fn`, itself included. */
function systemOf(fn: Func): readonly Func[] {
  let system = systems.get(fn);
  if (!system) {
    const partners = calleesOf(fn).filter(
      (other) => other !== fn && other.definition.kind === 'implicit' && calleesOf(other).includes(fn),
    );
    system = [fn, ...partners].sort((a, b) => a.id - b.id);
    for (const member of system) systems.set(member, system);
  }
  return system;
}

/** Whether the equation of `fn` ties its value at a point to nothing but that point, as a busy period's does. */
export function isPointwise(fn: Func): boolean {
  const { definition } = fn;
  if (definition.kind !== 'implicit') return true;
  const calls = closureOf([definition.residual]).terms.filter(
    (term) => term.kind === 'apply' && term.fn === fn,
  );
  const isPlain = (call: (typeof calls)[number]): boolean =>
    call.kind === 'apply' &&
    call.orders.every((order) => order === 0) &&
    call.args.every((arg, at) => arg === fn.parameters[at]);
  const differentiated = closureOf([definition.residual]).terms.some(
    (term) =>
      term.kind === 'apply' &&
      term.orders.some((order) => order > 0) &&
      freeKeysOfFunction(term.fn).has(keyOfImplicit(fn)),
  );
  return systemOf(fn).length === 1 && calls.every(isPlain) && !differentiated;
}

/** Series of the functions and constants that are defined by equations. */
export class ImplicitFunctions<T> {
  private readonly series = new Map<string, Expanded<T>>();

  constructor(private readonly expansion: Expansion<T>) {}

  /** The Taylor series of `fn` in its parameters and then in the symbols `extras`, about `point`. */
  about(fn: Func, point: readonly T[], extras: readonly string[], outer: Frame<T>): Expanded<T> {
    const { expansion } = this;
    const { values, domain } = expansion;
    const frame = values.bind(outer, [], values.top.ring);
    const cached = (): Expanded<T> | undefined => this.series.get(this.keyOf(fn, point, extras, frame));
    const known = cached();
    if (known) return known;
    const [own, rest] = [point.slice(0, fn.parameters.length), point.slice(fn.parameters.length)];
    const context = expansion.context(values.about(frame, extras, rest));
    const pointOf = ({ definition }: Func): T[] =>
      definition.kind === 'implicit' ? definition.point.map((term) => context.valueOf(term)) : [];
    const isPointwiseEquation = isPointwise(fn);
    if (fn.definition.kind === 'implicit') {
      const isHome = this.same(own, pointOf(fn));
      if (isHome || !isPointwiseEquation) {
        const solved = this.atHome(
          systemOf(fn).map((member) => ({ fn: member, point: pointOf(member) })),
          extras,
          rest,
          frame,
        );
        if (isHome) return solved(fn);
        // Solving may fix a boundary value such as Π(0).
        values.ring(point.length).atOrigin(solved(fn));
      }
    }
    const zeros = own.map(() => 0);
    let series = cached();
    if (!series && isPointwiseEquation && point.length > 0) {
      const start = domain.pointValue(fn, own, zeros, context);
      [series] = this.solve([{ fn, point: own, start }], extras, rest, frame);
    }
    if (!series && extras.length > 0)
      throw new OutOfReach(`derivatives of ${mention(fn)} by a parameter are not taken here`, fn.span);
    series ??= values
      .ring(point.length)
      .fromCoefficients((orders) => taylorCoefficient(expansion, { fn, point: own, orders }, frame));
    this.series.set(this.keyOf(fn, point, extras, frame), series);
    return series;
  }

  private keyOf(fn: Func, point: readonly T[], extras: readonly string[], frame: Frame<T>): string {
    const { values } = this.expansion;
    return `${fn.id} ${values.keyOf(point)} ${extras.join()}${values.keyIn(frame, freeKeysOfFunction(fn))}`;
  }

  private same(a: readonly T[], b: readonly T[]): boolean {
    const { field } = this.expansion.domain;
    return a.every((each, at) => field.isZero(field.sub(each, b[at] ?? each)));
  }

  /** Solves a system about the points where its equations are stated. A transform is 1 at its origin. */
  private atHome(
    members: readonly Omit<Sought<T>, 'start'>[],
    extras: readonly string[],
    rest: readonly T[],
    frame: Frame<T>,
  ): (fn: Func) => Expanded<T> {
    const { values, domain } = this.expansion;
    const keys = members.map(({ fn, point }) => this.keyOf(fn, [...point, ...rest], extras, frame));
    if (!keys.every((key) => this.series.has(key))) {
      const sought = members.map(({ fn, point }) => {
        const origin = fn.transform && point.map(() => originIn(this.expansion, fn));
        return { fn, point, start: origin && this.same(point, origin) ? domain.field.one : undefined };
      });
      const solved = this.fromStart(sought, extras, rest, frame);
      solved.forEach((series, at) => this.series.set(keys[at] ?? '', series));
    }
    return (fn) =>
      this.series.get(keys[members.findIndex((member) => member.fn === fn)] ?? '') ?? values.top.ring.zero;
  }

  /**
   * Where the equations leave a value at the origin open, the transforms built from their solution fix it by
   * being 1 there, as P = P₀ + P₁ does for two partial PGFs. Failing that, the functions are transforms.
   */
  private fromStart(
    sought: readonly Sought<T>[],
    extras: readonly string[],
    rest: readonly T[],
    frame: Frame<T>,
  ): Expanded<T>[] {
    const { values, domain } = this.expansion;
    const attempt = (normalised: readonly Func[]): Expanded<T>[] | Unsolvable | OutOfReach => {
      try {
        const solved = this.solve(sought, extras, rest, frame, normalised);
        for (const [at, { point, start }] of sought.entries())
          if (start === undefined && solved[at]) values.ring(point.length + rest.length).atOrigin(solved[at]);
        return solved;
      } catch (error) {
        if (error instanceof OutOfReach || error instanceof Unsolvable) return error;
        throw error;
      }
    };
    const first = attempt([]);
    if (Array.isArray(first)) return first;
    const wholes = transformsFrom(sought.map(({ fn }) => fn));
    if (first.cause instanceof ManySolutions && wholes.length > 0) {
      if (extras.length > 0)
        throw new OutOfReach('derivatives of a partial transform by a parameter are not taken', first.span);
      // No more of them are imposed than are needed, so that the others are still checked.
      for (let count = 1; count <= wholes.length; count++) {
        const solved = attempt(wholes.slice(0, count));
        if (Array.isArray(solved)) return solved;
      }
    }
    const lacksBoundary = first instanceof OutOfReach && first.cause instanceof ManySolutions;
    const standsAlone = sought.length === 1 && wholes.length === 0;
    if (!(first.cause instanceof Nonlinear || (lacksBoundary && standsAlone))) throw first;
    // A function that is not 1 there, as a transform is, may be an argument of one, which is 0.
    const from = (start: T): Expanded<T>[] =>
      this.solve(
        sought.map((each) => ({ ...each, start: each.start ?? start })),
        extras,
        rest,
        frame,
      );
    const startsWell = (solved: readonly Expanded<T>[]): boolean => {
      try {
        for (const [at, { point }] of sought.entries())
          if (solved[at]) values.ring(point.length + rest.length).atOrigin(solved[at]);
        return true;
      } catch (error) {
        if (error instanceof Unsolvable) return false;
        throw error;
      }
    };
    const asTransforms = from(domain.field.one);
    if (startsWell(asTransforms)) return asTransforms;
    const asArguments = from(domain.field.zero);
    if (startsWell(asArguments)) return asArguments;
    const [{ fn } = { fn: undefined }] = sought;
    throw new OutOfReach(
      'the value at the origin of the function that this equation defines is neither 1 nor 0',
      fn?.span,
    );
  }

  private solve(
    sought: readonly Sought<T>[],
    extras: readonly string[],
    rest: readonly T[],
    frame: Frame<T>,
    normalised: readonly Func[] = [],
  ): Expanded<T>[] {
    const { expansion } = this;
    const { values } = expansion;
    const ringOf = (point: readonly T[]) => values.ring(point.length + rest.length);
    const boundaries = new Boundaries(expansion, frame);
    const solveFurther = (): void => {
      for (const [at, { point }] of sought.entries())
        coefficientOf(
          at,
          [...point, ...rest].map((_, place) => (place === 0 ? 1 : 0)),
        );
    };
    const trialOf = ({ fn, point }: Sought<T>, series: Expanded<T>, fresh: () => Linear<T>): Trial<T> => {
      const elsewhere = new Map<string, Expanded<T>>();
      const about = (at: readonly T[]): Expanded<T> => {
        if (this.same(at, [...point, ...rest])) return series;
        const key = this.keyOf(fn, at, extras, frame);
        const known = elsewhere.get(key);
        if (known) return known;
        const { inside, outside } = boundaries.about(fn, at, fresh, solveFurther);
        this.series.set(key, outside);
        elsewhere.set(key, inside);
        return inside;
      };
      return { id: values.nextId(), extras, about };
    };
    const solutions = solveSeries(values.field, expansion.budget, {
      functions: sought.map(({ point, start }) => ({ ring: ringOf(point), start })),
      residuals: (trials, fresh) => {
        const own = sought.flatMap((each, at) =>
          trials[at] ? [[keyOfImplicit(each.fn), trialOf(each, trials[at], fresh)] as const] : [],
        );
        const solving = { ...frame, trials: new Map([...frame.trials, ...own]) };
        const equations = sought.map(({ fn, point }, at) => {
          const inner = values.about(
            solving,
            [...fn.parameters.map(({ key }) => key), ...extras],
            [...point, ...rest],
          );
          return this.residual(fn, inner, trials[at] ?? inner.ring.zero);
        });
        const conditions = normalised.flatMap((fn) => conditionsOn(expansion, fn, solving));
        return [...equations, ...conditions].map((series) => ({ series }));
      },
    });
    const coefficientOf = (at: number, orders: readonly number[]): Linear<T> => {
      const [own, solution] = [sought[at], solutions[at]];
      if (!own || !solution) return values.field.zero;
      // An open value at the origin is first left to normalisation.
      const maySettle = normalised.length > 0 || orders.some((order) => order > 0);
      for (;;) {
        try {
          return ringOf(own.point).coefficient(solution, orders);
        } catch (error) {
          if (error instanceof ManySolutions && boundaries.areOpen && maySettle) boundaries.settleOne();
          else {
            const explained = explain(error, own.fn, own.start !== undefined, boundaries.areOpen);
            throw explained ? Object.assign(explained, { cause: error }) : error;
          }
        }
      }
    };
    return sought.map(({ point }, at) =>
      ringOf(point).fromCoefficients((orders) => coefficientOf(at, orders)),
    );
  }

  private residual(fn: Func, frame: Frame<T>, trial: Expanded<T>): Expanded<T> {
    const { expansion } = this;
    const { values } = expansion;
    const { definition } = fn;
    if (definition.kind === 'implicit')
      return values.in(frame.ring, expansion.evaluate(definition.residual, frame));
    if (definition.kind !== 'root' && definition.kind !== 'disk') {
      throw new OutOfReach(`derivatives of the minimum ${mention(fn)} are not taken`, fn.span);
    }
    const withRoot = values.bind(frame, [[definition.variable.key, values.of(frame.ring, trial)]]);
    return values.in(frame.ring, expansion.evaluate(definition.residual, withRoot));
  }
}

function explain(error: unknown, fn: Func, hasStart: boolean, hasBoundary: boolean): Error | undefined {
  const equation = `the equation for ${mention(fn)}`;
  if (error instanceof NoSolution) {
    const where =
      hasStart && fn.transform
        ? 'and equal to 1 at its origin: a slip, or a moment that is not finite'
        : 'at its origin';
    return new Unsolvable(`${equation} has no solution that is analytic ${where}`, fn.span);
  }
  if (error instanceof ManySolutions && hasBoundary) return tiedElsewhere(fn);
  if (error instanceof ManySolutions) {
    return new Unsolvable(
      `${equation} has many solutions: it leaves the term of order ${error.degree} free`,
      fn.span,
    );
  }
  if (error instanceof Nonlinear)
    return new OutOfReach(`${equation} does not fix the next term of its series linearly`, fn.span);
  return undefined;
}
