import { Pole } from './errors.js';
import { quotient } from './quotient.js';
import { lowestPart, Series, type Multiple, type Ratio, type Recipe } from './series.js';

/** The operations that a ratio needs, on series that have none. */
interface Arithmetic<T> {
  readonly one: Series<T>;
  add(terms: readonly Series<T>[]): Series<T>;
  neg(a: Series<T>): Series<T>;
  scale(a: Series<T>, factor: T): Series<T>;
  mul(a: Series<T>, b: Series<T>): Series<T>;
  power(a: Series<T>, exponent: number): Series<T>;
  derivative(a: Series<T>, index: number): Series<T>;
}

type Factors<T> = Ratio<T>['denominator'];

export function ratioOf<T>(a: Series<T>): Ratio<T> {
  return a.recipe.ratio?.() ?? { numerator: a, denominator: new Map() };
}

/**
 * In several variables x/(x−y) is no series, though x/(x−y) − y/(x−y) is. So whatever is built from a 0/0
 * remembers how to write itself over one denominator, and does so if a part fails to divide exactly.
 */
export class Ratios<T> {
  constructor(private readonly ring: Arithmetic<T>) {}

  /** Follows `direct` until it meets a pole, and from then on the single quotient. */
  defer(direct: Recipe<T>, build: () => Ratio<T>): Recipe<T> {
    let built: Ratio<T> | undefined;
    let cleared: Series<T> | undefined;
    const ratio = (): Ratio<T> => (built ??= build());
    return {
      ...direct,
      ratio,
      compute: (degree, self) => {
        if (cleared) return cleared.part(degree);
        try {
          return direct.compute(degree, self);
        } catch (error) {
          if (!(error instanceof Pole)) throw error;
        }
        cleared = new Series(self.space, this.divideOut(ratio()));
        return cleared.part(degree);
      },
    };
  }

  divideOut({ numerator, denominator }: Ratio<T>): Recipe<T> {
    for (const factor of denominator.keys()) lowestPart(factor);
    return quotient(numerator, this.expand(denominator));
  }

  combination(terms: readonly Multiple<T>[]): Ratio<T> {
    const ratios = terms.map(({ factor, base }) => ({ factor, ...ratioOf(base) }));
    const common = ratios.map(({ denominator }) => denominator).reduce((a, b) => merge(a, b, Math.max));
    const numerators = ratios.map(({ factor, numerator, denominator }) => {
      const missing = this.expand(merge(common, denominator, (all, own) => all - own));
      return this.ring.scale(this.ring.mul(numerator, missing), factor);
    });
    return { numerator: this.ring.add(numerators), denominator: common };
  }

  product(a: Ratio<T>, b: Ratio<T>): Ratio<T> {
    return {
      numerator: this.ring.mul(a.numerator, b.numerator),
      denominator: merge(a.denominator, b.denominator, (m, n) => m + n),
    };
  }

  quotient(a: Ratio<T>, b: Ratio<T>): Ratio<T> {
    return this.product(a, {
      numerator: this.expand(b.denominator),
      denominator: new Map([[b.numerator, 1]]),
    });
  }

  /** (n/d)′ = (n′d − nd′)/d². */
  derivative({ numerator, denominator }: Ratio<T>, index: number): Ratio<T> {
    const { ring } = this;
    const divisor = this.expand(denominator);
    return {
      numerator: ring.add([
        ring.mul(ring.derivative(numerator, index), divisor),
        ring.neg(ring.mul(numerator, ring.derivative(divisor, index))),
      ]),
      denominator: merge(denominator, denominator, (m, n) => m + n),
    };
  }

  private expand(factors: Factors<T>): Series<T> {
    const { ring } = this;
    return [...factors].reduce(
      (result, [base, power]) => ring.mul(result, ring.power(base, power)),
      ring.one,
    );
  }
}

function merge<T>(a: Factors<T>, b: Factors<T>, power: (inA: number, inB: number) => number): Factors<T> {
  const bases = new Set([...a.keys(), ...b.keys()]);
  return new Map([...bases].map((base) => [base, power(a.get(base) ?? 0, b.get(base) ?? 0)]));
}
