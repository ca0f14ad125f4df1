import { closureOf } from '../../model/dependencies.js';
import { mention } from '../../model/member.js';
import type { Law, SymbolTerm, Term, TermOf } from '../../model/term.js';
import {
  type Arithmetic,
  compare,
  distance,
  hull,
  ifDefined,
  Imprecise,
  isReal,
  midpoint,
} from '../arithmetic/arithmetic.js';
import { Divergent, integrate } from '../methods/quadrature.js';
import { gridOf } from '../methods/real-roots.js';
import { type End, isFiniteEnd } from '../methods/setting.js';
import { sumToInfinity } from '../methods/summation.js';
import { ifConvergent } from './growth.js';
import type { Machine } from './machine.js';

const MAX_BREAKS = 200;

export function endOf<T>(machine: Machine<T>, term: Term): End<T> {
  if (term.kind === 'infinity') return term.sign > 0 ? 'infinity' : '-infinity';
  return machine.compile(term)();
}

export function compareEnds<T>(A: Arithmetic<T>, a: End<T>, b: End<T>): number {
  if (isFiniteEnd(a) && isFiniteEnd(b)) return compare(A, a, b);
  return a === b ? 0 : a === '-infinity' || b === 'infinity' ? -1 : 1;
}

const choosing = new WeakMap<Term, boolean>();

/** Whether the value of `term` involves a choice, and so may have jumps or kinks. */
function makesChoices(term: Term): boolean {
  const abrupt = (law: Law | undefined): boolean => {
    const density = law?.distribution?.density;
    return law !== undefined && (density?.to.kind !== 'infinity' || makesChoices(density.value));
  };
  let known = choosing.get(term);
  if (known === undefined) {
    known = closureOf([term]).terms.some(
      (each) =>
        each.kind === 'cases' ||
        (each.kind === 'builtin' && ['abs', 'min', 'max'].includes(each.fn)) ||
        (each.kind === 'integral' && abrupt(each.measure)) ||
        (each.kind === 'probability' && abrupt(each.law)),
    );
    choosing.set(term, known);
  }
  return known;
}

/** The points where `choose` changes from one formula to another, by bisection on the choices that it makes. */
function breaksOf<T>(machine: Machine<T>, choose: (x: T) => void, from: End<T>, to: End<T>): T[] {
  const { A } = machine;
  const breaks: T[] = [];
  const choicesAt = (x: T): { x: T; choices: string } => {
    let choices = '';
    machine.watching({ branch: (sign) => (choices += sign > 0 ? '+' : '-') }, () => choose(x));
    return { x, choices };
  };
  type Probe = ReturnType<typeof choicesAt>;
  const search = (a: Probe, b: Probe, floor: number): void => {
    if (a.choices === b.choices) return;
    if (breaks.length >= MAX_BREAKS) throw new Imprecise(`an integrand has more than ${MAX_BREAKS} pieces`);
    if (distance(A, a.x, b.x) < Math.max(floor, A.size(a.x) + 3 - A.bits)) {
      // Two choices that change at one point do so a few roundings apart.
      const last = breaks.at(-1);
      if (last !== undefined && distance(A, last, b.x) < A.blur(last) + 12)
        breaks[breaks.length - 1] = hull(A, last, b.x);
      else breaks.push(hull(A, a.x, b.x));
      return;
    }
    const middle = choicesAt(midpoint(A, a.x, b.x));
    search(a, middle, floor);
    search(middle, b, floor);
  };
  gridOf(A, from, to, 16, 30)
    .map(choicesAt)
    .reduce((a, b) => {
      search(a, b, distance(A, a.x, b.x) - A.bits);
      return b;
    });
  return breaks;
}

export interface Integrand<T> {
  readonly f: (x: T) => T;
  /** What `f` is worked out from. It may be a coefficient of their series, which makes the same choices. */
  readonly parts: readonly { readonly term: Term; readonly at: (x: T) => T }[];
}

/** ∫ f dx, split wherever a part of `f` makes another choice. */
function integratePieces<T>(machine: Machine<T>, integrand: Integrand<T>, from: End<T>, to: End<T>): T {
  const { f, parts } = integrand;
  const abrupt = parts.filter(({ term }) => makesChoices(term));
  const choose = (x: T): void => abrupt.forEach(({ at }) => ifDefined(() => at(x)));
  const { A, watcher } = machine;
  const order = compareEnds(A, from, to);
  if (order > 0) return A.neg(integratePieces(machine, integrand, to, from));
  const real = [from, to].every((end) => !isFiniteEnd(end) || isReal(A, end));
  const ends = [
    from,
    ...(real && order < 0 && abrupt.length > 0 ? breaksOf(machine, choose, from, to) : []),
    to,
  ];
  for (const end of ends) {
    if (!isFiniteEnd(end)) continue;
    watcher?.limit?.(end);
    // A singularity that enters the range does so through one of its ends.
    if (watcher?.guard) ifDefined(() => f(end));
  }
  watcher?.branch?.(ends.length % 2);
  return machine.watching(undefined, () =>
    ends.slice(1).reduce<T>((sum, end, k) => A.add(sum, integrate(machine, f, ends[k] ?? from, end)), A.zero),
  );
}

