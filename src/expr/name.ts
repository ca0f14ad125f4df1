/**
 * How names are spelt, and the plain-text form of every kind of expression.
 *
 * A stem is a base, then `_part` for each part of the subscript, then `__part_part…` for the superscript.
 * A base is a letter, the name of a Greek letter, or a word; accents and typefaces are suffixes of it.
 * Whole numbers and index expressions in scripts are holes (`#`). Commas, spaces and fonts are not spelt.
 *
 * | LaTeX                        | plain text                  |
 * | ---------------------------- | --------------------------- |
 * | `\hat S^*`, `\bar z`         | `Shat__star`, `zbar`        |
 * | `W_{VF}`, `Y_{\text{gated}}` | `W_VF`, `Y_gated`           |
 * | `g^{(2)}`, `\mu'`            | `g__2`, `mu__prime`         |
 * | `b_{g,p-1}^{+(2)}`           | `b_g_(p-1)__plus_2`         |
 * | `p_{GN-1}`, `X^{FB}`         | `p_GN_minus_1`, `X__FB`     |
 * | `\text{Prob}[L_k]`           | `Prob_of_L_k`               |
 * | `E[Y^2]_{\text{gated}}`      | `E_of_Y_pow2_for_gated`     |
 *
 * | kind          | plain text                                                                           |
 * | ------------- | ------------------------------------------------------------------------------------ |
 * | arithmetic    | `a + b - c*d/x^2`, `0.25`, `inf`, `pi`, `[a, b]`, `a = b <= c != d`                  |
 * | `builtin`     | `exp(x)`, `normalCdf(x)`, `binomial(n, k)` and so on, by name; but `Gamma(x)`        |
 * | `call`        | `G(x)`, `G''(x)`; for any order, `derivative(G, n, x)`                               |
 * | `derivative`  | `diff(body, z)`, `diff(body, z, n)`                                                  |
 * | `at`          | `at(body, z, 1)`, `at(body, z, 1, x, 0)`                                             |
 * | `expectation` | `E[X^2]`                                                                             |
 * | `statistic`   | `Var[X]`, `Cov[X, Y]`, `cv[X]`, `cumulant(X, n)`, by name and with either bracket    |
 * | `probability` | `P[S > z]`, `P[N = k]`                                                               |
 * | `sum` …       | `sum(body, k, a, b)`, `product(body, k, a, b)`, `spread(body, k, a, b)`              |
 * | `integral`    | `integral(body, x, a, b)`, `integral(body, x, a, b, S)`; y∓0 is `before(y)`, `after(y)` |
 * | `cases`       | `piecewise(value, condition, value, condition, otherwise)`                           |
 */
import type { Name } from './tree.js';

const GREEK = new Set(
  `alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon phi
   chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega
   varepsilon vartheta varkappa varpi varrho varsigma varphi ell`.split(/\s+/),
);

/** Whether `\word` is a letter. */
export function isGreek(word: string): boolean {
  return GREEK.has(word);
}

function fill(pattern: string, indices: readonly string[]): string {
  let next = 0;
  return pattern.replaceAll('#', () => indices[next++] ?? '');
}

/** The name in plain text, with these texts in its holes: `b_g_(p-1)__plus_2`. */
export function spell(name: Pick<Name, 'stem'>, indices: readonly string[]): string {
  const tight = indices.map((index) => index.replaceAll(' ', ''));
  return fill(
    name.stem,
    tight.map((index) => (/^(\d+|[A-Za-z])$/.test(index) || isGreek(index) ? index : `(${index})`)),
  );
}

/** The name in LaTeX, with these formulas in its holes: `b_{g,p-1}^{+(2)}`, `b_2`. */
export function typeset(name: Pick<Name, 'latex'>, indices: readonly string[]): string {
  // Holes that touch, as in `p_{ij}`, stay apart only while each is one letter.
  const apart = indices.every((index) => /^[A-Za-z]$/.test(index));
  const pattern = apart ? name.latex : name.latex.replace(/([#A-Za-z]) ?(?=#)|(#) ?(?=[A-Za-z])/g, '$1$2,');
  return fill(pattern, indices).replace(/([_^])\{([A-Za-z\d*+-])\}/g, '$1$2');
}
