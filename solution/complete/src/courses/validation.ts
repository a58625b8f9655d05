import { z } from 'zod';
import { instantSchema } from '../http/instant.ts';
import { storableText } from '../http/storable.ts';
import { levels } from './model.ts';

export const courseRequestSchema = z.object({
  title: storableText.trim().min(1).max(120),
  description: storableText.max(2000).default(''),
  level: z.enum(levels),
  durationMinutes: z.int().min(1).max(6000),
  publishAt: instantSchema.nullable().default(null),
});

/** A JSON merge patch. `partial` would keep a default, and so overwrite a field that the client left out. */
export const coursePatchSchema = courseRequestSchema
  .extend({
    description: courseRequestSchema.shape.description
      .unwrap()
      .nullable()
      .transform((text) => text ?? ''),
    publishAt: instantSchema.nullable(),
  })
  .partial();
