import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readText } from '../../../scripts/files/text.ts';
import { walk } from '../../../scripts/files/tree.ts';
import { inWorkspace, labCommand, labRoot, settings } from '../settings.ts';

/** The task of a check file: its number, and its path in steps/ without an extension. */
function taskOf(checkFile: string): { id: string; path: string } {
  const [, step, task] = /step-(\d+)[\\/]task-(\d+)\.test\.ts$/.exec(checkFile) ?? [];
  const folder = readdirSync(join(labRoot, 'steps')).find((name) => name.startsWith(`${step}-`)) ?? '';
  return { id: `${Number(step)}.${task}`, path: join(labRoot, 'steps', folder, `task-${task}`) };
}

/** A failure asks about every file of the workspace, so the text is read only once. */
const instructions = new Map<string, string>();

export function instructionsOf(checkFile: string): string {
  const known = instructions.get(checkFile);
  if (known !== undefined) return known;
  const file = `${taskOf(checkFile).path}.md`;
  const text = existsSync(file) ? readText(file) : '';
  instructions.set(checkFile, text);
  return text;
}

/** Whether the instructions of this check file's task list a file among those to change. */
export function taskTouches(checkFile: string, file: string): boolean {
  const [list = ''] = /^files:[^\]]*/m.exec(instructionsOf(checkFile)) ?? [];
  return list.split(/[\s,[]+/).includes(file);
}

/**
 * How to get the files that the task of this check file comes with, if a failure names one that the workspace lacks.
 * Plain Vitest hands out no files, so there it is also said when the workspace has none of them.
 */
export function describeMissingSupplies(checkFile: string, failure: string): string | undefined {
  const { id, path } = taskOf(checkFile);
  const supplied = existsSync(path) ? [...walk(path)].map(([file]) => file) : [];
  const missing = supplied.filter((file) => !existsSync(inWorkspace(file)));
  const words = failure.split(/[^\w./-]+/).map(withoutEnding);
  const isNotBegun = !settings.runByLab && missing.length === supplied.length;
  const file = missing.find((each) => words.includes(withoutEnding(each))) ?? (isNotBegun ? missing[0] : undefined);
  if (!file) return undefined;
  const command = labCommand(`check ${id}`);
  return `This task comes with files that the workspace does not have yet, such as ${file}. \`${command}\` adds them.`;
}

/** An import may leave out .ts or write .js for it, and a sentence may end straight after a path. */
function withoutEnding(path: string): string {
  return path.replace(/(\.[jt]s)?\.?$/, '');
}
