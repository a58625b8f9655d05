// The files that the course itself puts in a workspace, or asks for. Each has a job of its own, so it is no near miss.
import { join } from 'node:path';
import { readText } from '../../../scripts/files/text.ts';
import { walk } from '../../../scripts/files/tree.ts';

const STEPS = join(import.meta.dirname, '..', '..', '..', 'steps');

/** The files that a task's instructions list as those to change. */
export function filesListedIn(instructions: string): string[] {
  const [, list = ''] = /^files:\s*\[([^\]]*)/m.exec(instructions) ?? [];
  return list.split(/[\s,]+/).filter(Boolean);
}

/** By its path in a workspace, where the lab keeps each file. A file that the learner has to create is kept nowhere. */
function findCourseFiles(): Map<string, string | undefined> {
  const files = new Map<string, string | undefined>();
  for (const [path] of walk(STEPS)) {
    const [, given] = /^[^/]+\/(?:starter|task-\d+)\/(.+)$/.exec(path) ?? [];
    if (given) files.set(given, join(STEPS, path));
    else if (/task-\d+\.md$/.test(path))
      for (const listed of filesListedIn(readText(join(STEPS, path)))) files.set(listed, files.get(listed));
  }
  return files;
}

let found: Map<string, string | undefined> | undefined;

function courseFiles(): Map<string, string | undefined> {
  found ??= findCourseFiles();
  return found;
}

export function isCourseFile(path: string): boolean {
  return courseFiles().has(path);
}

/** The text that a file had when the starter or a task supplied it. It is empty for any other file. */
export function givenText(path: string): string {
  const kept = courseFiles().get(path);
  return kept ? readText(kept) : '';
}
