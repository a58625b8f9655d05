const path = require('node:path');

const root = path.resolve(__dirname, '..', '..');

/** True when npm installed the lab as a package, so that its dependencies are npm's business. */
const isPackage = path.basename(path.dirname(root)) === 'node_modules';

module.exports = { root, isPackage, cache: path.join(root, '.cache') };
