const { ensureBuilt } = require('./build.cjs');
const { explain } = require('./disk.cjs');
const { ensureInstalled } = require('./install.cjs');
const { confusesVite, root } = require('./root.cjs');
const { runCached } = require('./run-cached.cjs');

async function start() {
  if (confusesVite(root)) throw new Error(`Vitest cannot run in ${root}. Move the lab to a path with no # or ? in it.`);
  ensureInstalled({ tools: process.argv[2] === 'verify', insist: process.argv[2] === 'doctor' });
  runCached(await ensureBuilt(), process.argv[2] ?? '');
}

start().catch((error) => {
  console.error(explain(error));
  process.exitCode = 2;
});
