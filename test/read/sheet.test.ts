import { describe, expect, test } from 'vitest';
import { textOf } from '../../src/expr/span.js';
import { readSheet, readTransform } from '../../src/read/sheet.js';
import { chainToText, toText } from '../../src/write/text.js';
import { errorsOf, formulasOf, sheetOf, tex } from './support.js';

const PAPER = tex`\documentclass{article}
\newcommand{\Ex}[2][S]{\mathbb{E}[#1^{#2}]}
\begin{document}
\begin{equation} a = \Ex{2} + \Ex[V]{3} \label{eq:a} \end{equation}
\[ x = 1, \quad y = u = v = w \tag{7} \]
\end{document}`;

describe('statements', () => {
  test('lines continue, and comments end with their line', async () => {
    const sheet = await sheetOf(
      'title A queue # one\n\n  given x = 1 # two\n # three\n + 2\nclaim\n $x\n= 3$',
    );
    expect(sheet.title).toBe('A queue');
    expect(formulasOf(sheet)).toEqual(['x = 1 + 2', 'x = 3']);
  });

  test('a transform has its variables and the names of its moments', async () => {
    const { statements } = await sheetOf(tex`lst $B_p^*(s)$ of $B_p$ moments $b_p$, $b_p^{(k)}$
      pgf G(z) of X moments g_k
      lst $F(s_1,\dots,s_P)$ of $Y_1,\dots,Y_P$
      index p in 1..P cyclic`);
    expect(statements).toMatchObject([
      { type: 'lst', mean: { stem: 'b_#' }, moment: { stem: 'b_#__#' }, implied: false },
      { type: 'pgf', mean: undefined, moment: { stem: 'g_#' } },
      { variables: [{ kind: 'spread' }] },
      { kind: 'index', cyclic: true },
    ]);
  });

  test('an undeclared transform is implied once for its family', async () => {
    const { statements } = await sheetOf(tex`index p in 1..P
      claim $B_1^*(s) = \sum_{k=1}^P B_{k-1}^*(s) + V_1^*(s) + V_2^*(s)$`);
    expect(statements.filter(({ implied }) => implied).map(({ variables }) => toText(variables[0]))).toEqual([
      'B_p',
      'V_1',
      'V_2',
    ]);
  });

  test('distributions, roots, minima and figures', async () => {
    const { statements } = await sheetOf(tex`given $B$ ~ phasetype(alpha=[1], T=[[$-\mu$]])
      solve $\delta$ in 0..1 from $\delta = e^{\delta-1}$
      solve $\gamma_r$ in disk from $\gamma_r^2 = 0$
      solve I(s, z) at 0, 1 from I(s, z) = z
      minimize F over z in 0..5 at zbar
      plot @f "A # title" E[W], cv[W] over rho in 0.1..0.9 step 0.1 each p in 1, 4
        with V = 10; C ~ deterministic(value=c) log y`);
    expect([...statements[0].args].map(([name, value]) => `${name}=${toText(value)}`)).toEqual([
      'alpha=[1]',
      'T=[[-mu]]',
    ]);
    expect(statements.slice(1)).toMatchObject([
      { target: { kind: 'root', name: { stem: 'delta' } } },
      { target: { kind: 'disk', name: { stem: 'gamma_#' } } },
      { target: { kind: 'function', point: { length: 2 } } },
      { kind: 'minimize', name: { latex: tex`\bar{z}` } },
      {
        label: 'f',
        title: 'A # title',
        quantities: { length: 2 },
        each: [{ values: { length: 2 } }],
        logY: true,
        givens: [{ kind: 'given' }, { family: 'deterministic' }],
      },
    ]);
  });

  test('an inner member of a given that cannot be read is set aside', async () => {
    const sheet = await sheetOf(tex`given $a = \int x = c$`);
    expect(formulasOf(sheet)).toEqual(['a = c']);
    expect(sheet.statements[0].formula.unread).toHaveLength(1);
  });

  test('overrides and quantities are read in the terms of the sheet', async () => {
    const given = ['lambda = 1/7', tex`\mu = \frac12`, 'B ~ exponential(mean=2)'];
    const sheet = await sheetOf('given $GN(z) = z$', {}, { given, quantities: ['GN(2)', 'E[W_{VF}]'] });
    expect(formulasOf({ statements: sheet.overrides })).toEqual(['lambda = 1/7', 'mu = 1/2']);
    expect(sheet.quantities.map((it) => toText(it))).toEqual(['GN(2)', 'E[W_VF]']);
    expect(chainToText(sheet.reread('y = GN(3)', sheet.statements[0].formula))).toBe('y = GN(3)');
  });

  test('several mistakes are reported at once, in order', async () => {
    expect(await errorsOf(sheetOf('given $a = (b$\nclam c = d\ncase x\nderive $a'))).toMatchObject([
      { line: 1, marked: '(' },
      { line: 2, message: '"clam" is not a statement: did you mean "claim"?' },
      { line: 3, message: 'this case is never closed: add "end"' },
      { line: 4, message: 'this dollar sign is never closed' },
    ]);
  });
});

