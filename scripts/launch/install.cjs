const fs = require('node:fs');
const path = require('node:path');
const { withLock } = require('./lock.cjs');
const { root, cache, isPackage } = require('./root.cjs');

/** @typedef {Record<string, { version?: string, dev?: boolean, optional?: boolean, os?: string[], cpu?: string[], libc?: string[] }>} Packages */

const INSTALL_LIMIT_MS = 30 * 60_000;

/** @param {string} file @returns {Packages} */
function packagesIn(file) {
  return JSON.parse(fs.readFileSync(path.join(root, file), 'utf8')).packages;
}

/** Whether a package holds the binary for this machine. Those that also depend on the C library are left to npm. */
function isForThisMachine(/** @type {string} */ name, /** @type {Packages[string]} */ { os, cpu, libc }) {
  return os?.includes(process.platform) && cpu?.includes(process.arch) && !libc && !/musl|gnu/.test(name);
}

/**
 * npm writes node_modules/.package-lock.json last, so an install that was cut off has none.
 * @param {boolean} tools
 */
function isInstalled(tools) {
  try {
    const installed = packagesIn('node_modules/.package-lock.json');
    return Object.entries(packagesIn('package-lock.json')).every(([name, wanted]) => {
      if (name === '' || (wanted.dev && !tools) || (wanted.optional && !isForThisMachine(name, wanted))) return true;
      return installed[name]?.version === wanted.version && fs.existsSync(`${root}/${name}/package.json`);
    });
  } catch {
    return false;
  }
}

/** An installed lab shares its node_modules with someone's project, so it leaves the mending to them. */
function requireDependencies() {
  const { dependencies } = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
  const missing = Object.keys(dependencies).find(
    (name) => !require.resolve.paths(name)?.some((folder) => fs.existsSync(`${folder}/${name}/package.json`)),
  );
  if (!missing) return;
  const home = path.resolve(root, '..', '..');
  throw new Error(`The install is not complete: ${missing} is missing. To finish it, run npm install in ${home}`);
}

/**
 * Installs the dependencies unless they are all there. npm writes to standard error, which keeps `--json` clean.
 * @param {{ tools: boolean }} options `tools` adds what only maintainers need.
 */
function ensureInstalled({ tools }) {
  if (isPackage) return requireDependencies();
  if (isInstalled(tools)) return;
  withLock(path.join(cache, 'install-lock'), INSTALL_LIMIT_MS, () => {
    if (isInstalled(tools)) return;
    const partial = fs.existsSync(path.join(root, 'node_modules'));
    console.error(partial ? 'Some packages are missing. Finishing the install…' : 'Installing packages, once…');

    // Maintainers keep their tools. The flags are spelt out because NODE_ENV changes npm's defaults.
    const scope =
      tools || fs.existsSync(path.join(root, 'node_modules/@biomejs/biome')) ? '--include=dev' : '--omit=dev';
    const command = `npm ci ${scope} --include=optional --ignore-scripts --no-audit --no-fund --loglevel=error`;
    const { status } = require('node:child_process').spawnSync(command, {
      cwd: root,
      shell: true,
      stdio: ['ignore', 2, 2],
    });
    if (status !== 0) {
      throw new Error('The install failed, as npm says above. Check your network or proxy, then run this again.');
    }
  });
}

module.exports = { ensureInstalled, isInstalled };
