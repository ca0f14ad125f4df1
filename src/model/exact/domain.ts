import type { Budget } from '../../algebra/budget.js';
import { FractionField, type Fraction } from '../../algebra/fraction.js';
import { Rational } from '../../algebra/rational.js';
import { builtin, expectation, mul, number, pow, symbol } from '../../expr/build.js';
import { OutOfReach } from '../../expr/errors.js';
import type { Span } from '../../expr/span.js';
import type { Builtin, Expr } from '../../expr/tree.js';
import type { Context, Domain, Integral } from '../domain.js';
import { NeedsNumbers, Singular } from '../errors.js';
import { Index } from '../index-form.js';
import { ExactIntegrals } from '../integrals/exact.js';
import type { Lowering } from '../lower/lowering.js';
import { EMPTY_SCOPE } from '../lower/scope.js';
import type { Func, Law, Member, SymbolTerm, Term, TermOf } from '../term.js';
import { Atoms } from './atoms.js';
import { GeometricSums } from './geometric.js';
import { ExactLimits } from './limits.js';
import { PointValues } from './point-values.js';
import { Powers } from './powers.js';
import { RelatedField } from './relations.js';
import { zerosOf } from './roots.js';
import { Signs } from './signs.js';
import { Sums } from './sums.js';

const MAX_GAMMA_STEPS = 50;

/** Constants as exact formulas: rational functions of atoms. */
export class ExactDomain implements Domain<Fraction> {
  readonly atoms: Atoms;
  readonly field: RelatedField;
  readonly signs: Signs;
  readonly powers: Powers;
  private readonly sums: Sums;
  private readonly integrals: ExactIntegrals;
  readonly values = new PointValues(this);
  readonly limits = new ExactLimits(this);
  private count = 0;

  constructor(
    readonly lowering: Lowering,
    readonly budget: Budget,
  ) {
    this.atoms = new Atoms(new FractionField(budget));
    this.field = new RelatedField(this.atoms.field);
    this.signs = new Signs(this.atoms, budget);
    this.powers = new Powers(this.atoms, this.field, this.signs, budget);
    this.sums = new Sums(
      this.atoms,
      this.signs,
      new GeometricSums(this.atoms, this.signs, this.powers),
      lowering.usage,
    );
    this.integrals = new ExactIntegrals(this);
  }

  key(value: Fraction): string {
    return this.atoms.field.key(this.field.reduce(value));
  }

  asRational(value: Fraction): Rational | undefined {
    return this.atoms.field.asRational(this.field.reduce(value));
  }

  sign(value: Fraction): -1 | 0 | 1 | undefined {
    const known = this.signs.of(this.field.reduce(value));
    return known?.strict ? known.sign : undefined;
  }

  parameter(term: SymbolTerm): Fraction {
    if (term.letter) return this.atoms.fromIndex(Index.of(term.letter));
    const named: Member = { key: term.key, name: term.name, indices: term.indices };
    return this.atoms.of({
      kind: 'parameter',
      head: '',
      members: [named],
      sign: this.lowering.usage.isParameter(named.name) ? 'positive' : undefined,
      show: ({ members: [own = named] }) => symbol(own.name),
    });
  }

  /** A new atom that stands for a bound variable. */
  variable(named: Member, sign?: 'positive' | 'nonnegative'): number {
    return this.atoms.idOf({
      kind: 'other',
      head: `bound ${this.count++}`,
      sign,
      show: () => symbol(named.name),
    });
  }

  builtin(fn: Builtin, args: readonly Fraction[], span?: Span): Fraction {
    const parts = args.map((arg) => this.field.reduce(arg));
    const [first = this.field.zero] = parts;
    if (fn === 'exp') return this.powers.exp(first);
    if (fn === 'log') return this.powers.log(first, span);
    if (fn === 'abs') return this.powers.abs(first);
    if (fn === 'gamma') return this.gamma(first, span);
    const atZero = { sin: Rational.ZERO, cos: Rational.ONE, normalCdf: Rational.of(1, 2) };
    if ((fn === 'sin' || fn === 'cos' || fn === 'normalCdf') && this.field.isZero(first)) return atZero[fn];
    const [leading] = fn === 'normalCdf' ? this.atoms.field.quotient(first).numerator.terms() : [];
    // Φ(−x) = 1 − Φ(x), so one of the two is no atom.
    if (leading?.coefficient.sign === -1)
      return this.field.sub(this.field.one, this.builtin(fn, [this.field.neg(first)]));
    const sign = fn === 'pi' || fn === 'normalCdf' ? 'positive' : undefined;
    return this.atoms.of({
      kind: 'other',
      head: fn,
      parts,
      sign,
      show: (own, write) => builtin(fn, ...own.parts.map(write)),
      rebuild: (own) => this.builtin(fn, own.parts, span),
    });
  }

  power(base: Fraction, exponent: Fraction, span?: Span): Fraction {
    return this.powers.power(base, exponent, span);
  }

  moment(fn: Func, orders: readonly number[]): Fraction {
    const { type = 'lst', variables = [] } = fn.transform ?? {};
    const order = orders.reduce((a, b) => a + b, 0);
    const counts = orders.filter((each) => each > 0);
    const isFactorial = type === 'pgf' && counts.some((each) => each > 1);
    return this.atoms.of({
      kind: 'moment',
      head: `${isFactorial ? 'pgf' : 'raw'} ${counts.join()}`,
      members: variables.filter((_, at) => (orders[at] ?? 0) > 0),
      order,
      sign:
        type === 'mgf'
          ? counts.every((each) => each % 2 === 0)
            ? 'nonnegative'
            : undefined
          : isFactorial
            ? 'nonnegative'
            : 'positive',
      show: ({ members }) => this.showMoment(members, counts, isFactorial),
    });
  }

