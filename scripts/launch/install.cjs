const fs = require('node:fs');
const path = require('node:path');
const { codeOf, discard } = require('./disk.cjs');
const { dependencyNames, hasPackage, isInstalled, isUsable, isWorthKeeping } = require('./installed.cjs');
const { withLock } = require('./lock.cjs');
const { root, cache, isPackage } = require('./root.cjs');

const INSTALL_LIMIT_MS = 30 * 60_000;
/** Some networks swallow requests. After an update that took this long to fail, commands do not try for an hour. */
const SLOW_FAILURE_MS = 20_000;
const REST_MS = 60 * 60_000;
const SLOW_FAILURE = path.join(cache, 'install-failed');

const FAILED = 'The install failed, as npm says above. Check your network or proxy, then run this again.';
const GOING_ON = 'The lab goes on with the packages that it has. To try the update again, run "lab doctor".';

/** An installed lab shares its node_modules with someone's project, so it leaves the mending to them. */
function requireDependencies() {
  const missing = dependencyNames(false).find(
    (name) => !require.resolve.paths(name)?.some((folder) => fs.existsSync(`${folder}/${name}/package.json`)),
  );
  if (!missing) return;
  const home = path.resolve(root, '..', '..');
  throw new Error(`The install is not complete: ${missing} is missing. To finish it, run npm install in ${home}`);
}

/**
 * Gives whether it worked. npm writes to standard error, which keeps `--json` clean.
 * @param {string} folder @param {boolean} tools
 */
function npmCi(folder, tools, flags = '') {
  // The flags are spelt out because NODE_ENV changes npm's defaults.
  const scope = tools ? '--include=dev' : '--omit=dev';
  const command = `npm ci ${scope} --include=optional --ignore-scripts --no-audit --no-fund --loglevel=error ${flags}`;
  const { spawnSync } = require('node:child_process');
  return spawnSync(command, { cwd: folder, shell: true, stdio: ['ignore', 2, 2] }).status === 0;
}

/**
 * Gives the reason if it fails.
 * @param {boolean} tools
 * @param {boolean} isNeeded Whether the command cannot run without it, so that a poor network is worth waiting for.
 */
function install(tools, isNeeded) {
  const { clearStages, prepareStage, swapIn } = require('./staging.cjs');
  const modules = path.join(root, 'node_modules');
  if (!isWorthKeeping()) {
    console.error(
      fs.existsSync(modules) ? 'Some packages are missing. Finishing the install…' : 'Installing packages, once…',
    );
    return npmCi(root, tools) ? undefined : FAILED;
  }

  console.error('Some packages are missing or out of date. Installing them…');
  const flags = isNeeded ? '' : '--fetch-retries=0 --fetch-timeout=30000';
  const stage = prepareStage(tools, (folder) => npmCi(folder, tools, flags));
  if (!stage) return `${FAILED} The packages that you had are unchanged.`;
  try {
    return void swapIn(stage);
  } catch (error) {
    if (codeOf(error) !== 'EXDEV') {
      return (
        `The new packages are downloaded, but ${modules} could not be replaced (${codeOf(error)}). Another program ` +
        'may be using it. Quit the lab and your service in every other terminal, then run this again. If the folder ' +
        'is a mounted volume, run "npm ci" yourself.'
      );
    }
    // A folder that is part of a container's image cannot be moved. By now, npm has every package in its own cache.
    clearStages();
    return npmCi(root, tools, '--prefer-offline') ? undefined : FAILED;
  }
}

/**
 * Installs the dependencies unless they are all there. If that fails, an earlier install is used where it can be.
 * @param {{ tools: boolean, insist?: boolean }} options `tools` adds what only maintainers need. `insist` tries an update
 *   even if the last one failed a short while ago.
 */
function ensureInstalled({ tools, insist = false }) {
  if (isPackage) return requireDependencies();
  if (isInstalled(tools)) return;
  withLock(path.join(cache, 'install-lock'), INSTALL_LIMIT_MS, () => {
    require('./staging.cjs').mendSwap();
    if (isInstalled(tools)) return;
    const start = Date.now();
    const canGoOn = isUsable(tools);
    const failedAt = fs.statSync(SLOW_FAILURE, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (canGoOn && !insist && start - failedAt < REST_MS) {
      return console.error(`Some packages are out of date. ${GOING_ON}\n`);
    }

    // Maintainers keep their tools.
    const failure = install(tools || hasPackage('@biomejs/biome'), !canGoOn);
    if (!failure) return discard(SLOW_FAILURE);
    if (!isUsable(tools)) throw new Error(failure);
    if (Date.now() - start > SLOW_FAILURE_MS) fs.writeFileSync(SLOW_FAILURE, failure);
    console.error(`${failure}\n${GOING_ON}\n`);
  });
}

module.exports = { ensureInstalled };
