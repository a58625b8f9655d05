// All that passes between a learner's lab and the board.
import * as z from 'zod/mini';

export const LONGEST_NAME = 60;

const shortText = (most: number) => z.string().check(z.maxLength(most));
const duration = z.number().check(z.minimum(0), z.maximum(1e12));

export const standingsSchema = z.record(
  shortText(8),
  z.object({
    status: z.enum(['passed', 'broken', 'skipped', 'failed', 'todo']),
    hints: z.int().check(z.minimum(0), z.maximum(99)),
  }),
);

/**
 * A learner's whole state, so that one report makes up for any number that were missed. Times are durations, since the
 * laptops' clocks do not agree.
 */
export const reportSchema = z.object({
  /** Of two reports by one sender, the board keeps the one with the higher count. */
  sender: shortText(40),
  count: z.int(),
  /** Null when no task is left. */
  current: z.nullable(shortText(8).check(z.regex(/^\d+\.\d+$/))),
  /** `isUntouched` means that the code is as it was when the task began. */
  failing: z.optional(z.object({ check: shortText(300), forMs: duration, isUntouched: z.optional(z.boolean()) })),
  hand: z.optional(z.object({ id: z.int(), forMs: duration })),
  tasks: standingsSchema,
});

export type Report = z.infer<typeof reportSchema>;

export const joinSchema = z.object({ code: shortText(40), name: shortText(1000) });
export const joinedSchema = z.object({ token: z.string(), name: z.string() });

/** `hand` is whether the learner's hand is still up. */
export const receiptSchema = z.object({ hand: z.boolean() });

/** A name on one line, with nothing in it that could move the text around it. Undefined if nothing usable is left. */
export function cleanName(text: string): string | undefined {
  const name = text
    .replace(/\s+/g, ' ')
    .replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}\u200B\u2060]/gu, '')
    .replace(/ +/g, ' ')
    .trim()
    .normalize();
  return /[\p{L}\p{N}\p{S}]/u.test(name) && [...name].length <= LONGEST_NAME ? name : undefined;
}
