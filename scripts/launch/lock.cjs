const fs = require('node:fs');
const path = require('node:path');
const { pause, remove } = require('./disk.cjs');

/** @param {number} pid */
function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return true;
  } catch (error) {
    return error instanceof Error && 'code' in error && error.code === 'EPERM';
  }
}

/**
 * Runs `work` while no other process holds the lock in `folder`.
 *
 * Each contender announces itself with a file of its own, and goes ahead only if it then sees no other. A file left
 * by a killed process is deleted by its unique name, so clearing it can never remove a live lock. Lock libraries wait
 * for a stale lock to age instead, and cannot be used before the install.
 *
 * @template T
 * @param {string} folder
 * @param {number} longestMs How long a holder can need. Past it, its process id is taken to have been reused.
 * @param {() => T} work
 * @returns {T}
 */
function withLock(folder, longestMs, work) {
  fs.mkdirSync(folder, { recursive: true });
  for (;;) {
    const mine = `${process.pid}-${Date.now()}`;
    fs.writeFileSync(path.join(folder, mine), '');
    try {
      const rivals = fs.readdirSync(folder).filter((name) => name !== mine && isHeld(folder, name, longestMs));
      if (rivals.length === 0) return work();
    } finally {
      release(path.join(folder, mine));
    }
    pause(10 + Math.random() * 60);
  }
}

/** @param {string} file */
function release(file) {
  try {
    remove(file);
  } catch {
    // The work under the lock stands, and the file stops counting when its process ends.
  }
}

/** @param {string} folder @param {string} name @param {number} longestMs */
function isHeld(folder, name, longestMs) {
  const [pid, since] = name.split('-').map(Number);
  // Work under the lock is synchronous, so another file of this process is one that it could not remove.
  if (pid && pid !== process.pid && since && Math.abs(Date.now() - since) < longestMs && isRunning(pid)) return true;
  release(path.join(folder, name));
  return false;
}

module.exports = { withLock, isRunning };
