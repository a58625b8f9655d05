import { z } from 'zod';
import { storableText } from '../http/storable.ts';

export const lessonRequestSchema = z.object({
  title: storableText.trim().min(1).max(120),
  durationMinutes: z.int().min(1).max(600),
});

/** A lesson has no private fields, so it is stored and sent in one shape. */
export const lessonSchema = z
  .object({ id: z.uuid(), title: z.string(), durationMinutes: z.int() })
  .meta({ id: 'Lesson' });

export type LessonRequest = z.infer<typeof lessonRequestSchema>;
export type Lesson = z.infer<typeof lessonSchema>;
