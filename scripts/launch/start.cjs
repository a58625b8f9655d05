const { pathToFileURL } = require('node:url');
const { ensureBuilt } = require('./build.cjs');
const { ensureInstalled } = require('./install.cjs');

async function start() {
  ensureInstalled({ tools: process.argv[2] === 'verify' });
  await import(pathToFileURL(await ensureBuilt()).href);
}

start().catch((error) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 2;
});
