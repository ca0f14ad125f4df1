/** The moments of one transform, with no sheet: the `moments` command as a form. */
import { sectionsOf } from '../write/report/outline.js';
import { byId, element, setChildren } from './dom.js';
import { Entries } from './entries.js';
import type { Reply } from './jobs.js';
import { Runner } from './runner.js';

const KEY = 'stieltjes.v1.transform';

export function startQuickMoments(): void {
  const panel = byId('quick', HTMLDetailsElement);
  const transform = byId('transform', HTMLInputElement);
  const type = byId('type', HTMLSelectElement);
  const order = byId('order', HTMLInputElement);
  const stop = byId('stop-moments', HTMLButtonElement);
  const output = byId('moments', HTMLDivElement);
  const entries = new Entries(panel);
  const fields = [transform, type, order];

  const settle = (nodes: readonly Node[]) => {
    stop.hidden = true;
    output.className = '';
    setChildren(output, nodes);
  };
  const runner = new Runner(async (reply: Reply) => {
    if (reply.kind === 'failed') settle([element('p', {}, `Stopped by a fault: ${reply.message}`)]);
    if (reply.kind !== 'done') return;
    const { problems, notes } = reply.result;
    const unplaced = {
      ...reply.result,
      problems: problems.map((problem) => ({ ...problem, file: null, line: null })),
      notes: notes.map((note) => ({ ...note, place: null })),
    };
    settle((await entries.render(sectionsOf(unplaced).map((section) => section.entries))).flat());
  });
  const cancel = () => {
    runner.cancel();
    settle([]);
  };
  const run = () => {
    if (transform.value.trim() === '' || !order.validity.valid || order.value === '') return cancel();
    stop.hidden = false;
    output.className = 'stale';
    const kind = type.value === 'pgf' || type.value === 'mgf' ? type.value : 'lst';
    runner.run({ kind: 'moments', transform: transform.value, type: kind, order: order.valueAsNumber });
  };

  stop.onclick = cancel;
  panel.addEventListener('input', run);
  try {
    for (const field of fields) field.value = sessionStorage.getItem(`${KEY}.${field.id}`) ?? field.value;
    panel.addEventListener('input', () =>
      fields.forEach(({ id, value }) => sessionStorage.setItem(`${KEY}.${id}`, value)),
    );
  } catch {
    // Without storage the form starts empty.
  }
  panel.open = transform.value !== '';
  run();
}