  pointValue(
    fn: Func,
    point: readonly Fraction[],
    orders: readonly number[],
    context: Context<Fraction>,
  ): Fraction {
    return this.values.of(fn, point, orders, context);
  }

  zeros(
    term: Term,
    variable: SymbolTerm,
    region: 'disk' | 'half-plane',
    context: Context<Fraction>,
  ): Fraction[] {
    const { field } = this;
    const atom = this.variable(variable);
    const value = context.valueOf(term, new Map([[variable.key, this.atoms.field.variable(atom)]]));
    const { known, rest } = zerosOf(this.atoms, field.reduce(value), atom, this.budget);
    const inside = known.map((zero) =>
      this.sign(region === 'disk' ? field.sub(field.one, field.mul(zero, zero)) : zero),
    );
    if (rest.length > 0 || inside.includes(undefined))
      throw new NeedsNumbers('the zeros of this denominator have no closed form', term.span);
    return known.filter((_, at) => inside[at] === 1);
  }

  integrate(integral: Integral<Fraction>, context: Context<Fraction>): Fraction {
    return this.integrals.integrate(integral, context);
  }

  density(law: Law, at: Fraction, order: number, context: Context<Fraction>): Fraction {
    return this.integrals.density(law, at, order, context);
  }

  query(term: TermOf<'probability' | 'quantile' | 'decay'>, context: Context<Fraction>): Fraction {
    if (term.kind === 'probability') return this.integrals.probability(term, context);
    throw new NeedsNumbers(
      `a ${term.kind === 'decay' ? 'decay rate' : term.kind} is only found as a number`,
      term.span,
    );
  }

  sum({ index, from, to, span }: TermOf<'sum'>, summand: Fraction): Fraction {
    const body = this.field.reduce(summand);
    const total =
      to === 'infinity' ? this.sums.toInfinity(body, index, from) : this.sums.between(body, index, from, to);
    if (total !== undefined) return total;
    throw new OutOfReach(
      'an infinite sum is evaluated only if it is exponential, or geometric with a ratio assumed to be below 1',
      span,
    );
  }

  /** Γ(x + n) is written with Γ(x + 1), so that factorials of neighbouring numbers cancel. */
  private gamma(argument: Fraction, span: Span | undefined): Fraction {
    const { atoms, field } = this;
    const whole = atoms.field.asRational(argument);
    if (whole?.isInteger() && whole.sign <= 0)
      throw new Singular('this is the factorial of a negative number', span);
    const closed = whole && this.lowering.terms.gamma(this.lowering.terms.number(whole));
    if (closed?.kind === 'number') return closed.value;
    const { numerator, denominator } = atoms.field.quotient(argument);
    const offset =
      denominator.length > 0
        ? 1
        : (numerator
            .terms()
            .find(({ powers }) => powers.length === 0)
            ?.coefficient.toNumber() ?? 0);
    const steps = Math.abs(offset) <= MAX_GAMMA_STEPS ? Math.ceil(offset) - 1 : 0;
    const base = field.sub(argument, Rational.of(steps));
    const isHalf = atoms.field.asRational(base)?.equals(Rational.of(1, 2));
    let value = isHalf
      ? this.power(this.builtin('pi', []), base)
      : atoms.of({
          kind: 'other',
          head: 'gamma',
          parts: [base],
          sign: this.sign(base) === 1 ? 'positive' : undefined,
          show: ({ parts }, write) => builtin('gamma', ...parts.map(write)),
          rebuild: ({ parts: [part = base] }) => this.gamma(part, span),
        });
    for (let step = 0; step < steps; step++) value = field.mul(value, field.add(base, Rational.of(step)));
    for (let step = -1; step >= steps; step--) value = field.div(value, field.add(base, Rational.of(step)));
    return value;
  }

  private showMoment(variables: readonly Member[], orders: readonly number[], isFactorial: boolean): Expr {
    const [only] = variables;
    const [order = 1] = orders;
    const { moments, laws } = this.lowering;
    const name =
      only && variables.length === 1
        ? moments.nameFor(only, isFactorial ? 'pgf' : 'lst', order, EMPTY_SCOPE)
        : undefined;
    if (name) return symbol(name.name);
    const pgf =
      only &&
      isFactorial &&
      variables.length === 1 &&
      laws.declarationsOf(only, EMPTY_SCOPE).find((each) => each.declaration.type === 'pgf');
    if (pgf && pgf.variables.length === 1)
      return { kind: 'call', name: pgf.named.name, args: [number(1)], order: number(order) };
    const factors = variables.flatMap(({ name: own }, at): Expr[] => {
      const count = orders[at] ?? 1;
      if (!isFactorial) return [pow(symbol(own), count)];
      return Array.from({ length: count }, (_, step) =>
        step === 0
          ? symbol(own)
          : { kind: 'add', terms: [symbol(own), { kind: 'neg', operand: number(step) }] },
      );
    });
    return expectation(mul(...factors));
  }
}
