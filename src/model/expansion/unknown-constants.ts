import { Rational } from '../../algebra/rational.js';
import { OutOfReach } from '../../expr/errors.js';
import { Nonlinear, NoSolution, Pole } from '../../series/errors.js';
import { Unknowns, type Linear } from '../../series/unknowns.js';
import { closureOf, freeKeys, freeKeysOfFunction, keyOfUnknown, operandsOf } from '../dependencies.js';
import { NeedsNumbers, Unsolvable } from '../errors.js';
import { mention } from '../member.js';
import type { Func, Term, TermOf } from '../term.js';
import type { Expansion } from './expansion.js';
import { excessOf, originIn } from './normalisation.js';
import type { Frame, Value } from './values.js';

const TRIAL_VALUES = [17, 29, 43, 59].map((numerator) => Rational.of(numerator, 101));

/**
 * Fixes the constants declared by `unknown`: every transform is 1 at its origin, and has no pole where it
 * converges, which is inside the unit circle for a PGF and in the right half-plane for an LST.
 */
export class UnknownConstants<T> {
  private readonly pending = new Map<string, Linear<T>>();
  private readonly failures = new Map<string, unknown>();

  constructor(private readonly expansion: Expansion<T>) {}

  /** Fixes the unknowns that `term` depends on. Doing so first keeps it out of any equation being solved. */
  fix(term: Term, frame: Frame<T>): void {
    if (!dependsOnUnknowns(term)) return;
    for (const each of closureOf([term]).terms) if (each.kind === 'unknown') this.valueOf(each, frame);
  }

  valueOf(term: TermOf<'unknown'>, frame: Frame<T>): Value<T> {
    const { values } = this.expansion;
    const supposed = frame.symbols.get(keyOfUnknown(term.key));
    if (supposed) return supposed;
    if (values.varying(frame, freeKeys(term)).length > 0) {
      throw new OutOfReach(
        `derivatives of the unknown ${mention(term)} by a parameter are not taken`,
        term.span,
      );
    }
    const key = this.keyOf(term, frame);
    if (!this.pending.has(key)) {
      const group = closureOf([term]).terms.filter((each) => each.kind === 'unknown');
      const keys = group.map((each) => this.keyOf(each, frame));
      for (const each of keys) if (!this.pending.has(each)) this.pending.set(each, values.field.fresh());
      try {
        this.determine(group, { ...values.bind(frame, [], values.top.ring), trials: new Map() });
      } catch (error) {
        for (const each of keys) this.failures.set(each, error);
      }
    }
    if (this.failures.has(key)) throw this.failures.get(key);
    return values.constant(this.pending.get(key) ?? values.field.zero);
  }

  private keyOf(term: TermOf<'unknown'>, frame: Frame<T>): string {
    const parameters = new Set([...freeKeys(term)].filter((key) => !key.startsWith(keyOfUnknown(''))));
    return term.key + this.expansion.values.keyIn({ ...frame, trials: new Map() }, parameters);
  }

  private determine(group: readonly TermOf<'unknown'>[], frame: Frame<T>): void {
    const { field } = this.expansion.values;
    const pendingOf = (term: TermOf<'unknown'>) => this.pending.get(this.keyOf(term, frame)) ?? field.zero;
    const open = () => group.filter((each) => field.known(pendingOf(each)) === undefined);
    const transforms = [...new Set(group.flatMap((each) => each.transforms()))];
    const [first] = group;
    let obstacle: unknown;
    try {
      for (const fn of transforms.filter((each) => !this.normalise(each, frame))) {
        const [only, other] = open().filter(({ key }) => freeKeysOfFunction(fn).has(keyOfUnknown(key)));
        if (only && !other) field.require(field.sub(pendingOf(only), this.normalisingValue(only, fn, frame)));
        if (!this.normalise(fn, frame)) throw new Nonlinear();
      }
      for (const fn of transforms) {
        if (open().length === 0) break;
        const missed = this.removePoles(fn, first?.roots ?? (() => []), frame);
        obstacle ??= missed;
      }
    } catch (error) {
      if (error instanceof Nonlinear) {
        throw new OutOfReach(
          `the conditions on ${open().map(mention).join(', ')} are not linear: define a constant as a root, with \`solve … in a..b from …\``,
          first?.span,
        );
      }
      if (!(error instanceof NoSolution)) throw error;
      throw new Unsolvable(
        `no value of ${group.map(mention).join(', ')} makes every transform 1 at its origin and free of poles`,
        first?.span,
      );
    }
    const [loose] = open();
    if (!loose) return;
    throw (
      obstacle ??
      new Unsolvable(
        `normalisation and the zeros of the denominators do not fix ${open().map(mention).join(', ')}: define one of them in terms of the others, with \`given\``,
        loose.span,
      )
    );
  }

  /** Makes `fn` 1 at its origin; false if that is not a linear condition. */
  private normalise(fn: Func, frame: Frame<T>): boolean {
    const { expansion } = this;
    const { values } = expansion;
    const { definition, parameters } = fn;
    if (definition.kind === 'implicit') {
      const origin = parameters.map(() => originIn(expansion, fn));
      const mean = parameters.map((_, at) => (at === 0 ? 1 : 0));
      values.ring(parameters.length).coefficient(expansion.implicit.about(fn, origin, [], frame), mean);
    }
    if (definition.kind !== 'explicit') return true;
    try {
      const [ring, excess] = [values.ring(1), excessOf(expansion, fn, definition.body, frame)];
      values.field.requireAll([...ring.principalPart(excess), ring.laurentCoefficient(excess, 0)]);
      return true;
    } catch (error) {
      if (error instanceof Nonlinear) return false;
      throw error;
    }
  }

