import type { Rational } from '../algebra/rational.js';
import { plainName, symbol } from '../expr/build.js';
import { OutOfReach } from '../expr/errors.js';
import { keyOf } from '../expr/same.js';
import type { Chain, Expr, ExprOf, Name } from '../expr/tree.js';
import { mapChildren } from '../expr/walk.js';
import { InfixPrinter, type Operand } from './infix.js';
import { Binding } from './shape.js';
import { type Dialect, DIALECTS, type System } from './systems.js';
import { toText } from './text.js';

export type { System };

/** Python's compiler recurses once for each `+`. */
const MOST_TERMS_IN_A_ROW = 200;

const WORDS: Readonly<Record<string, string>> = {
  '+': 'p',
  '-': 'm',
  '*': 'x',
  '^': '_pow',
  '/': 'over',
  '>': 'gt',
  '<': 'lt',
  '>=': 'ge',
  '<=': 'le',
  '=': 'eq',
  '!=': 'ne',
};

/** An identifier that reads like the plain text: `E_S_pow2` for `E[S^2]`, `rho_pm1__plus` for `rho_(p-1)__plus`. */
function identifierOf(text: string): string {
  return text
    .replace(/ ?(?:[<>!]=|[<>=/]) ?/g, (operator) => `_${WORDS[operator.trim()]}_`)
    .replace(/ ?[-+*^] ?/g, (operator) => WORDS[operator.trim()] ?? '')
    .replace(/(?<=_)\(|[)\]]/g, '')
    .replace(/[^A-Za-z0-9_]+/g, '_');
}

/** Python would work this out by itself, and a quotient of two such as a float. */
function isWhole(expr: Expr): boolean {
  if (expr.kind === 'number') return expr.value.isInteger();
  if (expr.kind === 'neg') return isWhole(expr.operand);
  if (expr.kind === 'pow') return isWhole(expr.base) && isWhole(expr.exponent);
  return expr.kind === 'add' ? expr.terms.every(isWhole) : expr.kind === 'mul' && expr.factors.every(isWhole);
}

class Exporter extends InfixPrinter {
  protected override readonly powerOperator: string;
  private readonly dialect: Dialect;
  private readonly identifiers = new Map<string, string>();
  /** The templates use these for their own variables. */
  private readonly taken = new Set(['x_', 'summand_of', 'factor_of']);

  constructor(private readonly system: System) {
    super();
    this.dialect = DIALECTS[system];
    this.powerOperator = this.dialect.power;
  }

  protected override number(value: Rational): string {
    if (this.system !== 'sympy' || value.isInteger()) return value.toString();
    return `Rational(${value.numerator}, ${value.denominator})`;
  }

  protected override quotient(numerator: Expr, denominator: Expr): string {
    if (this.system !== 'sympy' || !isWhole(numerator) || !isWhole(denominator))
      return super.quotient(numerator, denominator);
    return this.apply('Rational', numerator, denominator);
  }

  protected override power(base: Expr, exponent: Expr): string {
    if (this.system !== 'sympy' || exponent.kind === 'number' || !isWhole(base) || !isWhole(exponent))
      return super.power(base, exponent);
    return this.apply('Pow', base, exponent);
  }

  protected override joinTerms(terms: readonly string[]): string {
    if (terms.length <= MOST_TERMS_IN_A_ROW) return terms.join(' ');
    const runs: string[] = [];
    for (let start = 0; start < terms.length; start += MOST_TERMS_IN_A_ROW) {
      const run = terms.slice(start, start + MOST_TERMS_IN_A_ROW).join(' ');
      runs.push(`${start > 0 ? '+ ' : ''}(${run.replace(/^\+ /, '')})`);
    }
    return this.joinTerms(runs);
  }

  private fill(template: string | undefined, what: string, ...parts: readonly (Expr | string)[]): string {
    if (template === undefined) throw new OutOfReach(`${this.system} has no way to write ${what}`);
    return template.replace(/\$([\d*])/g, (_, part: string) =>
      this.list(part === '*' ? parts : parts.slice(Number(part) - 1, Number(part))),
    );
  }

  /** The same identifier for the same key, and never for another. */
  private identifier(key: string, text: string): string {
    let name = this.identifiers.get(key);
    if (name) return name;
    const safe = this.dialect.safeName(identifierOf(text));
    name = safe;
    for (let n = 2; this.taken.has(name); n++) name = `${safe}v${n}`;
    this.identifiers.set(key, name);
    this.taken.add(name);
    return name;
  }

