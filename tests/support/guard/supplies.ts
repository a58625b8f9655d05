import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readText } from '../../../scripts/files/text.ts';
import { readTree } from '../../../scripts/files/tree.ts';
import { inWorkspace, labCommand, labRoot } from '../settings.ts';

/** The task of a check file: its number, and its path in steps/ without an extension. */
function taskOf(checkFile: string): { id: string; path: string } {
  const [, step, task] = /step-(\d+)[\\/]task-(\d+)\.test\.ts$/.exec(checkFile) ?? [];
  const folder = readdirSync(join(labRoot, 'steps')).find((name) => name.startsWith(`${step}-`)) ?? '';
  return { id: `${Number(step)}.${task}`, path: join(labRoot, 'steps', folder, `task-${task}`) };
}

/** Whether the instructions of this check file's task list a file among those to change. */
export function taskTouches(checkFile: string, file: string): boolean {
  const instructions = `${taskOf(checkFile).path}.md`;
  const [list = ''] = existsSync(instructions) ? (/^files:[^\]]*/m.exec(readText(instructions)) ?? []) : [];
  return list.split(/[\s,[]+/).includes(file);
}

/** If the task of this check file comes with files that the workspace lacks: a line that says how to get them. */
export function describeMissingSupplies(checkFile: string): string | undefined {
  const { id, path } = taskOf(checkFile);
  const supplied = [...readTree(path).keys()];
  const missing = supplied.filter((path) => !existsSync(inWorkspace(path)));
  if (missing.length === 0) return undefined;
  const command = labCommand(`check ${id}`);
  return `This task comes with files that the workspace does not have yet, such as ${missing[0]}. \`${command}\` adds them.`;
}
