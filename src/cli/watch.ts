import { setTimeout as sleep } from 'node:timers/promises';
import { Files } from './files.js';

const POLL_MILLISECONDS = 100;
/** An editor may save in several steps. */
const SETTLE_MILLISECONDS = 40;

/**
 * Runs `task` again whenever a file that it read, or failed to read, changes. Polling by name follows a file
 * through an editor's rename, a deletion and a network drive, which the system's notifications do not.
 */
export async function watch(task: (files: Files) => Promise<unknown>): Promise<never> {
  for (;;) {
    const files = new Files();
    await task(files);
    process.stderr.write('Watching for changes (Ctrl-C stops).\n');
    while (!files.hasChanged()) await sleep(POLL_MILLISECONDS);
    await sleep(SETTLE_MILLISECONDS);
    if (process.stdout.isTTY) process.stdout.write('\x1b[2J\x1b[H');
  }
}
