import { DivisionByZero } from '../../algebra/errors.js';
import type { Fraction } from '../../algebra/fraction.js';
import { InputError, OutOfReach } from '../../expr/errors.js';
import type { Span } from '../../expr/span.js';
import { closureOf } from '../dependencies.js';
import { Singular } from '../errors.js';
import { Expansion } from '../expansion/expansion.js';
import type { Model } from '../model.js';
import { originOf } from '../origin.js';
import type { Term } from '../term.js';
import { ExactDomain } from './domain.js';
import { unified } from './unify.js';

/** `value` is positive or, unless `strict`, zero. */
export interface Positivity {
  readonly value: Fraction;
  readonly strict: boolean;
}

/** What `task` gives, unless the sheet is at fault or the tool falls short, which is reported elsewhere. */
export function attempt<T>(task: () => T): T | undefined {
  try {
    return task();
  } catch (error) {
    if (error instanceof InputError || error instanceof OutOfReach) return undefined;
    throw error;
  }
}

/** The exact values of one model's terms, under its assumptions. */
export class Exact {
  readonly domain: ExactDomain;
  /** The assumptions that are inequalities, as far as they have exact forms. */
  readonly assumed: Positivity[] = [];
  /** Signs that no assumption gives, but without which a transform with a square root is not 1 at its origin. */
  readonly adopted: (Positivity & { readonly span: Span | undefined })[] = [];
  private current: Expansion<Fraction>;

  constructor(private readonly model: Model) {
    this.domain = new ExactDomain(model.lowering, model.budget);
    this.current = new Expansion(this.domain, model.budget);
    this.takeAssumptions();
    if (model.hasRoots) this.chooseBranches();
  }

  get expansion(): Expansion<Fraction> {
    return this.current;
  }

  valueOf(term: Term): Fraction {
    try {
      return this.domain.field.reduce(this.current.valueOf(term));
    } catch (error) {
      throw error instanceof DivisionByZero ? new Singular('this divides by zero', term.span) : error;
    }
  }

  /** Whether `value` is zero, if need be by applying once an equation that ties a function to other points. */
  isZero(value: Fraction): boolean {
    const { atoms, field } = this.domain;
    if (field.isZero(value) || field.isZero(unified(this.domain, value))) return true;
    const unfolded = atoms.field.symbolsOf(value).flatMap((id) => {
      const replacement = attempt(() => atoms.at(id).unfold?.());
      return replacement === undefined ? [] : [[id, replacement] as const];
    });
    // First all those that lead only to values that are here already, as in a sum over a cycle.
    const present = new Set(unfolded.map(([id]) => id));
    const inward = unfolded.filter(([, replacement]) =>
      atoms.field.symbolsOf(replacement).every((id) => present.has(id) || !atoms.at(id).unfold),
    );
    const singly = unfolded.length > 1 ? unfolded.map((each) => [each]) : [];
    const choices = [inward, ...singly, unfolded].filter((choice) => choice.length > 0);
    return choices.some((choice) => field.isZero(atoms.substitute(value, new Map(choice))));
  }

  private takeAssumptions(): void {
    const { atoms, field, signs } = this.domain;
    const bounds: Positivity[] = [];
    const related = new Set<number>();
    for (const { difference, relation, isAssumption } of this.model.requirements()) {
      const value = relation === '!=' ? undefined : attempt(() => this.valueOf(difference));
      if (value === undefined || atoms.field.asRational(value)) continue;
      const parameters = atoms.field
        .symbolsOf(value)
        .filter((id) => ['parameter', 'moment', 'value', 'sum'].includes(atoms.at(id).kind));
      if (relation === '=') {
        field.relate(value, parameters.toReversed());
        for (const id of parameters) if (atoms.at(id).kind === 'parameter') related.add(id);
      } else {
        const positivity = {
          value: relation.startsWith('<') ? field.neg(value) : value,
          strict: !relation.endsWith('='),
        };
        this.assumed.push(positivity);
        if (isAssumption) bounds.push(positivity);
      }
    }
    for (const bound of bounds) this.loosen(bound);
    for (const { value, strict } of bounds) if (!strict) this.domain.limits.closedBounds.push(value);
    // With a + b = 1, the b that is eliminated is still positive.
    for (const id of related) {
      const [own, value] = [signs.of(atoms.field.variable(id)), field.reduce(atoms.field.variable(id))];
      if (own?.sign === 1 && atoms.single(value) !== id && !atoms.field.asRational(value))
        this.assumed.push({ value, strict: own.strict });
    }
    for (const { value, strict } of this.assumed) signs.assume(value, strict);
    if (this.assumed.length > 0 && this.model.hasRoots)
      this.current = new Expansion(this.domain, this.model.budget);
  }

  /** A parameter is positive, unless an assumption bounds it from below by less, or from above by 0 or less. */
  private loosen({ value, strict }: Positivity): void {
    const { atoms, signs } = this.domain;
    const [id, other] = atoms.field.symbolsOf(value);
    const { numerator, denominator } = atoms.field.quotient(value);
    if (
      id === undefined ||
      other !== undefined ||
      atoms.at(id).kind !== 'parameter' ||
      denominator.length > 0 ||
      numerator.degree(id) > 1
    )
      return;
    const coefficient = (degree: number): number =>
      numerator.terms().find(({ powers }) => powers.length === degree)?.coefficient.sign ?? 0;
    if (coefficient(1) > 0 ? coefficient(0) > 0 : coefficient(0) <= 0) signs.loosen(id, undefined);
    else if (coefficient(1) > 0)
      signs.loosen(id, coefficient(0) === 0 && !strict ? 'nonnegative' : 'positive');
  }

  private chooseBranches(): void {
    const { atoms, field, signs } = this.domain;
    const { terms } = this.model.lowering;
    for (const fn of this.model.definedTransforms()) {
      const origin = terms.apply(
        fn,
        fn.parameters.map(() => terms.number(originOf(fn.transform?.type ?? 'lst'))),
      );
      if (
        !attempt(() =>
          closureOf([origin]).terms.some(
            (term) =>
              term.kind === 'pow' && term.exponent.kind === 'number' && !term.exponent.value.isInteger(),
          ),
        )
      )
        continue;
      const value = attempt(() => this.valueOf(origin)) ?? field.one;
      const [id, other] = atoms.within(value).filter((each) => atoms.at(each).kind === 'abs');
      const [inside] = id === undefined || other !== undefined ? [] : atoms.at(id).parts;
      if (id === undefined || inside === undefined) continue;
      const normalises = (choice: Fraction): boolean =>
        field.isZero(field.sub(atoms.substitute(value, new Map([[id, choice]])), field.one));
      const [choice, rival] = [inside, field.neg(inside)].filter(normalises);
      if (choice === undefined || rival !== undefined) continue;
      signs.assume(choice, true);
      this.adopted.push({ value: choice, strict: true, span: fn.span });
      this.current = new Expansion(this.domain, this.model.budget);
    }
  }
}
