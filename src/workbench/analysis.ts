import type { ChangeDesc } from '@codemirror/state';
import type { Edit, SheetResult } from '../write/results.js';
import { notify } from './dialogs.js';
import { byId, element, messageOf } from './dom.js';
import type { Editor } from './editor.js';
import type { Reply } from './jobs.js';
import { Parameters } from './parameters.js';
import { fileAt } from './project.js';
import { isUnread, Results } from './results.js';
import { Runner } from './runner.js';

type Phase = 'running' | 'done' | 'stopped';

/** Keeps the results in step with the editor's text. */
export class Analysis {
  private readonly runner = new Runner((reply) =>
    this.receive(reply).catch((error: unknown) => this.fail(messageOf(error))),
  );
  private readonly parameters = new Parameters((edit) => this.editor.apply([edit]));
  readonly results = new Results(this.parameters.element);
  private readonly status = byId('status', HTMLSpanElement);
  private readonly progress = byId('progress', HTMLProgressElement);
  private readonly button = byId('run', HTMLButtonElement);
  private readonly cases = byId('case', HTMLSelectElement);
  private readonly steps = byId('steps', HTMLInputElement);
  private started = 0;
  /** What is known of the text as it is now. */
  private current: { readonly result: SheetResult; readonly whole: boolean } | undefined;

  constructor(private readonly editor: Editor) {
    this.button.onclick = () => (this.runner.busy ? this.cancel() : this.run());
    this.cases.onchange = this.steps.onchange = () => this.run();
  }

  /** The result of the text as it is now, once that is complete. */
  get result(): SheetResult | undefined {
    return this.current?.whole ? this.current.result : undefined;
  }

  /** Starts on another project. */
  restart(): void {
    this.results.clear();
    this.parameters.show([], this.editor.project);
    this.offerCases([]);
    this.run();
  }

  edited(name: string, changes: ChangeDesc): void {
    this.parameters.follow((path) => fileAt(this.editor.project, path)?.name === name, changes);
    this.run();
  }

  run(): void {
    this.current = undefined;
    this.started = performance.now();
    this.results.outdate();
    this.report('running', 'Working…');
    this.runner.run({
      kind: 'sheet',
      project: this.editor.project,
      steps: this.steps.checked,
      cases: this.cases.value ? [this.cases.value] : [],
    });
  }

  repair(edits: readonly Edit[]): void {
    const wanted = JSON.stringify(edits);
    const offered = this.current?.result.claims.some(({ repairs }) =>
      repairs.some((repair) => JSON.stringify(repair.edits) === wanted),
    );
    if (offered && this.editor.apply(edits)) this.editor.focus();
    else notify('The text has changed since this repair was found.');
  }

  private cancel(): void {
    this.runner.cancel();
    this.report('stopped', this.current ? 'Cancelled: the results are incomplete' : 'Cancelled');
  }

  private fail(message: string): void {
    this.runner.cancel();
    this.report('stopped', 'Stopped by a fault');
    notify(`The run was stopped by a fault: ${message}`, 'warning');
  }

  private report(phase: Phase, message: string): void {
    this.status.textContent = message;
    this.status.dataset.phase = phase;
    this.button.textContent = phase === 'running' ? 'Cancel' : 'Run again';
    this.progress.hidden = true;
  }

  private offerCases(names: readonly string[]): void {
    const chosen = this.cases.value;
    if (['', ...names].join('\n') === Array.from(this.cases.options, ({ value }) => value).join('\n')) return;
    this.cases.replaceChildren(
      element('option', { value: '' }, 'all'),
      ...names.map((value) => element('option', { value }, value)),
    );
    this.cases.value = names.includes(chosen) ? chosen : '';
    byId('case-label', HTMLLabelElement).hidden = names.length === 0;
  }

  private async show(result: SheetResult, whole: boolean): Promise<void> {
    this.current = { result, whole };
    this.editor.mark(result);
    if (!isUnread(result)) {
      this.parameters.show(result.parameters, this.editor.project);
      this.offerCases(result.cases);
    }
    await this.results.show(result, whole);
  }

  private async receive(reply: Reply): Promise<void> {
    switch (reply.kind) {
      case 'progress':
        this.report('running', `Working on ${reply.label}…`);
        Object.assign(this.progress, { hidden: false, max: Math.max(1, reply.total), value: reply.done });
        if (reply.partial) await this.show(reply.partial, false);
        return;
      case 'failed':
        return this.fail(reply.message);
      case 'done': {
        await this.show(reply.result, true);
        if (this.result !== reply.result) return;
        const seconds = (performance.now() - this.started) / 1000;
        return this.report(
          'done',
          isUnread(reply.result) ? 'The sheet has a problem' : `Up to date (${seconds.toFixed(2)} s)`,
        );
      }
    }
  }
}
