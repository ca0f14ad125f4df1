import { describe, expect, test } from 'vitest';
import { positionOf } from '../../../src/expr/span.js';
import { markdown, tex } from './open.js';

const r = String.raw;

describe('displays', () => {
  test.each([
    r`\begin{equation}\label{x} a = b \end{equation}`,
    r`\begin{equation*} a = b \tag{x}\end{equation*}`,
    r`\begin{align} a = b \label{x} \\ \end{align}`,
    r`\begin{alignat}{2} a = b \label{x}\end{alignat}`,
    r`\begin{flalign*} a = b \tag*{(x)}\end{flalign*}`,
    r`\begin{gather} c = d \\[2pt] a = b \label{x}\end{gather}`,
    r`\begin{multline}\label{x} a = b \end{multline}`,
    r`\begin{eqnarray} a = b \label{x}\end{eqnarray}`,
    r`\begin{IEEEeqnarray}{rCl} a = b \label{x}\end{IEEEeqnarray}`,
    r`\begin{equation}\label{x}\begin{split} a = b \end{split}\end{equation}`,
    r`\begin{equation}\begin{aligned}[b] a = b \end{aligned}.\label{x}\end{equation}`,
    r`\begin{equation} a = b \end{equation}\label{x}`,
    r`\begin{empheq}[box=\fbox]{align} a = b \label{x}\end{empheq}`,
    r`\[ a = b \tag{$x$} \]`,
    r`$c$$d$ $$ a = b \label{x} $$`,
    r`\def\be{\begin{equation}}\def\ee{\end{equation}} \be a = b \label{x} \ee`,
    r`\newcommand{\beq}[1]{\begin{equation}\label{#1}}\newcommand{\eeq}{\end{equation}} \beq{x} a = b \eeq`,
    r`\newcommand{\eq}[2]{\begin{equation}\label{#1}#2\end{equation}} \eq{x}{a = b}`,
    r`\newcommand{\lb}[1]{\label{#1}} \begin{equation} a = b \lb{x}\end{equation}`,
    r`\def\bal#1\eal{\begin{align}#1\end{align}} \bal a = b \label{x} \eal`,
    r`\def\nn{\nonumber\\}\def\n{\stepcounter{equation}\tag{\theequation}} \begin{align} c = d \nn a = b \n\label{x}\end{align}`,
    r`\newenvironment{eqn}{\begin{equation}}{\end{equation}} \begin{eqn} a = b \label{x}\end{eqn}`,
  ])('%s', async (text) => expect((await tex(text)).cite('x')).toBe('a = b'));

  test.each([
    r`$$a = b \quad (3)$$`,
    r`$$a = b \qquad\text{(3)}$$`,
    r`$$a = b \eqno(3)$$`,
    r`$$\eqalign{a = b \cr} \eqno{\rm(3)}$$`,
    r`$$\eqalignno{c = {d} &(2)\cr a = b &(3)\cr}$$`,
    r`$$a = b \quad (\text{3}).$$`,
    r`$$a = b \ldots\ldots(3)$$`,
    r`$$a = b (3)$$`,
    r`$$(3) \quad a = b$$`,
    r`$$(3) \quad \begin{aligned} a = b \end{aligned}$$`,
    r`$$\begin{aligned} a = b \end{aligned} \quad (3)$$`,
    r`$$\begin{align} a = b \tag3 \end{align}$$`,
    '$$a = b$$ (3)',
    'Text\n$a = b$ \\hfill (3)\nText',
    '(3) $a = b$',
    '$$a = b$$\n(3)\n\nText',
    '$$a = b$$\n\n$$(3)$$',
    '(3) $$a = b$$',
    'Text\n\n(3)\n\n$$\na = b\n$$\n',
    '$$a = b$$ {#3}',
    '```math\na = b \\tag{3}\n```',
    '> $$\n> a = b \\tag{3}\n> $$',
    'It costs $5, or 90% more. \\[1\\] $$a = b \\tag{3}$$',
  ])('%s', async (text) => expect((await markdown(text)).cite('3')).toBe('a = b'));
});

test('a label with spaces is cited with hyphens', async () => {
  expect((await tex(r`\[ a = b \label{mean wait} \]`)).cite('mean-wait')).toBe('a = b');
});

