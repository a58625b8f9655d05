import { homedir, hostname } from 'node:os';
import { join } from 'node:path';
import { root } from '../support/lab.ts';
import { filesIn } from '../support/pack.ts';

/** Where files give away the machine that wrote them: its name, or one of its folders. */
export function tracesIn(files, home) {
  const folders = [home, root, join(homedir(), '/')].filter((folder) => folder.length > 3);
  // A machine may be named by a word that the course uses anyway, such as `lab`.
  const isCourseWord = [...filesIn(join(home, 'steps')).values()].some((bytes) => bytes.includes(hostname()));
  const traces = [
    ...(isCourseWord ? [] : [hostname()]),
    // Every temporary folder has this in its name.
    'lab-test-',
    ...folders.flatMap((folder) => [folder, JSON.stringify(folder).slice(1, -1)]),
  ];
  return [...files].flatMap(([path, bytes]) =>
    traces.filter((trace) => bytes.includes(trace)).map((trace) => `${path} holds ${trace}`),
  );
}
