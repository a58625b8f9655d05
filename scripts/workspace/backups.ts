import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { writeJson } from '../files/write.ts';
import { remove, rename } from '../launch/disk.cjs';
import { LabError } from '../system/errors.ts';
import { fingerprint } from './fingerprint.ts';
import { progressSchema } from './progress.ts';
import { type Snapshot, storeFiles, takeSnapshot } from './snapshot.ts';
import { FORMAT, readStored } from './stored.ts';

const manifestSchema = z.object({
  version: z.literal(FORMAT),
  createdAt: z.string(),
  /** What the lab was about to do. `start` is no change: it marks the beginning of a task, for `reset`. */
  kind: z.enum(['goto', 'reset', 'undo', 'supply', 'start']),
  /** Marks a `supply` that also replaced files. It is no kind of its own, so that older labs can still read it. */
  isUpdate: z.optional(z.boolean()),
  /** The task, or for `undo` the backup, that it was about. */
  subject: z.string(),
  links: z.record(z.string(), z.string()),
  progress: progressSchema,
});

const historySchema = z.object({
  version: z.literal(FORMAT),
  /** The backups that `undo` has gone back through. */
  undone: z.array(z.int()),
  /** A change that was begun and not finished, with the backup from before it. */
  pending: z.optional(z.object({ command: z.string(), backup: z.int() })),
});

export type History = z.infer<typeof historySchema>;
export type Manifest = z.infer<typeof manifestSchema>;

export interface Backup {
  id: number;
  /** Missing when the file is damaged. The backed-up files can still be restored. */
  manifest?: Manifest;
}

/** Numbered, plain copies of a workspace. None is ever changed or removed. */
export class Backups {
  private readonly folder: string;
  private readonly fingerprints = new Map<number, string>();

  constructor(workspace: string) {
    this.folder = join(workspace, '.lab', 'backups');
  }

  /** Oldest first. */
  list(): Backup[] {
    return this.ids()
      .filter((id) => this.has(id))
      .map((id) => this.get(id));
  }

  get(id: number): Backup {
    const manifest = readStored(join(this.pathOf(id), 'backup.json'), manifestSchema);
    return typeof manifest === 'string' ? { id } : { id, manifest };
  }

  has(id: number): boolean {
    return existsSync(join(this.pathOf(id), 'files'));
  }

  read(id: number): Snapshot {
    if (!this.has(id)) throw new LabError(`There is no backup ${id}. The option --list shows those that there are.`);
    return { ...takeSnapshot(join(this.pathOf(id), 'files')), links: this.get(id).manifest?.links ?? {} };
  }

  /** The fingerprint of a backup's code. */
  codeOf(id: number): string {
    const code = this.fingerprints.get(id) ?? fingerprint(join(this.pathOf(id), 'files'));
    this.fingerprints.set(id, code);
    return code;
  }

  /** The caller holds the workspace's lock. A backup appears whole or not at all. */
  add(snapshot: Snapshot, about: Pick<Manifest, 'kind' | 'isUpdate' | 'subject' | 'progress'>): number {
    const draft = join(this.folder, 'draft');
    remove(draft);
    // Flushing is slow, and matters only when the originals are about to be replaced.
    const flush = about.isUpdate ?? (about.kind !== 'start' && about.kind !== 'supply');
    storeFiles(join(draft, 'files'), snapshot, { flush });
    const manifest: Manifest = {
      version: FORMAT,
      createdAt: new Date().toISOString(),
      links: snapshot.links,
      ...about,
    };
    writeJson(join(draft, 'backup.json'), manifest);

    // A learner may delete backups for room. A number that `undo` remembers must not come to mean another one.
    const id = Math.max(0, ...this.ids(), ...this.history().undone) + 1;
    rename(draft, this.pathOf(id));
    return id;
  }

  /** Losing this file loses no work: `undo` then offers a backup for the second time. */
  history(): History {
    const stored = readStored(join(this.folder, 'history.json'), historySchema);
    return typeof stored === 'string' ? { version: FORMAT, undone: [] } : stored;
  }

  /** The caller holds the workspace's lock. */
  record(change: Partial<History>): void {
    writeJson(join(this.folder, 'history.json'), { ...this.history(), ...change });
  }

  /** The state before the latest `goto` or `reset` that has not been undone. */
  nextToUndo(): Backup | undefined {
    const { undone } = this.history();
    return this.list().findLast(
      ({ id, manifest }) =>
        !undone.includes(id) && (!manifest || manifest.kind === 'goto' || manifest.kind === 'reset'),
    );
  }

  private ids(): number[] {
    const names = existsSync(this.folder) ? readdirSync(this.folder) : [];
    return names
      .filter((name) => /^\d+$/.test(name))
      .map(Number)
      .sort((a, b) => a - b);
  }

  private pathOf(id: number): string {
    return join(this.folder, String(id).padStart(4, '0'));
  }
}
