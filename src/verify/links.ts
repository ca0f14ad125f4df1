import { LimitError } from '../algebra/errors.js';
import type { Fraction } from '../algebra/fraction.js';
import { OutOfReach } from '../expr/errors.js';
import type { Expr, Relation } from '../expr/tree.js';
import { NeedsNumbers, Senseless, Singular } from '../model/errors.js';
import { attempt } from '../model/exact/exact.js';
import { satisfies } from '../model/expansion/expansion.js';
import type { Model } from '../model/model.js';
import type { Term } from '../model/term.js';
import { isOpen, readingOf, requireRoots } from '../numeric/closed.js';
import { instabilityIn, isUnguarded } from './admit.js';
import { bySeries, type Sides } from './by-series.js';
import { asRounded, printedDecimals } from './decimals.js';
import { mayBeInfinite } from './finite.js';
import type { Assertion, Fails, Holds, Instance, Link, Outcome, Undecided } from './outcome.js';
import { differenceInSharedMoments } from './shared-moments.js';
import type { Goal } from './witness/point.js';
import { Sampler, type Sample } from './witness/samples.js';

const SECONDS_BEFORE_SAMPLING = 5;
const SAMPLES_FOR_EQUATION = 6;
const SAMPLES_FOR_INEQUALITY = 60;
/** Two numbers are not called equal on less agreement than this. */
const WORST_TOLERANCE = 1e-7;
const FALSE_IF_UNSTABLE =
  'it was found false only at values that make a mean negative, as in a queue that is not stable: add an `assume` that excludes them';

/** Decides one link of a chain, for given sizes and indices. */
export class LinkCheck {
  private readonly sides: Sides;
  /** What would be positive at a point where an inequality is false. */
  private violation: Goal | undefined;

  constructor(
    private readonly assertion: Assertion,
    private readonly link: Link,
    private readonly instance: Instance,
  ) {
    const lower = (model: Model, at: number): Term => {
      const member = assertion.members[at];
      return member ? model.lower(member, instance.scope) : model.lowering.terms.zero;
    };
    this.sides = (model) => [lower(model, link.left), lower(model, link.right)];
  }

  /** Whether exact algebra shows that the link holds. Throws `OutOfReach` where a side has no exact form. */
  isProved(): boolean {
    const { model } = this.instance;
    const { exact } = model;
    const { relation } = this.link;
    if (this.isExempt()) return true;
    const { field, signs } = exact.domain;
    const [left, right] = this.sides(model);
    const follows = (difference: Fraction): boolean => {
      const known = signs.of(field.reduce(difference));
      return (
        known !== undefined && satisfies(known.sign, relation) && (known.strict || satisfies(0, relation))
      );
    };
    const outline = relation === '=' ? undefined : differenceInSharedMoments(exact, left, right);
    if (outline !== undefined && follows(outline)) return true;
    const [first, second] = [exact.valueOf(left), exact.valueOf(right)];
    const difference = field.sub(first, second);
    if (relation === '=') return exact.isZero(field.reduce(difference));
    this.violation = {
      value: relation.startsWith('>') ? field.neg(difference) : difference,
      strict: relation.endsWith('='),
      scale: [first, second].find((side) => !field.isZero(side)),
    };
    return follows(difference);
  }

  /** `share` is the part of all the samples for an inequality that fall to this link. */
  decide(share = 1): Outcome {
    try {
      return this.weigh(share);
    } catch (error) {
      if (!(error instanceof Senseless)) throw error;
      if (error instanceof Singular && this.allowsInfinity())
        return { verdict: 'undecided', reason: `${error.message}, and infinite values are not compared` };
      return {
        verdict: 'fails',
        reason: error.message,
        cause: error,
        link: this.link,
        instance: this.instance,
      };
    }
  }

  /** Whether the link says that a side is infinite, or may be. */
  private allowsInfinity(): boolean {
    const { left, right, relation } = this.link;
    const isInfinite = (side: Expr | undefined): boolean =>
      (side?.kind === 'neg' ? side.operand : side)?.kind === 'infinity';
    return satisfies(0, relation) && [left, right].some((at) => isInfinite(this.assertion.members[at]));
  }

