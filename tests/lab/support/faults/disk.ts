// A disk that a test can really fill. `.ci/run` mounts one, and names it in LAB_SMALL_DISK.
import { appendFileSync, chmodSync, mkdtempSync, rmSync, statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

const MOST_BYTES = 2 ** 29;

export const smallDisk = process.env.LAB_SMALL_DISK;

/** On the small disk, if there is one. Another user may write to it, as PostgreSQL's has to. */
export function dataFolder() {
  const folder = mkdtempSync(join(smallDisk ?? tmpdir(), 'lab-test-'));
  chmodSync(folder, 0o777);
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** Leaves no room on the folder's disk, and gives the function that frees it. */
export function fillDisk(folder) {
  const { blocks, bsize } = statfsSync(folder);
  if (blocks * bsize > MOST_BYTES) throw new Error('LAB_SMALL_DISK must be a disk of its own, of at most 512 MB.');
  const ballast = join(folder, 'ballast');
  try {
    for (;;) appendFileSync(ballast, Buffer.alloc(2 ** 22));
  } catch (error) {
    if (error.code !== 'ENOSPC') throw error;
  }
  return () => rmSync(ballast);
}
