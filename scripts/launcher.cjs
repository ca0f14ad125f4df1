#!/usr/bin/env node
// Starts the command from V8's compiled form of it, which saves parsing and compiling it on every run.
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

function readCache() {
  try {
    return readFileSync(join(__dirname, 'command.cache'));
  } catch {
    return undefined;
  }
}

// V8 ignores a cache that another version of it wrote, and compiles the source instead.
const filename = join(__dirname, 'command.cjs');
const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData: readCache() });
module.exports = script;
script.runInThisContext()(require, pathToFileURL(filename).href);
