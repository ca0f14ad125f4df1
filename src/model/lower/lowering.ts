import type { Budget } from '../../algebra/budget.js';
import { Rational } from '../../algebra/rational.js';
import { plainName } from '../../expr/build.js';
import { InputError, OutOfReach } from '../../expr/errors.js';
import type { Chain, Expr, ExprOf, Limit, Name } from '../../expr/tree.js';
import { refuseAlias } from '../aliases.js';
import { NeedsSizes, Senseless } from '../errors.js';
import { Index, letter } from '../index-form.js';
import type { Rules } from '../rules/rules.js';
import type { Usage } from '../rules/usage.js';
import type { Comparison, Cut, SymbolTerm, Term } from '../term.js';
import { Terms } from '../terms.js';
import { Calculus } from './calculus.js';
import { Constants } from './constants.js';
import { Expectations } from './expectations.js';
import { Functions } from './functions.js';
import { asIndex, Indices } from './indices.js';
import { Laws } from './laws.js';
import { Moments } from './moments.js';
import { checkOrder } from './order.js';
import { refuseCapture, requireNoUnknown } from './parameters.js';
import { withIndices, withVariable, type Scope } from './scope.js';

/** Turns expressions into terms: it resolves names by the rules of one model. */
export class Lowering {
  readonly terms = new Terms();
  readonly indices = new Indices(this);
  readonly constants = new Constants(this);
  readonly functions = new Functions(this);
  readonly laws = new Laws(this);
  readonly moments = new Moments(this);
  readonly calculus = new Calculus(this);
  readonly expectations = new Expectations(this);

  constructor(
    readonly rules: Rules,
    readonly usage: Usage,
    readonly budget: Budget,
  ) {}

  lower(expr: Expr, scope: Scope): Term {
    const { terms } = this;
    this.budget.spend();
    switch (expr.kind) {
      case 'number':
        return terms.number(expr.value);
      case 'infinity':
        return terms.make({ kind: 'infinity', sign: 1 }, expr.span);
      case 'symbol':
        return this.symbol(expr, scope);
      case 'add':
        return this.total(expr.terms.map((term) => this.lower(term, scope)));
      case 'neg': {
        const operand = this.lower(expr.operand, scope);
        if (operand.kind === 'infinity')
          return terms.make({ kind: 'infinity', sign: operand.sign > 0 ? -1 : 1 });
        return operand === terms.empty ? operand : terms.neg(operand);
      }
      case 'mul':
        return this.product(expr.factors, scope);
      case 'div': {
        const numerator = this.lower(expr.numerator, scope);
        if (numerator === terms.empty) return numerator;
        return terms.div(numerator, this.lower(expr.denominator, scope), expr.span);
      }
      case 'pow': {
        const [base, exponent] = [this.lower(expr.base, scope), this.lower(expr.exponent, scope)];
        if (base === terms.empty && exponent.kind === 'number' && exponent.value.sign > 0) return base;
        return terms.pow(base, exponent, expr.span);
      }
      case 'builtin':
        return this.builtin(expr, scope);
      case 'call':
        return this.functions.call(expr, scope);
      case 'derivative':
        return this.calculus.derivative(expr, scope);
      case 'at':
        return this.calculus.at(expr, scope);
      case 'expectation':
        return this.expectations.expectation(expr.body, scope, expr.span);
      case 'statistic':
        return this.expectations.statistic(expr, scope);
      case 'probability':
        return this.expectations.probability(expr, scope);
      case 'sum':
        return this.sum(expr, scope);
      case 'product':
        refuseCapture(this, expr);
        return terms.mul(...this.indices.steps(expr, scope).map((step) => this.lower(expr.body, step)));
      case 'integral':
        return this.integral(expr, scope);
      case 'cases':
        return this.cases(expr, scope);
      case 'spread':
      case 'list':
        throw new Senseless('a list stands where one value is needed', expr.span);
    }
  }

  list(exprs: readonly Expr[], scope: Scope): Term[] {
    return exprs.flatMap((expr) =>
      expr.kind === 'spread'
        ? this.indices.steps(expr, scope).map((step) => this.lower(expr.body, step))
        : [this.lower(expr, scope)],
    );
  }

  compare({ members, relations }: Chain, scope: Scope): Comparison[] {
    const values = members.map((each) => this.lower(each, scope));
    return relations.map((relation, at) => ({
      relation,
      difference: this.terms.sub(values[at] ?? this.terms.zero, values[at + 1] ?? this.terms.zero),
    }));
  }

  /** The order of a moment or a derivative. */
  order(expr: Expr, scope: Scope): number {
    const term = this.lower(expr, scope);
    if (term.kind !== 'number')
      throw new NeedsSizes('the order of a moment or derivative needs a value', expr.span);
    if (term.value.isInteger() && term.value.sign >= 0) return checkOrder(term.value.toNumber());
    throw new Senseless(`an order must be a whole number, and this is ${term.value}`, expr.span);
  }

  /** Binds `name` as a variable, here and in the definitions that are used. */
  hold(name: Name, scope: Scope): { variable: SymbolTerm; scope: Scope } {
    const variable = this.terms.symbol(this.indices.memberOf(name, scope));
    const hides =
      this.constants.isDefined(variable, scope) ||
      this.usage.isVariable(name) ||
      scope.variables.has(variable.key);
    const indices = new Map([...scope.indices].filter(([stem]) => stem !== name.stem));
    return {
      variable,
      scope: hides
        ? withVariable({ ...scope, indices }, variable.key, variable, true, variable)
        : { ...scope, indices },
    };
  }

