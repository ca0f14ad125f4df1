import type { Fraction } from '../../algebra/fraction.js';
import type { Powers } from '../../algebra/polynomial.js';
import { Rational } from '../../algebra/rational.js';
import type { Span } from '../../expr/span.js';
import type { Integral } from '../domain.js';
import { NeedsNumbers, Singular } from '../errors.js';
import type { ExactDomain } from '../exact/domain.js';
import { coefficientsIn } from '../exact/relations.js';
import { fromPowers, separate } from '../exact/separate.js';
import { originOf } from '../origin.js';
import type { Cut } from '../term.js';

export type End = Integral<Fraction>['from'];

/** A cut of the real line at an exact place. */
export interface Place {
  readonly at: End;
  readonly side: Cut['side'];
}

/** `coefficient` × x^power × exp(linear·x + quadratic·x²) × `other`, which is 1 or depends on x in another way. */
export interface Kernel {
  readonly coefficient: Fraction;
  readonly power: number;
  readonly linear: Fraction;
  readonly quadratic: Fraction;
  readonly other: Fraction;
  /** All but the coefficient. */
  readonly shape: Fraction;
}

export function isFinitePlace(end: End): end is Fraction {
  return typeof end !== 'string';
}

/** Exact values as functions of one variable of integration, x. */
export class Line {
  readonly x: Fraction;
  private readonly dependants = new Map<number, boolean>();

  constructor(
    readonly domain: ExactDomain,
    readonly id: number,
    readonly span: Span | undefined,
  ) {
    this.x = domain.atoms.field.variable(id);
  }

  diverges(): Singular {
    return new Singular('this integral is not finite', this.span);
  }

  needsNumbers(reason = 'this integral has no closed form'): NeedsNumbers {
    return new NeedsNumbers(reason, this.span);
  }

  mayDiverge(): NeedsNumbers {
    return this.needsNumbers(
      'whether this integral is finite depends on the parameters: `assume` that it is',
    );
  }

  /** Whether an atom is x or holds it. */
  binds(atom: number): boolean {
    const { atoms } = this.domain;
    let known = this.dependants.get(atom);
    if (known === undefined)
      this.dependants.set(atom, (known = atoms.within(atoms.field.variable(atom)).includes(this.id)));
    return known;
  }

  boundIn(value: Fraction): number[] {
    return this.domain.atoms.field.symbolsOf(value).filter((atom) => this.binds(atom));
  }

  at(value: Fraction, point: Fraction): Fraction {
    return this.domain.atoms.substitute(value, new Map([[this.id, point]]));
  }

  sum(values: readonly Fraction[]): Fraction {
    const { field } = this.domain;
    return values.reduce((a, b) => field.add(a, b), field.zero);
  }

  valueOf(kernels: readonly Kernel[]): Fraction {
    return this.sum(kernels.map(({ coefficient, shape }) => this.domain.field.mul(coefficient, shape)));
  }

  /** The coefficients of a polynomial in x, from the constant up. */
  polynomial(value: Fraction): Fraction[] | undefined {
    const { field } = this.domain.atoms;
    if (this.boundIn(value).some((atom) => atom !== this.id)) return undefined;
    const { numerator, denominator } = field.quotient(value);
    if (denominator.some(({ factor }) => factor.degree(this.id) > 0)) return undefined;
    const divide = (top: Fraction): Fraction =>
      denominator.reduce(
        (q, { factor, power }) => field.div(q, field.fromPolynomial(factor.pow(power))),
        top,
      );
    return coefficientsIn(field, numerator, this.id).map(divide);
  }

  /** The sign of `a` − `b`, or of what it is unless they are equal. */
  compare(a: End, b: End): -1 | 0 | 1 | undefined {
    if (!isFinitePlace(a) || !isFinitePlace(b))
      return a === b ? 0 : a === '-infinity' || b === 'infinity' ? -1 : 1;
    const { field, signs } = this.domain;
    return signs.of(field.reduce(field.sub(a, b)))?.sign;
  }

