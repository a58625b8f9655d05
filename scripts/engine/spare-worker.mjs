// A Vitest worker that loads the slow libraries while nobody is waiting.
import { init, runBaseTests, setupEnvironment } from 'vitest/worker';

const send = process.send?.bind(process);
const exit = process.exit.bind(process);
// The lab has been killed outright. This process leads a group, which holds whatever the learner's code has started.
process.on('disconnect', () => (process.platform === 'win32' ? exit(1) : process.kill(-process.pid, 'SIGKILL')));

init({
  post: (message) => send?.(message),
  on: (listener) => process.on('message', listener),
  off: (listener) => process.off('message', listener),
  runTests: (state, traces) => runBaseTests('run', state, traces),
  collectTests: (state, traces) => runBaseTests('collect', state, traces),
  setup: setupEnvironment,
});

// If one of these is broken, the check that needs it will say so.
await Promise.allSettled([
  import('esbuild').then((esbuild) => esbuild.transform('')),
  import('express'),
  import('zod'),
  import('zod-openapi'),
]);
