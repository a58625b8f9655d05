import { parse } from 'yaml';
import * as z from 'zod/mini';
import { LabError, messageOf } from '../system/errors.ts';
import type { Task } from './course.ts';

const frontMatterSchema = z.strictObject({
  title: z.string().check(z.minLength(1)),
  files: z.array(z.string()),
  minutes: z.int().check(z.positive()),
  points: z.int().check(z.positive()),
});

const HINT = /<details>\s*<summary>Hint \d+<\/summary>([\s\S]*?)<\/details>/g;

/** Splits a task's Markdown into front matter, instructions and hints. `file` is for error messages. */
export function parseTaskFile(file: string, text: string): Omit<Task, 'id' | 'step' | 'number' | 'folder'> {
  const [, frontMatter, body] = /^---\n([\s\S]*?)\n---\n([\s\S]*)$/.exec(text) ?? [];
  const needs = 'title, files, minutes and points';
  if (frontMatter === undefined || body === undefined) {
    throw new LabError(`${file} must start with front matter between two --- lines, giving ${needs}.`);
  }

  let data: unknown;
  try {
    data = parse(frontMatter, { logLevel: 'error' });
  } catch (error) {
    throw new LabError(`The front matter of ${file} is not YAML: ${messageOf(error)}`);
  }
  const parsed = frontMatterSchema.safeParse(data);
  if (!parsed.success) {
    const wrong = parsed.error.issues.flatMap((issue) => ('keys' in issue ? issue.keys : issue.path.slice(0, 1)));
    throw new LabError(
      `The front matter of ${file} must give exactly ${needs}. Look at: ${wrong.join(', ') || 'all of it'}.`,
    );
  }

  const hints = [...body.matchAll(HINT)].map(([, hint = '']) => hint.trim());
  return { ...parsed.data, instructions: body.replace(HINT, '').trim(), hints };
}
