import { escapeXml, oneLine } from '../escape/markup.js';
import type { SheetResult } from '../results.js';
import { entryHtml, type Page, tallyHtml } from './html-entry.js';
import { sectionsOf, titleOf } from './outline.js';
import { ENTRY_STYLE, PAGE_STYLE } from './style.js';

const PAGE: Page = { width: 53, interactive: false };

/** The file can load nothing, whatever it holds. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; font-src data:; script-src 'unsafe-inline'";

const COPY_SCRIPT = `
addEventListener('click', async ({ target }) => {
  const text = target.dataset?.copy;
  if (text === undefined) return;
  try {
    await navigator.clipboard.writeText(text);
    target.classList.add('done');
    setTimeout(() => target.classList.remove('done'), 1500);
  } catch {
    prompt('Copy this:', text);
  }
});
`;

async function sheetHtml(sheet: SheetResult, prefix: string): Promise<string> {
  const sections = sectionsOf(sheet).map(async ({ topic, heading, remark, entries }) => {
    const body = await Promise.all(entries.map((entry) => entryHtml(entry, PAGE)));
    return `<section id="${prefix}${topic}">\n<h2>${heading}</h2>${remark ? `<p class="note">${remark}</p>` : ''}\n${body.join('\n')}\n</section>`;
  });
  return [
    `<div class="sheet" id="${prefix}top">`,
    `<h1>${escapeXml(titleOf(sheet))}</h1>`,
    ...(sheet.title === null ? [] : [`<p class="place">${escapeXml(sheet.file)}</p>`]),
    tallyHtml(sheet, prefix),
    ...(await Promise.all(sections)),
    '</div>',
  ].join('\n');
}

function prefixOf(at: number): string {
  return `sheet-${at + 1}-`;
}

function contentsHtml(sheets: readonly SheetResult[]): string {
  const items = sheets.map(
    (sheet, at) =>
      `<li><a href="#${prefixOf(at)}top">${escapeXml(titleOf(sheet))}</a>${tallyHtml(sheet, prefixOf(at))}</li>`,
  );
  return `<h1>Summary</h1>\n<ol class="contents">${items.join('\n')}</ol>`;
}

export async function htmlReport(sheets: readonly SheetResult[]): Promise<string> {
  const { default: katexStyle } = await import('#katex-style');
  const bodies = await Promise.all(sheets.map((sheet, at) => sheetHtml(sheet, prefixOf(at))));
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeXml(oneLine(sheets.map(titleOf).join('; ')))}</title>
<style>${katexStyle}</style>
<style>${PAGE_STYLE}${ENTRY_STYLE}</style>
</head>
<body>
<main class="report">
${[...(sheets.length > 1 ? [contentsHtml(sheets)] : []), ...bodies].join('\n')}
<p class="colophon">Written by Stieltjes.</p>
</main>
<script>${COPY_SCRIPT}</script>
</body>
</html>
`;
}
