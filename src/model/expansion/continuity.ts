import { closureOf, freeKeys, freeKeysOfFunction, functionsOf } from '../dependencies.js';
import type { Func, Term } from '../term.js';

/**
 * What the form of a term tells of its continuity in some symbols. A parameter counts as moving wherever it stands
 * once any call moves it, which errs on the safe side.
 */
export class Continuity {
  private readonly keys: Set<string>;
  private readonly terms: readonly Term[];

  constructor(body: Term, keys: Iterable<string>) {
    this.keys = new Set(keys);
    const { terms } = closureOf([body]);
    for (let size = 0; size < this.keys.size;) {
      size = this.keys.size;
      for (const term of terms) {
        if (term.kind !== 'apply') continue;
        for (const [at, arg] of term.args.entries())
          if (this.moves(arg)) this.keys.add(term.fn.parameters[at]?.key ?? '');
      }
    }
    this.terms = terms.filter((term) => this.moves(term));
  }

  /** Whether a point moves that a distribution may have a mass at. A series that has no side cannot see that. */
  get crossesMass(): boolean {
    return this.terms.some((term) => this.movesCut(term));
  }

  /** Whether the limit may not be taken under some integral or infinite sum, as in s∫e^{-sx}dx. */
  get isImproper(): boolean {
    // A transform is the series of its moments, whatever defines it.
    const bodies = this.terms.flatMap((term) =>
      functionsOf(term).flatMap((fn) => (fn.transform && !this.carries(fn) ? [{ ...term, args: [] }] : [])),
    );
    const exempt = new Set(closureOf(bodies).terms);
    return this.terms.some((term) => !exempt.has(term) && this.resistsLimit(term));
  }

  /** Whether the limit is the value at the point, provided that there is one. */
  get isContinuous(): boolean {
    return !this.isImproper && !this.terms.some((term) => this.mayJump(term));
  }

  private moves(term: Term): boolean {
    return this.meets(freeKeys(term));
  }

  private carries(fn: Func): boolean {
    return this.meets(freeKeysOfFunction(fn));
  }

  private meets(free: ReadonlySet<string>): boolean {
    return [...this.keys].some((key) => free.has(key));
  }

  private movesCut(term: Term): boolean {
    if (term.kind === 'probability') return this.moves(term.at);
    if (term.kind !== 'integral' || !term.measure) return false;
    return this.moves(term.from.at) || this.moves(term.to.at);
  }

  private mayJump(term: Term): boolean {
    switch (term.kind) {
      case 'cases':
        return term.branches.some(({ when }) => when.some(({ difference }) => this.moves(difference)));
      case 'pow':
        return this.moves(term.exponent) && (term.base.kind !== 'number' || term.base.value.sign <= 0);
      case 'probability':
      case 'quantile':
      case 'decay':
      case 'unknown':
        return true;
      case 'integral':
        return this.movesCut(term) || (term.measure !== undefined && this.carries(term.measure.transform));
      // A function takes a limit of its own at a 0/0, which must come before this one.
      case 'apply':
        return term.fn.approach !== undefined || (term.args.length > 0 && this.carries(term.fn));
      default:
        return false;
    }
  }

  private resistsLimit(term: Term): boolean {
    if (term.kind === 'sum') return term.to === 'infinity';
    if (term.kind !== 'integral') return false;
    const inner = new Continuity(
      term.body,
      [...this.keys].filter((key) => key !== term.variable.key),
    );
    if (inner.terms.length === 0) return false;
    if (!term.measure && [term.from, term.to].some(({ at }) => at.kind === 'infinity')) return true;
    return inner.crossesMass || inner.terms.some((part) => inner.mayBeUnbounded(part, term.variable.key));
  }

  /** Whether `term` may have a singularity that moves along the range of `variable`. */
  private mayBeUnbounded(term: Term, variable: string): boolean {
    const isNatural = (power: Term): boolean =>
      power.kind === 'number' && power.value.isInteger() && power.value.sign >= 0;
    if (term.kind === 'div') return this.moves(term.denominator);
    if (term.kind === 'builtin') return term.fn === 'log' || term.fn === 'gamma';
    if (term.kind !== 'pow' || isNatural(term.exponent)) return false;
    return freeKeys(term.base).has(variable) || (this.moves(term.base) && term.exponent.kind === 'number');
  }
}
