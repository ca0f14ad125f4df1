/** The page: ties the editor, the files and the results together. */
import type { ReportFormat } from '../write/report/report.js';
import { ENTRY_STYLE } from '../write/report/style.js';
import { displayHtml } from '../write/report/typeset.js';
import { Analysis } from './analysis.js';
import { Desk } from './desk.js';
import { choose, copy, notify } from './dialogs.js';
import { download, fetchExamples, fetchServed, pickFiles } from './disk.js';
import { byId, element, messageOf } from './dom.js';
import { type Draft, Drafts } from './drafts.js';
import { Editor } from './editor.js';
import { formulaWidth } from './entries.js';
import { fragmentOf, projectOf } from './link.js';
import { baseName, type Project } from './project.js';
import { startQuickMoments } from './quick.js';
import katexStyle from '#katex-style';

const BLANK: Project = [{ name: 'sheet.stj', text: '' }];
const DONE_MILLISECONDS = 1500;

function warn(error: unknown): null {
  notify(messageOf(error), 'warning');
  return null;
}

document.head.prepend(element('style', {}, katexStyle, ENTRY_STYLE));
const served = await fetchServed().catch(warn);
const picker = byId('picker', HTMLInputElement);
const preview = byId('preview', HTMLDivElement);

const editor: Editor = new Editor(byId('editor', HTMLDivElement), {
  edited(name, changes) {
    analysis.edited(name, changes);
    desk.edited();
  },
  switched: () => desk.draw(),
  atFormula(latex) {
    preview.innerHTML = latex === undefined ? '' : displayHtml(latex, formulaWidth(preview));
  },
  repair: (edits) => analysis.repair(edits),
});
const analysis = new Analysis(editor);
const drafts = new Drafts(
  () => localStorage,
  () => sessionStorage,
  served?.path ?? '',
);
const desk = new Desk(editor, drafts, served, () => analysis.restart());

async function openExample(): Promise<void> {
  const choices = (await fetchExamples()).map(({ title, project }) => ({
    label: title,
    detail: project[0].name,
    value: project,
  }));
  const project = await choose('Examples', 'The derivations that come with Stieltjes.', choices);
  if (project) await desk.open(project);
}

async function openFiles(): Promise<void> {
  const [sheet, ...others] = await pickFiles(picker);
  if (sheet) await desk.open([sheet, ...others]);
}

async function copyLink(): Promise<void> {
  const link = new URL(await fragmentOf(editor.project), location.href).href;
  const carried = editor.project.map(({ name }) => name).join(', ');
  if (await copy(link)) notify(`Copied a link that carries the whole text of ${carried}.`);
}

async function downloadReport(): Promise<void> {
  const { result } = analysis;
  if (!result) return notify('A report needs the run to finish.');
  const choice = await choose<readonly [ReportFormat, string]>(
    'Report',
    'Download what the results pane shows.',
    [
      { label: 'HTML', detail: 'One file, with its fonts inside', value: ['html', 'html'] },
      { label: 'LaTeX article', detail: 'For pdflatex', value: ['latex', 'tex'] },
      { label: 'LaTeX fragment', detail: 'With labels, to \\input', value: ['latex-fragment', 'tex'] },
      { label: 'Markdown', value: ['markdown', 'md'] },
    ],
  );
  if (!choice) return;
  const { writeReport } = await import('../write/report/report.js');
  const name = `${baseName(result.file).replace(/\.\w+$/, '')}-report.${choice[1]}`;
  download({ name, text: await writeReport([result], choice[0]) });
}

/** The fragment is then dropped, so that a reload finds the user's edits and not the link again. */
async function openLink(): Promise<boolean> {
  const project = await projectOf(location.hash).catch(warn);
  history.replaceState(null, '', location.pathname + location.search);
  if (project) await desk.open(project);
  return Boolean(project);
}

async function openFirst(): Promise<void> {
  if (await openLink()) return;
  // A draft of an older version of the served file is not what the user expects to see, and waits in the list.
  const fits = ({ disk }: Draft) =>
    !served || (disk?.path === served.path && disk.version === served.version);
  const draft = drafts.current() ?? drafts.list().find(fits);
  if (draft) await desk.resume(draft);
  else if (served) await desk.openServed();
  else await desk.open((await fetchExamples())[0]?.project ?? BLANK);
}

async function clickResult(event: MouseEvent): Promise<void> {
  const { target } = event;
  if (target instanceof HTMLAnchorElement) {
    event.preventDefault();
    analysis.results.goTo(target.hash.slice(1));
  }
  if (!(target instanceof HTMLButtonElement)) return;
  const { edits, place, copy: text } = target.dataset;
  if (edits !== undefined) analysis.repair(JSON.parse(edits));
  if (place !== undefined) editor.reveal(JSON.parse(place).file, JSON.parse(place));
  if (text !== undefined && (await copy(text))) {
    target.classList.add('done');
    setTimeout(() => target.classList.remove('done'), DONE_MILLISECONDS);
  }
}

const commands: Readonly<Record<string, () => Promise<void>>> = {
  new: () => desk.open(BLANK).then(() => editor.focus()),
  examples: openExample,
  open: openFiles,
  add: async () => desk.add(await pickFiles(picker)),
  served: () => desk.openServed(),
  drafts: () => desk.chooseDraft(),
  save: () => desk.save(),
  link: copyLink,
  report: downloadReport,
};
for (const [id, command] of Object.entries(commands))
  byId(id, HTMLButtonElement).onclick = () => command().catch(warn);

const SHORTCUTS = new Map([
  ['s', 'save'],
  ['o', 'open'],
  ['Enter', 'run'],
]);
addEventListener('keydown', (event) => {
  const id = (event.ctrlKey || event.metaKey) && !event.altKey ? SHORTCUTS.get(event.key) : undefined;
  if (id === undefined) return;
  event.preventDefault();
  if (!document.querySelector('dialog')) byId(id, HTMLButtonElement).click();
});
addEventListener('hashchange', () => openLink().catch(warn));
addEventListener('resize', () => analysis.results.draw().catch(warn));
byId('output', HTMLDivElement).addEventListener('click', (event) => clickResult(event).catch(warn));

await openFirst().catch((error: unknown) => warn(error) ?? desk.open(BLANK));
startQuickMoments();
