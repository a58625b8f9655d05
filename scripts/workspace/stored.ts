import { readFileSync } from 'node:fs';
import type * as z from 'zod/mini';
import { toText } from '../files/text.ts';
import { hasCode, LabError } from '../system/errors.ts';

/** The format of every JSON file under `.lab/`. */
export const FORMAT = 1;

/** Reads one of the lab's own JSON files. One from a newer lab is refused, since saving it again would lose data. */
export function readStored<Value>(file: string, schema: z.ZodMiniType<Value>): Value | 'missing' | 'damaged' {
  let data: unknown;
  try {
    data = JSON.parse(toText(readFileSync(file)));
  } catch (error) {
    if (error instanceof SyntaxError) return 'damaged';
    if (hasCode(error, 'ENOENT', 'ENOTDIR')) return 'missing';
    throw error;
  }

  const version = typeof data === 'object' && data !== null && 'version' in data ? data.version : undefined;
  if (typeof version === 'number' && version > FORMAT) {
    throw new LabError(`${file} was written by a newer version of the lab. Update the lab to open this workspace.`);
  }
  const parsed = schema.safeParse(data, { jitless: true });
  return parsed.success ? parsed.data : 'damaged';
}
