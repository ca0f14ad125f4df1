import { Rational } from '../../algebra/rational.js';
import type { Expr } from '../../expr/tree.js';
import type { Member, Term } from '../term.js';
import { asIndex } from './indices.js';
import type { Lowering } from './lowering.js';
import { checkOrder } from './order.js';
import type { Scope } from './scope.js';

/** X^power · e^{rate·X} · base^X */
export interface RandomFactor {
  readonly variable: Member;
  readonly power: number;
  readonly rate: Term;
  readonly base: Term;
}

export interface RandomMonomial {
  readonly coefficient: Term;
  /** One for each variable, in the order of their keys. */
  readonly factors: readonly RandomFactor[];
}

export type RandomSum = readonly RandomMonomial[];

/** Writes an expression in random variables as a sum of monomials whose expectations transforms give. */
export class RandomSums {
  constructor(private readonly lowering: Lowering) {}

  /** Undefined where it is no such sum. */
  expand(expr: Expr, scope: Scope): RandomSum | undefined {
    const { lowering } = this;
    const { terms, usage, indices } = lowering;
    if (!usage.isRandom(expr)) return this.constant(lowering.lower(expr, scope));
    const all = (
      parts: readonly (RandomSum | undefined)[],
      join: (sums: RandomSum[]) => RandomSum,
    ): RandomSum | undefined => (parts.every((part) => part !== undefined) ? join([...parts]) : undefined);
    const product = (sums: RandomSum[]): RandomSum =>
      sums.reduce((a, b) => this.multiply(a, b), this.constant(terms.one));
    const total = (sums: RandomSum[]): RandomSum => this.collect(sums.flat());
    switch (expr.kind) {
      case 'symbol': {
        const variable = indices.memberOf(expr.name, scope);
        const match = lowering.constants.ruleFor(variable, scope);
        if (match?.rule.meaning.kind === 'value' && usage.isRandom(match.rule.meaning.body)) {
          return this.expand(match.rule.meaning.body, match.scope);
        }
        return [
          { coefficient: terms.one, factors: [{ variable, power: 1, rate: terms.zero, base: terms.one }] },
        ];
      }
      case 'add':
        return all(
          expr.terms.map((term) => this.expand(term, scope)),
          total,
        );
      case 'mul':
        return all(
          expr.factors.map((factor) => this.expand(factor, scope)),
          product,
        );
      case 'sum':
      case 'product':
        return all(
          indices.steps(expr, scope).map((step) => this.expand(expr.body, step)),
          expr.kind === 'sum' ? total : product,
        );
      case 'neg':
        return all([this.constant(terms.number(-1)), this.expand(expr.operand, scope)], product);
      case 'div': {
        if (usage.isRandom(expr.denominator)) return undefined;
        const inverse = terms.div(terms.one, lowering.lower(expr.denominator, scope), expr.span);
        return all([this.constant(inverse), this.expand(expr.numerator, scope)], product);
      }
      case 'pow': {
        if (!usage.isRandom(expr.base))
          return this.exponential(lowering.lower(expr.base, scope), expr.exponent, scope);
        const exponent = usage.isRandom(expr.exponent)
          ? undefined
          : asIndex(lowering.lower(expr.exponent, scope))?.value;
        const base = this.expand(expr.base, scope);
        return base && exponent !== undefined && exponent >= 0 ? this.power(base, exponent) : undefined;
      }
      case 'builtin':
        return expr.fn === 'exp' && expr.args[0]
          ? this.exponential(undefined, expr.args[0], scope)
          : undefined;
      default:
        return undefined;
    }
  }

  power(base: RandomSum, exponent: number): RandomSum {
    let result = this.constant(this.lowering.terms.one);
    for (let count = checkOrder(exponent); count > 0; count--) result = this.multiply(result, base);
    return result;
  }

  multiply(left: RandomSum, right: RandomSum): RandomSum {
    const { terms, budget } = this.lowering;
    budget.spend(left.length * right.length);
    const merge = (a: readonly RandomFactor[], b: readonly RandomFactor[]): RandomFactor[] => {
      const byKey = new Map(a.map((factor) => [factor.variable.key, factor]));
      for (const factor of b) {
        const { power = 0, rate = terms.zero, base = terms.one } = byKey.get(factor.variable.key) ?? {};
        byKey.set(factor.variable.key, {
          variable: factor.variable,
          power: checkOrder(power + factor.power),
          rate: terms.add(rate, factor.rate),
          base: terms.mul(base, factor.base),
        });
      }
      return [...byKey.values()].sort((x, y) =>
        x.variable.key.localeCompare(y.variable.key, 'en', { numeric: true }),
      );
    };
    return this.collect(
      left.flatMap((a) =>
        right.map((b) => ({
          coefficient: terms.mul(a.coefficient, b.coefficient),
          factors: merge(a.factors, b.factors),
        })),
      ),
    );
  }

  private constant(coefficient: Term): RandomSum {
    return [{ coefficient, factors: [] }];
  }

  /** `base` (or e) to a power that is linear in the variables. */
  private exponential(base: Term | undefined, exponent: Expr, scope: Scope): RandomSum | undefined {
    const { terms } = this.lowering;
    const linear = this.expand(exponent, scope);
    if (!linear) return undefined;
    let result = this.constant(terms.one);
    for (const { coefficient, factors } of linear) {
      const [factor] = factors;
      const raised = base ? terms.pow(base, coefficient) : terms.builtin('exp', [coefficient]);
      if (
        factor &&
        (factors.length > 1 || factor.power !== 1 || factor.rate !== terms.zero || factor.base !== terms.one)
      )
        return undefined;
      const own = factor && { ...factor, power: 0, ...(base ? { base: raised } : { rate: coefficient }) };
      result = this.multiply(
        result,
        own ? [{ coefficient: terms.one, factors: [own] }] : this.constant(raised),
      );
    }
    return result;
  }

  private collect(monomials: RandomSum): RandomSum {
    const { terms } = this.lowering;
    const alike = new Map<string, { factors: readonly RandomFactor[]; coefficients: Term[] }>();
    for (const { coefficient, factors } of monomials) {
      const key = factors
        .map(({ variable, power, rate, base }) => `${variable.key} ${power} ${rate.id} ${base.id}`)
        .join();
      const entry = alike.get(key) ?? { factors, coefficients: [] };
      entry.coefficients.push(coefficient);
      alike.set(key, entry);
    }
    return [...alike.values()]
      .map(({ factors, coefficients }) => ({
        factors,
        coefficient: terms.gather('add', coefficients, Rational.ZERO),
      }))
      .filter(({ coefficient }) => coefficient !== terms.zero);
  }
}
