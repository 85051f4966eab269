// Starts dist/cli.js from V8's compiled code, where the build left some for this very Node. That saves a third of
// the start-up time, and Node 20 has no such cache of its own.
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const dist = join(__dirname, '..', 'dist');
const filename = join(dist, 'cli.js');
const cachePath = join(dist, `cli-${process.platform}-${process.arch}-${process.version}.cache`);

function readCache() {
  try {
    return readFileSync(cachePath);
  } catch {
    return undefined;
  }
}

function start() {
  const source = `(function (require, importPackage, __filename, __dirname) {${readFileSync(filename, 'latin1')}\n})`;
  const script = new Script(source, { filename, cachedData: readCache() });
  script.runInThisContext()(require, (name) => import(name), filename, dist);
  return script;
}

module.exports = { start, cachePath };
