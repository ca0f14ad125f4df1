import { isGreek } from '../expr/name.js';
import type { Builtin, Relation } from '../expr/tree.js';

export type System = 'mathjs' | 'sympy' | 'mathematica' | 'maple' | 'maxima';

/** How a system spells things. In a template, `$1`, `$2`, … are the parts, and `$*` is all of them. */
export interface Dialect {
  readonly power: string;
  readonly call: string;
  readonly list: string;
  readonly infinity: string;
  readonly builtins: Readonly<Record<Builtin, string>>;
  /** Of the body, the variable and the two limits. A system lacks what is left out. */
  readonly sum: string;
  readonly product: string;
  readonly integral?: string;
  /** Of the body, the variable and the order. */
  readonly derivative?: string;
  /** Of the body, the variable and its value. */
  readonly limit?: string;
  readonly sidedLimit?: Readonly<Record<'-' | '+', string>>;
  /** Of the function, the order and the argument. */
  readonly derivativeAt?: string;
  /** Of the condition, the value and the value otherwise. */
  readonly choice: string;
  readonly undefined: string;
  readonly and: string;
  readonly relations: Readonly<Partial<Record<Relation, string>>>;
  safeName(name: string): string;
}

/** A word may be any of a system's thousands of functions. A letter, with or without a number, is its own. */
function suffixed(reserved: string): (name: string) => string {
  const names = new Set(reserved.split(' '));
  return (name) => {
    const base = name.replace(/\d+$/, '');
    const isFree = name.includes('_') || base.length === 1 || isGreek(base);
    return isFree && !names.has(name) ? name : `${name}_`;
  };
}

const COMMON = {
  exp: 'exp($1)',
  log: 'log($1)',
  sqrt: 'sqrt($1)',
  sin: 'sin($1)',
  cos: 'cos($1)',
  sinh: 'sinh($1)',
  cosh: 'cosh($1)',
  abs: 'abs($1)',
  min: 'min($*)',
  max: 'max($*)',
  factorial: 'factorial($1)',
  binomial: 'binomial($*)',
  gamma: 'gamma($1)',
  normalCdf: '((1 + erf(($1)/sqrt(2)))/2)',
  pi: 'pi',
} as const;

const pythonName = suffixed('C E I N O Q S E1 beta gamma zeta pi Lambda Chi');

export const DIALECTS: Readonly<Record<System, Dialect>> = {
  mathjs: {
    power: '^',
    call: '$1($2)',
    list: '[$*]',
    infinity: 'Infinity',
    builtins: { ...COMMON, binomial: 'combinations($*)' },
    sum: 'sum(map(range($3, $4), summand_of($2) = $1))',
    product: 'prod(concat([1], map(range($3, $4), factor_of($2) = $1)))',
    choice: '($1 ? $2 : $3)',
    undefined: 'NaN',
    and: '($1 and $2)',
    relations: { '=': '$1 == $2' },
    safeName: suffixed('e E i pi tau phi gamma zeta'),
  },
  sympy: {
    power: '**',
    call: '$1($2)',
    list: '[$*]',
    infinity: 'oo',
    builtins: { ...COMMON, abs: 'Abs($1)', min: 'Min($*)', max: 'Max($*)' },
    sum: 'Sum($1, ($2, $3, $4))',
    product: 'Product($1, ($2, $3, $4))',
    integral: 'Integral($1, ($2, $3, $4))',
    derivative: 'Derivative($1, ($2, $3))',
    limit: 'Limit($1, $2, $3)',
    sidedLimit: { '-': "Limit($1, $2, $3, '-')", '+': "Limit($1, $2, $3, '+')" },
    derivativeAt: 'Subs(Derivative($1(x_), (x_, $2)), x_, $3)',
    choice: 'Piecewise(($2, $1), ($3, True))',
    undefined: 'nan',
    and: 'And($1, $2)',
    relations: { '=': 'Eq($1, $2)', '!=': 'Ne($1, $2)' },
    // SymPy's own spelling, which it typesets as λ.
    safeName: (name) => (name === 'lambda' ? 'lamda' : pythonName(name)),
  },
  mathematica: {
    power: '^',
    call: '$1[$2]',
    list: '{$*}',
    infinity: 'Infinity',
    builtins: {
      exp: 'Exp[$1]',
      log: 'Log[$1]',
      sqrt: 'Sqrt[$1]',
      sin: 'Sin[$1]',
      cos: 'Cos[$1]',
      sinh: 'Sinh[$1]',
      cosh: 'Cosh[$1]',
      abs: 'Abs[$1]',
      min: 'Min[$*]',
      max: 'Max[$*]',
      factorial: 'Factorial[$1]',
      binomial: 'Binomial[$*]',
      gamma: 'Gamma[$1]',
      normalCdf: 'CDF[NormalDistribution[0, 1], $1]',
      pi: 'Pi',
    },
    sum: 'Sum[$1, {$2, $3, $4}]',
    product: 'Product[$1, {$2, $3, $4}]',
    integral: 'Integrate[$1, {$2, $3, $4}]',
    derivative: 'D[$1, {$2, $3}]',
    limit: 'Limit[$1, $2 -> $3]',
    sidedLimit: { '-': 'Limit[$1, $2 -> $3, Direction -> 1]', '+': 'Limit[$1, $2 -> $3, Direction -> -1]' },
    derivativeAt: 'Derivative[$2][$1][$3]',
    choice: 'Piecewise[{{$2, $1}}, $3]',
    undefined: 'Indeterminate',
    and: 'And[$1, $2]',
    relations: { '=': '$1 == $2' },
    // An underscore makes a pattern, and the built-in names start with a capital.
    safeName: (name) =>
      /^(?:[CDEIKNO]|[A-Z][A-Za-z]+\d*)$/.test(name)
        ? `${name}$`
        : name.replace(/^([a-z]+)_(\d+)$/, '$1$2').replaceAll('_', () => '$'),
  },
  maple: {
    power: '^',
    call: '$1($2)',
    list: '[$*]',
    infinity: 'infinity',
    builtins: { ...COMMON, log: 'ln($1)', gamma: 'GAMMA($1)', pi: 'Pi' },
    sum: 'sum($1, $2 = $3 .. $4)',
    product: 'product($1, $2 = $3 .. $4)',
    integral: 'int($1, $2 = $3 .. $4)',
    derivative: 'diff($1, [$2 $ ($3)])',
    limit: 'limit($1, $2 = $3)',
    sidedLimit: { '-': 'limit($1, $2 = $3, left)', '+': 'limit($1, $2 = $3, right)' },
    derivativeAt: '(D@@($2))($1)($3)',
    choice: 'piecewise($1, $2, $3)',
    undefined: 'undefined',
    and: 'And($1, $2)',
    relations: { '!=': '$1 <> $2' },
    safeName: suffixed('D I O gamma Pi Psi'),
  },
  maxima: {
    power: '^',
    call: '$1($2)',
    list: '[$*]',
    infinity: 'inf',
    builtins: { ...COMMON, pi: '%pi' },
    sum: 'sum($*)',
    product: 'product($*)',
    integral: 'integrate($*)',
    derivative: 'diff($*)',
    limit: 'limit($*)',
    sidedLimit: { '-': 'limit($*, minus)', '+': 'limit($*, plus)' },
    derivativeAt: 'at(diff($1(x_), x_, $2), x_ = $3)',
    choice: '(if $1 then $2 else $3)',
    undefined: 'und',
    and: '($1 and $2)',
    relations: { '=': 'equal($1, $2)', '!=': 'notequal($1, $2)' },
    safeName: suffixed('lambda beta gamma zeta psi delta'),
  },
};
