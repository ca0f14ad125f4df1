import { choose, notify } from './dialogs.js';
import { download, fetchServed, saveServed } from './disk.js';
import { byId, element, messageOf } from './dom.js';
import { type Draft, draftOf, type Drafts, fingerprint, unsavedFiles } from './drafts.js';
import type { Editor } from './editor.js';
import type { OnDisk, Project, Served, TextFile } from './project.js';

/** The project that is open. Whatever replaces it, its unsaved text is kept. */
export class Desk {
  private draft: Draft;
  private safe = true;
  private saving = Promise.resolve();

  constructor(
    private readonly editor: Editor,
    private readonly drafts: Drafts,
    private readonly served: Served | null,
    private readonly onOpened: () => void,
  ) {
    this.draft = draftOf(editor.project);
    addEventListener('beforeunload', (event) => this.safe || event.preventDefault());
    addEventListener('storage', () => this.draw());
  }

  async open(project: Project, disk: OnDisk | null = null): Promise<void> {
    await this.replace(draftOf(project, disk));
  }

  /** The served file, as it is on disk now. */
  async openServed(): Promise<void> {
    const served = await fetchServed();
    if (served) await this.open(served.project, { path: served.path, version: served.version });
  }

  /** Goes on with a draft. Of the served file's companions, those that it has not changed are read anew. */
  async resume(draft: Draft): Promise<void> {
    this.drafts.resume(draft);
    const served =
      draft.disk && draft.disk.path === this.served?.path ? await fetchServed().catch(() => null) : null;
    if (!served) return this.replace(draft);
    const unsaved = unsavedFiles(draft);
    if (unsaved.length === 0)
      return this.open(served.project, { path: served.path, version: served.version });
    const own = unsaved.includes(draft.project[0]);
    const fresh = served.project
      .slice(own ? 1 : 0)
      .filter(({ name }) => !unsaved.some((file) => file.name === name));
    const disk = own ? draft.disk : { path: served.path, version: served.version };
    await this.replace(withFiles({ ...draft, disk }, fresh));
    if (disk?.version === served.version) notify('Your unsaved text is restored.');
    else
      notify(
        `Your unsaved text is restored, but ${served.project[0].name} has since changed on disk.`,
        'warning',
      );
  }

  /** Adds files that the sheet includes or cites. */
  async add(files: readonly TextFile[]): Promise<void> {
    const clash = unsavedFiles(this.draft).find(({ name }) => files.some((file) => file.name === name));
    if (clash) return notify(`${clash.name} is open, with unsaved changes. Save it first.`, 'warning');
    if (files.length > 0) await this.replace(withFiles(this.draft, files));
  }

  edited(): void {
    this.keep({ ...this.draft, project: this.editor.project, time: Date.now() });
  }

  /** Saves the file in front: the served one in its place, and any other as a download. */
  save(): Promise<void> {
    // One at a time, since each needs the version that the last one made.
    this.saving = this.saving.then(async () => {
      const [{ file }, { disk, project }] = [this.editor, this.draft];
      if (disk && disk.path === this.served?.path && file.name === project[0].name)
        await this.saveInPlace(file, disk);
      else this.saveCopy(file);
    });
    return this.saving;
  }

  async chooseDraft(): Promise<void> {
    const choices = this.others().map((draft) => ({
      label: /^\s*title\s+(.+)/m.exec(draft.project[0].text)?.[1] ?? draft.project[0].name,
      detail: `${draft.project[0].name}, changed ${new Date(draft.time).toLocaleString()}${notDownloaded(draft).length > 0 ? '' : ', downloaded'}`,
      value: { draft, discard: false },
      aside: { label: 'Discard', value: { draft, discard: true } },
    }));
    const choice = await choose(
      'Drafts',
      'This browser keeps the sheets that you changed, until you discard them.',
      choices,
    );
    if (!choice) return;
    if (!choice.discard) return this.resume(choice.draft);
    if (confirm(`Discard the unsaved text of ${choice.draft.project[0].name} for good?`))
      this.drafts.discard(choice.draft);
    this.draw();
  }

