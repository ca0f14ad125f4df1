import { Rational } from '../../algebra/rational.js';
import { textOf } from '../../expr/span.js';
import type { Formula, Sheet } from '../../read/statement.js';
import type { Fails } from '../outcome.js';
import { type Mended, rewritten } from './wording.js';

/** A printed decimal, with the digits that the other side has. */
export function mendDecimal(sheet: Sheet, formula: Formula, { link, witness }: Fails): Mended | undefined {
  if (link?.relation !== '=' || !witness || witness.values.size > 0) return undefined;
  for (const [place, other] of [
    [link.right, witness.left],
    [link.left, witness.right],
  ] as const) {
    const member = formula.members[place];
    const printed = member?.kind === 'neg' ? member.operand : member;
    const value = Rational.parse(other);
    if (!member?.span || printed?.kind !== 'number' || !printed.decimals || printed.decimals > 15 || !value)
      continue;
    const text = value.toNumber().toFixed(printed.decimals);
    const mended = rewritten(sheet, formula, [{ span: member.span, text }]);
    return (
      mended && {
        ...mended,
        description: `wrong digits: ${textOf(member.span)} should be ${text}`,
        terms: [],
      }
    );
  }
  return undefined;
}
