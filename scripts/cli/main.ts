import { resolve } from 'node:path';
import { explain } from '../launch/disk.cjs';
import { isSystemError, LabError } from '../system/errors.ts';
import type { Host } from './context.ts';
import { runProgram } from './program.ts';

const host: Host = {
  // This file runs from .cache/cli-…/, where the launcher compiles it to.
  root: resolve(__dirname, '..', '..'),
  build: __dirname,
  cwd: process.cwd(),
  // npm moves to the lab's folder, but the commands that are shown will be typed where the user is.
  shellFolder: (process.env.npm_lifecycle_event === 'start' && process.env.INIT_CWD) || process.cwd(),
  env: process.env,
  platform: process.platform,
  get stdin() {
    return process.stdin;
  },
  stdout: process.stdout,
  get stderr() {
    return process.stderr;
  },
};

// Leaving through `exit` runs the handlers that end child processes and restore the terminal.
for (const [signal, code] of Object.entries({ SIGHUP: 129, SIGINT: 130, SIGTERM: 143 })) {
  process.on(signal, () => process.exit(code));
}
// A reader such as `head` may stop listening. That must not change the exit code.
process.stdout.on('error', () => {});

function report(error: unknown): number {
  if (error instanceof LabError || isSystemError(error)) console.error(explain(error));
  else console.error('The lab itself failed. This is not a fault in your code.\n', error);
  return 2;
}

runProgram(process.argv.slice(2), host)
  .catch(report)
  .then((code) => {
    process.exitCode = code;
  });
