import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test } from 'vitest';
import { browserPath, launchBrowser, NO_BROWSER } from '../../scripts/browser.js';
import buildWorkbench from '../../scripts/build-workbench.js';
import { serve } from '../../src/cli/serve.js';

const MODEL = String.raw`given $\rho = \lambda E[B]$
given $W^*(s) = \frac{(1-\rho)s}{s-\lambda+\lambda B^*(s)}$
`;
const SLIP = String.raw`claim $E[W] = \frac{\lambda E[B^2]}{3(1-\rho)}$`;
const PATIENCE = { timeout: 60_000 };

let browser: Browser | undefined;
let folder: string;

beforeAll(async () => {
  if (!browserPath) return console.warn(`The browser tests are skipped: ${NO_BROWSER}.`);
  folder = mkdtempSync(join(tmpdir(), 'stieltjes-workbench-'));
  [browser] = await Promise.all([launchBrowser(), buildWorkbench(folder)]);
  return () => rmSync(folder, { recursive: true });
});
afterAll(() => browser?.close());
beforeEach(({ skip }) => skip(!browserPath, NO_BROWSER));

/** A page that must raise no error, and ask nothing of another host. */
async function visit(url: string, viewport = { width: 1280, height: 800 }): Promise<Page> {
  if (!browser) throw new Error(NO_BROWSER);
  const context = await browser.newContext({ viewport, permissions: ['clipboard-read', 'clipboard-write'] });
  context.setDefaultTimeout(PATIENCE.timeout);
  const faults: string[] = [];
  context.on('weberror', (fault) => faults.push(fault.error().message));
  context.on(
    'request',
    (request) => new URL(request.url()).host === new URL(url).host || faults.push(request.url()),
  );
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(url);
  return page;
}

/** The workbench on `sheet.stj`. */
async function start(text: string, others: Record<string, string> = {}) {
  const work = mkdtempSync(join(folder, 'work-'));
  for (const [name, content] of Object.entries({ 'sheet.stj': text, ...others }))
    writeFileSync(join(work, name), content);
  const path = join(work, 'sheet.stj');
  const { url, close } = await serve(path, { port: 0, bundle: pathToFileURL(join(folder, 'workbench/')) });
  onTestFinished(close);
  const page = await visit(url);
  await settled(page);
  return { page, path };
}

const settled = (page: Page) => page.locator('#status[data-phase=done]').waitFor();
const press = (page: Page, name: string | RegExp) => page.getByRole('button', { name }).first().click();
const textOf = async (page: Page) => (await page.locator('.cm-line').allTextContents()).join('\n');
const formulas = (page: Page, within: string) =>
  page.locator(`${within} .result annotation`).allTextContents();
const eventually = <T>(read: () => T) => expect.poll(read, PATIENCE);

async function type(page: Page, text: string): Promise<void> {
  await page.locator('.cm-content').focus();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(text);
}

test('a typed transform gives its moments, in a sheet and without one', async () => {
  const { page } = await start('');
  await page.locator('.cm-content').pressSequentially('given $X^*(s) = \\frac{1}{1+2s}$\nderive $E[X^3]$');
  await eventually(() => formulas(page, '#results')).toEqual([expect.stringMatching(/= 48$/)]);
  await press(page, 'Copy text');
  await eventually(() => page.evaluate(() => navigator.clipboard.readText())).toBe('48');

  await page.getByText('Moments of one transform').click();
  await page.getByLabel('Kind of transform').selectOption('pgf');
  await page.getByLabel('Transform', { exact: true }).fill('e^{z-1}');
  await eventually(async () =>
    (await formulas(page, '#moments')).map((latex) => latex.split('= ')[1]),
  ).toEqual(['1', '2', '5']);
});

test('an error is underlined in place, and the last results stay, dimmed', async () => {
  const { page } = await start(`${MODEL}derive $E[W]$`);
  await type(page, `${MODEL}derive $(E[W]$`);
  await settled(page);
  expect(await page.locator('.cm-line:last-child .cm-lintRange-error').textContent()).toMatch(/^\(/);
  expect(await page.locator('#results.stale .result').count()).toBe(1);
});

test('one click applies a repair, and undo takes it back', async () => {
  const { page } = await start(MODEL + SLIP);
  await press(page, 'Apply repair');
  await page.getByText('1 claim holds').waitFor();
  expect(await textOf(page)).toBe(MODEL + SLIP.replace('{3(', '{2('));
  await page.keyboard.press('ControlOrMeta+z');
  await page.getByText('1 claim fails').waitFor();
});

test('a long run is cancelled, and the next one works', async () => {
  const { page } = await start('');
  await type(page, `${MODEL}derive $E[W^{150}]$`);
  await press(page, 'Cancel');
  expect(await page.locator('#status').textContent()).toMatch(/^Cancelled/);
  await eventually(() => page.workers().length).toBe(1);
  await type(page, `${MODEL}derive $E[W]$`);
  await eventually(() => formulas(page, '#results')).toEqual([expect.stringContaining('2(1')]);
});

test('unsaved text survives a reload, an example, a link and a new tab', async () => {
  const { page } = await start('title As opened');
  await press(page, 'Copy link');
  await page.getByText('Copied a link').waitFor();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await type(page, 'title My work');
  await page.reload();
  await eventually(() => textOf(page)).toBe('title My work');

  await press(page, 'Examples');
  await press(page, /mg1\.stj/);
  await eventually(() => textOf(page)).toContain('claim');
  await page.goto(link);
  await eventually(() => textOf(page)).toBe('title As opened');
  await press(page, 'Drafts (1)');
  await press(page, /My work/);
  await eventually(() => textOf(page)).toBe('title My work');

  const other = await page.context().newPage();
  await other.goto(page.url());
  await eventually(() => textOf(other)).toBe('title My work');
});

test('a title with a script tag is shown as text, here and in the report', async () => {
  const title = '<script>throw new Error("ran")</script><img src=x>';
  const { page } = await start(`title ${title}\n${MODEL}derive $E[W]$`);
  expect(await page.locator('h1').textContent()).toBe(title);
  await press(page, 'Report');
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, /^HTML/)]);
  await download.saveAs(join(folder, 'report.html'));
  const report = await visit(pathToFileURL(join(folder, 'report.html')).href);
  expect(await report.locator('h1').textContent()).toBe(title);
  expect(await report.evaluate(async () => (await document.fonts.load('italic 1em KaTeX_Math')).length)).toBe(
    1,
  );
  await press(report, 'Copy LaTeX');
  await eventually(() => report.evaluate(() => navigator.clipboard.readText())).toMatch(/^E\[W\] = \\frac/);
});

