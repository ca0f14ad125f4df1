import { symbol } from '../expr/build.js';
import { InputError } from '../expr/errors.js';
import { closureOf } from '../model/dependencies.js';
import { Inadmissible } from '../model/errors.js';
import { mention } from '../model/member.js';
import type { Model } from '../model/model.js';
import { originOf } from '../model/origin.js';
import type { Func, Term } from '../model/term.js';
import { exactOrNumber } from '../numeric/exact-or-number.js';
import { instabilityOf } from '../verify/admit.js';
import { requireFinite } from '../verify/finite.js';
import { obligationsOf } from '../verify/obligations.js';
import { toText } from '../write/text.js';
import type { Session } from './session.js';

/** Refuses to derive anything from a model that contradicts itself, or from a transform of no distribution. */
export class Soundness {
  private readonly passed = new Set<Func | Model>();

  constructor(private readonly session: Session) {}

  admit(model: Model): void {
    if (this.passed.has(model)) return;
    const { checker } = this.session;
    checker.admit(model);
    const restated = [...model.rules.restatements].flatMap((statement) => obligationsOf(statement, model));
    const broken = restated.find((obligation) => checker.decide(obligation, model).verdict === 'fails');
    if (broken) {
      throw new InputError(
        'the left side is already fixed by a distribution or a transform, and has another value there',
        broken.statement.span,
      );
    }
    this.passed.add(model);
  }

  /** The innermost transforms come first, since a fault there is the cause of any further out. */
  require(term: Term, model: Model): void {
    for (const fn of closureOf([term]).functions.toReversed()) {
      if (this.passed.has(fn) || !isDefined(fn, model)) continue;
      requireNormalised(fn, model);
      const instability = instabilityOf(model, fn);
      if (instability) throw new Inadmissible(instability, fn.span);
      this.passed.add(fn);
    }
    requireFinite(model, [term]);
  }
}

function isDefined({ name, definition }: Func, { rules, lowering }: Model): boolean {
  const isEmptySum = definition.kind === 'explicit' && definition.body === lowering.terms.empty;
  return rules.functions.has(name) && definition.kind !== 'general' && !isEmptySum;
}

function requireNormalised(fn: Func, model: Model): void {
  if (!fn.transform) return;
  const { terms } = model.lowering;
  const origin = originOf(fn.transform.type);
  const atOrigin = terms.apply(
    fn,
    fn.parameters.map(() => terms.number(origin)),
  );
  const excess = exactOrNumber(model, terms.sub(atOrigin, terms.one));
  if (
    excess.reading
      ? excess.reading.sign === 0
      : excess.value !== undefined && model.exact.isZero(excess.value)
  )
    return;
  const { value, reading } = exactOrNumber(model, atOrigin);
  const found = value === undefined ? reading?.text : toText(model.writer.write(value));
  throw new InputError(
    `${mention(fn)} is no transform of a distribution: its value at ${origin} is ${found}, not 1${reading ? '' : remedyFor(model)}`,
    fn.span,
  );
}

/** The usual reasons why a transform with parameters is not 1 at its origin. */
function remedyFor({ rules, sheet }: Model): string {
  const replaced = rules.constants
    .all()
    .find(
      ({ statement, pattern }) =>
        sheet.overrides.includes(statement) && rules.constants.of(pattern).length > 1,
    );
  return replaced
    ? `; the value given for ${toText(symbol(replaced.pattern))} takes the place of its definition, so give the parameters of that instead`
    : '; if a symbol stands for a formula, define it with `given` or --given';
}
