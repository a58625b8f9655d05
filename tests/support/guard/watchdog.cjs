// A thread beside the learner's code. It ends the process if that code never gives way, or takes too much memory.
// Being inside the worker, it also protects plain Vitest, and a worker whose parent was killed.
const { writeSync } = require('node:fs');
const { parentPort, workerData } = require('node:worker_threads');

const TICK_MS = 50;
const MOST_MEMORY_MB = 768;
/** For code that blocks without using the processor, or gets little of it. */
const MOST_BLOCKED_MS = 11_000;

/** @type {{ heartbeat: Int32Array, mark?: string }} */
const { heartbeat, mark } = workerData;

/** @type {{ limitMs: number, workspace: string, module?: string }} */
let phase = { limitMs: MOST_BLOCKED_MS, workspace: '' };
parentPort?.on('message', (next) => {
  phase = next;
});

function processorMs() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

let lastBeat = { count: -1, processorMs: 0 };
let blockedMs = 0;

const timer = setInterval(() => {
  const count = Atomics.load(heartbeat, 0);
  if (count === lastBeat.count) blockedMs += TICK_MS;
  else [lastBeat, blockedMs] = [{ count, processorMs: processorMs() }, 0];

  const isBusy = blockedMs >= phase.limitMs && processorMs() - lastBeat.processorMs >= phase.limitMs;
  if (process.memoryUsage.rss() > MOST_MEMORY_MB * 2 ** 20) {
    stop(
      `Your code took more than ${MOST_MEMORY_MB} MB of memory. It is probably in an endless loop that keeps allocating.`,
    );
  } else if (isBusy || blockedMs >= MOST_BLOCKED_MS) {
    stop(`Your code ran for ${Math.round(blockedMs / 1000)} s without a pause. It is probably in an endless loop.`);
  }
}, TICK_MS);

/** @param {string} reason */
async function stop(reason) {
  clearInterval(timer);
  const place = await Promise.race([findPlace().catch(() => undefined), new Promise((done) => setTimeout(done, 700))]);
  const message = place ? `${reason}\nIt was stopped at ${place}.` : reason;
  const report = mark ? mark + JSON.stringify({ message, module: phase.module }) : `The check was stopped. ${message}`;
  try {
    writeWhenPossible(`\n${report}\n`);
    // Under the lab this process leads a group, which holds whatever the learner's code has started.
    if (mark && process.platform !== 'win32') process.kill(-process.pid, 'SIGKILL');
  } finally {
    process.kill(process.pid, 'SIGKILL');
  }
}

/** A pipe that the learner's code has flooded refuses writes for a moment. @param {string} text */
function writeWhenPossible(text) {
  for (let attempt = 0; attempt < 50; attempt++) {
    try {
      writeSync(2, text);
      return;
    } catch {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
  }
}

/** Pauses the main thread as a debugger would, and gives the learner's file and line. @returns {Promise<string | undefined>} */
function findPlace() {
  const { workspace } = phase;
  return new Promise((resolve) => {
    const session = new (require('node:inspector').Session)();
    session.connectToMainThread();

    /** @type {Map<string, { file: string, sourceMap: string }>} */
    const scripts = new Map();
    session.on('Debugger.scriptParsed', ({ params: { scriptId, url, sourceMapURL = '' } }) => {
      const path = url.startsWith('file://') ? require('node:url').fileURLToPath(url).replaceAll('\\', '/') : url;
      const file = path.slice(workspace.length + 1).replace(/\?.*/, '');
      if (path.startsWith(`${workspace}/`) && !file.includes('node_modules/'))
        scripts.set(scriptId, { file, sourceMap: sourceMapURL });
    });
    session.on('Debugger.paused', ({ params: { callFrames } }) => {
      const location = callFrames.find((frame) => scripts.has(frame.location.scriptId))?.location;
      const script = location && scripts.get(location.scriptId);
      if (!location || !script?.sourceMap.startsWith('data:')) return resolve(script?.file);

      const payload = JSON.parse(Buffer.from(script.sourceMap.split(',')[1] ?? '', 'base64').toString());
      const entry = new (require('node:module').SourceMap)(payload).findEntry(
        location.lineNumber,
        location.columnNumber ?? 0,
      );
      resolve('originalLine' in entry ? `${script.file}:${entry.originalLine + 1}` : script.file);
    });
    session.post('Debugger.enable', () => session.post('Debugger.pause'));
  });
}
