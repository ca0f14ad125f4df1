import type { Fraction } from '../../algebra/fraction.js';
import { plainName } from '../../expr/build.js';
import { OutOfReach } from '../../expr/errors.js';
import type { Span } from '../../expr/span.js';
import { closureOf, freeKeysOfFunction } from '../dependencies.js';
import type { Context, Integral } from '../domain.js';
import { NeedsNumbers, Singular } from '../errors.js';
import type { ExactDomain } from '../exact/domain.js';
import { member } from '../member.js';
import type { Law, Term, TermOf } from '../term.js';
import { bottomOf, GeneralIntegrals, isBelowSupport, TOP } from './general.js';
import { isFinitePlace, Line, type End, type Kernel, type Place } from './line.js';
import { clamp, measureOf, overMasses } from './measures.js';
import { OrdinaryIntegral } from './ordinary.js';
import { breaksOf } from './pieces.js';

const VARIABLE = member(plainName('x'));

/** What is integrated, as a function on `line`, and against what. */
interface Problem {
  readonly line: Line;
  readonly law: Law | undefined;
  readonly context: Context<Fraction>;
  readonly excused?: (divisor: Fraction) => boolean;
}

/** Integrals and probabilities as exact formulas. */
export class ExactIntegrals {
  private readonly general: GeneralIntegrals;
  /** An integral keeps its variable from one coefficient to the next, so that its body is expanded once. */
  private readonly idle = new Map<string, Line>();

  constructor(private readonly domain: ExactDomain) {
    this.general = new GeneralIntegrals(domain);
  }

  integrate({ term, from, to, integrand }: Integral<Fraction>, context: Context<Fraction>): Fraction {
    const law = term.measure;
    const isAbove = (end: End): boolean =>
      isFinitePlace(end) ? (this.domain.signs.of(end)?.sign ?? -1) >= 0 : end === 'infinity';
    // Against dx the one point 0 does not count.
    const sign = law
      ? law.type === 'mgf'
        ? undefined
        : 'nonnegative'
      : [from, to].every(isAbove)
        ? 'positive'
        : undefined;
    const places = [
      { at: from, side: term.from.side },
      { at: to, side: term.to.side },
    ] as const;
    return this.onLine(term, sign, (line) => {
      const masses = law?.distribution?.atoms && measureOf(line, law, places, context)?.masses;
      if (masses) return overMasses(line, masses, integrand, ...places);
      const excused = (divisor: Fraction): boolean => this.isExcused(line, divisor, term, context);
      const problem = { line, law, context, excused };
      try {
        return this.piecewise(problem, integrand(line.x), ...places);
      } catch (error) {
        const breaks = error instanceof NeedsNumbers && breaksOf(line, term, [from, to], context);
        if (!breaks) throw error;
        return this.inPieces(problem, integrand, breaks, ...places);
      }
    });
  }

  /** Each piece has a variable of its own, which is known to lie strictly inside it. */
  private inPieces(
    problem: Problem,
    integrand: (x: Fraction) => Fraction,
    breaks: readonly Fraction[],
    from: Place,
    to: Place,
  ): Fraction {
    const { domain } = this;
    const { field, signs } = domain;
    const { law, line: whole } = problem;
    const hasMasses = law !== undefined && !law.distribution?.density;
    const ends = [from.at, ...breaks, to.at];
    let [total, start] = [field.zero, from];
    for (const [at, high] of ends.slice(1).entries()) {
      const low = start.at;
      const isPositive = (whole.compare(low, field.zero) ?? -1) >= 0;
      const line = new Line(
        domain,
        domain.variable(VARIABLE, isPositive ? 'positive' : undefined),
        whole.span,
      );
      if (isFinitePlace(low)) signs.assume(field.sub(line.x, low), true);
      if (isFinitePlace(high)) signs.assume(field.sub(high, line.x), true);
      const body = integrand(line.x);
      const reaches = (end: End): boolean =>
        !hasMasses || !isFinitePlace(end) || field.isZero(field.sub(integrand(end), line.at(body, end)));
      const isLast = at === breaks.length;
      const end: Place = isLast ? to : { at: high, side: reaches(high) ? 'after' : 'before' };
      if ((start.side === 'before' && !reaches(low)) || (end.side === 'after' && !reaches(high)))
        throw line.needsNumbers(
          'the integrand has a value of its own where the distribution may have a mass',
        );
      total = field.add(total, this.piecewise({ line, law, context: problem.context }, body, start, end));
      start = end;
    }
    return total;
  }

  density(law: Law, at: Fraction, order: number, context: Context<Fraction>): Fraction {
    const { domain } = this;
    const { span } = law.transform;
    const masses = law.distribution?.atoms;
    if (masses?.every((mass) => domain.sign(domain.field.sub(at, context.valueOf(mass.at)))))
      return domain.field.zero;
    if (law.type !== 'mgf' && domain.sign(at) === -1) return domain.field.zero;
    if (law.type === 'pgf' || law.transform.definition.kind !== 'general')
      throw new NeedsNumbers('the density of this variable is only found as a number', span);
    return this.general.density(law, at, order);
  }

  probability(term: TermOf<'probability'>, context: Context<Fraction>): Fraction {
    const { field } = this.domain;
    const { law, relation } = term;
    const at: End =
      term.at.kind === 'infinity' ? (term.at.sign > 0 ? 'infinity' : '-infinity') : context.valueOf(term.at);
    const [before, after] = [
      { at, side: 'before' },
      { at, side: 'after' },
    ] as const;
    const cut = relation === '<' || relation === '>=' ? before : after;
    return this.onLine(term, 'nonnegative', (line) => {
      const chance = (from: Place, to: Place): Fraction =>
        this.against({ line, law, context }, law, field.one, from, to);
      if (relation === '=') return chance(before, after);
      return relation.startsWith('<') ? chance(bottomOf(law), cut) : chance(cut, TOP);
    });
  }

