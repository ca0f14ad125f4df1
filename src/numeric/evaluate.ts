import type { Budget } from '../algebra/budget.js';
import { DivisionByZero } from '../algebra/errors.js';
import type { Rational } from '../algebra/rational.js';
import { InputError, OutOfReach } from '../expr/errors.js';
import { Singular } from '../model/errors.js';
import type { Term } from '../model/term.js';
import {
  accuracy,
  type Arithmetic,
  Exhausted,
  Imprecise,
  isReal,
  Overflow,
} from './arithmetic/arithmetic.js';
import { BigFloats } from './arithmetic/big-floats.js';
import { doubles } from './arithmetic/doubles.js';
import { type Estimate, estimateOf, MAX_DIGITS } from './estimate.js';
import { Evaluator, TooDear } from './evaluation/evaluator.js';
import { Missing } from './evaluation/missing.js';

export type { Estimate };

/** How many right bits are wanted. */
export interface Demand {
  /** With these, no higher precision is tried, however cheap. */
  readonly ample: number;
  /** Short of these, a higher precision is tried even where that is dear. */
  readonly enough: number;
  /** What quadrature and inversion aim at in doubles. */
  readonly goal: number;
  /** The most digits to print. */
  readonly digits: number;
}

const FULL: Demand = { ample: 56, enough: 29, goal: 38, digits: MAX_DIGITS };

const PRECISIONS = [53, 128, 256, 512, 1024, 2048];
/** Beyond this, a precision is tried only where rounding errors have left no result. */
const USUAL_PRECISION = 512;
/** The operations at one precision up to which the next is tried: for more digits, to mend a fair result or tell a zero, and in need. */
const WORK_LIMITS = { polish: 15_000, doubt: 300_000, need: 3_000_000 };
const FAIR_BITS = 17;
/** A result with fewer right bits than these is not given. */
const LEAST_BITS = 7;

/** What one precision made of a term. */
type Outcome = { readonly work: number; readonly hasDropped: boolean } & (
  { readonly estimate: Estimate; readonly bits: number } | { readonly failure: InputError | OutOfReach }
);

type Success = Extract<Outcome, { estimate: Estimate }>;

type Level = (term: Term, bindings: ReadonlyMap<string, Rational>, allowance: number) => Outcome;

function failureOf(error: unknown, term: Term): InputError | OutOfReach {
  if (error instanceof DivisionByZero)
    return error.cause instanceof Singular ? error.cause : new Singular('this divides by zero', term.span);
  if (error instanceof Missing || !(error instanceof InputError || error instanceof OutOfReach)) throw error;
  return error;
}

/** The work up to which a failure may pass at a third precision: an overflow, or what looked like zero. */
function worthRetrying(failure: InputError | OutOfReach, hasDropped: boolean): number {
  if (failure instanceof Overflow) return WORK_LIMITS.doubt;
  return failure instanceof Singular || (hasDropped && failure instanceof InputError)
    ? WORK_LIMITS.polish
    : 0;
}

function levelOf<T>(A: Arithmetic<T>, goal: number, digits: number, budget: Budget): Level {
  let evaluator = new Evaluator(A, goal, budget);
  // What stays the same from one call to the next stays bound, and so is not worked out again.
  const held = new Map<string, Rational>();
  // One point of a figure may have been cheap only because an earlier one paid for what they share.
  const dearest = new Map<Term, number>();
  return (term, bindings, allowance) => {
    for (const [key, value] of bindings) {
      if (!held.get(key)?.equals(value)) evaluator.scope.assign(key, A.fromRational(value));
      held.set(key, value);
    }
    const start = evaluator.work;
    evaluator.workLimit = start + allowance;
    const spent = (): number => {
      const work = Math.max(dearest.get(term) ?? 0, evaluator.work - start);
      dearest.set(term, work);
      return work;
    };
    try {
      const value = evaluator.compile(term)();
      if (!isReal(A, value)) {
        const [re, im] = [value, A.imaginary(value)].map((part) => estimateOf(A, part, digits).text);
        throw new OutOfReach(`the value is not real: ${re} + ${im}i`.replace('+ -', '- '), term.span);
      }
      const bits = accuracy(A, A.real(value));
      return {
        estimate: estimateOf(A, value, digits),
        bits,
        work: spent(),
        hasDropped: evaluator.hasDropped,
      };
    } catch (error) {
      const [work, { hasDropped }] = [spent(), evaluator];
      if (!(error instanceof TooDear)) return { failure: failureOf(error, term), work, hasDropped };
      // What was cut short may have left a series half made.
      evaluator = new Evaluator(A, goal, budget);
      for (const [key, value] of held) evaluator.scope.assign(key, A.fromRational(value));
      return { failure: new Imprecise(error.message), work, hasDropped };
    }
  };
}

