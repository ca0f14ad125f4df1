import type { SeriesRing } from './ring.js';
import type { Series } from './series.js';

const MOST_FACTORS = 16;
const DEEPEST_SUM = 3;

/**
 * a / b in one variable, if a 0/0 in it is between two functions of the same series u, as in (1 − V(u))/u.
 * Those are divided first, while their coefficients are short, and u is put in after. Unlike `div`, this reads
 * the first coefficients of the dividend.
 */
export function quotientInArguments<T>(
  ring: SeriesRing<T>,
  a: Series<T>,
  b: Series<T>,
): Series<T> | undefined {
  const [above, below] = [factorsOf(ring, a), factorsOf(ring, b)];
  const rest = below.filter((divisor) => {
    for (const [at, dividend] of above.entries()) {
      const quotient = cancelled(ring, dividend, divisor);
      if (!quotient) continue;
      above[at] = quotient;
      return false;
    }
    return true;
  });
  if (rest.length === below.length) return undefined;
  const productOf = (factors: Series<T>[]) => factors.reduce((x, y) => ring.mul(x, y), ring.one);
  return ring.div(productOf(above), productOf(rest));
}

function cancelled<T>(ring: SeriesRing<T>, a: Series<T>, b: Series<T>): Series<T> | undefined {
  const argument = argumentOf(a);
  // Powers of a polynomial are short anyway.
  if (argument?.ceiling !== Infinity || b.constant !== undefined) return undefined;
  const dividend = inTermsOf(ring, a, argument);
  const divisor = dividend && inTermsOf(ring, b, argument);
  if (!dividend || !divisor || ring.leading(b).order <= 0) return undefined;
  const quotient = ring.div(dividend, divisor);
  return ring.principalPart(quotient).length === 0 ? ring.compose(quotient, [argument]) : undefined;
}

function factorsOf<T>(ring: SeriesRing<T>, whole: Series<T>): Series<T>[] {
  const found: Series<T>[] = [];
  const pending = [whole];
  for (let a; (a = pending.pop());) {
    const { multiple, factors } = a.recipe;
    if (a.constant !== undefined || found.length + pending.length >= MOST_FACTORS) found.push(a);
    else if (multiple) pending.push(multiple.base, ring.constant(multiple.factor));
    else if (factors) pending.push(...factors.toReversed());
    else found.push(a);
  }
  return found;
}

function argumentOf<T>({ recipe }: Series<T>, depth = DEEPEST_SUM): Series<T> | undefined {
  if (recipe.composite || depth === 0) return recipe.composite?.argument;
  return recipe.terms?.map(({ base }) => argumentOf(base, depth - 1)).find((found) => found !== undefined);
}

/** The series f with a = f(argument − argument(0)), where the way that `a` was built shows one. */
function inTermsOf<T>(
  ring: SeriesRing<T>,
  a: Series<T>,
  argument: Series<T>,
  depth = DEEPEST_SUM,
): Series<T> | undefined {
  const { composite, terms } = a.recipe;
  if (a.constant !== undefined) return a;
  if (a === argument) return ring.add([ring.constant(ring.atOrigin(a)), ring.variable(0)]);
  if (composite?.argument === argument) return composite.outer;
  if (!terms || depth === 0) return undefined;
  const parts: Series<T>[] = [];
  for (const { factor, base } of terms) {
    const part = inTermsOf(ring, base, argument, depth - 1);
    if (!part) return undefined;
    parts.push(ring.scale(part, factor));
  }
  return ring.add(parts);
}
