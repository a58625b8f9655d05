// A file has JSON's types, but a variable or a flag is always text. These schemas take either.
import { z } from 'zod';

/** Unlike `z.coerce.number()`, it refuses `true`, `null` and blank text. */
export function numeric(schema: z.ZodNumber) {
  const isNumberText = (value: unknown) => typeof value === 'string' && /^\s*-?(\d+\.?\d*|\.\d+)\s*$/.test(value);
  return z.preprocess((value) => (isNumberText(value) ? Number(value) : value), schema);
}

/** An array, or text with commas between the items. */
export function listOf<Item>(schema: z.ZodType<Item>) {
  const split = (text: string) => text.split(',').map((item) => item.trim());
  return z.preprocess((value) => (typeof value === 'string' ? split(value).filter(Boolean) : value), z.array(schema));
}