describe('typed numbers', () => {
  test('may have letters and points', async () => {
    const { cite } = await markdown(r`$$a=1 \quad (28b)$$ $$a=2 \quad (A.3)$$ $$a=3 \quad (\text{A1})$$`);
    expect(['28b', 'A.3', 'A1'].map((label) => cite(label))).toEqual(['a=1', 'a=2', 'a=3']);
  });

  test('leave the dots of a list, and a sign in a script, to the formula', async () => {
    const { cite } = await markdown(r`$$a=b, i=1,\dots \quad (1)$$ $$a=\rho^+ \quad (2)$$`);
    expect([cite('1'), cite('2')]).toEqual([r`a=b, i=1,\dots`, r`a=\rho^+`]);
  });

  test('are not confused with an argument', async () => {
    const { cite, next } = await markdown(r`<!--: claim --> $$g = G' (1)$$ and $$a = b \quad (1)$$`);
    expect(cite('1')).toBe('a = b');
    expect(next()).toEqual(["g = G' (1)"]);
  });

  test('are not guessed where one could be a factor', async () => {
    const { next } = await markdown(r`<!--: claim --> $$a = \frac{b}{c} (2)$$`);
    expect(next).toThrow("(2) may be the equation's number or a factor");
  });

  test('between two displays follow the habit of the document', async () => {
    const after = await markdown('$$a=1$$\n(1)\n$$b=2$$\n(2)\n');
    const before = await markdown('(1)\n$$a=1$$\n(2)\n$$b=2$$\n');
    for (const { cite } of [after, before]) expect([cite('1'), cite('2')]).toEqual(['a=1', 'b=2']);
  });

  test('under several displays cover them all', async () => {
    const { cite } = await markdown(
      '$$z=0$$\n\nThen\n\n$$a=1,$$\n\n$$b=2$$\n(1)\n\n$$c=3$$\n\n$$d=4 \\tag{2}$$',
    );
    expect([cite('1'), cite('2')]).toEqual(['a=1, ¦ b=2', 'd=4']);
  });
});

describe('rows', () => {
  test('of align have their own labels', async () => {
    const { cite } = await tex(
      r`\begin{align} a &= b \nonumber\\ &\quad - c \label{x}\\ -d &= e \label{y}\\ &+ f\end{align}`,
    );
    expect([cite('x'), cite('y')]).toEqual([r`a &= b ¦ &\quad - c`, '-d &= e ¦ &+ f']);
  });

  test('of a chain are cited with its left side', async () => {
    const { cite } = await tex(
      r`\begin{align} a &= b \label{x}\\ &= c \notag\\ \intertext{so} &= d \label{y}\end{align}`,
    );
    expect([cite('x'), cite('y')]).toEqual(['a &= b', 'a ¦ &= c ¦ &= d']);
  });

  test('after an inequality are cited with the whole chain', async () => {
    const { cite } = await tex(r`\begin{align} a &\le b \label{x}\\ &= c \label{y}\end{align}`);
    expect(cite('y')).toBe(r`a &\le b ¦ &= c`);
  });

  test('of split, aligned and subequations share a label', async () => {
    const { cite } =
      await tex(r`\begin{equation}\label{x}\begin{aligned} a&=b \\ c&=d \end{aligned}\end{equation}
      \begin{subequations}\label{y}\begin{align} e&=f \label{z}\\ g&=h \end{align}\end{subequations}`);
    expect([cite('x'), cite('y'), cite('z')]).toEqual(['a&=b ¦ c&=d', 'e&=f ¦ g&=h', 'e&=f']);
  });

  test('of aligned keep numbers that are typed on each', async () => {
    const { cite } = await markdown(r`$$\begin{aligned} a&=b && (1) \\ c&=d && (2) \end{aligned}$$`);
    expect([cite('1'), cite('2')]).toEqual(['a&=b', 'c&=d']);
  });

  test('that hold a side condition belong to the formula above', async () => {
    const { cite } = await tex(
      r`\begin{align} a &= b, \notag\\ &\qquad k = 1, \dots, P \label{x}\\ &p = q \label{y}\end{align}`,
    );
    expect([cite('x'), cite('y')]).toEqual([r`a &= b, ¦ &\qquad k = 1, \dots, P`, '&p = q']);
  });

  test('of cases and substack stay within their formula', async () => {
    const formula = r`a = \begin{cases} 1 & n=0 \\ \sum_{\substack{i \\ j}} x & n>0 \end{cases}`;
    expect((await tex(r`\begin{align} ${formula} \label{x}\end{align}`)).cite('x')).toBe(formula);
  });
});

