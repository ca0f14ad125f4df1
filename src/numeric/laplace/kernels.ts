import type { Budget } from '../../algebra/budget.js';
import { power } from '../../algebra/field.js';
import type { Expr } from '../../expr/tree.js';
import { readSheet } from '../../read/sheet.js';
import { type DoubleBall, doubles as A } from '../arithmetic/doubles.js';
import { applyBuiltin, raise } from '../arithmetic/functions.js';
import { integrate } from '../methods/quadrature.js';

/** t^power, times perhaps sin(b·t) or cos(b·t). */
export interface Kernel {
  readonly power: number;
  readonly wave: 'sin' | 'cos' | undefined;
}

/**
 * Whether nerdamer may be given the kernel. On others it can run for ever, as on t^(−1/2), and nothing could
 * stop it. It never sees a user's formula or names, only these fixed strings.
 */
export function isSafe({ power, wave }: Kernel): boolean {
  return Number.isInteger(power) && power >= 0 && power <= (wave ? 1 : 40);
}

function valueOf(expr: Expr, s: DoubleBall, b: DoubleBall): DoubleBall {
  const inner = (part: Expr): DoubleBall => valueOf(part, s, b);
  switch (expr.kind) {
    case 'number':
      return A.fromRational(expr.value);
    case 'neg':
      return A.neg(inner(expr.operand));
    case 'add':
      return expr.terms.map(inner).reduce((x, y) => A.add(x, y));
    case 'mul':
      return expr.factors.map(inner).reduce((x, y) => A.mul(x, y));
    case 'div':
      return A.div(inner(expr.numerator), inner(expr.denominator));
    case 'pow':
      return raise(A, inner(expr.base), inner(expr.exponent));
    case 'builtin':
      return applyBuiltin(A, expr.fn, expr.args.map(inner));
    default:
      if (expr.kind === 'symbol' && ['s', 'b'].includes(expr.name.stem))
        return expr.name.stem === 's' ? s : b;
      throw new RangeError('not a closed form in s and b');
  }
}

/** Whether `transform`, in the symbols s and b, agrees with quadrature at three unrelated points. */
export function isTransformOf(kernel: Kernel, transform: Expr, budget: Budget): boolean {
  const setting = { A, goal: 40, work: 0, spend: (work: number) => budget.spend(work) };
  const points = [
    [A.of(1.3), A.of(0.7)],
    [A.of(2.9, 1.1), A.of(1.9)],
    [A.of(7.7), A.of(-3.1)],
  ] as const;
  return points.every(([s, b]) => {
    const integrand = (t: DoubleBall): DoubleBall => {
      const wave = kernel.wave ? applyBuiltin(A, kernel.wave, [A.mul(b, t)]) : A.one;
      return A.mul(A.mul(power(A, t, kernel.power), wave), A.exp(A.neg(A.mul(s, t))));
    };
    const difference = A.sub(integrate(setting, integrand, A.zero, 'infinity'), valueOf(transform, s, b));
    return A.isZero(difference) && A.blur(difference) < A.size(valueOf(transform, s, b)) - 30;
  });
}

/** The kernel's Laplace transform in the symbols s and b, as nerdamer gives it and quadrature confirms it. */
export async function transformOfKernel(kernel: Kernel, budget: Budget): Promise<Expr | undefined> {
  const { default: nerdamer } = await import('nerdamer/all.min.js');
  try {
    const answer = nerdamer(
      `laplace(t^${kernel.power}${kernel.wave ? `*${kernel.wave}(b*t)` : ''},t,s)`,
    ).toString();
    const [transform] = (await readSheet('nerdamer', '', { quantities: [answer] })).quantities;
    return transform && isTransformOf(kernel, transform, budget) ? transform : undefined;
  } catch {
    // Whatever goes wrong with the closed form, quadrature is left.
    return undefined;
  } finally {
    nerdamer.flush();
  }
}