/** Works out the numbers of one model, at rising precision until they are as accurate as demanded. */
export class Calculator {
  private readonly levels: Level[] = [];

  constructor(
    private readonly budget: Budget,
    private readonly demand: Demand = FULL,
  ) {}

  private level(rank: number, bits: number): Level {
    const { goal, digits } = this.demand;
    return (this.levels[rank] ??=
      rank === 0
        ? levelOf(doubles, goal, digits, this.budget)
        : levelOf(new BigFloats(bits), Math.round((bits * goal) / 76), digits, this.budget));
  }

  /** `bindings` gives symbols their values, by key, from now on. */
  estimate(term: Term, bindings: ReadonlyMap<string, Rational> = new Map()): Estimate {
    const { ample, enough } = this.demand;
    let best: Success | undefined;
    let failure: InputError | OutOfReach | undefined;
    let allowance = Infinity;
    const isGiven = ({ estimate, bits }: Success): boolean =>
      estimate.sign === 0 ? estimate.error < 2 ** -enough : bits >= LEAST_BITS;
    for (const [rank, precision] of PRECISIONS.entries()) {
      const outcome = this.level(rank, precision)(term, bindings, allowance);
      const work = outcome.work * (precision / 53) ** 1.5;
      if ('failure' in outcome) {
        const isExhausted = outcome.failure instanceof Exhausted;
        if (best && outcome.failure instanceof Imprecise && !isExhausted) break;
        // A fault that rests on a ball taken for zero is the model's only if another precision finds it too.
        const isSuspect =
          outcome.hasDropped &&
          outcome.failure instanceof InputError &&
          outcome.failure.message !== failure?.message;
        [best, failure] = [undefined, outcome.failure];
        if (isExhausted || (isSuspect && precision <= USUAL_PRECISION)) {
          allowance = Infinity;
          continue;
        }
        const hopeless = rank > 0 && work >= worthRetrying(failure, outcome.hasDropped);
        if (hopeless || work > WORK_LIMITS.need || precision >= USUAL_PRECISION) break;
        continue;
      }
      const { estimate, bits } = outcome;
      const confirmed =
        !best || Math.abs(best.estimate.value - estimate.value) <= best.estimate.error + estimate.error;
      if (!confirmed || !best || estimate.error <= best.estimate.error || !Number.isFinite(estimate.error))
        best = outcome;
      const limit =
        WORK_LIMITS[
          !confirmed
            ? 'need'
            : bits >= enough
              ? 'polish'
              : bits >= FAIR_BITS || (estimate.sign === 0 && isGiven(outcome))
                ? 'doubt'
                : 'need'
        ];
      // What two precisions took for zero may still show at a third, which full care tries where it is cheap.
      const isSettled = confirmed && (ample < 53 || (rank > 0 && !outcome.hasDropped));
      if ((bits >= ample && isSettled) || work > limit) break;
      if (precision >= USUAL_PRECISION && confirmed && (isGiven(outcome) || !outcome.hasDropped)) break;
      allowance = bits >= FAIR_BITS && confirmed ? 4 * limit : Infinity;
    }
    if (!best) throw failure;
    const { estimate } = best;
    if (isGiven(best)) return estimate;
    throw new OutOfReach(
      `the value cannot be had accurately: it is ${estimate.value.toPrecision(2)} ± ${estimate.error.toPrecision(2)}`,
      term.span,
    );
  }
}

/**
 * The value of a term without free symbols or general distributions. Throws `InputError` where it has none,
 * and `OutOfReach` where it is not real or cannot be had to two digits.
 */
export function evaluate(term: Term, budget: Budget): Estimate {
  return new Calculator(budget).estimate(term);
}
