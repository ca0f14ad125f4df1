/** Where a transform has a value as an expectation, and not only as a formula. */
import { closureOf } from '../model/dependencies.js';
import { Singular } from '../model/errors.js';
import { attempt } from '../model/exact/exact.js';
import { EMPTY_SCOPE } from '../model/lower/scope.js';
import { mention } from '../model/member.js';
import type { Model } from '../model/model.js';
import type { Func, Law, Term } from '../model/term.js';
import { isOpen, readingOf, type Reading } from '../numeric/closed.js';

/** The decay rate of `law`, if `rate` is a number above it. */
function decayBelow(model: Model, law: Law, rate: Term): Reading | undefined {
  const growth = law.distribution?.atoms ? undefined : attempt(() => readingOf(model, rate));
  if (growth?.sign !== 1) return undefined;
  const decay = attempt(() => readingOf(model, model.lowering.terms.make({ kind: 'decay', law })));
  return decay && growth.value > decay.value + decay.error + growth.error ? decay : undefined;
}

/** Whether a sample has one of the `general` LSTs left of where it converges. Only a formula has a value there. */
export function divergesIn(model: Model, roots: readonly Term[], general: readonly Func[]): boolean {
  const { terms, laws } = model.lowering;
  return closureOf(roots).terms.some((term) => {
    if (
      term.kind !== 'apply' ||
      term.fn.transform?.type !== 'lst' ||
      !general.some(({ key }) => key === term.fn.key)
    )
      return false;
    const [[variable], [at, other]] = [term.fn.transform.variables, term.args];
    if (!variable || !at || other || isOpen(at)) return false;
    return decayBelow(model, laws.of(variable, EMPTY_SCOPE), terms.neg(at)) !== undefined;
  });
}

/** Whether an expectation in `roots` is of an exponential that may grow too fast, for all that is known of it. */
export function mayBeInfinite(model: Model, roots: readonly Term[]): boolean {
  const { exact, lowering } = model;
  const { exponentials } = lowering.expectations;
  return (
    exponentials.size > 0 &&
    closureOf(roots).terms.some((term) => {
      const { law, rate } = exponentials.get(term) ?? {};
      if (!law || !rate || law.distribution?.atoms || !isOpen(term)) return false;
      return attempt(() => exact.domain.sign(exact.valueOf(rate))) === 1;
    })
  );
}

/** Beyond the decay rate a transform's formula still has a value, but the expectation that it stood for has none. */
export function requireFinite(model: Model, roots: readonly Term[]): void {
  const { expectations } = model.lowering;
  if (expectations.exponentials.size === 0) return;
  for (const term of closureOf(roots).terms) {
    const { law, rate } = expectations.exponentials.get(term) ?? {};
    const decay = law && rate && !isOpen(term) ? decayBelow(model, law, rate) : undefined;
    if (law && decay) {
      throw new Singular(
        `this expectation is not finite: the tail of ${mention(law)} decays only at the rate ${decay.text}`,
        term.span,
      );
    }
  }
}
