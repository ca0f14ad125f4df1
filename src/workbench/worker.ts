import { emptyResult } from '../api/analyse.js';
import { analyse, moments, SheetError } from '../api/index.js';
import type { SheetResult } from '../write/results.js';
import { messageOf } from './dom.js';
import type { Job, Reply } from './jobs.js';
import { fileAt } from './project.js';

const PROGRESS_MILLISECONDS = 200;

function reply(message: Reply): void {
  postMessage(message);
}

function analyseSheet({ project, cases, steps }: Job & { kind: 'sheet' }): Promise<SheetResult> {
  let [reported, figures] = [performance.now(), 0];
  return analyse(project[0].text, {
    file: project[0].name,
    cases,
    steps,
    async readFile(path) {
      const file = fileAt(project, path);
      if (!file) throw new Error('it is not open here; use "Add file"');
      return file.text;
    },
    onProgress({ done, total, label, partial }) {
      // New plots are sent at once: the next claim may take long.
      if (performance.now() - reported < PROGRESS_MILLISECONDS && partial.figures.length === figures) return;
      reply({ kind: 'progress', done, total, label, partial });
      [reported, figures] = [performance.now(), partial.figures.length];
    },
  });
}

async function deriveMoments({ transform, type, order }: Job & { kind: 'moments' }): Promise<SheetResult> {
  try {
    const { results, notes, problems } = await moments(transform, { type, order });
    return { ...emptyResult(''), results, notes, problems };
  } catch (error) {
    if (error instanceof SheetError) return { ...emptyResult(''), problems: error.problems };
    throw error;
  }
}

addEventListener('message', async ({ data: job }: MessageEvent<Job>) => {
  try {
    reply({ kind: 'done', result: await (job.kind === 'sheet' ? analyseSheet(job) : deriveMoments(job)) });
  } catch (error) {
    reply({ kind: 'failed', message: messageOf(error) });
  }
});
