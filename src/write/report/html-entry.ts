/** The HTML of a report's parts, which the workbench shows too. */
import { latexWidth } from '../break.js';
import { escapeXml } from '../escape/markup.js';
import { captionOf, numberToLatex, rowsOf, tableNote } from '../figure/cells.js';
import { plotToPgfplots } from '../figure/pgfplots.js';
import { plotToSvg } from '../figure/svg.js';
import { tableToCsv, tableToLatex } from '../figure/table.js';
import type { Figure, Problem, Repair, SheetResult } from '../results.js';
import { type Block, type Entry, placeText, type Side } from './outline.js';
import { type Inline, withQuotations } from './quotations.js';
import { tallyOf } from './summary.js';
import { displayHtml, fitsColumn, inlineHtml } from './typeset.js';

export interface Page {
  /** The width of a formula, in its own ems. */
  readonly width: number;
  /** Whether places and repairs are buttons. These carry their data as JSON, in `data-place` and `data-edits`. */
  readonly interactive: boolean;
}

/** The least width at which a long formula is still readable in half of it. */
const TWO_COLUMNS = 46;
const GUTTER = 2;

function button(label: string, attribute: string, data: string): string {
  return `<button type="button" data-${attribute}="${escapeXml(data)}">${escapeXml(label)}</button>`;
}

function placeHtml({ file, line, column }: Pick<Problem, 'file' | 'line' | 'column'>, page: Page): string {
  const text = placeText({ file, line });
  const place =
    page.interactive && line !== null
      ? button(text, 'place', JSON.stringify({ file, line, column }))
      : escapeXml(text);
  return `<span class="place">${place}</span>`;
}

function partHtml(part: Inline): string {
  if (typeof part === 'string') return escapeXml(part);
  return 'math' in part ? inlineHtml(part.math) : `<code>${escapeXml(part.code)}</code>`;
}

function repairHtml({ description, edits, latex }: Repair, page: Page): string {
  const apply =
    page.interactive && edits.length > 0 ? button('Apply repair', 'edits', JSON.stringify(edits)) : '';
  return `<footer><span>${withQuotations(description).map(partHtml).join('')}</span><span class="actions">${apply}${button('Copy', 'copy', latex)}</span></footer>`;
}

function blockHtml(block: Block, page: Page): string {
  switch (block.kind) {
    case 'text':
      return `<p>${block.lead === null ? '' : `<b>${escapeXml(block.lead)}:</b> `}${block.parts.map(partHtml).join('')}</p>`;
    case 'formula':
      return displayHtml(block.latex, page.width);
    case 'change': {
      const half = page.width / 2 - GUTTER;
      const beside = [block.before, block.after].every(({ latex }) =>
        page.width >= TWO_COLUMNS ? fitsColumn(latex, half) : latexWidth(latex) <= half,
      );
      const side = ({ heading, latex }: Side) =>
        `<div><h4>${escapeXml(heading)}</h4>${displayHtml(latex, beside ? half : page.width - GUTTER)}</div>`;
      const footer = block.repair ? repairHtml(block.repair, page) : '';
      return `<div class="change${beside ? ' beside' : ''}">${side(block.before)}${side(block.after)}${footer}</div>`;
    }
  }
}

function tableHtml(figure: Figure): string {
  const head = [figure.x, ...figure.series].map(({ latex }) => `<th scope="col">${inlineHtml(latex)}</th>`);
  const number = (text: string) =>
    /^-?[\d.]+e[-+]?\d+$/.test(text) ? inlineHtml(numberToLatex(text)) : escapeXml(text);
  const rows = rowsOf(figure).map(({ x, cells }) => {
    const fields = cells.map((cell) =>
      'gap' in cell ? `<td title="${escapeXml(cell.gap)}">–</td>` : `<td>${number(cell.text)}</td>`,
    );
    return `<tr><th scope="row">${number(x)}</th>${fields.join('')}</tr>`;
  });
  const note = tableNote(figure);
  const table = `<div class="scroll"><table><thead><tr>${head.join('')}</tr></thead><tbody>${rows.join('')}</tbody></table></div>`;
  return note ? `${table}<p class="details">${escapeXml(note)}</p>` : table;
}

async function figureHtml(figure: Figure): Promise<string> {
  const plotted = figure.kind === 'plot';
  const actions = [
    button('Copy CSV', 'copy', tableToCsv(figure)),
    plotted
      ? button('Copy pgfplots', 'copy', plotToPgfplots(figure))
      : button('Copy LaTeX', 'copy', tableToLatex(figure)),
  ];
  const body = plotted ? await plotToSvg(figure, { caption: false }) : tableHtml(figure);
  return `<figure class="entry"><figcaption><h3>${escapeXml(captionOf(figure))}</h3><span class="actions">${actions.join('')}</span></figcaption>${body}</figure>`;
}

function excerptHtml({ excerpt, column, length }: Problem): string {
  if (excerpt === null || column === null) return '';
  const [start, end] = [column - 1, column - 1 + Math.max(1, length ?? 1)];
  const part = (from: number, to?: number) => escapeXml(excerpt.slice(from, to));
  return `<pre>${part(0, start)}<mark>${part(start, end) || ' '}</mark>${part(end)}</pre>`;
}

function detailsHtml(details: readonly string[]): string {
  return `<span class="details">${escapeXml(details.join(' · '))}</span>`;
}

/** One element. */
export async function entryHtml(entry: Entry, page: Page): Promise<string> {
  const blocksHtml = (blocks: readonly Block[]) => blocks.map((block) => blockHtml(block, page)).join('');
  switch (entry.kind) {
    case 'claim': {
      const { claim, name, details, blocks } = entry;
      const header = `<span class="badge">${claim.verdict}</span><h3>${escapeXml(name)}</h3>${detailsHtml(details)}${placeHtml(claim, page)}`;
      return `<article class="entry claim ${claim.verdict}"><header>${header}</header>${blocksHtml(blocks)}</article>`;
    }
    case 'result': {
      const { result, equation, details, blocks } = entry;
      const actions =
        button('Copy LaTeX', 'copy', `${result.quantityLatex} = ${result.latex}`) +
        button('Copy text', 'copy', result.text);
      const steps =
        blocks.length > 0 ? `<details><summary>Steps</summary>${blocksHtml(blocks)}</details>` : '';
      return `<article class="entry result">${details.length > 0 ? detailsHtml(details) : ''}${displayHtml(equation, page.width)}<footer><span class="actions">${actions}</span></footer>${steps}</article>`;
    }
    case 'figure':
      return figureHtml(entry.figure);
    case 'problem': {
      const { problem } = entry;
      const [tone, badge] = problem.kind === 'input' ? ['fails', 'error'] : ['undecided', problem.kind];
      return `<article class="entry problem ${tone}"><header><span class="badge">${badge}</span>${placeHtml(problem, page)}</header><p>${escapeXml(problem.message)}</p>${excerptHtml(problem)}</article>`;
    }
    case 'note': {
      const { message, place } = entry.note;
      return `<p class="note">${place ? `${placeHtml(place, page)}: ` : ''}${escapeXml(message)}</p>`;
    }
  }
}

/** The counts, each a link to the section whose `id` is `prefix` and its topic. */
export function tallyHtml(sheet: SheetResult, prefix: string): string {
  const links = tallyOf(sheet).map(
    ({ topic, text }) => `<a class="${topic}" href="#${prefix}${topic}">${text}</a>`,
  );
  return `<nav class="tally" aria-label="Summary">${links.join(' ') || 'Nothing is claimed or derived.'}</nav>`;
}