  private weigh(share: number): Outcome {
    const { model } = this.instance;
    requireRoots(model, this.sides(model));
    const instability = instabilityIn(model, this.sides(model));
    if (instability) return { verdict: 'undecided', reason: instability };
    const rounded = this.roundsRight();
    if (rounded) return rounded;
    let obstacle: string | undefined;
    try {
      const early = this.provedOrRefuted();
      if (early) return early;
    } catch (error) {
      if (!(error instanceof OutOfReach)) throw error;
      if (!(error instanceof NeedsNumbers) && !this.sides(model).some(isOpen)) throw error;
      obstacle = error.message;
    }
    const closed =
      obstacle && this.sides(model).some(isOpen)
        ? undefined
        : this.compare({ model, values: new Map() }, this.sides);
    if (closed) return closed;
    const isEquation = this.link.relation === '=';
    // A point drawn at random hardly ever meets an equation, so samples are no evidence for ≠.
    const isOrder = !isEquation && this.link.relation !== '!=';
    const count = Math.max(SAMPLES_FOR_EQUATION, isEquation ? 0 : Math.ceil(SAMPLES_FOR_INEQUALITY * share));
    const { failure, agreed, tolerance } = this.search(this.sides, count);
    if (failure) return failure;
    if (isOrder && agreed >= count / 2) {
      return {
        verdict: 'holds',
        tolerance,
        scope: `at ${agreed} admissible points${share < 1 ? ' for each index' : ''}, drawn at random`,
      };
    }
    const asSeries = isEquation
      ? bySeries(
          model,
          this.sides,
          obstacle === undefined,
          (sides) =>
            this.compare({ model, values: new Map() }, sides) ??
            this.search(sides, SAMPLES_FOR_EQUATION).failure,
        )
      : undefined;
    const evidence =
      agreed > 0
        ? `it is true at the ${agreed} admissible points tried`
        : 'no admissible values were found at which both sides are numbers';
    return (
      asSeries ?? {
        verdict: 'undecided',
        reason: `${obstacle ?? 'exact algebra does not prove it'}, and ${evidence}`,
      }
    );
  }

  /** Where the algebra is slow, a witness is looked for before it goes on. */
  private provedOrRefuted(): Outcome | undefined {
    let isProved: boolean;
    try {
      isProved = this.instance.model.budget.within(SECONDS_BEFORE_SAMPLING, () => this.isProved());
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      const failure = LinkCheck.refute([this]);
      if (failure) return failure;
      isProved = this.isProved();
    }
    if (!isProved) return undefined;
    const { model } = this.instance;
    return mayBeInfinite(model, this.sides(model))
      ? { verdict: 'holds', scope: 'where its expectations are finite' }
      : { verdict: 'holds' };
  }

  /** A witness against one of the checks that are of the first one's model, from a single sample and with no symbolic work. */
  static refute(all: readonly LinkCheck[]): Fails | undefined {
    const checks = all.filter(
      (check) => check.instance.model === all[0]?.instance.model && !check.isExempt(),
    );
    const [first] = checks;
    if (!first) return undefined;
    const sides = (model: Model): Term[] => checks.flatMap((check) => check.sides(model));
    for (const sample of new Sampler(first.instance.model, sides, first.assertion.span).samples(1)) {
      let isCompared = false;
      for (const check of checks) {
        const outcome = attempt(() => check.compare(sample, check.sides));
        if (outcome?.verdict === 'fails') return outcome;
        isCompared ||= outcome !== undefined;
      }
      if (isCompared) break;
    }
    return undefined;
  }

  private isExempt(): boolean {
    const { model } = this.instance;
    return this.assertion.exempts?.(this.sides(model)[0], model) ?? false;
  }

