// A workspace's record of what the lab has given it.
import { existsSync } from 'node:fs';
import * as z from 'zod/mini';
import { writeJson } from '../../files/write.ts';
import { FORMAT, readStored } from '../stored.ts';
import type { Workspace } from '../workspace.ts';
import { combine, hashOf, presentVersions, type Versions, versionsSchema } from './versions.ts';

const FILE = 'given.json';

const givenSchema = z.object({
  version: z.literal(FORMAT),
  files: versionsSchema,
  /** The starter's and the supplied files of the lab that made the workspace. Any other is a newcomer. */
  first: z.array(z.string()),
  /** For each file, the hash of the supplied text that it grew from. */
  basis: z.record(z.string(), z.string()),
  /** For each file, the hash of a supplied text that the learner wants to hear no more of. */
  dismissed: z.record(z.string(), z.string()),
  /** The texts that an update has begun to write. It is left here if the update is killed. */
  unfinished: z.optional(z.record(z.string(), z.string())),
});

export type Given = z.infer<typeof givenSchema>;

function madeFrom(files: Versions): Given {
  const basis = Object.entries(files).flatMap(([path, [version]]) =>
    version?.text === undefined ? [] : [[path, hashOf(version.text)] as const],
  );
  return {
    version: FORMAT,
    files,
    first: basis.map(([path]) => path),
    basis: Object.fromEntries(basis),
    dismissed: {},
  };
}

export function readGiven(workspace: Workspace): Given | undefined {
  const stored = readStored(workspace.own(FILE), givenSchema);
  return typeof stored === 'string' ? undefined : stored;
}

/** The caller holds the workspace's lock. */
export function writeGiven(workspace: Workspace, given: Given): void {
  writeJson(workspace.own(FILE), given);
}

/** For a workspace that has just been made from the starter. Its backups may be from an earlier life of the folder. */
export function recordStarter(workspace: Workspace): void {
  const files = presentVersions(workspace.course);
  writeGiven(workspace, { ...madeFrom(files), files: combine(readGiven(workspace)?.files ?? {}, files) });
}

/**
 * For a workspace with no record. One that has progress was made by the first release, which kept none. A clone or a copy
 * can be of any age, so only the text of each file can tell what it grew from.
 */
export function guessGiven(workspace: Workspace, releases: Versions[]): Given {
  const given = madeFrom(releases[0] ?? presentVersions(workspace.course));
  const isFromRelease = existsSync(workspace.own('progress.json')) && !existsSync(workspace.own(FILE));
  return isFromRelease ? given : { ...given, files: combine(given.files, ...releases), basis: {} };
}
