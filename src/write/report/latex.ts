import { keyOf } from '../escape/latex.js';
import type { SheetResult, Verdict } from '../results.js';
import { code, columns, display, figureLatex, inline, MACROS, text } from './latex-parts.js';
import { type Block, type Entry, placeText, sectionsOf, type Side, titleOf } from './outline.js';
import { type Inline, withQuotations } from './quotations.js';
import { summaryOf } from './summary.js';

/** The width of a formula in ems: the text's, less an indent and an equation number. */
const ARTICLE_WIDTH = 41;
const FRAGMENT_WIDTH = 28;

const COLOURS: Readonly<Record<Verdict, string>> = {
  holds: 'teal',
  fails: 'red',
  erratum: 'violet',
  undecided: 'brown',
};

/** Hands out `\label` keys. One that is taken gets a number. */
class Labels {
  private readonly taken = new Set<string>();

  next(...parts: readonly (string | null)[]): string {
    const key = ['stj', ...parts.flatMap((part) => keyOf(part ?? '') || [])].join(':');
    let label = key;
    for (let count = 2; this.taken.has(label); count++) label = `${key}:${count}`;
    this.taken.add(label);
    return label;
  }
}

function partLatex(part: Inline): string {
  if (typeof part === 'string') return text(part);
  return 'math' in part ? `\\stjfit{${inline(part.math)}}` : code(part.code);
}

function blockLatex(block: Block, width: number): string {
  switch (block.kind) {
    case 'text':
      return `\\par ${block.lead === null ? '' : `\\emph{${block.lead}:} `}${block.parts.map(partLatex).join('')}`;
    case 'formula':
      return display(block.latex, width);
    case 'change': {
      const sides = [block.before, block.after];
      const description = block.repair
        ? `\n\\par ${withQuotations(block.repair.description).map(partLatex).join('')}`
        : '';
      const beside = columns(
        sides.map(({ latex }) => latex),
        width / 2 + 1,
      );
      if (!beside)
        return (
          sides
            .map(({ heading, latex }) => `\\par \\emph{${heading}:}\n${display(latex, width)}`)
            .join('\n') + description
        );
      const column = ({ heading }: Side, at: number) =>
        `\\parbox[t]{0.48\\linewidth}{\\emph{${heading}:}\\strut\\\\[1ex]\n  ${beside[at]}}`;
      return `\\par\\nopagebreak\\smallskip\n${sides.map(column).join('\\hfill\n')}\\par\\medskip${description}`;
    }
  }
}

function entryLatex(entry: Entry, width: number, label: (...parts: (string | null)[]) => string): string {
  const blocksLatex = (blocks: readonly Block[]) => blocks.map((block) => blockLatex(block, width));
  switch (entry.kind) {
    case 'claim': {
      const { claim, name, details, blocks } = entry;
      const key = label('claim', claim.label ?? `line-${claim.line}`, claim.case);
      const verdict = `\\textcolor{${COLOURS[claim.verdict]}}{\\textbf{${claim.verdict}}}`;
      const heading = `\\stjclaim{${text(name)}}{${key}} ${verdict}\\quad{\\small ${text([...details, placeText(claim).replace(/^.*[\\/]/, '')].join('; '))}}`;
      return [heading, ...blocksLatex(blocks)].join('\n');
    }
    case 'result': {
      const { result, equation, details, blocks } = entry;
      const lead = details.length > 0 ? [`\\par{\\small ${text(details.join('; '))}:}`] : [];
      return [
        ...lead,
        display(equation, width, label('eq', result.quantity, result.case)),
        ...blocksLatex(blocks),
      ].join('\n');
    }
    case 'figure': {
      const { figure } = entry;
      return figureLatex(figure, width + 5, label(figure.kind, figure.label ?? figure.title, figure.case));
    }
    case 'problem': {
      const { message, excerpt } = entry.problem;
      const place = placeText(entry.problem);
      return `\\par\\smallskip ${text(place ? `${place}: ${message}` : message)}${excerpt ? `\\par ${code(excerpt)}` : ''}\\par`;
    }
    case 'note': {
      const { message, place } = entry.note;
      return `\\par\\smallskip ${text(place ? `${placeText(place)}: ${message}` : message)}\\par`;
    }
  }
}

function bodyOf(sheets: readonly SheetResult[], width: number): string {
  const labels = new Labels();
  const lines = [MACROS, '\\raggedright\\allowdisplaybreaks'];
  if (sheets.length > 1)
    lines.push(
      '\\section*{Summary}',
      ...sheets.map((sheet) => `\\textbf{${text(titleOf(sheet))}:} ${summaryOf(sheet)}\\par\\smallskip`),
    );
  for (const sheet of sheets) {
    const stem = sheet.file.replace(/^.*[\\/]|\.\w+$/g, '');
    lines.push('', `\\section*{${text(titleOf(sheet))}}`, `${code(sheet.file)}: ${summaryOf(sheet)}`);
    for (const { heading, remark, entries } of sectionsOf(sheet)) {
      lines.push('', `\\subsection*{${heading}}`, ...(remark ? [text(remark)] : []));
      for (const entry of entries)
        lines.push(entryLatex(entry, width, (...parts) => labels.next(stem, ...parts)));
    }
  }
  return lines.join('\n');
}

function packagesOf(sheets: readonly SheetResult[]): string[] {
  const plotted = sheets.some(({ figures }) => figures.some(({ kind }) => kind === 'plot'));
  return [
    '\\usepackage{amsmath,amssymb,booktabs,graphicx,xcolor}',
    ...(plotted ? ['\\usepackage{pgfplots}', '\\pgfplotsset{compat=1.16}'] : []),
  ];
}

export function latexArticle(sheets: readonly SheetResult[]): string {
  return [
    '% Written by Stieltjes.',
    '\\documentclass[a4paper,fleqn]{article}',
    '\\usepackage[margin=22mm]{geometry}',
    ...packagesOf(sheets),
    '\\setlength{\\mathindent}{1em}',
    '\\begin{document}',
    bodyOf(sheets, ARTICLE_WIDTH),
    '\\end{document}\n',
  ].join('\n');
}

export function latexFragment(sheets: readonly SheetResult[]): string {
  return [
    '% Written by Stieltjes. To \\input this file, put in the preamble:',
    ...packagesOf(sheets).map((line) => `%   ${line}`),
    '\\par\\begingroup',
    bodyOf(sheets, FRAGMENT_WIDTH),
    '\\par\\endgroup\n',
  ].join('\n');
}