  /** What is true in every stable queue tried is not refuted by one that is not stable, nor is it proved. */
  private search(
    sides: Sides,
    count: number,
  ): { failure?: Fails | Undecided | undefined; agreed: number; tolerance: number } {
    let [agreed, tolerance] = [0, 0];
    let doubt: Undecided | undefined;
    for (const sample of new Sampler(this.instance.model, sides, this.assertion.span).samples(
      count,
      this.violation,
    )) {
      const outcome = this.isAmple(sample, sides) ?? attempt(() => this.compare(sample, sides));
      if (outcome?.verdict === 'fails') {
        if (agreed === 0 || !isUnguarded(sample.model, sides(sample.model)))
          return { failure: outcome, agreed, tolerance };
        doubt = { verdict: 'undecided', reason: FALSE_IF_UNSTABLE };
      }
      if (outcome?.verdict !== 'holds') continue;
      tolerance = Math.max(tolerance, outcome.tolerance ?? 0);
      if (++agreed === count) break;
    }
    return { failure: doubt, agreed, tolerance };
  }

  /** Undefined unless both sides are numbers. */
  private compare({ model, values }: Sample, sides: Sides): Outcome | undefined {
    const [leftTerm, rightTerm] = sides(model);
    const difference = readingOf(model, model.lowering.terms.sub(leftTerm, rightTerm));
    const [left, right] = difference ? [readingOf(model, leftTerm), readingOf(model, rightTerm)] : [];
    if (!difference || !left || !right) return undefined;
    const { relation } = this.link;
    const tolerance = difference.exact
      ? undefined
      : difference.error / (Math.max(Math.abs(left.value), Math.abs(right.value)) || 1);
    const decimals = values.size === 0 ? printedDecimals(this.assertion, this.link) : undefined;
    const rounding = decimals === undefined ? undefined : asRounded(decimals, difference, left.value);
    if (rounding) return rounding;
    if (
      difference.sign === 0 &&
      tolerance !== undefined &&
      (!relation.includes('=') || relation === '!=' || (tolerance > WORST_TOLERANCE && left.sign !== 0))
    ) {
      return {
        verdict: 'undecided',
        reason: `the sides agree to within ${difference.error.toPrecision(2)}, which does not settle it`,
      };
    }
    if (satisfies(difference.sign, relation)) {
      return {
        verdict: 'holds',
        tolerance: left.sign === 0 && !difference.exact ? difference.error : tolerance,
      };
    }
    const indices = [...this.instance.scope.indices].map(([stem, index]) => [stem, `${index}`] as const);
    const witness = { values: new Map([...indices, ...values]), left: left.text, right: right.text };
    const gap = left.text === right.text && !difference.exact ? ` by ${difference.text}` : '';
    return {
      verdict: 'fails',
      reason: describe(relation) + gap,
      witness,
      link: this.link,
      instance: this.instance,
    };
  }

  /** The verdict `holds` for a printed decimal, where a few digits of the other side settle it. */
  private roundsRight(): Holds | undefined {
    const { model } = this.instance;
    const decimals = printedDecimals(this.assertion, this.link);
    if (decimals === undefined) return undefined;
    const [left, right] = this.sides(model);
    const [side, printed] = left.kind === 'number' ? [right, left] : [left, right];
    const reading = attempt(() => readingOf(model, side, 'rough'));
    if (!reading || reading.exact || printed.kind !== 'number') return undefined;
    const value = printed.value.toNumber();
    const error = reading.error + Math.abs(value) * 4 * Number.EPSILON;
    const outcome = asRounded(decimals, { value: reading.value - value, error }, value);
    return outcome?.verdict === 'holds' ? outcome : undefined;
  }

  /** The same for an inequality that is far from tight in a sample. */
  private isAmple({ model }: Sample, sides: Sides): Holds | undefined {
    const { relation } = this.link;
    if (relation === '=') return undefined;
    const gap = attempt(() => readingOf(model, model.lowering.terms.sub(...sides(model)), 'rough'));
    if (!gap || gap.sign === 0 || !satisfies(gap.sign, relation)) return undefined;
    return { verdict: 'holds', tolerance: gap.exact ? undefined : gap.error / Math.abs(gap.value) };
  }
}

function describe(relation: Relation): string {
  return relation === '='
    ? 'the sides differ'
    : relation === '!='
      ? 'the sides are equal'
      : 'the inequality is false';
}
