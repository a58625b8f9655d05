const fs = require('node:fs');
const path = require('node:path');
const { discard, remove, rename } = require('./disk.cjs');
const { root, cache } = require('./root.cjs');

/** The CLI caches what it derives from the course beside its own code, so the course is part of a build's identity. */
const SOURCES = ['scripts', 'steps', 'solution/tasks', 'package.json', 'node_modules/.package-lock.json'];
const ENTRY = 'main.cjs';
const KEEP_OLD_BUILDS_MS = 24 * 60 * 60_000;

/** @param {string} file @returns {string} */
function describe(file) {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return `${file}:${stats?.size}:${stats?.mtimeMs};`;
  return fs
    .readdirSync(file)
    .map((name) => describe(`${file}/${name}`))
    .join('');
}

/** FNV-1a, since loading node:crypto would cost more than the rest of this file. */
function buildId() {
  const text = SOURCES.map((source) => describe(`${root}/${source}`)).join('');
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return (hash >>> 0).toString(16);
}

/** @param {string} outdir */
function compile(outdir) {
  return require('esbuild').build({
    absWorkingDir: root,
    entryPoints: ['scripts/cli/main.ts'],
    outfile: path.join(outdir, ENTRY),
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    minifyWhitespace: true,
    lineLimit: 200,
    // Every start reads the whole bundle, so the large libraries of the slow commands stay out of it.
    external: [
      './scripts/engine/import-vitest.cjs',
      '@stryker-mutator/instrumenter',
      'csv-stringify',
      'express',
      'express-rate-limit',
      'fflate',
      'helmet',
      'yauzl',
    ],
    supported: { 'dynamic-import': false },
    logLevel: 'silent',
  });
}

/** Old builds stay for a day, because a command may be starting from one right now. */
function removeOldBuilds() {
  for (const name of fs.readdirSync(cache).filter((entry) => entry.startsWith('cli-'))) {
    const modified = fs.statSync(path.join(cache, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (Date.now() - modified > KEEP_OLD_BUILDS_MS) discard(path.join(cache, name));
  }
}

/** Compiles the CLI when its sources have changed, and returns its entry file. Compiling on each start is far slower. */
async function ensureBuilt() {
  const folder = path.join(cache, `cli-${buildId()}`);
  const entry = path.join(folder, ENTRY);
  if (fs.existsSync(entry)) return entry;

  const draft = `${folder}-${process.pid}`;
  try {
    fs.mkdirSync(draft, { recursive: true });
  } catch (cause) {
    throw new Error(`The lab cannot write its cache, ${cache}. Move the lab to a folder that you own.`, { cause });
  }
  try {
    await compile(draft);
    if (!fs.existsSync(entry)) remove(folder);
    if (!fs.existsSync(entry)) rename(draft, folder);
  } catch (error) {
    // Losing the race against another command is no failure.
    if (!fs.existsSync(entry)) throw error;
  } finally {
    discard(draft);
  }
  removeOldBuilds();
  return entry;
}

module.exports = { ensureBuilt };