test('a formula runs over several displays, whichever has the number', async () => {
  const { cite } = await markdown(r`$$(1) \quad a = b[c$$

$$- d] \times$$

$$e$$

12

---

$$= f$$

$$-g = h$$

$$+ i \tag{2}$$

Prose ends it.

$$+ j$$`);
  expect([cite('1'), cite('2')]).toEqual([r`a = b[c ¦ - d] \times ¦ e ¦ = f`, '-g = h ¦ + i']);
});

test('pieces have the positions of the document', async () => {
  const { equation } = await tex('% one\n\\begin{equation}\n  \\label{x}  a = b % two\n\\end{equation}');
  expect(equation('x').pieces.map(positionOf)).toEqual([{ line: 3, column: 14 }]);
});

describe('text that is not typeset has no equations', () => {
  const dead = r`\[ a = c \tag{1} \]`;
  const live = '\n\\[ a = b \\tag{1} \\]';
  test.each([
    `% ${dead}`,
    `\\\\% ${dead}`,
    `\\begin{verbatim}${dead}\\end{verbatim}`,
    `\\begin{comment}\n${dead}\n\\end{comment}`,
    `\\verb|${dead}|`,
    `\\iffalse \\ifx\\a\\b \\fi $\\iff$ ${dead} \\fi`,
    `\\newcommand{\\unused}{${dead}}`,
  ])('%s', async (text) => expect((await tex(text + live)).cite('1')).toBe('a = b'));

  test.each([`<!-- ${dead} -->`, `\`${dead}\``, `~~~~\n~~~\n${dead}\n~~~~`, `\`\`\`tex\n${dead}\n\`\`\``])(
    '%s',
    async (text) => expect((await markdown(text + live)).cite('1')).toBe('a = b'),
  );

  test('nor has what follows the end, but an escaped % starts no comment', async () => {
    expect((await tex(`5\\% \\url{a%20b} ${live.trim()}\\end{document}${dead}`)).cite('1')).toBe('a = b');
  });
});

describe('a citation is refused', () => {
  const twice = '$$a = b \\tag{1}$$\n\nText\n\n$$\nc = d \\tag{1}\n$$\n\n$$e=f \\tag{2a}$$';
  test('for a label that is there twice, until a line picks one', async () => {
    const { cite } = await markdown(twice);
    expect(() => cite('1')).toThrow('p.md has @1 twice, at line 1 and line 6: pick one, as in "@1 line 1"');
    expect([cite('1', 1), cite('1', 5), cite('1', 6)]).toEqual(['a = b', 'c = d', 'c = d']);
    expect(() => cite('1', 3)).toThrow('@1 is not at line 3');
  });

  test('for a label that is not there', async () => {
    const { cite } = await markdown(twice);
    expect(() => cite('2')).toThrow('p.md has no equation @2: did you mean @2a?');
    expect(() => cite('9')).toThrow('It has @1, @2a');
  });

  test('for a display that is never closed, which spoils no other', async () => {
    const { cite } = await markdown('$$a = b \\tag{1}\n\nText\n\n$$c = d \\tag{2}$$');
    expect(() => cite('1')).toThrow('never closed');
    expect(cite('2')).toBe('c = d');
  });
});

describe('a statement in a comment', () => {
  test('takes the next display, or the next row', async () => {
    const { next } = await tex(r`%: given
      Text $x = y$ \[ a = b \]
      %: claim
      \begin{align} c &= d \\ e &= f \end{align}
      \begin{align} g &= h \\
        %: claim
        i &= j \\ &+ k \\ l &= m \end{align}`);
    expect(next()).toEqual(['a = b', 'c &= d ¦ e &= f', 'i &= j ¦ &+ k']);
  });

  test('gets the label of its display', async () => {
    const { document } = await markdown('<!--: claim -->\n$$a = b \\tag{4}$$');
    expect(document.comments[0].nextDisplay().label).toBe('4');
  });

  test('never passes over a display that cannot be read', async () => {
    const { next } = await tex('%: claim\n\\begin{numcases}{a =} 1 & x \\end{numcases} \\[b = c\\]');
    expect(next).toThrow('numcases cannot be read');
  });

  test('needs a display after it', async () => {
    expect((await tex('\\[a=b\\]\n%: claim')).next).toThrow('no display follows');
  });

  test('does not count in a code block or a commented-out line', async () => {
    expect((await markdown('```\n<!--: claim -->\n```\n`<!--: claim -->`')).document.comments).toEqual([]);
    expect((await tex('% %: claim\n%%: claim\n\\verb|%: claim|')).document.comments).toEqual([]);
  });
});
