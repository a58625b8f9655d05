const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const { Script } = require('node:vm');
const { discard, rename } = require('./disk.cjs');

/**
 * Runs a CommonJS file with the bytecode that V8 made on an earlier run, which saves the quick commands a third of their
 * time. Node does this by itself only from version 22. V8 compiles only the functions that run, so each command has a
 * cache of its own, and it refuses one that another version made.
 *
 * @param {string} file
 * @param {string} command
 */
function runCached(file, command) {
  const cache = `${file}.${/^[a-z]{1,12}$/.test(command) ? command : 'start'}.v8`;
  const cachedData = fs.existsSync(cache) ? fs.readFileSync(cache) : undefined;
  const source = `(function (require, __dirname) {${fs.readFileSync(file, 'utf8')}\n})`;
  const script = new Script(source, { filename: file, cachedData });

  if (!cachedData || script.cachedDataRejected) {
    process.once('exit', (code) => {
      if (code > 1) return;
      try {
        fs.writeFileSync(`${cache}.${process.pid}`, script.createCachedData(), { flush: true });
        rename(`${cache}.${process.pid}`, cache);
      } catch {
        // Without a cache, the next run is only slower.
        discard(`${cache}.${process.pid}`);
      }
    });
  }
  script.runInThisContext()(createRequire(file), path.dirname(file));
}

module.exports = { runCached };
