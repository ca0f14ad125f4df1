import type { Job, Reply } from './jobs.js';

/** How long a job that nobody wants any more may run on: a worker that has warmed up is worth keeping. */
const GRACE_MILLISECONDS = 250;

/** Runs the latest job in a worker. Algebra does not yield, so the one way to stop it is to end the worker. */
export class Runner {
  private worker: Worker | undefined;
  /** Loaded ahead, so that stopping costs no wait, and works after the server has gone. */
  private spare: Worker | undefined;
  private started: number | undefined;
  private waiting: Job | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  /** `onReply` hears of the latest job alone. */
  constructor(private readonly onReply: (reply: Reply) => void) {}

  get busy(): boolean {
    return this.started !== undefined;
  }

  run(job: Job): void {
    if (this.started === undefined) return this.start(job);
    this.waiting = job;
    clearTimeout(this.timer);
    this.timer = setTimeout(
      () => {
        this.cancel();
        this.start(job);
      },
      this.started + GRACE_MILLISECONDS - performance.now(),
    );
  }

  cancel(): void {
    if (!this.busy) return;
    this.worker?.terminate();
    [this.worker, this.spare] = [this.spare, undefined];
    this.finish();
  }

  private finish(): void {
    clearTimeout(this.timer);
    this.started = this.waiting = undefined;
  }

  private start(job: Job): void {
    this.worker ??= this.spawn();
    this.spare ??= this.spawn();
    this.started = performance.now();
    this.worker.postMessage(job);
  }

  private spawn(): Worker {
    const worker = new Worker(new URL('worker.js', import.meta.url), { type: 'module' });
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (worker === this.worker) this.receive(data);
    };
    worker.onerror = (event) => {
      worker.terminate();
      if (worker === this.spare) this.spare = undefined;
      if (worker !== this.worker) return;
      this.worker = undefined;
      this.receive({
        kind: 'failed',
        message: event.message || 'the worker could not be loaded from the server',
      });
    };
    return worker;
  }

  private receive(reply: Reply): void {
    const next = this.waiting;
    if (reply.kind !== 'progress') this.finish();
    if (!next) this.onReply(reply);
    else if (!this.busy) this.start(next);
  }
}
