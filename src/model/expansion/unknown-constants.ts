import { Rational } from '../../algebra/rational.js';
import { OutOfReach } from '../../expr/errors.js';
import { NoSolution } from '../../series/errors.js';
import type { Linear } from '../../series/unknowns.js';
import { closureOf, freeKeys, keyOfUnknown, operandsOf } from '../dependencies.js';
import { Unsolvable } from '../errors.js';
import { mention } from '../member.js';
import { originOf } from '../origin.js';
import type { Func, Term, TermOf } from '../term.js';
import type { Expansion } from './expansion.js';
import type { Frame, Value } from './values.js';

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
    if (![...freeKeys(term)].some((key) => key.startsWith(keyOfUnknown('')))) return;
    for (const each of closureOf([term]).terms) if (each.kind === 'unknown') this.valueOf(each, frame);
  }

  valueOf(term: TermOf<'unknown'>, frame: Frame<T>): Value<T> {
    const { values } = this.expansion;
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
    return term.key + this.expansion.values.keyIn({ ...frame, trials: new Map() }, freeKeys(term));
  }

  private determine(group: readonly TermOf<'unknown'>[], frame: Frame<T>): void {
    const { field } = this.expansion.values;
    const open = () =>
      group.filter(
        (each) => field.known(this.pending.get(this.keyOf(each, frame)) ?? field.zero) === undefined,
      );
    const transforms = [...new Set(group.flatMap((each) => each.transforms()))];
    const [first] = group;
    try {
      for (const fn of transforms) this.normalise(fn, frame);
      for (const fn of transforms) if (open().length > 0) this.removePoles(fn, frame);
    } catch (error) {
      if (!(error instanceof NoSolution)) throw error;
      throw new Unsolvable(
        `no value of ${group.map(mention).join(', ')} makes every transform 1 at its origin and free of poles`,
        first?.span,
      );
    }
    const [loose] = open();
    if (loose) {
      throw new Unsolvable(
        `normalisation and the zeros of the denominators do not fix ${open().map(mention).join(', ')}: add a condition`,
        loose.span,
      );
    }
  }

  private normalise(fn: Func, frame: Frame<T>): void {
    const { expansion } = this;
    const { values, domain } = expansion;
    const { definition, parameters } = fn;
    const origin = parameters.map(() =>
      domain.field.fromRational(Rational.of(originOf(fn.transform?.type ?? 'lst'))),
    );
    if (definition.kind === 'implicit') {
      const ring = values.ring(parameters.length);
      ring.coefficient(
        expansion.implicit.about(fn, origin, [], frame),
        parameters.map((_, at) => (at === 0 ? 1 : 0)),
      );
    }
    if (definition.kind !== 'explicit') return;
    // Along the diagonal a joint transform is a series in one variable, whose poles can be read off.
    const line = values.about(frame, [''], origin.slice(0, 1));
    const variable = line.symbols.get('');
    const along = values.bind(line, variable ? parameters.map(({ key }) => [key, variable] as const) : []);
    const series = values.in(line.ring, expansion.evaluate(definition.body, along));
    values.field.requireAll([
      ...line.ring.principalPart(series),
      values.field.sub(line.ring.laurentCoefficient(series, 0), values.field.one),
    ]);
  }

  private removePoles(fn: Func, frame: Frame<T>): void {
    const { expansion } = this;
    const { values, domain } = expansion;
    const { definition } = fn;
    const [variable] = fn.parameters;
    if (
      definition.kind !== 'explicit' ||
      !variable ||
      fn.parameters.length > 1 ||
      fn.transform?.type === 'mgf'
    )
      return;
    const region = fn.transform?.type === 'pgf' ? 'disk' : 'half-plane';
    for (const divisor of divisorsOf(definition.body, variable)) {
      for (const zero of domain.zeros(divisor, variable, region, expansion.context(frame))) {
        const near = values.about(frame, [variable.key], [zero]);
        values.field.requireAll(
          near.ring.principalPart(values.in(near.ring, expansion.evaluate(definition.body, near))),
        );
      }
    }
  }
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
