import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readText } from '../files/text.ts';
import { LabError } from '../system/errors.ts';
import type { Course, Step } from './course.ts';
import { parseTaskFile } from './task-file.ts';

function readStep(root: string, name: string): Step {
  const folder = `steps/${name}`;
  const number = Number.parseInt(name, 10);
  const readme = join(root, folder, 'README.md');
  const [, title, text = ''] = /^# Step \d+: (.+)\n([\s\S]*)$/.exec(existsSync(readme) ? readText(readme) : '') ?? [];
  if (!title) throw new LabError(`${folder}/README.md must start with a line like "# Step ${number}: Its title".`);

  const tasks = readdirSync(join(root, folder))
    .flatMap((file) => /^task-(\d+)\.md$/.exec(file)?.[1] ?? [])
    .map(Number)
    .sort((a, b) => a - b)
    .map((task) => {
      const file = `${folder}/task-${task}.md`;
      const content = parseTaskFile(file, readText(join(root, file)));
      return { id: `${number}.${task}`, step: number, number: task, folder, ...content };
    });
  return { number, title, text: text.trim(), folder, tasks };
}

export function readCourse(root: string): Course {
  const steps = readdirSync(join(root, 'steps'))
    .filter((name) => /^\d\d-/.test(name))
    .sort()
    .map((name) => readStep(root, name));
  return { root, steps, tasks: steps.flatMap((step) => step.tasks) };
}
