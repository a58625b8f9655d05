// What a node_modules folder holds, compared with what the lab needs.
const fs = require('node:fs');
const path = require('node:path');
const { root } = require('./root.cjs');

/** @typedef {Record<string, { version?: string, dev?: boolean, optional?: boolean, os?: string[], cpu?: string[], libc?: string[] }>} Packages */

/** npm writes this last, so an install that was cut off has none. */
const RECORD = 'node_modules/.package-lock.json';

/** @param {string} folder @param {string} file @returns {Packages} */
function packagesIn(folder, file) {
  return JSON.parse(fs.readFileSync(path.join(folder, file), 'utf8')).packages;
}

/** Whether a package holds the binary for this machine. Those that also depend on the C library are left to npm. */
function isForThisMachine(/** @type {string} */ name, /** @type {Packages[string]} */ { os, cpu, libc }) {
  return os?.includes(process.platform) && cpu?.includes(process.arch) && !libc && !/musl|gnu/.test(name);
}

/**
 * Whether the node_modules in `folder` has exactly the versions in the lab's lock file.
 * @param {boolean} tools
 */
function isInstalled(tools, folder = root) {
  try {
    const installed = packagesIn(folder, RECORD);
    return Object.entries(packagesIn(root, 'package-lock.json')).every(([name, wanted]) => {
      if (name === '' || (wanted.dev && !tools) || (wanted.optional && !isForThisMachine(name, wanted))) return true;
      return installed[name]?.version === wanted.version && fs.existsSync(`${folder}/${name}/package.json`);
    });
  } catch {
    return false;
  }
}

/** The packages that the lab imports itself. @param {boolean} tools */
function dependencyNames(tools) {
  const { dependencies, devDependencies } = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
  return Object.keys({ ...dependencies, ...(tools && devDependencies) });
}

/** @param {string} name */
function hasPackage(name) {
  return fs.existsSync(path.join(root, 'node_modules', name, 'package.json'));
}

/** Whether node_modules may be of any use, so that it must outlive an install that fails. */
function isWorthKeeping() {
  return fs.existsSync(path.join(root, RECORD)) || dependencyNames(false).every(hasPackage);
}

/**
 * Whether an earlier install is whole and has every package that the lab imports, though perhaps in another version.
 * @param {boolean} tools
 */
function isUsable(tools) {
  try {
    const recorded = Object.keys(packagesIn(root, RECORD));
    return dependencyNames(tools).every(hasPackage) && recorded.every((name) => fs.existsSync(`${root}/${name}`));
  } catch {
    return false;
  }
}

module.exports = { dependencyNames, hasPackage, isInstalled, isUsable, isWorthKeeping };
