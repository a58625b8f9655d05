// A copy of the course that a test can change, as a pull would, and workspaces that follow it.
import { cpSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathsOf, starterFolder } from '../../../scripts/course/course.ts';
import { diffTrees, Series } from '../../../scripts/course/series.ts';
import { suppliedPaths } from '../../../scripts/course/supplied.ts';
import { goTo } from '../../../scripts/workspace/travel.ts';
import { presentVersions, RELEASES } from '../../../scripts/workspace/updates/versions.ts';
import { Workspace } from '../../../scripts/workspace/workspace.ts';
import { read, course as realCourse, root, task, tempFolder, write } from './lab.ts';

/** The course as it is now counts as this lab's release, so that the tests hold whatever has been mended since. */
export function changeableLab(home = undefined) {
  const course = { ...realCourse, root: home ?? tempFolder() };
  if (!home) {
    for (const path of ['steps', 'solution/tasks'])
      cpSync(join(root, path), join(course.root, path), { recursive: true });
    symlinkSync(join(root, 'node_modules'), join(course.root, 'node_modules'), 'junction');
  }
  rmSync(join(course.root, RELEASES), { recursive: true, force: true });
  write(join(course.root, RELEASES, '0.1.0.json'), JSON.stringify({ version: 1, files: presentVersions(course) }));

  const placeOf = (path, supplier = course.tasks.find((each) => suppliedPaths(course, each).includes(path))) =>
    join(supplier ? join(course.root, pathsOf(supplier).supplied) : starterFolder(course), path);

  /** Does what every command does first. */
  function open(folder) {
    const workspace = Workspace.open(course, folder, () => {});
    workspace.beginCurrentTask();
    return workspace;
  }

  return {
    course,
    open,
    /** The notices that one command gives. */
    run: (folder) => open(folder).notices,
    text: (path) => read(placeOf(path)),
    mend: (path, change) => write(placeOf(path), change(read(placeOf(path)))),
    /** With no task, it goes into the starter. */
    add: (path, text, id = undefined) => write(placeOf(path, id && task(id)), text),
    /** Gives a task a solution that changes these files, and no others. */
    solve(id, before, after) {
      const [from, to] = [before, after].map((files) => new Map(Object.entries(files)));
      write(join(course.root, pathsOf(task(id)).diff), diffTrees(from, to));
    },
    /** A workspace at the start of a task, or with `end` after the last. The release kept no record of what it gave. */
    workspaceAt(id, { byRelease = false } = {}) {
      const folder = join(tempFolder(), 'workspace');
      const [series, target] = [new Series(course), id === 'end' ? undefined : task(id)];
      goTo(open(folder), target, target ? series.before(target) : series.after(course.tasks.at(-1)));
      for (const name of byRelease ? ['given.json', 'updates.json'] : []) rmSync(join(folder, '.lab', name));
      return folder;
    },
  };
}

export const append = (line) => (text) => `${text}${line}\n`;
export const prepend = (line) => (text) => `${line}\n${text}`;
export const edit = (folder, path, change) => write(join(folder, path), change(read(folder, path)));
