import { InputError } from '../../expr/errors.js';
import { mention } from '../../model/member.js';
import type { Func, SymbolTerm } from '../../model/term.js';

/** A number was asked for, but a parameter or a distribution has not been given. */
export class Missing extends InputError {
  override readonly name = 'Missing';
}

export function missingParameter(symbol: SymbolTerm): Missing {
  const name = mention(symbol);
  return new Missing(
    `${name} has no value, and a number is needed: add \`given ${name} = ...\``,
    symbol.span,
  );
}

export function missingDistribution(fn: Func): Missing {
  const names = (fn.transform?.variables ?? [fn]).map(mention);
  const example = names.length === 1 ? `: add one, such as \`given ${names[0]} ~ exponential(mean=1)\`` : '';
  return new Missing(
    `the distribution of ${names.join(', ')} is not given, and a number is needed${example}`,
    fn.span,
  );
}
