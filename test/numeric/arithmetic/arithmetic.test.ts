import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DivisionByZero } from '../../../src/algebra/errors.js';
import { Rational } from '../../../src/algebra/rational.js';
import { BigFloats } from '../../../src/numeric/arithmetic/big-floats.js';
import { doubles } from '../../../src/numeric/arithmetic/doubles.js';
import { gamma, normalCdf } from '../../../src/numeric/arithmetic/functions.js';
import { decimal, expectBall } from '../support.js';

const ratio = (A, n, d) => A.fromRational(Rational.of(n, d));
const complex = (A, re, im) => A.add(re, A.mul(A.of(0, 1), im));

// From PARI/GP at 70 digits.
const VALUES = [
  ['π', (A) => A.pi, '3.141592653589793238462643383279502884197169399375105820974944592307816', '0'],
  [
    'exp(1/3 + 2i)',
    (A) => A.exp(complex(A, ratio(A, 1, 3), A.of(2))),
    '-0.5807796957454618985363936684297085216157392448298976501293347162639196',
    '1.269026786976730670047940832686839312419790165392135413350470026994035',
  ],
  [
    'log(−2 + i/7)',
    (A) => A.log(complex(A, A.of(-2), ratio(A, 1, 7))),
    '0.6956917153136809482845459211382357578672373015971586644399120360201708',
    '3.070285188804502912030272393426409823173869468145063742161752128178274',
  ],
  [
    'Γ(1/3)',
    (A) => gamma(A, ratio(A, 1, 3)),
    '2.678938534707747633655692940974677644128689377957301100950428327590418',
    '0',
  ],
  [
    'Γ(−5/2 + i)',
    (A) => gamma(A, A.of(-2.5, 1)),
    '-0.04173662580789361374476013830978040374810909369184566069103503484170271',
    '-0.08636910736976348469418627934702821054093943897058733851162411785663425',
  ],
  [
    'Φ(−10)',
    (A) => normalCdf(A, A.of(-10)),
    '7.619853024160526065973343251599308363504033277956960578035355462896616e-24',
    '0',
  ],
  [
    'Φ(−3)',
    (A) => normalCdf(A, A.of(-3)),
    '0.001349898031630094526651814767594977377829368158380649364221985355805721',
    '0',
  ],
  [
    'Φ(3/2)',
    (A) => normalCdf(A, A.of(1.5)),
    '0.9331927987311419339955059590201139204771048143387785575937122656671111',
    '0',
  ],
];

describe.each([doubles, new BigFloats(128), new BigFloats(210)].map((A) => [A.bits, A]))(
  '%i bits',
  (_, A) => {
    it.each(VALUES)('%s', (_, compute, re, im) => {
      expectBall(A, compute(A), complex(A, decimal(A, re), decimal(A, im)), A.bits - 20);
    });

    it('holds the exact result of any chain of operations', () => {
      const fraction = fc.tuple(
        fc.integer({ min: -999, max: 999 }),
        fc.integer({ min: 1, max: 999 }),
        fc.integer({ min: -9, max: 9 }),
      );
      const step = fc.tuple(fc.constantFrom('add', 'sub', 'mul', 'div'), fraction);
      const property = fc.property(fc.array(step, { maxLength: 20 }), (steps) => {
        let [exact, ball] = [Rational.ONE, A.one];
        for (const [operation, [n, d, e]] of steps) {
          const operand = Rational.of(n || 1, d).mul(Rational.of(10).pow(e));
          [exact, ball] = [exact[operation](operand), A[operation](ball, A.fromRational(operand))];
        }
        return Math.log2(A.toRational(ball).sub(exact).abs().toNumber()) <= A.blur(ball) + 1e-9;
      });
      fc.assert(property, { seed: 5, numRuns: 200 });
    });

    it('takes a ball round zero for zero, and does not divide by it', () => {
      const nothing = A.sub(A.mul(ratio(A, 1, 49), A.of(49)), A.one);
      expect(A.isZero(nothing)).toBe(true);
      expect(() => A.div(A.one, nothing)).toThrow(DivisionByZero);
    });
  },
);

it('has the normal distribution function in doubles within its bound', () => {
  const A = new BigFloats(128);
  for (let x = -37; x < 9; x += x < -5 ? 0.71 : 0.037) {
    const rough = normalCdf(doubles, doubles.of(x));
    expect(A.size(A.sub(A.of(rough.re), normalCdf(A, A.of(x))))).toBeLessThan(doubles.blur(rough));
  }
});

it('keeps numbers far below the range of a double', () => {
  const A = new BigFloats(128);
  expectBall(
    A,
    A.exp(A.of(-1000)),
    decimal(A, '5.075958897549456765291809479574336919305599282892837361832e-435'),
    110,
  );
  expect(doubles.isZero(doubles.exp(doubles.of(-1000)))).toBe(true);
  expect(doubles.blur(doubles.exp(doubles.of(-1000)))).toBeGreaterThan(-Infinity);
});
