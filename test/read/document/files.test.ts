import { describe, expect, test } from 'vitest';
import { beside } from '../../../src/read/document/path.js';
import { markdown, open, tex } from './open.js';

const r = String.raw;
const macrosOf = async (text) => (await tex(text)).document.macros;

describe('macros', () => {
  test.each([
    [r`\newcommand{\m}{\mathbb{E}}`, { body: r`\mathbb{E}`, parameters: 0 }],
    [r`\newcommand*\m[2][x]{#1_#2}`, { body: '#1_#2', parameters: 2, optional: 'x' }],
    [r`\newcommand{\m}{a}\renewcommand{\m}[1]{b}`, { body: 'b', parameters: 1 }],
    [r`\newcommand{\m}{a}\providecommand{\m}{b}`, { body: 'a', parameters: 0 }],
    ['\\def\\m#1#2{%\n #1+#2% }\n}', { body: '#1+#2', parameters: 2 }],
    [r`\def\m[#1]{E(#1)}`, { body: 'E(#1)', parameters: 1, delimiters: ['[', ']'] }],
    [r`\def\a{1}\let\m=\a\def\a{2}`, { body: '1', parameters: 0 }],
    [r`\let\m\lambda`, { body: r`\lambda`, parameters: 0 }],
    [r`\DeclareMathOperator*{\m}{Var}`, { body: r`\operatorname{Var}`, parameters: 0 }],
    [r`\NewDocumentCommand{\m}{O{1} m}{#2^#1}`, { body: '#2^#1', parameters: 2, optional: '1' }],
  ])('%s', async (text, macro) => expect((await macrosOf(text))['\\m']).toEqual(macro));

  test('that only restyle a command of TeX are left out', async () => {
    const macros = await macrosOf(r`\let\oldexp\exp \renewcommand{\exp}{\oldexp\!} \def\hat{\@hat}
      \let\temp\phi \let\phi\varphi \let\varphi\temp`);
    expect(Object.keys(macros)).toEqual(['\\oldexp', '\\temp']);
  });

  test('are those in force at the equation', async () => {
    const { equation } = await tex(r`\def\m{1} \[\m\tag{1}\] \def\m{2}
      \begin{proof}\def\m{3} \[\m\tag{2}\] \end{proof} \[\m\tag{3}\]

      {\def\m{4} \[\m\tag{4}\]} \[\m\tag{5}\]`);
    expect([...'12345'].map((label) => equation(label).macros['\\m'].body)).toEqual([...'13242']);
  });

  test('in Markdown last beyond the mathematics that defines them', async () => {
    const { equation, cite } = await markdown(
      r`$\def\a{1}$ $$\newcommand{\b}{2} x = \a \tag{1}$$ $$y = \b \tag{2}$$`,
    );
    expect(Object.keys(equation('2').macros)).toEqual(['\\a', '\\b']);
    expect(cite('1')).toBe(r`x = \a`);
  });
});

describe('other files', () => {
  test('are read in order, relative to the main one', async () => {
    const { document, equation, next } = await open({
      'paper/main.tex': r`\usepackage[x]{amsmath, mine}\input{glyphtounicode}
        %: claim
        \include{parts/one} \input two`,
      'paper/mine.sty': r`\RequirePackage{mine}\newcommand{\m}{1}`,
      'paper/parts/one.tex': r`\input{parts/deep.tex}`,
      'paper/parts/deep.tex': r`\[ a = \m \label{x} \]`,
      'paper/two.tex': '%: given\n\\[ c = d \\]',
    });
    expect(equation('x').pieces[0].source.file).toBe('paper/parts/deep.tex');
    expect(equation('x').macros['\\m'].body).toBe('1');
    expect(next()).toEqual([r`a = \m`, 'c = d']);
    expect(document.files).toHaveLength(5);
  });

  test('must be there, unless they are pictures', async () => {
    await expect(tex(r`\input{gone}`)).rejects.toThrow('no file gone.tex');
    const { document } = await tex(r`\begin{figure}\input{gone}\end{figure}`);
    expect(document.notes.map((note) => note.message)).toEqual(['gone could not be read, and is left out']);
  });

  test('may not take each other in', async () => {
    const files = { 'a.tex': r`\input{b}`, 'b.tex': r`\input{./a}` };
    await expect(open(files)).rejects.toThrow('circular: a.tex → b.tex → a.tex');
  });

  test('may not multiply without bound', async () => {
    const files = Object.fromEntries(
      Array.from({ length: 40 }, (_, n) => [`${n}.tex`, `\\input{${n + 1}}`.repeat(2)]),
    );
    await expect(open({ ...files, '40.tex': '' })).rejects.toThrow('the limit of 10,000 files');
  });

  test('name both places of a label that they share', async () => {
    const { cite } = await open({
      'a.tex': '\\[a=b\\label{x}\\]\\input{b}',
      'b.tex': '\n\\[c=d\\label{x}\\]',
    });
    expect(() => cite('x')).toThrow('at line 1 and b.tex:2');
  });
});

test.each([
  ['a/b.tex', 'c', 'a/c'],
  ['a/b.tex', '../../c', '../c'],
  ['/a/b.tex', './c', '/a/c'],
  ['a\\b.tex', 'c', 'a/c'],
  ['a/b.tex', '/c', '/c'],
])('beside %s, %s is %s', (from, path, expected) => expect(beside(from, path)).toBe(expected));
