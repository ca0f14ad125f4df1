// Times an edit to derivations/mg1.stj in the workbench: from the key to the frame that shows its result.
// Usage, after `npm run build`: node scripts/measure-workbench.js [DIST]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { launchBrowser } from './browser.js';

const ROUNDS = 10;
const root = fileURLToPath(new URL('..', import.meta.url));
const [dist = join(root, 'dist')] = process.argv.slice(2);

/** Runs in the page. */
function timeNextKey() {
  const status = document.getElementById('status');
  globalThis.elapsed = new Promise((resolve) => {
    const observe = ({ timeStamp }) => {
      const observer = new MutationObserver(() => {
        if (status.dataset.phase !== 'done') return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
      });
      observer.observe(status, { attributes: true });
    };
    addEventListener('keydown', observe, { once: true, capture: true });
  });
}

/** Of all the browser's processes together, in milliseconds. Other work on the machine hardly changes it. */
async function cpuTime() {
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  return 1000 * processInfo.reduce((sum, process) => sum + process.cpuTime, 0);
}

function summary(times) {
  const median = times.toSorted((a, b) => a - b)[times.length >> 1];
  return `median ${Math.round(median)} ms, worst ${Math.round(Math.max(...times))} ms`;
}

async function timeKey(page, key, outcome) {
  await page.evaluate(timeNextKey);
  const before = await cpuTime();
  await page.keyboard.press(key);
  const elapsed = await page.evaluate(() => globalThis.elapsed);
  outcome.costs.push((await cpuTime()) - before);
  if ((await page.locator('.claim.fails').count()) !== outcome.failing)
    throw new Error(`wrong verdicts after ${key}`);
  outcome.times.push(elapsed);
}

async function measure(page) {
  await page.locator('#status[data-phase=done]').waitFor();
  // The cursor goes to just before the last dollar of the first claim.
  await page
    .locator('.cm-line', { hasText: /^claim.*\$$/ })
    .first()
    .click();
  await page.keyboard.press('End');
  await page.keyboard.press('ArrowLeft');
  const broken = { name: 'an edit that makes a claim fail', failing: 1, times: [], costs: [] };
  const mended = { name: 'an edit that mends it', failing: 0, times: [], costs: [] };
  for (let round = 0; round < ROUNDS; round++) {
    await timeKey(page, '2', broken);
    await timeKey(page, 'Backspace', mended);
  }
  for (const { name, times, costs } of [broken, mended])
    console.log(`${name}: ${summary(times)}; CPU time: ${summary(costs)}`);
}

const browser = await launchBrowser();
const session = await browser.newBrowserCDPSession();
const command = [join(dist, 'cli.js'), 'serve', join(root, 'derivations/mg1.stj'), '--port', '0'];
const server = spawn(process.execPath, command, { stdio: ['ignore', 'pipe', 'inherit'] });
try {
  const [announcement] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
  const page = await browser.newPage({ viewport: { width: 1600, height: 900 } });
  await page.goto(/http\S+/.exec(String(announcement))[0]);
  await measure(page);
} finally {
  server.kill();
  await browser.close();
}
