import { expect, test } from 'vitest';
import { folder } from './command.js';

const r = String.raw;
const PAPER = r`\newcommand{\E}[1]{\mathbb{E}\left[#1\right]}
Let $\rho = \lambda \E{S} < 1$, say with $\lambda = 0.5$, and let $Q(z) = \E{z^N}$.
\begin{equation}\label{eq:w} \widetilde{W}(s) = \frac{(1-\rho)s}{s-\lambda+\lambda\tilde S(s)}. \end{equation}
\[ Q(z) = \frac{(1-\rho)(1-z)\tilde S(\lambda(1-z))}{\tilde S(\lambda(1-z)) - z} \tag{2} \]
\begin{align}
  \E{W} &= \frac{\lambda \E{S^2}}{2(1-\rho)}, \label{eq:mean} \\
  \E{N} &= \rho + \lambda \E{W}
\end{align}
\[ M_T(t) = \frac{\mu}{\mu - t}, \qquad \E T = \frac1\mu \tag{7} \]
\[ \widetilde{W}(s) = 1 \label{eq:again} \]
\[ \E{D} = 1 \label{eq:other} \]
\[ \mathcal{F} \subset \unknown \label{eq:unread} \]
`;

test('the starter sheet tells transforms from moments, and can be checked as it is', async () => {
  const { run, json, read } = folder({ 'my paper/p.tex': PAPER });
  expect((await run('init', 'my paper/p.tex', '-o', 'sheets/p.stj')).status).toBe(0);
  const statements = read('sheets/p.stj').match(/^(# (given|claim)|[a-z]).*?(?= {3}#|$)/gm);
  expect(statements).toEqual([
    'source ../my paper/p.tex',
    r`given $\rho = \lambda \E{S} < 1$`,
    'given @eq:w',
    'pgf $Q(z)$ of $N$',
    'given @2',
    'claim @eq:mean',
    r`claim $\E{N} &= \rho + \lambda \E{W}$`,
    'mgf $M_T(t)$ of $T$',
    'given @7 part 1',
    'claim @7 part 2',
    '# claim @eq:again',
    '# claim @eq:other',
    '# claim @eq:unread',
  ]);
  const { claims, status } = await json('check', 'sheets/p.stj');
  expect([status, claims.map(({ verdict }) => verdict)]).toEqual([0, ['holds', 'holds', 'holds']]);
});

test('a given that would be refused is left as a comment, with the reason', async () => {
  const { run, read } = folder({
    'p.md': r`$$X^*(s) = \frac{1}{1+s}^ \tag{1}$$ $$Y^*(s) = e^{-s} \tag{2}$$ $$E[Y] = 1 \tag{3}$$`,
  });
  await run('init', 'p.md');
  expect(read('p.stj')).toMatch(/^# \w+ @1 {3}# .+/m);
  expect((await run('check', 'p.stj')).status).toBe(0);
});

const BATCH_BUSY_PERIOD = r`$$G^*(s) = X(B^*(s+\lambda-\lambda G^*(s))) \tag{1}$$
$$C^*(s) = V^*(s+\lambda-\lambda G^*(s)) \tag{2}$$
$$E[C] = \frac{E[V]}{1-\lambda E[X]E[B]} \tag{3}$$`;

test('a PGF that is named after its variable is declared', async () => {
  const { run, read } = folder({ 'p.md': `Batches have the PGF $X(z)$.\n${BATCH_BUSY_PERIOD}` });
  await run('init', 'p.md');
  expect(read('p.stj')).toMatch(/^pgf \$X\(z\)\$ of \$X\$/m);
  expect((await run('check', 'p.stj')).stdout).toContain('holds: (3)');
});

test('a claim that rests on a refused given is left as a comment too', async () => {
  const { stdout } = await folder({ 'p.md': BATCH_BUSY_PERIOD }).run('init', 'p.md', '-o', '-');
  expect(stdout).toMatch(/^# given @1 .*declare that with `pgf`/m);
  expect(stdout).toMatch(/^# claim @3 .*rests on a given/m);
});

test('a lone PGF is paired with the lone variable, and a function that needs declaring is pointed out', async () => {
  const { run } = folder({
    'p.md': r`The service time has the LST $\beta(s)$.
$$P(z) = \frac{(1-\rho)(1-z)\beta(\lambda-\lambda z)}{\beta(\lambda-\lambda z)-z} \tag{1}$$
$$E[L] = \rho + \frac{\lambda^2 b_2}{2(1-\rho)} \tag{2}$$`,
  });
  const { stdout } = await run('init', 'p.md', '-o', '-');
  expect(stdout).toContain('# lst $\\beta(s)$ of $X$');
  expect(stdout.match(/^[a-z].*/gm)).toEqual(['source p.md', 'pgf $P(z)$ of $L$', 'given @1', 'claim @2']);
});

test('no file is overwritten', async () => {
  const { run, read } = folder({ 'p.tex': PAPER, 'p.stj': 'mine' });
  for (const args of [[], ['-o', 'p.tex']])
    expect(await run('init', 'p.tex', ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('never overwrites'),
    });
  expect([read('p.stj'), read('p.tex')]).toEqual(['mine', PAPER]);
});
