import { Rational } from '../../algebra/rational.js';
import type { Witness } from '../results.js';
import type { Inline } from './quotations.js';

/** The lengths at which a fraction is hard to compare at a glance, and at which nobody reads it. */
const LONG = 8;
const UNREADABLE = 40;

function decimalOf(side: string): string | undefined {
  const [, numerator = '', denominator] = /^(-?\d+)\/([1-9]\d*)$/.exec(side) ?? [];
  const value = denominator ? Rational.of(BigInt(numerator), BigInt(denominator)).toNumber() : Number(side);
  return value && Number.isFinite(value) ? String(Number(value.toPrecision(6))) : undefined;
}

/** A decimal stands alone only where it shows the difference from the other side. */
function sideText(side: string, other: string): Inline[] {
  const decimal = side.length >= LONG && side.includes('/') ? decimalOf(side) : undefined;
  if (decimal === undefined) return [{ code: side }];
  const suffices = side.length >= UNREADABLE && decimal !== decimalOf(other);
  return suffices ? ['about ', { code: decimal }] : [{ code: side }, ` (about ${decimal})`];
}

export function witnessText({ values, left, right }: Witness): Inline[] {
  const settings = Object.entries(values).flatMap(([name, value]): Inline[] => [
    { code: `${name} ${/^[a-z]+\(.*=/.test(value) ? '~' : '='} ${value}` },
    ', ',
  ]);
  return [
    ...(settings.length > 0 ? ['with ', ...settings] : []),
    'the left side is ',
    ...sideText(left, right),
    ' and the right side is ',
    ...sideText(right, left),
    '.',
  ];
}
