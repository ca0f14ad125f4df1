import type { Fraction } from '../../algebra/fraction.js';
import type { Context } from '../domain.js';
import { exponentialPrimitive, mergeExponentials, primitiveAt, primitiveOf } from './exponential.js';
import { bottomOf, TOP, type GeneralIntegrals, type Part } from './general.js';
import { isFinitePlace, type End, type Kernel, type Line, type Place } from './line.js';
import { integralAtom, isBounded, piecesOf } from './opaque.js';
import { powerLawIntegral } from './power-law.js';
import { integrateFractions, partialFractions } from './rational.js';

/** An integral against dx, between two ends. */
export class OrdinaryIntegral {
  constructor(
    private readonly line: Line,
    private readonly from: End,
    private readonly to: End,
    private readonly general: GeneralIntegrals,
    private readonly context: Context<Fraction>,
  ) {}

  /** `excused` passes a divisor of the integrand that may be taken to have no zero in the range. */
  of(body: Fraction, excused?: (divisor: Fraction) => boolean): Fraction {
    const { line, from, to } = this;
    const { field } = line.domain;
    const integrand = to === 'infinity' ? this.withTails(body) : body;
    const rational = partialFractions(line, field.reduce(integrand));
    const values = rational ? [integrateFractions(line, rational.fractions, from, to)] : [];
    const [primitives, rest]: [Fraction[], Kernel[]] = [[], []];
    for (const kernel of line.kernels(rational?.polynomial ?? integrand)) {
      const primitive = primitiveOf(line, kernel);
      const value =
        primitive ??
        this.byParts(kernel) ??
        this.withDensity(kernel) ??
        powerLawIntegral(line, kernel, from, to);
      if (value === undefined) rest.push(kernel);
      else (primitive === undefined ? values : primitives).push(field.mul(kernel.coefficient, value));
    }
    // What has no closed form comes first: it could make up for a part that diverges.
    for (const { coefficient, shape } of piecesOf(line, rest))
      values.push(field.mul(coefficient, this.opaque(shape, excused)));
    const primitive = line.sum(primitives);
    values.push(field.sub(primitiveAt(line, primitive, to), primitiveAt(line, primitive, from)));
    return mergeExponentials(line, field.reduce(line.sum(values)));
  }

  /** The part of a distribution that an atom is, if its cut is at x. */
  private partAtX(atom: number | undefined): Part | undefined {
    const { line } = this;
    const part = atom === undefined ? undefined : this.general.partOf(atom);
    return part && line.domain.atoms.single(part.at) === line.id && line.boundIn(part.shape).length === 0
      ? part
      : undefined;
  }

  /** Writes each ∫₀ˣ dS as the whole less a tail, which unlike it vanishes at infinity. */
  private withTails(body: Fraction): Fraction {
    const { line, general, context } = this;
    const { atoms, field } = line.domain;
    const replacements = line.boundIn(body).flatMap((atom) => {
      const part = this.partAtX(atom);
      if (!part || part.isTail) return [];
      const whole = general.between(part.line, part.law, part.shape, bottomOf(part.law), TOP, context);
      return [[atom, field.sub(whole, general.tailAtom(part))] as const];
    });
    return atoms.substitute(body, new Map(replacements));
  }

  /** For A(x) = ∫₀ˣ h dS and G′ = g: ∫ g A dx = [G A] − ∫ G h dS. */
  private byParts(kernel: Kernel): Fraction | undefined {
    const { line, general, context, from, to } = this;
    const { atoms, field } = line.domain;
    const part = field.isZero(kernel.quadratic) ? this.partAtX(atoms.single(kernel.other)) : undefined;
    if (!part || !isFinitePlace(from) || to === '-infinity') return undefined;
    const { law, shape, isTail } = part;
    const cut = (at: End): Place => ({
      at,
      side: isFinitePlace(at) && field.isZero(at) ? 'before' : 'after',
    });
    const over = (body: Fraction, a: Place, b: Place): Fraction =>
      general.between(part.line, law, body, a, b, context);
    const primitive = exponentialPrimitive(line, kernel);
    const boundary = (end: End): Fraction =>
      isFinitePlace(end)
        ? field.mul(
            line.at(primitive, end),
            isTail ? over(shape, cut(end), TOP) : over(shape, bottomOf(law), cut(end)),
          )
        : field.zero;
    const swept = over(field.mul(line.at(primitive, part.line.x), shape), cut(from), cut(to));
    return field.add(field.sub(boundary(to), boundary(from)), isTail ? swept : field.neg(swept));
  }

  /** Against the density of a general distribution, which may still have a mass at 0. */
  private withDensity({ other, shape }: Kernel): Fraction | undefined {
    const { line, general, from, to } = this;
    const { atoms, field } = line.domain;
    const id = line.boundIn(other).find((atom) => general.lawOfDensity(atom));
    const law = id === undefined ? undefined : general.lawOfDensity(id);
    if (id === undefined || !law || atoms.single(atoms.at(id).parts[0] ?? field.zero) !== line.id)
      return undefined;
    const body = field.div(shape, atoms.field.variable(id));
    if (atoms.within(body).includes(id)) return undefined;
    return general.between(
      line,
      law,
      body,
      { at: from, side: 'after' },
      { at: to, side: 'after' },
      this.context,
    );
  }

  /** Atoms start at 0 where they can, so that ranges split and join. */
  private opaque(shape: Fraction, excused?: (divisor: Fraction) => boolean): Fraction {
    const { line, from, to } = this;
    const { field } = line.domain;
    if (!isFinitePlace(from) || !isFinitePlace(to)) throw line.needsNumbers();
    const atom = (a: Fraction, b: Fraction): Fraction =>
      field.isZero(field.sub(a, b))
        ? field.zero
        : integralAtom(line, shape, { at: a, side: 'after' }, { at: b, side: 'after' });
    if ([from, to].every((end) => isBounded(line, shape, [field.zero, end])))
      return field.sub(atom(field.zero, to), atom(field.zero, from));
    if (!isBounded(line, shape, [from, to], excused)) throw line.needsNumbers();
    const order = line.compare(from, to) ?? (line.domain.key(from) < line.domain.key(to) ? -1 : 1);
    return order < 0 ? atom(from, to) : field.neg(atom(to, from));
  }
}
