import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { isInside, realPath, upwardsFrom } from '../files/paths.ts';
import { isOffLimits } from '../files/tree.ts';
import { LabError } from '../system/errors.ts';
import { isLab, labIn } from './labs.ts';

/** What the lab writes into `.lab` when it first opens a workspace. Other programs use that folder name too. */
const OWN_NAMES = ['lock', '.gitignore', 'progress.json', 'backups'];

const hasAny = (folder: string, paths: string[]) => paths.some((path) => existsSync(join(folder, path)));

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** The service's two fixed files. A learner's own clone of their workspace has them, and no `.lab`. */
function hasService(folder: string): boolean {
  return ['src/app.ts', 'src/courses/repository.ts'].every((path) => existsSync(join(folder, path)));
}

/** Whether the lab has kept a service in this folder, or is making one, whatever has been deleted since. */
export function isKeptByLab(folder: string): boolean {
  const own = join(folder, '.lab');
  if (!hasAny(own, OWN_NAMES)) return false;
  if (hasAny(folder, ['.lab/creating', 'src/courses', 'CourseCatalog.http'])) return true;
  return namesIn(join(own, 'backups')).some((name) => hasService(join(own, 'backups', name, 'files')));
}

export function isWorkspace(folder: string): boolean {
  return isKeptByLab(folder) || hasService(folder);
}

/** What a file manager, an editor or `git init` leaves in a folder does not count. An installed lab does. */
export function isEmpty(folder: string): boolean {
  if (!existsSync(folder)) return true;
  const isLitter = (name: string) => isOffLimits(name) || /^(Thumbs\.db|desktop\.ini|\.vscode|\.idea)$/i.test(name);
  if (!statSync(folder).isDirectory() || !readdirSync(folder).every(isLitter)) return false;
  const own = join(folder, '.lab');
  return (namesIn(own).length === 0 || hasAny(own, OWN_NAMES)) && !labIn(folder);
}

/** Refuses a folder that is a lab or has one in it. `goto` would take the lab's files for the learner's. */
export function requireNoLabIn(labRoot: string, folder: string): void {
  const real = realPath(folder);
  // Any other folder is refused for being no workspace, and may be too large to search.
  const lab = isInside(real, realPath(labRoot)) ? labRoot : isWorkspace(real) && labIn(real);
  if (!lab) return;
  if (realPath(lab) === real)
    throw new LabError(
      `${folder} is a lab, not a workspace, so it is left alone. Choose another folder with --workspace.`,
    );
  throw new LabError(
    `${folder} contains a lab, at ${lab}, so it is left alone. If it is your workspace, move that lab out of it. ` +
      'If it is not, choose another folder with --workspace.',
  );
}

/** Whether npm installed the lab as a package. */
export function isPackage(labRoot: string): boolean {
  return basename(dirname(labRoot)) === 'node_modules';
}

export function requireClone(labRoot: string): void {
  if (isPackage(labRoot))
    throw new LabError('This command is for authors, and needs a git clone of the lab, not the installed package.');
}

/** The folder that the user thinks of as the lab: the clone, or the project that the package was installed into. */
export function homeOf(labRoot: string): string {
  return isPackage(labRoot) ? resolve(labRoot, '..', '..') : labRoot;
}

/** The reference services of a lab look like workspaces, but nothing must be written to them. */
export function isReference(labRoot: string, folder: string): boolean {
  return [...upwardsFrom(realPath(folder))].some(
    (above) => /^(steps|solution)$/i.test(basename(above)) && (dirname(above) === labRoot || isLab(dirname(above))),
  );
}

/** The workspace that `cwd` is in, or else the place for a new one. The search ends at a lab's own folder. */
export function defaultWorkspace(labRoot: string, cwd: string): string {
  const home = homeOf(labRoot);
  for (const folder of upwardsFrom(cwd)) {
    if (folder === home || isLab(folder)) break;
    const isBackup = folder.includes(`${sep}.lab${sep}backups${sep}`);
    if (!isBackup && isWorkspace(folder) && !isReference(labRoot, folder)) return folder;
  }
  return join(isInside(home, cwd) ? home : cwd, 'workspace');
}
