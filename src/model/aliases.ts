/** Binding is by key, but x_1 and x_N, or x_1 and the x_k of a sum, are the same symbol at some sizes. */
import type { Span } from '../expr/span.js';
import { closureOf, freeKeys, freeKeysOfFunction } from './dependencies.js';
import { NeedsSizes } from './errors.js';
import { mention } from './member.js';
import type { Member, TermOf } from './term.js';

/** Throws if `other` has a key of its own, and yet is `bound` for some values of the letters. */
export function refuseAlias(bound: Member, other: Member, span: Span | undefined): void {
  if (bound.key === other.key || bound.name.stem !== other.name.stem || bound.indices.length === 0) return;
  if (bound.indices.some((index, hole) => other.indices[hole]?.minus(index).is('=') === false)) return;
  throw new NeedsSizes(`whether ${mention(other)} is ${mention(bound)} depends on its index`, span);
}

/** The key of an index writes each of its letters with a count, as `1*N`. */
function hasLetter(key: string): boolean {
  return key.includes('*');
}

/** The same for all that a function or an integral binds, against all the symbols under it. */
export function refuseAliasesIn(term: TermOf<'apply' | 'integral'>): void {
  const members = (term.kind === 'apply' ? term.fn.parameters : [term.variable]).filter(
    ({ indices }) => indices.length > 0,
  );
  if (members.length === 0) return;
  const free = term.kind === 'apply' ? freeKeysOfFunction(term.fn) : freeKeys(term.body);
  if (![...free, ...members.map(({ key }) => key)].some(hasLetter)) return;
  for (const inner of closureOf([term.kind === 'apply' ? { ...term, args: [] } : term.body]).terms) {
    for (const bound of members) {
      if (inner.kind === 'symbol' && free.has(inner.key)) refuseAlias(bound, inner, term.span);
      if (inner.kind !== 'sum' || !freeKeys(inner.body).has(bound.key)) continue;
      // A definition's sum may use the very letter that the bound member has.
      if (bound.indices.some((index) => index.countOf(inner.index) !== 0))
        throw new NeedsSizes(`${mention(bound)} is one term of a sum whose length has no value`, term.span);
    }
  }
}
