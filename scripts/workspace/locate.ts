import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { isInside } from '../files/paths.ts';
import { isOffLimits } from '../files/tree.ts';
import { LabError } from '../system/errors.ts';

/** A learner's own clone of their workspace has no `.lab`, and is still recognised by the service's two fixed files. */
export function isWorkspace(folder: string): boolean {
  const has = (path: string) => existsSync(join(folder, path));
  return has('.lab') || (has('src/app.ts') && has('src/courses/repository.ts'));
}

/** What a file manager, an editor or `git init` leaves in a folder does not count. */
export function isEmpty(folder: string): boolean {
  if (!existsSync(folder)) return true;
  const isLitter = (name: string) => isOffLimits(name) || /^(Thumbs\.db|desktop\.ini|\.vscode|\.idea)$/i.test(name);
  return statSync(folder).isDirectory() && readdirSync(folder).every(isLitter);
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

/** The reference services look like workspaces, but the lab must not write to them. */
export function isReference(labRoot: string, folder: string): boolean {
  return ['steps', 'solution'].some((own) => isInside(join(labRoot, own), folder));
}

export function defaultWorkspace(labRoot: string, cwd: string): string {
  for (let folder = cwd; dirname(folder) !== folder; folder = dirname(folder)) {
    if (existsSync(join(folder, '.lab')) || (isWorkspace(folder) && !isReference(labRoot, folder))) return folder;
  }
  return join(isInside(homeOf(labRoot), cwd) ? homeOf(labRoot) : cwd, 'workspace');
}
