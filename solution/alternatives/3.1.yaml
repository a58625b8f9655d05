alternatives:
  - name: refinements, a union and messages of its own
    edits:
      - replace: |
          import * as z from 'zod';

          export const courseRequestSchema = z.object({
            title: z
              .string()
              .transform((title) => title.trim())
              .refine((title) => title.length >= 1 && title.length <= 120, 'Give 1 to 120 characters'),
            description: z.string().max(2000).optional().transform((text) => text ?? ''),
            level: z.union([z.literal('beginner'), z.literal('intermediate'), z.literal('advanced')]),
            durationMinutes: z.number().int().positive().lte(6000),
          });
