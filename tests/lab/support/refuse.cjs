// A preload that makes changes to files fail, as they do on Windows while another program has a file open.
// REFUSE is JSON. `paths` is a pattern, and `code` is the error's. With `times`, each path is refused only that often,
// and with `after`, only once that many changes to it have worked.
// With `at`, only the Nth change is refused, of any kind, and the count of changes is printed.
const fs = require('node:fs');

const { paths, code = 'EBUSY', times = Number.POSITIVE_INFINITY, after = 0, at } = JSON.parse(process.env.REFUSE);
const pattern = new RegExp(paths);
const refusals = new Map();
let changes = 0;

function isRefused(key) {
  if (at !== undefined) return ++changes === at;
  refusals.set(key, (refusals.get(key) ?? 0) + 1);
  return refusals.get(key) > after && refusals.get(key) <= after + times;
}

for (const syscall of ['rename', 'unlink', 'rm', 'rmdir', ...(at === undefined ? [] : ['writeFile', 'symlink'])]) {
  const original = fs[`${syscall}Sync`];
  fs[`${syscall}Sync`] = (...args) => {
    const path = args
      .slice(0, syscall === 'writeFile' ? 1 : 2)
      .find((each) => pattern.test(String(each).replaceAll('\\', '/')));
    if (typeof path === 'string' && isRefused(`${syscall} ${path}`)) {
      throw Object.assign(new Error(`${code}: refused, ${syscall} '${path}'`), { code, syscall, path });
    }
    return original(...args);
  };
}
require('node:module').syncBuiltinESMExports();
if (at !== undefined) process.on('exit', () => console.error(`changes: ${changes}`));
