import type { Job, Reply } from './jobs.js';

/** A job that nobody wants any more runs on until typing pauses this long: a warm worker is worth keeping. */
const GRACE_MILLISECONDS = 250;

/** Runs the latest job in a worker. Algebra does not yield, so the one way to stop it is to end the worker. */
export class Runner {
  private worker: Worker | undefined;
  /** Loaded ahead, so that stopping costs no wait. */
  private spare: Worker | undefined;
  private running = false;
  private waiting: Job | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  /** `onReply` hears of the latest job alone. */
  constructor(private readonly onReply: (reply: Reply) => void) {}

  get busy(): boolean {
    return this.running;
  }

  run(job: Job): void {
    if (!this.running) return this.start(job);
    this.waiting = job;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.cancel();
      this.start(job);
    }, GRACE_MILLISECONDS);
  }

  cancel(): void {
    if (!this.busy) return;
    this.worker?.terminate();
    [this.worker, this.spare] = [this.spare, undefined];
    this.finish();
  }

  private finish(): void {
    clearTimeout(this.timer);
    [this.running, this.waiting] = [false, undefined];
  }

  private start(job: Job): void {
    this.worker ??= this.spawn();
    this.running = true;
    this.worker.postMessage(job);
  }

  private spawn(): Worker {
    const worker = new Worker(new URL('worker.js', import.meta.url), { type: 'module' });
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (worker !== this.worker) return;
      this.receive(data);
      this.spare ??= this.spawn();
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