test('the served file has its includes, is saved, and never over a change on disk', async () => {
  const { page, path } = await start('include model.stj\nderive $E[W]$', { 'model.stj': MODEL });
  expect(await formulas(page, '#results')).toHaveLength(1);
  await type(page, 'title First');
  await page.keyboard.press('ControlOrMeta+s');
  await page.getByText(`Saved ${path}`).waitFor();
  expect(readFileSync(path, 'utf8')).toBe('title First');

  writeFileSync(path, 'title Theirs');
  await type(page, 'title Mine');
  await press(page, 'Save');
  await page.getByText('has changed on disk').waitFor();
  expect(readFileSync(path, 'utf8')).toBe('title Theirs');
  await press(page, /Replace it/);
  await eventually(() => readFileSync(path, 'utf8')).toBe('title Mine');
  await press(page, 'Drafts (1)');
  await page.getByRole('button', { name: /Theirs/ }).waitFor();
});

test('a parameter input redraws the plot, and changes the sheet', async () => {
  const sheet = (mean: string) =>
    `${MODEL}given $c = ${mean}$\ngiven $B$ ~ exponential(mean=c)\nplot $E[W]$ over $\\lambda$ in 0.1, 0.2, 0.4`;
  const { page } = await start(sheet('1'));
  const plot = () => page.locator('figure svg').textContent();
  expect(await plot()).not.toContain('no value');
  await page.getByLabel('c', { exact: true }).fill('2.9');
  await page.keyboard.press('ArrowUp');
  await eventually(plot).toContain('no value');
  expect(await textOf(page)).toBe(sheet('3.0'));
});

test('a plot is redrawn while a long claim still runs, and its input keeps the focus', async () => {
  const plot = '\ngiven $c = 1$\nplot $c x$ over $x$ in 1, 2';
  const { page } = await start(MODEL + SLIP + plot);
  await type(page, `${MODEL}claim $E[W^{150}] = 1$${plot}`);
  await page.locator('#results.stale-claims').waitFor();
  await page.getByLabel('c', { exact: true }).fill('500');
  await eventually(() => page.locator('figure svg').textContent()).toContain('1000');
  expect(await page.locator('#status').getAttribute('data-phase')).toBe('running');
  expect(await page.evaluate(() => document.activeElement?.ariaLabel)).toBe('c');
});

test('from a folder of a plain host, in a narrow window, files are opened and saved by keyboard', async () => {
  const types: Record<string, string> = {
    '.js': 'text/javascript',
    '.css': 'text/css',
    '.html': 'text/html',
  };
  const host = createServer(({ url = '' }, response) => {
    const name = url.replace('/tools/', '') || 'index.html';
    response
      .setHeader('Content-Type', types[extname(name)] ?? 'text/plain')
      .end(readFileSync(join(folder, 'workbench', name)));
  });
  await new Promise<void>((resolve) => host.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => host.close().closeAllConnections());
  const page = await visit(`http://127.0.0.1:${(host.address() as AddressInfo).port}/tools/`, {
    width: 360,
    height: 700,
  });
  await page.locator('.claim.holds').first().waitFor();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);

  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.keyboard.press('ControlOrMeta+o'),
  ]);
  const file = (name: string, text: string) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });
  await chooser.setFiles([file('model.stj', MODEL), file('paper.stj', `include model.stj\n${SLIP}`)]);
  await page.getByText('1 claim fails').waitFor();

  await page.locator('.cm-content').focus();
  const focused = () => page.evaluate(() => document.activeElement?.textContent);
  for (let step = 0; step < 20 && (await focused()) !== 'Apply repair'; step++)
    await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.keyboard.press('ControlOrMeta+s'),
  ]);
  expect(download.suggestedFilename()).toBe('paper.stj');
  expect(readFileSync(await download.path(), 'utf8')).toContain('{2(1-');
});