  draw(): void {
    const unsaved = notDownloaded(this.draft);
    const nameOf = (file: TextFile) => `${file.name}${unsaved.includes(file) ? ' •' : ''}`;
    const tabs = this.draft.project.map((file) => {
      const onclick = () => this.editor.show(file.name) && this.editor.focus();
      const ariaPressed = String(file.name === this.editor.file.name);
      return element(
        'button',
        { type: 'button', ariaPressed, onclick, title: unsaved.includes(file) ? 'Not saved' : '' },
        nameOf(file),
      );
    });
    byId('files', HTMLSpanElement).replaceChildren(...tabs);
    document.title = `${nameOf(this.draft.project[0])} – Stieltjes`;
    const others = this.others().length;
    Object.assign(byId('drafts', HTMLButtonElement), {
      hidden: others === 0,
      textContent: `Drafts (${others})`,
    });
    Object.assign(byId('served', HTMLButtonElement), {
      hidden: !this.served,
      textContent: `Reopen ${this.served?.project[0].name ?? ''}`,
    });
  }

  private others(): Draft[] {
    return this.drafts.list().filter(({ id }) => id !== this.draft.id);
  }

  private keep(changed: Draft): void {
    const wasSafe = this.safe;
    ({ draft: this.draft, safe: this.safe } = this.drafts.keep(changed));
    if (wasSafe && !this.safe)
      notify('This browser cannot keep your unsaved text: save before you leave.', 'warning');
    this.draw();
  }

  private async replace(next: Draft): Promise<void> {
    const [lost] = next.id === this.draft.id ? [] : unsavedFiles(this.draft);
    if (lost && !this.safe) {
      const question = `${lost.name} is not saved, and this browser cannot keep it.`;
      if (!(await choose('Unsaved text', question, [{ label: 'Download it, and go on', value: true }])))
        return;
      unsavedFiles(this.draft).forEach(download);
    } else if (lost) {
      // Another tab may have saved or discarded the stored copy.
      this.drafts.keep(this.draft);
      notify(`Your changes to ${lost.name} are kept under “Drafts”.`);
    }
    this.editor.load(next.project);
    this.keep(next);
    this.onOpened();
  }

  private markSaved(file: TextFile, disk: OnDisk | null): void {
    const saved = this.draft.project.map((other, at) =>
      other.name === file.name ? fingerprint(file) : (this.draft.saved[at] ?? ''),
    );
    this.keep({ ...this.draft, saved, disk });
  }

  private saveCopy(file: TextFile): void {
    download(file);
    const current = this.draft.project.map(fingerprint);
    const downloaded = [...(this.draft.downloaded ?? []), fingerprint(file)].filter((print) =>
      current.includes(print),
    );
    this.keep({ ...this.draft, downloaded });
    notify(`${file.name} was handed to the browser as a download.`);
  }

  private async saveInPlace(file: TextFile, disk: OnDisk): Promise<void> {
    try {
      const outcome = await saveServed(disk, file.text);
      if (outcome === 'changed') return await this.settleConflict(file);
      if (this.draft.disk?.path === disk.path) this.markSaved(file, { ...disk, version: outcome.version });
      notify(outcome.note ?? `Saved ${disk.path}.`, outcome.note ? 'warning' : 'news');
    } catch (error) {
      if (await choose('Not saved', messageOf(error), [{ label: 'Download a copy', value: true }]))
        this.saveCopy(file);
    }
  }

  private async settleConflict(file: TextFile): Promise<void> {
    const choice = await choose('Not saved', `${file.name} has changed on disk since it was opened.`, [
      { label: 'Open the file on disk', detail: 'Your text is kept under “Drafts”.', value: 'reopen' },
      {
        label: 'Replace it with my text',
        detail: 'The text on disk is kept under “Drafts”.',
        value: 'replace',
      },
      { label: 'Download my text', value: 'download' },
    ] as const);
    if (choice === 'reopen') await this.openServed();
    if (choice === 'download') this.saveCopy(file);
    const theirs = choice === 'replace' ? await fetchServed() : null;
    if (!theirs) return;
    if (!this.drafts.keep({ ...draftOf(theirs.project), saved: [] }).safe) download(theirs.project[0]);
    await this.saveInPlace(file, { path: theirs.path, version: theirs.version });
  }
}

function notDownloaded(draft: Draft): TextFile[] {
  return unsavedFiles({ ...draft, saved: [...draft.saved, ...(draft.downloaded ?? [])] });
}

/** A draft with these files, which count as saved, added or in place of those of the same name. */
function withFiles(draft: Draft, files: readonly TextFile[]): Draft {
  const newer = (old: TextFile) => files.find(({ name }) => name === old.name) ?? old;
  const added = files.filter(({ name }) => !draft.project.some((old) => old.name === name));
  const project: Project = [newer(draft.project[0]), ...draft.project.slice(1).map(newer), ...added];
  const saved = project.map((file, at) =>
    files.includes(file) ? fingerprint(file) : (draft.saved[at] ?? ''),
  );
  return { ...draft, project, saved };
}
