import { availableParallelism } from 'node:os';
import { parentPort, Worker, workerData } from 'node:worker_threads';
import type { Request } from './arguments.js';
import { type Checked, checkSheet, type Progress } from './check-sheet.js';
import { Files, statOf } from './files.js';
import type { Run } from './run.js';

/** Each thread holds its own algebra in memory. */
const MOST_THREADS = 4;

/** The sheets to check. Every thread takes the next one by adding 1 to `taken[0]`. */
interface Queue {
  readonly paths: readonly string[];
  readonly model: Request['model'];
  readonly taken: Int32Array;
}

type Message = { readonly path: string } & ({ readonly progress: Progress } | { readonly checked: Checked });

async function work(
  { paths, model, taken }: Queue,
  files: Files,
  send: (message: Message) => void,
): Promise<void> {
  for (let path; (path = paths[Atomics.add(taken, 0, 1)]) !== undefined;) {
    const own = path;
    send({
      path,
      checked: await checkSheet(path, model, files, (progress) => send({ path: own, progress })),
    });
    // Lets in what the other threads have sent meanwhile.
    await new Promise(setImmediate);
  }
}

/** What the program does when it is started as a thread. */
export async function workAsThread(): Promise<void> {
  await work(workerData as Queue, new Files(), (message) => parentPort?.postMessage(message));
}

/** Checks independent sheets side by side, and reports them in the order given. */
export async function checkSideBySide(
  paths: readonly string[],
  { request: { model }, files, terminal }: Run,
  report: (checked: Checked) => void,
): Promise<void> {
  // The longest sheets tend to take longest, and had better not be left till last.
  const sizes = new Map(paths.map((path) => [path, statOf(path)?.size ?? 0]));
  const longestFirst = paths.toSorted((a, b) => (sizes.get(b) ?? 0) - (sizes.get(a) ?? 0));
  const queue: Queue = { paths: longestFirst, model, taken: new Int32Array(new SharedArrayBuffer(4)) };
  const finished = new Map<string, Checked>();
  let reported = 0;
  let allDone: (() => void) | undefined;
  const receive = (message: Message) => {
    if ('progress' in message) return terminal.progress(message.path, message.progress);
    finished.set(message.path, message.checked);
    for (const path of message.checked.paths) files.note(path);
    for (let next; (next = finished.get(paths[reported] ?? '')); reported++) report(next);
    if (reported === paths.length) allDone?.();
  };

  // A thread runs the built command, which is not there when the source is run directly.
  const program = new URL('cli.cjs', import.meta.url);
  const helpers = statOf(program) ? Math.min(availableParallelism(), MOST_THREADS, paths.length) - 1 : 0;
  const workers = Array.from({ length: helpers }, () =>
    new Worker(program, { workerData: queue }).on('message', receive),
  );
  const ended = workers.map(
    (worker) => new Promise((resolve) => worker.on('error', resolve).on('exit', resolve)),
  );
  await work(queue, files, receive);
  if (reported < paths.length)
    await Promise.race([Promise.all(ended), new Promise<void>((it) => (allDone = it))]);
  for (const worker of workers) void worker.removeAllListeners('message').terminate();
  // A thread that died leaves its sheet to this one.
  const left = paths.filter((path) => !finished.has(path));
  await work({ paths: left, model, taken: new Int32Array(1) }, files, receive);
}
