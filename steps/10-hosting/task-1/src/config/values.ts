// A file has JSON's types, but a variable or a flag is always text. These schemas take either.
import { z } from 'zod';

/** Unlike `z.coerce.number()`, it refuses `true`, `null` and blank text. */
export function numeric(schema: z.ZodNumber) {
  return z.preprocess((value) => (typeof value === 'string' && value.trim() !== '' ? Number(value) : value), schema);
}

/** An array, or text with commas between the items. */
export function listOf<Item>(schema: z.ZodType<Item>) {
  const split = (text: string) => text.split(',').map((item) => item.trim());
  return z.preprocess((value) => (typeof value === 'string' ? split(value).filter(Boolean) : value), z.array(schema));
}
