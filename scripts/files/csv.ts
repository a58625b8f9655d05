import { stringify } from 'csv-stringify/sync';

/** CSV that Excel opens right: marked as UTF-8, with CRLF, and with no text that it would run as a formula. */
export function toCsv(rows: (string | number)[][]): string {
  return stringify(rows, { bom: true, record_delimiter: '\r\n', escape_formulas: true, quoted_match: /[\r\n;]/ });
}
