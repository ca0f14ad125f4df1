import type { Fraction } from '../../algebra/fraction.js';
import { Rational } from '../../algebra/rational.js';
import { number, symbol } from '../../expr/build.js';
import type { Expr, Name } from '../../expr/tree.js';
import type { Context } from '../domain.js';
import type { ExactDomain } from '../exact/domain.js';
import type { Law, Member, SymbolTerm } from '../term.js';
import { isFinitePlace, type Kernel, type Line, type Place } from './line.js';
import { integralAtom, piecesOf, spareName } from './opaque.js';

/** An atom that is the integral of `shape`, a function on `line`, up to the cut at `at`, or from there on. */
export interface Part {
  readonly law: Law;
  readonly line: Line;
  readonly shape: Fraction;
  readonly at: Fraction;
  readonly isTail: boolean;
}

export const TOP: Place = { at: 'infinity', side: 'after' };

/** The cut below which a variable has no mass. Only one with an MGF may be negative. */
export function bottomOf(law: Law): Place {
  return { at: law.type === 'mgf' ? '-infinity' : Rational.ZERO, side: 'before' };
}

export function isBelowSupport(line: Line, law: Law, { at, side }: Place): boolean {
  if (!isFinitePlace(at) || law.type === 'mgf') return at === '-infinity';
  return side === 'before' ? (line.compare(at, Rational.ZERO) ?? 1) <= 0 : line.domain.sign(at) === -1;
}

function memberOf({ key, name, indices }: Law): Member {
  return { key, name, indices };
}

/**
 * Integrals against a general distribution. Each is written with whole-range integrals and with one atom for
 * each integrand and cut, so that ranges split and join, and an identity in the atoms holds for every distribution.
 */
export class GeneralIntegrals {
  private readonly parts = new Map<number, Part>();
  /** Whether an integrand's atom is its tail: the side that is asked for first, so that results read as the sheet does. */
  private readonly tails = new Map<string, boolean>();
  /** The integral up to each cut that has been used. */
  private readonly cuts = new Map<string, Fraction>();
  private readonly densities = new Map<number, Law>();
  private argument: SymbolTerm | undefined;

  constructor(private readonly domain: ExactDomain) {}

  partOf(atom: number): Part | undefined {
    return this.parts.get(atom);
  }

  lawOfDensity(atom: number): Law | undefined {
    return this.densities.get(atom);
  }

  /** The rest of the range of `part`, for use under an integral against dx, where the side of the cut does not matter. */
  tailAtom(part: Part): Fraction {
    return this.atomOf({ ...part, isTail: true }, 'after');
  }

  /** ∫ xᵏ e^{bx} dS(x) is the k-th derivative of the MGF at b. This serves any law for which it is finite. */
  byTransform(law: Law, { power, linear }: Kernel, context: Context<Fraction>): Fraction {
    const { terms, laws } = this.domain.lowering;
    const argument = (this.argument ??= terms.privateVariable('t'));
    const term = terms.apply(laws.as('mgf', law.transform, law.type), [argument], [power]);
    return context.valueOf(term, new Map([[argument.key, linear]]));
  }

  between(
    line: Line,
    law: Law,
    body: Fraction,
    from: Place,
    to: Place,
    context: Context<Fraction>,
  ): Fraction {
    const { field } = this.domain;
    const pieces = piecesOf(line, line.kernels(body)).map(({ coefficient, shape }) => {
      const isProbability = line.boundIn(shape).length === 0;
      const prefersTail = to.at === 'infinity' || (isProbability && !isBelowSupport(line, law, from));
      const upTo = (place: Place): Fraction => this.upTo(line, law, shape, place, prefersTail, context);
      this.link(line, law, shape, from, to, upTo);
      return field.mul(coefficient, field.sub(upTo(to), upTo(from)));
    });
    return line.sum(pieces);
  }

  /** The derivative of the given order of the density, which a derivative by a limit takes to exist. */
  density(law: Law, at: Fraction, order: number): Fraction {
    const { domain } = this;
    const atom = domain.atoms.idOf({
      kind: 'other',
      head: `density ${order}`,
      members: [memberOf(law)],
      parts: [at],
      sign: order === 0 ? 'nonnegative' : undefined,
      show: ({ members: [named = law], parts: [point = at] }, write) => {
        const value = write(point);
        const id = domain.atoms.single(point);
        const own = id !== undefined && domain.atoms.at(id).kind === 'parameter' && value.kind === 'symbol';
        const variable = own ? value.name : spareName(domain, [point]);
        const event = probability(named.name, '<=', symbol(variable));
        const body: Expr = { kind: 'derivative', body: event, variable, order: number(order + 1) };
        return own ? body : { kind: 'at', body, bindings: [{ variable, value }] };
      },
    });
    if (order === 0) this.densities.set(atom, law);
    return domain.atoms.field.variable(atom);
  }

