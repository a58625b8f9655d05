// What an OpenAPI document tells a client. Limits and prose are left out, since they may be loosened and reworded.
import { about } from './shape.ts';

/** The plain schemas that a schema allows, once references and unions are resolved. */
function variantsOf(document, schema) {
  if (schema.$ref) return variantsOf(document, document.components.schemas[schema.$ref.split('/').at(-1)]);
  const members = schema.anyOf ?? schema.oneOf ?? schema.allOf;
  return members ? members.flatMap((member) => variantsOf(document, member)) : [schema];
}

function fieldFacts(document, schema, path, isSent) {
  const variants = variantsOf(document, schema);
  const types = [...new Set(variants.flatMap(({ type }) => type ?? []))].sort();
  // What a client sends may gain a type. What it reads may not, since the client would not expect it.
  const facts = isSent ? types.map((type) => `${path} may be ${type}`) : [`${path} is ${types.join(' or ') || 'any'}`];

  for (const { enum: values = [], items, properties = {}, required = [], additionalProperties: rest } of variants) {
    facts.push(...values.map((value) => `${path} may be ${JSON.stringify(value)}`));
    if (items) facts.push(...fieldFacts(document, items, `${path}[]`, isSent));
    if (rest?.type || rest?.$ref) facts.push(...fieldFacts(document, rest, `${path}.*`, isSent));
    for (const [name, field] of Object.entries(properties)) {
      facts.push(...fieldFacts(document, field, `${path}.${name}`, isSent));
      if (isSent && !required.includes(name)) facts.push(`${path}.${name} may be left out`);
    }
  }
  return facts;
}

function operationFacts(document, { parameters = [], requestBody, responses }) {
  const bodyFacts = (content, subject, isSent) =>
    Object.entries(content ?? {}).flatMap(([type, { schema = {} }]) =>
      fieldFacts(document, schema, `${subject} ${type} $`, isSent),
    );
  return [
    ...parameters.flatMap(({ name, in: place, required, schema }) => [
      ...fieldFacts(document, schema, `${place} ${name}`, true),
      ...(required ? [] : [`${place} ${name} may be left out`]),
    ]),
    ...bodyFacts(requestBody?.content, 'request', true),
    ...Object.entries(responses).flatMap(([status, { content }]) => [
      `may answer ${status}`,
      ...bodyFacts(content, status, false),
    ]),
  ];
}

export function documentFacts(document) {
  return Object.entries(document.paths).flatMap(([path, operations]) =>
    Object.entries(operations).flatMap(([method, operation]) =>
      about(`${method.toUpperCase()} ${path}`, operationFacts(document, operation)),
    ),
  );
}
