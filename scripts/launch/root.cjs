const path = require('node:path');

const root = path.resolve(__dirname, '..', '..');

/** True when npm installed the lab as a package, so that its dependencies are npm's business. */
const isPackage = path.basename(path.dirname(root)) === 'node_modules';

/** Vite takes a # or a ? in a path for the end of it, as in a URL. @param {string} folder */
function confusesVite(folder) {
  return /[#?]/.test(folder);
}

module.exports = { root, isPackage, confusesVite, cache: path.join(root, '.cache') };