  /** `value` with the variables of the transforms at their origins, near which a transform's formula is meant. */
  atOrigins(value: Fraction): Fraction | undefined {
    const { atoms, field, lowering } = this.domain;
    const origins = atoms.within(value).flatMap((id) => {
      const { kind, members } = atoms.at(id);
      const type = kind === 'parameter' && lowering.usage.transformVariables.get(members[0]?.name.stem ?? '');
      return type ? [[id, Rational.of(originOf(type))] as const] : [];
    });
    const moved = (each: Fraction): Fraction => atoms.substitute(each, new Map(origins));
    const hasPole = [value, ...atoms.within(value).flatMap((id) => atoms.at(id).parts)].some((each) =>
      atoms.field
        .quotient(each)
        .denominator.some(({ factor }) => field.isZero(moved(atoms.field.fromPolynomial(factor)))),
    );
    return hasPole ? undefined : moved(value);
  }

  /** The strict sign of `value`; 1 also where it is only positive near the origins of the transforms. */
  sign(value: Fraction): -1 | 0 | 1 | undefined {
    const known = this.domain.sign(value);
    const near = known === undefined ? this.atOrigins(value) : undefined;
    return near !== undefined && this.domain.sign(near) === 1 ? 1 : known;
  }

  /** `value` as a sum of kernels, no two of the same shape. */
  kernels(value: Fraction): Kernel[] {
    const { atoms, field } = this.domain;
    const gathered = new Map<string, Kernel>();
    for (const part of separate(atoms.field, field.reduce(value), (atom) => this.binds(atom))) {
      const kernel = this.kernelOf(part.coefficient, part.monomial, part.divisor);
      const key = [kernel.linear, kernel.quadratic, kernel.other]
        .map((each) => this.domain.key(each))
        .join(';');
      const like = gathered.get(`${kernel.power} ${key}`);
      const coefficient = like ? field.add(like.coefficient, kernel.coefficient) : kernel.coefficient;
      gathered.set(`${kernel.power} ${key}`, { ...kernel, coefficient });
    }
    return [...gathered.values()].filter(({ coefficient }) => !field.isZero(coefficient));
  }

  private kernelOf(coefficient: Fraction, monomial: Powers, divisor: Fraction): Kernel {
    const { atoms, field } = this.domain;
    const shape = field.div(fromPowers(atoms.field, monomial), divisor);
    const [first, second] = atoms.field.quotient(divisor).numerator.terms();
    const below = first && !second ? first.powers.map(([atom, count]) => [atom, -count] as const) : [];
    let [power, linear, quadratic, other] = [0, field.zero, field.zero, shape];
    for (const [atom, count] of [...monomial, ...below]) {
      const [constant = field.zero, slope = field.zero, bend = field.zero, higher] = this.exponentOf(
        atom,
      ) ?? [field.one];
      if (atom === this.id && count > 0) power = count;
      else if (higher !== undefined || !field.isZero(constant)) continue;
      linear = field.add(linear, field.scale(slope, Rational.of(count)));
      quadratic = field.add(quadratic, field.scale(bend, Rational.of(count)));
      const factor = fromPowers(atoms.field, [[atom, Math.abs(count)]]);
      other = count > 0 ? field.div(other, factor) : field.mul(other, factor);
    }
    return { coefficient, power, linear, quadratic, other, shape };
  }

  /** The polynomial in x of which an atom is the exponential. */
  private exponentOf(atom: number): Fraction[] | undefined {
    const { atoms, field, powers } = this.domain;
    const { kind, head, parts, sign } = atoms.at(atom);
    const [first = field.zero, second = field.zero] = parts;
    if (kind === 'exp') return this.polynomial(first);
    return head === 'power' && sign === 'positive' && this.boundIn(first).length === 0
      ? this.polynomial(field.mul(second, powers.log(first)))
      : undefined;
  }

  /** Whether a kernel is a power of x times e^{cx}. */
  isExponential({ quadratic, other }: Kernel): boolean {
    return this.domain.field.isZero(quadratic) && this.domain.asRational(other)?.isOne() === true;
  }
}
