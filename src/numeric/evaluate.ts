import type { Budget } from '../algebra/budget.js';
import { DivisionByZero } from '../algebra/errors.js';
import type { Rational } from '../algebra/rational.js';
import { InputError, OutOfReach } from '../expr/errors.js';
import { Singular } from '../model/errors.js';
import type { Term } from '../model/term.js';
import { accuracy, type Arithmetic, Imprecise, isReal, Overflow } from './arithmetic/arithmetic.js';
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

const PRECISIONS = [53, 128, 256, 512];
/** The operations at one precision up to which the next is tried: for more digits, to mend a fair result or tell a zero, and in need. */
const WORK_LIMITS = { polish: 15_000, doubt: 300_000, need: 3_000_000 };
const FAIR_BITS = 17;
/** A result with fewer right bits than these is not given. */
const LEAST_BITS = 7;

/** What one precision made of a term. */
type Outcome = { readonly work: number } & (
  { readonly estimate: Estimate; readonly bits: number } | { readonly failure: InputError | OutOfReach }
);

type Level = (term: Term, bindings: ReadonlyMap<string, Rational>, allowance: number) => Outcome;

function failureOf(error: unknown, term: Term): InputError | OutOfReach {
  if (error instanceof DivisionByZero)
    return error.cause instanceof Singular ? error.cause : new Singular('this divides by zero', term.span);
  if (error instanceof Missing || !(error instanceof InputError || error instanceof OutOfReach)) throw error;
  return error;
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
      return { estimate: estimateOf(A, value, digits), bits, work: spent() };
    } catch (error) {
      const work = spent();
      if (!(error instanceof TooDear)) return { failure: failureOf(error, term), work };
      // What was cut short may have left a series half made.
      evaluator = new Evaluator(A, goal, budget);
      for (const [key, value] of held) evaluator.scope.assign(key, A.fromRational(value));
      return { failure: new Imprecise(error.message), work };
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
    let best: Extract<Outcome, { estimate: Estimate }> | undefined;
    let failure: InputError | OutOfReach | undefined;
    let allowance = Infinity;
    for (const [rank, precision] of PRECISIONS.entries()) {
      const outcome = this.level(rank, precision)(term, bindings, allowance);
      const work = outcome.work * (precision / 53) ** 1.5;
      if ('failure' in outcome) {
        if (best && outcome.failure instanceof Imprecise) break;
        // Only an overflow, or a division by what looked like zero, is likely to pass at a third precision.
        const passing =
          outcome.failure instanceof Singular
            ? WORK_LIMITS.polish
            : outcome.failure instanceof Overflow
              ? WORK_LIMITS.doubt
              : 0;
        const hopeless = rank > 0 && work >= passing;
        [best, failure] = [undefined, outcome.failure];
        if (hopeless || work > WORK_LIMITS.need) break;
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
              : bits >= FAIR_BITS || estimate.sign === 0
                ? 'doubt'
                : 'need'
        ];
      if ((bits >= ample && confirmed && (rank > 0 || ample < precision)) || work > limit) break;
      allowance = bits >= FAIR_BITS && confirmed ? 4 * limit : Infinity;
    }
    if (!best) throw failure;
    const { estimate, bits } = best;
    if (estimate.sign === 0 ? estimate.error < 2 ** -enough : bits >= LEAST_BITS) return estimate;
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
