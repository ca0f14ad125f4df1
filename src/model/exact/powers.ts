import type { Budget } from '../../algebra/budget.js';
import { factor } from '../../algebra/factor.js';
import { power } from '../../algebra/field.js';
import type { Fraction } from '../../algebra/fraction.js';
import { bitLength } from '../../algebra/integer.js';
import { Polynomial } from '../../algebra/polynomial.js';
import { Rational } from '../../algebra/rational.js';
import { builtin, div, number, pow } from '../../expr/build.js';
import type { Span } from '../../expr/span.js';
import { Singular } from '../errors.js';
import type { Atoms } from './atoms.js';
import type { RelatedField } from './relations.js';
import type { Signs } from './signs.js';

const SMALL_PRIMES_BELOW = 200n;
const LARGEST_SPLIT_EXPONENT = 1_000n;

function integerRoot(n: bigint, degree: bigint): bigint {
  let root = 1n << (BigInt(bitLength(n)) / degree + 1n);
  for (;;) {
    const next = ((degree - 1n) * root + n / root ** (degree - 1n)) / degree;
    if (next >= root) return root;
    root = next;
  }
}

/** Its small prime factors, and what is left. */
function partialFactors(n: bigint): [factor: bigint, power: number][] {
  const factors: [bigint, number][] = [];
  let rest = n;
  for (let p = 2n; p < SMALL_PRIMES_BELOW && rest > 1n; p++) {
    let count = 0;
    for (; rest % p === 0n; rest /= p) count++;
    if (count > 0) factors.push([p, count]);
  }
  return rest > 1n ? [...factors, [rest, 1]] : factors;
}

/**
 * Exponentials, logarithms and powers of exact constants. Sums in exponents and products under logarithms
 * are split, so that most equal values get the same atoms.
 */
export class Powers {
  constructor(
    private readonly atoms: Atoms,
    private readonly field: RelatedField,
    private readonly signs: Signs,
    private readonly budget: Budget,
  ) {}

  exp(exponent: Fraction): Fraction {
    const { atoms, field } = this;
    return this.product(this.split(exponent), (unit) => {
      const logarithm = atoms.field.symbolsOf(unit).find((id) => atoms.at(id).kind === 'log');
      const [base] = logarithm === undefined ? [] : atoms.at(logarithm).parts;
      const cofactor = logarithm === undefined ? unit : field.div(unit, atoms.field.variable(logarithm));
      if (base !== undefined && !atoms.field.symbolsOf(cofactor).includes(logarithm ?? -1))
        return this.power(base, cofactor);
      // The atom is e^{-x}, as transforms have it.
      const atom = atoms.of({
        kind: 'exp',
        head: '',
        parts: [field.neg(unit)],
        sign: 'positive',
        show: ({ parts: [part = unit] }, write) => builtin('exp', write(part)),
        rebuild: ({ parts: [part = unit] }) => this.exp(part),
      });
      return field.div(field.one, atom);
    });
  }

  log(argument: Fraction, span?: Span): Fraction {
    const { atoms, field } = this;
    if (this.signs.of(argument)?.sign === -1)
      throw new Singular('this is the logarithm of a negative number', span);
    const { positive, rest } = this.positiveFactors(argument);
    const logarithms = [
      ...positive,
      ...(atoms.field.asRational(rest)?.isOne() ? [] : [[rest, 1] as const]),
    ].map(([base, count]) => {
      const id = atoms.single(base);
      const [exponent] = id !== undefined && atoms.at(id).kind === 'exp' ? atoms.at(id).parts : [];
      const value =
        exponent ??
        atoms.of({
          kind: 'log',
          head: '',
          parts: [base],
          sign: this.signs.of(field.sub(base, field.one))?.sign === 1 ? 'nonnegative' : undefined,
          show: ({ parts: [part = base] }, write) => builtin('log', write(part)),
          rebuild: ({ parts: [part = base] }) => this.log(part),
        });
      return field.scale(value, Rational.of(count));
    });
    return field.plain.dot(
      logarithms,
      logarithms.map(() => field.one),
    );
  }

  abs(value: Fraction): Fraction {
    const { atoms, field } = this;
    const known = this.signs.of(value);
    if (known) return known.sign < 0 ? field.neg(value) : value;
    const show = { kind: 'abs', head: '', parts: [value], sign: 'nonnegative' } as const;
    const id = atoms.idOf({
      ...show,
      show: ({ parts: [part = value] }, write) => builtin('abs', write(part)),
      rebuild: ({ parts: [part = value] }) => this.abs(part),
    });
    field.relate(field.sub(power(field, atoms.field.variable(id), 2), power(field, value, 2)), [id]);
    return atoms.field.variable(id);
  }

  power(base: Fraction, exponent: Fraction, span?: Span): Fraction {
    const { atoms, field } = this;
    const reduced = field.reduce(base);
    if (atoms.field.asRational(reduced)?.isOne()) return reduced;
    return this.product(this.split(exponent), (unit) => {
      const rational = atoms.field.asRational(unit);
      if (rational)
        return rational.isOne() ? reduced : this.root(reduced, Number(rational.denominator), span);
      const { positive, rest } = this.positiveFactors(reduced);
      const raised = (each: Fraction, sign?: 'positive'): Fraction => {
        const id = atoms.single(each);
        const [inner] = id !== undefined && atoms.at(id).kind === 'exp' ? atoms.at(id).parts : [];
        if (inner !== undefined) return this.exp(field.mul(inner, unit));
        return atoms.of({
          kind: 'other',
          head: 'power',
          parts: [each, unit],
          sign,
          show: ({ parts: [a = each, b = unit] }, write) => pow(write(a), write(b)),
          rebuild: ({ parts: [a = each, b = unit] }) => this.power(a, b),
        });
      };
      const others = atoms.field.asRational(rest)?.isOne() ? rest : raised(rest);
      return positive.reduce(
        (product, [each, count]) => field.mul(product, power(field, raised(each, 'positive'), count)),
        others,
      );
    });
  }

