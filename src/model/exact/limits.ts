import { DivisionByZero } from '../../algebra/errors.js';
import type { Fraction } from '../../algebra/fraction.js';
import { closureOf, freeKeys } from '../dependencies.js';
import type { Edge, LimitFormulas } from '../domain.js';
import { Singular } from '../errors.js';
import { mention } from '../member.js';
import type { Cut, SymbolTerm, Term } from '../term.js';
import type { ExactDomain } from './domain.js';
import { coefficientsIn } from './relations.js';

/** Limits from the formula that holds near the point. */
export class ExactLimits implements LimitFormulas<Fraction> {
  /** What is assumed not to be negative, and may be zero. */
  readonly closedBounds: Fraction[] = [];

  constructor(private readonly domain: ExactDomain) {}

  /**
   * The formula is in lowest terms, so where its denominator does not vanish the limit is its value. Undefined
   * where a 0/0 or a jump may be hidden inside an atom.
   */
  at(
    variables: readonly SymbolTerm[],
    point: readonly Fraction[],
    side: Cut['side'] | undefined,
    valueAt: (near: readonly Fraction[]) => Fraction,
  ): Fraction | undefined {
    const { atoms, field } = this.domain;
    const ids = variables.map((variable, at) => this.near(variable, point[at] ?? field.zero, side));
    const value = field.reduce(valueAt(ids.map((id) => atoms.field.variable(id))));
    const isHidden = atoms.field
      .symbolsOf(value)
      .some(
        (id) =>
          !ids.includes(id) && atoms.within(atoms.field.variable(id)).some((inner) => ids.includes(inner)),
      );
    if (isHidden) return undefined;
    try {
      return atoms.substitute(value, new Map(ids.map((id, at) => [id, point[at] ?? field.zero])));
    } catch (error) {
      if (!(error instanceof DivisionByZero)) throw error;
      if (ids.length > 1) return undefined;
      throw new Singular('this limit is not finite', variables[0]?.span);
    }
  }

  sideOf(variable: SymbolTerm, point: Fraction): Cut['side'] | undefined {
    const { domain } = this;
    const sign = domain.signs.of(
      domain.field.reduce(domain.field.sub(domain.parameter(variable), point)),
    )?.sign;
    return sign ? (sign < 0 ? 'before' : 'after') : undefined;
  }

  edges(
    body: Term,
    variable: SymbolTerm,
    point: Fraction,
    bound: ReadonlyMap<string, Fraction>,
  ): Edge<Fraction>[] {
    const { domain } = this;
    const { atoms, field } = domain;
    if (this.closedBounds.length === 0) return [];
    const free = freeKeys(body);
    const symbols = closureOf([body]).terms.flatMap((term) =>
      term.kind === 'symbol' && !term.letter && term.key !== variable.key && free.has(term.key)
        ? [[term.key, bound.get(term.key) ?? domain.parameter(term)] as const]
        : [],
    );
    const present = new Set(
      [point, ...symbols.map(([, value]) => value)].flatMap((each) => atoms.within(each)),
    );
    const own = atoms.single(domain.parameter(variable));
    return this.closedBounds.flatMap((value) => {
      if (domain.sign(value) !== undefined) return [];
      const { numerator } = atoms.field.quotient(value);
      const ids = numerator.symbols();
      const parameters = ids.filter((id) => atoms.at(id).kind === 'parameter');
      // Each edge removes a parameter and brings in none, so going from edge to edge comes to an end.
      if (parameters.some((id) => id === own || !present.has(id))) return [];
      const id = parameters.find((each) => numerator.degree(each) === 1);
      const [named] = id === undefined ? [] : atoms.at(id).members;
      if (id === undefined || !named) return [];
      const [constant = field.zero, slope = field.one] = coefficientsIn(atoms.field, numerator, id);
      const there = new Map([[id, field.neg(field.div(constant, slope))]]);
      const move = (each: Fraction): Fraction => atoms.substitute(each, there);
      try {
        return [
          { name: mention(named), move, bindings: new Map(symbols.map(([key, each]) => [key, move(each)])) },
        ];
      } catch (error) {
        if (error instanceof DivisionByZero) return [];
        throw error;
      }
    });
  }

  /** A new atom, of which only what is true near the point is known. */
  private near(variable: SymbolTerm, point: Fraction, side: Cut['side'] | undefined): number {
    const { domain } = this;
    const { atoms, field, signs } = domain;
    const sign = domain.sign(point);
    const from = side ?? (sign === 0 ? this.sideOf(variable, point) : undefined);
    const isPositive = sign === 1 || (from === 'after' && (signs.of(point)?.sign ?? -1) >= 0);
    const id = domain.variable(variable, isPositive ? 'positive' : undefined);
    const gap = field.sub(atoms.field.variable(id), point);
    if (side && !(isPositive && sign === 0)) signs.assume(side === 'after' ? gap : field.neg(gap), true);
    return id;
  }
}
