import { binomial, Rational } from '../../algebra/rational.js';
import { OutOfReach } from '../../expr/errors.js';
import type { Span } from '../../expr/span.js';
import type { Expr, ExprOf, Relation } from '../../expr/tree.js';
import { NeedsSizes, Senseless } from '../errors.js';
import { mentionsOf } from '../rules/mentions.js';
import type { Law, Term } from '../term.js';
import type { Lowering } from './lowering.js';
import { stirlingRow } from './moments.js';
import { RandomSums, type RandomFactor, type RandomSum } from './random-sum.js';
import { withVariable, type Scope } from './scope.js';

const MIRRORED: Readonly<Record<Relation, Relation>> = {
  '=': '=',
  '!=': '!=',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
};

/** Expectations, statistics and probabilities, in terms of transforms. */
export class Expectations {
  /** The terms that are E[… e^{rate·X}], which is finite only for a rate below the decay rate of X. */
  readonly exponentials = new Map<Term, { readonly law: Law; readonly rate: Term }>();
  private readonly sums: RandomSums;

  constructor(private readonly lowering: Lowering) {
    this.sums = new RandomSums(lowering);
  }

  expectation(body: Expr, scope: Scope, span: Span | undefined): Term {
    const sum = this.sums.expand(body, scope);
    return sum ? this.mean(sum, scope, span) : this.asIntegral(body, scope, span);
  }

  /** The coefficients of a polynomial in one variable, from the constant up. */
  coefficients(body: Expr, scope: Scope): Term[] {
    const sum = this.polynomial(body, scope);
    const degree = Math.max(0, ...sum.map(({ factors }) => factors[0]?.power ?? 0));
    return Array.from(
      { length: degree + 1 },
      (_, power) =>
        sum.find(({ factors }) => (factors[0]?.power ?? 0) === power)?.coefficient ??
        this.lowering.terms.zero,
    );
  }

  statistic({ fn, args, span }: ExprOf<'statistic'>, scope: Scope): Term {
    const { terms } = this.lowering;
    const [first, second] = args;
    const count = fn === 'Cov' || fn === 'cumulant' || fn === 'quantile' ? 2 : 1;
    if (!first || args.length !== count)
      throw new Senseless(`${fn} takes ${count === 1 ? 'one argument' : 'two arguments'}`, span);
    const other = second ?? first;
    const root = (term: Term, power: number): Term =>
      terms.pow(term, terms.number(Rational.of(power, 2)), span);
    const cumulant = (order: number): Term =>
      this.cumulant(this.polynomial(first, scope), order, scope, span);
    switch (fn) {
      case 'Var':
        return cumulant(2);
      case 'cv':
        return terms.div(root(cumulant(2), 1), cumulant(1), span);
      case 'skewness':
        return terms.div(cumulant(3), root(cumulant(2), 3), span);
      case 'cumulant':
        return cumulant(this.lowering.order(other, scope));
      case 'Cov': {
        const [x, y] = [this.polynomial(first, scope), this.polynomial(other, scope)];
        const mean = (sum: RandomSum): Term => this.mean(sum, scope, span);
        return terms.sub(mean(this.sums.multiply(x, y)), terms.mul(mean(x), mean(y)));
      }
      case 'quantile':
        return terms.make(
          { kind: 'quantile', law: this.lawOf(first, scope), level: this.lowering.lower(other, scope) },
          span,
        );
      case 'decay':
        return terms.make({ kind: 'decay', law: this.lawOf(first, scope) }, span);
    }
  }

  probability({ event: { members, relations }, span }: ExprOf<'probability'>, scope: Scope): Term {
    const { terms, usage } = this.lowering;
    const place = Math.max(
      0,
      members.findIndex((each) => usage.isRandom(each)),
    );
    const [subject, below, above] = [members[place], members[place - 1], members[place + 1]];
    const [before, after] = [relations[place - 1], relations[place]];
    if (!subject || members.length > 3 || (members.length === 3 && place !== 1)) {
      throw new OutOfReach('a probability compares one variable with one or two numbers', span);
    }
    const law = this.lawOf(subject, scope);
    const chance = (relation: Relation, bound: Expr): Term => {
      if (relation === '!=') return terms.sub(terms.one, chance('=', bound));
      if (usage.isRandom(bound))
        throw new OutOfReach('a probability compares a variable with a number', bound.span);
      return terms.make({ kind: 'probability', law, relation, at: this.lowering.lower(bound, scope) }, span);
    };
    const events = [
      below && before && chance(MIRRORED[before], below),
      above && after && chance(after, above),
    ].flatMap((each) => each ?? []);
    if (events.length === 2 && !(before?.[0] === after?.[0] && /[<>]/.test(after ?? ''))) {
      throw new OutOfReach('the two relations of a probability must bound an interval', span);
    }
    const value = terms.add(...events, terms.number(1 - events.length));
    if (!below || !above || !after) return value;
    // Where the bounds are the wrong way round, the event is empty.
    const relation = before === after && after.length === 1 ? after : after[0] === '<' ? '<=' : '>=';
    const when = this.lowering.compare({ members: [below, above], relations: [relation] }, scope);
    return terms.make(
      {
        kind: 'cases',
        branches: [
          { value, when },
          { value: terms.zero, when: [] },
        ],
      },
      span,
    );
  }

