// Runs one of the maintainers' tools for an npm script, after installing what is missing.
const { spawnSync } = require('node:child_process');
const path = require('node:path');
const { explain } = require('./disk.cjs');
const { ensureInstalled } = require('./install.cjs');
const { root } = require('./root.cjs');

/** @type {Record<string, string>} */
const TOOLS = {
  biome: '@biomejs/biome/bin/biome',
  tsc: 'typescript/bin/tsc',
  tsx: 'tsx/dist/cli.mjs',
  vitest: 'vitest/vitest.mjs',
};

const [name = '', ...args] = process.argv.slice(2);
try {
  const tool = TOOLS[name];
  if (!tool) throw new Error(`There is no tool "${name}". Choose one of: ${Object.keys(TOOLS).join(', ')}.`);
  ensureInstalled({ tools: true });
  const entry = path.join(root, 'node_modules', tool);
  process.exitCode = spawnSync(process.execPath, [entry, ...args], { cwd: root, stdio: 'inherit' }).status ?? 1;
} catch (error) {
  console.error(explain(error));
  process.exitCode = 2;
}
