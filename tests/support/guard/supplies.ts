import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readTree } from '../../../scripts/files/tree.ts';
import { inWorkspace, labCommand, labRoot } from '../settings.ts';

/** If the task of this check file comes with files that the workspace lacks: a line that says how to get them. */
export function describeMissingSupplies(checkFile: string): string | undefined {
  const [, step, task] = /step-(\d+)\/task-(\d+)\.test\.ts$/.exec(checkFile) ?? [];
  const folder = readdirSync(join(labRoot, 'steps')).find((name) => name.startsWith(`${step}-`)) ?? '';
  const supplied = [...readTree(join(labRoot, 'steps', folder, `task-${task}`)).keys()];
  const missing = supplied.filter((path) => !existsSync(inWorkspace(path)));
  if (missing.length === 0) return undefined;
  const command = labCommand(`check ${Number(step)}.${task}`);
  return `This task comes with files that the workspace does not have yet, such as ${missing[0]}. \`${command}\` adds them.`;
}