/** A range of integration; an end that is `closed` includes an atom there. */
export interface Range<T> {
  readonly from: End<T>;
  readonly to: End<T>;
  readonly closed: readonly [from: boolean, to: boolean];
}

/** A term as a function of one of its symbols. */
export function functionOf<T>(machine: Machine<T>, term: Term, variable: SymbolTerm): (x: T) => T {
  const [slots, body] = [[machine.scope.slot(variable.key)], machine.compile(term)];
  return (x) => machine.scope.bind(slots, [x], body);
}

/** ∫ f dF over a range, where F is the distribution function of `law`. */
export function integrateAgainst<T>(
  machine: Machine<T>,
  law: Law,
  integrand: Integrand<T>,
  range: Range<T>,
): T {
  const { f, parts } = integrand;
  const { A } = machine;
  const { from, to, closed } = range;
  const order = (a: End<T>, b: End<T>): number => {
    const sign = compareEnds(A, a, b);
    machine.watcher?.branch?.(sign);
    return sign;
  };
  if (order(from, to) > 0) {
    return A.neg(
      integrateAgainst(machine, law, integrand, { from: to, to: from, closed: [!closed[1], !closed[0]] }),
    );
  }
  const holds = (x: T): boolean =>
    order(x, from) >= (closed[0] ? 0 : 1) && order(to, x) >= (closed[1] ? 0 : 1);
  const { atoms, density } = law.distribution ?? {};
  if (atoms) {
    return atoms.reduce((sum, { at, mass }) => {
      const x = machine.compile(at)();
      return holds(x) ? A.add(sum, A.mul(machine.compile(mass)(), f(x))) : sum;
    }, A.zero);
  }
  const within = (least: End<T>, most: End<T>, weight: (x: T) => T, all: Integrand<T>['parts']): T => {
    const [low, high] = [order(from, least) > 0 ? from : least, order(to, most) < 0 ? to : most];
    return order(low, high) > 0
      ? A.zero
      : integratePieces(machine, { f: (x) => A.mul(weight(x), f(x)), parts: all }, low, high);
  };
  if (density) {
    const at = functionOf(machine, density.value, density.variable);
    return within(endOf(machine, density.from), endOf(machine, density.to), at, [
      ...parts,
      { term: density.value, at },
    ]);
  }
  const variable = machine.variable(law);
  const atom = (k: number): T =>
    holds(A.of(k)) ? A.mul(variable.probability('=', A.of(k)), f(A.of(k))) : A.zero;
  if (law.type !== 'pgf') {
    const first = A.isZero(variable.probability('=', A.zero)) ? A.zero : atom(0);
    return A.add(
      first,
      within(A.zero, 'infinity', (x) => variable.density(x, 0), parts),
    );
  }
  if (!isFiniteEnd(to)) return sumToInfinity(machine, atom, 0);
  let sum = A.zero;
  for (let k = 0; k <= A.re(to) + 1; k++) sum = A.add(sum, atom(k));
  return sum;
}

/** The value of an integral term between the given ends, with `f` for its body. */
export function integralOf<T>(
  machine: Machine<T>,
  term: TermOf<'integral'>,
  f: (x: T) => T,
  from: End<T>,
  to: End<T>,
): T {
  const integrand = { f, parts: [{ term: term.body, at: functionOf(machine, term.body, term.variable) }] };
  try {
    if (!term.measure) return integratePieces(machine, integrand, from, to);
    const closed = [term.from.side === 'before', term.to.side === 'after'] as const;
    return integrateAgainst(machine, term.measure, integrand, { from, to, closed });
  } catch (error) {
    if (!(error instanceof Divergent) || error.span) throw error;
    const against = term.measure ? ` against the distribution of ${mention(term.measure)}` : '';
    throw new Divergent(`the integral${against} is not finite`, term.span);
  }
}

export function compileIntegral<T>(machine: Machine<T>, term: TermOf<'integral'>): () => T {
  const f = functionOf(machine, term.body, term.variable);
  const body = { term: term.body, key: term.variable.key };
  const directions = [term.from.at, term.to.at].flatMap((end) => (end.kind === 'infinity' ? [end.sign] : []));
  const compute = (): T =>
    integralOf(machine, term, f, endOf(machine, term.from.at), endOf(machine, term.to.at));
  return () => ifConvergent(machine, body, directions, term.measure, compute);
}
