const { ensureBuilt } = require('./build.cjs');
const { ensureInstalled } = require('./install.cjs');
const { runCached } = require('./run-cached.cjs');

async function start() {
  ensureInstalled({ tools: process.argv[2] === 'verify' });
  runCached(await ensureBuilt(), process.argv[2] ?? '');
}

start().catch((error) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 2;
});