  /** The root of a product as the product of the roots of its positive factors, and of the rest. */
  rootByFactors(base: Fraction, degree: number): Fraction {
    const { field } = this;
    const { positive, rest } = this.positiveFactors(base);
    return positive.reduce(
      (product, [each, count]) => field.mul(product, power(field, this.root(each, degree, undefined), count)),
      this.root(rest, degree, undefined),
    );
  }

  /** What can be taken out of the root is; an even root of a square is an absolute value. */
  private root(base: Fraction, degree: number, span: Span | undefined): Fraction {
    const { atoms, field } = this;
    if (degree % 2 === 0 && this.signs.of(base)?.sign === -1)
      throw new Singular('this is a root of a negative number', span);
    const { unit, factors } = this.factorsOf(base);
    let [outside, inside] = [field.one, field.fromRational(Rational.of(unit.sign))];
    const numbers = [unit.abs().numerator, unit.denominator].flatMap((n, below) =>
      partialFactors(n).map(([prime, count]): readonly [Fraction, number] => {
        const root = integerRoot(prime, BigInt(degree));
        const isPerfect = root ** BigInt(degree) === prime;
        return [
          Rational.of(isPerfect ? root : prime),
          (isPerfect ? count * degree : count) * (below ? -1 : 1),
        ];
      }),
    );
    for (const [each, count] of [...numbers, ...factors]) {
      const whole = Math.floor(count / degree);
      outside = field.mul(
        outside,
        power(field, degree % 2 === 0 && whole % 2 !== 0 ? this.abs(each) : each, whole),
      );
      inside = field.mul(inside, power(field, each, count - whole * degree));
    }
    if (atoms.field.asRational(inside)?.isOne()) return outside;
    const id = atoms.idOf({
      kind: 'root',
      head: `${degree}`,
      parts: [inside],
      sign:
        this.signs.of(inside)?.sign === 1 && this.signs.of(inside)?.strict
          ? 'positive'
          : degree % 2 === 0
            ? 'nonnegative'
            : undefined,
      show: ({ parts: [part = inside] }, write) =>
        degree === 2 ? builtin('sqrt', write(part)) : pow(write(part), div(number(1), number(degree))),
      rebuild: ({ parts: [part = inside] }) => this.root(part, degree, span),
    });
    field.relate(field.sub(power(field, atoms.field.variable(id), degree), inside), [id]);
    return field.mul(outside, atoms.field.variable(id));
  }

  private factorsOf(value: Fraction): { unit: Rational; factors: (readonly [Fraction, number])[] } {
    const { field } = this.atoms;
    const { numerator, denominator } = field.quotient(value);
    const { unit, factors } = factor(numerator, this.budget);
    const all = [...factors, ...denominator.map((part) => ({ ...part, power: -part.power }))];
    return { unit, factors: all.map((part) => [field.fromPolynomial(part.factor), part.power]) };
  }

  private positiveFactors(value: Fraction): { positive: (readonly [Fraction, number])[]; rest: Fraction } {
    const { field } = this;
    const { unit, factors } = this.factorsOf(field.reduce(value));
    const positive = [unit.abs().numerator, unit.denominator].flatMap((n, below) =>
      partialFactors(n).map(([prime, count]): readonly [Fraction, number] => [
        Rational.of(prime),
        below ? -count : count,
      ]),
    );
    let rest = field.fromRational(Rational.of(unit.sign));
    for (const [each, count] of factors) {
      const sign = this.signs.of(each)?.sign;
      if (sign) positive.push([sign > 0 ? each : field.neg(each), count]);
      rest = field.mul(rest, power(field, sign ? Rational.of(sign) : each, count));
    }
    return { positive, rest };
  }

  /** An exponent as a sum of whole multiples of units: 3x/2 − 1 is three times x/2, less one times 1. */
  private split(exponent: Fraction): (readonly [unit: Fraction, count: number])[] {
    const { field } = this.atoms;
    const { numerator, denominator } = field.quotient(this.field.reduce(exponent));
    const divisor = denominator.reduce(
      (product, part) => field.mul(product, power(field, field.fromPolynomial(part.factor), part.power)),
      field.one,
    );
    return numerator.terms().map(({ coefficient, powers }) => {
      const whole =
        coefficient.abs().numerator <= LARGEST_SPLIT_EXPONENT ||
        (powers.length === 0 && coefficient.isInteger() && denominator.length === 0);
      const count = whole ? Rational.of(coefficient.numerator) : Rational.of(coefficient.sign);
      return [
        field.div(
          field.fromPolynomial(Polynomial.fromTerms([{ coefficient: coefficient.div(count), powers }])),
          divisor,
        ),
        count.toNumber(),
      ];
    });
  }

  private product(
    parts: readonly (readonly [Fraction, number])[],
    raise: (unit: Fraction) => Fraction,
  ): Fraction {
    const { field } = this;
    return parts.reduce(
      (product, [unit, count]) => field.mul(product, power(field, raise(unit), count)),
      field.one,
    );
  }
}