  private onLine(
    { id, span }: Pick<Term, 'id'> & { readonly span?: Span | undefined },
    sign: 'positive' | 'nonnegative' | undefined,
    task: (line: Line) => Fraction,
  ): Fraction {
    const key = `${id} ${sign}`;
    const line = this.idle.get(key) ?? new Line(this.domain, this.domain.variable(VARIABLE, sign), span);
    this.idle.delete(key);
    try {
      return task(line);
    } finally {
      this.idle.set(key, line);
    }
  }

  /** Splits the range where a minimum, maximum or absolute value changes from one side to the other. */
  private piecewise(problem: Problem, body: Fraction, from: Place, to: Place): Fraction {
    const { line, law, context, excused } = problem;
    const { atoms, field } = this.domain;
    for (const atom of atoms.within(body).filter((each) => line.binds(each))) {
      const { kind, head, parts } = atoms.at(atom);
      const [first = field.zero, second = field.neg(first), third] = parts;
      if ((kind !== 'abs' && head !== 'min' && head !== 'max') || third !== undefined) continue;
      const [constant = field.zero, slope, higher] = line.polynomial(field.sub(first, second)) ?? [];
      const rises = slope !== undefined && higher === undefined ? this.domain.sign(slope) : undefined;
      if (slope === undefined || !rises || line.compare(from.at, to.at) !== -1) continue;
      const point = field.neg(field.div(constant, slope));
      const [above, below] = [line.compare(point, from.at), line.compare(to.at, point)];
      if (above === undefined || below === undefined) continue;
      const cut: Place = above <= 0 ? from : below <= 0 ? to : { at: point, side: 'after' };
      const [left, right] = rises > 0 === (head === 'min') ? [first, second] : [second, first];
      const piece = (value: Fraction, a: Place, b: Place): Fraction =>
        a === b
          ? field.zero
          : this.piecewise(problem, atoms.substitute(body, new Map([[atom, value]])), a, b);
      return field.add(piece(left, from, cut), piece(right, cut, to));
    }
    return law
      ? this.against(problem, law, body, from, to)
      : new OrdinaryIntegral(line, from.at, to.at, this.general, context).of(body, excused);
  }

  private against(problem: Problem, law: Law, body: Fraction, from: Place, to: Place): Fraction {
    const { line, context } = problem;
    const { field } = this.domain;
    const isGeneral = law.transform.definition.kind === 'general';
    const kernels = line.kernels(body);
    if (to.at === 'infinity' && kernels.every((kernel) => this.isInTransform(line, law, kernel))) {
      const whole = (): Fraction =>
        line.sum(
          kernels.map((kernel) =>
            field.mul(kernel.coefficient, this.general.byTransform(law, kernel, context)),
          ),
        );
      if (isBelowSupport(line, law, from)) return whole();
      if (law.type === 'pgf')
        return field.sub(whole(), this.against(problem, law, body, bottomOf(law), from));
    }
    const measure = isGeneral && law.type !== 'pgf' ? undefined : measureOf(line, law, [from, to], context);
    // The atoms know the variable by its name, and not the values that its moments are given here.
    const free = freeKeysOfFunction(law.transform);
    if (
      !measure &&
      isGeneral &&
      (free.size === 0 || [...context.bindings.keys()].every((key) => !free.has(key)))
    )
      return this.general.between(line, law, body, from, to, context);
    if (!measure) throw line.needsNumbers('this part of a distribution is only found as a number');
    const { masses, density } = measure;
    const discrete = overMasses(line, masses, (x) => line.at(body, x), from, to);
    if (!density) return discrete;
    const [low, high] = [clamp(line, from.at, density), clamp(line, to.at, density)];
    if (line.compare(low, high) === 0) return discrete;
    const integral = new OrdinaryIntegral(line, low, high, this.general, context);
    return field.add(discrete, integral.of(field.mul(body, density.value)));
  }

  /** A transform's formula goes on where its integral diverges, so it is only used where e^{bx} is bounded. */
  private isInTransform(line: Line, law: Law, kernel: Kernel): boolean {
    const { field } = this.domain;
    if (!line.isExponential(kernel)) return false;
    if (field.isZero(kernel.linear) || law.transform.definition.kind === 'general') return true;
    const decays = (rate: Fraction | undefined): boolean =>
      rate !== undefined && (line.compare(rate, field.zero) ?? 1) <= 0;
    if (this.domain.sign(kernel.linear) === 1 || law.type === 'mgf') return false;
    return decays(kernel.linear) || decays(line.atOrigins(kernel.linear));
  }

  /**
   * Where a divisor holds a general transform, its zeros depend on the distribution. As with moments, the integral
   * is then taken to exist, provided that the integrand has a limit at both ends.
   */
  private isExcused(
    line: Line,
    divisor: Fraction,
    term: TermOf<'integral'>,
    context: Context<Fraction>,
  ): boolean {
    const { atoms, lowering } = this.domain;
    const { terms } = lowering;
    if (!line.boundIn(divisor).some((atom) => atoms.at(atom).kind === 'value')) return false;
    if (!closureOf([term.body]).functions.some(({ definition }) => definition.kind === 'general'))
      return false;
    const body = terms.lambda([term.variable], term.body);
    try {
      for (const { at } of [term.from, term.to]) context.valueOf(terms.apply(body, [at]));
      return true;
    } catch (error) {
      if (error instanceof Singular || error instanceof OutOfReach) return false;
      throw error;
    }
  }
}
