// A preload that does what an editor's debugger does: it opens the inspector in every process, and holds the code at a
// `debugger` statement for LAB_PAUSE_MS. It writes where it paused to the file in LAB_PAUSE_LOG.
const { appendFileSync } = require('node:fs');
const inspector = require('node:inspector');
const { Worker, isMainThread, workerData } = require('node:worker_threads');

if (isMainThread) {
  inspector.open(0, '127.0.0.1');
  new Worker(__filename, { workerData: 'debugger' }).unref();
} else if (workerData === 'debugger') {
  const session = new inspector.Session();
  const scripts = new Map();
  session.connectToMainThread();
  session.on('Debugger.scriptParsed', ({ params }) => scripts.set(params.scriptId, params));
  session.on('Debugger.paused', ({ params }) => {
    const { url, sourceMapURL } = scripts.get(params.callFrames[0].location.scriptId);
    appendFileSync(process.env.LAB_PAUSE_LOG, `${JSON.stringify({ url, mapped: Boolean(sourceMapURL) })}\n`);
    setTimeout(() => session.post('Debugger.resume'), Number(process.env.LAB_PAUSE_MS));
  });
  session.post('Debugger.enable');
  // A session does not keep its thread alive.
  setInterval(() => {}, 60_000);
}
