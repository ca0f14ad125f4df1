/** ∧ and ∨, which stand for a minimum and a maximum, but also for "and" and "or". */
import { InputError } from '../../expr/errors.js';
import { type Atom, isRelation, isSign, type Run, split } from './atom.js';

export function extremumOf(item: Atom | undefined): 'min' | 'max' | undefined {
  return isSign(item, '\\wedge', '∧') ? 'min' : isSign(item, '\\vee', '∨') ? 'max' : undefined;
}

/** `X > 1 \wedge Y > 2` is not a chain through min(1, Y). */
export function refuseConnectives(chain: Run): void {
  const inner = split(chain, isRelation).slice(1, -1);
  const wedge = inner.flatMap(({ items }) => items).find(extremumOf);
  if (wedge)
    throw new InputError(
      'between two relations this could be "and" or "or": for a minimum or a maximum, put brackets round it',
      wedge.span,
    );
}