  private lawOf(expr: Expr, scope: Scope): Law {
    if (expr.kind !== 'symbol')
      throw new OutOfReach('this needs a single random variable: give the expression a transform', expr.span);
    return this.lowering.laws.of(this.lowering.indices.memberOf(expr.name, scope), scope, expr.span);
  }

  private polynomial(expr: Expr, scope: Scope): RandomSum {
    const sum = this.sums.expand(expr, scope);
    if (!sum) throw new OutOfReach('this is not a polynomial in random variables', expr.span);
    return sum;
  }

  /** κₙ = mₙ − Σ C(n−1, k−1) κₖ mₙ₋ₖ */
  private cumulant(sum: RandomSum, order: number, scope: Scope, span: Span | undefined): Term {
    const { terms } = this.lowering;
    const [moments, cumulants] = [[terms.one], [terms.zero]];
    for (
      let n = 1, power = sum;
      n <= order;
      n++, power = n <= order ? this.sums.multiply(power, sum) : power
    ) {
      const moment = this.mean(power, scope, span);
      const lower = cumulants
        .slice(1)
        .map((each, k) =>
          terms.mul(terms.number(binomial(n - 1, k)), each, moments[n - k - 1] ?? terms.zero),
        );
      moments.push(moment);
      cumulants.push(terms.sub(moment, terms.add(...lower)));
    }
    return cumulants[order] ?? terms.zero;
  }

  private mean(sum: RandomSum, scope: Scope, span: Span | undefined): Term {
    const { terms } = this.lowering;
    return terms.add(
      ...sum.map(({ coefficient, factors }) => terms.mul(coefficient, this.monomial(factors, scope, span))),
    );
  }

  private monomial(factors: readonly RandomFactor[], scope: Scope, span: Span | undefined): Term {
    const { terms, laws, moments } = this.lowering;
    if (factors.length === 0) return terms.one;
    const { transform, type, places } = laws.joint(
      factors.map(({ variable }) => variable),
      scope,
      span,
    );
    const slots = transform.parameters.map((_, place) => factors[places.indexOf(place)]);
    const powers = slots.map((factor) => factor?.power ?? 0);
    const hasRate = factors.some(({ rate }) => rate !== terms.zero);
    if (!hasRate && factors.every(({ base }) => base === terms.one)) {
      if (type !== 'pgf') return moments.derivative(transform, type, powers, span);
      const expansions = powers.reduce<{ weight: Rational; orders: number[] }[]>(
        (partial, power) =>
          stirlingRow(power).flatMap((weight, k) =>
            weight.isZero()
              ? []
              : partial.map((each) => ({ weight: each.weight.mul(weight), orders: [...each.orders, k] })),
          ),
        [{ weight: Rational.ONE, orders: [] }],
      );
      return terms.add(
        ...expansions.map(({ weight, orders }) =>
          terms.mul(terms.number(weight), moments.derivative(transform, type, orders, span)),
        ),
      );
    }

    const rates = slots.map((factor) =>
      factor
        ? terms.add(factor.rate, factor.base === terms.one ? terms.zero : terms.builtin('log', [factor.base]))
        : terms.zero,
    );
    const value =
      !hasRate && powers.every((power) => power === 0)
        ? terms.apply(
            laws.as('pgf', transform, type),
            slots.map((factor) => factor?.base ?? terms.one),
            undefined,
            span,
          )
        : terms.apply(laws.as('mgf', transform, type), rates, powers, span);
    const [[only], [rate]] = [factors, rates];
    if (only && rate && rates.length === 1)
      this.exponentials.set(value, { law: laws.of(only.variable, scope, span), rate });
    return value;
  }

  /** E[f(X)] = ∫ f(x) dX(x) */
  private asIntegral(body: Expr, outer: Scope, span: Span | undefined): Term {
    const { terms, usage, indices, laws } = this.lowering;
    const random = mentionsOf(body).filter(
      ({ name, node }) => node.kind === 'symbol' && usage.isVariable(name),
    );
    const [subject, ...others] = random.map(({ name }) => indices.memberOf(name, outer));
    if (!subject || others.some(({ key }) => key !== subject.key)) {
      throw new OutOfReach(
        'an expectation over several variables must be of a polynomial or an exponential',
        span,
      );
    }
    const variable = terms.privateVariable('x');
    const value = this.lowering.lower(body, withVariable(outer, subject.key, variable, false));
    if (value.kind === 'pow' && value.exponent.kind === 'symbol')
      throw new NeedsSizes('the order of this moment needs a value', span);
    const [from, to] = [
      { at: terms.zero, side: 'before' },
      { at: terms.make({ kind: 'infinity', sign: 1 }), side: 'after' },
    ] as const;
    return terms.make(
      { kind: 'integral', variable, from, to, body: value, measure: laws.of(subject, outer, span) },
      span,
    );
  }
}
