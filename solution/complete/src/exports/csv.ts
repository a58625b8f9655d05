import { stringify } from 'csv-stringify/sync';
import type { Course } from '../courses/model.ts';

/** Named one by one, so that a private field cannot slip in. */
const columns = ['id', 'title', 'description', 'level', 'durationMinutes', 'status'];

/** A spreadsheet would run a cell that starts with =, +, - or @ as a formula. */
const options = { columns, escape_formulas: true, record_delimiter: '\r\n', quoted_match: /[\r\n]/ };

export async function* csvOf(batches: AsyncIterable<Course[]>): AsyncGenerator<string> {
  // Without a byte-order mark, Excel takes UTF-8 for a legacy code page.
  let head = stringify([], { ...options, header: true, bom: true });
  for await (const batch of batches) {
    // The head waits for the first batch: once it has gone out, an outage could no longer be a 503.
    yield head + stringify(batch, options);
    head = '';
  }
  if (head) yield head;
}
