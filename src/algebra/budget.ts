import { LimitError } from './errors.js';

export const MAX_TERMS = 2_000_000;
export const DEFAULT_TIMEOUT_SECONDS = 120;

const WORK_BETWEEN_CLOCK_READS = 2_000;

/** The time that a computation may still take. Every long loop reports its work here. */
export class Budget {
  private deadline = Infinity;
  private seconds = Infinity;
  private work = 0;

  /** Runs `task` for at most `seconds`, or until an enclosing limit ends. */
  within<T>(seconds: number, task: () => T): T {
    const outer = { deadline: this.deadline, seconds: this.seconds };
    const deadline = Date.now() + seconds * 1000;
    if (deadline < this.deadline) [this.deadline, this.seconds] = [deadline, seconds];
    try {
      return task();
    } finally {
      [this.deadline, this.seconds] = [outer.deadline, outer.seconds];
    }
  }

  /** Counts `work` small operations, and throws a `LimitError` once the time is up. */
  spend(work = 1): void {
    this.work += work;
    if (this.work < WORK_BETWEEN_CLOCK_READS) return;
    this.work = 0;
    if (Date.now() > this.deadline)
      throw new LimitError(`the time limit of ${this.seconds} s was reached (--timeout)`);
  }
}
