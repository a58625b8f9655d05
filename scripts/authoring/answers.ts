// Recorded answers: wrong ones and differently-right ones, each a few edits to a task's solution.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import * as z from 'zod/mini';
import { readText } from '../files/text.ts';
import type { Tree } from '../files/tree.ts';
import { LabError, messageOf } from '../system/errors.ts';

/** Without `find`, `replace` is the whole file. Without `file`, the edit is to the first of the task's files. */
const editSchema = z.strictObject({ file: z.optional(z.string()), find: z.optional(z.string()), replace: z.string() });

const phrase = z.string().check(z.minLength(8));
const answer = { name: z.string(), edits: z.array(editSchema).check(z.minLength(1)) };

export const mistakesSchema = z.strictObject({
  /** Part of the message that a learner gets before beginning the task. */
  untouched: phrase,
  /** `says` is the part of the first message that names the mistake's cause. */
  mistakes: z.array(z.strictObject({ ...answer, says: phrase })),
});

export const alternativesSchema = z.strictObject({ alternatives: z.array(z.strictObject(answer)) });

/** Mutants that no check kills, in groups that share a reason. */
export const survivorsSchema = z.strictObject({
  survivors: z.array(
    z.strictObject({ reason: z.enum(['equivalent', 'not demanded']), why: phrase, mutants: z.array(z.string()) }),
  ),
});

export type Edit = z.infer<typeof editSchema>;

export function readAnswers<Value>(root: string, file: string, schema: z.ZodMiniType<Value>): Value | undefined {
  if (!existsSync(join(root, file))) return undefined;
  let data: unknown;
  try {
    data = parse(readText(join(root, file)));
  } catch (error) {
    throw new LabError(`${file} is not YAML: ${messageOf(error)}`);
  }
  const parsed = schema.safeParse(data);
  if (parsed.success) return parsed.data;
  const places = parsed.error.issues.map((issue) => [...issue.path, ...('keys' in issue ? issue.keys : [])].join('.'));
  throw new LabError(`${file} does not have the form that docs/authoring.md gives. Look at: ${places.join(', ')}.`);
}

export function applyEdits(tree: Tree, edits: Edit[], defaultFile: string): Tree {
  const result = new Map(tree);
  for (const { file = defaultFile, find, replace } of edits) {
    const parts = find === undefined ? ['', ''] : (result.get(file) ?? '').split(find);
    if (parts.length !== 2)
      throw new LabError(`Its text to find must occur once in ${file}, and occurs ${parts.length - 1} times: ${find}`);
    result.set(file, parts.join(replace));
  }
  return result;
}
