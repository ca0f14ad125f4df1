import type { Fraction } from '../../algebra/fraction.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import { Rational } from '../../algebra/rational.js';
import { closureOf } from '../dependencies.js';
import type { ExactDomain } from '../exact/domain.js';
import type { Root } from '../exact/point-values.js';
import type { Term } from '../term.js';
import { isFinitePlace } from './line.js';

const MAX_TERMS = 300;
const FUNCTIONS = ['exp', 'log', 'abs', 'sin', 'cos', 'gamma', 'normalCdf', 'pi', 'min', 'max'] as const;

class NotElementary extends Error {}

/**
 * A term to take the number of `term` from, given its exact `value`: that value, where `term` has integrals and
 * `value` only elementary functions of numbers and roots. It spares quadrature, above all inside quadrature.
 */
export function withoutIntegrals(domain: ExactDomain, term: Term, value: Fraction): Term {
  if (!closureOf([term]).terms.some(({ kind }) => kind === 'integral')) return term;
  try {
    return new ClosedForm(domain).of(value);
  } catch (error) {
    if (error instanceof NotElementary) return term;
    throw error;
  }
}

class ClosedForm {
  constructor(
    private readonly domain: ExactDomain,
    private readonly known = new Map<number, Term>(),
  ) {}

  of(value: Fraction): Term {
    const { atoms, lowering } = this.domain;
    const { terms } = lowering;
    if (atoms.field.termCount(value) > MAX_TERMS) throw new NotElementary();
    const { numerator, denominator } = atoms.field.quotient(value);
    const divisors = denominator.map(({ factor, power }) => terms.pow(this.ofPolynomial(factor), power));
    return terms.div(this.ofPolynomial(numerator), terms.mul(...divisors));
  }

  private ofPolynomial(polynomial: Polynomial): Term {
    const { terms } = this.domain.lowering;
    const summands = polynomial.terms().map(({ coefficient, powers }) => {
      const factors = powers.map(([id, count]) => terms.pow(this.ofAtom(id), count));
      return terms.mul(terms.number(coefficient), ...factors);
    });
    return terms.add(...summands);
  }

  private ofAtom(id: number): Term {
    const root = this.domain.values.rootOf(id);
    const term = this.known.get(id) ?? (root ? this.ofRoot(id, root) : this.ofFunction(id));
    this.known.set(id, term);
    return term;
  }

  private ofFunction(id: number): Term {
    const { terms } = this.domain.lowering;
    const { kind, head, parts } = this.domain.atoms.at(id);
    const fn = FUNCTIONS.find((each) => each === kind || each === head);
    if (!fn && kind !== 'root' && head !== 'power') throw new NotElementary();
    const args = parts.map((part) => this.of(part));
    const [base = terms.one, exponent] = args;
    return fn
      ? terms.builtin(fn, args)
      : terms.pow(base, exponent ?? terms.number(Rational.of(1, Number(head))));
  }

  private ofRoot(id: number, { fn, residual, ends }: Root): Term {
    const { terms } = this.domain.lowering;
    const variable = terms.privateVariable(fn.key);
    const [from = terms.zero, to = terms.zero] = ends.map((end) =>
      isFinitePlace(end) ? this.of(end) : terms.make({ kind: 'infinity', sign: end === 'infinity' ? 1 : -1 }),
    );
    const inner = new ClosedForm(this.domain, new Map([[id, variable]]));
    const definition = { kind: 'root', variable, residual: inner.of(residual), from, to } as const;
    const { key, name, indices, label, span } = fn;
    return terms.apply(
      terms.func({ key, name, indices, label, span, parameters: [] }, () => definition),
      [],
    );
  }
}
