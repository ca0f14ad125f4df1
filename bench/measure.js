import { spawn, spawnSync } from 'node:child_process';

/** A program that has not finished by then is stopped, and is not run again. */
export const LIMIT_SECONDS = 30;

const TIMED = 'TIMEFORMAT="%3R %3U %3S"; { time "$@" 2>&4; } 4>&2 2>&3';
const REPORT_MEMORY = 'process.on("exit",()=>console.error("peak kB",process.resourceUsage().maxRSS))';

export function isInstalled([command, ...args]) {
  return spawnSync(command, args, { stdio: 'ignore' }).status === 0;
}

/** One whole process. The shell times it, since Node cannot read the CPU time of a child. */
function runOnce({ command, env }) {
  const child = spawn('bash', ['-c', TIMED, 'bash', ...command], {
    // Extra certificates would add their loading to every start of Node, and no workload uses the network.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...env },
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    detached: true,
  });
  const streams = child.stdio.slice(1).map((stream) => {
    const chunks = [];
    stream.on('data', (chunk) => chunks.push(chunk));
    return chunks;
  });
  // The shell leads a process group of its own, so that the program can be stopped with it.
  const stop = () => process.kill(-child.pid, 'SIGKILL');
  const timer = setTimeout(stop, LIMIT_SECONDS * 1000);
  process.on('exit', stop);
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status, signal) => {
      clearTimeout(timer);
      process.off('exit', stop);
      const [output, errors, times] = streams.map((chunks) => Buffer.concat(chunks).toString());
      if (signal !== null) return resolve(undefined);
      if (status !== 0) return reject(new Error(`exit status ${status}\n${(output + errors).slice(-600)}`));
      const [wall, user, system] = times.replaceAll(',', '.').split(' ').map(Number);
      resolve({ wall, cpu: user + system, output, errors });
    });
  });
}

/** A first run, which is not timed, fills the file cache and gives the peak memory in MB. */
async function warmUp({ command: [node, ...args], env }) {
  const run = await runOnce({
    command: [node, '--import', `data:text/javascript,${REPORT_MEMORY}`, ...args],
    env,
  });
  return Number(/peak kB (\d+)/.exec(run?.errors)?.[1]) / 1024;
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * The median wall and CPU seconds of each job. The jobs take turns, so that a change in the machine's load
 * touches them alike. A job's `verify` throws if its output is wrong, and then nothing is reported.
 */
export async function sideBySide(jobs, rounds) {
  const records = [];
  for (const job of jobs)
    records.push({
      job,
      runs: [],
      megabytes: job.command[0] === process.execPath ? await warmUp(job) : undefined,
    });
  for (let round = 0; round < rounds; round++)
    for (const record of records) {
      if (record.stopped || round >= (record.job.mostRuns ?? rounds)) continue;
      const run = await runOnce(record.job);
      record.stopped = run === undefined;
      if (record.stopped) continue;
      record.job.verify?.(run.output);
      record.runs.push(run);
    }
  return records.map(({ runs, stopped, megabytes }) =>
    stopped
      ? { stopped, wall: LIMIT_SECONDS }
      : { wall: median(runs.map((run) => run.wall)), cpu: median(runs.map((run) => run.cpu)), megabytes },
  );
}
