import { z } from 'zod';
import { levels } from './model.ts';

export const courseRequestSchema = z.object({
  title: z.string().trim().min(1).max(120),
  description: z.string().max(2000).default(''),
  level: z.enum(levels),
  durationMinutes: z.int().min(1).max(6000),
});
