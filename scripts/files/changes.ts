import { mkdirSync } from 'node:fs';
import { explain, removeEmptyFolder, rename } from '../launch/disk.cjs';
import { LabError } from '../system/errors.ts';

/** A change failed halfway, and some of what it had done could not be put back. */
export class HalfChanged extends LabError {}

/** Changes to the disk, each remembered with the way to take it back. */
export class Changes {
  private readonly waysBack: (() => void)[] = [];

  /** Runs `work`. If that throws, everything that it changed is put back, and the error goes on. */
  static allOrNone(work: (changes: Changes) => void): void {
    const changes = new Changes();
    try {
      work(changes);
    } catch (error) {
      if (changes.takeBack()) throw error;
      throw new HalfChanged(explain(error), { cause: error });
    }
  }

  make(change: () => void, wayBack: () => void): void {
    change();
    this.waysBack.push(wayBack);
  }

  /** Nothing may be at `to`, since it could not be brought back. */
  move(from: string, to: string): void {
    this.make(
      () => rename(from, to),
      () => rename(to, from),
    );
  }

  /** Its parent must exist. */
  addFolder(folder: string): void {
    if (mkdirSync(folder, { recursive: true })) this.waysBack.push(() => removeEmptyFolder(folder));
  }

  /** One step that fails does not stop the others. Gives whether all of them worked. */
  private takeBack(): boolean {
    let isWhole = true;
    for (const wayBack of this.waysBack.toReversed()) {
      try {
        wayBack();
      } catch {
        isWhole = false;
      }
    }
    return isWhole;
  }
}
