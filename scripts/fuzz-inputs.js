// Inputs for the fuzz run: good sheets and documents, spoilt at random.
const r = String.raw;

const MG1 = r`given $\rho = \lambda E[B]$
given $W^*(s) = \frac{(1-\rho)s}{s-\lambda+\lambda B^*(s)}$
`;

const SAMPLES = [
  {
    'a.stj': r`title M/G/1
${MG1}assume $\rho < 1$
claim @1 $E[W] = \frac{\lambda E[B^2]}{2(1-\rho)} = -W^{*\prime}(0)$
claim @2 $\operatorname{Var}[W] = E[W]^2 + \frac{\lambda E[B^2]}{3(1-\rho)}$
erratum @2 replace $B^2$ with $B^3$
derive $E[W^2]$
case light
  given lambda = 1/4
  given B ~ erlang(k=2, mean=1)
  derive $P[W > 1]$
  table @t "Waits" $E[W]$ over $\lambda$ in 0.1..0.5 step 0.2
end`,
  },
  {
    'a.stj': r`lst B__star(s) of B moments b, b__k
given T__star(s) = B__star(s + lambda - lambda*T__star(s))
claim E[T] = b/(1 - lambda*b)
pgf G(z) of X
given G(z) = exp(a*(z - 1))
claim E[X*(X-1)] = G''(1) = a^2
derive cumulant(X, 3)`,
  },
  {
    'a.stj': r`index $p$ in 1..P
sweep $P$ in 1..2
lst $B_p^*(s)$ of $B_p$ moments $b_p$, $b_p^{(k)}$
given $\lambda = \sum_{p=1}^P \lambda_p$
given $\rho_p^+ = \sum_{k=1}^p \lambda_k b_k$
given $S^*(s) = \sum_{p=1}^P \frac{\lambda_p}{\lambda} B_p^*(s)$
claim $\lambda E[S] = \rho_P^+$
claim $\rho_p^+ - \rho_{p-1}^+ = \lambda_p b_p$ for $p \ge 2$
include b.stj`,
    'b.stj': r`pgf $Q(z)$ of $N$
unknown $q_0$
given $Q(z) = \frac{q_0}{1 - a z}$
solve $\delta$ in 0..1 from $2\delta = 1 - \delta^2$
claim $E[N] = \left.\frac{d}{dz} Q(z)\right|_{z=1} = \int_0^a \frac{dx}{1-a}$`,
  },
  {
    'a.stj': `source p.tex\ngiven @eq:rho\ngiven @eq:w\nclaim @eq:mean\nclaim @3b`,
    'p.tex': r`\documentclass{article}\usepackage{amsmath,mine}
\begin{document} % The load
\begin{equation}\label{eq:rho} \rho = \lambda \E{B} < 1. \end{equation}
\input{part}
\end{document}`,
    'mine.sty': r`\newcommand{\E}[2][]{\mathbb{E}_{#1}\left[#2\right]}\def\lst#1{#1^*}\DeclareMathOperator{\Var}{Var}`,
    'part.tex': r`\begin{align}
\lst W(s) &= \frac{(1-\rho)s}{s-\lambda+\lambda \lst B(s)}, \label{eq:w} \\
\E{W} &= \frac{\lambda \E{B^2}}{2} \nonumber \\ &\quad + \frac{\lambda\rho \E{B^2}}{2(1-\rho)} \label{eq:mean}
\end{align}
\verb|$$| \[ \Var(W) = \E{W^2} - \E{W}^2 \tag{3b} \]`,
  },
  {
    'a.md': r`# A busy period
<!--: given -->
$$(1) \quad T^*(\theta) = S^*[\theta + \lambda - \lambda T^*(\theta)]$$
<!--: claim @2 -->
$$\begin{aligned} E(T) &= E(S) \\ &+ \lambda E(S) E(T) \end{aligned}$$

$$= E(S)/(1 − λE(S)).$$
(2)
${'```'}
$$x$$
${'```'}`,
  },
];

const SCRAPS = [
  ...r`{ } [ ] ( ) $ $$ \ \\ & % # ^ _ , ; . = < | ' * / - ! ~ @ " 0 1 -1 0.5 1e400 10^9 99999999999999999999 ..
    \frac \sqrt \left( \right) \right. \sum_{k=1}^\infty \prod_{k=1}^{P} \int_0^\infty \dots \infty \partial \over
    \begin{aligned} \end{align} \begin{cases} \begin{equation} \label{ \tag{1} \text{ \mathrm \hat \lim_{s\to0} \exp
    \def\a{\a} \def\x#1{#1#1} \newcommand \input{p} \iffalse \verb <!-- --> %: E[ e^{ ^* ^{-1} ^{200} _{p-1} (0) s z
    W B P p k λ − ² ∞ 😀 __proto__ constructor toString \constructor end case given claim for in of erratum solve`.split(
    /\s+/,
  ),
  ...['\n', '\n\n', '\r', '\t', '\u00a0', '\ufeff', '\u202e', '\ud800', '\x1b'],
];

/** Whole numbers below a bound, the same for the same seed (xorshift on 32 bits). */
function randomFrom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  return (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * bound);
  };
}

function spoil(text, below) {
  const tokens = text.match(/\\?[a-zA-Z]+|\d+|[^]/g) ?? [];
  const pick = (items) => items[below(items.length)] ?? '';
  const like = (token = '') => pick(tokens.filter((it) => /^\\?\w/.test(it) === /^\\?\w/.test(token)));
  const [at, length] = [below(tokens.length), 1 + below(8)];
  const run = tokens.slice(at, at + length).join('');
  const lines = pick(Object.values(pick(SAMPLES))).split('\n');
  const edits = [
    () => tokens.splice(at, 1),
    () => tokens.splice(at, length),
    () => tokens.splice(at, 0, pick(SCRAPS)),
    () => tokens.splice(at, 1, pick(SCRAPS)),
    () => tokens.splice(at, 1, like(tokens[at])),
    () => tokens.splice(at, 1, like(tokens[at])),
    () => tokens.splice(below(tokens.length), 0, run),
    () => tokens.splice(at, 0, run.repeat(below(300))),
    () => tokens.splice(at),
    () => tokens.push(`\n${pick(lines)}`),
  ];
  pick(edits)();
  return tokens.join('');
}

/** The files of one trial. The first is the sheet. */
export function inputFor(seed) {
  const below = randomFrom(seed);
  const files = { ...SAMPLES[below(SAMPLES.length)] };
  const names = Object.keys(files);
  for (let edits = 1 + below(3) * below(3); edits > 0; edits--) {
    const name = names[below(names.length)];
    files[name] = spoil(files[name], below);
  }
  return files;
}
