import { z } from 'zod';

/** A moment in ISO 8601 with its time zone, such as `2030-01-31T09:00:00Z`, as a `Date`. */
export const instantSchema = z.iso
  .datetime({ offset: true, error: 'Expected a date, a time and a zone, as in 2030-01-31T09:00:00Z' })
  .transform((text) => new Date(text))
  // Outside these years, ISO text gets a sign or more digits, and no longer sorts by time.
  .refine(
    (date) => date.getUTCFullYear() >= 1970 && date.getUTCFullYear() <= 9999,
    'Expected a year from 1970 to 9999',
  );
