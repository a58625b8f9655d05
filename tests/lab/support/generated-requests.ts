// Requests for an operation of an OpenAPI document: mostly valid ones, with something wrong here and there.
import fc from 'fast-check';
import { aToken } from '../../support/tokens.ts';
import { API_KEY } from './finished.ts';

const mostly = (usual, odd, weight = 6) => fc.noBias(fc.oneof({ arbitrary: usual, weight }, odd));
const sometimes = (...values) => mostly(fc.constant(undefined), fc.constantFrom(...values), 12);

const oddText = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 30 }),
  fc.constantFrom(
    '',
    ' ',
    '\0',
    'a\0b',
    '\ud800',
    '%',
    "'; --",
    '__proto__',
    '=1+1',
    '\uFDFA'.repeat(120),
    '한'.repeat(120),
    'x'.repeat(3000),
  ),
  fc.constantFrom(
    '-1',
    '0',
    '1e9',
    '2147483648',
    '9007199254740991',
    '1e400',
    '0000-01-01T00:00:00+14:00',
    '9999-12-31T23:59:59-14:00',
  ),
);

function valueFor(schema) {
  if (schema.anyOf) return fc.oneof(...schema.anyOf.map(valueFor));
  if (schema.enum) return fc.constantFrom(...schema.enum);
  if (schema.format === 'date-time')
    return fc
      .date({ min: new Date(0), max: new Date('9999-01-01'), noInvalidDate: true })
      .map((date) => date.toISOString());
  const makers = {
    null: () => fc.constant(null),
    integer: () => fc.integer({ min: Math.max(schema.minimum ?? 1, 1), max: Math.min(schema.maximum ?? 9000, 9000) }),
    string: () => fc.string({ unit: 'grapheme', minLength: 1, maxLength: 20 }),
    array: () => fc.array(valueFor(schema.items), { minLength: 1, maxLength: 3 }),
    object: () => {
      const fields = Object.entries(schema.properties).map(([name, field]) => [
        name,
        mostly(valueFor(field), fc.oneof(oddText, fc.jsonValue({ maxDepth: 1 })), 8),
      ]);
      return fc.record(Object.fromEntries(fields), { requiredKeys: schema.required ?? [] });
    },
  };
  return fc.oneof(...[schema.type].flat().map((type) => makers[type]()));
}

function bodyFor({ requestBody }) {
  const [type, content] = Object.entries(requestBody?.content ?? {})[0] ?? [];
  const pdf = fc.uint8Array().map((bytes) => Buffer.concat([Buffer.from('%PDF-'), bytes]));
  const valid = !type
    ? fc.constant(undefined)
    : type.endsWith('json')
      ? valueFor(content.schema).map((value) => JSON.stringify(value))
      : pdf;
  const odd = fc.record({
    type: fc.constantFrom(
      type,
      undefined,
      'application/json',
      'application/json; charset=utf-16',
      'application/json; charset=x',
      'text/plain',
      ';',
    ),
    bytes: fc.oneof(fc.json(), fc.uint8Array().map(Buffer.from), fc.constant('x'.repeat(110_000))),
  });
  return mostly(
    valid.map((bytes) => ({ type, bytes })),
    odd,
  );
}

const encoded = (text) => encodeURIComponent(Buffer.from(String(text)).toString());

/** A path parameter is `undefined` where the caller is to put one that exists. */
export function requestsFor(operation) {
  const inPlace = (place) => (operation.parameters ?? []).filter((parameter) => parameter.in === place);
  const oddSegment = fc.oneof(
    fc.uuid(),
    fc.constantFrom('%FF', '%00', '%', '%2F'),
    oddText.map(encoded).filter((text) => /[^.]/.test(text)),
  );
  const queries = inPlace('query').map(({ name, schema }) => [name, mostly(valueFor(schema), oddText, 2)]);

  return fc.record({
    parameters: fc.record(
      Object.fromEntries(inPlace('path').map(({ name }) => [name, mostly(fc.constant(undefined), oddSegment)])),
    ),
    query: fc
      .subarray(queries)
      .chain((chosen) => fc.record(Object.fromEntries(chosen)))
      .map((query) =>
        Object.entries(query)
          .flatMap(([name, values]) => [values].flat().map((value) => `${name}=${encoded(value)}`))
          .join('&'),
      ),
    body: bodyFor(operation),
    headers: fc.record({
      authorization: mostly(
        fc.constant(`Bearer ${aToken()}`),
        fc.constantFrom(undefined, 'Bearer a.b.c', 'Basic x', `Bearer ${aToken({ role: ['admin'] })}`),
        10,
      ),
      'x-api-key': mostly(fc.constant(API_KEY), fc.constantFrom(undefined, 'é')),
      accept: sometimes('text/html', 'text/plain', 'application/xml', ';;,'),
      'if-match': sometimes('*', '"1"', 'W/"1"', '"'),
      'if-none-match': sometimes('*', '"1"'),
      range: sometimes('bytes=0-1', 'bytes=-0', 'bytes=9999-', 'bytes=', 'lines=1-2'),
      'api-version': sometimes('1', '2', '3'),
      'content-encoding': mostly(fc.constant(undefined), fc.constantFrom('gzip', 'x'), 30),
    }),
  });
}
