import { expect, test } from 'vitest';
import { escapeLatex, portableMath } from '../../../src/write/escape/latex.js';
import { escapeMarkdown, escapeXml } from '../../../src/write/escape/markup.js';
import { compile, hasLatex, NO_LATEX } from '../report/pdflatex.js';

test('XML gets entities, and no character that it forbids', () => {
  expect(escapeXml(`<a b="c" d='e'>&\x1b\n`)).toBe('&lt;a b=&quot;c&quot; d=&#39;e&#39;&gt;&amp;\ufffd\n');
});

test.each([
  ['[a](b)', String.raw`\[a\](b)`],
  ['1. a', String.raw`1\. a`],
  ['- a\n# b', String.raw`\- a \# b`],
  ['a|$b$', String.raw`a\|\$b\$`],
])('Markdown starts nothing at %j', (text, escaped) => {
  expect(escapeMarkdown(text)).toBe(escaped);
});

test('pdflatex takes every character, in text and in mathematics', ({ skip }) => {
  skip(!hasLatex, NO_LATEX);
  const range = (from: number, to: number) =>
    Array.from({ length: to - from }, (_, at) => String.fromCodePoint(from + at));
  const wide = [...range(128, 0x420), ...range(0x2000, 0x2260), '中', '😀'];
  const body = [
    ...[...range(0, 128), ...wide].map(escapeLatex),
    ...wide.map((character) => `$x${portableMath(character)}$`),
  ];
  const { faults, text } = compile({
    'main.tex': `\\documentclass{article}\\usepackage{amsmath}\\begin{document}\\raggedright ${body.join('\n')}\\end{document}`,
  });
  expect(faults).toEqual([]);
  expect(text).toContain('[U+1F600]');
});
