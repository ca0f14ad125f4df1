#!/usr/bin/env node
// Starts the command from V8's compiled form of it, which saves parsing and compiling it on every run.
const { closeSync, openSync, readSync, statSync } = require('node:fs');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');
const { isMainThread } = require('node:worker_threads');

const filename = join(__dirname, 'command.cjs');
const derives = ['derive', 'moments'].includes(process.argv[2]);
const cacheFile = join(__dirname, derives ? 'derive.cache' : 'check.cache');

/** Runs are short, and by default the optimiser of Node 20 takes as much CPU time as the work itself. */
function tuneForShortRuns() {
  const { setFlagsFromString } = require('node:v8');
  // Node's own compiled modules no longer fit once a flag changes, so those for output are loaded first.
  void [process.stdout, process.stderr];
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=150');
}

function readInto(buffer, file, size) {
  const descriptor = openSync(file);
  for (let done = 0, more = 1; done < size && more > 0; done += more)
    more = readSync(descriptor, buffer, done, size - done);
  closeSync(descriptor);
  return buffer.subarray(0, size);
}

/** V8 ignores a cache that another version of it wrote. One buffer serves both files: new memory is slow. */
function compile() {
  const sourceSize = statSync(filename).size;
  const cacheSize = statSync(cacheFile, { throwIfNoEntry: false })?.size ?? 0;
  const buffer = Buffer.allocUnsafeSlow(Math.max(sourceSize, cacheSize));
  const source = readInto(buffer, filename, sourceSize).toString('latin1');
  return new Script(source, {
    filename,
    cachedData: cacheSize > 0 ? readInto(buffer, cacheFile, cacheSize) : undefined,
  });
}

if (isMainThread && process.versions.v8.startsWith('11.')) tuneForShortRuns();
const script = compile();
module.exports = { script, cacheFile };
script.runInThisContext()(require, pathToFileURL(filename).href);
