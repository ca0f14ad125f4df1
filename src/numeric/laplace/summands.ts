import { Rational } from '../../algebra/rational.js';
import { add, builtin, div, mul, neg, number, pow } from '../../expr/build.js';
import { occursIn } from '../../expr/substitute.js';
import type { Expr, Name } from '../../expr/tree.js';

/** coefficient · t^power · e^{−rate·t}, times perhaps a sine or cosine of frequency·t. */
export interface Summand {
  readonly coefficient: Expr;
  readonly power: Expr;
  readonly rate: Expr | undefined;
  readonly wave: { readonly fn: 'sin' | 'cos'; readonly frequency: Expr } | undefined;
}

const MAX_SUMMANDS = 256;
const MAX_EXPANDED_POWER = 8;

function constant(coefficient: Expr): Summand {
  return { coefficient, power: number(0), rate: undefined, wave: undefined };
}

/** Sums and products of powers are folded where they are numbers, since whole powers have their own rule. */
function combined(operation: 'add' | 'mul', a: Expr, b: Expr): Expr {
  if (a.kind === 'number' && b.kind === 'number') return number(a.value[operation](b.value));
  return operation === 'add' ? add(a, b) : mul(a, b);
}

function valueOf(expr: Expr): Rational | undefined {
  if (expr.kind === 'neg') return valueOf(expr.operand)?.neg();
  if (expr.kind !== 'div') return expr.kind === 'number' ? expr.value : undefined;
  const [top, bottom] = [valueOf(expr.numerator), valueOf(expr.denominator)];
  return top && bottom && !bottom.isZero() ? top.div(bottom) : undefined;
}

function product(
  left: readonly Summand[] | undefined,
  right: readonly Summand[] | undefined,
): Summand[] | undefined {
  if (!left || !right || left.length * right.length > MAX_SUMMANDS) return undefined;
  if (left.some(({ wave }) => wave) && right.some(({ wave }) => wave)) return undefined;
  return left.flatMap((a) =>
    right.map((b) => ({
      coefficient: mul(a.coefficient, b.coefficient),
      power: combined('add', a.power, b.power),
      rate: a.rate && b.rate ? add(a.rate, b.rate) : (a.rate ?? b.rate),
      wave: a.wave ?? b.wave,
    })),
  );
}

function raised(base: readonly Summand[] | undefined, exponent: Expr): Summand[] | undefined {
  const [only] = base ?? [];
  const value = valueOf(exponent);
  if (base?.length === 1 && only && !only.wave) {
    const by = value ? number(value) : exponent;
    return [
      {
        coefficient: pow(only.coefficient, by),
        power: combined('mul', only.power, by),
        rate: only.rate && mul(only.rate, by),
        wave: undefined,
      },
    ];
  }
  if (!value?.isInteger() || value.sign < 0 || value.toNumber() > MAX_EXPANDED_POWER) return undefined;
  return Array.from({ length: value.toNumber() }, () => base).reduce<Summand[] | undefined>(product, [
    constant(number(1)),
  ]);
}

/** a and b of an expression a + b·t. */
function linear(expr: Expr, t: Name): { offset: Expr[]; slope: Expr } | undefined {
  const summands = summandsOf(expr, t);
  const ofDegree = (degree: Rational): Expr[] =>
    (summands ?? [])
      .filter(({ power, rate, wave }) => !rate && !wave && valueOf(power)?.equals(degree))
      .map(({ coefficient }) => coefficient);
  const [offset, slope] = [ofDegree(Rational.ZERO), ofDegree(Rational.ONE)];
  return offset.length + slope.length === summands?.length ? { offset, slope: add(...slope) } : undefined;
}

/** A function of t > 0 as a sum of powers times exponentials times waves, if it is one. */
export function summandsOf(expr: Expr, t: Name): Summand[] | undefined {
  if (!occursIn(expr, t)) return [constant(expr)];
  const inner = (part: Expr): Summand[] | undefined => summandsOf(part, t);
  switch (expr.kind) {
    case 'symbol':
      return expr.name.indices.length === t.indices.length
        ? [{ ...constant(number(1)), power: number(1) }]
        : undefined;
    case 'neg':
      return product([constant(number(-1))], inner(expr.operand));
    case 'add': {
      const parts = expr.terms.map(inner);
      return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
    }
    case 'mul':
      return expr.factors.map(inner).reduce(product);
    case 'div':
      if (occursIn(expr.denominator, t))
        return product(inner(expr.numerator), raised(inner(expr.denominator), number(-1)));
      return product(inner(expr.numerator), [constant(div(number(1), expr.denominator))]);
    case 'pow':
      return occursIn(expr.exponent, t) ? undefined : raised(inner(expr.base), expr.exponent);
    case 'builtin': {
      const {
        fn,
        args: [arg = expr],
      } = expr;
      if (fn === 'sqrt') return raised(inner(arg), number(Rational.of(1, 2)));
      const line = fn === 'exp' || fn === 'sin' || fn === 'cos' ? linear(arg, t) : undefined;
      if (line && fn === 'exp')
        return [{ ...constant(builtin('exp', add(...line.offset))), rate: neg(line.slope) }];
      if (line?.offset.length !== 0 || (fn !== 'sin' && fn !== 'cos')) return undefined;
      return [{ ...constant(number(1)), wave: { fn, frequency: line.slope } }];
    }
    default:
      return undefined;
  }
}