describe('other files', () => {
  test('an include takes the case that it stands in, and is read once', async () => {
    const files = { 'lib/a.stj': 'include b.stj\ngiven a = 1', 'lib/b.stj': 'given b = 2' };
    const sheet = await sheetOf('case one\ninclude lib/a.stj\ninclude lib/b.stj\nend', files);
    expect(formulasOf(sheet)).toEqual(['b = 2', 'a = 1']);
    expect(sheet.statements.map((statement) => statement.case)).toEqual(['one', 'one']);
    expect(sheet.files).toEqual(['main.stj', 'lib/a.stj', 'lib/b.stj']);
  });

  test.each([
    ['include a.stj', 'a.stj', /circular: main.stj includes a.stj includes main.stj/],
    ['include gone.stj', 'main.stj', /cannot read gone.stj: there is no such file/],
    ['claim @1', 'main.stj', /"source"/],
    [tex`claim $a \approx b$`, 'main.stj', /approximation/],
  ])('%s is refused', async (text, file, message) => {
    expect(await errorsOf(sheetOf(text, { 'a.stj': 'include ./main.stj' }))).toMatchObject([
      { file, message: expect.stringMatching(message) },
    ]);
  });

  test.each([
    ['given @eq:a', ['a = E[S^2] + E[V^3]']],
    ['given @7', ['x = 1', 'y = u = v = w']],
    ['given @7 part 2 members 1, 4', ['y = w']],
    ['given @7 part 1 from $z$', ['z = 1']],
    ['given @eq:a replace $V$ with $U$', ['a = E[S^2] + E[U^3]']],
    [tex`claim $b = \Ex{4}$`, ['b = E[S^4]']],
  ])('%s cites the source', async (text, formulas) => {
    expect(formulasOf(await sheetOf(`${text}\nsource p.tex`, { 'p.tex': PAPER }))).toEqual(formulas);
  });

  test('what a macro makes stands where it is used, and its argument where it is typed', async () => {
    const sheet = await sheetOf('source p.tex\ngiven @eq:a', { 'p.tex': PAPER });
    const [moment] = sheet.statements[0].formula.members[1].terms;
    expect(textOf(moment.span)).toBe(tex`\Ex{2}`);
  });

  test('a statement in a comment takes the next display and its label', async () => {
    const sheet = await readSheet(
      'p.tex',
      PAPER.replace('\\begin{equation}', '%: claim\n%: erratum @eq:a replace $3$ with $4$\n$&'),
    );
    expect(formulasOf(sheet)).toEqual(['a = E[S^2] + E[V^3]; mended a = E[S^2] + E[V^4]']);
  });
});

describe('errata', () => {
  test.each([
    ['$a = d$', 'a = d'],
    ['member 2 $x+y$', 'a = x + y = b_2'],
    [tex`replace $b_2$ with $b_3$ and $c$ with $\lambda$`, 'a = b_3^2*lambda*d = b_3'],
    ['member 3 replace $2$ with $10$', 'a = b_2^2*c*d = b_10'],
  ])('%s', async (erratum, mended) => {
    expect(formulasOf(await sheetOf(`erratum @1 ${erratum}\nclaim @1 $a = b_{2}^2 cd = b_2$`))).toEqual([
      `a = b_2^2*c*d = b_2; mended ${mended}`,
    ]);
  });

  test('of several with one label, it mends the one with its left side, or of its case', async () => {
    const sheet = await sheetOf(`given @1 $a = 1$\ngiven @1 $b = 1$\nerratum @1 $b = 2$
      case x\nclaim @2 $c = 1$\nend\ncase y\nclaim @2 $c = 1$\nerratum @2 $c = 3$\nend`);
    expect(formulasOf(sheet)).toEqual(['a = 1', 'b = 1; mended b = 2', 'c = 1', 'c = 1; mended c = 3']);
  });

  test.each([
    ['@2 $a = b$', /has the label @2/],
    ['@1 member 3 $b$', /no member 3/],
    ['@1 replace $x$ with $y$', /x does not occur/],
    ['$a = b$', /needs the label/],
  ])('%s is refused', async (erratum, message) => {
    expect(await errorsOf(sheetOf(`claim @1 $a = c$\nerratum ${erratum}`))).toMatchObject([
      { line: 2, message: expect.stringMatching(message) },
    ]);
  });
});

describe('one transform', () => {
  test.each([
    [tex`\frac{\mu}{\mu+s}`, 'lst', 'lst', 's', 'E[X^2]'],
    [tex`\frac{\theta}{\theta+s}X^*(s)`, 'lst', 'lst', 's', 'E[Y^2]'],
    [tex`W^*(\theta) = e^{-\theta s}`, 'lst', 'lst', 'theta', 'E[W^2]'],
    ['exp(z-1)', undefined, 'pgf', 'z', 'E[X^2]'],
    [tex`\frac{p}{1-qe^s}`, 'mgf', 'mgf', 's', 'E[X^2]'],
  ])('%s', async (text, asked, type, variable, second) => {
    const { statements, quantities } = await readTransform(text, asked, { order: 2 });
    expect([statements[0].type, toText(statements[0].head.args[0]), toText(quantities[1])]).toEqual([
      type,
      variable,
      second,
    ]);
  });

  test('an unclear variable is an error', async () => {
    expect(await errorsOf(readTransform('a/(a+b)', 'lst', { order: 1 }))).toMatchObject([
      { message: expect.stringMatching(/not clear/) },
    ]);
  });
});