  /**
   * A symbol or moment as one name, applied to `args`. A member of a family is a function of its index unless
   * that is a number, so that a sum can run over it: `lambda_i(k)`, `E_S_i_pow2(p - 1)`.
   */
  private named(expr: Expr, args: readonly Expr[] = [], suffix = ''): string {
    const { head, indices } = this.head(expr, args.length, suffix);
    const all = [...indices, ...args];
    return all.length > 0 ? this.fill(this.dialect.call, 'a call', head, this.list(all)) : head;
  }

  private head(expr: Expr, arity: number, suffix = ''): { head: string; indices: Expr[] } {
    const indices: Expr[] = [];
    const generic = (part: Expr): Expr =>
      part.kind !== 'symbol'
        ? mapChildren(part, generic)
        : mapChildren(part, (index) =>
            index.kind === 'number' ? index : (indices.push(index), symbol(plainName('i'))),
          );
    const pattern = generic(expr);
    const key = `${keyOf(pattern)}${suffix} ${indices.length + arity}`;
    return { head: this.identifier(key, toText(pattern) + suffix), indices };
  }

  private variable(name: Name): string {
    return this.named(symbol(name));
  }

  private condition({ members, relations }: Chain): string {
    return relations
      .map((relation, i) =>
        this.fill(
          this.dialect.relations[relation] ?? `$1 ${relation} $2`,
          relation,
          ...members.slice(i, i + 2),
        ),
      )
      .reduce((all, link) => this.fill(this.dialect.and, 'and', all, link));
  }

  private call({ name, args, order }: ExprOf<'call'>): string {
    if (!order) return this.named(symbol(name), args);
    const { derivativeAt } = this.dialect;
    if (derivativeAt && args.length === 1 && name.indices.every((index) => index.kind === 'number'))
      return this.fill(derivativeAt, 'a derivative', this.head(symbol(name), 1).head, order, ...args);
    return this.named(symbol(name), [order, ...args], '_derivative');
  }

  protected operand(expr: Operand): string {
    const { dialect } = this;
    switch (expr.kind) {
      case 'infinity':
        return dialect.infinity;
      case 'symbol':
      case 'expectation':
        return this.named(expr);
      case 'statistic':
        return this.named(
          { ...expr, args: expr.args.slice(0, expr.fn === 'Cov' ? 2 : 1) },
          expr.fn === 'Cov' ? [] : expr.args.slice(1),
        );
      case 'probability': {
        const [variable, level, ...others] = expr.event.members;
        if (!variable || !level || others.length > 0) return this.named(expr);
        const event = { ...expr.event, members: [variable, symbol(plainName('t'))] };
        return this.named({ kind: 'probability', event }, [level]);
      }
      case 'builtin':
        return this.fill(dialect.builtins[expr.fn], expr.fn, ...expr.args);
      case 'call':
        return this.call({ ...expr, kind: 'call' });
      case 'derivative':
        return this.fill(
          dialect.derivative,
          'a derivative',
          expr.body,
          this.variable(expr.variable),
          expr.order,
        );
      case 'at':
        return expr.bindings.reduce(
          (body, { variable, value, side }) =>
            this.fill(
              side ? dialect.sidedLimit?.[side] : dialect.limit,
              'a limit',
              body,
              this.variable(variable),
              value,
            ),
          this.print(expr.body),
        );
      case 'sum':
      case 'product':
        return this.fill(
          dialect[expr.kind],
          expr.kind,
          expr.body,
          this.variable(expr.index),
          expr.from,
          expr.to,
        );
      case 'spread':
        return this.fill(undefined, 'a list of arguments of any length');
      case 'integral': {
        const density = expr.measure && this.named(symbol(expr.measure), [symbol(expr.variable)], '_density');
        const body = density ? `${this.atLeast(Binding.product, expr.body)}*${density}` : expr.body;
        const range = [this.variable(expr.variable), expr.from.value, expr.to.value];
        return this.fill(dialect.integral, 'an integral', body, ...range);
      }
      case 'cases':
        return expr.branches.reduceRight(
          (otherwise, { value, when }) =>
            when
              ? this.fill(dialect.choice, 'cases', this.condition(when), value, otherwise)
              : this.atLeast(Binding.atom, value),
          dialect.undefined,
        );
      case 'list':
        return this.fill(dialect.list, 'a list', ...expr.items);
    }
  }
}

/** `expr` in another system's syntax. Throws `OutOfReach` where the system has no way to say it. */
export function exportFormula(expr: Expr, system: System): string {
  return new Exporter(system).print(expr);
}
