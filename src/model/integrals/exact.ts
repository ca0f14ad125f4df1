import type { Fraction } from '../../algebra/fraction.js';
import { factorial } from '../../algebra/rational.js';
import type { Context, Integral } from '../domain.js';
import { NeedsNumbers } from '../errors.js';
import type { ExactDomain } from '../exact/domain.js';
import type { Law, TermOf } from '../term.js';

const MAX_COUNT = 200;

/** Integrals and probabilities as exact formulas. */
export class ExactIntegrals {
  constructor(private readonly domain: ExactDomain) {}

  integrate({ term }: Integral<Fraction>, _context: Context<Fraction>): Fraction {
    throw new NeedsNumbers('this integral has no closed form', term.span);
  }

  density(law: Law, _at: Fraction, _order: number, _context: Context<Fraction>): Fraction {
    throw new NeedsNumbers('the density of this variable is not known', law.transform.span);
  }

  /** The probabilities of a count are the Taylor coefficients of its PGF at 0. */
  probability({ law, relation, at, span }: TermOf<'probability'>, context: Context<Fraction>): Fraction {
    const { field, lowering } = this.domain;
    const bound = at.kind === 'infinity' ? undefined : this.domain.asRational(context.valueOf(at));
    if (law.type !== 'pgf' || !bound?.isInteger() || bound.sign < 0 || bound.toNumber() > MAX_COUNT) {
      throw new NeedsNumbers('this probability is only found as a number', span);
    }
    const { terms } = lowering;
    const mass = (k: number): Fraction =>
      field.scale(context.valueOf(terms.apply(law.transform, [terms.zero], [k])), factorial(k).inverse());
    if (relation === '=') return mass(bound.toNumber());
    const count = bound.toNumber() + (relation === '<=' || relation === '>' ? 1 : 0);
    const below = Array.from({ length: count }, (_, k) => mass(k)).reduce(
      (a, b) => field.add(a, b),
      field.zero,
    );
    return relation.startsWith('<') ? below : field.sub(field.one, below);
  }
}
