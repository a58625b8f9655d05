// The shape of an output, as one fact a line, so that an addition is a new line and a change of type is a lost one.
import { parse } from 'csv-parse/sync';

/** Programs compare these fields with fixed values, so the values belong to the shape. */
const FIXED = /\.(version|status|\w+_format)$/;
/** These hold whatever a check happened to send and get. */
const FREE = /\.(request|response)\.(headers|body)$/;

export function jsonShape(value, path = '$') {
  if (value === null) return [`${path} is null`];
  if (Array.isArray(value)) return [`${path} is array`, ...value.flatMap((item) => jsonShape(item, `${path}[]`))];
  if (typeof value !== 'object') return [`${path} is ${FIXED.test(path) ? JSON.stringify(value) : typeof value}`];
  const fields = FREE.test(path) ? [] : Object.entries(value);
  return [`${path} is object`, ...fields.flatMap(([name, field]) => jsonShape(field, `${path}.${name}`))];
}

export const rowsOf = (csv) => parse(csv, { bom: true, columns: true });

export const csvShape = (csv) => parse(csv, { bom: true })[0].map((name) => `has the column ${name}`);

export const xmlShape = (xml) =>
  [...xml.matchAll(/<([\w-]+)([^>]*)>/g)].flatMap(([, element, attributes]) => [
    `has <${element}>`,
    ...[...attributes.matchAll(/(\w+)="[^"]*"/g)].map(([, name]) => `has <${element} ${name}>`),
  ]);

export const about = (subject, facts) => facts.map((fact) => `${subject}: ${fact}`);

/** The recorded facts that no longer hold. */
export const missingFrom = (today, recorded) => recorded.filter((fact) => !today.includes(fact));
