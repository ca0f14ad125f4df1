// Feeds spoilt sheets and documents to the built library. Each must give verdicts or a message: no crash, no hang.
// Usage: node scripts/fuzz.js [--runs 20000] [--seed 0] [--dist dist]. With --runs 1 it prints the input too.
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { inputFor } from './fuzz-inputs.js';

const TIMEOUT_SECONDS = 0.5;
const HANG_SECONDS = 45;
const HEAP_MB = 1000;

/** Signs of an exception that was caught and passed on as a message. */
const CRASH =
  /internal error|is not a function|is not iterable|Cannot read prop|call stack|Invalid \w+ length|\[object |\bNaN\b/i;

/** What is wrong with the outcome of one trial, if anything. */
async function fault({ analyse }, seed) {
  const files = inputFor(seed);
  const [file] = Object.keys(files);
  const readFile = async (path) => {
    if (!Object.hasOwn(files, path)) throw new Error('there is no such file');
    return files[path];
  };
  const { claims, problems } = await analyse(files[file], { file, readFile, timeout: TIMEOUT_SECONDS });
  const crash = [...problems.map((it) => it.message), ...claims.map((it) => it.reason)].find((it) =>
    CRASH.test(it),
  );
  const isOutside = ({ file, line }) =>
    line !== null &&
    Object.hasOwn(files, file) &&
    !(line >= 1 && line <= files[file].split(/\r\r?\n|[\r\n]/).length);
  return crash ?? ([...problems, ...claims].some(isOutside) ? 'a position lies outside its file' : undefined);
}

async function work({ library, from, to }) {
  const stieltjes = await import(library);
  for (let seed = from; seed < to; seed++)
    parentPort.postMessage(await fault(stieltjes, seed).catch((error) => String(error.stack ?? error)));
}

/** Runs trials on a thread until one hangs or kills it, and returns the seed to go on from. */
function supervise(library, from, to, report) {
  return new Promise((done) => {
    let seed = from;
    const resourceLimits = { maxOldGenerationSizeMb: HEAP_MB, stackSizeMb: 1 };
    const worker = new Worker(new URL(import.meta.url), {
      workerData: { library, from, to },
      resourceLimits,
    });
    const stop = (reason) => {
      if (reason) report(seed++, reason);
      clearTimeout(watchdog);
      worker
        .removeAllListeners('message')
        .terminate()
        .then(() => done(seed));
    };
    const watchdog = setTimeout(() => stop(`no answer in ${HANG_SECONDS} s`), HANG_SECONDS * 1000);
    worker.on('error', (error) => stop(error.message));
    worker.on('message', (found) => {
      if (found) report(seed, found);
      if (++seed === to) stop();
      else watchdog.refresh();
    });
  });
}

async function main() {
  const text = (value) => ({ type: 'string', default: value });
  const options = {
    runs: text('20000'),
    seed: text('0'),
    dist: text(fileURLToPath(new URL('../dist', import.meta.url))),
  };
  const { runs, seed, dist } = parseArgs({ options }).values;
  const library = pathToFileURL(resolve(dist, 'index.js')).href;
  await import(library);
  const [from, to] = [Number(seed), Number(seed) + Number(runs)];
  if (runs === '1')
    for (const [name, content] of Object.entries(inputFor(from))) console.log(`--- ${name}\n${content}`);
  let faults = 0;
  const report = (at, reason) => {
    faults++;
    console.log(`seed ${at}: ${reason.slice(0, 600)}`);
  };
  for (let next = from; next < to;) next = await supervise(library, next, to, report);
  console.log(`${runs} runs from seed ${from}: ${faults} faults`);
  process.exitCode = faults > 0 ? 1 : 0;
}

await (isMainThread ? main() : work(workerData));
