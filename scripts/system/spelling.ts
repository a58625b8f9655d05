import { existsSync, realpathSync } from 'node:fs';
import { isAbsolute, join, relative } from 'node:path';
import { isInside } from '../files/paths.ts';
import { defaultWorkspace, homeOf, isPackage } from '../workspace/locate.ts';
import { findPackage } from './packages.ts';

/** Where a command would be typed. */
export interface Shell {
  root: string;
  cwd: string;
  platform: NodeJS.Platform;
  workspace?: string;
}

/** One argument, safe to paste into the platform's shell. On Windows that means cmd.exe. */
export function quote(text: string, platform: NodeJS.Platform): string {
  if (platform === 'win32')
    return /^[\w@+=:./\\-]+$/.test(text)
      ? text
      : `"${text.replace(/(\\*)("|$)/g, (_all, slashes, end) => slashes + slashes + (end && '\\"'))}"`;
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** The shorter way to write a path from `cwd`. */
export function shortPath(cwd: string, path: string): string {
  const way = relative(cwd, path) || '.';
  return way.length < path.length ? way : path;
}

function script({ root, cwd, platform }: Shell, name: string): string {
  const path = shortPath(cwd, join(root, name));
  return quote(
    isAbsolute(path) || path.startsWith('..') ? path : `.${platform === 'win32' ? '\\' : '/'}${path}`,
    platform,
  );
}

/** Where npx does not find the lab, it would download whatever has that name in the registry. */
function npxFindsLab({ root, cwd }: Shell): boolean {
  if (!isPackage(root)) return false;
  if (isInside(homeOf(root), cwd)) return true;
  const found = findPackage('course-catalog-lab', cwd);
  return found !== undefined && realpathSync.native(found) === realpathSync.native(root);
}

/** How to start the lab from here, how to check a task, and the flag that names the workspace if it is not the default. */
export function spellCommand(shell: Shell): { lab: string; check: string; suffix: string } {
  const { root, cwd, platform, workspace } = shell;
  const usual = defaultWorkspace(root, cwd);
  const isUsual = !workspace || workspace === (existsSync(usual) ? realpathSync.native(usual) : usual);
  const suffix = isUsual ? '' : ` --workspace ${quote(shortPath(cwd, workspace), platform)}`;

  if (npxFindsLab(shell)) return { lab: 'npx course-catalog-lab', check: 'npx course-catalog-lab check', suffix };
  if (platform !== 'win32') return { lab: script(shell, 'lab'), check: script(shell, 'run-test.sh'), suffix };
  return { lab: script(shell, 'lab.cmd'), check: script(shell, 'run-test.cmd'), suffix };
}