  private symbol(expr: ExprOf<'symbol'>, scope: Scope): Term {
    for (const { hides } of expr.name.indices.length > 0 ? scope.variables.values() : []) {
      if (hides?.name.stem !== expr.name.stem) continue;
      const named = this.indices.memberOf(expr.name, scope);
      if (!scope.variables.has(named.key)) refuseAlias(hides, named, expr.span);
    }
    return this.constants.valueOf(expr, scope);
  }

  private total(operands: readonly Term[]): Term {
    const { terms } = this;
    return operands.every((operand) => operand === terms.empty)
      ? terms.empty
      : terms.gather('add', operands, Rational.ZERO);
  }

  /** An empty sum makes the product 0, even where another factor is undefined. */
  private product(factors: readonly Expr[], scope: Scope): Term {
    const operands: Term[] = [];
    let failure: InputError | OutOfReach | undefined;
    for (const factor of factors) {
      try {
        operands.push(this.lower(factor, scope));
      } catch (error) {
        if (!(error instanceof Senseless || error instanceof OutOfReach)) throw error;
        failure ??= error;
      }
      if (operands.at(-1) === this.terms.empty) return this.terms.empty;
    }
    if (failure) throw failure;
    return this.terms.gather('mul', operands, Rational.ONE);
  }

  private sum(expr: ExprOf<'sum' | 'product' | 'spread'>, scope: Scope): Term {
    refuseCapture(this, expr);
    const from = this.indices.of(expr.from, scope);
    const to = this.lower(expr.to, scope).kind === 'infinity' ? undefined : this.indices.of(expr.to, scope);
    const count = to?.minus(from).plus(1);
    if (count && (count.value !== undefined || count.is('<='))) {
      return this.total(this.indices.steps(expr, scope).map((step) => this.lower(expr.body, step)));
    }
    if (count && !count.is('>='))
      throw new NeedsSizes('whether this sum is empty depends on its limits', expr.span);
    const taken = new Set(
      [...scope.indices.values(), from, to ?? from].flatMap(({ letters }) =>
        letters.map(({ name }) => name.stem),
      ),
    );
    const spare =
      [...'kjilmnqr'].find((stem) => !taken.has(stem) && !this.usage.sizes.has(stem)) ?? `k${taken.size}`;
    const index = letter(taken.has(expr.index.stem) ? plainName(spare) : expr.index, from, to, 'bound');
    const body = this.lower(expr.body, withIndices(scope, [[expr.index.stem, Index.of(index)]]));
    return this.terms.make({ kind: 'sum', index, from, to: to ?? 'infinity', body }, expr.span);
  }

  private builtin({ fn, args, span }: ExprOf<'builtin'>, scope: Scope): Term {
    const { terms } = this;
    const values = this.list(args, scope);
    const [first = terms.zero, second = terms.zero] = values;
    if (fn === 'sqrt') return terms.pow(first, terms.number(Rational.of(1, 2)), span);
    if (fn === 'sinh' || fn === 'cosh') {
      const [rising, falling] = [
        terms.builtin('exp', [first], span),
        terms.builtin('exp', [terms.neg(first)], span),
      ];
      return terms.div(
        fn === 'sinh' ? terms.sub(rising, falling) : terms.add(rising, falling),
        terms.number(2),
      );
    }
    if (fn === 'factorial' || fn === 'gamma')
      return terms.gamma(fn === 'gamma' ? first : terms.add(first, terms.one), span);
    if (fn === 'binomial') {
      const k = asIndex(second)?.value;
      const factorial = (n: Term): Term => terms.gamma(terms.add(n, terms.one), span);
      if (k === undefined)
        return terms.div(
          factorial(first),
          terms.mul(factorial(second), factorial(terms.sub(first, second))),
          span,
        );
      if (k < 0) return terms.zero;
      const divisor = factorial(second);
      return terms.div(
        terms.mul(...Array.from({ length: k }, (_, step) => terms.add(first, terms.number(-step)))),
        divisor,
      );
    }
    if ((fn === 'min' || fn === 'max') && values.length === 2) {
      const above = asIndex(terms.sub(first, second))?.is('>=');
      if (above !== undefined) return above === (fn === 'max') ? first : second;
    }
    return terms.builtin(fn, values, span);
  }

  /** The range is (a, b], but a lower limit typed as 0 is included. */
  private integral(expr: ExprOf<'integral'>, outer: Scope): Term {
    const { variable, scope } = this.hold(expr.variable, outer);
    requireNoUnknown(this, variable, expr.body, expr.span);
    const cut = ({ value, side }: Limit, usual: Cut['side']): Cut => ({
      at: this.lower(value, outer),
      side: side ? (side === '-' ? 'before' : 'after') : usual,
    });
    const fromZero = expr.from.value.kind === 'number' && expr.from.value.value.isZero();
    const [from, to] = [cut(expr.from, fromZero ? 'before' : 'after'), cut(expr.to, 'after')];
    const measure =
      expr.measure && this.laws.of(this.indices.memberOf(expr.measure, outer), outer, expr.span);
    return this.terms.make(
      { kind: 'integral', variable, from, to, body: this.lower(expr.body, scope), measure },
      expr.span,
    );
  }

  private cases({ branches, span }: ExprOf<'cases'>, scope: Scope): Term {
    const open: { value: Term; when: Comparison[] }[] = [];
    for (const { value, when } of branches) {
      const holds = when ? this.indices.decide([when], scope) : true;
      if (holds === false) continue;
      if (holds && open.length === 0) return this.lower(value, scope);
      open.push({ value: this.lower(value, scope), when: when && !holds ? this.compare(when, scope) : [] });
      if (holds) break;
    }
    if (open.length === 0) throw new Senseless('none of these cases applies', span);
    return this.terms.make({ kind: 'cases', branches: open }, span);
  }
}
