import { chmodSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { root, start, tempFolder, write } from './lab.ts';

/** Runs a script of the lab, with a preload in its process only. */
export function preloaded(preload, args, { home = root, script = 'lab', ...options } = {}) {
  return start(
    process.execPath,
    ['--require', join(import.meta.dirname, preload), join(home, script), ...args],
    options,
  ).done;
}

/** Runs a command while some changes to files fail. refuse.cjs describes `refuse`. */
export function refusing(refuse, args, { env = {}, ...options } = {}) {
  return preloaded('refuse.cjs', args, { ...options, env: { ...env, REFUSE: JSON.stringify(refuse) } });
}

/** An environment whose npm is `script`. */
export function withNpm(script) {
  const bin = tempFolder();
  write(join(bin, 'npm'), `#!/usr/bin/env node\nconst fs = require('node:fs');\n${script}`);
  chmodSync(join(bin, 'npm'), 0o755);
  write(join(bin, 'npm.cmd'), '@node "%~dp0npm" %*');
  return { PATH: bin + delimiter + process.env.PATH };
}
