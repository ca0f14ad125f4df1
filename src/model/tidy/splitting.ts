import type { Quotient } from '../../algebra/fraction.js';
import { Polynomial, type Powers } from '../../algebra/polynomial.js';
import { rationalField } from '../../algebra/rational-field.js';
import { exponentOf, multiplicity, rewrite, rulesOf, type Sum, type Summand } from './summands.js';

function inLowestTerms(numerator: Polynomial, denominator: Quotient['denominator']): Quotient {
  const left = denominator.map(({ factor, power }) => {
    for (; power > 0; power--) {
      const quotient = numerator.divideExactly(factor);
      if (!quotient) break;
      numerator = quotient;
    }
    return { factor, power };
  });
  return { numerator, denominator: left.filter(({ power }) => power > 0) };
}

/** The ways to write a quotient as a sum of quotients that have a chance to be simpler. */
function* splits({ numerator, denominator }: Quotient): Generator<Quotient[]> {
  const terms: Sum = numerator.terms();
  const brackets = denominator.filter(({ factor }) => factor.size > 1);
  const bound = new Set(brackets.flatMap(({ factor }) => factor.symbols()));
  const by = (classOf: (powers: Powers) => string | number): Quotient[] => {
    const classes = new Map<string | number, Summand[]>();
    for (const term of terms) {
      const key = classOf(term.powers);
      classes.set(key, [...(classes.get(key) ?? []), term]);
    }
    if (classes.size < 2) return [];
    return [...classes.values()].map((part) => inLowestTerms(Polynomial.fromTerms(part), denominator));
  };
  const free = numerator.symbols().filter((id) => !bound.has(id));
  yield by((powers) => powers.filter(([id]) => !bound.has(id)).join(';'));
  if (free.length > 1) for (const id of free) yield by((powers) => exponentOf(powers, id));

  // Partial fractions: N = QD + R, with R free of one monomial of D.
  for (const { factor } of brackets) {
    for (const rule of rulesOf(rationalField, factor.terms())) {
      if (!terms.some(({ powers }) => multiplicity(powers, rule.pivot) > 0)) continue;
      const rest = rewrite(rationalField, terms, rule);
      if (!rest || rest.length === 0) continue;
      const remainder = Polynomial.fromTerms([...rest]);
      yield [remainder, numerator.sub(remainder)].map((part) => inLowestTerms(part, denominator));
    }
  }
}

/** Writes quotients as sums of simpler ones, for as long as a fixed amount of work lasts. */
export class Splitting {
  constructor(
    private readonly weightOf: (quotient: Quotient) => number,
    private work: number,
  ) {}

  split(quotient: Quotient): Quotient[] {
    if (quotient.numerator.size < 2 || quotient.denominator.length === 0) return [quotient];
    let best: Quotient[] | undefined;
    let least = this.weightOf(quotient);
    for (const parts of splits(quotient)) {
      if (this.work <= 0) break;
      if (parts.length < 2) continue;
      this.work -= parts.reduce((size, { numerator }) => size + numerator.size, 0);
      const weight = parts.reduce((total, part) => total + 1 + this.weightOf(part), -1);
      if (weight < least) [best, least] = [parts, weight];
    }
    return best ? best.flatMap((part) => this.split(part)) : [quotient];
  }
}
