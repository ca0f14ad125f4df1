/** Integrals that have no closed form, as atoms. */
import type { Fraction } from '../../algebra/fraction.js';
import { neg, plainName, symbol } from '../../expr/build.js';
import type { Expr, Limit, Name } from '../../expr/tree.js';
import type { ExactDomain } from '../exact/domain.js';
import { member } from '../member.js';
import type { Law } from '../term.js';
import { isFinitePlace, type Kernel, type Line, type Place } from './line.js';

const DUMMY = 'variable of integration';
const CONTINUOUS = new Set(['sin', 'cos', 'normalCdf', 'min', 'max']);

/** A letter for a bound variable that means nothing else in the sheet or in `values`. */
export function spareName(domain: ExactDomain, values: readonly Fraction[]): Name {
  const { atoms, lowering } = domain;
  const { rules, usage } = lowering;
  const taken = new Set(
    values
      .flatMap((value) => atoms.within(value))
      .flatMap((id) => atoms.at(id).members.map(({ key }) => key)),
  );
  const isFree = (name: Name): boolean =>
    !taken.has(member(name).key) &&
    !(rules.constants.has(name) || rules.functions.has(name) || rules.indices.has(name.stem)) &&
    !(usage.isVariable(name) || usage.sizes.has(name.stem));
  for (let primes = 0; ; primes++) {
    const names = [...'xuytvw'].map((stem) =>
      plainName(stem + (primes ? `_${'_prime'.repeat(primes)}` : ''), stem + "'".repeat(primes)),
    );
    const name = names.find(isFree);
    if (name) return name;
  }
}

/** The atom for an integral, against `law` or else against dx. Equal integrals get the same one. */
export function integralAtom(line: Line, body: Fraction, from: Place, to: Place, law?: Law): Fraction {
  const { domain } = line;
  const { atoms, field } = domain;
  const ends = [from, to].map(({ at }) => (isFinitePlace(at) ? at : field.zero));
  const variable = spareName(domain, [body, ...ends]);
  const dummy = atoms.of({
    kind: 'other',
    head: DUMMY,
    members: [member(variable)],
    show: () => symbol(variable),
  });
  const kind = ({ at, side }: Place): string => (isFinitePlace(at) ? (law ? side : 'at') : at);
  const fromBottom =
    law !== undefined && from.side === 'before' && isFinitePlace(from.at) && field.isZero(from.at);
  const isOrdered = (line.compare(to.at, from.at) ?? -1) >= 0;
  const isUpward = fromBottom || (isOrdered && (!law || to.side === 'after'));
  return atoms.of({
    kind: 'other',
    head: `integral ${kind(from)} ${kind(to)}`,
    members: law ? [{ key: law.key, name: law.name, indices: law.indices }] : [],
    parts: [line.at(body, dummy), ...ends],
    sign: isUpward && domain.signs.of(body)?.sign === 1 ? 'nonnegative' : undefined,
    show: (
      { members: [measure], parts: [inside = body, low = field.zero, high = field.zero] },
      write,
    ): Expr => {
      const limit = ({ at, side }: Place, value: Fraction, usual: Place['side']): Limit =>
        isFinitePlace(at)
          ? { value: write(value), side: !law || side === usual ? undefined : side === 'before' ? '-' : '+' }
          : { value: at === 'infinity' ? { kind: 'infinity' } : neg({ kind: 'infinity' }) };
      return {
        kind: 'integral',
        variable,
        from: limit(from, low, field.isZero(low) ? 'before' : 'after'),
        to: limit(to, high, 'after'),
        body: write(inside),
        measure: measure?.name,
      };
    },
  });
}

/**
 * The pieces in which an integrand may be kept as atoms. The terms that divide by something stay together,
 * since each alone may have no integral: (1 − e^{-x})/x.
 */
export function piecesOf(line: Line, kernels: readonly Kernel[]): Pick<Kernel, 'coefficient' | 'shape'>[] {
  const { domain } = line;
  const divides = ({ other }: Kernel): boolean => domain.atoms.field.quotient(other).denominator.length > 0;
  const quotients = kernels.filter(divides);
  const [first] = quotients.toSorted((a, b) => (domain.key(a.shape) < domain.key(b.shape) ? -1 : 1));
  if (!first) return [...kernels];
  const { coefficient } = first;
  const shape = domain.field.div(line.valueOf(quotients), coefficient);
  return [...kernels.filter((kernel) => !divides(kernel)), { coefficient, shape }];
}

/** Whether `value` is shown to be bounded from `a` to `b`. `excused` passes a divisor whose zeros cannot be told. */
export function isBounded(
  line: Line,
  value: Fraction,
  [a, b]: readonly [Fraction, Fraction],
  excused: (divisor: Fraction) => boolean = () => false,
): boolean {
  const { domain } = line;
  const { atoms, field } = domain;
  const t = atoms.of({ kind: 'other', head: 'weight', sign: 'positive', show: () => symbol(plainName('t')) });
  const points = [a, b, field.div(field.add(a, field.mul(b, t)), field.add(field.one, t))];
  const signThroughout = (each: Fraction): number | undefined => {
    const [first, ...others] = points.map((point) => line.sign(line.at(each, point)));
    return others.every((sign) => sign === first) ? first : undefined;
  };
  const isTame = (id: number): boolean => {
    const { kind, head, parts } = atoms.at(id);
    const [base = field.one] = parts;
    if (!parts.every(bounded)) return false;
    if (id === line.id || ['exp', 'abs', 'value', 'sum'].includes(kind) || CONTINUOUS.has(head)) return true;
    if (kind === 'root')
      return points.every((point) => (line.compare(line.at(base, point), field.zero) ?? -1) >= 0);
    return kind === 'log' || head === 'power'
      ? signThroughout(base) === 1
      : /^(integral|probability)/.test(head);
  };
  const bounded = (each: Fraction): boolean =>
    line.boundIn(each).every(isTame) &&
    atoms.field.quotient(each).denominator.every(({ factor }) => {
      const divisor = atoms.field.fromPolynomial(factor);
      return line.boundIn(divisor).length === 0 || Boolean(signThroughout(divisor)) || excused(divisor);
    });
  return bounded(value);
}
