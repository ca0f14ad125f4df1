import { execFileSync, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** A build of the source as it is now. It is kept under a hash of that source, so it is never stale. */
function build() {
  const hash = createHash('sha256').update(fs.readFileSync(join(root, 'package-lock.json')));
  for (const top of ['src', 'scripts', 'derivations'].filter((name) => fs.existsSync(join(root, name))))
    for (const name of fs.readdirSync(join(root, top), { recursive: true }).sort())
      if (fs.statSync(join(root, top, name)).isFile())
        hash.update(name).update(fs.readFileSync(join(root, top, name)));
  const cache = join(root, 'node_modules/.cache/stieltjes');
  const built = join(cache, hash.digest('hex').slice(0, 16));
  if (fs.existsSync(built)) return built;
  fs.mkdirSync(cache, { recursive: true });
  for (const old of fs.readdirSync(cache).map((name) => join(cache, name)))
    if (Date.now() - (fs.statSync(old, { throwIfNoEntry: false })?.mtimeMs ?? 0) > 1_800_000)
      fs.rmSync(old, { recursive: true, force: true });
  const fresh = fs.mkdtempSync(join(cache, 'new-'));
  execFileSync(process.execPath, [join(root, 'scripts/build.js'), '--out', fresh]);
  try {
    fs.renameSync(fresh, built);
  } catch {
    // Another test file has built the same source meanwhile.
    fs.rmSync(fresh, { recursive: true });
  }
  return built;
}

export const dist = build();
export const cli = join(dist, 'cli.cjs');

/** A folder with these files, removed after the test, in which to run the command. */
export function folder(files = {}) {
  const cwd = fs.mkdtempSync(join(tmpdir(), 'stieltjes-'));
  onTestFinished(() => fs.rmSync(cwd, { recursive: true, force: true }));
  const write = (name, content) => {
    fs.mkdirSync(dirname(join(cwd, name)), { recursive: true });
    fs.writeFileSync(join(cwd, name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);

  const start = (program, args, env = {}) => {
    const child = spawn(program, args, {
      cwd,
      env: { ...process.env, NO_COLOR: undefined, FORCE_COLOR: undefined, ...env },
    });
    onTestFinished(() => void child.kill());
    const seen = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'])
      child[name].setEncoding('utf8').on('data', (text) => (seen[name] += text));
    const ended = new Promise((resolve) => child.on('close', (status) => resolve({ ...seen, status })));
    return { child, seen, ended };
  };
  const run = (...args) => start(process.execPath, [cli, ...args]).ended;
  return {
    cwd,
    write,
    start,
    run,
    read: (name) => fs.readFileSync(join(cwd, name), 'utf8'),
    list: (name = '.') => fs.readdirSync(join(cwd, name)).sort(),
    json: async (...args) => {
      const { stdout, status } = await run(...args, '--format', 'json');
      return { ...JSON.parse(stdout), status };
    },
  };
}

export const MG1 = String.raw`given $\rho = \lambda E[B]$
given $W^*(s) = \frac{(1-\rho)s}{s-\lambda+\lambda B^*(s)}$
`;
export const RIGHT = String.raw`E[W] = \frac{\lambda E[B^2]}{2(1-\rho)}`;
export const WRONG = String.raw`E[W] = \frac{\lambda E[B^2]}{2(1+\rho)}`;