  /**
   * The value of an unknown c that stands in a denominator, as in f(z)/c. The transform's excess over 1 at its
   * origin is taken as (a + bc)/(d + ec), which three trial values fix and a fourth confirms.
   */
  private normalisingValue(term: TermOf<'unknown'>, fn: Func, frame: Frame<T>): Linear<T> {
    const { expansion } = this;
    const { values, domain } = expansion;
    const { definition } = fn;
    if (definition.kind !== 'explicit') throw new Nonlinear();
    const fit = new Unknowns(domain.field);
    const [root, d, e] = [fit.fresh(), fit.fresh(), fit.fresh()];
    try {
      for (const trial of TRIAL_VALUES) {
        const c = domain.field.fromRational(trial);
        const supposed = values.bind(frame, [[keyOfUnknown(term.key), values.point(c)]]);
        const excess = values.known(
          values.ring(1).atOrigin(excessOf(expansion, fn, definition.body, supposed)),
        );
        // c − root = excess · (d + ec)
        fit.require(fit.sub(fit.sub(c, root), fit.mul(excess, fit.add(d, fit.mul(e, c)))));
      }
    } catch (error) {
      throw error instanceof NoSolution || error instanceof Pole ? new Nonlinear() : error;
    }
    const value = fit.known(root);
    if (value === undefined) throw new Nonlinear();
    return value;
  }

  /**
   * Where the zeros of a denominator have no closed form, the `roots` that the sheet names stand in for them,
   * and the reason why they may not be all is returned.
   */
  private removePoles(fn: Func, roots: () => readonly Term[], frame: Frame<T>): NeedsNumbers | undefined {
    const { expansion } = this;
    const { values, domain } = expansion;
    const { definition } = fn;
    const [variable, second] = fn.parameters;
    if (definition.kind !== 'explicit' || !variable || second || fn.transform?.type === 'mgf')
      return undefined;
    const region = fn.transform?.type === 'pgf' ? 'disk' : 'half-plane';
    const context = expansion.context(frame);
    let obstacle: NeedsNumbers | undefined;
    const zeros = divisorsOf(definition.body, variable).flatMap((divisor) => {
      try {
        return domain.zeros(divisor, variable, region, context);
      } catch (error) {
        if (!(error instanceof NeedsNumbers)) throw error;
        const remedy = 'for a formula, name the real ones with `solve … in a..b from …`';
        obstacle = new NeedsNumbers(`${error.message} (${remedy})`, error.span);
        return [];
      }
    });
    const named = obstacle ? roots().filter((root) => liesIn(region, root)) : [];
    const conditionsAt = (zero: T): Linear<T>[] => {
      const near = values.about(frame, [variable.key], [zero]);
      return near.ring.principalPart(values.in(near.ring, expansion.evaluate(definition.body, near)));
    };
    // All at once, so that the pivots are chosen among them all: neighbouring zeros give nearly equal conditions.
    values.field.requireAll([...zeros, ...named.map((root) => context.valueOf(root))].flatMap(conditionsAt));
    return obstacle;
  }
}

/** Whether the interval that defines a root is inside the region, and the root owes nothing to an unknown. */
function liesIn(region: 'disk' | 'half-plane', root: Term): boolean {
  if (root.kind !== 'apply' || root.fn.definition.kind !== 'root' || dependsOnUnknowns(root)) return false;
  const { from, to } = root.fn.definition;
  const isWithin = (end: Term): boolean =>
    end.kind === 'number' && end.value.abs().compare(Rational.ONE) <= 0;
  return region === 'disk' ? isWithin(from) && isWithin(to) : from.kind === 'number' && from.value.sign >= 0;
}

function dependsOnUnknowns(term: Term): boolean {
  return [...freeKeys(term)].some((key) => key.startsWith(keyOfUnknown('')));
}

/** The factors in `variable` that `body` divides by, also inside the functions that it applies to `variable`. */
function divisorsOf(body: Term, variable: TermOf<'symbol'>): Term[] {
  const factors = (term: Term): Term[] =>
    term.kind === 'mul'
      ? term.operands.flatMap(factors)
      : term.kind === 'pow' && term.exponent.kind === 'number'
        ? factors(term.base)
        : [term];
  const terms = new Set([body]);
  const divisors = new Set<Term>();
  for (const term of terms) {
    for (const operand of operandsOf(term)) terms.add(operand);
    const isReciprocal =
      term.kind === 'pow' && term.exponent.kind === 'number' && term.exponent.value.sign < 0;
    if (term.kind === 'div' || isReciprocal)
      for (const factor of factors(term.kind === 'div' ? term.denominator : term)) divisors.add(factor);
    if (term.kind !== 'apply' || term.fn.definition.kind !== 'explicit' || term.fn.transform) continue;
    if (term.args.every((arg, at) => arg === term.fn.parameters[at])) terms.add(term.fn.definition.body);
  }
  return [...divisors].filter((divisor) => freeKeys(divisor).has(variable.key));
}
