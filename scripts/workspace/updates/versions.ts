// Every text that the lab is known to have written into workspaces, by file.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import type { Course } from '../../course/course.ts';
import { Series } from '../../course/series.ts';
import { givenFiles } from '../../course/supplied.ts';
import { changedPaths, type Tree } from '../../files/tree.ts';
import { LabError } from '../../system/errors.ts';
import { readStored } from '../stored.ts';

export const RELEASES = 'scripts/workspace/updates/releases';

const versionSchema = z.object({
  /** The file as the starter or a task supplied it. A file that a solution created has no such text. */
  text: z.optional(z.string()),
  /** What the solutions made of that text, as `goto` writes it: each hash, with the task that it comes after. */
  references: z.record(z.string(), z.string()),
});

/** For each path, the oldest version comes first. */
export const versionsSchema = z.record(z.string(), z.array(versionSchema));

export type Version = z.infer<typeof versionSchema>;
export type Versions = z.infer<typeof versionsSchema>;

export function hashOf(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}

export function combine(...all: Versions[]): Versions {
  const combined: Versions = {};
  for (const [path, versions] of all.flatMap((each) => Object.entries(each))) {
    const known = combined[path] ?? [];
    combined[path] = known;
    for (const { text, references } of versions) {
      const same = known.find((version) => version.text === text);
      if (same) same.references = { ...references, ...same.references };
      else known.push({ text, references: { ...references } });
    }
  }
  return combined;
}

/** The reference around each task, as far as it can be had. Updates go on in a lab whose solutions are absent or damaged. */
export function referencesOf(course: Course): Map<string, { before: Tree; after: Tree }> {
  const references = new Map<string, { before: Tree; after: Tree }>();
  try {
    const series = new Series(course);
    for (const task of course.tasks)
      references.set(task.id, { before: series.before(task), after: series.after(task) });
  } catch (error) {
    if (!(error instanceof LabError)) throw error;
  }
  return references;
}

export function presentVersions(course: Course): Versions {
  const found = new Map<string, Version>(
    [...givenFiles(course)].map(([path, text]) => [path, { text, references: {} }]),
  );
  for (const [id, { before, after }] of referencesOf(course)) {
    for (const path of changedPaths(before, after)) {
      const text = after.get(path);
      const version = found.get(path) ?? { references: {} };
      if (text !== undefined) version.references[hashOf(text)] ??= id;
      found.set(path, version);
    }
  }
  return Object.fromEntries([...found].map(([path, version]) => [path, [version]]));
}

/** What each release gave, oldest first. It stands in for the record that a workspace lacks. */
export function releasedVersions({ root }: Course): Versions[] {
  const folder = join(root, RELEASES);
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.json')) : [];
  return names
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
    .map((name) => {
      const release = readStored(join(folder, name), z.object({ files: versionsSchema }));
      if (typeof release === 'string') throw new LabError(`${join(folder, name)} is damaged. Restore it from git.`);
      return release.files;
    });
}
