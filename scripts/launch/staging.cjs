// `npm ci` begins by emptying node_modules. So new packages are installed in a folder apart, the stage, and replace the
// working ones only when they are whole. The path node_modules stays the same, and workspaces' links to it stay right.
const fs = require('node:fs');
const path = require('node:path');
const { discard, remove, rename } = require('./disk.cjs');
const { isInstalled } = require('./installed.cjs');
const { cache, root } = require('./root.cjs');

const STAGES = path.join(cache, 'install');
const MODULES = path.join(root, 'node_modules');
/** This file is in a stage from the moment that its packages are whole until it is cleared away. */
const READY = 'ready';

function stages() {
  return fs.existsSync(STAGES) ? fs.readdirSync(STAGES).map((name) => path.join(STAGES, name)) : [];
}

function readyStages() {
  return stages().filter((stage) => fs.existsSync(path.join(stage, READY)));
}

function clearStages() {
  for (const stage of readyStages()) remove(path.join(stage, READY));
  discard(STAGES);
}

/** Puts the old packages back, if a swap has moved them away and has not moved the new ones in. */
function mendSwap() {
  const stage = readyStages().find((each) => ['old', 'node_modules'].every((name) => fs.existsSync(`${each}/${name}`)));
  if (stage && !fs.existsSync(MODULES)) rename(path.join(stage, 'old'), MODULES);
}

/**
 * Gives a stage with all the packages, or nothing if the install fails. One that an earlier command has left is used again.
 * @param {boolean} tools
 * @param {(folder: string) => boolean} install
 */
function prepareStage(tools, install) {
  const earlier = readyStages().find((each) => isInstalled(tools, each));
  if (earlier) return earlier;

  clearStages();
  fs.mkdirSync(STAGES, { recursive: true });
  // The name is new each time, because the npm of a command that was killed may still be writing.
  const stage = fs.mkdtempSync(STAGES + path.sep);
  for (const name of ['package.json', 'package-lock.json', '.npmrc']) {
    if (fs.existsSync(path.join(root, name))) fs.copyFileSync(path.join(root, name), path.join(stage, name));
  }
  // npm reports success even if it could not fetch an optional package, and the compiler's binary is one.
  if (!install(stage) || !isInstalled(tools, stage)) return void clearStages();
  fs.writeFileSync(path.join(stage, READY), '');
  return stage;
}

/** If this throws, the old packages are in place, and the stage is kept for another try. @param {string} stage */
function swapIn(stage) {
  const old = path.join(stage, 'old');
  remove(old);
  if (fs.existsSync(MODULES)) rename(MODULES, old);
  try {
    rename(path.join(stage, 'node_modules'), MODULES);
  } catch (error) {
    mendSwap();
    throw error;
  }
  clearStages();
}

module.exports = { clearStages, mendSwap, prepareStage, swapIn };
