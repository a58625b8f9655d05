// A preload that kills its process just before the Nth change to the files in KILL_IN, and else prints the count.
const fs = require('node:fs');

let changes = 0;
for (const name of ['renameSync', 'unlinkSync', 'writeFileSync', 'rmdirSync', 'symlinkSync']) {
  const original = fs[name];
  fs[name] = (...args) => {
    const path = String(args[name === 'symlinkSync' ? 1 : 0]);
    if (path.startsWith(process.env.KILL_IN) && ++changes === Number(process.env.KILL_AT)) {
      process.kill(process.pid, 'SIGKILL');
    }
    return original(...args);
  };
}
require('node:module').syncBuiltinESMExports();
process.on('exit', () => console.error(`changes: ${changes}`));
