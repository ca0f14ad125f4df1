import { breakLatex, latexWidth } from '../break.js';
import { escapeMarkdown, oneLine } from '../escape/markup.js';
import { captionOf, rowsOf, tableNote } from '../figure/cells.js';
import { plotToSvg } from '../figure/svg.js';
import type { Figure, SheetResult } from '../results.js';
import { type Block, type Entry, placeText, sectionsOf, titleOf } from './outline.js';
import { type Inline, withQuotations } from './quotations.js';
import { summaryOf } from './summary.js';
import { isMathematics } from './typeset.js';

const WIDTH = 40;

function code(text: string): string {
  const longest = Math.max(0, ...Array.from(text.matchAll(/`+/g), ([run]) => run.length));
  const fence = '`'.repeat(longest + 1);
  return longest > 0 ? `${fence} ${oneLine(text)} ${fence}` : `${fence}${oneLine(text)}${fence}`;
}

/** A viewer that sets no mathematics reads it as Markdown, so nothing in it may be a tag, a link or a cell's end. */
function inert(latex: string): string {
  return latex
    .replace(/<(?=\S)/g, '< ')
    .replaceAll('](', ']{}(')
    .replace(/\\[^]|\|/g, (token) => (token === '|' ? '\\vert ' : token === '\\|' ? '\\Vert ' : token));
}

function inline(latex: string): string {
  return isMathematics(latex) ? `$${inert(oneLine(latex)).trim()}$` : escapeMarkdown(latex);
}

function display(latex: string): string {
  return isMathematics(latex) ? `$$\n${inert(breakLatex(oneLine(latex), WIDTH))}\n$$` : code(latex);
}

function partText(part: Inline): string {
  // Only the ends are trimmed by escaping, and here they part words.
  if (typeof part === 'string') return part.replace(/\S(?:[^]*\S)?/, escapeMarkdown);
  return 'math' in part ? inline(part.math) : code(part.code);
}

function table(head: readonly string[], rows: readonly (readonly string[])[], alignment: string): string {
  return [head, head.map(() => alignment), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

function blockText(block: Block): string[] {
  switch (block.kind) {
    case 'text':
      return [
        `${block.lead === null ? '' : `**${block.lead}:** `}${block.parts.map(partText).join('')}`.trim(),
      ];
    case 'formula':
      return [display(block.latex)];
    case 'change': {
      const sides = [block.before, block.after];
      const description = block.repair
        ? [withQuotations(block.repair.description).map(partText).join('')]
        : [];
      if (sides.some(({ latex }) => latexWidth(latex) > WIDTH / 2))
        return [
          ...sides.flatMap(({ heading, latex }) => [`**${heading}:**`, display(latex)]),
          ...description,
        ];
      const formulas = sides.map(({ latex }) => inline(`\\displaystyle ${latex}`));
      return [
        table(
          sides.map(({ heading }) => heading),
          [formulas],
          '---',
        ),
        ...description,
      ];
    }
  }
}

/** Some hosts show no image that is inside the file, so a plot has its numbers too. */
async function figureText(figure: Figure): Promise<string[]> {
  const caption = escapeMarkdown(captionOf(figure)) || (figure.kind === 'plot' ? 'Plot' : 'Table');
  const numbers = table(
    [figure.x, ...figure.series].map(({ latex }) => inline(latex)),
    rowsOf(figure).map(({ x, cells }) => [
      x,
      ...cells.map((cell) => ('gap' in cell ? '–' : escapeMarkdown(cell.text))),
    ]),
    '---:',
  );
  const note = escapeMarkdown(tableNote(figure) ?? '');
  if (figure.kind === 'table') return [`### ${caption}`, numbers, note];
  const bytes = new TextEncoder().encode(await plotToSvg(figure, { caption: false }));
  const image = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return [`### ${caption}`, `![${caption}](data:image/svg+xml;base64,${image})`, numbers, note];
}

async function entryText(entry: Entry): Promise<string[]> {
  switch (entry.kind) {
    case 'claim':
      return [
        `### ${escapeMarkdown(entry.name)}: ${entry.claim.verdict}`,
        escapeMarkdown([placeText(entry.claim), ...entry.details].join(' · ')),
        ...entry.blocks.flatMap(blockText),
      ];
    case 'result':
      return [
        entry.details.length > 0 ? `${escapeMarkdown(entry.details.join(' · '))}:` : '',
        display(entry.equation),
        ...entry.blocks.flatMap(blockText),
      ];
    case 'figure':
      return figureText(entry.figure);
    case 'problem': {
      const { message, excerpt } = entry.problem;
      return [
        escapeMarkdown([placeText(entry.problem), message].filter(Boolean).join(': ')),
        excerpt ? code(excerpt) : '',
      ];
    }
    case 'note': {
      const { message, place } = entry.note;
      return [`- ${escapeMarkdown(place ? `${placeText(place)}: ${message}` : message)}`];
    }
  }
}

export async function markdownReport(sheets: readonly SheetResult[]): Promise<string> {
  const paragraphs: string[] = [];
  if (sheets.length > 1)
    paragraphs.push(
      '# Summary',
      sheets.map((sheet) => `- ${escapeMarkdown(titleOf(sheet))}: ${summaryOf(sheet)}`).join('\n'),
    );
  for (const sheet of sheets) {
    paragraphs.push(
      `# ${escapeMarkdown(titleOf(sheet))}`,
      `${escapeMarkdown(sheet.file)}: ${summaryOf(sheet)}`,
    );
    for (const { heading, remark = '', entries } of sectionsOf(sheet))
      paragraphs.push(`## ${heading}`, remark, ...(await Promise.all(entries.map(entryText))).flat());
  }
  return `${paragraphs.filter((paragraph) => paragraph !== '').join('\n\n')}\n`;
}
