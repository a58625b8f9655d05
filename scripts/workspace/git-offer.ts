import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Workspace } from './workspace.ts';

/** Whether to tell the learner now that their work can be kept in git. It is true at most once for a workspace. */
export function takeGitOffer(workspace: Workspace): boolean {
  const marker = workspace.own('git-offered');
  if (workspace.isReference || existsSync(marker) || existsSync(join(workspace.folder, '.git'))) return false;
  return workspace.locked(() => {
    const isFirst = !existsSync(marker);
    writeFileSync(marker, '');
    return isFirst;
  });
}
