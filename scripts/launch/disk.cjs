// Every rename and removal that the lab makes. On Windows these fail while another program has the file open, and an
// antivirus or a search indexer opens each new file for a moment. So each one is tried again for a while.
const fs = require('node:fs');
const { join } = require('node:path');

const PATIENCE_MS = 5000;
/** A leftover does no harm, so it is not worth as long a wait. */
const LEFTOVER_PATIENCE_MS = 1000;
const PAUSE_MS = 40;

/** A file that is deleted while it is open stays in its folder until it is closed, which gives ENOTEMPTY. */
const HELD = ['EPERM', 'EBUSY', 'EACCES'];
const HELD_INSIDE = [...HELD, 'ENOTEMPTY'];

/** @param {unknown} error */
function codeOf(error) {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

/** @param {number} ms */
function pause(ms) {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

/** @param {() => void} change @param {string[]} codes @param {number} patienceMs */
function patiently(change, codes, patienceMs = PATIENCE_MS) {
  for (const deadline = Date.now() + patienceMs; ; pause(PAUSE_MS)) {
    try {
      return change();
    } catch (error) {
      if (!codes.includes(codeOf(error)) || Date.now() >= deadline) throw error;
    }
  }
}

/** @param {string} from @param {string} to */
function rename(from, to) {
  patiently(() => fs.renameSync(from, to), HELD);
}

/**
 * Removes a file, a link, or a folder with all that is in it. It need not exist. The wait is for each file, where `fs.rm`
 * would start again from the top.
 * @param {string} path
 */
function remove(path, patienceMs = PATIENCE_MS) {
  function attempt() {
    try {
      const stats = fs.lstatSync(path, { throwIfNoEntry: false });
      if (!stats) return;
      if (!stats.isDirectory()) return fs.unlinkSync(path);
      for (const name of fs.readdirSync(path)) remove(join(path, name), patienceMs);
      fs.rmdirSync(path);
    } catch (error) {
      // Another command may be removing it too.
      if (codeOf(error) !== 'ENOENT') throw error;
    }
  }
  patiently(attempt, HELD_INSIDE, patienceMs);
}

/** @param {string} path */
function removeEmptyFolder(path) {
  patiently(() => fs.rmdirSync(path), HELD_INSIDE);
}

/** Like `remove`, for something temporary. If it cannot be removed, it stays, and that is no failure. @param {string} path */
function discard(path) {
  try {
    remove(path, LEFTOVER_PATIENCE_MS);
  } catch {
    // The work that used it is done.
  }
}

/** Like `discard`, for a process that has other work to do meanwhile. @param {string} path */
async function discardAsync(path) {
  for (const deadline = Date.now() + LEFTOVER_PATIENCE_MS; ; await new Promise((wake) => setTimeout(wake, PAUSE_MS))) {
    try {
      return await fs.promises.rm(path, { recursive: true, force: true });
    } catch (error) {
      if (!HELD_INSIDE.includes(codeOf(error)) || Date.now() >= deadline) return;
    }
  }
}

/** An error's message. One that comes from the system also gets its likely cause, and the fix. @param {unknown} error */
function explain(error) {
  if (!(error instanceof Error)) return String(error);
  if (!('syscall' in error)) return error.message;
  const isChange = /^(rename|rm|rmdir|unlink)$/.test(String(error.syscall));
  const advice =
    codeOf(error) === 'EBUSY' || (isChange && HELD.includes(codeOf(error)))
      ? 'Another program has it open, or you may not change it. Stop that program, which may be your own service ("lab serve", "lab web" or "npm run dev"), and run this again.'
      : 'Check that the path is right, that you may write there, and that the disk has room.';
  return `${error.message}\n${advice}`;
}

module.exports = { codeOf, discard, discardAsync, explain, patiently, pause, remove, removeEmptyFolder, rename };