  /** Where a range between two parameters is the first to use one of its cuts, it becomes that cut's atom. */
  private link(
    line: Line,
    law: Law,
    shape: Fraction,
    from: Place,
    to: Place,
    upTo: (place: Place) => Fraction,
  ): void {
    const { atoms, field } = this.domain;
    const [low, high] = [from, to].map((place) => this.keyOfCut(line, law, shape, place));
    if (!low || !high || low === high || (this.cuts.has(low) && this.cuts.has(high))) return;
    const atom = integralAtom(line, shape, from, to, law);
    // Under a sum or another integral the atom would be moved to other cuts, to which nothing ties it.
    const id = atoms.single(atom);
    if (id === undefined || atoms.lettersOf(id).size > 0) return;
    if (atoms.within(atom).some((each) => atoms.at(each).head.startsWith('bound'))) return;
    if (this.cuts.has(high)) this.cuts.set(low, field.sub(upTo(to), atom));
    else this.cuts.set(high, field.add(upTo(from), atom));
  }

  private keyOfCut(line: Line, law: Law, shape: Fraction, place: Place): string | undefined {
    const { domain } = this;
    if (!isFinitePlace(place.at) || line.boundIn(shape).length === 0) return undefined;
    if (domain.field.isZero(place.at) || isBelowSupport(line, law, place)) return undefined;
    return domain.key(integralAtom(line, shape, bottomOf(law), place, law));
  }

  private whole(line: Line, law: Law, shape: Fraction, context: Context<Fraction>): Fraction {
    const [kernel, more] = line.kernels(shape);
    return kernel && !more && line.isExponential(kernel)
      ? this.domain.field.mul(kernel.coefficient, this.byTransform(law, kernel, context))
      : integralAtom(line, shape, bottomOf(law), TOP, law);
  }

  private upTo(
    line: Line,
    law: Law,
    shape: Fraction,
    place: Place,
    prefersTail: boolean,
    context: Context<Fraction>,
  ): Fraction {
    const { domain } = this;
    const { field } = domain;
    const { at } = place;
    if (isBelowSupport(line, law, place)) return field.zero;
    if (!isFinitePlace(at)) return this.whole(line, law, shape, context);
    const isConstant = line.boundIn(shape).length === 0;
    const [kernel, more] = line.kernels(shape);
    const isExponential = kernel !== undefined && !more && line.isExponential(kernel);
    if (law.type !== 'mgf' && field.isZero(at) && isExponential && !isConstant)
      return field.mul(line.at(shape, at), this.upTo(line, law, field.one, place, prefersTail, context));
    const key = this.keyOfCut(line, law, shape, place);
    const known = key && this.cuts.get(key);
    if (known) return known;
    const kind = `${law.name.stem} ${isExponential ? `${kernel.power} ${field.isZero(kernel.linear)}` : ''}`;
    const isTail = this.tails.get(kind) ?? prefersTail;
    this.tails.set(kind, isTail);
    const atom = this.atomOf({ law, line, shape, at, isTail }, place.side);
    const value = isTail ? field.sub(this.whole(line, law, shape, context), atom) : atom;
    if (key) this.cuts.set(key, value);
    return value;
  }

  private atomOf(part: Part, side: Place['side']): Fraction {
    const { atoms, field, signs } = this.domain;
    const { law, line, shape, at, isTail } = part;
    const isProbability = line.boundIn(shape).length === 0;
    const atom = isProbability
      ? this.probabilityAtom(law, at, side, isTail)
      : integralAtom(line, shape, isTail ? { at, side } : bottomOf(law), isTail ? TOP : { at, side }, law);
    const id = atoms.single(atom);
    if (id !== undefined && !this.parts.has(id)) {
      this.parts.set(id, part);
      if (isProbability) signs.assume(field.sub(field.one, atom), false);
    }
    return atom;
  }

  private probabilityAtom(law: Law, at: Fraction, side: Place['side'], isTail: boolean): Fraction {
    const relation = isTail ? (side === 'after' ? '>' : '>=') : side === 'after' ? '<=' : '<';
    return this.domain.atoms.of({
      kind: 'other',
      head: `probability ${relation}`,
      members: [memberOf(law)],
      parts: [at],
      sign: 'nonnegative',
      show: ({ members: [named = law], parts: [point = at] }, write) =>
        probability(named.name, relation, write(point)),
    });
  }
}

function probability(variable: Name, relation: '<' | '<=' | '>' | '>=', bound: Expr): Expr {
  return { kind: 'probability', event: { members: [symbol(variable), bound], relations: [relation] } };
}
